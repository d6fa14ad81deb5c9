//! Copies the tree of the ruby-rbs parser, which cannot leave its thread, into plain data.

mod declarations;
mod names;
mod nesting;
mod tokens;
mod types;
mod void;

use super::{Home, Member, Overload, Signatures, Type};
use crate::symbol::{ClassId, Sym, Texts};
use ruby_rbs::node::{self as rbs, Node};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MAX_NESTING: usize = 200;

pub fn parse_file(text: &str) -> Result<Signatures, String> {
    parse(text.trim_start_matches('\u{feff}'), Home::File(Arc::new([])))
}

/// Parses the RBS in the comments at one place of a Ruby file. What is no RBS gives None.
pub struct CommentParser<'a> {
    /// The opening in which constants are looked up.
    pub lexical: Sym,
    /// The type parameters of the class as they are written, such as `[K, V]`. Empty if it has none.
    pub class_parameters: &'a str,
    pub texts: &'a mut Texts,
}

impl CommentParser<'_> {
    /// The type of a method, such as `(Integer) -> String`.
    pub fn overloads(&mut self, text: &str) -> Option<Arc<[Overload]>> {
        match self.member(&format!("def a: {text}"))? {
            Member::Method { overloads, extends_earlier: false, .. } => Some(overloads),
            _ => None,
        }
    }

    /// The type of a value, such as `Array[String]?`.
    pub fn value_type(&mut self, text: &str) -> Option<Type> {
        match self.member(&format!("@a: {text}"))? {
            Member::Variable(held) => Some(held),
            _ => None,
        }
    }

    fn member(&mut self, text: &str) -> Option<Member> {
        let class = format!("class A{}\n{text}\nend", self.class_parameters);
        let found = parse(&class, Home::Comment(self.lexical)).ok()?;
        self.texts.merge(found.texts);
        let [class] = &found.modules[..] else { return None };
        let [only] = &class.members[..] else { return None };
        Some(only.member.clone())
    }
}

fn parse(text: &str, home: Home) -> Result<Signatures, String> {
    match parse_strictly(text, home.clone()) {
        Err(message) if message.starts_with("void type") => parse_strictly(&void::replaced(text), home),
        result => result,
    }
}

fn parse_strictly(text: &str, home: Home) -> Result<Signatures, String> {
    if nesting::deepest(text) > MAX_NESTING {
        return Err("a type is nested too deeply".into());
    }
    if text.contains('\0') {
        return Err("the file holds a NUL byte".into());
    }
    // The lexer may look at the byte after the end.
    let padded = format!("{text}\n\0");
    let tree = rbs::parse(&padded[..padded.len() - 1])?;
    let mut reader = Reader::new(home);
    for directive in tree.directives().iter() {
        let Node::Use(directive) = directive else { continue };
        for clause in directive.clauses().iter() {
            reader.import(clause);
        }
    }
    reader.update_home();
    for declaration in tree.declarations().iter() {
        reader.declaration(declaration);
    }
    Ok(reader.found)
}

struct Reader {
    found: Signatures,
    /// The full names that `use` has given short ones.
    imports: FxHashMap<Sym, Vec<Sym>>,
    /// The namespaces of `use A::*`, the latest first.
    wildcards: Vec<ClassId>,
    /// The full names of the declarations that are open, outermost first.
    nesting: Vec<Vec<Sym>>,
    /// Of the names that are being read.
    home: Home,
    /// Those of the innermost declaration, as it writes them.
    class_parameters: Vec<Sym>,
    /// Those of the method type or the type alias that is being read.
    own_variables: Vec<Sym>,
}

impl Reader {
    fn new(home: Home) -> Self {
        Self {
            found: Signatures::default(),
            imports: FxHashMap::default(),
            wildcards: Vec::new(),
            nesting: Vec::new(),
            home,
            class_parameters: Vec::new(),
            own_variables: Vec::new(),
        }
    }

    /// The declaration that is put around a comment is no part of its home.
    fn update_home(&mut self) {
        if let Home::File(_) = self.home {
            self.home = self.home_in_file();
        }
    }
}
