//! What one unit contributes to the index, and under which topics.

use super::{ArgumentCounts, Entry, Hint, Method, Place, Topic, UnitId};
use crate::outline::{Body, Call, CallKind, Meaning, Op, OpId, Storage, TOP, This};
use crate::symbol::{Sym, sym};

/// They make a symbol with the text of a string.
const CONVERSIONS: [Sym; 2] = [sym("to_sym"), sym("intern")];

pub(crate) fn methods_of(unit: UnitId, body: &Body) -> Vec<(Topic, Method)> {
    let mut all = Vec::new();
    for (ordinal, declaration) in body.declarations.iter().enumerate() {
        let method = Method { unit, ordinal, declaration: declaration.clone() };
        if let Meaning::Alias(old_name) = declaration.meaning {
            all.push((Topic::Aliases(old_name), method.clone()));
        }
        all.push((Topic::Methods(declaration.name), method));
    }
    all
}

pub(crate) fn entries_of(unit: UnitId, body: &Body) -> Vec<(Topic, Entry)> {
    let mut all = Vec::new();
    let entry = |op, hint| new_entry(body, Place { unit, op }, hint);
    for &name in &body.mentions {
        all.push((Topic::Mentions(name), entry(0, Hint::None)));
    }
    for op in body.ids() {
        match body[op] {
            Op::Call(ref call) if call.kind != CallKind::Yield => add_call(body, Place { unit, op }, call, &mut all),
            Op::Read { name, storage, .. } => all.push((Topic::Reads(name), entry(op, holder(body, op, storage)))),
            Op::Write { name, storage, .. } => all.push((Topic::Writes(name), entry(op, holder(body, op, storage)))),
            Op::Constant { name, .. } => all.push((Topic::Reads(name), entry(op, Hint::None))),
            Op::SetConstant { name, namespace, value } => {
                let hint = match body[value] {
                    Op::Module(opening) => Hint::Opens(opening),
                    _ if namespace.is_none() => Hint::Own(body.lexical, false),
                    _ => Hint::None,
                };
                all.push((Topic::Writes(name), entry(op, hint)));
            }
            _ => {}
        }
    }
    all
}

fn new_entry(body: &Body, place: Place, hint: Hint) -> Entry {
    Entry { place, hint, counts: ArgumentCounts::default(), is_in_block: body.homes[place.op as usize] != 0 }
}

fn add_call(body: &Body, place: Place, call: &Call, all: &mut Vec<(Topic, Entry)>) {
    let receiver = match body[body.resolve(call.receiver)] {
        Op::SelfValue => self_at(body, place.op),
        Op::Constant { name, .. } => Hint::Constant(name),
        _ => Hint::None,
    };
    if let CallKind::Dynamic(name) = call.kind {
        let hint = name_pattern(body, name).unwrap_or(receiver);
        all.push((Topic::DynamicCalls, Entry { counts: ArgumentCounts::of(call, 1), ..new_entry(body, place, hint) }));
    }
    all.push((
        Topic::Calls(call.name),
        Entry { counts: ArgumentCounts::of(call, 0), ..new_entry(body, place, receiver) },
    ));
}

/// Whose variable the operation reads or writes.
pub fn holder(body: &Body, op: OpId, storage: Storage) -> Hint {
    match storage {
        Storage::Instance => self_at(body, op),
        Storage::Class => Hint::Own(body.lexical, false),
        Storage::Global => Hint::None,
    }
}

/// Outside methods, a block often belongs to a DSL that runs it with another `self`.
fn self_at(body: &Body, op: OpId) -> Hint {
    let is_in_plain_block = body.home(op).this == This::Outer;
    match body.this_at(op) {
        This::Instance(owner, false) => Hint::Own(owner.opening, owner.singleton),
        This::Module(owner) if !is_in_plain_block && !owner.singleton => Hint::Own(owner.opening, true),
        This::Main if !is_in_plain_block => Hint::Own(TOP, false),
        _ => Hint::None,
    }
}

/// How a computed name starts and ends. Only earlier operations are followed, since a loop may feed one to itself.
fn name_pattern(body: &Body, name: OpId) -> Option<Hint> {
    match body[body.resolve(name)] {
        Op::Pattern { prefix, suffix, .. } => Some(Hint::Pattern(prefix, suffix)),
        Op::Call(ref call) if CONVERSIONS.contains(&call.name) && call.receiver < name => {
            name_pattern(body, call.receiver)
        }
        Op::Narrow { value, .. } if value < name => name_pattern(body, value),
        _ => None,
    }
}
