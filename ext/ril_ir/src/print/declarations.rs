//! Keeps each name meaning what it meant.
//!
//! Ruby decides what a name is from the text before it, and lowering reorders that text. So the printer follows which
//! locals Ruby's parser has seen, and declares a variable wherever the new order would give the name another meaning.

use super::Printer;
use crate::{Id, Kind, Name, Var, VariableKind};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Declarations {
    frames: Vec<Frame>,
    declared: FxHashSet<Var>,
    /// How many variables of each name each scope has open.
    visible: FxHashMap<(Id, Name), u32>,
    /// What has been inserted into the output, as offset and length.
    insertions: Vec<(usize, usize)>,
}

struct Frame {
    owner: Id,
    scope: Id,
    names: Vec<Name>,
    /// Where the statement that is being printed starts.
    statement: Mark,
}

/// A place in the output that stays true when a declaration is inserted before it.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    offset: usize,
    insertions: usize,
}

impl Printer<'_> {
    pub(super) fn enter_scope(&mut self, owner: Id) {
        self.declarations.frames.push(Frame { owner, scope: owner, names: Vec::new(), statement: self.mark() });
    }

    pub(super) fn enter_block(&mut self, owner: Id) {
        let scope = self.declarations.frames.last().map_or(owner, |frame| frame.scope);
        self.declarations.frames.push(Frame { owner, scope, names: Vec::new(), statement: self.mark() });
    }

    pub(super) fn leave(&mut self) {
        let Some(frame) = self.declarations.frames.pop() else { return };
        for name in frame.names {
            self.declarations.visible.entry((frame.scope, name)).and_modify(|count| *count -= 1);
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { offset: self.out.len(), insertions: self.declarations.insertions.len() }
    }

    pub(super) fn offset_of(&self, mark: Mark) -> usize {
        let later = &self.declarations.insertions[mark.insertions..];
        later.iter().fold(mark.offset, |offset, &(at, length)| if at < offset { offset + length } else { offset })
    }

    pub(super) fn mark_statement(&mut self) {
        self.restore_mark(self.mark());
    }

    pub(super) fn save_mark(&self) -> Mark {
        self.declarations.frames.last().map(|frame| frame.statement).unwrap_or_default()
    }

    pub(super) fn restore_mark(&mut self, mark: Mark) {
        if let Some(frame) = self.declarations.frames.last_mut() {
            frame.statement = mark;
        }
    }

    /// Whether Ruby would read the name as a local here.
    pub(super) fn is_visible(&self, name: Name) -> bool {
        let count = self.declarations.frames.last().and_then(|it| self.declarations.visible.get(&(it.scope, name)));
        count.is_some_and(|&count| count > 0)
    }

    /// Notes that the parser now knows the variable, and tells in which frame.
    pub(super) fn declare(&mut self, variable: Var) -> Option<usize> {
        let (name, owner) = (self.program[variable].name, self.program[variable].owner);
        if !self.is_runnable() || self.program[variable].kind != VariableKind::Source {
            return None;
        }
        let declarations = &mut self.declarations;
        if !declarations.declared.insert(variable) {
            return None;
        }
        let index = declarations.frames.iter().rposition(|frame| frame.owner == owner)?;
        let frame = &mut declarations.frames[index];
        frame.names.push(name);
        *declarations.visible.entry((frame.scope, name)).or_default() += 1;
        Some(index)
    }

    /// Declares the variable before the current statement, unless this `Local` does so itself.
    pub(super) fn mention(&mut self, local: Id, variable: Var) {
        let Some(index) = self.declare(variable) else { return };
        if index + 1 == self.declarations.frames.len() && self.program.is_stored(local) {
            return;
        }
        let (fresh, end) = (self.fresh, self.out.len());
        self.name(self.program[variable].name);
        // The assignment must not run: in a loop it would erase the last value.
        self.put(" = nil if false; ");
        let (at, length) = (self.offset_of(self.declarations.frames[index].statement), self.out.len() - end);
        self.out[at..].rotate_right(length);
        self.declarations.insertions.push((at, length));
        self.fresh = fresh;
    }

    /// Whether a parameter or a local of a block hides the variable at `place`.
    pub(super) fn is_hidden(&self, variable: Var, place: Id) -> bool {
        let program = self.program;
        let same_name = |&&other: &&Var| other != variable && program[other].name == program[variable].name;
        program[program.scope_of(place)].variables.iter().filter(same_name).any(|&other| {
            let owner = program[other].owner;
            program[owner].kind() != Kind::Block || program.encloses(owner, place)
        })
    }
}
