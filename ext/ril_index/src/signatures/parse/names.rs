//! Reads names: those that are declared, those that refer to a declaration, and those of type variables.

use super::Reader;
use crate::signatures::{Home, Name};
use crate::symbol::{ClassId, Path, Sym, sym};
use ruby_rbs::node::{self as rbs, Node, NodeList};
use std::sync::Arc;

impl Reader {
    pub(super) fn name(&mut self, symbol: rbs::SymbolNode) -> Sym {
        self.found.texts.add(&String::from_utf8_lossy(symbol.as_bytes()))
    }

    /// `use A::B`, `use A::B as C` or `use A::*`. What it names is always looked up from the top level.
    pub(super) fn import(&mut self, clause: Node) {
        match clause {
            Node::UseSingleClause(clause) => {
                let short_name = self.name(clause.new_name().unwrap_or(clause.type_name().name()));
                let full_name = self.path(clause.type_name()).names;
                self.imports.insert(short_name, full_name);
            }
            Node::UseWildcardClause(clause) => {
                let names = self.names_in(clause.namespace());
                self.wildcards.insert(0, ClassId::OBJECT.descend(&names));
            }
            _ => {}
        }
    }

    /// The home of the names within the declarations that are open.
    pub(super) fn home_in_file(&self) -> Home {
        let around = self.nesting.iter().rev().map(|names| ClassId::OBJECT.descend(names));
        Home::File(self.wildcards.iter().copied().chain(around).collect())
    }

    /// A name that refers to a declaration.
    pub(super) fn reference(&mut self, name: rbs::TypeNameNode) -> Arc<Name> {
        let mut path = self.path(name);
        if !path.absolute
            && let Some(full_name) = self.imports.get(&path.names[0])
        {
            path = Path { absolute: true, names: [full_name, &path.names[1..]].concat() };
        }
        Arc::new(Name { path, home: self.home.clone() })
    }

    /// Of what is declared here under the name.
    pub(super) fn full_name(&mut self, name: rbs::TypeNameNode) -> Vec<Sym> {
        let path = self.path(name);
        match self.nesting.last() {
            Some(outer) if !path.absolute => [&outer[..], &path.names].concat(),
            _ => path.names,
        }
    }

    fn path(&mut self, name: rbs::TypeNameNode) -> Path {
        let mut names = self.names_in(name.namespace());
        names.push(self.name(name.name()));
        Path { absolute: name.namespace().absolute(), names }
    }

    fn names_in(&mut self, namespace: rbs::NamespaceNode) -> Vec<Sym> {
        let mut names = Vec::new();
        for part in namespace.path().iter() {
            if let Node::Symbol(symbol) = part {
                names.push(self.name(symbol));
            }
        }
        names
    }

    pub(super) fn type_parameters(&mut self, nodes: NodeList) -> Vec<Sym> {
        let name = |node| match node {
            Node::TypeParam(parameter) => self.name(parameter.name()),
            _ => sym(""),
        };
        nodes.iter().map(name).collect()
    }

    /// A parameter of the class goes by its place, unless a variable of the method hides it.
    pub(super) fn type_variable(&mut self, symbol: rbs::SymbolNode) -> Sym {
        let name = self.name(symbol);
        match self.class_parameters.iter().position(|&parameter| parameter == name) {
            Some(place) if !self.own_variables.contains(&name) => class_parameter(place),
            _ => name,
        }
    }
}

/// Each declaration of a class may name its parameters differently: `Array[Elem]` is `Array[E]` from rbs 4.1.
pub(super) fn class_parameter(place: usize) -> Sym {
    sym("class parameter").nth(place)
}
