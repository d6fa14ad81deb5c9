//! Adds code to a program, and tells afterwards which nodes are the program's own.

use crate::{Error, Hole, lower};
use ril_ir::{Builder, Id, Program};
use std::sync::Arc;

/// Code that runs right after a statement.
pub struct Insertion {
    pub after: Id,
    pub code: Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// By its number in the old program.
    Written(Id),
    /// By the place of the insertion.
    Inserted(usize),
}

pub struct WithInsertions {
    pub program: Program,
    /// For each node.
    pub provenances: Vec<Provenance>,
    /// The insertions that were left out, each by its place.
    pub failures: Vec<(usize, Error)>,
}

/// New nodes have empty spans. It needs a stack whose bounds are known, which a Fiber's are not.
pub fn insert(program: &Program, insertions: &[Insertion]) -> WithInsertions {
    let mut builder = Builder::reopen(program);
    let mut failures = Vec::new();
    let mut first_ids = Vec::with_capacity(insertions.len());
    for (index, insertion) in insertions.iter().enumerate() {
        first_ids.push(builder.next_id());
        let site = lower::Site { program, node: insertion.after, edited: &[] };
        if let Err(error) = site.append(&mut builder, &insertion.code) {
            failures.push((index, error));
        }
    }
    let (expanded, origins) = builder.finish_with_origins(Id::ROOT, Arc::clone(&program.source));
    let mut provenances = Vec::with_capacity(origins.len());
    for (node, origin) in expanded.ids().zip(origins) {
        let earlier_insertions = first_ids.partition_point(|&first| first <= origin);
        // The parts of a node that fills a hole are copies too.
        provenances.push(match expanded.parent(node).map(|parent| provenances[parent.index()]) {
            Some(inserted @ Provenance::Inserted(_)) => inserted,
            _ if earlier_insertions > 0 => Provenance::Inserted(earlier_insertions - 1),
            _ => Provenance::Written(origin),
        });
    }
    WithInsertions { program: expanded, provenances, failures }
}
