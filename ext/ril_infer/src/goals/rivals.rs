//! Methods that many files define, as in a project with several copies of one library.
//!
//! To join each call with each of them would take time in the square of the copies. In a whole project a call is thus
//! taken to run the nearest, or some unknown one. The snapshot has its units, definitions and calls in the order of the
//! files' paths, so what is near stands side by side.

use super::lookup::Identity;
use super::responders::{Search, Target};
use super::*;

/// A method may be defined in this many files before only the nearest counts.
const MAX_RIVAL_FILES: usize = 3;
/// How many calls of one name are searched for the callers of a method.
const MAX_SEARCHED_CALLS: usize = 12_000;

impl<'a> Solver<'a> {
    /// In how many files the definitions are, if those are too many.
    pub(super) fn rival_files(&self, definitions: &[Definition]) -> Option<usize> {
        if definitions.len() <= MAX_RIVAL_FILES || !self.is_solving_all() {
            return None;
        }
        let file_of = |definition: &Definition| self.world.file_number(definition.unit);
        let files = definitions.chunk_by(|one, next| file_of(one) == file_of(next)).count();
        (files > MAX_RIVAL_FILES).then_some(files)
    }

    /// How many files define the method, or 1 unless those are too many.
    pub(super) fn copies_of(&mut self, method: Callable) -> usize {
        let Some(Identity { owner: Some(owner), name }) = self.identity(method) else { return 1 };
        let definitions = self.definitions(name);
        self.rival_files(definitions.of(owner)).unwrap_or(1)
    }

    /// The calls of a topic that are searched for the callers of the method: its share of them, from around it.
    pub(super) fn calls_near(&mut self, method: Callable, topic: Topic) -> &'a [Entry] {
        let calls = self.entries(topic);
        if !self.is_solving_all() {
            return calls;
        }
        let share = (2 * calls.len()).div_ceil(self.copies_of(method).max(2)).min(MAX_SEARCHED_CALLS);
        let middle = calls.partition_point(|call| call.place.unit < method.unit);
        let start = middle.saturating_sub(share / 2).min(calls.len() - share);
        &calls[start..start + share]
    }

    /// Whether some calls of the topic are left out of that search.
    pub(super) fn has_remote_calls(&mut self, method: Callable, topic: Topic) -> bool {
        self.calls_near(method, topic).len() < self.entries(topic).len()
    }

    /// Those of the definitions that are in the file which is nearest to the unit.
    fn nearest_rivals(&self, unit: UnitId, definitions: &[Definition]) -> Vec<Definition> {
        let next = definitions.partition_point(|definition| definition.unit < unit);
        let neighbours = &definitions[next.saturating_sub(1)..definitions.len().min(next + 1)];
        let mut places: Vec<Place> =
            neighbours.iter().map(|definition| Place { unit: definition.unit, op: 0 }).collect();
        self.world.keep_nearest(unit, &mut places, 1);
        let nearest = self.world.file_number(places[0].unit);
        definitions.iter().filter(|definition| self.world.file_number(definition.unit) == nearest).copied().collect()
    }

    pub(super) fn follow_nearest(&mut self, definitions: &[Definition], search: Search, found: &mut Vec<Target>) {
        found.push(Target::unknown());
        for definition in self.nearest_rivals(search.place.unit, definitions) {
            self.follow(&definition, search, found);
        }
    }
}
