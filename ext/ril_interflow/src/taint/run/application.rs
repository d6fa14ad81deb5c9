//! Applies the summary of a function to the values of one call.

use super::Run;
use super::arguments::Arguments;
use super::calls::Send;
use crate::code::{FunctionId, Sort};
use crate::taint::place::{Allocation, Key, Place, Root};
use crate::taint::state::{Base, Binding, Subject, Subjects, Verdict};
use crate::taint::summary::{Summary, bound};
use crate::taint::trace::Trace;
use crate::taint::value::{Atom, Reach, Value};
use ril_ir::{Id, Node, ParameterKind};
use rustc_hash::FxHashMap;
use std::hash::BuildHasher;
use std::rc::Rc;

/// The first of the parts of a call's allocations that stand for its callee's empty objects.
const FRESH: u32 = 1 << 28;
/// Closures that call each other through so many callees are not followed further.
const MAX_NESTING: usize = 8;

#[derive(Default)]
pub struct Inputs {
    pub this: Value,
    pub parameters: Vec<Value>,
    pub block: Value,
    pub captures: Value,
}

/// Turns the callee's values into the caller's.
struct Translation<'i> {
    call: Id,
    inputs: &'i Inputs,
    /// What each of the caller's closures has given so far.
    results: FxHashMap<Place, Value>,
    places: FxHashMap<Place, Value>,
    flattened: FxHashMap<(Place, Reach), Value>,
}

impl<'a> Run<'_, 'a> {
    /// Unless it `is_only` callee, it may not run.
    pub(super) fn call_function(
        &mut self,
        send: &Send<'a>,
        function: FunctionId,
        this: &Value,
        is_only: bool,
    ) -> Binding {
        let mut inputs = Inputs { this: this.clone(), block: send.arguments.block.clone(), ..Inputs::default() };
        inputs.parameters = self.bind(send.node, function, &send.arguments, false);
        if let Some(symbol) = send.block_symbol {
            inputs.block = Value::of(Atom::Sender(self.site(symbol)));
        }
        let value = self.apply(send.node, function, &inputs, is_only);
        let Some(summary) = self.summary_of(function) else { return Binding { value, verdict: Verdict::NEVER } };
        if let Some(cleaned) = summary.cleaned.as_ref().filter(|_| is_only) {
            for subject in self.subjects_at(send, function, cleaned) {
                self.clean(&subject);
            }
        }
        let [if_true, if_false] = [&summary.verdict.if_true, &summary.verdict.if_false]
            .map(|subjects| subjects.as_ref().map(|subjects| self.subjects_at(send, function, subjects)));
        Binding { value, verdict: Verdict { if_true, if_false } }
    }

    /// The subjects of a summary as the expressions of the call.
    fn subjects_at(&self, send: &Send, function: FunctionId, subjects: &[Subject]) -> Subjects {
        let mut found = Vec::new();
        for subject in subjects {
            let node = match subject.base {
                Base::This if send.receiver_node.is_none() => {
                    found.push(subject.clone());
                    continue;
                }
                Base::Parameter(index) => self.node_for_parameter(send, function, index as usize),
                _ => send.receiver_node,
            };
            match node {
                Some(node) if subject.steps.is_empty() => found.extend_from_slice(self.cleaning(node).on(true)),
                Some(node) => found.extend(self.subject(node).map(|mut outer| {
                    outer.steps.extend_from_slice(&subject.steps);
                    outer
                })),
                None => {}
            }
        }
        found
    }

    /// Only for the required parameters that come first.
    fn node_for_parameter(&self, send: &Send, function: FunctionId, index: usize) -> Option<Id> {
        let program = self.code.file(self.code.function(function).site).program();
        let is_required = |&node: &Id| matches!(program[node], Node::Parameter { role: ParameterKind::Required, .. });
        let is_leading = program[self.code.lists(function).0].get(..=index)?.iter().all(is_required);
        send.argument_nodes.get(index).copied().filter(|_| is_leading && index < send.arguments.positional.len())
    }

    /// None if it has yet to run.
    fn summary_of(&mut self, function: FunctionId) -> Option<Rc<Summary>> {
        self.analysis.schedule.note_read(self.function, function);
        self.analysis.summaries[function as usize].clone()
    }

    /// Gives the function's result.
    pub(super) fn apply(&mut self, call: Id, function: FunctionId, inputs: &Inputs, is_certain: bool) -> Value {
        self.analysis.demand(function);
        if self.expose(function, inputs) || self.analysis.summaries[function as usize].is_none() {
            self.analysis.summarize_for_caller(function);
        }
        let Some(summary) = self.summary_of(function) else { return Value::default() };
        let mut translation = Translation {
            call,
            inputs,
            results: FxHashMap::default(),
            places: FxHashMap::default(),
            flattened: FxHashMap::default(),
        };
        let is_intertwined = !summary.invocations.is_empty() || (!summary.cells.is_empty() && self.has_aliases(inputs));
        if is_intertwined && self.nesting < MAX_NESTING {
            self.nesting += 1;
            self.repeat_while(|run| run.apply_effects(&summary, &mut translation));
            self.nesting -= 1;
            translation.forget();
        }
        // All is translated before anything is written, since the summary speaks of the inputs as they were.
        for (&outlet, value) in &summary.outlets {
            let taints = self.translate(&mut translation, value, 0);
            self.emit(outlet, &taints);
        }
        let result = self.translate(&mut translation, &summary.result, FRESH);
        let raised: Vec<_> = summary
            .raised
            .iter()
            .map(|(&class, value)| (class, self.translate(&mut translation, value, FRESH + 1)))
            .collect();
        let finals = self.translate_cells(&mut translation, summary.finals.iter().map(|(cell, value)| (cell, value)));
        self.apply_writes(&summary, &mut translation);
        self.may_raise(None, &Value::default());
        for (class, value) in raised {
            let value = self.passed(value, call);
            self.may_raise(class, &value);
        }
        for (objects, key, value) in finals.into_iter().filter(|_| is_certain && !is_intertwined) {
            self.overwrite(&objects, key, &value);
        }
        result
    }

    /// Whether one object is given twice, so that the callee's writes to one input show in another.
    fn has_aliases(&self, inputs: &Inputs) -> bool {
        let all = inputs.parameters.iter().chain([&inputs.this]).flat_map(Value::objects);
        let mut objects: Vec<Place> = all.filter(|&place| !self.is_global(place)).collect();
        objects.sort_unstable();
        objects.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// The callee's writes and its calls of our closures may come in any order. Gives whether those gave more.
    fn apply_effects(&mut self, summary: &Summary, translation: &mut Translation) -> bool {
        let mut has_grown = false;
        translation.forget();
        self.apply_writes(summary, translation);
        translation.forget();
        for (&closure, arguments) in &summary.invocations {
            if self.budget == 0 && self.analysis.places.depth(closure) > 0 {
                continue;
            }
            let callable = self.resolve(translation, closure);
            let values =
                arguments.iter().zip(FRESH + 2..).map(|(value, part)| self.translate(translation, value, part));
            let arguments = Arguments::of(values.collect());
            let result = self.perhaps(|run| run.invoke(translation.call, &callable, &arguments, None)).value;
            has_grown |= translation.results.entry(closure).or_default().add(&result);
        }
        has_grown && summary.feeds_closures(&self.analysis.places)
    }

    fn apply_writes(&mut self, summary: &Summary, translation: &mut Translation) {
        let is_thorough = self.budget > 0;
        let cells = summary.cells.iter().filter(|(_, value)| is_thorough || value.has_source());
        for (objects, key, value) in self.translate_cells(translation, cells) {
            // A write to what is so vague would taint ever more with each call on the way up.
            let is_vague = |place: Place| {
                self.analysis.places.is_deep(place) || (self.is_shared(place) && objects.objects().count() > 1)
            };
            let objects = objects.only(|atom| !atom.object().is_some_and(is_vague));
            self.write(&objects, key, &value);
            match key {
                _ if !objects.objects().any(|place| place.is_input() || self.has_variable_for(place)) => {}
                Key::Field(name) => self.state.forget(|subject| subject.steps.contains(&name)),
                _ if self.is_plain_data(&value) => {}
                _ => self.state.forget(|subject| !subject.steps.is_empty()),
            }
        }
    }

    /// Whether a subject may speak of the object, which it cannot if the callee has just made it.
    fn has_variable_for(&self, place: Place) -> bool {
        !matches!(self.analysis.places.root_of(place), Root::Made(made) if made.node as usize == self.statement.index())
    }

    fn translate_cells<'s>(
        &mut self,
        translation: &mut Translation,
        cells: impl Iterator<Item = (&'s (Place, Key), &'s Value)>,
    ) -> Vec<(Value, Key, Value)> {
        let mut translated = Vec::new();
        for (&(place, key), value) in cells {
            let objects = self.resolve(translation, place);
            if objects.objects().next().is_some() {
                let part = FRESH | (rustc_hash::FxBuildHasher.hash_one((place, key)) as u32);
                translated.push((objects, key, self.translate(translation, value, part)));
            }
        }
        translated
    }

    /// A fresh object in the value becomes that `part` of the call's allocations.
    fn translate(&mut self, translation: &mut Translation, value: &Value, part: u32) -> Value {
        let mut found = Value::default();
        for (atom, inner) in value.iter() {
            let outer = match atom {
                Atom::Source(_) | Atom::Pattern(_) | Atom::Sender(_) => Value::of(atom),
                Atom::Fresh => self.made_by_callee(translation.call, part, Sort::Other),
                Atom::Object(place) => self.resolve(translation, place),
                Atom::Derived(place, reach) => self.resolve_flat(translation, place, reach),
                Atom::Closure(function, captures) => self
                    .resolve(translation, captures)
                    .objects()
                    .map(|place| (Atom::Closure(function, place), inner))
                    .collect(),
            };
            self.budget = self.budget.saturating_sub(outer.len());
            for (atom, trace) in outer.iter() {
                let traces = &self.analysis.traces;
                let is_too_far = atom.is_taint()
                    && traces.length(trace).saturating_add(traces.length(inner)) > self.analysis.rules.max_steps;
                if !is_too_far && !found.has(atom) {
                    let is_traced = atom.is_taint() || matches!(atom, Atom::Object(place) if place.is_input());
                    found.insert(atom, if is_traced { self.analysis.traces.both(trace, inner) } else { Trace::NONE });
                }
            }
        }
        bound(&mut found, &self.analysis.places);
        found
    }

    fn resolve_flat(&mut self, translation: &mut Translation, place: Place, reach: Reach) -> Value {
        if let Some(known) = translation.flattened.get(&(place, reach)) {
            return known.clone();
        }
        let value = self.resolve(translation, place);
        let taints = self.flatten(&value, reach);
        let taints = self.entering(translation, place, taints);
        translation.flattened.insert((place, reach), taints.clone());
        taints
    }

    /// What the callee's place is here.
    fn resolve(&mut self, translation: &mut Translation, place: Place) -> Value {
        if let Some(known) = translation.places.get(&place) {
            return known.clone();
        }
        let inputs = translation.inputs;
        let value = match (self.analysis.places.parent(place), self.analysis.places.root_of(place)) {
            (Some((parent, key)), _) => {
                let parents = self.resolve(translation, parent);
                self.read(&parents, key)
            }
            (None, Root::This) => inputs.this.clone(),
            (None, Root::Parameter(index)) => inputs.parameters.get(index as usize).cloned().unwrap_or_default(),
            (None, Root::Block) => inputs.block.clone(),
            (None, Root::Captures) => inputs.captures.clone(),
            (None, Root::Result(closure)) => translation.results.get(&closure).cloned().unwrap_or_default(),
            (None, Root::Made(allocation)) => self.made_by_callee(translation.call, allocation.part, allocation.sort),
            (None, Root::Module(_) | Root::Shared(_)) => Value::of(Atom::Object(place)),
        };
        let value = self.entering(translation, place, value);
        translation.places.insert(place, value.clone());
        value
    }

    /// Adds the call to the way of an argument.
    fn entering(&mut self, translation: &Translation, place: Place, value: Value) -> Value {
        if matches!(self.analysis.places.root_of(place), Root::Result(_)) {
            value
        } else {
            self.passed(value, translation.call)
        }
    }

    fn made_by_callee(&mut self, call: Id, part: u32, sort: Sort) -> Value {
        let allocation = Allocation { node: call.index() as u32, part, is_own: false, sort };
        Value::of(Atom::Object(self.analysis.places.root(Root::Made(allocation))))
    }

    /// Calls the methods on one object, with nothing for their parameters.
    pub fn call_in_any_order(mut self, methods: &[FunctionId]) {
        let inputs = Inputs { this: self.allocate(self.root.node, 0, Sort::Other), ..Inputs::default() };
        self.repeat(|run| {
            for &method in methods {
                run.apply(run.root.node, method, &inputs, false);
            }
        });
    }
}

impl Translation<'_> {
    /// For when the heap has changed.
    fn forget(&mut self) {
        self.places.clear();
        self.flattened.clear();
    }
}
