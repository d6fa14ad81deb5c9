//! What is kept of the classes of receivers and results.

use super::FunctionId;
use ril_index::index::Callable;
use ril_index::symbol::{Sym, sym};
use ril_infer::Lineage;
use rustc_hash::FxHashMap;

pub type ClassNumber = u32;

/// The instances of a class, or the class itself.
pub struct Class {
    /// Such as `Cart#`, or `Cart.` for the class itself.
    pub name: Sym,
    /// `Cart#` for both.
    pub name_of_instances: Sym,
    /// By such names, its own too. Each says whether only the project has it.
    pub ancestors: FxHashMap<Sym, bool>,
    pub sort: Sort,
    pub writers: Vec<Writer>,
}

/// A method such as `title=`.
pub struct Writer {
    /// Such as `title`.
    pub attribute: Sym,
    /// Such as `@title`.
    pub variable: Sym,
    /// Without one, it just stores the value.
    pub function: Option<FunctionId>,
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

    pub(super) fn new(lineage: &Lineage, functions: &FxHashMap<Callable, FunctionId>) -> Self {
        let ancestors: FxHashMap<Sym, bool> = lineage.names.iter().map(|(name, is_own)| (sym(name), *is_own)).collect();
        let sort = match SORTS.iter().find(|(name, _)| ancestors.contains_key(&sym(name))) {
            Some(&(_, sort)) => sort,
            None if lineage.has_pairs => Sort::Table,
            None => Sort::Other,
        };
        let writers = lineage.writers.iter().map(|writer| Writer {
            attribute: sym(&writer.attribute),
            variable: sym(&format!("@{}", writer.attribute)),
            function: writer.method.and_then(|method| functions.get(&method).copied()),
        });
        let (name, _) = &lineage.names[0];
        let name_of_instances = sym(&format!("{}#", name.trim_end_matches(['#', '.'])));
        Self { name: sym(name), name_of_instances, ancestors, sort, writers: writers.collect() }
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
