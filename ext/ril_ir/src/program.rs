//! A finished, immutable program.

use crate::temporaries::Usage;
use crate::{Heredoc, Id, List, Name, Names, Node, Source, Span, Var};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// One lowered file. Index it with an [`Id`], a [`List`], a [`Name`], a [`Var`] or a [`ScopeId`].
#[derive(Debug)]
pub struct Program {
    pub source: Arc<Source>,
    pub names: Names,
    pub scopes: Vec<Scope>,
    pub source_statements: Vec<SourceStatement>,
    /// Sorted.
    pub assignments: Vec<Assignment>,
    pub(crate) heredocs: Vec<Heredoc>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) spans: Vec<Span>,
    pub(crate) parents: Vec<Option<Id>>,
    /// The first node that is not a descendant.
    pub(crate) ends: Vec<Id>,
    pub(crate) node_scopes: Vec<ScopeId>,
    pub(crate) lists: Vec<Id>,
    pub(crate) variable_lists: Vec<Var>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) variables: Vec<Variable>,
    /// No name in the source starts with it.
    pub(crate) temporary_prefix: String,
    pub(crate) depth: usize,
    pub(crate) temporaries: OnceLock<Vec<Usage>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ScopeId(pub u32);

/// A file, a class or module body, or a method, with the blocks in it.
#[derive(Debug)]
pub struct Scope {
    pub node: Id,
    pub parent: Option<ScopeId>,
    /// In pre-order.
    pub statements: Vec<Id>,
    /// Those of the source come before the temporaries.
    pub variables: Vec<Var>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Source,
    /// `_1` or `it`, which Ruby does not accept in a list of parameters.
    Implicit,
    Temporary,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub name: Name,
    pub kind: VariableKind,
    /// The `Block`, or the node of the scope, that the variable lives and dies with.
    pub owner: Id,
    /// Its place in [`Scope::variables`].
    pub slot: u32,
    pub is_parameter: bool,
}

/// A statement as the author wrote it.
#[derive(Clone, Copy, Debug)]
pub struct SourceStatement {
    pub span: Span,
    /// The statement that runs first when control reaches it.
    pub first: Option<Id>,
    /// The one before it in its body, or else the one around it in its scope.
    pub previous: Option<u32>,
}

/// `target = value` or `target += value` as the author wrote it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assignment {
    pub target: Span,
    pub value: Span,
    pub placement: Placement,
    pub shape: ValueShape,
}

/// Where an expression stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Placement {
    /// In a body, where nothing uses its value.
    Statement,
    /// At the end of a method or a block, which gives its value.
    Result,
    /// Within another expression.
    Operand,
}

/// How a value is written, which decides where it could stand alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ValueShape {
    /// Literals and variables, whose evaluation has no effect.
    Inert,
    /// A call by name whose arguments, if any, are in parentheses.
    Call,
    /// A call whose arguments have no parentheses.
    Command,
    /// Anything else that no operator beside it can split, such as `A::B` or `[a, f]`.
    Primary,
    /// An array without brackets.
    List,
    /// An operator, a conditional, and so on.
    Compound,
}

impl Program {
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.nodes.len()).map(Id::new)
    }

    pub fn scope_ids(&self) -> impl Iterator<Item = ScopeId> + use<> {
        (0..self.scopes.len() as u32).map(ScopeId)
    }

    pub fn span(&self, id: Id) -> Span {
        self.spans[id.index()]
    }

    pub fn parent(&self, id: Id) -> Option<Id> {
        self.parents[id.index()]
    }

    /// The parent, its parent, and so on.
    pub fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(self.parent(id), |&id| self.parent(id))
    }

    pub fn children(&self, id: Id) -> impl Iterator<Item = Id> {
        let end = self.end(id);
        let within = move |child: Id| (child < end).then_some(child);
        std::iter::successors(within(Id::new(id.index() + 1)), move |&child| within(self.end(child)))
    }

    /// The node and its descendants, in pre-order.
    pub fn subtree(&self, id: Id) -> impl Iterator<Item = Id> + use<> {
        (id.index()..self.end(id).index()).map(Id::new)
    }

    /// The first node after the descendants of `id`.
    pub fn end(&self, id: Id) -> Id {
        self.ends[id.index()]
    }

    /// Whether `inner` is `outer` or one of its descendants.
    pub fn encloses(&self, outer: Id, inner: Id) -> bool {
        outer <= inner && inner < self.end(outer)
    }

    /// The scope in which the node runs. For a `Def` that is the scope around it.
    pub fn scope_of(&self, id: Id) -> ScopeId {
        self.node_scopes[id.index()]
    }

    /// The variable that a `Local` names.
    pub fn local(&self, id: Id) -> Option<Var> {
        match self[id] {
            Node::Local { name } => Some(name),
            _ => None,
        }
    }

    pub fn temporary(&self, id: Id) -> Option<Var> {
        self.local(id).filter(|&variable| self.is_temporary(variable))
    }

    pub fn is_temporary(&self, variable: Var) -> bool {
        self[variable].kind == VariableKind::Temporary
    }

    pub fn variable_name(&self, variable: Var) -> &str {
        &self[self[variable].name]
    }

    /// How the store into a variable or a constant is written, if that is a plain or an operator assignment.
    pub fn assignment_to(&self, target: Id) -> Option<Assignment> {
        let index = self.assignments.binary_search_by_key(&self.span(target), |assignment| assignment.target).ok()?;
        Some(self.assignments[index])
    }

    /// The parameters and the body of a scope.
    pub fn scope_lists(&self, scope: ScopeId) -> (List, List) {
        match self[self[scope].node] {
            Node::Def { parameters, body, .. } => (parameters, body),
            Node::Main { body }
            | Node::ClassDef { body, .. }
            | Node::ModuleDef { body, .. }
            | Node::SingletonClassDef { body, .. } => (List::EMPTY, body),
            _ => unreachable!("only these nodes open a scope"),
        }
    }

    /// Roughly the bytes of memory that the program holds.
    pub fn heap_size(&self) -> usize {
        self.source.bytes.len() * 2 + self.nodes.len() * (size_of::<Node>() + 32)
    }
}

impl std::ops::Index<Var> for Program {
    type Output = Variable;

    fn index(&self, variable: Var) -> &Variable {
        &self.variables[variable.index()]
    }
}

impl std::ops::Index<ScopeId> for Program {
    type Output = Scope;

    fn index(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.0 as usize]
    }
}
