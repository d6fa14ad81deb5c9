//! Sets of numbers that share what they have in common.
//!
//! A bit set for each of n vertices, each with up to n bits, takes n² bits. Here a change copies one path of a tree.

use std::sync::Arc;

const BRANCHES: u32 = 4;

/// No tree is empty, so equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SharedBits(Option<Arc<Tree>>);

/// It holds the first word of 64 bits, and deals the others out to its branches in turn.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Tree {
    word: u64,
    branches: [SharedBits; BRANCHES as usize],
}

impl SharedBits {
    pub fn contains(&self, bit: u32) -> bool {
        self.word(bit / 64) >> (bit % 64) & 1 == 1
    }

    pub fn set(&mut self, bit: u32, is_member: bool) {
        if self.contains(bit) != is_member {
            self.flip(bit / 64, 1 << (bit % 64));
        }
    }

    /// Copies only the paths to what is new.
    pub fn union(&mut self, other: &Self) {
        let Some(theirs) = &other.0 else { return };
        let Some(ours) = &mut self.0 else { return self.clone_from(other) };
        if Arc::ptr_eq(ours, theirs) {
            return;
        }
        let mut both = Tree { word: ours.word | theirs.word, branches: ours.branches.clone() };
        for (branch, other) in both.branches.iter_mut().zip(&theirs.branches) {
            branch.union(other);
        }
        if both.is_copy_of(theirs) {
            *ours = theirs.clone();
        } else if !both.is_copy_of(ours) {
            *ours = Arc::new(both);
        }
    }

    /// In ascending order.
    pub fn to_vec(&self) -> Vec<u32> {
        let mut bits = Vec::new();
        self.list(0, 1, &mut bits);
        bits.sort_unstable();
        bits
    }

    fn word(&self, index: u32) -> u64 {
        let Some(tree) = &self.0 else { return 0 };
        match index.checked_sub(1) {
            None => tree.word,
            Some(rest) => tree.branches[(rest % BRANCHES) as usize].word(rest / BRANCHES),
        }
    }

    fn flip(&mut self, index: u32, mask: u64) {
        let tree = Arc::make_mut(self.0.get_or_insert_default());
        match index.checked_sub(1) {
            None => tree.word ^= mask,
            Some(rest) => tree.branches[(rest % BRANCHES) as usize].flip(rest / BRANCHES, mask),
        }
        if tree.word == 0 && tree.branches.iter().all(|branch| branch.0.is_none()) {
            self.0 = None;
        }
    }

    /// This tree has the words `first`, `first + stride` and so on of the whole set.
    fn list(&self, first: u32, stride: u32, bits: &mut Vec<u32>) {
        let Some(tree) = &self.0 else { return };
        bits.extend((0..64).filter(|bit| tree.word >> bit & 1 == 1).map(|bit| first * 64 + bit));
        for (turn, branch) in (1..).zip(&tree.branches) {
            branch.list(first + turn * stride, stride * BRANCHES, bits);
        }
    }
}

impl Tree {
    fn is_copy_of(&self, other: &Self) -> bool {
        let address = |bits: &SharedBits| bits.0.as_ref().map(Arc::as_ptr);
        self.word == other.word && self.branches.iter().map(address).eq(other.branches.iter().map(address))
    }
}

#[cfg(test)]
mod tests {
    use super::SharedBits;
    use proptest::prelude::*;
    use std::collections::BTreeSet;

    fn of(bits: &BTreeSet<u32>) -> SharedBits {
        let mut set = SharedBits::default();
        bits.iter().for_each(|&bit| set.set(bit, true));
        set
    }

    proptest! {
        #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_a_plain_set(
            first in prop::collection::btree_set(0..9000_u32, 0..60),
            second in prop::collection::btree_set(0..9000_u32, 0..60),
        ) {
            let original = of(&first);
            let mut changed = original.clone();
            changed.union(&of(&second));
            prop_assert_eq!(changed.to_vec(), Vec::from_iter(&first | &second));

            second.iter().for_each(|&bit| changed.set(bit, false));
            prop_assert_eq!(changed, of(&(&first - &second)));
            prop_assert_eq!(original.to_vec(), Vec::from_iter(first));
        }
    }
}
