//! `RIL::Internal::Native::Contracts`

use crate::errors::usage_error;
use crate::records::{field, list, record};
use crate::reply::{Reply, array_of};
use crate::values::{bytes_of, utf8};
use magnus::prelude::*;
use magnus::{Error, RArray, RHash, RModule, RString, Ruby, Value, function, method};
use ril_contracts::{
    Arguments, BlockUse, Class, Classes, Contract, Definition, Kind, Label, MAX_PARAMETERS, Parameter, Symbol,
};
use std::collections::BTreeSet;
use std::sync::{PoisonError, RwLock, RwLockReadGuard};

#[magnus::wrap(class = "RIL::Internal::Native::Contracts", free_immediately)]
#[derive(Default)]
pub struct Contracts(pub RwLock<ril_contracts::Contracts>);

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Contracts>(ruby, native, "Contracts")?;
    class.define_singleton_method("new", function!(Contracts::default, 0))?;
    class.define_singleton_method("read", function!(Contracts::read, 1))?;
    class.define_method("write", method!(Contracts::write, 0))?;
    class.define_method("merge", method!(Contracts::merge, 1))?;
    class.define_method("names", method!(Contracts::names, 0))?;
    class.define_method("definitions", method!(Contracts::definitions, 1))?;
    class.define_method("outcomes", method!(Contracts::outcomes, 3))?;
    class.define_method("classes", method!(Contracts::classes, 0))?;
    class.define_method("seen_classes", method!(Contracts::seen_classes, 0))?;
    class.define_method("add_class", method!(Contracts::add_class, 3))?;
    native.define_singleton_method("digest", function!(|text: RString| ril_contracts::digest(&bytes_of(text)), 1))
}

/// Reads a `TraceSite`.
pub fn read_definition(ruby: &Ruby, site: Value) -> Result<Definition, Error> {
    let name: String = field(site, "name")?;
    let untraceable = || usage_error(ruby, &format!("the parameters of {name} cannot be traced"));
    let parameters = list(field(site, "parameters")?, |parameter| {
        let role: String = field(parameter, "role")?;
        let kind = Kind::named(&role).ok_or_else(untraceable)?;
        Ok(Parameter { kind, name: field(parameter, "name")?, uses: field(parameter, "uses")? })
    })?;
    if parameters.len() > MAX_PARAMETERS {
        return Err(untraceable());
    }
    Ok(Definition {
        name,
        path: field(site, "path")?,
        line: field(site, "line")?,
        column: field(site, "column")?,
        digest: field(site, "digest")?,
        gem: field(site, "gem")?,
        version: field(site, "version")?,
        dynamic: field(site, "dynamic")?,
        parameters,
        block: if field(site, "asks_for_block")? { BlockUse::Optional } else { BlockUse::None },
    })
}

impl Contracts {
    pub fn get(&self) -> RwLockReadGuard<'_, ril_contracts::Contracts> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// The contracts, or a String that says what is wrong.
    fn read(ruby: &Ruby, text: RString) -> Value {
        match ril_contracts::Contracts::read(&bytes_of(text)) {
            Ok(contracts) => ruby.into_value(Self(contracts.into())),
            Err(reason) => ruby.into_value(reason),
        }
    }

    fn write(ruby: &Ruby, contracts: &Self) -> RString {
        let text = contracts.get().write();
        utf8(ruby, &text)
    }

    fn merge(&self, other: &Self) -> Self {
        let mut all = self.get().clone();
        all.merge(&other.get());
        Self(all.into())
    }

    fn names(&self) -> Vec<String> {
        let names: BTreeSet<String> = self.get().iter().map(|contract| contract.definition.name.clone()).collect();
        names.into_iter().collect()
    }

    // The next three copy what they need, so that Ruby never runs while the lock is held.

    fn definitions(ruby: &Ruby, contracts: &Self, name: String) -> Result<Value, Error> {
        let named: Vec<Contract> = contracts.get().named(&name).cloned().collect();
        named.into_ruby(ruby)
    }

    fn outcomes(
        ruby: &Ruby,
        contracts: &Self,
        name: String,
        positional: Vec<Classes>,
        keywords: RHash,
    ) -> Result<RArray, Error> {
        let arguments = Arguments { positional, keywords: keywords.to_vec()? };
        let outcomes: BTreeSet<Symbol> =
            contracts.get().named(&name).flat_map(|contract| contract.outcomes(&arguments)).collect();
        array_of(ruby, outcomes, |outcome| Label::Is(outcome).into_ruby(ruby))
    }

    fn classes(ruby: &Ruby, contracts: &Self) -> Result<RArray, Error> {
        let classes = contracts.get().classes.clone();
        array_of(ruby, classes, |(name, class)| {
            record!(ruby, SeenClass { name: name, is_module: class.module, ancestors: class.ancestors })
        })
    }

    fn seen_classes(&self) -> Vec<String> {
        let mut names = BTreeSet::new();
        for contract in self.get().iter() {
            names.extend(contract.automaton.tuples().iter().flatten().flat_map(|symbol| symbol.classes()).cloned());
        }
        names.into_iter().collect()
    }

    fn add_class(&self, name: String, module: bool, mut ancestors: Vec<String>) {
        ancestors.retain(|ancestor| Symbol::is_class_name(ancestor));
        if Symbol::is_class_name(&name) {
            self.0.write().unwrap_or_else(PoisonError::into_inner).classes.insert(name, Class { module, ancestors });
        }
    }
}

impl Reply for Contract {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        let Contract { definition, automaton } = self;
        let states = array_of(ruby, automaton.bundles(), |bundles| {
            array_of(ruby, bundles, |(target, labels)| record!(ruby, Bundle { target: target, labels: labels }))?
                .into_ruby(ruby)
        })?;
        record!(
            ruby,
            TracedDefinition {
                path: definition.path,
                line: definition.line,
                column: definition.column,
                gem: definition.gem,
                version: definition.version,
                dynamic: definition.dynamic,
                block: definition.block.name(),
                parameters: definition.parameters,
                overloads: automaton.overloads(),
                states: states,
            }
        )
    }
}

impl Reply for Parameter {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        record!(ruby, TracedParameter { role: self.kind.name(), name: self.name, uses: self.uses })
    }
}

/// A class is its name, and an equality is the first layer that has the class. Omitted is `nil`, unread is `true` and
/// raised is `false`.
impl Reply for Label {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        match self {
            Label::Same(layers) => layers.trailing_zeros().into_ruby(ruby),
            Label::Is(Symbol::Class(name)) => name.into_ruby(ruby),
            Label::Is(Symbol::Several(names)) => names.into_ruby(ruby),
            Label::Is(Symbol::Omitted) => Ok(ruby.qnil().as_value()),
            Label::Is(Symbol::Unread) => true.into_ruby(ruby),
            Label::Is(Symbol::Raised) => false.into_ruby(ruby),
        }
    }
}
