//! One walk backward from a read.

use super::{Origin, Reach, Reaches, ReachingDefinitions, Tracked, closures};
use crate::{Cfg, File, Label, Predicate, Test, Vertex, VertexId};
use ril_ir::{CallForm, Id, Kind, Name, Node, Program, Var};
use smallvec::SmallVec;

/// A later answer copies an earlier one up to this length, and refers to a longer one.
const MAX_COPIED: usize = 4;

/// A point of the walk: it has come back to the vertex.
#[derive(Clone, Copy)]
struct Step {
    vertex: VertexId,
    /// Between here and the read lies something that `nil` does not get past.
    excludes_nil: bool,
}

/// The steps that the current walk has made. Walks are numbered, so that nothing is cleared between them.
pub(super) struct Visits {
    last_walks: Vec<[u32; 2]>,
    walk: u32,
}

impl Visits {
    pub fn new(cfg: &Cfg) -> Self {
        Self { last_walks: vec![[0; 2]; cfg.vertices.len()], walk: 0 }
    }

    /// Tells whether the step can find anything new. One that lets `nil` pass finds all that the other does.
    fn insert(&mut self, step: Step) -> bool {
        let last_walks = &mut self.last_walks[step.vertex];
        let own = usize::from(step.excludes_nil);
        let is_new = last_walks[0] != self.walk && last_walks[own] != self.walk;
        last_walks[own] = self.walk;
        is_new
    }
}

pub(super) struct Walk<'a> {
    definitions: &'a mut ReachingDefinitions,
    file: &'a File,
    cfg: &'a Cfg,
    variable: Tracked,
    is_tested: bool,
    /// The innermost block around the read.
    block: Option<Id>,
    pending: SmallVec<[Step; 8]>,
    found: Reaches,
}

impl<'a> Walk<'a> {
    pub fn new(definitions: &'a mut ReachingDefinitions, file: &'a File, cfg: &'a Cfg, variable: Tracked) -> Self {
        definitions.visits.walk += 1;
        let is_tested = definitions.branches.as_ref().is_some_and(|branches| branches.tests(variable));
        Self {
            definitions,
            file,
            cfg,
            variable,
            is_tested,
            block: None,
            pending: SmallVec::new(),
            found: Reaches::new(),
        }
    }

    pub fn before(mut self, vertices: &[VertexId]) -> Reaches {
        self.block = vertices.first().and_then(|&vertex| self.cfg.vertices[vertex].block);
        self.pending.extend(vertices.iter().map(|&vertex| Step { vertex, excludes_nil: false }));
        self.finish()
    }

    pub fn after(mut self, vertices: &[VertexId]) -> Reaches {
        self.block = vertices.first().and_then(|&vertex| self.cfg.vertices[vertex].block);
        for &vertex in vertices {
            self.cross(Step { vertex, excludes_nil: false }, Label::Normal);
        }
        self.finish()
    }

    fn finish(mut self) -> Reaches {
        let cfg = self.cfg;
        while let Some(step) = self.pending.pop() {
            if self.reuse_answer(step) {
                continue;
            }
            for edge in cfg.incoming(step.vertex).filter(|edge| cfg.reachable[edge.from]) {
                self.cross(Step { vertex: edge.from, ..step }, edge.label);
            }
        }
        // Where an origin is found both ways, the one that lets `nil` pass sorts first and stays.
        self.found.sort_unstable();
        self.found.dedup_by_key(|reach| reach.origin);
        self.found
    }

    fn reuse_answer(&mut self, step: Step) -> bool {
        let Some(known) = self.definitions.answers.get(&(step.vertex, self.variable)) else { return false };
        // What `Elsewhere` stands for depends on the read, so an answer for a shared variable is always copied.
        if known.len() > MAX_COPIED && matches!(self.variable, Tracked::Local(_)) {
            self.add(Origin::Before(step.vertex), step);
        } else {
            let copy = |reach: &Reach| Reach { excludes_nil: reach.excludes_nil || step.excludes_nil, ..*reach };
            self.found.extend(known.iter().map(copy));
        }
        true
    }

    fn add(&mut self, origin: Origin, step: Step) {
        self.found.push(Reach { origin, excludes_nil: step.excludes_nil });
    }

    /// Adds what comes from the vertex along an edge with the label, and goes on unless that hides all before it.
    fn cross(&mut self, mut step: Step, label: Label) {
        if step.vertex == Cfg::ENTRY {
            return self.add(Origin::Entry, step);
        }
        let program = &self.file.program;
        let vertex = self.cfg.vertices[step.vertex];
        let has_raised = label == Label::Exception;
        if vertex.writes
            && let Some(statement) = vertex.statement
            && writes(program, statement, self.variable)
        {
            if !has_raised {
                return self.add(Origin::Store(statement), step);
            }
            // A callee may have defined methods before it raised.
            if self.variable == Tracked::Methods {
                self.add(Origin::Store(statement), step);
            }
        }
        if self.is_tested
            && !has_raised
            && let Some(branches) = &self.definitions.branches
        {
            let is_true_edge = label != Label::False;
            if branches.proof(step.vertex, self.variable).is_some() {
                return self.add(Origin::Branch { vertex: step.vertex, is_true_edge }, step);
            }
            if let Tracked::Local(local) = self.variable {
                step.excludes_nil |= branches.rules_out_nil(step.vertex, local, is_true_edge);
            }
        }
        match (self.variable, vertex.statement) {
            (Tracked::Local(local), Some(statement)) if program[local].owner == statement => {
                return self.add(Origin::Unassigned(statement), step);
            }
            (Tracked::Local(local), Some(_)) if !program.is_temporary(local) => {
                let succeeded = if has_raised { None } else { self.call_that_nil_fails(vertex, local) };
                // What a closure writes during the call comes after the receiver was found not to be `nil`.
                self.add_writes_of_closures(local, step, vertex.calls || succeeded.is_some());
                if let Some(name) = succeeded {
                    self.definitions.lacked_by_nil.insert(name);
                    step.excludes_nil = true;
                }
            }
            (Tracked::Shared(_), Some(statement)) if may_run_other_code(program, vertex, statement) => {
                return self.add(Origin::Elsewhere, step);
            }
            _ => {}
        }
        if self.definitions.visits.insert(step) {
            self.pending.push(step);
        }
    }

    /// Any call may run a closure that was made before it, and a block may run after any later write.
    fn add_writes_of_closures(&mut self, local: Var, step: Step, may_run_closures: bool) {
        let (file, cfg) = (self.file, self.cfg);
        let closures = &self.definitions.closures;
        if !closures.run_only_during_calls() || cfg.captures.closures.is_empty() {
            return;
        }
        let reach = |origin| Reach { origin, excludes_nil: step.excludes_nil };
        let vertex = cfg.vertices[step.vertex];
        let is_around_read = |block: Id| self.block.is_some_and(|inner| file.program.encloses(block, inner));
        if may_run_closures {
            // A closure that is read from may itself run after any other has been made.
            let runs_late = || closures::outermost(&file.program, vertex.block, local).is_some_and(is_around_read);
            self.found.extend(closures.writes_during(file, cfg, local, step.vertex, runs_late).map(reach));
        }
        if let Some(block) = vertex.block
            && vertex.statement == Some(block)
            && is_around_read(block)
        {
            self.found.extend(closures.writes_after(file, cfg, local, block).map(reach));
        }
    }

    /// The method that has been found on the local when the vertex is done, if `nil` lacks it.
    fn call_that_nil_fails(&self, vertex: Vertex, local: Var) -> Option<Name> {
        let program = &self.file.program;
        if !vertex.writes || self.definitions.branches.is_none() {
            return None;
        }
        let statement = vertex.statement?;
        let call = if program[statement].kind() == Kind::Block { program.parent(statement)? } else { statement };
        let Node::Call { receiver: Some(receiver), name, .. } = program[call] else { return None };
        (program.local(receiver) == Some(local) && self.file.knowledge().fails_on_nil(program, call)).then_some(name)
    }
}

fn writes(program: &Program, statement: Id, variable: Tracked) -> bool {
    let is_variable = |operand: Id| Tracked::of(program, operand) == Some(variable);
    match program[statement] {
        _ if variable == Tracked::Methods => may_define_methods(program, statement),
        Node::Destructure { targets, .. } => {
            program.subtree(targets).any(|part| is_variable(part) && program.is_stored(part))
        }
        Node::Block { .. } | Node::In { .. } => {
            program.parts(statement).any(|part| is_variable(part) && program.is_stored(part))
        }
        ref other => other.target().is_some_and(is_variable),
    }
}

fn may_define_methods(program: &Program, statement: Id) -> bool {
    match program[statement] {
        Node::Call { form, .. } => !matches!(form, CallForm::Interpolation | CallForm::SharedInterpolation),
        Node::Super { .. } | Node::Yield { .. } | Node::For { .. } => true,
        Node::Alias { .. } | Node::Undef { .. } => true,
        ref other => other.opens_scope(),
    }
}

/// The plainest tests are taken not to change variables.
fn may_run_other_code(program: &Program, vertex: Vertex, statement: Id) -> bool {
    let is_plain = |test: Test| matches!(test.predicate, Predicate::Truthy | Predicate::SaysNil | Predicate::IsA(_));
    match program[statement].kind() {
        Kind::Block => true,
        Kind::Assign | Kind::When | Kind::If | Kind::Return | Kind::Next => false,
        _ => vertex.calls && !Test::of(program, statement).is_some_and(is_plain),
    }
}
