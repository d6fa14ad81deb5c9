//! The questions about nodes of the IR. A node is found through the tables that the outline of its file keeps.

use super::Query;
use super::unions::Union;
use crate::goals::Fact;
use ril_index::index::{Place, UnitId};
use ril_index::outline::Op;
use ril_index::symbol::{ClassId, Sym};
use ril_ir::{Id, Program, ScopeId};

/// Where the nodes of one file are among the operations.
pub struct NodeTable {
    /// By scope.
    units: Vec<Option<UnitId>>,
    /// The calls that each statement spells or implies. Sorted by statement.
    calls: Vec<(Id, Place)>,
}

impl Query<'_> {
    /// None if the project has no such file.
    pub fn node_table(&self, path: &[u8]) -> Option<NodeTable> {
        let mut table = NodeTable { units: Vec::new(), calls: Vec::new() };
        for &id in &self.world.files.get(path)?.units {
            let unit = self.world.unit(id);
            table.calls.extend(unit.calls.iter().map(|&(op, statement)| (statement, Place { unit: id, op })));
            let Some(ScopeId(scope)) = unit.scope else { continue };
            table.units.resize(table.units.len().max(scope as usize + 1), None);
            table.units[scope as usize] = Some(id);
        }
        table.calls.sort_unstable();
        Some(table)
    }

    /// None for a node that has no value.
    pub fn type_of_node(&mut self, table: &NodeTable, program: &Program, node: Id) -> Option<Union> {
        let place = self.place_of(table, program, node)?;
        let facts = self.type_of(&[place]);
        Some(self.union_of(&facts))
    }

    /// The full name of a constant. None if it lies within a value that is not known to be one class or module.
    pub fn resolve(&mut self, table: &NodeTable, program: &Program, constant: Id) -> Option<String> {
        let ril_ir::Node::Constant { namespace, name, .. } = program[constant] else { return None };
        let name = &program[name];
        let place = self.place_of(table, program, constant);
        // The value of a constant that is assigned to says nothing of its name.
        let is_assigned = program.is_stored(constant);
        if !is_assigned && let Some(module) = place.and_then(|place| self.sole_named_module(place)) {
            return Some(self.world.namespace.name(module).to_owned());
        }
        let holder = match place {
            Some(place) if !is_assigned => self.holder_of_read(place),
            _ => None,
        };
        let outer = match (holder, namespace) {
            (Some(holder), _) => holder,
            (None, Some(outer)) => match self.place_of(table, program, outer).and_then(|at| self.sole_named_module(at))
            {
                Some(module) => module,
                None => return Some(format!("{}::{name}", self.resolve(table, program, program.resolve(outer))?)),
            },
            (None, None) if is_assigned => self.holder_of_write(place?.unit, program, constant)?,
            (None, None) => ClassId::OBJECT,
        };
        Some(self.qualified(outer, name))
    }

    fn qualified(&self, holder: ClassId, name: &str) -> String {
        if holder == ClassId::OBJECT {
            name.to_owned()
        } else {
            format!("{}::{name}", self.world.namespace.name(holder))
        }
    }

    /// The class or module that has the constant which the operation reads.
    fn holder_of_read(&mut self, place: Place) -> Option<ClassId> {
        let Op::Constant { namespace, name } = self.world.body(place.unit)[place.op] else { return None };
        self.solver().holder(place).or_else(|| self.holder_within(place.at(namespace?), name))
    }

    fn holder_within(&mut self, outer: Place, name: Sym) -> Option<ClassId> {
        let module = self.sole_named_module(outer)?;
        self.world.namespace.member_constant(module, name).map(|(holder, _)| holder)
    }

    /// For a constant that is written with no namespace.
    fn holder_of_write(&self, unit: UnitId, program: &Program, constant: Id) -> Option<ClassId> {
        match program[constant] {
            ril_ir::Node::Constant { absolute: true, .. } => Some(ClassId::OBJECT),
            _ => self.world.namespace.class_of(self.world.body(unit).lexical),
        }
    }

    fn sole_named_module(&mut self, place: Place) -> Option<ClassId> {
        let [Fact::Module(module)] = self.value(place)[..] else { return None };
        self.world.namespace.classes.get(&module).is_some_and(|class| !class.is_anonymous).then_some(module)
    }

    fn place_of(&self, table: &NodeTable, program: &Program, node: Id) -> Option<Place> {
        let unit = table.unit_of(program.scope_of(node))?;
        let op = self.world.unit(unit).value_of(node)?;
        Some(Place { unit, op: self.world.body(unit).resolve(op) })
    }
}

impl NodeTable {
    pub fn unit_of(&self, scope: ScopeId) -> Option<UnitId> {
        *self.units.get(scope.0 as usize)?
    }

    pub(super) fn calls_of(&self, statement: Id) -> impl Iterator<Item = Place> {
        let first = self.calls.partition_point(|&(other, _)| other < statement);
        self.calls[first..].iter().take_while(move |&&(other, _)| other == statement).map(|&(_, site)| site)
    }
}
