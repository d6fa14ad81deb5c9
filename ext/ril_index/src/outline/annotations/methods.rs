//! The type of a method: written whole, put together from those of its parts, or that of an attribute.

use super::comments::{self, Comment};
use crate::outline::Parameter;
use crate::outline::builder::Builder;
use crate::signatures::{Function, Overload, Type};
use crate::symbol::{Sym, sym};
use ril_ir::{Id, Node, ParameterKind};
use std::sync::Arc;

/// What comments such as `# @rbs name: String` say of the parts of a method.
#[derive(Default)]
struct Parts {
    /// The positional and the keyword parameters.
    named: Vec<(Sym, Type)>,
    rest: Option<Type>,
    keyword_rest: Option<Type>,
    block: Option<(Function, bool)>,
    result: Option<Type>,
}

impl Builder<'_> {
    /// None unless comments say something of it. Whole types count before parts.
    pub(super) fn method_type(&mut self, definition: Id) -> Option<Arc<[Overload]>> {
        let above = self.comments_above(definition);
        let overloads: Vec<&str> = above.iter().map(Comment::text).filter(|text| is_method_type(text)).collect();
        if !overloads.is_empty() {
            return self.parse_comment(|parser| parser.overloads(&overloads.join("\n|")));
        }
        let mut parts = Parts::default();
        for comment in &above {
            if let Comment::Tag(text) = comment {
                self.read_part(text, &mut parts);
            }
        }
        if let Some(text) = self.comment_after_heading(definition) {
            if let Some(whole) = self.parse_comment(|parser| parser.overloads(&text)) {
                return Some(whole);
            }
            parts.result = self.value_type(&text).or(parts.result);
        }
        if parts.is_empty() { None } else { Some([parts.into_overload(&self.unit.body.routines[0].parameters)].into()) }
    }

    /// Gives the methods that `attr_reader` or its kin has just made the type that is written after or above it.
    pub fn annotate_attributes(&mut self, first_generated: usize) {
        let after = comments::after(&self.program.source, self.program.span(self.statement).end);
        let above = || match self.comments_above(self.statement).pop()? {
            Comment::Colon(text) => Some(text),
            Comment::Tag(_) => None,
        };
        let Some(held) = after.or_else(above).and_then(|text| self.value_type(&text)) else { return };
        for unit in &mut self.generated[first_generated..] {
            let is_reader = unit.body.routines[0].parameters.is_empty();
            let overload =
                if is_reader { Overload::of_reader(held.clone()) } else { Overload::of_writer(held.clone()) };
            unit.body.annotation = Some([overload].into());
        }
    }

    /// They are about the first definition of the line, which may follow a word such as `private`.
    fn comments_above(&self, definition: Id) -> Vec<Comment> {
        let source = &self.program.source;
        let start = self.program.span(definition).start;
        let above = comments::above(source, start);
        if above.is_empty() {
            return above;
        }
        let before = &source.bytes[source.line_span(source.line(start)).start.min(start) as usize..start as usize];
        let is_skipped = above.iter().any(|comment| matches!(comment, Comment::Tag(text) if text == "skip"));
        if is_skipped || before.contains(&b';') { Vec::new() } else { above }
    }

    fn read_part(&mut self, text: &str, parts: &mut Parts) {
        let Some((label, written)) = text.split_once(':') else { return };
        match label.trim_end() {
            "return" => parts.result = self.value_type(written),
            label if label.starts_with("**") => parts.keyword_rest = self.value_type(written),
            label if label.starts_with('*') => parts.rest = self.value_type(written),
            label if label.starts_with('&') => parts.block = self.block_type(written.trim()),
            name => parts.named.extend(self.value_type(written).map(|held| (sym(name), held))),
        }
    }

    /// `(String) -> void`, or with a `?` before it if the block may be left out.
    fn block_type(&mut self, written: &str) -> Option<(Function, bool)> {
        let method_type = match written.strip_prefix('?') {
            Some(function) => format!("?{{ {function}\n}} -> void"),
            None => format!("{{ {written}\n}} -> void"),
        };
        self.parse_comment(|parser| parser.overloads(&method_type))?.first()?.block.clone()
    }

    /// The `#:` comment after the parameters, or after the whole of a method that takes one line.
    fn comment_after_heading(&self, definition: Id) -> Option<String> {
        let (program, source) = (self.program, &self.program.source);
        let Node::Def { name_location, parameters, .. } = program[definition] else { return None };
        let last_end = program[parameters].iter().map(|&parameter| program.span(parameter).end).max();
        let mut end = last_end.unwrap_or_default().max(name_location.end);
        if source.bytes.get(name_location.end as usize..)?.trim_ascii_start().starts_with(b"(") {
            end = after_parenthesis(&source.bytes, end).unwrap_or(end);
        }
        let whole = program.span(definition);
        let after_whole = || comments::after(source, whole.end);
        comments::after(source, end).or_else(|| after_whole().filter(|_| source.line(end) == source.line(whole.end)))
    }
}

impl Parts {
    fn is_empty(&self) -> bool {
        let has_rest = self.rest.is_some() || self.keyword_rest.is_some();
        self.named.is_empty() && !has_rest && self.block.is_none() && self.result.is_none()
    }

    /// What no comment tells is untyped.
    fn into_overload(self, parameters: &[Parameter]) -> Overload {
        let mut function = Function { result: self.result, ..Function::default() };
        for parameter in parameters {
            let named = self.named.iter().find(|(name, _)| *name == parameter.name);
            let held = named.map_or(Type::Any, |(_, held)| held.clone());
            let is_leading = function.optional.is_empty() && function.rest.is_none();
            match parameter.kind {
                ParameterKind::Required if is_leading => function.required.push(held),
                ParameterKind::Required => function.trailing.push(held),
                ParameterKind::Optional => function.optional.push(held),
                ParameterKind::Rest => function.rest = Some(self.rest.clone().unwrap_or(Type::Any)),
                ParameterKind::Keyword => function.keywords.push((parameter.name, held, true)),
                ParameterKind::OptionalKeyword => function.keywords.push((parameter.name, held, false)),
                ParameterKind::KeywordRest => {
                    function.keyword_rest = Some(self.keyword_rest.clone().unwrap_or(Type::Any))
                }
                ParameterKind::Forwarding => function.rest = Some(Type::Any),
                _ => {}
            }
        }
        let block = self.block.unwrap_or((Function::untyped(Type::Any), false));
        Overload { block: Some(block), ..Overload::plain(function) }
    }
}

/// An annotation such as `%a{pure}` may stand before a method type, and also alone.
fn is_method_type(text: &str) -> bool {
    text.starts_with(['(', '[', '{', '?', '-']) || text.starts_with("%a") && text.contains("->")
}

/// The offset after the `)` that closes the parameters, of which the last ends at `start`.
fn after_parenthesis(bytes: &[u8], start: u32) -> Option<u32> {
    let mut is_in_comment = false;
    for (offset, &byte) in bytes.iter().enumerate().skip(start as usize) {
        match byte {
            b'\n' => is_in_comment = false,
            b'#' => is_in_comment = true,
            b')' if !is_in_comment => return Some(offset as u32 + 1),
            _ => {}
        }
    }
    None
}
