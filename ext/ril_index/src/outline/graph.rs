//! The edges of a body in the other direction, and what each value depends on.

use super::{Body, CallKind, Op, OpId, Storage};
use smallvec::SmallVec;

type Ops = SmallVec<[OpId; 2]>;

pub struct Graph {
    users: Vec<Ops>,
    /// For each operation, the bits of what a caller gives that its value may depend on.
    inputs: Vec<u8>,
    calls: usize,
}

const RECEIVER: u8 = 1;
const ARGUMENTS: u8 = 2;

impl Graph {
    pub fn new(body: &Body) -> Self {
        let mut users = vec![Ops::new(); body.ops.len()];
        let mut dependents = users.clone();
        for op in body.ids() {
            body[op].operands(|operand| {
                if users[operand as usize].last() != Some(&op) {
                    users[operand as usize].push(op);
                }
            });
            dependencies(body, op, |dependency| dependents[dependency as usize].push(op));
        }
        let mut inputs: Vec<u8> = body.ids().map(|op| own_inputs(body, op)).collect();
        let mut pending: Vec<OpId> = body.ids().filter(|&op| inputs[op as usize] != 0).collect();
        while let Some(op) = pending.pop() {
            for &dependent in &dependents[op as usize] {
                if inputs[op as usize] & !inputs[dependent as usize] != 0 {
                    inputs[dependent as usize] |= inputs[op as usize];
                    pending.push(dependent);
                }
            }
        }
        Self { users, inputs, calls: body.ids().filter(|&op| body.call(op).is_some()).count() }
    }

    pub fn calls(&self) -> usize {
        self.calls
    }

    pub fn users(&self, op: OpId) -> &[OpId] {
        &self.users[op as usize]
    }

    pub fn depends_on_receiver(&self, op: OpId) -> bool {
        self.inputs[op as usize] & RECEIVER != 0
    }

    pub fn depends_on_arguments(&self, op: OpId) -> bool {
        self.inputs[op as usize] & ARGUMENTS != 0
    }
}

/// What the operation itself takes from the unit's caller.
fn own_inputs(body: &Body, op: OpId) -> u8 {
    match &body[op] {
        Op::SelfValue | Op::Read { storage: Storage::Instance, .. } => RECEIVER,
        Op::Parameter(_) if body.homes[op as usize] == 0 => RECEIVER | ARGUMENTS,
        Op::Call(call) if call.kind == CallKind::Yield => ARGUMENTS,
        _ => 0,
    }
}

/// The operations on whose values that of the operation depends.
fn dependencies(body: &Body, op: OpId, mut visit: impl FnMut(OpId)) {
    match &body[op] {
        Op::Parameter(_) => {
            if let Some(call) = body.call_of_block(body.home(op)) {
                body[call].operands(visit);
            }
        }
        // What a collection holds is the same for all callers.
        Op::Array(_) | Op::Hash(_) | Op::Range(_) => {}
        Op::Call(call) => {
            body[op].operands(&mut visit);
            if let Some(keywords) = call.arguments.last().filter(|_| call.has_keywords) {
                body[keywords.value].operands(&mut visit);
            }
            if let Some(block) = body.block_of(call) {
                visit(body.routines[block as usize].result);
            }
        }
        other => other.operands(visit),
    }
}
