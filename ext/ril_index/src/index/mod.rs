//! Where each name is called, read, written and defined.

mod entries;
mod table;

pub use entries::holder;
pub(crate) use entries::{entries_of, methods_of};

use crate::outline::{Body, Call, Declaration, OpId, RoutineId};
use crate::symbol::{Side, Sym};
use serde::{Deserialize, Serialize};
use table::Table;

pub type UnitId = u32;

/// An operation. It stays valid while its unit's body does not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place {
    pub unit: UnitId,
    pub op: OpId,
}

/// A method or a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Callable {
    pub unit: UnitId,
    pub routine: RoutineId,
}

/// An atomic goal: something that is read off the files, and that an edit may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Topic {
    Unit(UnitId),
    /// `super` counts as a call of its method's name.
    Calls(Sym),
    /// The calls of `send` with a computed name.
    DynamicCalls,
    /// Of variables and constants.
    Reads(Sym),
    Writes(Sym),
    Mentions(Sym),
    Methods(Sym),
    /// By the old name.
    Aliases(Sym),
    Constant(Sym),
    /// All constants, which an annotation may name.
    ConstantNames,
    Descendants(Side),
    /// Which files may be loaded with which.
    Loading,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Entry {
    pub place: Place,
    pub hint: Hint,
    pub counts: ArgumentCounts,
    pub is_in_block: bool,
}

/// What the text alone says about the receiver of a call, or the holder of a variable or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Hint {
    None,
    /// It has the methods of the class of this opening, or when true those of its singleton class.
    Own(Sym, bool),
    Constant(Sym),
    /// The constant is given the class or the module of this opening.
    Opens(Sym),
    /// For a dynamic call, how the name starts and ends.
    Pattern(Sym, Sym),
}

/// How many arguments a call passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ArgumentCounts {
    /// Without splats and keywords.
    pub count: u16,
    pub has_splat: bool,
    pub has_keywords: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Method {
    pub unit: UnitId,
    /// Its place among the declarations of the unit.
    pub ordinal: usize,
    pub declaration: Declaration,
}

#[derive(Clone, Default)]
pub struct Index {
    entries: Table<Entry>,
    methods: Table<Method>,
}

impl Index {
    pub fn entries(&self, topic: Topic) -> &[Entry] {
        self.entries.row(topic)
    }

    pub fn methods(&self, topic: Topic) -> &[Method] {
        self.methods.row(topic)
    }

    pub fn all_methods(&self) -> impl Iterator<Item = &Method> {
        let by_own_name = self.methods.rows().filter(|(topic, _)| matches!(topic, Topic::Methods(_)));
        by_own_name.flat_map(|(_, methods)| methods)
    }

    /// By the name of the variable or the constant.
    pub fn all_writes(&self) -> impl Iterator<Item = (Sym, &[Entry])> {
        self.entries.rows().filter_map(|(topic, entries)| match topic {
            Topic::Writes(name) => Some((name, entries)),
            _ => None,
        })
    }

    /// Replaces what the unit contributes, and adds the topics whose answers change to `changed`.
    pub fn replace(&mut self, unit: UnitId, old: Option<&Body>, new: Option<&Body>, changed: &mut Vec<Topic>) {
        let entries = |body: Option<&Body>| body.map_or(Vec::new(), |body| entries::entries_of(unit, body));
        let methods = |body: Option<&Body>| body.map_or(Vec::new(), |body| entries::methods_of(unit, body));
        self.entries.replace(unit, entries(old), entries(new), changed);
        self.methods.replace(unit, methods(old), methods(new), changed);
    }

    /// Adds the items of a file whose units are numbered from 0 there, and from `first` here.
    pub(crate) fn add_shifted(&mut self, entries: &[(Topic, Entry)], methods: &[(Topic, Method)], first: UnitId) {
        self.entries.add_shifted(entries, first);
        self.methods.add_shifted(methods, first);
    }

    /// A copy for units with new numbers, in which all is in the order of those.
    pub(crate) fn renumbered(&self, renumber: impl Fn(UnitId) -> UnitId) -> Self {
        Self { entries: self.entries.renumbered(&renumber), methods: self.methods.renumbered(&renumber) }
    }
}

impl ArgumentCounts {
    /// Without the first `skipped`, such as the name that `send` is given.
    pub fn of(call: &Call, skipped: usize) -> Self {
        let plain = call.arguments.iter().skip(skipped).filter(|argument| !argument.is_splat).count();
        let has_splat = call.arguments.iter().any(|argument| argument.is_splat);
        Self {
            count: plain.saturating_sub(usize::from(call.has_keywords)) as u16,
            has_splat,
            has_keywords: call.has_keywords,
        }
    }

    /// Whether a method that takes from `least` to `most` arguments may accept them.
    pub fn fits(self, least: usize, most: Option<usize>) -> bool {
        let count = usize::from(self.count);
        let may_be_enough = self.has_splat || count + usize::from(self.has_keywords) >= least;
        may_be_enough && most.is_none_or(|most| count <= most)
    }
}

impl Place {
    pub fn at(self, op: OpId) -> Self {
        Self { op, ..self }
    }
}

impl Callable {
    pub fn method(unit: UnitId) -> Self {
        Self { unit, routine: 0 }
    }

    pub fn around(body: &Body, place: Place) -> Self {
        Self { unit: place.unit, routine: body.homes[place.op as usize] }
    }
}
