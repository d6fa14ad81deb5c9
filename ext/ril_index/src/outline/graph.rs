//! The edges of a body in the other direction, and what each value depends on.

use super::{Body, CallKind, Op, OpId, Storage};

pub struct Graph {
    users: Edges,
    /// For each operation, the bits of what a caller gives that its value may depend on.
    inputs: Vec<u8>,
    calls: usize,
}

/// The operations that each operation leads to, all in one list.
struct Edges {
    /// For each operation, where its part of the list starts. One more marks the end.
    starts: Box<[u32]>,
    targets: Box<[OpId]>,
}

const RECEIVER: u8 = 1;
const ARGUMENTS: u8 = 2;

impl Graph {
    pub fn new(body: &Body) -> Self {
        let (mut uses, mut dependences) = (Vec::new(), Vec::new());
        let mut last_users = vec![None; body.ops.len()];
        for op in body.ids() {
            body[op].operands(|operand| {
                if last_users[operand as usize].replace(op) != Some(op) {
                    uses.push((operand, op));
                }
            });
            dependencies(body, op, |dependency| dependences.push((dependency, op)));
        }
        let (users, dependents) = (Edges::new(body, &uses), Edges::new(body, &dependences));
        let mut inputs: Vec<u8> = body.ids().map(|op| own_inputs(body, op)).collect();
        let mut pending: Vec<OpId> = body.ids().filter(|&op| inputs[op as usize] != 0).collect();
        while let Some(op) = pending.pop() {
            for &dependent in dependents.from(op) {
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
        self.users.from(op)
    }

    pub fn depends_on_receiver(&self, op: OpId) -> bool {
        self.inputs[op as usize] & RECEIVER != 0
    }

    pub fn depends_on_arguments(&self, op: OpId) -> bool {
        self.inputs[op as usize] & ARGUMENTS != 0
    }
}

impl Edges {
    /// Those that start at one operation keep their order.
    fn new(body: &Body, edges: &[(OpId, OpId)]) -> Self {
        let mut starts = vec![0; body.ops.len() + 1];
        for &(from, _) in edges {
            starts[from as usize] += 1;
        }
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        // Each is the end of its part now, and becomes the start as that is filled from the back.
        let mut targets = vec![0; edges.len()];
        for &(from, to) in edges.iter().rev() {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Self { starts: starts.into(), targets: targets.into() }
    }

    fn from(&self, op: OpId) -> &[OpId] {
        &self.targets[self.starts[op as usize] as usize..self.starts[op as usize + 1] as usize]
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
