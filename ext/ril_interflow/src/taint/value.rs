//! What is known of a value: a set of atoms, each with the way that it has come.

use super::place::Place;
use super::trace::Trace;
use crate::Site;
use crate::code::FunctionId;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    /// It is tainted in all its parts.
    Source(Site),
    /// It is computed from an input of the function, and tainted in all its parts if that is.
    Derived(Place, Reach),
    /// It is that object.
    Object(Place),
    /// With the object that holds what it has captured.
    Closure(FunctionId, Place),
    /// It is that regular expression.
    Pattern(Site),
    /// It is the block that the symbol of `&:name` stands for.
    Sender(Site),
    /// In a summary: a new object that holds nothing.
    Fresh,
}

/// How much of an object is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Reach {
    /// The object as a String, and the first element of an Array.
    Text,
    /// Its elements and keys too, and theirs.
    Content,
    /// Its fields too.
    All,
}

/// Sorted by atom. The first way that an atom came is the one that is kept.
#[derive(Debug, Default)]
pub struct Value(SmallVec<[(Atom, Trace); 2]>);

impl Atom {
    pub fn object(self) -> Option<Place> {
        if let Atom::Object(place) = self { Some(place) } else { None }
    }

    pub fn is_taint(self) -> bool {
        matches!(self, Atom::Source(_) | Atom::Derived(..))
    }
}

impl Value {
    pub fn of(atom: Atom) -> Self {
        Self::traced(atom, Trace::NONE)
    }

    pub fn traced(atom: Atom, trace: Trace) -> Self {
        Self(SmallVec::from_slice(&[(atom, trace)]))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Atom, Trace)> {
        self.0.iter().copied()
    }

    pub fn objects(&self) -> impl Iterator<Item = Place> {
        self.iter().filter_map(|(atom, _)| atom.object())
    }

    pub fn has_source(&self) -> bool {
        matches!(self.0.first(), Some((Atom::Source(_), _)))
    }

    pub fn has(&self, atom: Atom) -> bool {
        self.0.binary_search_by_key(&atom, |&(other, _)| other).is_ok()
    }

    /// Whether it has grown.
    pub fn insert(&mut self, atom: Atom, trace: Trace) -> bool {
        // Atoms mostly come in their order.
        if self.0.last().is_none_or(|&(last, _)| last < atom) {
            self.0.push((atom, trace));
            return true;
        }
        let Err(position) = self.0.binary_search_by_key(&atom, |&(other, _)| other) else { return false };
        self.0.insert(position, (atom, trace));
        true
    }

    /// Whether it has grown.
    pub fn add(&mut self, other: &Value) -> bool {
        if self.is_empty() {
            *self = other.clone();
            return !self.is_empty();
        }
        let mut has_grown = false;
        for (atom, trace) in other.iter() {
            has_grown |= self.insert(atom, trace);
        }
        has_grown
    }

    pub fn with(mut self, other: &Value) -> Self {
        self.add(other);
        self
    }

    pub fn only(&self, is_wanted: impl Fn(Atom) -> bool) -> Self {
        let mut wanted = Self::default();
        for (atom, trace) in self.iter() {
            if is_wanted(atom) {
                wanted.0.push((atom, trace));
            }
        }
        wanted
    }

    /// The atoms that taint it as a whole.
    pub fn taints(&self) -> Self {
        self.only(Atom::is_taint)
    }

    pub fn retrace(&mut self, mut change: impl FnMut(Atom, Trace) -> Trace) {
        for (atom, trace) in &mut self.0 {
            *trace = change(*atom, *trace);
        }
    }
}

/// The derived one would copy the atoms one by one.
impl Clone for Value {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl FromIterator<(Atom, Trace)> for Value {
    fn from_iter<T: IntoIterator<Item = (Atom, Trace)>>(atoms: T) -> Self {
        let mut value = Self::default();
        for (atom, trace) in atoms {
            value.insert(atom, trace);
        }
        value
    }
}
