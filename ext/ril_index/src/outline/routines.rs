//! Methods and blocks as routines: their parameters, their `self`, and the ways out of them.

use super::builder::{Builder, DefinitionContext};
use super::refinements::Activation;
use super::{Op, OpId, Routine, RoutineId, This};
use crate::symbol::{ClassId, Sym};
use ril_ir::{Id, Kind, List, Node, ParameterKind};

/// A routine whose statements are being outlined.
pub(super) struct OpenRoutine {
    pub node: Id,
    pub id: RoutineId,
    pub context: DefinitionContext,
    /// The latest `using` so far.
    pub activation: Option<Activation>,
    results: Vec<OpId>,
    breaks: Vec<OpId>,
    /// Its `SelfValue`, once that is needed.
    this: Option<OpId>,
}

impl OpenRoutine {
    pub fn new(node: Id, id: RoutineId, context: DefinitionContext, activation: Option<Activation>) -> Self {
        Self { node, id, context, activation, results: Vec::new(), breaks: Vec::new(), this: None }
    }
}

impl Builder<'_> {
    /// The innermost around the statement.
    pub fn routine(&self) -> &OpenRoutine {
        self.open.last().expect("the unit's own routine is open")
    }

    pub fn routine_mut(&mut self) -> &mut OpenRoutine {
        self.open.last_mut().expect("the unit's own routine is open")
    }

    pub fn is_in_block(&self) -> bool {
        self.open.len() > 1
    }

    pub fn this(&mut self) -> OpId {
        let this = self.routine().this.unwrap_or_else(|| self.add(Op::SelfValue, self.statement));
        *self.routine_mut().this.insert(this)
    }

    pub fn lambda(&mut self, block: Id) -> OpId {
        self.closure(block, None)
    }

    /// Makes the routine of a block, whose statements come later. One that belongs to no call is a lambda.
    pub fn closure(&mut self, block: Id, call: Option<OpId>) -> OpId {
        let routine = self.unit.body.routines.len() as RoutineId;
        let closure = self.add(Op::Closure { routine, call }, block);
        let result = self.unit.add(Op::Leave(Box::default()), routine, self.program.span(block));
        let (this, context) = self.role_of_block(block).unwrap_or((This::Outer, self.context()));
        self.unit.body.routines.push(Routine {
            parameters: Vec::new(),
            result,
            this,
            description: None,
            closure: Some(closure),
            name: None,
            is_lambda: call.is_none(),
        });
        self.unit.blocks.push((routine, block));
        self.waiting.push(OpenRoutine::new(block, routine, context, self.routine().activation));
        closure
    }

    /// `&:name` is a block that calls the method on its first argument.
    pub fn symbol_closure(&mut self, symbol: Id, call: OpId) -> OpId {
        let closure = self.closure(symbol, Some(call));
        self.open_block(symbol);
        let routine = self.routine().id;
        let span = self.program.span(symbol);
        let receiver = self.unit.add_parameter(routine, ParameterKind::Required, Sym::default(), span);
        let result = self.implied_call(receiver, &self.text_of(symbol).unwrap_or_default(), &[], symbol);
        self.routine_mut().results.push(result);
        self.close_routine();
        closure
    }

    pub fn open_block(&mut self, block: Id) {
        if let Some(index) = self.waiting.iter().rposition(|waiting| waiting.node == block) {
            self.open.push(self.waiting.remove(index));
        }
    }

    pub fn close_routine(&mut self) {
        let Some(mut closed) = self.open.pop() else { return };
        closed.results.sort_unstable();
        closed.results.dedup();
        self.unit.set_results(closed.id, closed.results.into());
        let body = &self.unit.body;
        if !closed.breaks.is_empty()
            && let Some(call) = body.call_of_block(&body.routines[closed.id as usize])
        {
            let breaks = self.add(Op::Join(closed.breaks.into()), closed.node);
            if let Some(call) = self.unit.body.call_mut(call) {
                call.breaks = Some(breaks);
            }
        }
    }

    /// The block that is written at the call.
    pub fn block_at(&self, call: OpId) -> Option<RoutineId> {
        self.unit.body.block_of(self.unit.body.call(call)?)
    }

    /// Sets what `self` and definitions mean in the block of the call, if it has one.
    pub fn rebind_block(&mut self, call: OpId, this: This, context: DefinitionContext) {
        let Some(block) = self.block_at(call) else { return };
        self.unit.body.routines[block as usize].this = this;
        if let Some(waiting) = self.waiting.iter_mut().rfind(|waiting| waiting.id == block) {
            waiting.context = context;
        }
    }

    /// Makes the block of the call one that `return` leaves, and the body of the method with the name, if there is one.
    pub fn make_block_a_lambda(&mut self, call: OpId, name: Option<Sym>) {
        if let Some(block) = self.block_at(call) {
            let routine = &mut self.unit.body.routines[block as usize];
            routine.is_lambda = true;
            routine.name = name;
        }
    }

    pub fn parameters(&mut self, parameters: List) {
        let program = self.program;
        for &node in &program[parameters] {
            match program[node] {
                Node::Parameter { role, variable, pattern, .. } => self.parameter(node, role, variable, pattern),
                // The one parameter of `for` is its target.
                _ => self.parameter(node, ParameterKind::Required, None, Some(node)),
            }
        }
    }

    fn parameter(&mut self, node: Id, kind: ParameterKind, variable: Option<Id>, pattern: Option<Id>) {
        let program = self.program;
        let local = variable.and_then(|variable| program.local(variable));
        let name = self.name(local.map_or("", |local| program.variable_name(local)));
        let op = self.unit.add_parameter(self.routine().id, kind, name, program.span(variable.unwrap_or(node)));
        self.note_parameter(node, variable, op);
        for target in variable.into_iter().chain(pattern) {
            self.store(target, op);
        }
        if let Some(local) = local {
            self.accesses.parameters.insert(local, (node, op));
        }
    }

    /// `return`, `next` or `break`.
    pub fn jump(&mut self, jump: Id, value: Option<Id>) {
        let value = match value {
            Some(value) => self.operand(value),
            None => self.literal(ClassId::NIL, None),
        };
        self.note_value(jump, value);
        match self.program[jump].kind() {
            Kind::Return => self.return_value(jump, value),
            _ if self.belongs_to_while(jump) => {}
            Kind::Break if !self.is_lambda(self.routine()) => self.routine_mut().breaks.push(value),
            _ => self.routine_mut().results.push(value),
        }
    }

    /// `return` leaves the innermost lambda, or else the unit.
    fn return_value(&mut self, jump: Id, value: OpId) {
        let depth = self.open.iter().rposition(|open| self.is_lambda(open)).unwrap_or(0);
        self.open[depth].results.push(value);
        if depth == 0 {
            self.unit.returns.push(self.program.span(jump));
            self.may_have_returned = true;
        }
    }

    fn is_lambda(&self, open: &OpenRoutine) -> bool {
        self.unit.body.routines[open.id as usize].is_lambda
    }

    fn belongs_to_while(&self, jump: Id) -> bool {
        let mut around = self.program.ancestors(jump).map(|node| self.program[node].kind());
        around.find(|kind| matches!(kind, Kind::While | Kind::Block)) == Some(Kind::While)
    }
}
