//! What the analyses across methods take from a solution: its `Code`, and a `Native::Schedule` of its methods.
//!
//! A method goes by the number of its unit. Each question about a node gives nil unless its program has been admitted.

use super::held_files::HeldFile;
use super::solution::Solution;
use crate::errors::guarded;
use crate::node::Node;
use crate::program::{Program, Shared};
use crate::records::{list, record};
use crate::scope::Scope;
use crate::taint::Code;
use magnus::prelude::*;
use magnus::{Error, RArray, RClass, RModule, Ruby, TryConvert, Value, function, method};
use rayon::prelude::*;
use ril_index::index::UnitId;
use ril_interflow::SharedProgram;
use std::cell::RefCell;
use std::sync::Arc;

/// It is never borrowed while Ruby runs.
#[derive(Default)]
#[magnus::wrap(class = "RIL::Internal::Native::Schedule", free_immediately)]
struct Schedule(RefCell<ril_interflow::Schedule>);

/// A file's key, and a program that has its nodes.
type Linkable = (Vec<u8>, Arc<Shared>);

pub fn define(ruby: &Ruby, native: RModule, solution: RClass) -> Result<(), Error> {
    solution.define_method("files", method!(files, 0))?;
    solution.define_method("link", method!(link, 2))?;
    solution.define_method("method_of", method!(method_of, 1))?;
    solution.define_method("methods_called_by", method!(methods_called_by, 1))?;
    solution.define_method("scope_of", method!(scope_of, 1))?;
    let class = crate::wrapping_class::<Schedule>(ruby, native, "Schedule")?;
    class.define_singleton_method("create", function!(Schedule::default, 0))?;
    class.define_method("demand", method!(Schedule::demand, 2))?;
    class.define_method("first", method!(|schedule: &Schedule| schedule.0.borrow().first(), 0))?;
    class.define_method("size", method!(|schedule: &Schedule| schedule.0.borrow().method_count(), 0))?;
    class.define_method("runs", method!(|schedule: &Schedule, method: UnitId| schedule.0.borrow().runs(method), 1))?;
    class.define_method("note_read", method!(Schedule::note_read, 2))?;
    class.define_method("finish", method!(Schedule::finish, 2))
}

/// In the order of their keys.
fn files(ruby: &Ruby, solution: &Solution) -> RArray {
    let mut files = solution.with_lookups(|lookups| lookups.all_files());
    files.sort_by(|one, other| one.key().cmp(other.key()));
    ruby.ary_from_iter(files)
}

/// Each program must have the nodes of the file in the same place.
fn link(ruby: &Ruby, solution: &Solution, files: RArray, programs: RArray) -> Result<Code, Error> {
    let keys = list(files, |file| Ok(<&HeldFile>::try_convert(file)?.key().to_vec()))?;
    let programs = list(programs, |program| Ok(<&Program>::try_convert(program)?.0.clone()))?;
    let files: Vec<Linkable> = keys.into_iter().zip(programs.iter().cloned()).collect();
    let code = solution.work(ruby, move |solved, cancelled| {
        let link = |(key, program): Linkable| {
            let links = solved.ask(cancelled, |query| query.links(&key, &program.program));
            (program as SharedProgram, links)
        };
        let linked = files.into_par_iter().map(link).collect();
        solved.ask(cancelled, |query| ril_interflow::Code::of_project(query, linked))
    })?;
    Ok(Code::new(code, programs))
}

/// False for a scope that is no part of the project's code.
fn method_of(ruby: &Ruby, solution: &Solution, scope: &Scope) -> Option<Value> {
    let unit = solution.with_lookups(|lookups| Some(lookups.table(&scope.file)?.unit_of(scope.id)))?;
    Some(unit.map_or(ruby.qfalse().as_value(), |unit| ruby.into_value(unit)))
}

fn methods_called_by(ruby: &Ruby, solution: &Solution, node: &Node) -> Result<Option<Vec<UnitId>>, Error> {
    guarded(ruby, node.ir(), || {
        solution.with_lookups(|lookups| Some(lookups.query().units_called_by(lookups.table(&node.file)?, node.id)))
    })
}

/// A `MethodScope`.
fn scope_of(ruby: &Ruby, solution: &Solution, method: UnitId) -> Result<Option<Value>, Error> {
    let found = solution.with_lookups(|lookups| {
        let (source, scope) = lookups.query().scope_of_unit(method)?;
        Some((lookups.file_of(source)?.clone(), scope.0))
    });
    found.map(|(file, scope)| record!(ruby, MethodScope { file: ruby.into_value(file), scope: scope })).transpose()
}

impl Schedule {
    fn demand(&self, solution: &Solution, method: UnitId) {
        solution.with_lookups(|lookups| {
            let mut query = lookups.query();
            self.0.borrow_mut().demand(method, |caller| query.units_called_in(caller));
        });
    }

    fn note_read(&self, reader: UnitId, method: UnitId) {
        self.0.borrow_mut().note_read(reader, method);
    }

    fn finish(&self, method: UnitId, has_changed: bool) {
        self.0.borrow_mut().finish(method, has_changed);
    }
}
