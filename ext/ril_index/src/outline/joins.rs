//! Turns the reaching definitions of `ril_flow` into `Join` and `Narrow` operations, once all writes are known.

use super::builder::Builder;
use super::locals::Read;
use super::op::START;
use super::{Op, OpId, Test};
use crate::symbol::ClassId;
use ril_flow::{Cfg, Origin, Predicate, Reaches, Tracked, VertexId};
use ril_ir::{Id, Kind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Values = SmallVec<[OpId; 4]>;

/// The operations that reads share.
struct Joiner<'b, 'a> {
    builder: &'b mut Builder<'a>,
    cfg: &'b Cfg,
    /// What a variable holds before a vertex.
    before: FxHashMap<(VertexId, Tracked), OpId>,
    /// Those of them that are still empty.
    unfilled: Vec<(Read, VertexId)>,
    branches: FxHashMap<(Origin, Tracked), OpId>,
    /// Each value less `nil`. So there is at most one more operation for each write, however many calls follow it.
    without_nil: FxHashMap<OpId, OpId>,
    unknown: Option<OpId>,
}

impl Builder<'_> {
    pub fn fill_joins(&mut self, cfg: &Cfg) {
        let reads = std::mem::take(&mut self.accesses.reads);
        let effects = std::mem::take(&mut self.accesses.effects);
        let mut joiner = Joiner {
            builder: self,
            cfg,
            before: FxHashMap::default(),
            unfilled: Vec::new(),
            branches: FxHashMap::default(),
            without_nil: FxHashMap::default(),
            unknown: None,
        };
        for read in reads {
            joiner.fill_read(read);
        }
        for (statement, op) in effects {
            joiner.link_effect(statement, op);
        }
        self.unit.body.exit = joiner.effects_before(&[cfg.exit()]);

        let program = self.program;
        let outline = &mut *self.outline;
        self.unit.body.lacked_by_nil =
            self.reaching.lacked_by_nil().map(|name| outline.texts.add(&program[name])).collect();
        self.unit.body.lacked_by_nil.sort_unstable();
    }
}

impl Joiner<'_, '_> {
    fn fill_read(&mut self, read: Read) {
        let Some(statement) = read.statement else {
            let values = self.builder.accesses.writes(read.variable).iter().map(|&(_, value)| value).collect();
            self.builder.unit.body.ops[read.join as usize] = Op::Join(values);
            return;
        };
        self.fill(read, &self.reading_vertices(statement));
        while let Some((read, vertex)) = self.unfilled.pop() {
            self.fill(read, &[vertex]);
        }
    }

    fn fill(&mut self, read: Read, vertices: &[VertexId]) {
        let mut values = Values::new();
        for reach in self.reaches(read.variable, vertices) {
            let value = self.value_from(reach.origin, read);
            values.push(if reach.excludes_nil { self.without_nil(value, read) } else { value });
        }
        values.sort_unstable();
        values.dedup();
        values.retain(|value| *value != read.join);
        self.builder.unit.body.ops[read.join as usize] = Op::Join(values.into_boxed_slice());
    }

    fn link_effect(&mut self, statement: Id, op: OpId) {
        let effects = self.effects_before(&self.reading_vertices(statement));
        match &mut self.builder.unit.body.ops[op as usize] {
            Op::Call(call) => call.previous = effects,
            Op::Effect { previous, .. } => *previous = effects,
            _ => {}
        }
    }

    fn effects_before(&mut self, vertices: &[VertexId]) -> OpId {
        let mut effects = Values::new();
        for reach in self.reaches(Tracked::Methods, vertices) {
            match reach.origin {
                Origin::Store(statement) => effects.extend(self.stored_by(statement, Tracked::Methods)),
                _ => effects.push(START),
            }
        }
        effects.sort_unstable();
        match *effects {
            [only] => only,
            _ => self.builder.add(Op::Join(effects.into_boxed_slice()), self.builder.statement),
        }
    }

    fn reaches(&mut self, variable: Tracked, vertices: &[VertexId]) -> Reaches {
        self.builder.reaching.before(self.builder.file, self.cfg, variable, vertices)
    }

    fn reading_vertices(&self, statement: Id) -> SmallVec<[VertexId; 2]> {
        self.cfg.vertices_of(statement).filter(|&vertex| self.cfg.vertices[vertex].reads).collect()
    }

    fn stored_by(&self, statement: Id, variable: Tracked) -> Option<OpId> {
        self.builder.accesses.stores.get(&(statement, variable)).copied()
    }

    fn value_from(&mut self, origin: Origin, read: Read) -> OpId {
        let is_passed_in =
            matches!(read.variable, Tracked::Local(local) if self.builder.program.may_be_passed_in(local));
        let known = match origin {
            Origin::Entry | Origin::Unassigned(_) if is_passed_in => None,
            Origin::Entry => {
                let parameter = self.stored_by(self.builder.program[self.cfg.scope].node, read.variable);
                parameter.or(read.from_elsewhere).or_else(|| Some(self.builder.literal(ClassId::NIL, None)))
            }
            Origin::Unassigned(_) => Some(self.builder.literal(ClassId::NIL, None)),
            Origin::Store(statement) => self.stored_by(statement, read.variable),
            Origin::Exposure(_) => None,
            Origin::Elsewhere => read.from_elsewhere,
            Origin::Before(vertex) => Some(self.value_before(vertex, read)),
            Origin::Branch { vertex, is_true_edge } => Some(self.value_after_branch(vertex, is_true_edge, read)),
        };
        known.unwrap_or_else(|| {
            *self.unknown.get_or_insert_with(|| self.builder.add(Op::Unknown, self.builder.statement))
        })
    }

    fn value_before(&mut self, vertex: VertexId, read: Read) -> OpId {
        if let Some(&join) = self.before.get(&(vertex, read.variable)) {
            return join;
        }
        let join = self.add_beside(read, Op::Join(Box::default()));
        self.before.insert((vertex, read.variable), join);
        self.unfilled.push((Read { join, ..read }, vertex));
        join
    }

    fn value_after_branch(&mut self, vertex: VertexId, is_true_edge: bool, read: Read) -> OpId {
        let key = (Origin::Branch { vertex, is_true_edge }, read.variable);
        if let Some(&narrowed) = self.branches.get(&key) {
            return narrowed;
        }
        let value = self.value_before(vertex, read);
        let proof =
            self.builder.reaching.branches().and_then(|branches| branches.proof(vertex, read.variable)).cloned();
        let Some(proof) = proof else { return value };
        let Some(test) = self.test_for(&proof.predicate) else { return value };
        let narrowed = self.add_beside(read, Op::Narrow { value, test, truth: proof.truth == is_true_edge });
        self.branches.insert(key, narrowed);
        narrowed
    }

    /// None where the predicate tells nothing about classes.
    fn test_for(&mut self, predicate: &Predicate) -> Option<Test> {
        let builder = &mut *self.builder;
        match *predicate {
            Predicate::Truthy => Some(Test::Truthy),
            // The only comparison that a proof holds is that with `nil`.
            Predicate::IsNil | Predicate::SaysNil | Predicate::Equals(_) => Some(Test::Nil),
            Predicate::RespondsTo(method) => Some(Test::RespondsTo(builder.name_in(method)?)),
            Predicate::IsA(_) | Predicate::InstanceOf(_) | Predicate::Matches(_) => {
                let value_of = |&pattern: &Id| {
                    builder.value_of(pattern).filter(|_| builder.program[pattern].kind() != Kind::Splat)
                };
                let values = predicate.patterns()?.iter().map(value_of).collect::<Option<_>>()?;
                Some(Test::Case { values, is_exact: !matches!(predicate, Predicate::InstanceOf(_)) })
            }
        }
    }

    fn without_nil(&mut self, value: OpId, read: Read) -> OpId {
        let body = &self.builder.unit.body;
        if is_never_nil(&body[body.resolve(value)]) {
            return value;
        }
        if let Some(&narrowed) = self.without_nil.get(&value) {
            return narrowed;
        }
        let narrowed = self.add_beside(read, Op::Narrow { value, test: Test::Nil, truth: false });
        self.without_nil.insert(value, narrowed);
        narrowed
    }

    /// Adds an operation in the routine and at the place of the read.
    fn add_beside(&mut self, read: Read, op: Op) -> OpId {
        let unit = &mut self.builder.unit;
        unit.add(op, unit.body.homes[read.join as usize], unit.spans[read.join as usize])
    }
}

fn is_never_nil(op: &Op) -> bool {
    match op {
        Op::Literal { class, .. } => *class != ClassId::NIL,
        Op::Narrow { test: Test::Truthy, truth, .. } => *truth,
        Op::Narrow { test: Test::Nil, truth, .. } => !*truth,
        Op::Pattern { .. } | Op::Array(_) | Op::Hash(_) | Op::Range(_) => true,
        Op::SelfValue | Op::Module(_) | Op::Closure { .. } | Op::Rescued(_) => true,
        _ => false,
    }
}
