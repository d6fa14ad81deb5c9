//! The two printers: Ruby for the interpreter, and text for people.

mod calls;
mod declarations;
mod definitions;
mod jumps;
mod lines;
mod literals;
mod operands;
mod patterns;
mod people;
mod statements;

use crate::{Id, List, Name, Program, ScopeId};
use declarations::Declarations;
use jumps::Jumps;
use lines::Lines;
pub use literals::{is_keyword, is_method_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One statement on each line.
    Indented,
    /// Each statement on the line that it came from.
    KeepLines,
}

/// Ruby that behaves as the source of the node does, in the encoding of that source.
pub fn to_ruby(program: &Program, id: Id, layout: Layout) -> Vec<u8> {
    let mut printer = Printer::new(program, id);
    printer.lines = (layout == Layout::KeepLines).then(|| Lines::new(program));
    printer.print(id).out
}

/// The node as people would read it: without temporaries, and with operators in their usual place.
pub fn to_text(program: &Program, id: Id) -> Vec<u8> {
    Printer { for_people: true, ..Printer::new(program, id) }.print(id).out
}

/// The node on one line, without its bodies.
pub fn headline(program: &Program, id: Id) -> String {
    let out = Printer { bodies: Bodies::None, inline: true, ..Printer::new(program, id) }.print(id).out;
    program.source.encoding.decode(&out).into_owned()
}

/// A printed line, and the statement that starts on it.
pub struct Row {
    pub statement: Option<Id>,
    pub text: String,
}

/// The body of a scope, without the bodies of the scopes in it.
pub fn outline(program: &Program, scope: ScopeId) -> Vec<Row> {
    let mut printer = Printer { bodies: Bodies::SameScope, ..Printer::new(program, program[scope].node) };
    program.with_stack(|| printer.body(program.scope_lists(scope).1));
    let mut starts = printer.starts.into_iter().peekable();
    let text = program.source.encoding.decode(&printer.out);
    let row = |(index, text): (usize, &str)| Row {
        statement: starts.next_if(|&(line, _)| line == index + 1).map(|(_, id)| id),
        text: text.to_owned(),
    };
    text.lines().enumerate().map(row).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bodies {
    All,
    SameScope,
    None,
}

/// Deeper code is not indented further, so that the output grows in proportion to the program.
const MAX_INDENT: usize = 40;

struct Printer<'p> {
    program: &'p Program,
    root: Id,
    out: Vec<u8>,
    for_people: bool,
    /// How many temporaries are being printed as their definitions.
    folds: usize,
    bodies: Bodies,
    /// Statements are separated by semicolons.
    inline: bool,
    /// The next statement needs no separator.
    fresh: bool,
    indent: usize,
    line: usize,
    starts: Vec<(usize, Id)>,
    lines: Option<Lines>,
    declarations: Declarations,
    jumps: Jumps,
    next_pragma: usize,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program, root: Id) -> Self {
        Self {
            program,
            root,
            out: Vec::new(),
            for_people: false,
            folds: 0,
            bodies: Bodies::All,
            inline: false,
            fresh: true,
            indent: 0,
            line: 1,
            starts: Vec::new(),
            lines: None,
            declarations: Declarations::default(),
            jumps: Jumps::default(),
            next_pragma: 0,
        }
    }

    fn print(mut self, id: Id) -> Self {
        self.program.with_stack(|| {
            if id == Id::ROOT {
                self.file();
            } else if self.program[id].is_statement() {
                self.fresh = false;
                self.statement(id);
            } else {
                self.operand(id);
            }
        });
        self
    }

    /// Whether the output is a whole file for Ruby to read.
    fn is_runnable(&self) -> bool {
        self.root == Id::ROOT && !self.for_people && self.bodies == Bodies::All
    }

    fn file(&mut self) {
        let source = &self.program.source;
        if self.is_runnable() {
            self.jumps = Jumps::new(self.program);
        }
        self.enter_scope(Id::ROOT);
        self.body(self.program.scope_lists(ScopeId(0)).1);
        if self.bodies == Bodies::None {
            return;
        }
        self.pragmas_before(u32::MAX);
        if !self.fresh {
            self.newline();
        }
        if let Some(data) = source.data.filter(|_| self.is_runnable()) {
            self.advance_to(data);
            self.out.extend_from_slice(&source.bytes[data as usize..]);
        }
    }

    /// Prints the magic comments that stand before `offset`, each on a line of its own.
    fn pragmas_before(&mut self, offset: u32) {
        let source = &self.program.source;
        while let Some(&pragma) =
            source.pragmas.get(self.next_pragma).filter(|it| it.start < offset && self.is_runnable())
        {
            self.next_pragma += 1;
            self.advance_to(pragma.start);
            if self.out.last().is_some_and(|&last| last != b'\n') {
                self.newline();
            }
            self.out.extend_from_slice(source.slice(pragma));
            self.newline();
        }
    }

    fn put(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
        self.fresh = false;
    }

    /// Prints text that may not be ASCII.
    fn put_text(&mut self, text: &str) {
        match self.program.source.encoding.encode(text) {
            Some(bytes) => self.out.extend_from_slice(&bytes),
            None => self.out.extend_from_slice(text.as_bytes()),
        }
        self.fresh = false;
    }

    fn name(&mut self, name: Name) {
        self.put_text(&self.program[name]);
    }

    fn newline(&mut self) {
        self.out.push(b'\n');
        self.line += 1;
        self.fresh = true;
        self.flush_heredocs();
    }

    /// Ends what came before, so that a statement or a keyword can follow.
    fn separate(&mut self) {
        if self.inline || self.lines.is_some() {
            if !self.fresh {
                self.put("; ");
            }
        } else if !self.fresh {
            self.newline();
        }
        if !self.inline && self.out.last() == Some(&b'\n') {
            self.out.extend(std::iter::repeat_n(b' ', 2 * self.indent.min(MAX_INDENT)));
        }
    }

    /// Starts a statement or one of its clauses.
    fn start(&mut self, id: Id) {
        self.pragmas_before(self.program.span(id).start);
        self.advance_to_start_of(id);
        self.separate();
        self.note_start(id);
    }

    fn note_start(&mut self, id: Id) {
        if self.bodies == Bodies::SameScope && self.starts.last().is_none_or(|&(line, _)| line < self.line) {
            self.starts.push((self.line, id));
        }
    }

    fn keyword(&mut self, keyword: &str) {
        if self.bodies != Bodies::None {
            self.separate();
            self.put(keyword);
        }
    }

    fn body(&mut self, body: List) {
        if self.bodies != Bodies::None {
            self.statements(&self.program[body]);
        }
    }

    fn statements(&mut self, statements: &[Id]) {
        if self.lines.is_some() {
            return self.statements_on_their_lines(statements);
        }
        for statement in self.shown(statements) {
            self.start(statement);
            self.mark_statement();
            self.statement(statement);
        }
    }

    fn indented(&mut self, body: List) {
        self.indent += 1;
        self.body(body);
        self.indent -= 1;
    }

    /// Prints statements in parentheses, as one expression.
    fn parenthesized(&mut self, inside: impl FnOnce(&mut Self)) {
        self.put("(");
        self.on_one_line(inside);
        self.put(")");
    }

    fn on_one_line(&mut self, inside: impl FnOnce(&mut Self)) {
        let (inline, mark) = (std::mem::replace(&mut self.inline, true), self.save_mark());
        self.fresh = true;
        inside(self);
        self.inline = inline;
        self.restore_mark(mark);
    }

    fn separated(&mut self, items: &[Id], separator: &str, mut item: impl FnMut(&mut Self, Id)) {
        for (index, &id) in items.iter().enumerate() {
            if index > 0 {
                self.put(separator);
            }
            item(self, id);
        }
    }
}
