//! The questions to a solution about one node or one scope.
//!
//! They only look answers up, so Ruby's own thread does that. A type, a callee and a list of callees are given as a
//! number, which Ruby asks about the first time that it sees it. Each question gives nil for a program that has not
//! been admitted.

use super::held_files::HeldFile;
use super::numbering::Numbering;
use super::replies::LazyLocation;
use super::solution::Solution;
use crate::errors::guarded;
use crate::node::Node;
use crate::program::{self, Program};
use crate::records::record;
use crate::reply::{Reply, array_of};
use crate::scope::Scope;
use magnus::prelude::*;
use magnus::{Error, RArray, RClass, Ruby, Value, method};
use ril_infer::{CallerTable, NodeTable, Query, Reader, Target, Union};
use ril_ir::Source;
use rustc_hash::FxHashMap;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Weak};

pub struct Lookups {
    reader: Reader,
    never_cancelled: Arc<AtomicBool>,
    /// By the address of the source.
    files: FxHashMap<usize, HeldFile>,
    /// By the address of the program.
    admitted: FxHashMap<usize, Admitted>,
    callers: Option<CallerTable>,
    /// None stands for a node without a value.
    types: Numbering<Option<Union>>,
    targets: Numbering<Target>,
    target_lists: Numbering<Vec<Target>>,
}

/// A program whose nodes are those of a file of the solution.
struct Admitted {
    /// It keeps any other program from getting the same address.
    _program: Weak<program::Shared>,
    table: NodeTable,
}

struct CallSite {
    file: HeldFile,
    node: usize,
}

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("admit", method!(admit, 2))?;
    class.define_method("type_of", method!(type_of, 1))?;
    class.define_method("type", method!(numbered_type, 1))?;
    class.define_method("callees_of", method!(callees_of, 2))?;
    class.define_method("callees", method!(numbered_callees, 1))?;
    class.define_method("callee", method!(numbered_callee, 1))?;
    class.define_method("callers_of", method!(callers_of, 2))?;
    class.define_method("resolve", method!(resolve, 1))
}

/// False unless the solution has this version of the file, and the program has its nodes.
fn admit(solution: &Solution, program: &Program, file: &HeldFile) -> bool {
    solution.with_lookups(|lookups| {
        if lookups.file_of(file.source()).is_none() || !file.has_nodes_of(program) {
            return false;
        }
        let Some(table) = lookups.query().node_table(file.key()) else { return false };
        lookups.admitted.insert(address(&program.0), Admitted { _program: Arc::downgrade(&program.0), table });
        true
    })
}

fn type_of(ruby: &Ruby, solution: &Solution, node: &Node) -> Result<Option<usize>, Error> {
    guarded(ruby, node.ir(), || {
        solution.with_lookups(|lookups| {
            let union = lookups.query().type_of_node(lookups.table(&node.file)?, node.ir(), node.id);
            Some(lookups.types.number(union))
        })
    })
}

fn numbered_type(ruby: &Ruby, solution: &Solution, number: usize) -> Result<Value, Error> {
    let inferred =
        solution.with_lookups(|lookups| Some(lookups.query().inferred(lookups.types.get(number)?.as_ref()?)));
    inferred.into_ruby(ruby)
}

fn callees_of(ruby: &Ruby, solution: &Solution, node: &Node, with_guesses: bool) -> Result<Option<usize>, Error> {
    guarded(ruby, node.ir(), || {
        solution.with_lookups(|lookups| {
            let targets = lookups.query().targets(lookups.table(&node.file)?, node.id, with_guesses);
            Some(lookups.target_lists.number(targets))
        })
    })
}

/// The numbers of the callees in a list, in the order of their names.
fn numbered_callees(solution: &Solution, number: usize) -> Vec<usize> {
    solution.with_lookups(|lookups| {
        let mut list = lookups.target_lists.get(number).cloned().unwrap_or_default();
        let query = lookups.query();
        list.sort_by_cached_key(|&target| query.details(target).name);
        list.into_iter().map(|target| lookups.targets.number(target)).collect()
    })
}

fn numbered_callee(ruby: &Ruby, solution: &Solution, number: usize) -> Result<Option<Value>, Error> {
    let details = solution.with_lookups(|lookups| Some(lookups.query().details(*lookups.targets.get(number)?)));
    let Some(details) = details else { return Ok(None) };
    let file = solution.with_lookups(|lookups| lookups.file_of(&details.location.as_ref()?.source).cloned());
    record!(
        ruby,
        CalledMethod {
            name: details.name,
            location: ruby.into_value(details.location.map(LazyLocation)),
            file: ruby.into_value(file),
            scope: details.scope.map(|scope| scope.0)
        }
    )
    .map(Some)
}

fn callers_of(ruby: &Ruby, solution: &Solution, scope: &Scope, with_guesses: bool) -> Result<Option<RArray>, Error> {
    if solution.with_lookups(|lookups| lookups.callers.is_none()) {
        let callers = solution.run(ruby, |query| query.caller_table())?;
        solution.with_lookups(|lookups| lookups.callers = Some(callers));
    }
    let Some(sites) = solution.with_lookups(|lookups| lookups.call_sites(scope, with_guesses)) else { return Ok(None) };
    array_of(ruby, sites, |site| record!(ruby, CallSite { file: ruby.into_value(site.file), node: site.node }))
        .map(Some)
}

/// A `ResolvedConstant`.
fn resolve(ruby: &Ruby, solution: &Solution, node: &Node) -> Result<Option<Value>, Error> {
    let resolve = |lookups: &mut Lookups| Some(lookups.query().resolve(lookups.table(&node.file)?, node.ir(), node.id));
    let Some(name) = guarded(ruby, node.ir(), || solution.with_lookups(resolve))? else { return Ok(None) };
    record!(ruby, ResolvedConstant { name: name }).map(Some)
}

impl Lookups {
    pub fn new(reader: Reader, files: Vec<HeldFile>) -> Self {
        Self {
            reader,
            never_cancelled: Arc::default(),
            files: files.into_iter().map(|file| (address(file.source()), file)).collect(),
            admitted: FxHashMap::default(),
            callers: None,
            types: Numbering::default(),
            targets: Numbering::default(),
            target_lists: Numbering::default(),
        }
    }

    pub fn solved(&self) -> Arc<ril_infer::Solution> {
        self.reader.solution().clone()
    }

    pub(super) fn query(&self) -> Query<'_> {
        self.reader.query(self.never_cancelled.clone())
    }

    pub(super) fn table(&self, program: &Arc<program::Shared>) -> Option<&NodeTable> {
        self.admitted.get(&address(program)).map(|admitted| &admitted.table)
    }

    /// None for a file outside the project.
    pub(super) fn file_of(&self, source: &Arc<Source>) -> Option<&HeldFile> {
        self.files.get(&address(source))
    }

    pub(super) fn all_files(&self) -> Vec<HeldFile> {
        self.files.values().cloned().collect()
    }

    fn call_sites(&self, scope: &Scope, with_guesses: bool) -> Option<Vec<CallSite>> {
        let table = self.table(&scope.file)?;
        let mut sites = Vec::new();
        for caller in self.query().calling_statements(self.callers.as_ref()?, table, scope.id, with_guesses) {
            if let Some(file) = self.file_of(caller.source) {
                sites.push(CallSite { file: file.clone(), node: caller.statement.index() });
            }
        }
        Some(sites)
    }
}

fn address<T>(shared: &Arc<T>) -> usize {
    Arc::as_ptr(shared) as usize
}
