//! Values stored in a local that no path reads.

use super::{Finding, Subject, dead_store_fixes};
use crate::{BlockRuns, VertexId, exposed_variables, type_hints};
use ril_ir::{CallForm, Id, Kind, Node, Program, Span, Value, ValueShape, Var, VariableKind};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let program = subject.program;
    // One assignment may have become a store in each branch of its value, and each of those may have copies.
    let mut assignments: FxHashMap<Span, (Id, bool)> = FxHashMap::default();
    for (vertex, local) in stores(subject) {
        let is_live = program.local(local).is_some_and(|it| subject.liveness().is_live_after(vertex, program[it].slot));
        assignments.entry(program.span(local)).or_insert((local, false)).1 |= is_live;
    }
    assignments.retain(|_, (_, is_live)| !*is_live);
    let dead = DeadStores { program, targets: assignments.keys().copied().collect() };
    let mut findings = Vec::new();
    for (&span, &(local, _)) in &assignments {
        let releases = releases_a_value(subject, local);
        if type_hints::declares_type(program, local)
            || program.is_in_strict_locals(local)
            || may_update_passed_local(subject, local)
            || dead.declares_for_a_block(local)
            || releases && has_closure(subject, local)
        {
            continue;
        }
        let fix = if releases { None } else { dead_store_fixes::fix(&dead, local) };
        findings.push(Finding { fix: fix.unwrap_or_default(), ..Finding::new(span, local) });
    }
    findings
}

/// The dead stores of one scope.
pub(super) struct DeadStores<'a> {
    pub program: &'a Program,
    pub targets: FxHashSet<Span>,
}

/// The scope is searched for each store, so in a huge one the stores are only reported.
const MAX_NODES: usize = 200_000;

impl DeadStores<'_> {
    /// The nodes that read or write the variable of the `Local`, in the order of the text. `None` in a huge scope.
    pub fn mentions(&self, local: Id) -> Option<Vec<Id>> {
        let program = self.program;
        let variable = program.local(local)?;
        let owner = program[variable].owner;
        if program.end(owner).index() - owner.index() > MAX_NODES {
            return None;
        }
        let is_mention =
            |&id: &Id| program.local(id) == Some(variable) && (program.is_stored(id) || program.is_written_read(id));
        let mut mentions: Vec<Id> = program.subtree(owner).filter(is_mention).collect();
        mentions.sort_by_key(|&id| (program.span(id).start, program.is_stored(id)));
        Some(mentions)
    }

    /// The first assignment also declares the variable. These are the mentions that rely on that, if the store is
    /// first.
    pub fn dependents(&self, local: Id) -> Option<Vec<Id>> {
        let program = self.program;
        let mut mentions = self.mentions(local)?;
        if program.span(mentions[0]).start < program.span(local).start {
            return Some(Vec::new());
        }
        mentions.retain(|&id| !(program.is_stored(id) && self.targets.contains(&program.span(id))));
        let declares_anew =
            mentions.first().is_some_and(|&first| program.is_stored(first) && self.block_around(first).is_none());
        Some(if declares_anew { Vec::new() } else { mentions })
    }

    /// Whether the store is there so that a block shares the variable with the code around it.
    fn declares_for_a_block(&self, local: Id) -> bool {
        let program = self.program;
        let dependents = self.dependents(local).unwrap_or_default();
        let Some(block) = dependents.first().and_then(|&first| self.block_around(first)) else { return false };
        let is_placeholder =
            program.assignment_to(local).is_some_and(|assignment| assignment.shape == ValueShape::Inert);
        is_placeholder || dependents.iter().any(|&mention| !program.encloses(block, mention))
    }

    /// The innermost block around the `Local` that does not own its variable.
    fn block_around(&self, local: Id) -> Option<Id> {
        let program = self.program;
        let owner = program[program.local(local)?].owner;
        let is_block = |&id: &Id| {
            program[id].kind() == Kind::Block
                && program.parent(id).is_some_and(|holder| program[holder].kind() != Kind::For)
        };
        program.ancestors(local).take_while(|&id| id != owner).find(is_block)
    }
}

/// A local that is passed to a template is one variable for all of it. Without that knowledge, a read before the first
/// store passes for a call, and a store in a block for one into a variable that each run has anew.
fn may_update_passed_local(subject: &Subject<'_>, local: Id) -> bool {
    let (file, program) = (subject.file, subject.program);
    let Some(variable) = program.local(local).filter(|&variable| program.may_be_passed_in(variable)) else {
        return false;
    };
    let is_read_as_call = |statement: Id| match program[statement] {
        Node::Call { name, form: CallForm::Bare, .. } => name == program[variable].name,
        _ => false,
    };
    let is_read_unassigned = |statement: Id| {
        let definitions = || file.def_use(subject.cfg.scope).reaching(file, statement, variable, false);
        program.reads(statement).contains(&variable) && definitions().iter().any(|definition| definition.is_unassigned)
    };
    let belongs_to_block = program[variable].owner != Id::ROOT;
    subject
        .statements()
        .any(|statement| is_read_as_call(statement) || belongs_to_block && is_read_unassigned(statement))
}

/// Whether the store is a `nil` over an earlier value, which lets the collector take that.
fn releases_a_value(subject: &Subject<'_>, local: Id) -> bool {
    let (file, program, scope) = (subject.file, subject.program, subject.cfg.scope);
    let is_nil = |value: Id| program[value] == Node::Literal { value: Value::Nil };
    let stores_nil = |statement: Id| matches!(program[statement], Node::Assign { value, .. } if is_nil(value));
    let (Some(statement), Some(variable)) = (program.parent(local), program.local(local)) else { return false };
    if !stores_nil(statement) {
        return false;
    }
    let earlier = file.def_use(scope).reaching(file, statement, variable, false);
    earlier.iter().any(|definition| !definition.is_unassigned && !stores_nil(definition.node))
}

/// A closure holds every local that it can see, whether it uses that or not.
fn has_closure(subject: &Subject<'_>, local: Id) -> bool {
    let program = subject.program;
    let Some(owner) = program.local(local).map(|variable| program[variable].owner) else { return false };
    let makes_closure = |statement: Id| {
        let has_block = program[statement].block().is_some_and(|block| program[block].kind() == Kind::Block);
        has_block && BlockRuns::usually(subject.file, statement) == BlockRuns::Later
            || !exposed_variables(program, statement).is_empty()
    };
    subject.statements().any(|statement| program.encloses(owner, statement) && makes_closure(statement))
}

/// The reachable stores that the author wrote, apart from those to names that start with `_`.
pub(super) fn stores(subject: &Subject<'_>) -> Vec<(VertexId, Id)> {
    let (program, cfg, mut stores) = (subject.program, &subject.cfg, Vec::new());
    for (id, vertex) in cfg.vertices.iter().enumerate().filter(|(id, vertex)| vertex.writes && cfg.reachable[*id]) {
        let locals = vertex.statement.into_iter().flat_map(|statement| program.stores(statement));
        stores.extend(locals.filter(|&local| is_written_by_author(program, local)).map(|local| (id, local)));
    }
    stores
}

fn is_written_by_author(program: &Program, local: Id) -> bool {
    let is_named = |&it: &Var| program[it].kind == VariableKind::Source && !program.variable_name(it).starts_with('_');
    if program.local(local).filter(is_named).is_none() {
        return false;
    }
    let statement = program.ancestors(local).find(|&it| program[it].is_statement());
    match statement.and_then(|it| Some((program[it], program[program.parent(it)?]))) {
        Some((Node::Block { .. }, holder)) => holder.kind() == Kind::For,
        Some((_, Node::Parameter { variable: Some(parameter), .. })) => program.span(parameter) != program.span(local),
        _ => true,
    }
}
