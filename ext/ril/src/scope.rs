//! `RIL::Scope`

use crate::errors::{guarded, usage_error};
use crate::node::Node;
use crate::program::{Program, Shared};
use crate::records::record;
use crate::reply::array_of;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, Ruby, function, method};
use ril_ir::{Id, ScopeId};
use std::sync::Arc;

#[derive(Clone)]
#[magnus::wrap(class = "RIL::Scope", free_immediately)]
pub struct Scope {
    pub file: Arc<Shared>,
    pub id: ScopeId,
}

pub fn define(ruby: &Ruby, ril: RModule, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Scope>(ruby, ril, "Scope")?;
    class.define_method("program", method!(|it: &Scope| Program(it.file.clone()), 0))?;
    class.define_method("node", method!(|it: &Scope| Node::new(&it.file, it.data().node), 0))?;
    class.define_method(
        "parent",
        method!(|it: &Scope| it.data().parent.map(|id| Scope { file: it.file.clone(), id }), 0),
    )?;
    class.define_method(
        "statements",
        method!(|ruby: &Ruby, it: &Scope| Node::all(ruby, &it.file, &it.data().statements), 0),
    )?;
    class.define_method("locals", method!(|ruby: &Ruby, it: &Scope| it.variables(ruby, false), 0))?;
    class.define_method("temporaries", method!(|ruby: &Ruby, it: &Scope| it.variables(ruby, true), 0))?;
    native.define_singleton_method("statement_index", function!(statement_index, 2))?;
    native.define_singleton_method("outline", function!(outline, 1))
}

impl Scope {
    pub fn data(&self) -> &ril_ir::Scope {
        &self.file.program[self.id]
    }

    fn variables(&self, ruby: &Ruby, temporary: bool) -> RArray {
        let program = &self.file.program;
        let mut variables = self.data().variables.clone();
        variables.retain(|&variable| program.is_temporary(variable) == temporary);
        self.file.variable_names(ruby, &variables)
    }

    /// The statement that the node is or belongs to, which must be one of this scope.
    pub fn statement(&self, ruby: &Ruby, node: &Node) -> Result<Id, Error> {
        let statement = node
            .statement()
            .filter(|&it| Arc::ptr_eq(&self.file, &node.file) && self.file.program.scope_of(it) == self.id);
        statement.ok_or_else(|| usage_error(ruby, "the node is not in a statement of this scope"))
    }

    /// The place of a statement in `statements`.
    pub fn index_of(&self, statement: Id) -> usize {
        self.data().statements.partition_point(|&other| other < statement)
    }
}

fn statement_index(ruby: &Ruby, scope: &Scope, node: &Node) -> Result<usize, Error> {
    Ok(scope.index_of(scope.statement(ruby, node)?))
}

/// Each printed line of the scope, with the statement that starts on it.
fn outline(ruby: &Ruby, scope: &Scope) -> Result<RArray, Error> {
    let rows = guarded(ruby, &scope.file.program, || ril_ir::outline(&scope.file.program, scope.id))?;
    array_of(ruby, rows, |row| {
        let statement = row.statement.map(|id| Node::new(&scope.file, id));
        record!(ruby, PrintedLine { statement: statement, text: row.text })
    })
}
