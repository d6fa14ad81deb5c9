//! What is kept of the classes of receivers and results.

use ril_index::symbol::{Sym, sym};
use ril_infer::Lineage;
use rustc_hash::FxHashMap;

pub type ClassNumber = u32;

/// The instances of a class, or the class itself.
pub struct Class {
    /// Such as `Cart#`, or `Cart.` for the class itself.
    pub name: Sym,
    /// By such names, its own too. Each says whether only the project has it.
    pub ancestors: FxHashMap<Sym, bool>,
    pub sort: Sort,
}

/// How the objects of a class hold what they are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    /// Numbers, booleans and nil hold nothing.
    Inert,
    Text,
    List,
    Table,
    /// What an unknown method gives, which may be any of the objects that it was given.
    Wrapper,
    Other,
}

const SORTS: [(&str, Sort); 7] = [
    ("Numeric#", Sort::Inert),
    ("TrueClass#", Sort::Inert),
    ("FalseClass#", Sort::Inert),
    ("String#", Sort::Text),
    ("Symbol#", Sort::Text),
    ("Array#", Sort::List),
    ("Hash#", Sort::Table),
];

impl Class {
    pub fn is_own(&self) -> bool {
        self.ancestors[&self.name]
    }

    pub(super) fn new(lineage: &Lineage) -> Self {
        let ancestors: FxHashMap<Sym, bool> = lineage.names.iter().map(|(name, is_own)| (sym(name), *is_own)).collect();
        let sort = match SORTS.iter().find(|(name, _)| ancestors.contains_key(&sym(name))) {
            Some(&(_, sort)) => sort,
            None if lineage.has_pairs => Sort::Table,
            None => Sort::Other,
        };
        Self { name: sym(&lineage.names[0].0), ancestors, sort }
    }
}

impl Sort {
    /// Numbers and booleans among other values do not count.
    pub(super) fn common(sorts: impl Iterator<Item = Sort>) -> Sort {
        let mut common = Sort::Inert;
        for sort in sorts.filter(|&sort| sort != Sort::Inert) {
            common = if common == Sort::Inert || common == sort { sort } else { Sort::Other };
        }
        common
    }
}
