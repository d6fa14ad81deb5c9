//! The order in which summaries are computed: on demand, callees first, and again only after one that was read has
//! changed. It knows methods as numbers, holds no summary, and calls nothing that may fail.

use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Schedule {
    /// Of each method that has been demanded. A callee ranks below its caller, unless they are in a cycle.
    ranks: FxHashMap<u32, usize>,
    /// By rank.
    entries: Vec<Entry>,
    /// Ranks. The lowest goes first, so a cycle is finished before any of its callers starts.
    pending: BTreeSet<usize>,
}

struct Entry {
    method: u32,
    readers: FxHashSet<usize>,
    runs: usize,
}

impl Schedule {
    /// Adds the method and all that it reaches, unless it is there already.
    pub fn demand(&mut self, method: u32, mut callees_of: impl FnMut(u32) -> Vec<u32>) {
        if self.ranks.contains_key(&method) {
            return;
        }
        let mut entered = FxHashSet::from_iter([method]);
        let mut path = vec![(method, callees_of(method).into_iter())];
        while let Some((caller, callees)) = path.last_mut() {
            match callees.next() {
                Some(callee) if self.ranks.contains_key(&callee) || !entered.insert(callee) => {}
                Some(callee) => path.push((callee, callees_of(callee).into_iter())),
                None => {
                    self.add(*caller);
                    path.pop();
                }
            }
        }
    }

    fn add(&mut self, method: u32) {
        self.ranks.insert(method, self.entries.len());
        self.pending.insert(self.entries.len());
        self.entries.push(Entry { method, readers: FxHashSet::default(), runs: 0 });
    }

    /// The method to summarize now. It stays the same until it is finished, so a run that fails is tried again.
    pub fn first(&self) -> Option<u32> {
        self.pending.first().map(|&rank| self.entries[rank].method)
    }

    /// Both must have been demanded.
    pub fn note_read(&mut self, reader: u32, method: u32) {
        let reader = self.ranks[&reader];
        self.entries[self.ranks[&method]].readers.insert(reader);
    }

    pub fn finish(&mut self, method: u32, has_changed: bool) {
        let rank = self.ranks[&method];
        self.pending.remove(&rank);
        let entry = &mut self.entries[rank];
        if has_changed {
            self.pending.extend(&entry.readers);
        }
        entry.runs += 1;
    }

    /// For a method that has read something other than a summary.
    pub fn repeat(&mut self, method: u32) {
        self.pending.insert(self.ranks[&method]);
    }

    /// How often the method has been summarized.
    pub fn runs(&self, method: u32) -> usize {
        self.ranks.get(&method).map_or(0, |&rank| self.entries[rank].runs)
    }

    pub fn method_count(&self) -> usize {
        self.entries.len()
    }
}

#[cfg(test)]
mod tests {
    use super::Schedule;

    /// The order of the runs, if each method's summary changes at its first run alone.
    fn order(root: u32, callees_of: impl Fn(u32) -> Vec<u32>) -> Vec<u32> {
        let (mut schedule, mut order) = (Schedule::default(), Vec::new());
        schedule.demand(root, &callees_of);
        while let Some(method) = schedule.first() {
            for callee in callees_of(method) {
                schedule.note_read(method, callee);
            }
            schedule.finish(method, schedule.runs(method) == 0);
            order.push(method);
        }
        order
    }

    #[test]
    fn takes_callees_first_and_leaves_out_what_is_not_reached() {
        let callees = [vec![1, 2], vec![2], vec![], vec![0]];
        assert_eq!(order(0, |method| callees[method as usize].clone()), [2, 1, 0]);
    }

    #[test]
    fn finishes_a_cycle_before_its_caller() {
        let callees = [vec![1], vec![2], vec![1]];
        assert_eq!(order(0, |method| callees[method as usize].clone()), [2, 1, 2, 0]);
    }

    #[test]
    fn needs_no_stack_for_a_long_chain() {
        const LENGTH: u32 = 200_000;
        let order = order(0, |method| if method < LENGTH { vec![method + 1] } else { Vec::new() });
        assert!(order.into_iter().eq((0..=LENGTH).rev()));
    }
}
