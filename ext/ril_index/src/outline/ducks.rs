//! Which methods a body calls on one value. Where its class is not known, they still tell which classes it may have.

use super::{Body, CallKind, Op, OpId};
use crate::symbol::{Sym, sym};
use rustc_hash::FxHashMap;

/// Through how many operations a value is followed back.
const MAX_STEPS: usize = 8;

/// By what the value is known as.
pub struct Ducks(FxHashMap<Sym, Vec<Sym>>);

impl Ducks {
    pub fn new(body: &Body) -> Self {
        let mut by_value = FxHashMap::<Sym, Vec<Sym>>::default();
        for call in body.ids().filter_map(|op| body.call(op)) {
            if call.kind == CallKind::Method && call.is_checkable {
                by_value.entry(identity(body, call.receiver, MAX_STEPS)).or_default().push(call.name);
            }
        }
        for names in by_value.values_mut() {
            names.sort_unstable();
            names.dedup();
        }
        Self(by_value)
    }

    /// Each once.
    pub fn called_on(&self, body: &Body, value: OpId) -> &[Sym] {
        self.0.get(&identity(body, value, MAX_STEPS)).map_or(&[], Vec::as_slice)
    }
}

/// The name of the parameter, the variable or the method from which the value comes.
pub fn name_of_value(body: &Body, value: OpId) -> Option<Sym> {
    let origin = origin(body, value);
    match &body[origin] {
        Op::Parameter(index) => Some(body.home(origin).parameters[*index].name),
        Op::Read { name, .. } => Some(*name),
        Op::Call(call) => Some(call.name),
        _ => None,
    }
}

/// Two reads of one variable are taken to give one value, and so are two calls like `order.customer`.
fn identity(body: &Body, value: OpId, steps: usize) -> Sym {
    let origin = origin(body, value);
    match &body[origin] {
        Op::SelfValue => sym("self"),
        Op::Read { name, .. } => *name,
        Op::Call(call) if call.arguments.is_empty() && call.block.is_none() && steps > 0 => {
            identity(body, call.receiver, steps - 1).and(call.name)
        }
        _ => Sym::default().nth(origin as usize),
    }
}

/// What the value is before any test. Of several that meet, the earliest stands for all.
fn origin(body: &Body, mut value: OpId) -> OpId {
    for _ in 0..MAX_STEPS {
        value = match &body[value] {
            Op::Narrow { value, .. } => *value,
            Op::Join(values) if !values.is_empty() => values[0],
            _ => break,
        };
    }
    value
}
