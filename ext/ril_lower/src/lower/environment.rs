//! Which variable a name means.

use super::Lowerer;
use super::loops::Loop;
use ril_ir::{Id, Name, Node, ParameterKind, Span, Var, VariableKind};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Environment {
    frames: Vec<Frame>,
    usages: Vec<Usage>,
    /// For each frame ever opened, whether `binding` or `eval` can see it.
    exposed: Vec<bool>,
}

#[derive(Default)]
pub(super) struct Frame {
    id: usize,
    is_block: bool,
    names: FxHashMap<Name, Var>,
    /// The variables that are not parameters.
    locals: Vec<Var>,
    pub parameters: Vec<(ParameterKind, Var)>,
    pub loops: Vec<Loop>,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    frame: usize,
    last_write: u32,
    captured: bool,
    written_by_block: bool,
    written_after_capture: bool,
    written_in_loop: bool,
    from_named_capture: bool,
}

impl Environment {
    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the file's frame is open")
    }

    /// The innermost frame and the blocks' frames around it, up to that of the scope.
    fn visible(&self) -> &[Frame] {
        &self.frames[self.frames.iter().rposition(|frame| !frame.is_block).unwrap_or(0)..]
    }

    pub fn method_parameters(&self) -> &[(ParameterKind, Var)] {
        &self.visible()[0].parameters
    }

    pub fn is_top_level(&self) -> bool {
        self.visible().len() == self.frames.len()
    }

    fn find(&self, name: Name) -> Option<Var> {
        self.visible().iter().rev().find_map(|frame| frame.names.get(&name).copied())
    }

    fn usage(&mut self, variable: Var) -> &mut Usage {
        if self.usages.len() <= variable.index() {
            self.usages.resize(variable.index() + 1, Usage::default());
        }
        &mut self.usages[variable.index()]
    }

    pub fn is_outer(&mut self, variable: Var) -> bool {
        self.usage(variable).frame != self.frame().id
    }

    pub fn last_write(&mut self, variable: Var) -> u32 {
        self.usage(variable).last_write
    }

    pub fn note_write(&mut self, variable: Var, clock: u32) {
        let (is_outer, in_loop) = (self.is_outer(variable), !self.frame().loops.is_empty());
        let usage = self.usage(variable);
        usage.last_write = clock;
        usage.written_by_block |= is_outer;
        usage.written_after_capture |= usage.captured;
        usage.written_in_loop |= in_loop;
    }

    pub fn expose(&mut self) {
        let first = self.frames.len() - self.visible().len();
        self.frames[first..].iter().for_each(|frame| self.exposed[frame.id] = true);
    }

    /// Whether a call can change the variable. A block's call can also let the code around the block go on, as
    /// `Fiber.yield` does. The answer is final only when the whole file has been seen.
    pub fn is_volatile(&mut self, variable: Var, read_in_block: bool) -> bool {
        let usage = *self.usage(variable);
        usage.written_by_block
            || self.exposed[usage.frame]
            || read_in_block && (usage.written_after_capture || usage.written_in_loop)
    }

    pub fn note_named_capture(&mut self, variable: Var) {
        self.usage(variable).from_named_capture = true;
    }

    pub fn is_named_capture(&mut self, name: Name) -> bool {
        self.find(name).is_some_and(|variable| self.usage(variable).from_named_capture)
    }

    fn open(&mut self, is_block: bool) {
        self.frames.push(Frame { id: self.exposed.len(), is_block, ..Frame::default() });
        self.exposed.push(false);
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn in_scope<R>(&mut self, inside: impl FnOnce(&mut Self) -> R) -> R {
        let previous = self.previous.take();
        self.env.open(false);
        let result = inside(self);
        self.env.frames.pop();
        self.previous = previous;
        result
    }

    /// Also gives the variables that the block declared, apart from its parameters.
    pub(super) fn in_block<R>(&mut self, inside: impl FnOnce(&mut Self) -> R) -> (R, Vec<Var>) {
        self.env.open(true);
        let result = inside(self);
        (result, self.env.frames.pop().map(|frame| frame.locals).unwrap_or_default())
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.ir.names.find(name).and_then(|name| self.env.find(name)).is_some()
    }

    /// The variable of that name, if there is one.
    pub(super) fn known_local(&mut self, name: &str, span: Span) -> Option<Id> {
        let own = self.ir.names.find(name).and_then(|name| self.env.find(name));
        let variable = own.or_else(|| self.users_variable(name, false))?;
        let local = self.mention(variable, span);
        self.note_read(local);
        Some(local)
    }

    /// The variable of that name, which this mention declares if it is the first.
    pub(super) fn local(&mut self, text: &str, span: Span) -> Id {
        let name = self.ir.names.intern(text);
        let variable = self.env.find(name).or_else(|| self.users_variable(text, true)).unwrap_or_else(|| {
            let variable = self.declare_local(name);
            self.note_own_variable(variable, text);
            variable
        });
        self.mention(variable, span)
    }

    pub(super) fn mention(&mut self, variable: Var, span: Span) -> Id {
        let is_outer = self.env.is_outer(variable);
        self.env.usage(variable).captured |= is_outer;
        self.ir.add(Node::Local { name: variable }, span)
    }

    pub(super) fn declare_local(&mut self, name: Name) -> Var {
        let spelling = self.spelling(name);
        let variable = self.declare(name, spelling, VariableKind::Source);
        self.env.frame().locals.push(variable);
        variable
    }

    /// Of two parameters named `_`, the name means the first.
    pub(super) fn declare(&mut self, key: Name, name: Name, kind: VariableKind) -> Var {
        let variable = self.ir.variable(name, kind);
        self.env.usage(variable).frame = self.env.frame().id;
        self.env.frame().names.entry(key).or_insert(variable);
        variable
    }

    pub(super) fn temporary(&mut self, span: Span) -> Id {
        let name = self.ir.names.intern("");
        let variable = self.ir.variable(name, VariableKind::Temporary);
        self.ir.add(Node::Local { name: variable }, span)
    }

    pub(super) fn is_temporary(&self, id: Id) -> bool {
        matches!(self.ir[id], Node::Local { name } if self.ir.variable_kind(name) == VariableKind::Temporary)
    }
}
