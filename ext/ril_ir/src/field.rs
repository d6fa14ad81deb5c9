//! What the fields of a node can hold.

use crate::{Name, Span};
use serde::{Deserialize, Serialize};
use std::num::NonZeroU32;

/// A node. In a finished program the descendants of a node directly follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Id(NonZeroU32);

impl Id {
    pub const ROOT: Id = Id(NonZeroU32::MIN);

    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A local variable. Two variables of one name, in a block and around it, differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub(crate) u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list of nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct List {
    pub(crate) start: u32,
    pub(crate) len: u32,
}

impl List {
    pub const EMPTY: List = List { start: 0, len: 0 };

    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    pub(crate) fn append<T: Copy>(arena: &mut Vec<T>, items: &[T]) -> Self {
        let start = arena.len() as u32;
        arena.extend_from_slice(items);
        Self { start, len: items.len() as u32 }
    }
}

/// A list of variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VarList(pub(crate) List);

/// The bytes of a string, a symbol or a part of a regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text {
    pub(crate) bytes: List,
    /// A `\u` escape made the text UTF-8 in a file of another encoding.
    pub unicode: bool,
}

/// The value of a literal. Numbers keep their spelling, so that none is rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Nil,
    True,
    False,
    Integer(Name),
    Float(Name),
    Rational(Name),
    Imaginary(Name),
    Symbol(Text),
    String(Text),
    /// `__FILE__`
    File,
    /// `__ENCODING__`
    Encoding,
}

impl Value {
    pub fn is_truthy(self) -> bool {
        !matches!(self, Value::Nil | Value::False)
    }
}

/// How a call was written, where that changes what Ruby does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallForm {
    Plain,
    /// A name alone, which raises `NameError` and not `NoMethodError` when it is missing.
    Bare,
    /// `a.b = v` or `a[i] = v`, whose value is `v`.
    Assignment,
    /// The `to_s` of an interpolation. It skips strings and survives a result that is no string.
    Interpolation,
    /// The same for a string that later code may change before the parts are joined, so it must not be copied.
    SharedInterpolation,
    /// A command in backticks.
    Command,
    /// `a&.b` under `defined?`, where it cannot become an `If`.
    SafeNavigation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ParameterKind {
    Required,
    Optional,
    Rest,
    Keyword,
    OptionalKeyword,
    KeywordRest,
    /// `**nil`
    NoKeywords,
    Block,
    /// `&nil`
    NoBlock,
    /// `...`
    Forwarding,
    /// The comma of `|a,|`, which makes a block unpack its argument.
    TrailingComma,
}

/// Any field of any node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Node(Option<Id>),
    Nodes(List),
    Name(Name),
    /// One of a fixed set of words.
    Word(&'static str),
    Flag(bool),
    Value(Value),
    Var(Var),
    Vars(VarList),
    Span(Span),
}

/// Replaces what a node refers to. See [`crate::Node::map`].
pub trait Mapper {
    fn node(&mut self, id: Id) -> Id;
    fn list(&mut self, list: List) -> List;

    fn variable(&mut self, variable: Var) -> Var {
        variable
    }

    fn variables(&mut self, variables: VarList) -> VarList {
        variables
    }
}

pub(crate) trait FieldType: Copy {
    /// The type that Ruby sees, in RBS.
    const RBS: &'static str;

    fn field(self) -> Field;

    fn mapped(self, _: &mut impl Mapper) -> Self {
        self
    }
}

macro_rules! field_types {
    ($($type:ty, $rbs:literal, |$it:ident| $field:expr $(, |$mapper:ident| $mapped:expr)?;)*) => {$(
        impl FieldType for $type {
            const RBS: &'static str = $rbs;

            fn field(self) -> Field {
                let $it = self;
                $field
            }

            $(fn mapped(self, $mapper: &mut impl Mapper) -> Self {
                let $it = self;
                $mapped
            })?
        }
    )*};
}

field_types! {
    Id, "Node", |id| Field::Node(Some(id)), |mapper| mapper.node(id);
    Option<Id>, "Node?", |id| Field::Node(id), |mapper| id.map(|id| mapper.node(id));
    List, "Array[Node]", |list| Field::Nodes(list), |mapper| mapper.list(list);
    Var, "Symbol", |variable| Field::Var(variable), |mapper| mapper.variable(variable);
    VarList, "Array[Symbol]", |variables| Field::Vars(variables), |mapper| mapper.variables(variables);
    Name, "Symbol", |name| Field::Name(name);
    bool, "bool", |flag| Field::Flag(flag);
    Value, "untyped", |value| Field::Value(value);
    Span, "Location", |span| Field::Span(span);
    CallForm, "Symbol", |form| Field::Word(match form {
        CallForm::Plain => "plain",
        CallForm::Bare => "bare",
        CallForm::Assignment => "assignment",
        CallForm::Interpolation | CallForm::SharedInterpolation => "interpolation",
        CallForm::SafeNavigation => "safe_navigation",
        CallForm::Command => "command",
    });
    ParameterKind, "Symbol", |kind| Field::Word(match kind {
        ParameterKind::Required => "required",
        ParameterKind::Optional => "optional",
        ParameterKind::Rest => "rest",
        ParameterKind::Keyword => "keyword",
        ParameterKind::OptionalKeyword => "optional_keyword",
        ParameterKind::KeywordRest => "keyword_rest",
        ParameterKind::NoKeywords => "no_keywords",
        ParameterKind::Block => "block",
        ParameterKind::NoBlock => "no_block",
        ParameterKind::Forwarding => "forwarding",
        ParameterKind::TrailingComma => "trailing_comma",
    });
}
