//! The objects that a function can name: a root, and a short path of keys from there.

use crate::code::Sort;
use ril_index::symbol::{Sym, sym};
use rustc_hash::FxHashMap;

/// What lies farther from its root is told apart from nothing else there.
pub const MAX_DEPTH: u8 = 4;
/// The current thread counts as a module of this name, since all code shares its variables.
pub const THREAD: Sym = sym("Thread.current");

/// Its number, and in the lowest bit whether it is an input. That is asked far more often than all else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    This,
    /// By its place in the list.
    Parameter(u32),
    Block,
    /// The variables that a block has captured, when it runs outside the function that has made it.
    Captures,
    /// What the caller's closure at that place gives back.
    Result(Place),
    Made(Allocation),
    /// A class or a module, whose instance variables are shared.
    Module(Sym),
    /// What a constant, a global or a class variable holds. Nothing within it is told apart.
    Shared(Sym),
}

/// The objects that one node makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Allocation {
    pub node: u32,
    /// Tells apart the objects of one node.
    pub part: u32,
    /// Otherwise a callee has made it, and it may stand for many.
    pub is_own: bool,
    pub sort: Sort,
}

/// A part of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    /// An instance variable.
    Field(Sym),
    /// What an unknown method without arguments gives: the field of its name, or anything that the object contains.
    Getter(Sym),
    /// A key of a Hash, whether Symbol or String, or a member of a Struct.
    Named(Sym),
    Index(u32),
    /// Some element.
    Any,
    /// Some element of an Array, but not the first.
    Later,
    /// The keys of a Hash.
    Keys,
    /// What iteration yields, which for a Hash is a pair.
    Each,
    /// What `<<` has added, while it is not known whether the object is a String or a list.
    Appended,
    /// What every part of the object has in it, such as the text of a String.
    Whole,
    /// The objects that this one is a copy of, perhaps in another order.
    Original,
    /// A variable in the captures of a block, or the keywords in the list of `...`.
    Hidden(u32),
    /// Anything at all within the object.
    Deep,
}

#[derive(Default)]
pub struct Places {
    entries: Vec<Entry>,
    roots: FxHashMap<Root, Place>,
    children: FxHashMap<(Place, Key), Place>,
}

#[derive(Clone, Copy)]
struct Entry {
    root: Root,
    parent: Option<(Place, Key)>,
    depth: u8,
}

impl Place {
    /// Whether the caller decides what is there.
    pub fn is_input(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Key {
    /// It sorts before all others, as `Deep` does after them.
    pub const FIRST: Key = Key::Field(Sym::LEAST);
    pub const SELF: Key = Key::Hidden(u32::MAX);
    pub const BLOCK: Key = Key::Hidden(u32::MAX - 1);
    pub const KEYWORDS: Key = Key::Hidden(u32::MAX - 2);

    /// Whether it names one part and no other, so that a write replaces what was there.
    pub fn is_exact(self) -> bool {
        matches!(self, Key::Field(_) | Key::Named(_) | Key::Index(_))
    }

    pub fn field(self) -> Option<Sym> {
        if let Key::Field(name) = self { Some(name) } else { None }
    }

    pub fn is_element(self) -> bool {
        matches!(self, Key::Named(_) | Key::Index(_) | Key::Any | Key::Later | Key::Each | Key::Appended)
    }

    /// Whether a read of this key may give what was written under the other.
    pub fn sees(self, written: Key) -> bool {
        match (self, written) {
            (Key::Field(own) | Key::Getter(own), Key::Field(other) | Key::Getter(other)) => own == other,
            (Key::Named(_) | Key::Index(_), Key::Any | Key::Each | Key::Appended) => true,
            (Key::Index(index), Key::Later) => index > 0,
            (Key::Any | Key::Each, _) => written.is_element(),
            _ => self == written,
        }
    }
}

impl Places {
    pub fn root(&mut self, root: Root) -> Place {
        if let Some(&known) = self.roots.get(&root) {
            return known;
        }
        let depth = if let Root::Result(closure) = root { self.depth(closure) + 1 } else { 0 };
        let place = self.add(Entry { root, parent: None, depth });
        self.roots.insert(root, place);
        place
    }

    pub fn child(&mut self, parent: Place, key: Key) -> Place {
        if self.is_deep(parent) {
            return parent;
        }
        let entry = self.entry(parent);
        let key = if entry.depth + 1 >= MAX_DEPTH { Key::Deep } else { key };
        if let Some(&known) = self.children.get(&(parent, key)) {
            return known;
        }
        let place = self.add(Entry { root: entry.root, parent: Some((parent, key)), depth: entry.depth + 1 });
        self.children.insert((parent, key), place);
        place
    }

    fn add(&mut self, entry: Entry) -> Place {
        let is_input = !matches!(entry.root, Root::Made(_) | Root::Module(_) | Root::Shared(_));
        let place = Place((self.entries.len() as u32) << 1 | u32::from(is_input));
        self.entries.push(entry);
        place
    }

    fn entry(&self, place: Place) -> Entry {
        self.entries[place.0 as usize >> 1]
    }

    pub fn root_of(&self, place: Place) -> Root {
        self.entry(place).root
    }

    pub fn parent(&self, place: Place) -> Option<(Place, Key)> {
        self.entry(place).parent
    }

    pub fn depth(&self, place: Place) -> u8 {
        self.entry(place).depth
    }

    pub fn is_deep(&self, place: Place) -> bool {
        matches!(self.parent(place), Some((_, Key::Deep)))
    }

    /// Whether the way to it leads through an unknown method, or is too long to tell.
    pub fn is_guessed(&self, mut place: Place) -> bool {
        while let Some((parent, key)) = self.parent(place) {
            if matches!(key, Key::Getter(_) | Key::Deep) {
                return true;
            }
            place = parent;
        }
        false
    }

    /// None for an object that the function has not made itself.
    pub fn sort(&self, place: Place) -> Option<Sort> {
        match self.entry(place) {
            Entry { root: Root::Made(allocation), parent: None, .. } => Some(allocation.sort),
            _ => None,
        }
    }
}
