//! RBS: the signatures of Ruby's core and standard library, and those of the project.

mod catalog;
mod library;
mod parse;
mod resolve;

pub use catalog::Catalog;
pub use library::{Library, Origin};
pub use parse::{parse_file, parse_overloads};
pub use resolve::{Resolver, Signature};

use crate::binding::Positionals;
use crate::symbol::{ClassId, Path, Sym, Texts};
use std::sync::Arc;

/// A type. Resolving replaces the variants that hold names as they are written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `untyped`, `top` and `void`.
    Any,
    Bottom,
    Receiver,
    /// `instance` and `class`.
    OwnInstance,
    OwnClass,
    Union(Arc<[Type]>),
    Tuple(Arc<[Type]>),
    /// One value of the class.
    Literal(ClassId),
    Class(ClassId, Arc<[Type]>),
    Singleton(ClassId),
    /// The names of its methods, and its arguments.
    Interface(Arc<[Sym]>, Arc<[Type]>),
    /// A parameter of the receiver's class, by its place.
    Held(u8),
    /// What the receiver's own `each` yields.
    Enumerated,
    /// A parameter of the method, or before resolving of the class.
    Variable(Sym),
    Named(Arc<Path>, Arc<[Type]>),
    NamedSingleton(Arc<Path>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Function {
    pub required: Vec<Type>,
    pub optional: Vec<Type>,
    pub rest: Option<Type>,
    pub trailing: Vec<Type>,
    /// The name, the type, and whether it must be given.
    pub keywords: Vec<(Sym, Type, bool)>,
    pub keyword_rest: Option<Type>,
    pub result: Option<Type>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Overload {
    pub variables: Vec<Sym>,
    pub function: Function,
    /// With whether it must be given.
    pub block: Option<(Function, bool)>,
}

/// One RBS file.
#[derive(Default)]
pub struct Signatures {
    pub modules: Vec<Declared>,
    /// The full name, the parameters and the meaning of each.
    pub aliases: Vec<(Vec<Sym>, Vec<Sym>, Type)>,
    /// Constants by their full names, and global variables.
    pub values: Vec<(Vec<Sym>, Type)>,
    pub texts: Texts,
}

/// A class, a module or an interface.
#[derive(Clone)]
pub struct Declared {
    pub names: Vec<Sym>,
    pub form: Form,
    pub parameters: Vec<Sym>,
    pub superclass: Option<Type>,
    pub mixins: Vec<(Mixing, Type)>,
    /// With whether it is a singleton method.
    pub members: Vec<(Sym, bool, Member)>,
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
    Method { overloads: Arc<[Overload]>, is_private: bool, extends_earlier: bool },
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

impl Type {
    pub fn class(class: ClassId) -> Self {
        Type::Class(class, Arc::new([]))
    }

    pub fn parts(&self) -> &[Type] {
        match self {
            Type::Union(parts) | Type::Tuple(parts) | Type::Class(_, parts) | Type::Interface(_, parts) => parts,
            _ => &[],
        }
    }

    /// Whether it or one of its parts passes the test.
    pub fn any(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    pub fn mentions(&self, other: &Type) -> bool {
        self.any(&|it| it == other)
    }

    /// Whether it says more about the classes of a value than the code would.
    pub fn is_informative(&self) -> bool {
        match self {
            Type::Union(parts) => parts.iter().all(Type::is_informative),
            _ => !matches!(self, Type::Any | Type::Interface(..) | Type::Held(_)),
        }
    }

    /// Whether it means the same at every call.
    pub fn is_closed(&self) -> bool {
        use Type::*;
        !self.any(&|it| matches!(it, Receiver | OwnInstance | OwnClass | Held(_) | Enumerated | Variable(_)))
    }
}

impl Function {
    pub fn takes_keywords(&self) -> bool {
        !self.keywords.is_empty() || self.keyword_rest.is_some()
    }

    pub fn fits(&self, counts: crate::index::ArgumentCounts) -> bool {
        let positionals = Positionals::of_signature(self);
        let is_hash = counts.has_keywords && !self.takes_keywords();
        let counts = crate::index::ArgumentCounts { count: counts.count.saturating_add(u16::from(is_hash)), ..counts };
        counts.fits(positionals.least(), positionals.most())
            && (counts.has_keywords || counts.has_splat || self.keywords.iter().all(|it| !it.2))
    }

    pub fn positionals(&self) -> impl Iterator<Item = &Type> {
        self.required.iter().chain(&self.optional).chain(&self.rest).chain(&self.trailing)
    }

    /// The type of one of `count` arguments.
    pub fn positional(&self, index: usize, count: usize) -> Option<&Type> {
        self.positionals().nth(Positionals::of_signature(self).parameter_for(index, count)?)
    }

    pub fn result(&self) -> &Type {
        self.result.as_ref().unwrap_or(&Type::Any)
    }

    fn map(&self, mut change: impl FnMut(&Type) -> Type) -> Self {
        Self {
            required: self.required.iter().map(&mut change).collect(),
            optional: self.optional.iter().map(&mut change).collect(),
            rest: self.rest.as_ref().map(&mut change),
            trailing: self.trailing.iter().map(&mut change).collect(),
            keywords: self.keywords.iter().map(|(name, it, is_required)| (*name, change(it), *is_required)).collect(),
            keyword_rest: self.keyword_rest.as_ref().map(&mut change),
            result: self.result.as_ref().map(change),
        }
    }
}
