//! What users' problems need to know of the blocks of a scope, and the graph that follows from their answers.

use crate::errors::{guarded, usage_error};
use crate::node::Node;
use crate::records::record;
use crate::scope::Scope;
use crate::values::symbol;
use magnus::prelude::*;
use magnus::r_hash::ForEach;
use magnus::{Error, RHash, RModule, Ruby, Symbol, Value, function};
use ril_flow::{BlockRuns, Cfg};
use ril_ir::{Id, Kind, Name, Var};
use rustc_hash::FxHashSet;
use std::collections::HashMap;

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("block_runs", function!(usual_runs, 1))?;
    native.define_singleton_method("block_locals", function!(block_locals, 1))
}

/// The graph of one problem. It is `None` where the usual one serves, which the file keeps.
pub struct OwnGraph(Option<Cfg>);

impl OwnGraph {
    /// `unusual` holds the answers of the problem that differ from the usual ones, by the index of their call.
    pub fn new(ruby: &Ruby, scope: &Scope, unusual: RHash) -> Result<Self, Error> {
        let answers = read_answers(ruby, scope, unusual)?;
        let file = &scope.file;
        guarded(ruby, &file.program, || {
            if answers.is_empty() {
                // It is built here, where a panic is caught.
                file.unfolded_cfg(scope.id);
                return Self(None);
            }
            let runs_of = |call| answers.get(&call).copied().unwrap_or_else(|| BlockRuns::usually(file, call));
            Self(file.cfg(scope.id).unfold(file, runs_of))
        })
    }

    pub fn or_usual<'a>(&'a self, scope: &'a Scope) -> &'a Cfg {
        self.0.as_ref().unwrap_or_else(|| scope.file.unfolded_cfg(scope.id))
    }
}

fn read_answers(ruby: &Ruby, scope: &Scope, unusual: RHash) -> Result<HashMap<Id, BlockRuns>, Error> {
    let mut answers = HashMap::new();
    unusual.foreach(|index: usize, answer: Symbol| {
        let name = answer.name()?;
        let runs = BlockRuns::ALL.into_iter().find(|runs| runs.name() == name);
        let (Some(&call), Some(runs)) = (scope.data().statements.get(index), runs) else {
            return Err(usage_error(ruby, "that is no answer about a block"));
        };
        answers.insert(call, runs);
        Ok(ForEach::Continue)
    })?;
    Ok(answers)
}

fn usual_runs(ruby: &Ruby, call: &Node) -> Result<Value, Error> {
    Ok(symbol(ruby, guarded(ruby, call.ir(), || BlockRuns::usually(&call.file, call.id))?.name()))
}

fn block_locals(ruby: &Ruby, scope: &Scope) -> Result<Value, Error> {
    let program = &scope.file.program;
    let mut variables: Vec<Var> = scope.data().variables.clone();
    variables.retain(|&variable| program[program[variable].owner].kind() == Kind::Block);
    variables.sort_by_key(|&variable| program[variable].owner);
    let owned = names_by_block(ruby, scope, &variables)?;
    let mentioned = mentions_by_statement(ruby, scope, &variables)?;
    record!(ruby, BlockNames { owned: owned, mentioned: mentioned })
}

/// `variables` are sorted by their block.
fn names_by_block(ruby: &Ruby, scope: &Scope, variables: &[Var]) -> Result<RHash, Error> {
    let program = &scope.file.program;
    let owned = ruby.hash_new();
    for own in variables.chunk_by(|&first, &second| program[first].owner == program[second].owner) {
        let block = program[own[0]].owner;
        owned.aset(scope.index_of(block), scope.file.variable_names(ruby, own))?;
    }
    Ok(owned)
}

/// Which of the names of `variables` each statement reads or writes.
fn mentions_by_statement(ruby: &Ruby, scope: &Scope, variables: &[Var]) -> Result<RHash, Error> {
    let program = &scope.file.program;
    let mentioned = ruby.hash_new();
    let names: FxHashSet<Name> = variables.iter().map(|&variable| program[variable].name).collect();
    if names.is_empty() {
        return Ok(mentioned);
    }
    for (index, &statement) in scope.data().statements.iter().enumerate() {
        let mut used = program.reads(statement);
        used.extend(program.writes(statement));
        used.retain(|variable| names.contains(&program[*variable].name));
        if !used.is_empty() {
            mentioned.aset(index, scope.file.variable_names(ruby, &used))?;
        }
    }
    Ok(mentioned)
}
