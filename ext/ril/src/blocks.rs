//! What users' problems need to know of the blocks of a scope, and the graph that follows from their answers.

use crate::errors::{guarded, usage_error};
use crate::node::Node;
use crate::scope::Scope;
use crate::values::{symbol, variable_names};
use magnus::prelude::*;
use magnus::{Error, RHash, RModule, Ruby, Value, function};
use ril_flow::{BlockRuns, Cfg};
use ril_ir::{Id, Kind, Name, Var};
use std::collections::{HashMap, HashSet};

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("block_runs", function!(usual_runs, 1))?;
    native.define_singleton_method("block_locals", function!(block_locals, 1))
}

/// The answers of a problem that differ from the usual ones, each after the index of its call among the statements.
pub type UnusualRuns = Vec<(usize, String)>;

/// The graph of one problem. It is `None` where the usual one serves, which the file keeps.
pub struct OwnGraph(Option<Cfg>);

impl OwnGraph {
    pub fn new(ruby: &Ruby, scope: &Scope, unusual: UnusualRuns) -> Result<Self, Error> {
        let mut answers: HashMap<Id, BlockRuns> = HashMap::new();
        for (index, name) in unusual {
            let runs = BlockRuns::ALL.into_iter().find(|runs| runs.name() == name);
            let answer = scope.data().statements.get(index).copied().zip(runs);
            answers.extend([answer.ok_or_else(|| usage_error(ruby, "that is no answer about a block"))?]);
        }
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

fn usual_runs(ruby: &Ruby, call: &Node) -> Result<Value, Error> {
    Ok(symbol(ruby, guarded(ruby, call.ir(), || BlockRuns::usually(&call.file, call.id))?.name()))
}

/// By the index of the statement: the names of each block's own locals, and those of all such names that each statement
/// mentions.
fn block_locals(ruby: &Ruby, scope: &Scope) -> Result<(RHash, RHash), Error> {
    let program = &scope.file.program;
    let (owned, mentioned) = (ruby.hash_new(), ruby.hash_new());
    let mut variables: Vec<Var> = scope.data().variables.clone();
    variables.retain(|&variable| program[program[variable].owner].kind() == Kind::Block);
    variables.sort_by_key(|&variable| program[variable].owner);
    for own in variables.chunk_by(|&a, &b| program[a].owner == program[b].owner) {
        owned.aset(scope.index_of(program[own[0]].owner), variable_names(ruby, program, own.iter().copied()))?;
    }
    let names: HashSet<Name> = variables.iter().map(|&variable| program[variable].name).collect();
    if names.is_empty() {
        return Ok((owned, mentioned));
    }
    for (index, &statement) in scope.data().statements.iter().enumerate() {
        let mut used = program.reads(statement);
        used.extend(program.writes(statement));
        used.retain(|variable| names.contains(&program[*variable].name));
        if !used.is_empty() {
            mentioned.aset(index, variable_names(ruby, program, used))?;
        }
    }
    Ok((owned, mentioned))
}
