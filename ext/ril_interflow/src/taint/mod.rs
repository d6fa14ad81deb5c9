//! Taint: which sources reach which sinks.
//!
//! Each function is run once on symbolic inputs (`run/`). That gives its [`Summary`]: what it returns and raises, what
//! it writes into its inputs, which of them reach which sinks, and which of them it calls. A call applies the summary
//! to its own arguments, so two calls of one method stay apart. A flow is found in the function where a source meets
//! a sink, or the summary of one.

mod exposure;
mod patterns;
mod place;
mod relevance;
mod rules;
mod run;
mod state;
mod summary;
mod trace;
mod value;

pub use rules::{Matcher, Matchers, Operand, Position, Rules};
pub use value::Reach;

use crate::code::{ClassNumber, FunctionId};
use crate::{Code, Schedule, Site};
use exposure::Exposure;
use place::Places;
use relevance::Relevance;
use ril_index::symbol::Sym;
use ril_ir::{Id, Node, ScopeId};
use run::Run;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use summary::Summary;
use trace::{Trace, Traces};
use value::Value;

const MAX_NESTED_RUNS: usize = 24;
/// Beyond these, callers hear of a change only if it is a new taint or a new outlet. That ends large cycles.
const MAX_PRECISE_RUNS: usize = 8;
const MAX_PRECISE_WORK: usize = 1500;
/// A function that has cost more than this in its runs so far keeps the summary that it has.
const MAX_WORK: usize = 12_000;
/// It is given so many runs in any case.
const MIN_RUNS: usize = 3;

/// Its sites are those of the written programs.
pub struct Flow {
    /// From the source to the sink, with both.
    pub path: Vec<Site>,
    /// The calls on the path that may run an unknown method, and are assumed to pass the value on.
    pub unresolved: Vec<Site>,
}

/// All that outlives the run of one function.
struct Analysis<'a> {
    code: &'a Code,
    rules: &'a Rules,
    cancelled: &'a AtomicBool,
    relevance: &'a Relevance<'a>,
    /// By function, over all its runs.
    work: Vec<usize>,
    places: Places,
    traces: Traces,
    schedule: Schedule,
    summaries: Vec<Option<Rc<Summary>>>,
    shared: FxHashMap<Sym, SharedValue>,
    exposure: Exposure,
    /// The functions that are running, each for a call in the one before.
    running: Vec<FunctionId>,
    /// The functions that have relied on something other than a summary, which has changed since.
    outdated: BTreeSet<FunctionId>,
    /// By the sink and the source.
    found: BTreeMap<(Site, Site), Trace>,
}

/// What a constant, a global or a class variable may hold at any time.
#[derive(Default)]
struct SharedValue {
    value: Value,
    readers: FxHashSet<FunctionId>,
}

/// One for each pair of a source and a sink, in the order of the sinks. With a `scope` of the first file, only those
/// within it.
pub fn flows(code: &Code, rules: &Rules, scope: Option<ScopeId>, cancelled: &AtomicBool) -> Vec<Flow> {
    let relevance = &Relevance::new(code, rules);
    let mut analysis = Analysis {
        relevance,
        work: vec![0; code.functions.len()],
        code,
        rules,
        cancelled,
        places: Places::default(),
        traces: Traces::default(),
        schedule: Schedule::default(),
        summaries: vec![None; code.functions.len()],
        shared: FxHashMap::default(),
        exposure: Exposure::default(),
        running: Vec::new(),
        outdated: BTreeSet::new(),
        found: BTreeMap::new(),
    };
    match scope {
        Some(scope) => analysis.solve_from(vec![code.files[0].functions[&code.files[0].program()[scope].node]]),
        None if relevance.has_sink() => analysis.solve_all(),
        None => {}
    }
    analysis.into_flows()
}

/// False if there is surely no source or no sink. It needs no resolved call.
pub fn may_have_flows(code: &Code, rules: &Rules) -> bool {
    let may_have = |matchers: &Matchers| {
        let mut files = code.files.iter().zip(0..);
        files
            .any(|(file, number)| file.program().ids().any(|node| matchers.may_have(code, Site { file: number, node })))
    };
    may_have(&rules.sources) && may_have(&rules.sinks)
}

impl Analysis<'_> {
    fn solve_from(&mut self, starts: Vec<FunctionId>) {
        for function in starts {
            self.demand(function);
        }
        self.solve();
    }

    fn solve_all(&mut self) {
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

    fn is_small(&self) -> bool {
        self.relevance.is_small()
    }

    fn demand(&mut self, function: FunctionId) {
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
    fn summarize_for_caller(&mut self, function: FunctionId) {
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

    /// Code outside the project may call the methods that nothing here calls, on one object and in any order.
    fn connect_entry_methods(&mut self) {
        let code = self.code;
        let mut by_owner = BTreeMap::<ClassNumber, Vec<FunctionId>>::new();
        let mut classes_with_sources = BTreeSet::new();
        for (function, id) in code.functions.iter().zip(0..) {
            let Some(owner) = function.owner else { continue };
            if !function.is_called || self.is_constructor(function.site) {
                by_owner.entry(owner).or_default().push(id);
                if self.summaries[id as usize].as_ref().is_some_and(|summary| summary.stores_source()) {
                    classes_with_sources.insert(code.classes[owner as usize].name);
                }
            }
        }
        for (&class, own) in &by_owner {
            let ancestors = &code.classes[class as usize].ancestors;
            if classes_with_sources.iter().any(|name| ancestors.contains_key(name)) {
                let inherited =
                    by_owner.iter().filter(|&(&owner, _)| ancestors.contains_key(&code.classes[owner as usize].name));
                let methods: Vec<FunctionId> = inherited.flat_map(|(_, methods)| methods).copied().collect();
                self.demand(own[0]);
                Run::new(self, own[0]).call_in_any_order(&methods);
            }
        }
    }

    fn is_constructor(&self, site: Site) -> bool {
        let program = self.code.file(site).program();
        matches!(program[site.node], Node::Def { name, .. } if &program[name] == "initialize")
    }

    fn into_flows(self) -> Vec<Flow> {
        let mut flows = BTreeMap::<(Site, Site), Flow>::new();
        for (&(sink, source), &trace) in &self.found {
            let ends = (self.code.written(sink), self.code.written(source));
            flows.entry(ends).or_insert_with(|| self.flow(source, trace, sink));
        }
        flows.into_values().collect()
    }

    fn flow(&self, source: Site, trace: Trace, sink: Site) -> Flow {
        let code = self.code;
        let mut steps = self.traces.steps(trace);
        // What a macro has made up is no step of the author's.
        steps.retain(|&step| {
            step != sink && (code.file(step).counterpart(step.node).is_some() || is_after_call(code, step))
        });
        let is_unresolved = |step: &&Site| {
            let file = code.file(**step);
            **step != source && is_written_call(&file.program()[step.node]) && file.call(step.node).is_unknown()
        };
        let mut unresolved: Vec<Site> = steps.iter().filter(is_unresolved).map(|&step| code.written(step)).collect();
        unresolved.dedup();
        let mut path: Vec<Site> = [source].into_iter().chain(steps).map(|step| code.written(step)).collect();
        path.dedup();
        path.push(code.written(sink));
        Flow { path, unresolved }
    }
}

/// Whether inserted code stands for a call that is written, as the template does for `render`.
fn is_after_call(code: &Code, site: Site) -> bool {
    let file = code.file(site);
    let is_in_own_method = |node: Id| file.insertion(file.program()[file.program().scope_of(node)].node).is_some();
    !is_in_own_method(site.node)
}

fn is_written_call(node: &Node) -> bool {
    use ril_ir::CallForm::{Interpolation, SharedInterpolation};
    matches!(node, Node::Super { .. })
        || matches!(node, Node::Call { form, .. } if !matches!(form, Interpolation | SharedInterpolation))
}
