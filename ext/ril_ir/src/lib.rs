//! The Ruby intermediate language: flat arenas of nodes, a verifier and two printers.
//!
//! A [`Builder`] collects nodes in any order. [`Builder::finish`] turns them into an immutable [`Program`], whose nodes
//! are numbered in pre-order.

mod builder;
mod effects;
mod encoding;
mod erb;
mod field;
mod finish;
mod json;
mod names;
mod node;
mod print;
mod program;
mod reflection;
mod schema;
mod source;
mod stack;
mod temporaries;
mod verify;

pub use builder::Builder;
pub use effects::Variables;
pub use encoding::Encoding;
pub use erb::Erb;
pub use field::{CallForm, Field, Id, List, Mapper, ParameterKind, Text, Value, Var, VarList};
pub use json::{FORMAT as JSON_FORMAT, to_json};
pub use names::{Name, Names};
pub use node::{KINDS, Kind, Node};
pub use print::{Layout, Row, headline, is_keyword, is_method_name, outline, to_ruby, to_text};
pub use program::{
    Assignment, Placement, Program, Scope, ScopeId, SourceStatement, ValueShape, Variable, VariableKind,
};
pub use reflection::exposes_locals;
pub use schema::{Category, FieldSchema, KindSchema};
pub use source::{Heredoc, Position, RubyVersion, Source, Span};
pub use verify::{Violation, leaves, verify};
