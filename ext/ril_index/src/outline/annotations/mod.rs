//! RBS in comments, as rbs-inline and Sorbet write it. One that is no RBS is an ordinary comment.
//!
//! `comments.rs` finds the text. The type of a method goes to its body, and that of a value to a `Narrow`.

mod comments;
mod methods;
mod values;

use super::builder::Builder;
use crate::signatures::CommentParser;
use comments::Comment;
use ril_ir::Kind;

impl Builder<'_> {
    /// Reads what comments say of the unit as a whole. Its parameters are known by now.
    pub(super) fn annotate_unit(&mut self) {
        let node = self.program[self.scope].node;
        match self.program[node].kind() {
            Kind::Def => self.unit.body.annotation = self.method_type(node),
            Kind::Main => {}
            _ => self.note_variable_types(node),
        }
    }

    /// Runs `parse` with a parser that reads names as they are meant in this unit.
    pub(super) fn parse_comment<T>(&mut self, parse: impl FnOnce(&mut CommentParser) -> T) -> T {
        let class_parameters = &self.class_parameters();
        parse(&mut CommentParser { lexical: self.seed.lexical, class_parameters, texts: &mut self.outline.texts })
    }

    /// What `# @rbs generic T` or `#: [T]` above the class declares, lest `T` be taken for a constant.
    fn class_parameters(&self) -> String {
        let program = self.program;
        let scopes = std::iter::successors(Some(self.scope), |&scope| program[scope].parent);
        let mut nodes = scopes.map(|scope| program[scope].node);
        let Some(class) = nodes.find(|&node| matches!(program[node].kind(), Kind::ClassDef | Kind::ModuleDef)) else {
            return String::new();
        };
        let mut names = Vec::new();
        for comment in comments::above(&program.source, program.span(class).start) {
            let list = match &comment {
                Comment::Colon(text) => text.strip_prefix('['),
                Comment::Tag(text) => text.strip_prefix("generic "),
            };
            names.extend(list.unwrap_or_default().split(',').filter_map(parameter_name));
        }
        if names.is_empty() { String::new() } else { format!("[{}]", names.join(", ")) }
    }
}

/// `T` in `unchecked out T < Comparable`.
fn parameter_name(written: &str) -> Option<String> {
    let mut words = written.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    words.find(|word| word.starts_with(|first: char| first.is_ascii_uppercase())).map(str::to_owned)
}
