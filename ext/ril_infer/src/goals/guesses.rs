//! What a call may run when its receiver is unknown. An answer that rests on this is always incomplete.

use super::responders::{Callee, Search, Target};
use super::*;
use ril_index::index::ArgumentCounts;
use ril_index::signatures::Type;
use ril_index::symbol::NEW;

/// A name that more methods have than this says too little.
const MAX_NAMESAKES: usize = 24;

impl Solver<'_> {
    pub(super) fn guess(&mut self, search: Search, found: &mut Vec<Target>) {
        found.push(Target::unknown());
        if search.name == NEW {
            return;
        }
        let counts = ArgumentCounts::of(self.call(search.place), 0);
        if let Some(signature) = self.stand_in(search.name, counts).and_then(|it| self.native(it, search.name)) {
            found.push(Target::new(Callee::Native(signature), Fact::Unknown));
        }
        let all = self.definitions(search.name);
        if all.len() <= MAX_NAMESAKES && !self.is_common(search.name) {
            all.all()
                .filter(|it| search.may_be_private || !it.is_private)
                .for_each(|it| self.follow(it, search, found));
        }
    }

    /// Whether the values that are passed around most have the method.
    fn is_common(&mut self, name: Sym) -> bool {
        let common = [ClassId::STRING, ClassId::ARRAY, ClassId::HASH, ClassId::INTEGER, ClassId::PROC];
        common.into_iter().any(|it| self.native(it.instances(), name).is_some_and(|it| !it.is_private))
    }

    /// A core class that gives what most core classes give for the name, as for `to_s` and `size`.
    fn stand_in(&mut self, name: Sym, counts: ArgumentCounts) -> Option<Side> {
        let world = self.world;
        let side = self.tables.stand_ins.get((name, counts.count), || {
            let result = |&side: &Side| {
                let signature = world.resolver().method(side, side, name).filter(|it| !it.is_private)?;
                let fitting = signature
                    .overloads
                    .iter()
                    .find(|it| it.function.fits(ArgumentCounts { count: counts.count, ..ArgumentCounts::default() }))?;
                let head = match fitting.function.result() {
                    Type::Class(class, _) => Type::class(*class),
                    other => other.clone(),
                };
                Some((side, head))
            };
            let results: Vec<_> = world.library.declarers.get(&name)?.iter().filter_map(result).collect();
            let votes = |head: &Type| results.iter().filter(|it| it.1 == *head).count();
            let best = results
                .iter()
                .max_by_key(|it| (votes(&it.1), it.0.class == ClassId::STRING, it.0.class == ClassId::ARRAY, it.0))?;
            (2 * votes(&best.1) >= results.len()).then_some(best.0)
        });
        side.filter(|_| self.is_common(name))
    }
}
