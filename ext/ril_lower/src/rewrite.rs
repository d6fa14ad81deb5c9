//! Makes a new program from an old one and a list of replacements.

use crate::syntax::{self, Parser};
use crate::{Error, Target, lower};
use ril_ir::{Builder, Id, Kind, Node, Program, Source, Value, leaves};
use std::sync::Arc;

pub struct Edit {
    pub node: Id,
    /// Each is a `Hole::Node` or a `Hole::Template`.
    pub replacements: Vec<Hole>,
}

/// Ruby code in which `__ril_hole_n` stands for the nth hole.
pub struct Template {
    pub text: String,
    /// As the user wrote it.
    pub shown: String,
    pub holes: Vec<Hole>,
}

/// A node of the old program, more code, or data.
pub enum Hole {
    Node(Id),
    Template(Template),
    Sequence(Vec<Hole>),
    Nil,
    Boolean(bool),
    Integer(String),
    Float(String),
    Text { bytes: Vec<u8>, is_symbol: bool, is_utf8: bool },
    Array(Vec<Hole>),
    Hash(Vec<(Hole, Hole)>),
}

impl Template {
    pub(crate) const HOLE: &str = "__ril_hole_";

    pub(crate) fn error(&self, reason: &str) -> Error {
        Error::Rewrite(format!("{reason}, in the template:\n{}", self.shown))
    }

    /// Parses the template, in which `locals` are variables.
    pub(crate) fn with_tree<R>(
        &self,
        program: &Program,
        locals: &[&str],
        consume: impl FnOnce(&syntax::Tree, &Source) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let (encoding, ruby) = (program.source.encoding.clone(), program.source.ruby);
        let bytes =
            encoding.encode(&self.text).ok_or_else(|| self.error(&format!("{} lacks a character", encoding.name())))?;
        let mut source = Source::new(Box::default(), bytes.into_owned(), encoding, ruby);
        syntax::with_tree(&mut source, Target { ruby, chosen: true }, Parser::Template(locals), consume).map_err(
            |error| match error {
                Error::Syntax { message, .. } => self.error(&message),
                other => other,
            },
        )
    }
}

/// It needs a stack whose bounds are known, which a Fiber's are not.
pub fn rewrite(program: &Program, mut edits: Vec<Edit>) -> Result<Program, Error> {
    let mut builder = Builder::reopen(program);
    // Operands come first, from the inside out, so that what is copied into a template has its new ones.
    edits.sort_by_key(|edit| (program[edit.node].is_statement(), std::cmp::Reverse(edit.node)));
    let mut edited: Vec<Id> = edits.iter().map(|edit| edit.node).collect();
    edited.sort_unstable();
    for edit in &edits {
        let site = lower::Site { program, node: edit.node, edited: &edited };
        builder = site.replace(builder, &edit.replacements).map_err(|error| match error {
            Error::Rewrite(reason) => {
                Error::Rewrite(format!("line {}: {reason}", program.source.line(program.span(edit.node).start)))
            }
            other => other,
        })?;
    }
    let mut rewritten = builder.finish(Id::ROOT, Arc::clone(&program.source));
    if let Some(closed) = close_bodies(&rewritten) {
        rewritten = closed.finish(Id::ROOT, Arc::clone(&program.source));
    }
    match ril_ir::verify(&rewritten) {
        Ok(()) => Ok(rewritten),
        Err(violation) => {
            let line = program.source.line(rewritten.span(violation.node).start);
            Err(Error::Rewrite(format!("line {line}: the result breaks a rule of RIL: {}", violation.rule)))
        }
    }
}

/// Adds a jump to each method and block that has lost its last one.
fn close_bodies(program: &Program) -> Option<Builder> {
    let mut builder: Option<Builder> = None;
    for id in program.ids() {
        let (Node::Def { body, .. } | Node::Block { body, .. }) = program[id] else { continue };
        if program.parent(id).is_some_and(|it| program[it].kind() == Kind::EndBlock)
            || program.with_stack(|| leaves(program, body))
        {
            continue;
        }
        let (builder, span) = (builder.get_or_insert_with(|| Builder::reopen(program)), program.span(id));
        let value = Some(builder.add(Node::Literal { value: Value::Nil }, span));
        let jump = builder
            .add(if program[id].kind() == Kind::Def { Node::Return { value } } else { Node::Next { value } }, span);
        let (mut node, closed) = (program[id], builder.list(&[&program[body], &[jump]].concat()));
        if let Node::Def { body, .. } | Node::Block { body, .. } = &mut node {
            *body = closed;
        }
        builder.replace(id, node);
    }
    builder
}
