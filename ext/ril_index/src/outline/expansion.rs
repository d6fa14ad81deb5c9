//! What macros say of one file. They are written in Ruby, and run between two outlines of it.
//!
//! Nodes go by their numbers in the program as it is written. Classes go by their full names.

use super::{Owner, Unit};
use crate::symbol::Sym;
use ril_ir::{Id, ParameterKind, Program, ScopeId, Span};
use ril_lower::{Insertion, Provenance};
use std::sync::Arc;

#[derive(Default)]
pub struct Expansion {
    pub insertions: Vec<Insertion>,
    pub methods: Vec<MacroMethod>,
    pub blocks: Vec<(Id, BlockRole)>,
    pub references: Vec<Reference>,
    pub notes: Vec<ClassNote>,
    /// The calls of which all that they define is known.
    pub understood: Vec<Id>,
    /// The classes whose instance variables the file's code sees beside its own.
    pub variable_lenders: Vec<String>,
}

/// Methods that differ only in their names.
pub struct MacroMethod {
    /// The statement that makes them, or the root.
    pub site: Id,
    pub names: Vec<String>,
    pub signature: Option<String>,
    pub holder: Holder,
    pub is_private: bool,
    /// It runs beside the methods of its names, and replaces none.
    pub is_hook: bool,
    pub body: Option<MacroBody>,
    /// Where only a contract tells of them, the parameters that the run has shown.
    pub observed: Option<Vec<(ParameterKind, String)>>,
    /// The key of the file that has their definition, unless it is this one.
    pub file: Option<Arc<[u8]>>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MacroBody {
    /// A `Block`, or the root.
    Node(Id),
    /// The place of the insertion that has its `def`.
    Inserted(usize),
}

/// A side of a class.
#[derive(Clone)]
pub struct Holder {
    /// None for the class in whose body the macro stands.
    pub class: Option<String>,
    pub singleton: bool,
}

pub enum BlockRole {
    /// `self` has the methods of the holder.
    RunsOn(Holder),
    /// It is a body of that class.
    Reopens(String),
    /// It is a body of whatever includes the module around it.
    RunsForIncluders,
}

/// A node that names a method.
pub struct Reference {
    pub site: Id,
    pub span: Span,
    pub name: String,
    pub holder: Holder,
}

pub struct ClassNote {
    pub site: Id,
    pub holder: Holder,
    pub remark: Remark,
}

pub enum Remark {
    /// What its libraries give it at run time is all declared.
    Described,
    /// It may have any method whose name starts and ends so.
    Answers(String, String),
    /// It hands the calls that it has no method for to that holder.
    Forwards(Holder),
}

/// A call in the body of a class, or the opening of a class or a module. A macro may handle it.
#[derive(Clone, Copy)]
pub struct MacroSite {
    pub statement: Id,
    /// None for an opening.
    pub name: Option<Sym>,
    pub owner: Owner,
    pub setting: Setting,
}

/// How a class is opened, or where in it a call stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// With its superclass.
    Subclass,
    Opening,
    Body,
    /// It may be run for another class.
    Block,
    Method,
}

/// Leads from a program with insertions back to the one that is written.
pub(super) struct Tracing<'a> {
    pub expansion: &'a Expansion,
    pub written: &'a Program,
    /// Empty if nothing is inserted.
    pub provenances: &'a [Provenance],
}

impl Tracing<'_> {
    pub fn provenance(&self, node: Id) -> Provenance {
        self.provenances.get(node.index()).copied().unwrap_or(Provenance::Written(node))
    }

    /// None for one that is inserted.
    pub fn written_node(&self, node: Id) -> Option<Id> {
        if let Provenance::Written(written) = self.provenance(node) { Some(written) } else { None }
    }

    /// The calls of inserted code count as those of the call that it follows.
    fn calling_statement(&self, statement: Id) -> Option<Id> {
        match self.provenance(statement) {
            Provenance::Written(written) => Some(written),
            Provenance::Inserted(index) => {
                let anchor = self.expansion.insertions[index].after;
                (self.written[anchor].kind() == ril_ir::Kind::Call).then_some(anchor)
            }
        }
    }

    /// Makes the units of `program` refer to the nodes and scopes of the written one.
    pub fn renumber(&self, program: &Program, units: &mut [Unit]) {
        let is_written = |scope: &ScopeId| self.written_node(program[*scope].node).is_some();
        let written_scopes: Vec<u32> = program.scope_ids().filter(is_written).map(|scope| scope.0).collect();
        for unit in units {
            let number = unit.scope.and_then(|scope| written_scopes.binary_search(&scope.0).ok());
            unit.scope = number.map(|number| ScopeId(number as u32));
            unit.values = unit.values.iter().filter_map(|&(node, op)| Some((self.written_node(node)?, op))).collect();
            unit.blocks = unit.blocks.iter().filter_map(|&(id, node)| Some((id, self.written_node(node)?))).collect();
            unit.calls = unit.calls.iter().filter_map(|&(op, at)| Some((op, self.calling_statement(at)?))).collect();
        }
    }
}
