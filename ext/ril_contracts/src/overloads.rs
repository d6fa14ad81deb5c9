//! An automaton as a few signatures.

use crate::{Automaton, Label};
use std::collections::BTreeSet;

/// With more paths than this, one signature stands for them all.
const MAX_PATHS: usize = 24;

impl Automaton {
    /// Each has, for each layer, the labels that may stand there.
    pub fn overloads(&self) -> Vec<Vec<Vec<Label>>> {
        let (bundles, mut paths) = (self.bundles(), Vec::new());
        let mut pending = vec![(0, Vec::new())];
        while let Some((state, path)) = pending.pop() {
            let longer =
                |(next, labels): &(usize, Vec<Label>)| (*next, [&path[..], std::slice::from_ref(labels)].concat());
            pending.extend(bundles[state].iter().rev().map(longer));
            paths.extend((state != 0 && bundles[state].is_empty()).then_some(path));
            if paths.len() > MAX_PATHS {
                return vec![self.flattened()];
            }
        }
        paths
    }

    /// It keeps an equality only if every tuple has it.
    fn flattened(&self) -> Vec<Vec<Label>> {
        let tuples = self.tuples();
        let labels = |layer: usize| {
            let masks = tuples
                .iter()
                .map(|it| if let Label::Same(mask) = Label::after(&it[..layer], &it[layer]) { mask } else { 0 });
            match masks.fold(u64::MAX, |all, mask| all & mask) {
                0 => BTreeSet::from_iter(tuples.iter().map(|it| &it[layer]))
                    .into_iter()
                    .cloned()
                    .map(Label::Is)
                    .collect(),
                common => vec![Label::Same(common)],
            }
        };
        (0..tuples[0].len()).map(labels).collect()
    }
}
