//! The calls of one name, grouped by what their text says of the receiver. A method then finds the calls that may reach
//! it without looking at all the others.

use super::*;
use ril_index::index::Hint;
use ril_index::symbol::{INITIALIZE, NEW};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

/// Each group is in the order of the index.
#[derive(Default)]
pub(super) struct CallGroups {
    /// By the side in whose code they stand.
    pub on_self: FxHashMap<Side, Vec<Entry>>,
    /// By the last name of the constant.
    pub on_constant: FxHashMap<Sym, Vec<Entry>>,
    /// By the path of their file. Only a computed `send` is taken to stay within that.
    pub in_file: FxHashMap<Vec<u8>, Vec<Entry>>,
    /// Those that may reach a method of any class. Some of them are in another group too.
    pub on_anything: Vec<Entry>,
}

impl Solver<'_> {
    pub(super) fn calls_named(&mut self, name: Sym) -> Arc<CallGroups> {
        for topic in [Topic::Calls(name), Topic::Methods(name), Topic::ConstantNames] {
            self.touch(topic);
        }
        let tables = self.tables;
        tables.call_groups.get(Topic::Calls(name), || Arc::new(self.group_calls(name)))
    }

    /// The calls of `send` whose name is computed.
    pub(super) fn dynamic_calls(&mut self) -> Arc<CallGroups> {
        self.touch(Topic::DynamicCalls);
        self.tables.call_groups.get(Topic::DynamicCalls, || Arc::new(self.group_dynamic_calls()))
    }

    fn group_calls(&mut self, name: Sym) -> CallGroups {
        let world = self.world;
        let constructs = name == INITIALIZE || name == NEW;
        let mut groups = CallGroups::default();
        for &call in world.entries(Topic::Calls(name)) {
            let may_be_on_anything = match (call.hint, self.own_side(call.hint)) {
                (_, Some(side)) => {
                    groups.on_self.entry(side).or_default().push(call);
                    // A block may be run with another `self`.
                    call.is_in_block && !constructs && self.lookup(side, name).providers.is_empty()
                }
                (Hint::Constant(constant), _) => {
                    groups.on_constant.entry(constant).or_default().push(call);
                    world.namespace.names_a_value(constant)
                }
                _ => true,
            };
            if may_be_on_anything && (!is_library_unit(call.place.unit) || call.hint == Hint::None) {
                groups.on_anything.push(call);
            }
        }
        groups
    }

    fn group_dynamic_calls(&self) -> CallGroups {
        let mut groups = CallGroups::default();
        for &send in self.world.index.entries(Topic::DynamicCalls) {
            let group = match (send.hint, self.own_side(send.hint)) {
                (_, Some(side)) => groups.on_self.entry(side).or_default(),
                (Hint::None | Hint::Constant(_), _) => {
                    groups.in_file.entry(self.world.source(send.place.unit).path.to_vec()).or_default()
                }
                _ => &mut groups.on_anything,
            };
            group.push(send);
        }
        groups
    }
}

/// The groups whose keys are wanted, in no order. It goes through whichever of the two is smaller.
pub(super) fn groups_among<'a, K: Copy + Eq + Hash>(
    groups: &'a FxHashMap<K, Vec<Entry>>,
    wanted: &FxHashSet<K>,
) -> Vec<(K, &'a [Entry])> {
    if groups.len() < wanted.len() {
        groups.iter().filter(|(key, _)| wanted.contains(key)).map(|(&key, calls)| (key, &calls[..])).collect()
    } else {
        wanted.iter().filter_map(|key| Some((*key, &groups.get(key)?[..]))).collect()
    }
}
