//! The edges of a body in the other direction, and what each value depends on.

use super::{Body, CallKind, Op, OpId, Storage};
use smallvec::SmallVec;

pub struct Graph {
    users: Vec<SmallVec<[OpId; 2]>>,
    inputs: Vec<u8>,
    calls: usize,
}

const RECEIVER: u8 = 1;
const ARGUMENTS: u8 = 2;

impl Graph {
    pub fn new(body: &Body) -> Self {
        let mut users = vec![SmallVec::<[OpId; 2]>::new(); body.ops.len()];
        let mut dependents = users.clone();
        let mut inputs = vec![0; body.ops.len()];
        for op in body.ids() {
            body[op].operands(|operand| {
                let users = &mut users[operand as usize];
                users.extend((users.last() != Some(&op)).then_some(op));
            });
            let mut depend = |on: OpId| dependents[on as usize].push(op);
            let (routine, is_outermost) = (body.home(op), body.homes[op as usize] == 0);
            let call = routine.closure.and_then(|it| if let Op::Closure { call, .. } = body[it] { call } else { None });
            match &body[op] {
                Op::SelfValue | Op::Read { storage: Storage::Instance, .. } => inputs[op as usize] = RECEIVER,
                Op::Parameter(_) if is_outermost => inputs[op as usize] = RECEIVER | ARGUMENTS,
                Op::Parameter(_) => call.into_iter().for_each(|call| body[call].operands(&mut depend)),
                // What a collection holds is the same for all callers.
                Op::Array(_) | Op::Hash(_) | Op::Range(_) => {}
                Op::Call(call) => {
                    inputs[op as usize] = if call.kind == CallKind::Yield { ARGUMENTS } else { 0 };
                    body[op].operands(&mut depend);
                    call.arguments
                        .last()
                        .filter(|_| call.has_keywords)
                        .into_iter()
                        .for_each(|it| body[it.value].operands(&mut depend));
                    body.block_of(call).into_iter().for_each(|it| depend(body.routines[it as usize].result));
                }
                other => other.operands(depend),
            }
        }
        let mut pending: Vec<OpId> = body.ids().filter(|&it| inputs[it as usize] != 0).collect();
        while let Some(op) = pending.pop() {
            for &dependent in &dependents[op as usize] {
                if inputs[op as usize] & !inputs[dependent as usize] != 0 {
                    inputs[dependent as usize] |= inputs[op as usize];
                    pending.push(dependent);
                }
            }
        }
        Self { users, inputs, calls: body.ids().filter(|&it| body.call(it).is_some()).count() }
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
