//! Makes the summary at the end of a run.

use super::renaming::Renaming;
use super::{Exit, Run};
use crate::taint::place::{Key, Place, Root};
use crate::taint::state::{Base, Subject, Subjects};
use crate::taint::summary::Summary;
use crate::taint::value::{Atom, Value};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A summary with more writes than this is cut down, since each caller would take them all over.
const MAX_WHOLE_CELLS: usize = 16;

impl Run<'_, '_> {
    pub(super) fn export(mut self, exit: Exit) -> Summary {
        self.analysis.work[self.function as usize] += self.allowance - self.budget;
        let mut summary = std::mem::take(&mut self.summary);
        summary.result = exit.binding.value;
        summary.verdict = exit.binding.verdict;
        summary.cleaned = exit.state.is_reached.then_some(exit.state.cleaned);
        for subjects in summary.verdict.lists().chain(&mut summary.cleaned) {
            *subjects = self.exported_subjects(subjects);
        }
        self.state.overrides.clear();
        self.forget_guesses(&mut summary);
        summary.cells = self.writes_to_inputs(&summary.result);
        summary.finals = exit.state.overrides.into_iter().filter(|&((place, _), _)| place.is_input()).collect();
        self.fill_escaping_closures(&mut summary);
        let mut exported = self.renamed(summary.clone());
        if exported.cells.len() > MAX_WHOLE_CELLS {
            self.leave_out_moves(&mut summary);
            exported = self.renamed(summary);
        }
        exported.bound(&self.analysis.places);
        exported
    }

    /// What an unknown method has given of a clean input is of no use to a caller.
    fn forget_guesses(&mut self, summary: &mut Summary) {
        let mut heap = std::mem::take(&mut self.heap);
        for value in heap.values_mut().flat_map(BTreeMap::values_mut).chain(summary.values_mut()) {
            let mut is_useless =
                |place: Place| place.is_input() && self.analysis.places.is_guessed(place) && !self.is_exposed(place);
            if value.objects().any(&mut is_useless) {
                *value = value
                    .iter()
                    .filter(|&(atom, _)| !matches!(atom, Atom::Object(place) if is_useless(place)))
                    .collect();
            }
        }
        self.heap = heap;
    }

    fn renamed(&mut self, mut summary: Summary) -> Summary {
        Renaming::new(&self.heap, &mut self.analysis.places).rename(&mut summary);
        summary
    }

    /// Drops the writes that only move what an input holds to another part of it, unless they are few and plain.
    fn leave_out_moves(&mut self, summary: &mut Summary) {
        let keeps_plain = summary.cells.len() <= MAX_WHOLE_CELLS;
        summary.cells.retain(|&(place, _), value| {
            let is_plain = value.objects().all(|object| !self.heap.contains_key(&object));
            (keeps_plain && is_plain) || !self.comes_from(value, self.analysis.places.root_of(place))
        });
        let Summary { cells, finals, .. } = summary;
        finals.retain(|(cell, _)| cells.contains_key(cell));
    }

    /// Whether nothing but that input can taint the value.
    fn comes_from(&mut self, value: &Value, input: Root) -> bool {
        let taints = self.flatten_exposed(value);
        taints
            .iter()
            .all(|(atom, _)| matches!(atom, Atom::Derived(from, _) if self.analysis.places.root_of(from) == input))
    }

    /// Those that speak of `self`, or of a parameter that is never assigned.
    fn exported_subjects(&self, subjects: &[Subject]) -> Subjects {
        let program = self.program;
        let parameters = &program[self.code.lists(self.function).0];
        let exported = |subject: &Subject| {
            let Base::Variable(variable) = subject.base else { return Some(subject.clone()) };
            let index = parameters.iter().position(|&node| self.variable_of_parameter(node) == Some(variable))?;
            let mut stores = program
                .subtree(self.root.node)
                .filter(|&node| program.local(node) == Some(variable) && program.is_stored(node));
            let is_assigned = stores.any(|node| !program.encloses(parameters[index], node));
            (!is_assigned).then(|| Subject { base: Base::Parameter(index as u32), steps: subject.steps.clone() })
        };
        subjects.iter().filter_map(exported).collect()
    }

    fn writes_to_inputs(&mut self, result: &Value) -> BTreeMap<(Place, Key), Value> {
        let places = &self.analysis.places;
        let mut writes = BTreeMap::new();
        for (&place, cells) in self.heap.iter().filter(|&(&place, _)| place.is_input() && !places.is_deep(place)) {
            for (&key, value) in cells {
                // The caller knows what was there before.
                let is_old = |atom| matches!(atom, Atom::Object(child) if is_part(places.parent(child), place, key));
                let is_module = |atom| matches!(atom, Atom::Object(held) if self.is_module_object(held));
                writes.insert((place, key), value.only(|atom| !is_old(atom) && !is_module(atom)));
            }
        }
        writes.retain(|&(place, key), value| !value.is_empty() && !self.is_memo(place, key, value, result));
        writes
    }

    /// Whether the write only keeps what this method alone reads, and would compute again from `self`. Such writes are
    /// most of all, and every caller would have to hand them on.
    fn is_memo(&mut self, place: Place, key: Key, value: &Value, result: &Value) -> bool {
        let Key::Field(name) = key else { return false };
        let is_this = place == self.analysis.places.root(Root::This);
        let is_returned = value.iter().all(|(atom, _)| result.has(atom));
        is_this && is_returned && self.file.is_only_reader(self.root.node, name) && self.comes_from(value, Root::This)
    }

    /// Gives each closure of this run that outlives it what it has captured, which may be another such closure.
    fn fill_escaping_closures(&mut self, summary: &mut Summary) {
        if self.visited_blocks.is_empty() {
            return;
        }
        let own_captures = self.own_captures();
        let mut pending: Vec<Atom> =
            summary.values_mut().flat_map(|value| value.iter()).map(|(atom, _)| atom).collect();
        let mut seen = FxHashSet::default();
        while let Some(atom) = pending.pop() {
            let (Atom::Object(place) | Atom::Closure(_, place)) = atom else { continue };
            if !seen.insert(atom) {
                continue;
            }
            if let Atom::Closure(function, _) = atom
                && place == own_captures
            {
                self.fill_captures(function);
            }
            let held = self.heap.get(&place).into_iter().flat_map(BTreeMap::values);
            pending.extend(held.flat_map(Value::iter).map(|(atom, _)| atom));
        }
    }
}

/// Whether `parent` says that a place is that part of the object, or anything within it.
fn is_part(parent: Option<(Place, Key)>, object: Place, key: Key) -> bool {
    parent.is_some_and(|(holder, part)| holder == object && (part == key || part == Key::Deep))
}
