//! Joins each read of a variable to the writes that reach it, and narrows it by the conditions on the way.

use super::builder::{Builder, START};
use super::conditions::Condition;
use super::*;
use ril_flow::{Cfg, Edge, Label, VertexId, exposed_variables};
use ril_ir::{Id, Kind, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Local(Var),
    /// An instance, class or global variable, which any call may change.
    Variable(Sym),
    /// The methods in force, which each call and definition "writes".
    Effects,
}

type Values = SmallVec<[OpId; 4]>;

#[derive(Default)]
pub(super) struct Locals {
    pub operands: FxHashMap<Id, OpId>,
    /// The `Parameter` node and the operation of each.
    pub parameters: FxHashMap<Var, (Id, OpId)>,
    cfg: Option<Cfg>,
    /// What holds on the true edge of a vertex, or for a clause after it.
    conditions: FxHashMap<VertexId, Condition>,
    /// The variables that are tested, or written and not local.
    followed: FxHashSet<Place>,
    stores: FxHashMap<(Id, Place), OpId>,
    /// In the order of the source.
    writes: FxHashMap<Place, Vec<(Id, OpId)>>,
    reads: Vec<Read>,
    effects: Vec<(Id, OpId)>,
    /// The first statement through which other code can reach each variable.
    exposed: FxHashMap<Var, Id>,
}

/// A `Join` that is yet to be filled. Without a statement it takes every write.
#[derive(Clone, Copy)]
struct Read {
    op: OpId,
    place: Place,
    statement: Option<Id>,
    /// What a variable that is not local holds after a call.
    general: Option<OpId>,
}

/// The state of the backward walks over one graph.
struct Walks<'a> {
    cfg: &'a Cfg,
    stamps: Vec<u32>,
    stamp: u32,
    /// What a place holds before a vertex.
    known: FxHashMap<(VertexId, Place), Values>,
    narrowed: FxHashMap<(VertexId, Place, bool), OpId>,
    /// The inputs of narrowings, which are read after their vertices.
    pending: Vec<(Read, VertexId)>,
}

impl Locals {
    pub fn note_store(&mut self, statement: Id, place: Place, value: OpId) {
        self.stores.insert((statement, place), value);
        if place != Place::Effects {
            self.writes.entry(place).or_default().push((statement, value));
        }
    }

    pub fn note_effect(&mut self, statement: Id, op: OpId) {
        self.effects.push((statement, op));
    }

    fn writes(&self, place: Place) -> &[(Id, OpId)] {
        self.writes.get(&place).map_or(&[], Vec::as_slice)
    }
}

impl Builder<'_> {
    /// Finds what must be known before the first read.
    pub fn survey(&mut self) {
        let (program, cfg) = (self.program, Cfg::new(self.file, self.scope));
        for vertex in 0..cfg.vertices.len() {
            if let Some(condition) = self.condition_at(&cfg, vertex) {
                self.locals.followed.extend(condition.facts.iter().map(|it| it.0));
                self.locals.conditions.insert(vertex, condition);
            }
        }
        for &statement in &program[self.scope].statements {
            exposed_variables(program, statement)
                .into_iter()
                .for_each(|it| _ = self.locals.exposed.entry(it).or_insert(statement));
        }
        self.locals.cfg = Some(cfg);
    }

    pub fn read_local(&mut self, id: Id, variable: Var) -> OpId {
        let (program, place) = (self.program, Place::Local(variable));
        if program.is_temporary(variable)
            && program.definition(variable).is_some()
            && !self.locals.followed.contains(&place)
            && let [(_, value)] = *self.locals.writes(place)
        {
            return value;
        }
        let op = self.read(id, place, Some(self.statement), None);
        self.mark(id, variable, op, false);
        op
    }

    pub fn write_local(&mut self, id: Id, variable: Var, mut value: OpId) {
        if let Some(&(node, parameter)) = self.locals.parameters.get(&variable)
            && self.program.encloses(node, id)
        {
            value = self.add(Op::Default { parameter, value }, id);
            self.note_default(node, value);
        }
        self.locals.note_store(self.statement, Place::Local(variable), value);
        self.mark(id, variable, value, true);
    }

    pub fn read_variable(&mut self, id: Id) -> OpId {
        let Some((name, storage)) = self.variable(id) else { return self.add(Op::Unknown, id) };
        let (program, place) = (self.program, Place::Variable(name));
        let has_run = |&(write, _): &(Id, OpId)| {
            let holder = program.parent(write).unwrap_or(write);
            matches!(program[holder].kind(), Kind::Main | Kind::Def | Kind::ClassDef | Kind::ModuleDef | Kind::Block)
                && program.encloses(holder, id)
                && !program.encloses(write, id)
        };
        let is_assigned = self.locals.writes(place).iter().rev().take(16).any(has_run);
        let general = self.add(Op::Read { name, storage, is_assigned }, id);
        if self.locals.followed.contains(&place) || self.locals.writes.contains_key(&place) {
            return self.read(id, place, Some(self.statement), Some(general));
        }
        general
    }

    /// The value of statements that run elsewhere in the graph.
    pub fn lazy(&mut self, id: Id, value: Option<Id>) -> OpId {
        let op = match value.and_then(|it| self.program.local(it)) {
            Some(variable) => self.read(id, Place::Local(variable), None, None),
            None => self.add(Op::Unknown, id),
        };
        if let Some(value) = value {
            self.note_value(value, op);
        }
        op
    }

    fn read(&mut self, id: Id, place: Place, statement: Option<Id>, general: Option<OpId>) -> OpId {
        let op = self.add(Op::Join(Box::default()), id);
        self.locals.reads.push(Read { op, place, statement, general });
        op
    }

    fn mark(&mut self, id: Id, variable: Var, op: OpId, is_write: bool) {
        let (program, span) = (self.program, self.program.span(id));
        let name = program.variable_name(variable);
        // Lowering gives the variables that it adds the range of the code that they serve.
        let written = program.source.text(Span { end: span.end.min(span.start + name.len() as u32 + 3), ..span });
        let before = written.len() - written.trim_start_matches(['*', '&']).len();
        if !program.is_temporary(variable) && written[before..].trim_end_matches(':') == name {
            let span = Span { start: span.start + before as u32, end: span.end - u32::from(written.ends_with(':')) };
            let unit = self.shared.outline.units.len() as u32;
            self.shared.outline.marks.push(Mark {
                span,
                unit,
                op,
                variable: variable.index() as u32,
                scope: program.span(program[variable].owner),
                is_write,
            });
        }
    }

    /// Fills in the reads, once all writes are known.
    pub fn connect(&mut self) {
        let Some(cfg) = self.locals.cfg.take() else { return };
        let (known, narrowed, pending) = Default::default();
        let mut walks = Walks { cfg: &cfg, stamps: vec![0; cfg.vertices.len()], stamp: 0, known, narrowed, pending };
        let readers =
            |statement| cfg.vertices_of(statement).filter(|&it| cfg.vertices[it].reads).collect::<SmallVec<[_; 2]>>();
        for read in std::mem::take(&mut self.locals.reads) {
            let values = match read.statement {
                Some(statement) => self.walk(&mut walks, read, &readers(statement), false),
                None => self.locals.writes(read.place).iter().map(|it| it.1).collect(),
            };
            self.unit.body.ops[read.op as usize] = Op::Join(values.into_boxed_slice());
            while let Some((read, vertex)) = walks.pending.pop() {
                let values = self.walk(&mut walks, read, &[vertex], true);
                self.unit.body.ops[read.op as usize] = Op::Join(values.into_boxed_slice());
            }
        }
        for (statement, op) in std::mem::take(&mut self.locals.effects) {
            let before = self.effects_before(&mut walks, &readers(statement));
            match &mut self.unit.body.ops[op as usize] {
                Op::Call(call) => call.previous = before,
                Op::Effect { previous, .. } => *previous = before,
                _ => {}
            }
        }
        self.unit.body.exit = self.effects_before(&mut walks, &[cfg.exit()]);
    }

    fn effects_before(&mut self, walks: &mut Walks, vertices: &[VertexId]) -> OpId {
        let read = Read { op: OpId::MAX, place: Place::Effects, statement: None, general: None };
        match *self.walk(walks, read, vertices, false) {
            [only] => only,
            ref several => self.add(Op::Join(several.into()), self.statement),
        }
    }

    /// What the place may hold before the vertices.
    fn walk(&mut self, walks: &mut Walks, read: Read, starts: &[VertexId], is_narrowed: bool) -> Values {
        let (cfg, mut values) = (walks.cfg, Values::new());
        let closures = self.closure_writes(read.place);
        let mut pending: SmallVec<[VertexId; 8]> = starts.into();
        walks.stamp += 1;
        while let Some(vertex) = pending.pop() {
            if let Some(known) = walks.known.get(&(vertex, read.place)) {
                values.extend_from_slice(known);
                continue;
            }
            for edge in cfg.incoming(vertex).filter(|it| cfg.reachable[it.from]) {
                if self.cross(walks, read, edge, closures.as_ref(), &mut values)
                    && std::mem::replace(&mut walks.stamps[edge.from], walks.stamp) != walks.stamp
                {
                    pending.push(edge.from);
                }
            }
        }
        values.sort_unstable();
        values.dedup();
        values.retain(|it| *it != read.op);
        // A later read stops here. It refers to a long list and does not copy it.
        if let [vertex] = *starts
            && !is_narrowed
            && read.general.is_none()
            && (values.len() <= 4 || read.op != OpId::MAX)
        {
            let short = if values.len() <= 4 { values.clone() } else { Values::from_slice(&[read.op]) };
            walks.known.entry((vertex, read.place)).or_insert(short);
        }
        values
    }

    /// Adds what comes along the edge from its vertex, and tells whether the walk goes on before that.
    fn cross(
        &mut self,
        walks: &mut Walks,
        read: Read,
        edge: &Edge,
        closures: Option<&(Id, Values)>,
        values: &mut Values,
    ) -> bool {
        let (program, vertex, place) = (self.program, walks.cfg.vertices[edge.from], read.place);
        if edge.from == Cfg::ENTRY {
            let initial = self.locals.stores.get(&(program[self.scope].node, place)).copied().or(read.general);
            values.push(
                initial
                    .unwrap_or_else(|| if place == Place::Effects { START } else { self.literal(ClassId::NIL, None) }),
            );
            return false;
        }
        let is_normal = edge.label != Label::Exception;
        let stored = vertex.statement.filter(|_| vertex.writes).and_then(|it| self.locals.stores.get(&(it, place)));
        // A callee may have defined methods before it raised.
        if let Some(&value) = stored.filter(|_| is_normal || place == Place::Effects) {
            values.push(value);
            return !is_normal;
        }
        if is_normal && let Some(narrowed) = self.narrowed(walks, read, edge) {
            values.push(narrowed);
            return false;
        }
        let Some(statement) = vertex.statement else { return true };
        let is_block = program[statement].kind() == Kind::Block;
        match place {
            Place::Local(variable) if is_block && program[variable].owner == statement => {
                values.push(self.literal(ClassId::NIL, None));
                return false;
            }
            Place::Local(variable) => {
                // A block may run after any later write, and any later call may run a block.
                if is_block && vertex.block == Some(statement) && program[variable].owner < statement {
                    let later = self.locals.writes(place).iter().filter(|it| it.0 >= program.end(statement));
                    values.extend(later.map(|it| it.1));
                }
                let may_run = |first: Id| vertex.calls && (statement > first || vertex.is_callee);
                values.extend(closures.into_iter().filter(|it| may_run(it.0)).flat_map(|it| it.1.iter().copied()));
            }
            Place::Variable(_) if is_block || vertex.calls && self.may_run_code(statement) => {
                values.extend(read.general);
                return false;
            }
            _ => {}
        }
        true
    }

    /// Some operators and tests are taken not to change variables.
    fn may_run_code(&self, statement: Id) -> bool {
        match self.program[statement] {
            ril_ir::Node::Call { name, .. } => !matches!(&self.program[name], "!" | "nil?" | "is_a?" | "kind_of?"),
            ref other => !matches!(other.kind(), Kind::Assign | Kind::When | Kind::If | Kind::Return | Kind::Next),
        }
    }

    /// From where on closures and bindings may write the variable, and what they write.
    fn closure_writes(&mut self, place: Place) -> Option<(Id, Values)> {
        let Place::Local(variable) = place else { return None };
        let (program, mut first, mut values) = (self.program, None, Values::new());
        if program.is_temporary(variable) {
            return None;
        }
        if self.unit.body.routines.len() > 1 {
            for &(statement, value) in self.locals.writes(place) {
                let is_closure = |&it: &Id| {
                    program[it].kind() == Kind::Block
                        && program.parent(it).is_some_and(|it| program[it].kind() != Kind::For)
                };
                let around = program.ancestors(statement).take_while(|&it| it > program[variable].owner);
                if let Some(block) = around.filter(is_closure).last() {
                    first = first.or(Some(block));
                    values.push(value);
                }
            }
        }
        if let Some(&statement) = self.locals.exposed.get(&variable) {
            let before = Id::new(statement.index() - 1);
            first = Some(first.map_or(before, |it: Id| it.min(before)));
            values.push(self.add(Op::Unknown, statement));
        }
        Some((first?, values))
    }

    fn narrowed(&mut self, walks: &mut Walks, read: Read, edge: &Edge) -> Option<OpId> {
        let condition =
            self.locals.conditions.get(&edge.from).filter(|_| self.locals.followed.contains(&read.place))?;
        let is_taken = edge.label != Label::False;
        let (_, question, truth) = condition.facts.iter().find(|it| it.0 == read.place)?.clone();
        if let Some(&known) = walks.narrowed.get(&(edge.from, read.place, is_taken)) {
            return Some(known);
        }
        let (test, span) = (self.test_for(&question)?, self.unit.spans[read.op as usize]);
        let home = self.unit.body.homes[read.op as usize];
        let value = self.unit.add(Op::Join(Box::default()), home, span);
        walks.pending.push((Read { op: value, ..read }, edge.from));
        let op = self.unit.add(Op::Narrow { value, test, truth: truth == is_taken }, home, span);
        walks.narrowed.insert((edge.from, read.place, is_taken), op);
        Some(op)
    }
}
