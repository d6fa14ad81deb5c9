//! Makes the summary at the end of a run. It keeps only the objects that a caller can reach, and that hold something.

use super::{Exit, Run};
use crate::taint::place::{Key, Place, Root};
use crate::taint::state::{Base, Subject, Subjects};
use crate::taint::summary::Summary;
use crate::taint::value::{Atom, Value};
use rustc_hash::{FxHashMap, FxHashSet};

impl Run<'_, '_> {
    pub(super) fn export(mut self, exit: Exit) -> Summary {
        let mut summary = std::mem::take(&mut self.summary);
        summary.result = exit.binding.value;
        summary.verdict = exit.binding.verdict;
        summary.cleaned = exit.state.is_reached.then_some(exit.state.cleaned);
        for subjects in summary.verdict.lists().chain(&mut summary.cleaned) {
            *subjects = self.exported_subjects(subjects);
        }
        let places = &self.analysis.places;
        summary.finals = exit.state.overrides.into_iter().filter(|&((place, _), _)| places.is_input(place)).collect();

        let mentions = self.reachable_objects(&mut summary);
        let kept = self.worth_keeping(&mentions);
        let places = &self.analysis.places;
        for (&place, cells) in self.heap.iter().filter(|&(place, _)| kept.contains(place)) {
            for (&key, value) in cells {
                // The caller knows what was there before.
                let is_link = |atom| matches!(atom, Atom::Object(child) if places.is_input(child) && is_part(places.parent(child), place, key));
                let value = value.only(|atom| !is_link(atom));
                if !value.is_empty() {
                    summary.cells.insert((place, key), value);
                }
            }
        }
        let is_dropped = |place: Place| matches!(places.root_of(place), Root::Made(_)) && !kept.contains(&place);
        for value in summary.values_mut() {
            if value.objects().any(is_dropped) {
                *value = value
                    .only(|atom| !matches!(atom, Atom::Object(place) if is_dropped(place)))
                    .with(&Value::of(Atom::Fresh));
            }
        }
        // A part that holds nothing is as good as one that was never written, unless it replaces something.
        summary.cells.retain(|_, value| value.iter().any(|(atom, _)| atom != Atom::Fresh));
        summary.bound(&mut self.analysis.places);
        summary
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

    /// How often each object that outlives the run is mentioned.
    fn reachable_objects(&mut self, summary: &mut Summary) -> FxHashMap<Place, usize> {
        let mut filled = FxHashSet::default();
        loop {
            let (mentions, closures) = self.count_mentions(summary);
            let unfilled: Vec<u32> = closures.into_iter().filter(|&function| filled.insert(function)).collect();
            if unfilled.is_empty() {
                return mentions;
            }
            for function in unfilled {
                self.fill_captures(function);
            }
        }
    }

    /// Also gives this run's closures among them.
    fn count_mentions(&mut self, summary: &mut Summary) -> (FxHashMap<Place, usize>, Vec<u32>) {
        let own_captures = self.own_captures();
        let (mut mentions, mut closures) = (FxHashMap::<Place, usize>::default(), Vec::new());
        let inputs = self.heap.iter().filter(|&(&place, _)| self.analysis.places.is_input(place));
        let mut pending: Vec<&Value> = inputs.clone().flat_map(|(_, cells)| cells.values()).collect();
        mentions.extend(inputs.map(|(&place, _)| (place, 1)));
        pending.extend([&summary.result, &summary.raised].into_iter().chain(summary.invocations.values().flatten()));
        while let Some(value) = pending.pop() {
            for (atom, _) in value.iter() {
                let (Atom::Object(place) | Atom::Closure(_, place)) = atom else { continue };
                if let Atom::Closure(function, _) = atom
                    && place == own_captures
                {
                    closures.push(function);
                }
                let count = mentions.entry(place).or_default();
                *count += 1;
                if *count == 1 {
                    pending.extend(self.heap.get(&place).into_iter().flat_map(|cells| cells.values()));
                }
            }
        }
        (mentions, closures)
    }

    /// The inputs, the new objects that lead to something, and those whose identity shows since two parts hold them.
    fn worth_keeping(&self, mentions: &FxHashMap<Place, usize>) -> FxHashSet<Place> {
        let places = &self.analysis.places;
        let is_made = |place: Place| matches!(places.root_of(place), Root::Made(_));
        let is_shared_container =
            |place: Place| mentions[&place] > 1 && places.sort(place) != Some(crate::code::Sort::Text);
        let mut kept: FxHashSet<Place> =
            mentions.keys().copied().filter(|&place| !is_made(place) || is_shared_container(place)).collect();
        loop {
            let holds_something = |place: &Place| {
                let mut atoms = self.heap.get(place).into_iter().flat_map(|cells| cells.values()).flat_map(Value::iter);
                atoms.any(|(atom, _)| !matches!(atom, Atom::Object(inner) if !kept.contains(&inner)))
            };
            let more: Vec<Place> =
                mentions.keys().filter(|place| !kept.contains(place) && holds_something(place)).copied().collect();
            if more.is_empty() {
                return kept;
            }
            kept.extend(more);
        }
    }
}

/// Whether `parent` says that a place is that part of the object, or anything within it.
fn is_part(parent: Option<(Place, Key)>, object: Place, key: Key) -> bool {
    parent.is_some_and(|(holder, part)| holder == object && (part == key || part == Key::Deep))
}
