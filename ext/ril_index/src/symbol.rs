//! Names as hashes, so that files are outlined in parallel without a shared table, and keys survive edits.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// It is not aligned, so that a [`Side`] takes 9 bytes and not 16. Most tables of a project are full of those.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[repr(Rust, packed)]
pub struct Sym(u64);

/// FNV-1a. Among a million names the chance of a collision is below one in ten million.
pub const fn sym(text: &str) -> Sym {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let bytes = text.as_bytes();
    let mut hash = OFFSET_BASIS;
    let mut at = 0;
    while at < bytes.len() {
        hash = (hash ^ bytes[at] as u64).wrapping_mul(PRIME);
        at += 1;
    }
    Sym(hash)
}

impl Sym {
    pub const LEAST: Sym = Sym(0);

    /// A key for the pair. It has no text.
    pub const fn and(self, other: Sym) -> Sym {
        let mixed = (self.0 ^ (self.0 >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Sym((mixed ^ (mixed >> 29)).wrapping_add(other.0))
    }

    pub const fn nth(self, ordinal: usize) -> Sym {
        self.and(Sym(ordinal as u64))
    }
}

/// The text of each name. Clones share most of it.
#[derive(Clone, Debug, Default)]
pub struct Texts {
    shared: Arc<FxHashMap<Sym, Box<str>>>,
    recent: FxHashMap<Sym, Box<str>>,
}

/// With more recent texts than this, copying the shared ones once is cheaper than copying these for every clone.
const MAX_RECENT_TEXTS: usize = 4096;

impl Texts {
    pub fn add(&mut self, text: &str) -> Sym {
        let name = sym(text);
        self.recent.entry(name).or_insert_with(|| text.into());
        name
    }

    /// Unlike `add`, it makes no copy of a text that is shared already.
    pub fn add_all(&mut self, texts: &[Box<str>]) {
        let shared = Arc::make_mut(&mut self.shared);
        for text in texts {
            shared.entry(sym(text)).or_insert_with(|| text.clone());
        }
    }

    pub(crate) fn into_sorted(self) -> Vec<Box<str>> {
        let mut all: Vec<_> =
            self.recent.into_values().chain(Arc::unwrap_or_clone(self.shared).into_values()).collect();
        all.sort_unstable();
        all
    }

    pub fn merge(&mut self, other: Texts) {
        let added = other.recent.into_iter().chain(Arc::unwrap_or_clone(other.shared));
        self.recent.extend(added.filter(|(name, _)| !self.shared.contains_key(name)));
        if self.recent.len() > MAX_RECENT_TEXTS {
            Arc::make_mut(&mut self.shared).extend(self.recent.drain());
        }
    }
}

impl std::ops::Index<Sym> for Texts {
    type Output = str;

    fn index(&self, name: Sym) -> &str {
        self.shared.get(&name).or_else(|| self.recent.get(&name)).map_or("", |text| text)
    }
}

/// A class or a module, by its full name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ClassId(pub Sym);

impl ClassId {
    pub const OBJECT: Self = Self(sym("Object"));
    pub const BASIC_OBJECT: Self = Self(sym("BasicObject"));
    pub const KERNEL: Self = Self(sym("Kernel"));
    pub const MODULE: Self = Self(sym("Module"));
    pub const CLASS: Self = Self(sym("Class"));
    pub const NIL: Self = Self(sym("NilClass"));
    pub const TRUE: Self = Self(sym("TrueClass"));
    pub const FALSE: Self = Self(sym("FalseClass"));
    pub const INTEGER: Self = Self(sym("Integer"));
    pub const STRING: Self = Self(sym("String"));
    pub const SYMBOL: Self = Self(sym("Symbol"));
    pub const REGEXP: Self = Self(sym("Regexp"));
    pub const ARRAY: Self = Self(sym("Array"));
    pub const HASH: Self = Self(sym("Hash"));
    pub const RANGE: Self = Self(sym("Range"));
    pub const PROC: Self = Self(sym("Proc"));
    pub const ENUMERABLE: Self = Self(sym("Enumerable"));

    pub fn child(self, name: Sym) -> Self {
        Self(if self == Self::OBJECT { name } else { self.0.and(name) })
    }

    /// The class that the names lead to, each within the one before.
    pub fn descend(self, names: &[Sym]) -> Self {
        names.iter().fold(self, |parent, &name| parent.child(name))
    }

    pub const fn instances(self) -> Side {
        Side { class: self, singleton: false }
    }

    pub const fn itself(self) -> Side {
        Side { class: self, singleton: true }
    }
}

/// What can own methods: a class, or its singleton class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Side {
    pub class: ClassId,
    pub singleton: bool,
}

/// A constant as it is written, such as `A::B`. With no names it is `self`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Path {
    pub absolute: bool,
    pub names: Vec<Sym>,
}

impl Path {
    pub fn is_self(&self) -> bool {
        self.names.is_empty()
    }
}

pub const INITIALIZE: Sym = sym("initialize");
pub const NEW: Sym = sym("new");

pub fn class_named(name: &str) -> ClassId {
    name.trim_start_matches("::").split("::").fold(ClassId::OBJECT, |parent, part| parent.child(sym(part)))
}

/// Whether it is such as `title=`, and no operator.
pub fn is_setter(name: &str) -> bool {
    name.ends_with('=') && name.starts_with(|first: char| first.is_alphabetic())
}
