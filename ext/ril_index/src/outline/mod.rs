//! What inference needs of a file. Nothing else in this crate reads the IR.
//!
//! Each scope becomes a [`Body`]: a graph of operations, in which a read of a local is already joined to the writes
//! that reach it. A body holds no positions and names other scopes by keys that survive edits. So an edit changes only
//! the bodies that it touches, and only the goals that read those are wiped.
//!
//! `body.rs`, `op.rs`, `declaration.rs` and `structure.rs` hold the data. `builder.rs` makes it, with the other files.

mod annotations;
mod body;
mod builder;
mod calls;
mod classes;
mod declaration;
mod ducks;
mod expanded;
mod expansion;
mod generated;
mod graph;
mod guards;
mod joins;
mod library_macros;
mod literals;
mod locals;
mod macro_methods;
mod macro_sites;
mod macros;
mod method_names;
mod methods;
mod nodes;
mod op;
mod operands;
mod patterns;
mod print;
mod records;
mod refinements;
mod reflection;
mod requires;
mod routines;
mod statements;
mod structure;

pub use body::{Arity, Body, Parameter, Routine, RoutineId, This, UnitKind};
pub use builder::{expanded_outline_of, library_outline_of, outline_of};
pub use declaration::{Declaration, Meaning, MethodName, Using};
pub use ducks::{Ducks, name_of_value};
pub use expanded::{Expanded, NodeOrigin, NodeTables};
pub use expansion::*;
pub use graph::Graph;
pub use macro_methods::{Description, is_hidden_name};
pub use op::{Call, CallKind, Item, Key, Op, OpId, Storage, Test};
pub use reflection::ANY_VARIABLE;
pub use structure::*;

use crate::symbol::{Sym, Texts};
use ril_ir::{Id, ParameterKind, ScopeId, Source, Span};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub struct Outline {
    pub source: Arc<Source>,
    pub units: Vec<Unit>,
    pub structure: Structure,
    pub marks: Vec<Mark>,
    pub requires: Vec<Require>,
    /// Only an outline without an expansion has them all.
    pub macro_sites: Vec<MacroSite>,
    /// None if nothing is inserted.
    pub expanded: Option<Arc<Expanded>>,
    pub texts: Texts,
}

/// A file's top level, a class or module body, or a method.
#[derive(Clone, Serialize, Deserialize)]
pub struct Unit {
    pub key: Sym,
    pub body: Body,
    pub span: Span,
    /// For each operation, where its name is written.
    pub spans: Vec<Span>,
    /// The same for each declaration.
    pub name_spans: Vec<Span>,
    /// The declarations whose names stand in another file: the place of each, the key of that file, and the span.
    pub defined_elsewhere: Vec<(usize, Arc<[u8]>, Span)>,
    /// The calls whose names may be variables instead, each with the operation for both.
    pub values_of_calls: Vec<(OpId, OpId)>,
    /// The `return` statements, those that lowering added too.
    pub returns: Vec<Span>,
    /// In the order of the statements.
    pub method_names: Vec<MethodName>,
    /// None for a unit that is generated.
    pub scope: Option<ScopeId>,
    /// The operation that has the type of each operand, parameter and statement with a value. Sorted by node.
    pub values: Vec<(Id, OpId)>,
    /// The statement that spells or implies each call. Sorted by operation.
    pub calls: Vec<(OpId, Id)>,
    /// The `Block` of each routine but the first, or the symbol of `&:name`. Sorted by routine.
    pub blocks: Vec<(RoutineId, Id)>,
}

/// A local variable in the source.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub span: Span,
    /// Its place among the units of the file.
    pub unit: u32,
    pub op: OpId,
    pub variable: u32,
    /// Of the method or the block that the variable belongs to.
    pub scope: Span,
    pub is_write: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Require {
    pub feature: String,
    pub is_relative: bool,
}

impl Outline {
    fn drop_spare_room(&mut self) {
        fit(&mut self.marks);
        fit(&mut self.macro_sites);
        fit(&mut self.structure.openings);
        fit(&mut self.structure.mixins);
        fit(&mut self.structure.handed_constants);
        fit(&mut self.structure.constants);
        fit(&mut self.structure.macros);
        self.units.iter_mut().for_each(Unit::drop_spare_room);
    }
}

impl Unit {
    pub(crate) fn without_nodes(self) -> Self {
        Self { scope: None, values: Vec::new(), calls: Vec::new(), blocks: Vec::new(), ..self }
    }

    /// Most units are so small that the spare room of their lists would outweigh them.
    fn drop_spare_room(&mut self) {
        fit(&mut self.body.ops);
        fit(&mut self.body.homes);
        fit(&mut self.body.routines);
        fit(&mut self.body.declarations);
        fit(&mut self.body.mentions);
        for routine in &mut self.body.routines {
            fit(&mut routine.parameters);
        }
        fit(&mut self.spans);
        fit(&mut self.name_spans);
        fit(&mut self.returns);
        fit(&mut self.values);
        fit(&mut self.calls);
        fit(&mut self.blocks);
    }

    /// Adds an operation to the routine.
    fn add(&mut self, op: Op, routine: RoutineId, span: Span) -> OpId {
        self.body.ops.push(op);
        self.body.homes.push(routine);
        self.spans.push(span);
        self.body.ops.len() as OpId - 1
    }

    /// Adds a parameter to the routine, after those that it has.
    fn add_parameter(&mut self, routine: RoutineId, kind: ParameterKind, name: Sym, span: Span) -> OpId {
        let index = self.body.routines[routine as usize].parameters.len();
        let op = self.add(Op::Parameter(index), routine, span);
        self.body.routines[routine as usize].parameters.push(Parameter { kind, name, op });
        op
    }

    fn set_results(&mut self, routine: RoutineId, results: Box<[OpId]>) {
        let leave = self.body.routines[routine as usize].result;
        self.body.ops[leave as usize] = Op::Leave(results);
    }
}

/// Moves the items into a block of their own size. `shrink_to_fit` would not do: mimalloc keeps a block that stays half
/// full, and a list that has grown by doubling always does.
fn fit<T>(list: &mut Vec<T>) {
    if list.len() < list.capacity() {
        let mut exact = Vec::with_capacity(list.len());
        exact.append(list);
        *list = exact;
    }
}
