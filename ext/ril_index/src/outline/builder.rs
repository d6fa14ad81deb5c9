//! Walks the scopes of a file and their statements.

use super::locals::Accesses;
use super::*;
use crate::symbol::sym;
use ril_flow::{Cfg, File, ReachingDefinitions, Tracked};
use ril_ir::{Id, Kind, Node, Program, ScopeId};
use rustc_hash::FxHashMap;

/// `key` tells the file from all others of its project.
pub fn outline_of(file: &File, key: &[u8]) -> Outline {
    let program = &file.program;
    let outline = Outline {
        source: program.source.clone(),
        units: Vec::new(),
        structure: Structure::default(),
        marks: Vec::new(),
        requires: Vec::new(),
        texts: Texts::default(),
    };
    let values = vec![None; program.end(Id::ROOT).index()];
    let mut shared = Shared { outline, seeds: FxHashMap::default(), values, ordinals: FxHashMap::default() };
    let frame = Frame { definee: Some(Owner::OBJECT), is_private: true, ..Frame::default() };
    let key = sym(&key.escape_ascii().to_string());
    shared.seeds.insert(Id::ROOT, Seed { key, parent: None, lexical: TOP, this: This::Main, name: None, frame });
    program.with_stack(|| {
        for scope in program.scope_ids() {
            if let Some(seed) = shared.seeds.remove(&program[scope].node) {
                let cfg = Cfg::new(file, scope);
                Builder::new(file, &cfg, &mut shared, seed).build(&cfg);
            }
        }
    });
    shared.outline.marks.shrink_to_fit();
    shared.outline
}

pub(super) struct Shared {
    pub outline: Outline,
    /// By the node that opens the scope.
    pub seeds: FxHashMap<Id, Seed>,
    /// The operation of each node that has one so far.
    pub values: Vec<Option<OpId>>,
    ordinals: FxHashMap<Sym, usize>,
}

/// What a scope learns from the one around it.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub key: Sym,
    pub parent: Option<Sym>,
    pub lexical: Sym,
    pub this: This,
    pub name: Option<Sym>,
    pub frame: Frame,
}

/// What definitions mean in one routine.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    /// Where `def` puts a method.
    pub definee: Option<Owner>,
    /// `self`, if it is a class or a module that is known here.
    pub module: Option<Owner>,
    /// The module stands in for whatever includes it.
    pub is_for_includer: bool,
    pub is_private: bool,
    pub is_module_function: bool,
}

/// A routine whose statements are being walked.
pub(super) struct Open {
    pub node: Id,
    pub routine: RoutineId,
    pub frame: Frame,
    pub results: Vec<OpId>,
    pub breaks: Vec<OpId>,
    pub this: Option<OpId>,
}

pub(super) struct Builder<'a> {
    pub file: &'a File,
    pub program: &'a Program,
    pub scope: ScopeId,
    pub shared: &'a mut Shared,
    pub seed: Seed,
    pub unit: Unit,
    pub open: Vec<Open>,
    /// The blocks that have been met as operands, and whose statements are yet to come.
    pub waiting: Vec<Open>,
    pub accesses: Accesses,
    pub reaching: ReachingDefinitions,
    pub statement: Id,
    /// No statement so far can have left the unit.
    is_certain: bool,
    /// The units that `attr_reader` and its kin have made.
    pub generated: Vec<Unit>,
    pub literals: FxHashMap<(ClassId, Option<Key>), OpId>,
}

pub(super) const START: OpId = 0;

impl<'a> Builder<'a> {
    fn new(file: &'a File, cfg: &Cfg, shared: &'a mut Shared, seed: Seed) -> Self {
        let scope = cfg.scope;
        let (program, node) = (&file.program, file.program[scope].node);
        let kind = match program[node].kind() {
            Kind::Main => UnitKind::Main,
            Kind::Def => UnitKind::Method,
            _ => UnitKind::Module,
        };
        let unit = Unit { scope: Some(scope), ..Unit::new(&seed, kind, program.span(node)) };
        let open = vec![Open::new(node, 0, seed.frame)];
        let (accesses, waiting, generated, literals) = Default::default();
        Self {
            file,
            program,
            scope,
            shared,
            seed,
            unit,
            open,
            waiting,
            accesses,
            reaching: ReachingDefinitions::narrowing(file, cfg),
            statement: node,
            is_certain: true,
            generated,
            literals,
        }
    }

    fn build(mut self, cfg: &Cfg) {
        let (program, scope) = (self.program, self.scope);
        self.parameters(program.scope_lists(scope).0);
        self.unit.body.annotation = annotations::above(program, self.statement, &mut self.shared.outline.texts);
        for &statement in &program[scope].statements {
            while self.open.len() > 1 && !program.encloses(self.top().node, statement) {
                self.close();
            }
            self.statement = statement;
            self.statement(statement);
            self.note_remaining_operands(statement);
        }
        while self.open.len() > 1 {
            self.close();
        }
        self.fill_joins(cfg);
        self.close();
        self.unit.body.mentions.sort_unstable();
        self.unit.body.mentions.dedup();
        self.unit.body.ops.shrink_to_fit();
        self.unit.body.homes.shrink_to_fit();
        self.unit.spans.shrink_to_fit();
        self.finish_nodes();
        self.shared.outline.units.push(self.unit);
        self.shared.outline.units.append(&mut self.generated);
    }

    fn statement(&mut self, id: Id) {
        let program = self.program;
        let value = match program[id] {
            Node::Assign { value, .. } => self.operand(value),
            Node::Destructure { targets, value } => return self.destructure(targets, value),
            Node::Evaluate { value: operand }
            | Node::If { condition: operand, .. }
            | Node::While { condition: operand, .. }
            | Node::Match { subject: operand, .. } => {
                let value = self.operand(operand);
                if program[id].kind() == Kind::Evaluate {
                    self.note_value(id, value);
                }
                return;
            }
            Node::Call { .. } | Node::Super { .. } | Node::Yield { .. } | Node::For { .. } => self.invocation(id),
            Node::Lambda { block, .. } | Node::EndBlock { block } => self.closure(block, None, true),
            Node::Block { parameters, .. } => {
                let waiting = self.waiting.iter().rposition(|it| it.node == id).map(|at| self.waiting.remove(at));
                self.open.extend(waiting);
                return self.parameters(parameters);
            }
            Node::When { subject, values, .. } => {
                subject.into_iter().chain(program[values].iter().copied()).for_each(|it| _ = self.operand(it));
                self.either(ClassId::TRUE, ClassId::FALSE)
            }
            Node::In { pattern, .. } => return self.clause(pattern),
            Node::Rescue { classes, .. } => {
                let classes = self.items(&program[classes]);
                self.add(Op::Rescued(classes.into()), id)
            }
            Node::Return { value } | Node::Next { value } | Node::Break { value } => return self.jump(id, value),
            Node::Def { .. } => self.definition(id),
            Node::ClassDef { .. } | Node::ModuleDef { .. } | Node::SingletonClassDef { .. } => self.class_body(id),
            Node::Alias { new_name, old_name } => return self.alias(Some(new_name), old_name),
            Node::Undef { name } => return self.alias(None, name),
            Node::Defined { .. } => self.either(ClassId::STRING, ClassId::NIL),
            Node::FlipFlop { .. } => self.either(ClassId::TRUE, ClassId::FALSE),
            _ => return,
        };
        self.note_value(id, value);
        if let Some(target) = program[id].target() {
            self.store(target, value);
        }
    }

    fn jump(&mut self, id: Id, value: Option<Id>) {
        let program = self.program;
        let value = match value {
            Some(value) => self.operand(value),
            None => self.literal(ClassId::NIL, None),
        };
        self.note_value(id, value);
        let (routines, open) = (&self.unit.body.routines, &mut self.open);
        let is_lambda = |it: &Open| routines[it.routine as usize].is_lambda;
        let is_in_loop = || {
            let around = program.ancestors(id).map(|it| program[it].kind());
            { around }.find(|it| matches!(it, Kind::While | Kind::Block)) == Some(Kind::While)
        };
        let last = open.len() - 1;
        match program[id].kind() {
            Kind::Return => {
                let at = open.iter().rposition(is_lambda).unwrap_or(0);
                open[at].results.push(value);
                self.unit.returns.extend((at == 0).then(|| program.span(id)));
                self.is_certain &= at > 0;
            }
            _ if is_in_loop() => {}
            Kind::Break if !is_lambda(&open[last]) => open[last].breaks.push(value),
            _ => open[last].results.push(value),
        }
    }

    fn close(&mut self) {
        let Some(mut open) = self.open.pop() else { return };
        let body = &mut self.unit.body;
        open.results.sort_unstable();
        open.results.dedup();
        let Routine { result, closure, .. } = body.routines[open.routine as usize];
        body.ops[result as usize] = Op::Leave(open.results.into());
        if let Some(&Op::Closure { call: Some(call), .. }) = closure.map(|it| &body[it])
            && !open.breaks.is_empty()
        {
            let breaks = self.add(Op::Join(open.breaks.into()), open.node);
            if let Op::Call(call) = &mut self.unit.body.ops[call as usize] {
                call.breaks = Some(breaks);
            }
        }
    }

    /// Makes the routine of a block, whose statements come later.
    pub fn closure(&mut self, block: Id, call: Option<OpId>, is_lambda: bool) -> OpId {
        let routine = self.unit.body.routines.len() as RoutineId;
        let closure = self.add(Op::Closure { routine, call }, block);
        let result = self.unit.add(Op::Leave(Box::default()), routine, self.program.span(block));
        let (parameters, this) = (Vec::new(), This::Outer);
        self.unit.body.routines.push(Routine {
            parameters,
            result,
            this,
            closure: Some(closure),
            name: None,
            is_lambda,
        });
        self.unit.blocks.push((routine, block));
        self.waiting.push(Open::new(block, routine, self.top().frame));
        closure
    }

    pub fn top(&self) -> &Open {
        self.open.last().expect("the unit's own routine is open")
    }

    pub fn top_mut(&mut self) -> &mut Open {
        self.open.last_mut().expect("the unit's own routine is open")
    }

    pub fn add(&mut self, op: Op, node: Id) -> OpId {
        self.add_at(op, self.program.span(node))
    }

    pub fn add_at(&mut self, op: Op, span: Span) -> OpId {
        let routine = self.top().routine;
        self.unit.add(op, routine, span)
    }

    /// An operation that changes or may change which methods exist.
    pub fn effect(&mut self, op: Op, span: Span) -> OpId {
        let op = self.add_at(op, span);
        self.accesses.effects.push((self.statement, op));
        self.accesses.note_store(self.statement, Tracked::Methods, op);
        op
    }

    /// Whether every run of the unit that raises nothing comes to this statement.
    pub fn is_certain(&self) -> bool {
        self.is_certain && self.program.parent(self.statement) == Some(self.program[self.scope].node)
    }

    pub fn name(&mut self, text: &str) -> Sym {
        self.shared.outline.texts.add(text)
    }

    /// A key that stays the same while the unit keeps its key and its earlier things of this name.
    pub fn fresh_key(&mut self, name: Sym) -> Sym {
        let key = self.seed.key.and(name);
        let ordinal = self.shared.ordinals.entry(key).or_default();
        *ordinal += 1;
        key.nth(*ordinal)
    }
}

impl Open {
    fn new(node: Id, routine: RoutineId, frame: Frame) -> Self {
        Self { node, routine, frame, results: Vec::new(), breaks: Vec::new(), this: None }
    }
}

impl Unit {
    pub(super) fn new(seed: &Seed, kind: UnitKind, span: Span) -> Self {
        let body = Body { parent: seed.parent, kind, lexical: seed.lexical, ..Body::default() };
        let mut unit = Self {
            key: seed.key,
            body,
            span,
            spans: Vec::new(),
            name_spans: Vec::new(),
            returns: Vec::new(),
            scope: None,
            values: Vec::new(),
            calls: Vec::new(),
            blocks: Vec::new(),
        };
        unit.add(Op::Start, 0, span);
        let result = unit.add(Op::Leave(Box::default()), 0, span);
        let (parameters, this, name) = (Vec::new(), seed.this, seed.name);
        unit.body.routines.push(Routine { parameters, result, this, closure: None, name, is_lambda: true });
        unit
    }

    pub(super) fn add(&mut self, op: Op, routine: RoutineId, span: Span) -> OpId {
        self.body.ops.push(op);
        self.body.homes.push(routine);
        self.spans.push(span);
        self.body.ops.len() as OpId - 1
    }
}
