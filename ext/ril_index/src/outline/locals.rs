//! Reads and writes of variables.
//!
//! A read becomes an empty `Join`, since a write that reaches it may come later in the text. `joins.rs` fills it in.

use super::builder::Builder;
use super::{Mark, Op, OpId, Storage};
use crate::symbol::Sym;
use ril_flow::Tracked;
use ril_ir::{Id, Kind, Node, Span, Var};
use rustc_hash::FxHashMap;

/// How many of the latest writes are searched for one that has surely run.
const MAX_WRITES_SEARCHED: usize = 16;
/// The most that may be written around the name of a parameter, as in `**name` or `name:`.
const MAX_PUNCTUATION: u32 = 3;

/// What the statements so far have done to variables.
#[derive(Default)]
pub(super) struct Accesses {
    /// The `Parameter` node and the operation of each.
    pub parameters: FxHashMap<Var, (Id, OpId)>,
    /// What each statement stores. The node of the scope stores its parameters.
    pub stores: FxHashMap<(Id, Tracked), OpId>,
    /// The same by variable, in the order of the source.
    writes: FxHashMap<Tracked, Vec<(Id, OpId)>>,
    pub reads: Vec<Read>,
    /// The operations that need to know the effects before their statement.
    pub effects: Vec<(Id, OpId)>,
}

/// A `Join` that is yet to be filled.
#[derive(Clone, Copy)]
pub(super) struct Read {
    pub join: OpId,
    pub variable: Tracked,
    /// Without one, it takes every write.
    pub statement: Option<Id>,
    /// What a shared variable holds once other code has run.
    pub from_elsewhere: Option<OpId>,
}

impl Accesses {
    pub fn note_store(&mut self, statement: Id, variable: Tracked, value: OpId) {
        self.stores.insert((statement, variable), value);
        if variable != Tracked::Methods {
            self.writes.entry(variable).or_default().push((statement, value));
        }
    }

    pub fn writes(&self, variable: Tracked) -> &[(Id, OpId)] {
        self.writes.get(&variable).map_or(&[], Vec::as_slice)
    }
}

impl Builder<'_> {
    pub fn read_local(&mut self, node: Id, local: Var) -> OpId {
        let variable = Tracked::Local(local);
        let is_written_once = self.program.is_temporary(local) && self.program.definition(local).is_some();
        if is_written_once
            && !self.is_tested(variable)
            && let [(_, value)] = *self.accesses.writes(variable)
        {
            return value;
        }
        let join = self.read(node, variable, Some(self.statement), None);
        self.mark(node, local, join, false);
        join
    }

    pub fn write_local(&mut self, node: Id, local: Var, mut value: OpId) {
        if let Some(&(declared, parameter)) = self.accesses.parameters.get(&local)
            && self.program.encloses(declared, node)
        {
            value = self.add(Op::Default { parameter, value }, node);
            self.note_default(declared, value);
        }
        self.accesses.note_store(self.statement, Tracked::Local(local), value);
        self.mark(node, local, value, true);
    }

    /// Of an instance, class or global variable.
    pub fn read_shared(&mut self, node: Id) -> OpId {
        let Some((variable, (name, storage))) = Tracked::of(self.program, node).zip(self.shared_variable(node)) else {
            return self.add(Op::Unknown, node);
        };
        let writes = self.accesses.writes(variable);
        let is_followed = !writes.is_empty() || self.is_tested(variable);
        let mut latest = writes.iter().rev().take(MAX_WRITES_SEARCHED);
        let is_assigned = latest.any(|&(write, _)| self.has_surely_run(write, node));
        let from_elsewhere = self.add(Op::Read { name, storage, is_assigned }, node);
        let from_elsewhere = self.as_held(name, from_elsewhere, node);
        if is_followed { self.read(node, variable, Some(self.statement), Some(from_elsewhere)) } else { from_elsewhere }
    }

    pub fn write_shared(&mut self, node: Id, value: OpId) {
        if let Some((variable, (name, storage))) = Tracked::of(self.program, node).zip(self.shared_variable(node)) {
            let value = self.as_held(name, value, node);
            self.add(Op::Write { name, storage, value, is_certain: self.is_certain() }, node);
            self.accesses.note_store(self.statement, variable, value);
        }
    }

    /// After `alias $new $old`, each of the two holds whatever the other is given.
    pub fn share_global(&mut self, new_name: Id, old_name: Id) {
        for (read, written) in [(old_name, new_name), (new_name, old_name)] {
            let Some((name, storage)) = self.shared_variable(read) else { return };
            let value = self.add(Op::Read { name, storage, is_assigned: false }, read);
            let Some((name, storage)) = self.shared_variable(written) else { return };
            self.add(Op::Write { name, storage, value, is_certain: false }, written);
        }
    }

    /// The value of a `Lazy`, whose statements run elsewhere in the graph and leave it in a temporary.
    pub fn read_lazy(&mut self, lazy: Id, result: Option<Id>) -> OpId {
        let Some(result) = result else { return self.add(Op::Unknown, lazy) };
        let value = match self.program.local(result) {
            Some(temporary) => self.read(lazy, Tracked::Local(temporary), None, None),
            None => self.add(Op::Unknown, lazy),
        };
        self.note_value(result, value);
        value
    }

    fn read(&mut self, node: Id, variable: Tracked, statement: Option<Id>, from_elsewhere: Option<OpId>) -> OpId {
        let join = self.add(Op::Join(Box::default()), node);
        self.accesses.reads.push(Read { join, variable, statement, from_elsewhere });
        join
    }

    fn is_tested(&self, variable: Tracked) -> bool {
        self.reaching.branches().is_some_and(|branches| branches.tests(variable))
    }

    /// Whether the earlier statement stands under no condition in a body that also holds the read.
    fn has_surely_run(&self, earlier: Id, read: Id) -> bool {
        let program = self.program;
        let holder = program.parent(earlier).unwrap_or(earlier);
        matches!(program[holder].kind(), Kind::Main | Kind::Def | Kind::ClassDef | Kind::ModuleDef | Kind::Block)
            && program.encloses(holder, read)
            && !program.encloses(earlier, read)
    }

    fn shared_variable(&mut self, node: Id) -> Option<(Sym, Storage)> {
        let (name, storage) = match self.program[node] {
            Node::InstanceVariable { name } => (name, Storage::Instance),
            Node::ClassVariable { name } => (name, Storage::Class),
            Node::GlobalVariable { name } => (name, Storage::Global),
            _ => return None,
        };
        Some((self.name(&self.program[name]), storage))
    }

    fn mark(&mut self, node: Id, local: Var, op: OpId, is_write: bool) {
        let Some(span) = self.name_as_written(node, local) else { return };
        let outline = &mut *self.outline;
        outline.marks.push(Mark {
            span,
            unit: outline.units.len() as u32,
            op,
            variable: local.index() as u32,
            scope: self.program.span(self.program[local].owner),
            is_write,
        });
    }

    /// None for a variable that lowering added, which has the range of the code that it serves.
    fn name_as_written(&self, node: Id, local: Var) -> Option<Span> {
        let program = self.program;
        if program.is_temporary(local) {
            return None;
        }
        let span = program.span(node);
        let name = program.variable_name(local);
        let end = span.end.min(span.start + name.len() as u32 + MAX_PUNCTUATION);
        let written = program.source.text(Span { end, ..span });
        let bare = written.trim_start_matches(['*', '&']);
        let start = span.start + (written.len() - bare.len()) as u32;
        (bare.trim_end_matches(':') == name).then_some(Span { start, end: span.end - u32::from(bare.ends_with(':')) })
    }
}
