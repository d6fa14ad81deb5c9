//! Taint: which sources reach which sinks.
//!
//! Each function is run once on symbolic inputs (`run/`). That gives its [`Summary`]: what it returns and raises, what
//! it writes into its inputs, which of them reach which sinks, and which of them it calls. A call applies the summary
//! to its own arguments, so two calls of one method stay apart. A flow is found in the function where a source meets
//! a sink, or the summary of one.

mod patterns;
mod place;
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
use place::Places;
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
    places: Places,
    traces: Traces,
    schedule: Schedule,
    summaries: Vec<Option<Rc<Summary>>>,
    shared: FxHashMap<Sym, SharedValue>,
    /// The functions that have read a shared value which has grown since.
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
    let mut analysis = Analysis {
        code,
        rules,
        cancelled,
        places: Places::default(),
        traces: Traces::default(),
        schedule: Schedule::default(),
        summaries: vec![None; code.functions.len()],
        shared: FxHashMap::default(),
        outdated: BTreeSet::new(),
        found: BTreeMap::new(),
    };
    match scope {
        Some(scope) => analysis.demand(code.files[0].functions[&code.files[0].program()[scope].node]),
        None if may_have_flows(code, rules) => analysis.demand_all_scopes(),
        None => {}
    }
    analysis.solve();
    analysis.connect_entry_methods();
    analysis.solve();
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
    /// Bodies of files and classes come first, since they fill the constants.
    fn demand_all_scopes(&mut self) {
        let code = self.code;
        let node_of = |function: FunctionId| {
            let site = code.function(function).site;
            code.file(site).program()[site.node]
        };
        let scopes = (0..code.functions.len() as FunctionId).filter(|&function| node_of(function).opens_scope());
        let (methods, bodies): (Vec<_>, Vec<_>) =
            scopes.partition(|&function| matches!(node_of(function), Node::Def { .. }));
        for function in bodies.into_iter().chain(methods) {
            self.demand(function);
        }
    }

    fn demand(&mut self, function: FunctionId) {
        let code = self.code;
        self.schedule.demand(function, |caller| code.function(caller).callees.clone());
    }

    fn solve(&mut self) {
        loop {
            while let Some(function) = self.schedule.first() {
                if self.cancelled.load(Ordering::Relaxed) {
                    return;
                }
                self.summarize(function);
            }
            if self.outdated.is_empty() {
                return;
            }
            for function in std::mem::take(&mut self.outdated) {
                self.schedule.repeat(function);
            }
        }
    }

    fn summarize(&mut self, function: FunctionId) {
        let summary = Run::new(self, function).summarize();
        let runs = self.schedule.runs(function);
        let has_changed = match &mut self.summaries[function as usize] {
            Some(known) => Rc::make_mut(known).absorb(summary, runs, &mut self.places),
            unknown @ None => {
                *unknown = Some(Rc::new(summary));
                true
            }
        };
        self.schedule.finish(function, has_changed);
    }

    /// Code outside the project may call the methods that nothing here calls, on one object and in any order.
    fn connect_entry_methods(&mut self) {
        let code = self.code;
        let mut by_owner = BTreeMap::<ClassNumber, Vec<FunctionId>>::new();
        let mut classes_with_sources = BTreeSet::new();
        for (function, id) in code.functions.iter().zip(0..) {
            let (Some(owner), Some(summary)) = (function.owner, &self.summaries[id as usize]) else { continue };
            if !function.is_called || self.is_constructor(function.site) {
                by_owner.entry(owner).or_default().push(id);
                if summary.stores_source() {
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
            **step != source && is_written_call(&file.program()[step.node]) && file.call(step.node).is_unresolved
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
