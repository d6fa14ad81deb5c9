//! Turns what has been found into flows through the written programs.

use super::trace::Trace;
use super::{Analysis, Flow};
use crate::{Code, Site};
use ril_ir::{Id, Node};
use std::collections::BTreeMap;

impl Analysis<'_> {
    pub(super) fn into_flows(self) -> Vec<Flow> {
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
