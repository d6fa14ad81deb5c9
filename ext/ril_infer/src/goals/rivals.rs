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

impl Solver<'_> {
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

    /// The calls that are searched for the callers of the method: its share of them, from around it. `wanted` is how
    /// many will be examined.
    pub(super) fn calls_near<'c>(&mut self, method: Callable, calls: &'c [Entry], wanted: usize) -> &'c [Entry] {
        if !self.is_solving_all() || calls.is_empty() {
            return calls;
        }
        calls_around(method.unit, calls, calls.len().div_ceil(self.copies_of(method)).min(wanted))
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

/// So many on each side of the unit, or near an end as many more on the other. The calls are sorted by unit.
pub(super) fn calls_around(unit: UnitId, calls: &[Entry], on_each_side: usize) -> &[Entry] {
    let count = calls.len().min(2 * on_each_side);
    let middle = calls.partition_point(|call| call.place.unit < unit);
    let start = middle.saturating_sub(on_each_side).min(calls.len() - count);
    &calls[start..start + count]
}
