//! The contracts of many methods, and their file.

use crate::{Automaton, BlockUse, stored, symbol};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

pub const MAX_PARAMETERS: usize = 255;
const KIND: &str = "contracts";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contracts {
    /// By their definitions without the positions, which move when other code is edited, and without the use of a
    /// block, which differs between runs.
    methods: BTreeMap<Definition, Contract>,
    pub classes: BTreeMap<String, Class>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Contract {
    pub definition: Definition,
    pub automaton: Automaton,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Definition {
    /// `Cart#total` or `Cart.build`.
    pub name: String,
    /// From the folder that was traced.
    pub path: String,
    pub line: u32,
    pub column: u32,
    /// Of the method's source. It is empty for a method that was made from a Proc.
    pub digest: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gem: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// The source does not spell out which method of which class it is.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub dynamic: bool,
    /// Without the block.
    pub parameters: Vec<Parameter>,
    #[serde(default, skip_serializing_if = "BlockUse::is_unrecorded")]
    pub block: BlockUse,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Parameter {
    pub kind: Kind,
    /// Empty if it has none.
    pub name: String,
    /// The methods that the body calls on it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uses: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Required,
    Optional,
    Rest,
    Keyword,
    OptionalKeyword,
    KeywordRest,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Class {
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub module: bool,
    /// Nearest first, without itself and those of `Object`.
    pub ancestors: Vec<String>,
}

/// The file lists tuples and not states, so that one new call is one new line.
#[derive(Serialize, Deserialize)]
struct Stored {
    classes: BTreeMap<String, Class>,
    methods: Vec<StoredMethod>,
}

#[derive(Serialize, Deserialize)]
struct StoredMethod {
    #[serde(flatten)]
    definition: Definition,
    calls: Vec<String>,
}

impl Contracts {
    /// The error says what is wrong with the file.
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let Stored { classes, methods } = stored::read(bytes, KIND)?;
        let names = || classes.iter().flat_map(|(name, class)| class.ancestors.iter().chain([name]));
        if let Some(name) = names().find(|it| !crate::Symbol::is_class_name(it)) {
            return Err(stored::damage(format!("{name:?} is not the name of a class")));
        }
        let mut all = Self { classes, methods: BTreeMap::new() };
        for StoredMethod { definition, calls } in methods {
            let (mut automaton, count) = (Automaton::default(), definition.parameters.len());
            for call in calls {
                let tuple = symbol::parse(&call).filter(|it| it.len() == count + 1 && count <= MAX_PARAMETERS);
                automaton.insert(
                    &tuple.ok_or_else(|| stored::damage(format!("{call:?} is no call of {:?}", definition.name)))?,
                );
            }
            all.add(Contract { definition, automaton });
        }
        Ok(all)
    }

    pub fn write(&self) -> Vec<u8> {
        let method = |it: &Contract| {
            let calls: BTreeSet<String> = it.automaton.tuples().iter().map(|it| symbol::spell(it)).collect();
            StoredMethod { definition: it.definition.clone(), calls: calls.into_iter().collect() }
        };
        stored::write(&Stored { classes: self.classes.clone(), methods: self.iter().map(method).collect() }, KIND)
    }

    pub fn add(&mut self, contract: Contract) {
        let Contract { definition, automaton } = contract;
        let new = || Contract { definition: definition.clone(), automaton: Automaton::default() };
        let known = self.methods.entry(definition.identity()).or_insert_with(new);
        known.automaton.merge(&automaton);
        let block = known.definition.block.join(definition.block);
        known.definition = Definition { block, ..definition.min(known.definition.clone()) };
    }

    fn add_class(&mut self, name: String, class: Class) {
        let known = self.classes.entry(name).or_insert_with(|| class.clone());
        *known = class.max(known.clone());
    }

    /// It is commutative, associative and idempotent.
    pub fn merge(&mut self, other: &Self) {
        other.iter().for_each(|it| self.add(it.clone()));
        other.classes.iter().for_each(|(name, class)| self.add_class(name.clone(), class.clone()));
    }

    /// Given the definitions that some files now have, drops the contracts of their methods that have changed or gone,
    /// and moves the others.
    pub fn follow(&mut self, current: &[Definition]) {
        let mut files = BTreeMap::<&str, BTreeMap<&str, Vec<&Definition>>>::new();
        current.iter().for_each(|it| files.entry(&it.path).or_default().entry(&it.digest).or_default().push(it));
        self.methods.retain(|_, Contract { definition: old, .. }| {
            let Some(file) = files.get(&*old.path).filter(|_| !old.digest.is_empty()) else { return true };
            let nearest = file.get(&*old.digest).and_then(|all| all.iter().min_by_key(|it| it.line.abs_diff(old.line)));
            nearest.inspect(|new| (old.line, old.column) = (new.line, new.column)).is_some()
        });
    }

    /// Sorted by name.
    pub fn iter(&self) -> impl Iterator<Item = &Contract> {
        self.methods.values()
    }

    pub fn named<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Contract> {
        let first = Definition { name: name.into(), ..Definition::default() };
        self.methods.range(first..).map(|it| it.1).take_while(move |it| it.definition.name == name)
    }
}

impl Definition {
    fn identity(&self) -> Self {
        Self { line: 0, column: 0, block: BlockUse::Unrecorded, ..self.clone() }
    }
}

impl Kind {
    /// In the order of the variants, as the file and RIL spell them.
    const ALL: [(Kind, &str); 6] = [
        (Kind::Required, "required"),
        (Kind::Optional, "optional"),
        (Kind::Rest, "rest"),
        (Kind::Keyword, "keyword"),
        (Kind::OptionalKeyword, "optional_keyword"),
        (Kind::KeywordRest, "keyword_rest"),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|it| it.1 == name).map(|it| it.0)
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}
