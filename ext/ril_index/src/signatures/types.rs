//! The types that RBS gives to values, methods and blocks.

use super::Name;
use crate::binding::Positionals;
use crate::index::ArgumentCounts;
use crate::symbol::{ClassId, Sym};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A type. Resolving replaces the variants that hold names as they are written.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
    Named(Arc<Name>, Arc<[Type]>),
    NamedSingleton(Arc<Name>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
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

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Overload {
    pub variables: Vec<Sym>,
    pub function: Function,
    /// With whether it must be given.
    pub block: Option<(Function, bool)>,
}

impl Type {
    pub fn class(class: ClassId) -> Self {
        Type::Class(class, Arc::new([]))
    }

    pub fn or_nil(self) -> Self {
        Type::Union([self, Type::class(ClassId::NIL)].into())
    }

    pub fn parts(&self) -> &[Type] {
        match self {
            Type::Union(parts) | Type::Tuple(parts) | Type::Class(_, parts) | Type::Interface(_, parts) => parts,
            Type::Named(_, parts) => parts,
            _ => &[],
        }
    }

    /// Whether it or one of its parts passes the test.
    pub fn any(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    pub fn mentions(&self, other: &Type) -> bool {
        self.any(&|part| part == other)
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
        !self.any(&|part| matches!(part, Receiver | OwnInstance | OwnClass | Held(_) | Enumerated | Variable(_)))
    }
}

impl Overload {
    /// Without variables or a block.
    pub fn plain(function: Function) -> Self {
        Self { variables: Vec::new(), function, block: None }
    }

    pub fn of_reader(held: Type) -> Self {
        Self::plain(Function { result: Some(held), ..Function::default() })
    }

    pub fn of_writer(held: Type) -> Self {
        Self::plain(Function { required: vec![held.clone()], result: Some(held), ..Function::default() })
    }
}

impl Function {
    /// One that takes anything.
    pub fn untyped(result: Type) -> Self {
        Self { rest: Some(Type::Any), result: Some(result), ..Self::default() }
    }

    pub fn takes_keywords(&self) -> bool {
        !self.keywords.is_empty() || self.keyword_rest.is_some()
    }

    /// Whether it may accept so many arguments.
    pub fn fits(&self, mut counts: ArgumentCounts) -> bool {
        // A function without keywords gets them as one more argument.
        if counts.has_keywords && !self.takes_keywords() {
            counts.count = counts.count.saturating_add(1);
        }
        let positionals = Positionals::of_signature(self);
        let needs_keywords = self.keywords.iter().any(|&(_, _, is_required)| is_required);
        counts.fits(positionals.least(), positionals.most())
            && (!needs_keywords || counts.has_keywords || counts.has_splat)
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

    pub(super) fn map(&self, mut change: impl FnMut(&Type) -> Type) -> Self {
        Self {
            required: self.required.iter().map(&mut change).collect(),
            optional: self.optional.iter().map(&mut change).collect(),
            rest: self.rest.as_ref().map(&mut change),
            trailing: self.trailing.iter().map(&mut change).collect(),
            keywords: self.keywords.iter().map(|(name, held, required)| (*name, change(held), *required)).collect(),
            keyword_rest: self.keyword_rest.as_ref().map(&mut change),
            result: self.result.as_ref().map(change),
        }
    }
}
