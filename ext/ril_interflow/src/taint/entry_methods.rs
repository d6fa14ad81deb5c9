//! The methods that nothing in the project calls.

use super::Analysis;
use super::run::Run;
use crate::Site;
use crate::code::{ClassNumber, FunctionId};
use ril_ir::Node;
use std::collections::{BTreeMap, BTreeSet};

impl Analysis<'_> {
    /// Code outside the project may call the methods that nothing here calls, on one object and in any order.
    pub(super) fn connect_entry_methods(&mut self) {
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
}
