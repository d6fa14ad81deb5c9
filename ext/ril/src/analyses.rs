//! The native halves of liveness, def-use, dominators and nilness.

use crate::errors::guarded;
use crate::node::Node;
use crate::scope::Scope;
use crate::values::symbol;
use magnus::prelude::*;
use magnus::{Error, RArray, RHash, RModule, Ruby, Value, function};
use ril_flow::{Cfg, File, Verdict};
use ril_ir::{Id, Program, Var};

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("live", function!(live, 3))?;
    native.define_singleton_method("dominators", function!(dominators, 3))?;
    native.define_singleton_method("reaching", function!(reaching, 4))?;
    native.define_singleton_method("uses", function!(uses, 3))?;
    native.define_singleton_method("nilness", function!(nilness, 4))?;
    native.define_singleton_method("nilness_of", function!(nilness_of, 3))
}

/// Asks about the statement that the node is in.
fn ask<T>(ruby: &Ruby, scope: &Scope, node: &Node, question: impl FnOnce(&File, &Cfg, Id) -> T) -> Result<T, Error> {
    let statement = scope.statement(ruby, node)?;
    guarded(ruby, &scope.file.program, || question(&scope.file, scope.file.cfg(scope.id), statement))
}

/// The variables in scope at the node, so that of two of one name the inner comes last.
fn visible(program: &Program, scope: &Scope, node: Id) -> Vec<Var> {
    let mut visible: Vec<Var> =
        scope.data().variables.iter().copied().filter(|&it| program.encloses(program[it].owner, node)).collect();
    visible.sort_by_key(|&it| program[it].owner);
    visible
}

fn live(ruby: &Ruby, scope: &Scope, node: &Node, after: bool) -> Result<Option<RArray>, Error> {
    let live = ask(ruby, scope, node, |file, cfg, statement| {
        file.liveness(scope.id).at(&file.program, cfg, statement, after)
    })?;
    Ok(live.map(|live| scope.file.variable_names(ruby, &live)))
}

fn dominators(ruby: &Ruby, scope: &Scope, node: &Node, after: bool) -> Result<Option<RArray>, Error> {
    let found = ask(ruby, scope, node, |file, cfg, statement| {
        file.dominators(scope.id).at(&file.program, cfg, statement, after)
    })?;
    Ok(found.map(|statements| Node::all(ruby, &scope.file, &statements)))
}

/// The definitions that reach, by name: of the one variable, or of all but the temporaries. `nil` stands for no
/// assignment.
fn reaching(ruby: &Ruby, scope: &Scope, node: &Node, after: bool, name: Option<String>) -> Result<RHash, Error> {
    let (program, result) = (&scope.file.program, ruby.hash_new());
    let is_wanted =
        |&it: &Var| name.as_ref().map_or(!program.is_temporary(it), |name| program.variable_name(it) == name);
    let own = program.local(node.id).filter(is_wanted).filter(|_| name.is_some());
    for variable in own.map_or_else(|| visible(program, scope, node.id), |it| vec![it]).into_iter().filter(is_wanted) {
        let found = ask(ruby, scope, node, |file, _, it| file.def_use(scope.id).reaching(file, it, variable, after))?;
        let nodes = found.into_iter().map(|it| node.other((!it.is_unassigned).then_some(it.node)));
        result.aset(symbol(ruby, program.variable_name(variable)), ruby.ary_from_iter(nodes))?;
    }
    Ok(result)
}

/// The statements that may read what a statement or a parameter of the method writes.
fn uses(ruby: &Ruby, scope: &Scope, definition: &Node, name: Option<String>) -> Result<RArray, Error> {
    let program = &scope.file.program;
    let is_parameter =
        definition.ir().parent(definition.id) == Some(scope.data().node) && std::ptr::eq(definition.ir(), program);
    let id = if is_parameter { definition.id } else { scope.statement(ruby, definition)? };
    let is_wanted = |&it: &Var| name.as_ref().is_none_or(|name| program.variable_name(it) == name);
    let uses_of = |variable: Var| scope.file.def_use(scope.id).uses(&scope.file, id, variable);
    let variables = visible(program, scope, id).into_iter().filter(is_wanted);
    let mut uses: Vec<Id> = guarded(ruby, program, || variables.flat_map(uses_of).copied().collect())?;
    uses.sort_unstable();
    uses.dedup();
    Ok(Node::all(ruby, &scope.file, &uses))
}

fn verdict(ruby: &Ruby, verdict: Verdict) -> Value {
    let name = match verdict {
        Verdict::Nil => "nil",
        Verdict::NotNil => "not_nil",
        Verdict::Unknown => "unknown",
    };
    symbol(ruby, name)
}

fn nilness(ruby: &Ruby, scope: &Scope, node: &Node, after: bool, nil_raises: bool) -> Result<Option<RHash>, Error> {
    let program = &scope.file.program;
    let known = ask(ruby, scope, node, |file, cfg, statement| {
        file.nilness(scope.id, nil_raises).at(&file.program, cfg, statement, after)
    })?;
    let Some(known) = known else { return Ok(None) };
    let result = ruby.hash_new();
    for variable in visible(program, scope, node.id).into_iter().filter(|&it| !program.is_temporary(it)) {
        result.aset(symbol(ruby, program.variable_name(variable)), verdict(ruby, known.variable(program, variable)))?;
    }
    Ok(Some(result))
}

fn nilness_of(ruby: &Ruby, operand: &Node, scope: &Scope, nil_raises: bool) -> Result<Value, Error> {
    let known = ask(ruby, scope, operand, |file, cfg, statement| {
        file.nilness(scope.id, nil_raises).at(&file.program, cfg, statement, false)
    })?;
    Ok(verdict(ruby, known.map_or(Verdict::Unknown, |known| known.operand(operand.ir(), operand.id))))
}
