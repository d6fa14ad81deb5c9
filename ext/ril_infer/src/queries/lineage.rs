//! What an analysis that walks the IR needs to know of a class.

use super::links::LinkedCallee;
use super::{Query, distinct};
use ril_index::index::Callable;
use ril_index::symbol::{Side, sym};

/// The names of a side's ancestors, and what its objects are like.
pub struct Lineage {
    /// As `Namespace::named_sides` gives them.
    pub names: Vec<(String, bool)>,
    pub has_pairs: bool,
    /// Those that the project or its macros define.
    pub writers: Vec<Writer>,
}

/// A method such as `title=`.
pub struct Writer {
    /// Without the `=`.
    pub attribute: String,
    /// None unless it has a body to follow. It then just stores the value.
    pub method: Option<Callable>,
}

impl Query<'_> {
    pub fn lineage(&self, side: Side) -> Lineage {
        let has_pairs = !self.solver().lookup(side, sym("each_pair")).providers.is_empty();
        Lineage { names: self.world.namespace.named_sides(side), has_pairs, writers: self.writers(side) }
    }

    fn writers(&self, side: Side) -> Vec<Writer> {
        let (world, namespace) = (self.world, &self.world.namespace);
        let ancestors = &namespace.ancestors(side)[..namespace.specific_ancestors(side)];
        let names = ancestors.iter().flatten().flat_map(|&ancestor| self.tables.writers(world, ancestor));
        let mut writers = Vec::new();
        for &name in distinct(names) {
            let method = match self.nearest_method(side, name).and_then(|method| self.linked_callee(method)) {
                Some(LinkedCallee::Body(method)) => Some(method),
                _ => None,
            };
            writers.push(Writer { attribute: world.texts[name].trim_end_matches('=').to_owned(), method });
        }
        writers
    }
}
