//! Copies the tree of the ruby-rbs parser, which cannot leave its thread, into plain data.

mod declarations;
mod types;

use super::{Member, Overload, Signatures};
use crate::symbol::{Path, Sym, Texts, sym};
use ruby_rbs::node::{self as rbs, Node, NodeList};
use std::sync::Arc;

/// The parser recurses without a limit of its own.
const MAX_NESTING: usize = 200;

pub fn parse_file(text: &str) -> Result<Signatures, String> {
    let text = text.trim_start_matches('\u{feff}');
    if deepest_nesting(text) > MAX_NESTING {
        return Err("a type is nested too deeply".into());
    }
    if text.contains('\0') {
        return Err("the file holds a NUL byte".into());
    }
    // The lexer may look at the byte after the end.
    let padded = format!("{text}\n\0");
    let tree = rbs::parse(&padded[..padded.len() - 1])?;
    let mut reader = Reader { found: Signatures::default(), context: Vec::new() };
    for declaration in tree.declarations().iter() {
        reader.declaration(declaration);
    }
    Ok(reader.found)
}

/// The type of one method, such as `(Integer) -> String`.
pub fn parse_overloads(text: &str, texts: &mut Texts) -> Option<Arc<[Overload]>> {
    let mut found = parse_file(&format!("class A\ndef a: {text}\nend")).ok()?;
    texts.merge(found.texts);
    match found.modules.pop()?.members.pop()?.member {
        Member::Method { overloads, .. } => Some(overloads),
        _ => None,
    }
}

/// Of brackets of all kinds, outside the lines that are comments.
fn deepest_nesting(text: &str) -> usize {
    let mut depth = 0_usize;
    let mut deepest = 0;
    for byte in text.lines().filter(|line| !line.trim_start().starts_with('#')).flat_map(str::bytes) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

struct Reader {
    found: Signatures,
    /// The full name of the class whose members are being read.
    context: Vec<Sym>,
}

/// Names.
impl Reader {
    fn name(&mut self, symbol: rbs::SymbolNode) -> Sym {
        self.found.texts.add(&String::from_utf8_lossy(symbol.as_bytes()))
    }

    fn path(&mut self, name: rbs::TypeNameNode) -> Path {
        let mut names = Vec::new();
        for outer in name.namespace().path().iter() {
            if let Node::Symbol(symbol) = outer {
                names.push(self.name(symbol));
            }
        }
        names.push(self.name(name.name()));
        Path { absolute: name.namespace().absolute(), names }
    }

    /// Of what is declared here under the name.
    fn full_name(&mut self, name: rbs::TypeNameNode) -> Vec<Sym> {
        let path = self.path(name);
        if path.absolute { path.names } else { [&self.context[..], &path.names].concat() }
    }

    fn type_parameters(&mut self, nodes: NodeList) -> Vec<Sym> {
        let name = |node| match node {
            Node::TypeParam(parameter) => self.name(parameter.name()),
            _ => sym(""),
        };
        nodes.iter().map(name).collect()
    }
}
