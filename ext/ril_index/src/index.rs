//! Where each name is called, read, written and defined.

use crate::outline::*;
use crate::symbol::{Side, Sym, sym};
use rustc_hash::FxHashMap;

pub type UnitId = u32;

/// An operation. It stays valid while its unit's body does not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub unit: UnitId,
    pub op: OpId,
}

/// A method or a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Callable {
    pub unit: UnitId,
    pub routine: RoutineId,
}

/// An atomic goal: something that is read off the files, and that an edit may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Topic {
    Unit(UnitId),
    /// `super` counts as a call of its method's name.
    Calls(Sym),
    /// The calls of `send` with a computed name.
    DynamicCalls,
    /// Of variables and constants.
    Reads(Sym),
    Writes(Sym),
    Mentions(Sym),
    Methods(Sym),
    /// By the old name.
    Aliases(Sym),
    Constant(Sym),
    /// All constants, which an annotation may name.
    ConstantNames,
    Descendants(Side),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub place: Place,
    pub hint: Hint,
    pub counts: ArgumentCounts,
}

/// What the text alone says about the receiver of a call, or the holder of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hint {
    None,
    /// It has the methods of this side of an opening.
    Own(Sym, bool),
    Constant(Sym),
    /// For a dynamic call, how the name starts and ends.
    Pattern(Sym, Sym),
}

/// How many arguments a call passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ArgumentCounts {
    /// Without splats and keywords.
    pub count: u16,
    pub has_splat: bool,
    pub has_keywords: bool,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub unit: UnitId,
    /// Its place among the declarations of the unit.
    pub ordinal: usize,
    pub declaration: Declaration,
}

#[derive(Default)]
pub struct Index {
    entries: FxHashMap<Topic, Vec<Entry>>,
    methods: FxHashMap<Topic, Vec<Method>>,
}

impl Index {
    pub fn entries(&self, topic: Topic) -> &[Entry] {
        self.entries.get(&topic).map_or(&[], Vec::as_slice)
    }

    pub fn methods(&self, topic: Topic) -> &[Method] {
        self.methods.get(&topic).map_or(&[], Vec::as_slice)
    }

    pub fn all_methods(&self) -> impl Iterator<Item = &Method> {
        self.methods.iter().filter(|it| matches!(it.0, Topic::Methods(_))).flat_map(|it| it.1)
    }

    pub fn all_writes(&self) -> impl Iterator<Item = (Sym, &[Entry])> {
        self.entries.iter().filter_map(
            |(topic, entries)| if let Topic::Writes(name) = topic { Some((*name, &entries[..])) } else { None },
        )
    }

    /// A copy for units with new numbers, in which all is in the order of those.
    pub(crate) fn renumbered(&self, renumber: impl Fn(UnitId) -> UnitId) -> Self {
        let entries = copy_in_order(&self.entries, |entries| {
            entries.iter_mut().for_each(|entry| entry.place.unit = renumber(entry.place.unit));
            entries.sort_by_key(|entry| entry.place.unit);
        });
        let methods = copy_in_order(&self.methods, |methods| {
            methods.iter_mut().for_each(|method| method.unit = renumber(method.unit));
            methods.sort_by_key(|method| method.unit);
        });
        Self { entries, methods }
    }

    /// Replaces what the unit contributes, and adds the topics whose answers change to `changed`.
    pub fn replace(&mut self, unit: UnitId, old: Option<&Body>, new: Option<&Body>, changed: &mut Vec<Topic>) {
        let [before, after] = [old, new].map(|body| body.map_or(Vec::new(), |body| entries(unit, body)));
        swap(&mut self.entries, before, after, |it| it.place.unit == unit, PartialEq::eq, changed);
        let [before, after] = [old, new].map(|body| body.map_or(Vec::new(), |body| methods(unit, body)));
        // A definition that has only moved is the same one.
        let is_same =
            |a: &Method, b: &Method| a.declaration == Declaration { op: a.declaration.op, ..b.declaration.clone() };
        swap(&mut self.methods, before, after, |it| it.unit == unit, is_same, changed);
    }
}

/// A hash table is walked in an order that depends on how it was filled, so the copy is filled in the order of topics.
fn copy_in_order<T: Clone>(table: &FxHashMap<Topic, Vec<T>>, adjust: impl Fn(&mut [T])) -> FxHashMap<Topic, Vec<T>> {
    let mut rows: Vec<_> = table.iter().map(|(&topic, items)| (topic, items.clone())).collect();
    rows.sort_unstable_by_key(|&(topic, _)| topic);
    for (_, items) in &mut rows {
        adjust(items);
    }
    rows.into_iter().collect()
}

fn swap<T>(
    table: &mut FxHashMap<Topic, Vec<T>>,
    mut before: Vec<(Topic, T)>,
    mut after: Vec<(Topic, T)>,
    is_own: impl Fn(&T) -> bool,
    is_same: impl Fn(&T, &T) -> bool,
    changed: &mut Vec<Topic>,
) {
    if !before.is_empty() {
        before.sort_by_key(|it| it.0);
        after.sort_by_key(|it| it.0);
    }
    fn group<T>(sorted: &[(Topic, T)], topic: Topic) -> &[(Topic, T)] {
        &sorted[sorted.partition_point(|it| it.0 < topic)..sorted.partition_point(|it| it.0 <= topic)]
    }
    for old in before.chunk_by(|a, b| a.0 == b.0) {
        let (topic, new) = (old[0].0, group(&after, old[0].0));
        changed.extend(
            (old.len() != new.len() || !old.iter().zip(new).all(|(a, b)| is_same(&a.1, &b.1))).then_some(topic),
        );
        let all = table.entry(topic).or_default();
        all.retain(|it| !is_own(it));
        if all.is_empty() {
            table.remove(&topic);
        }
    }
    for (topic, item) in after {
        changed.extend(group(&before, topic).is_empty().then_some(topic));
        table.entry(topic).or_default().push(item);
    }
}

fn methods(unit: UnitId, body: &Body) -> Vec<(Topic, Method)> {
    let mut all = Vec::new();
    for (ordinal, declaration) in body.declarations.iter().enumerate() {
        let method = Method { unit, ordinal, declaration: declaration.clone() };
        all.extend(if let Meaning::Alias(old) = declaration.meaning {
            Some((Topic::Aliases(old), method.clone()))
        } else {
            None
        });
        all.push((Topic::Methods(declaration.name), method));
    }
    all
}

fn entries(unit: UnitId, body: &Body) -> Vec<(Topic, Entry)> {
    let entry = |op, hint, counts| Entry { place: Place { unit, op }, hint, counts };
    let mut all: Vec<_> = body
        .mentions
        .iter()
        .map(|&it| (Topic::Mentions(it), entry(0, Hint::None, ArgumentCounts::default())))
        .collect();
    for op in body.ids() {
        let (topic, hint) = match &body[op] {
            Op::Call(call) if call.kind == CallKind::Yield => continue,
            Op::Call(call) => {
                let hint = match body[body.resolve(call.receiver)] {
                    Op::SelfValue => own(body, op),
                    Op::Constant { name, .. } => Hint::Constant(name),
                    _ => Hint::None,
                };
                if let CallKind::Dynamic(name) = call.kind {
                    all.push((
                        Topic::DynamicCalls,
                        entry(op, pattern(body, name).unwrap_or(hint), ArgumentCounts::of(call, 1)),
                    ));
                }
                all.push((Topic::Calls(call.name), entry(op, hint, ArgumentCounts::of(call, 0))));
                continue;
            }
            &Op::Read { name, storage, .. } => (Topic::Reads(name), holder(body, op, storage)),
            &Op::Write { name, storage, .. } => (Topic::Writes(name), holder(body, op, storage)),
            &Op::Constant { name, .. } => (Topic::Reads(name), Hint::None),
            &Op::SetConstant { name, .. } => (Topic::Writes(name), Hint::None),
            _ => continue,
        };
        all.push((topic, entry(op, hint, ArgumentCounts::default())));
    }
    all
}

pub fn holder(body: &Body, op: OpId, storage: Storage) -> Hint {
    match storage {
        Storage::Instance => own(body, op),
        Storage::Class => Hint::Own(body.lexical, false),
        Storage::Global => Hint::None,
    }
}

/// Outside methods, a block often belongs to a DSL that runs it with another `self`.
fn own(body: &Body, op: OpId) -> Hint {
    let is_plain = body.home(op).this != This::Outer;
    match body.this_at(op) {
        This::Instance(owner, false) => Hint::Own(owner.opening, owner.singleton),
        This::Module(owner) if is_plain && !owner.singleton => Hint::Own(owner.opening, true),
        This::Main if is_plain => Hint::Own(TOP, false),
        _ => Hint::None,
    }
}

fn pattern(body: &Body, name: OpId) -> Option<Hint> {
    match &body[body.resolve(name)] {
        &Op::Pattern { prefix, suffix, .. } => Some(Hint::Pattern(prefix, suffix)),
        Op::Call(call) if [sym("to_sym"), sym("intern")].contains(&call.name) && call.receiver < name => {
            pattern(body, call.receiver)
        }
        &Op::Narrow { value, .. } if value < name => pattern(body, value),
        _ => None,
    }
}

impl ArgumentCounts {
    pub fn of(call: &Call, skipped: usize) -> Self {
        let plain = call.arguments.iter().skip(skipped).filter(|it| !it.is_splat).count();
        let has_splat = call.arguments.iter().any(|it| it.is_splat);
        Self {
            count: plain.saturating_sub(usize::from(call.has_keywords)) as u16,
            has_splat,
            has_keywords: call.has_keywords,
        }
    }

    /// Whether a method that takes from `least` to `most` arguments may accept them.
    pub fn fits(self, least: usize, most: Option<usize>) -> bool {
        let count = usize::from(self.count);
        (self.has_splat || count + usize::from(self.has_keywords) >= least) && most.is_none_or(|most| count <= most)
    }
}

impl Place {
    pub fn at(self, op: OpId) -> Self {
        Self { op, ..self }
    }
}

impl Callable {
    pub fn method(unit: UnitId) -> Self {
        Self { unit, routine: 0 }
    }

    pub fn around(body: &Body, place: Place) -> Self {
        Self { unit: place.unit, routine: body.homes[place.op as usize] }
    }
}
