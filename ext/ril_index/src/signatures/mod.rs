//! RBS: the signatures of Ruby's core and standard library, those of gems, and those of the project.
//!
//! A file is parsed to [`Signatures`]. The [`Catalog`] chooses the files that are in use and merges them to a
//! [`Library`], and a [`Resolver`] gives the names in that their meaning.

mod catalog;
mod folder;
mod library;
mod manifest;
mod name;
mod parse;
mod resolve;
mod types;

pub use catalog::Catalog;
pub use library::{DeclaredClass, Library, MAX_ALIAS_CHAIN, Origin};
pub use name::{Home, Name};
pub use parse::{CommentParser, parse_file};
pub use resolve::{Resolver, Signature};
pub use types::{Function, Overload, Type};

use crate::symbol::{Sym, Texts};
use std::sync::Arc;

/// One RBS file. A full name is a list of its parts.
#[derive(Default)]
pub struct Signatures {
    /// Each comes before those that are written within it.
    modules: Vec<Declared>,
    aliases: Vec<TypeAlias>,
    class_aliases: Vec<ClassAlias>,
    values: Vec<DeclaredValue>,
    pub texts: Texts,
}

/// One declaration of a class, a module or an interface.
struct Declared {
    names: Vec<Sym>,
    form: Form,
    parameters: Vec<Sym>,
    superclass: Option<Type>,
    mixins: Vec<(Mixing, Type)>,
    members: Vec<DeclaredMember>,
}

struct DeclaredMember {
    name: Sym,
    singleton: bool,
    member: Member,
}

/// `type name[parameters] = meaning`
#[derive(Clone)]
struct TypeAlias {
    names: Vec<Sym>,
    parameters: Vec<Sym>,
    meaning: Type,
}

/// `class New = Old` or `module New = Old`
struct ClassAlias {
    names: Vec<Sym>,
    old_name: Arc<Name>,
}

/// A constant or a global variable.
struct DeclaredValue {
    names: Vec<Sym>,
    held: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Class,
    Module,
    Interface,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mixing {
    Include,
    Prepend,
    Extend,
}

#[derive(Clone)]
pub enum Member {
    Method {
        overloads: Arc<[Overload]>,
        is_private: bool,
        /// It ends in `...`, which stands for the overloads of another declaration or else for those it inherits.
        extends_earlier: bool,
    },
    Alias(Sym),
    Variable(Type),
}

impl Mixing {
    /// The same in Ruby and in RBS.
    pub fn keyword(self) -> &'static str {
        match self {
            Mixing::Include => "include",
            Mixing::Prepend => "prepend",
            Mixing::Extend => "extend",
        }
    }
}
