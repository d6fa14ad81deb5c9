//! `RIL::Internal::Native::Contracts`

use crate::errors::usage_error;
use crate::reply::{Reply, list};
use crate::values::bytes_of;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, RString, Ruby, Value, function, method};
use ril_contracts::{
    Arguments, BlockUse, Class, Classes, Contract, Definition, Kind, Label, MAX_PARAMETERS, Parameter, Symbol,
};
use std::collections::BTreeSet;
use std::sync::{PoisonError, RwLock, RwLockReadGuard};

#[magnus::wrap(class = "RIL::Internal::Native::Contracts", free_immediately)]
#[derive(Default)]
pub struct Contracts(pub RwLock<ril_contracts::Contracts>);

/// The name, the path, the line and the column, the digest, the gem and its version, and whether it is dynamic.
pub type DefinitionFields = (String, String, (u32, u32), String, (Option<String>, Option<String>), bool);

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
    native.define_singleton_method("digest", function!(|it: RString| ril_contracts::digest(&bytes_of(it)), 1))
}

/// Each parameter is a kind, a name and its uses.
pub fn definition(
    ruby: &Ruby,
    fields: DefinitionFields,
    parameters: RArray,
    asks_for_block: bool,
) -> Result<Definition, Error> {
    let (name, path, (line, column), digest, (gem, version), dynamic) = fields;
    let parameter = |(kind, name, uses): (String, _, _)| Some(Parameter { kind: Kind::named(&kind)?, name, uses });
    let parameters: Option<Vec<_>> = parameters.to_vec()?.into_iter().map(parameter).collect();
    let parameters = parameters.filter(|it| it.len() <= MAX_PARAMETERS);
    let parameters =
        parameters.ok_or_else(|| usage_error(ruby, &format!("the parameters of {name} cannot be traced")))?;
    let block = if asks_for_block { BlockUse::Optional } else { BlockUse::None };
    Ok(Definition { name, path, line, column, digest, gem, version, dynamic, parameters, block })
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

    fn write(ruby: &Ruby, it: &Self) -> Result<Value, Error> {
        let text = it.get().write();
        Reply::Text(text).into_ruby(ruby)
    }

    fn merge(&self, other: &Self) -> Self {
        let mut all = self.get().clone();
        all.merge(&other.get());
        Self(all.into())
    }

    fn names(&self) -> Vec<String> {
        BTreeSet::from_iter(self.get().iter().map(|it| it.definition.name.clone())).into_iter().collect()
    }

    /// For each, its fields, its parameters, its overloads and the bundles of its states.
    fn definitions(ruby: &Ruby, it: &Self, name: String) -> Result<Value, Error> {
        let describe = |Contract { definition, automaton }: &Contract| {
            let Definition { path, line, column, gem, version, dynamic, parameters, block, .. } = definition.clone();
            let parameters: Vec<_> = parameters.into_iter().map(|it| list![it.kind.name(), it.name, it.uses]).collect();
            let fields = list![path, line as usize, column as usize, gem, version, dynamic, block.name()];
            list![fields, parameters, automaton.overloads(), automaton.bundles()]
        };
        let all: Vec<Reply> = it.get().named(&name).map(describe).collect();
        Reply::List(all).into_ruby(ruby)
    }

    fn outcomes(
        ruby: &Ruby,
        it: &Self,
        name: String,
        positional: Vec<Classes>,
        keywords: Vec<(String, Classes)>,
    ) -> Result<Value, Error> {
        let arguments = Arguments { positional, keywords };
        let all: BTreeSet<Symbol> = it.get().named(&name).flat_map(|it| it.outcomes(&arguments)).collect();
        Reply::from(all.into_iter().map(Label::Is).collect::<Vec<_>>()).into_ruby(ruby)
    }

    fn classes(&self) -> Vec<(String, bool, Vec<String>)> {
        self.get().classes.iter().map(|(name, it)| (name.clone(), it.module, it.ancestors.clone())).collect()
    }

    fn seen_classes(&self) -> Vec<String> {
        let mut names = BTreeSet::new();
        for contract in self.get().iter() {
            names.extend(contract.automaton.tuples().iter().flatten().flat_map(|it| it.classes()).cloned());
        }
        names.into_iter().collect()
    }

    fn add_class(&self, name: String, module: bool, mut ancestors: Vec<String>) {
        ancestors.retain(|it| Symbol::is_class_name(it));
        if Symbol::is_class_name(&name) {
            self.0.write().unwrap_or_else(PoisonError::into_inner).classes.insert(name, Class { module, ancestors });
        }
    }
}

/// A class is its name, and an equality is the first layer that has the class. Omitted is `nil`, unread is `true` and
/// raised is `false`.
impl From<Label> for Reply {
    fn from(label: Label) -> Self {
        match label {
            Label::Same(mask) => Reply::Count(mask.trailing_zeros() as usize),
            Label::Is(Symbol::Class(name)) => name.into(),
            Label::Is(Symbol::Several(names)) => names.into(),
            Label::Is(Symbol::Omitted) => Reply::Nil,
            Label::Is(other) => Reply::Boolean(other == Symbol::Unread),
        }
    }
}
