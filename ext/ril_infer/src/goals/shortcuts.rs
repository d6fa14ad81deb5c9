//! What nearly every call of a whole project asks for, worked out once. A snapshot never changes, so none of it is
//! ever forgotten. A single question works it out each time, and thereby records what it has read.

use super::responders::{Callee, Search, Target};
use super::tables::Memo;
use super::*;
use ril_index::outline::{Meaning, UnitKind};
use smallvec::SmallVec;

#[derive(Default)]
pub(super) struct Shortcuts {
    pub common_names: Memo<Sym, bool>,
    pub likeliest: Memo<likeness::Clues, Arc<[Definition]>>,
    pub methods: Memo<Callable, calls::Traits>,
    /// By the receiver, the name, and whether the method may be private. None where the place of the call matters.
    callees: Memo<(Side, Sym, bool), Option<Callees>>,
}

type Callees = SmallVec<[Callee; 2]>;

impl Solver<'_> {
    pub(super) fn once_if_solving_all<K: Eq + std::hash::Hash, V: Clone>(
        &mut self,
        memo: &Memo<K, V>,
        key: K,
        work_out: impl FnOnce(&mut Self) -> V,
    ) -> V {
        if self.is_solving_all() { memo.get(key, || work_out(self)) } else { work_out(self) }
    }

    /// As `dispatch`, for a call that is no `super`.
    pub(super) fn dispatch_call(&mut self, call: &Call, search: Search, found: &mut Vec<Target>) {
        let is_ordinary_place = self.is_solving_all()
            && call.refinements.is_none()
            && self.body(search.place.unit).kind == UnitKind::Method;
        let Some(side) = search.receiver.side().filter(|_| is_ordinary_place) else {
            return self.dispatch(search, found);
        };
        let key = (side, search.name, search.may_be_private);
        match self.tables.shortcuts.callees.get(key, || self.callees_from_anywhere(side, search)) {
            Some(callees) => found.extend(callees.into_iter().map(|callee| match callee {
                Callee::Caveat(_) => Target::unknown(),
                _ => Target::new(callee, search.receiver),
            })),
            None => self.dispatch(search, found),
        }
    }

    /// None unless the search finds the same from within every method.
    fn callees_from_anywhere(&mut self, side: Side, search: Search) -> Option<Callees> {
        let world = self.world;
        let is_always_in_force = |definitions: &[Definition]| match definitions {
            [] => true,
            [only] => !matches!(only.meaning, Meaning::Alias(_)) && !world.is_in_script(only.unit),
            _ => false,
        };
        let (lookup, definitions) = (self.lookup(side, search.name), self.definitions(search.name));
        if self.is_construction(side, search.name)
            || !definitions.on_objects.is_empty()
            || !definitions.hooks.is_empty()
            || self.answering_side(side, search.name) != side
            || !lookup.providers.iter().all(|provider| is_always_in_force(&provider.definitions))
        {
            return None;
        }
        let mut found = Vec::new();
        self.dispatch(search, &mut found);
        Some(found.into_iter().map(|target| target.callee).collect())
    }
}
