//! Runs functions until their summaries stop changing, or have cost too much.

use super::Analysis;
use super::run::Run;
use crate::code::FunctionId;
use rustc_hash::FxHashSet;
use std::rc::Rc;
use std::sync::atomic::Ordering;

/// Beyond so many runs within each other, a callee waits for its turn.
const MAX_NESTED_RUNS: usize = 24;
/// Beyond these, callers hear of a change only if it is a new taint or a new outlet. That ends large cycles.
const MAX_PRECISE_RUNS: usize = 8;
const MAX_PRECISE_WORK: usize = 1500;
/// A function that has cost more than this in its runs so far keeps the summary that it has.
const MAX_WORK: usize = 12_000;
/// It is given so many runs in any case.
const MIN_RUNS: usize = 3;

impl Analysis<'_> {
    pub(super) fn solve_from(&mut self, starts: Vec<FunctionId>) {
        for function in starts {
            self.demand(function);
        }
        self.solve();
    }

    pub(super) fn solve_all(&mut self) {
        self.solve_from(self.relevance.starts());
        self.connect_entry_methods();
        self.solve();
        let mut tainted = FxHashSet::default();
        loop {
            let count = tainted.len();
            tainted.extend(self.shared.iter().filter(|(_, shared)| shared.value.has_source()).map(|(&name, _)| name));
            if tainted.len() == count {
                return;
            }
            let readers = if self.is_small() {
                self.relevance.all_scopes()
            } else {
                self.relevance.readers_of(|name| tainted.contains(&name))
            };
            self.solve_from(readers);
        }
    }

    pub(super) fn is_small(&self) -> bool {
        self.relevance.is_small()
    }

    pub(super) fn demand(&mut self, function: FunctionId) {
        let code = self.code;
        let relevance = self.relevance;
        let callees_of = |caller| {
            code.function(caller).callees.iter().copied().filter(|&callee| relevance.matters(callee)).collect()
        };
        self.schedule.demand(function, callees_of);
    }

    fn solve(&mut self) {
        loop {
            let mut last = None;
            while let Some(function) = self.schedule.next_in_sweep(last) {
                last = Some(function);
                if self.cancelled.load(Ordering::Relaxed) {
                    return;
                }
                let has_changed = self.summarize(function);
                self.schedule.finish(function, has_changed);
            }
            if self.outdated.is_empty() {
                return;
            }
            for function in std::mem::take(&mut self.outdated) {
                self.schedule.repeat(function);
            }
        }
    }

    /// At once if it can, so that the caller need not run again.
    pub(super) fn summarize_for_caller(&mut self, function: FunctionId) {
        if self.running.len() < MAX_NESTED_RUNS && !self.running.contains(&function) {
            // Otherwise only an input is new, and the other callers have passed nothing for that.
            let is_due = self.schedule.is_pending(function) || self.outdated.contains(&function);
            let has_changed = self.summarize(function);
            self.schedule.finish(function, has_changed && is_due);
        } else if self.summaries[function as usize].is_some() || self.running.contains(&function) {
            self.outdated.insert(function);
        }
    }

    /// Gives whether its callers must hear of that.
    fn summarize(&mut self, function: FunctionId) -> bool {
        self.outdated.remove(&function);
        if self.work[function as usize] > MAX_WORK && self.schedule.runs(function) >= MIN_RUNS {
            return false;
        }
        self.running.push(function);
        let summary = Run::new(self, function).summarize();
        self.running.pop();
        let is_precise =
            self.schedule.runs(function) <= MAX_PRECISE_RUNS && self.work[function as usize] <= MAX_PRECISE_WORK;
        match &mut self.summaries[function as usize] {
            Some(known) => Rc::make_mut(known).absorb(&summary, is_precise, &self.places),
            unknown @ None => {
                *unknown = Some(Rc::new(summary));
                true
            }
        }
    }
}
