//! Taint: which sources reach which sinks.
//!
//! Each function is run on symbolic inputs (`run/`). That gives its [`Summary`]: what it returns and raises, what
//! it writes into its inputs, which of them reach which sinks, and which of them it calls. A call applies the summary
//! to its own arguments, so two calls of one method stay apart. A flow is found in the function where a source meets
//! a sink, or the summary of one.

mod entry_methods;
mod exposure;
mod paths;
mod patterns;
mod place;
mod relevance;
mod rules;
mod run;
mod solver;
mod state;
mod summary;
mod trace;
mod value;

pub use rules::{Matcher, Matchers, Operand, Position, Rules};
pub use value::Reach;

use crate::code::FunctionId;
use crate::{Code, Schedule, Site};
use exposure::Exposure;
use place::Places;
use relevance::Relevance;
use ril_index::symbol::Sym;
use ril_ir::ScopeId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;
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
