//! Turns a builder into a program: numbers the nodes in pre-order, finds the scopes and names the temporaries.

use crate::{Builder, Id, List, Mapper, Node, Program, Scope, ScopeId, Source, Var, VarList, Variable, VariableKind};
use std::sync::Arc;

impl Builder {
    /// Copies the tree below `main`. It needs a stack whose bounds are known, which a Fiber's are not.
    pub fn finish(self, main: Id, source: Arc<Source>) -> Program {
        self.finish_with_origins(main, source).0
    }

    /// Also gives, for each node of the program, the one of the builder that it is a copy of.
    pub fn finish_with_origins(mut self, main: Id, source: Arc<Source>) -> (Program, Vec<Id>) {
        let capacity = self.nodes.len();
        let program = Program {
            source,
            temporary_prefix: self.temporary_prefix.take().unwrap_or_else(|| self.unused_prefix()),
            names: std::mem::take(&mut self.names),
            bytes: std::mem::take(&mut self.bytes),
            assignments: std::mem::take(&mut self.assignments),
            heredocs: std::mem::take(&mut self.heredocs),
            source_statements: std::mem::take(&mut self.source_statements),
            scopes: Vec::new(),
            nodes: Vec::with_capacity(capacity),
            spans: Vec::with_capacity(capacity),
            parents: Vec::with_capacity(capacity),
            ends: Vec::with_capacity(capacity),
            node_scopes: Vec::with_capacity(capacity),
            lists: Vec::with_capacity(self.lists.len()),
            variable_lists: Vec::new(),
            variables: Vec::with_capacity(self.variables.len()),
            depth: 0,
            temporaries: Default::default(),
        };
        let mut copier = Copier {
            from: &self,
            to: program,
            nodes: vec![None; capacity],
            origins: Vec::with_capacity(capacity),
            variables: vec![None; self.variables.len()],
            path: Vec::new(),
            place: Place { scope: ScopeId(0), frame: Id::ROOT },
            pending: Vec::new(),
        };
        copier.node(main);
        let Copier { to: mut program, nodes, origins, .. } = copier;
        for statement in &mut program.source_statements {
            statement.first = statement.first.and_then(|first| nodes[first.index()]);
        }
        program.assignments.sort_unstable();
        program.heredocs.sort_unstable();
        program.number_variables();
        (program, origins)
    }

    fn unused_prefix(&self) -> String {
        let underscores = |name: &str| name.len() - name.trim_start_matches('_').len();
        let clashes = |name: &&str| name.starts_with("__") && name[underscores(name)..].starts_with('t');
        let numbered =
            |name: &&str| name[underscores(name) + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '_');
        let longest = self.names.iter().filter(clashes).filter(numbered).map(underscores).max().unwrap_or(1);
        "_".repeat(longest + 1) + "t"
    }
}

impl Program {
    fn number_variables(&mut self) {
        let mut names = Vec::new();
        for scope in &mut self.scopes {
            scope.variables.sort_by_key(|variable| self.variables[variable.index()].kind == VariableKind::Temporary);
            let mut temporaries = 0;
            for (slot, variable) in scope.variables.iter().enumerate() {
                let variable = &mut self.variables[variable.index()];
                variable.slot = slot as u32;
                if variable.kind == VariableKind::Temporary {
                    if temporaries == names.len() {
                        names.push(self.names.intern(&format!("{}{}", self.temporary_prefix, temporaries + 1)));
                    }
                    variable.name = names[temporaries];
                    temporaries += 1;
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Place {
    scope: ScopeId,
    /// The innermost block, or the node of the scope.
    frame: Id,
}

struct Copier<'a> {
    from: &'a Builder,
    to: Program,
    /// The first copy of each node.
    nodes: Vec<Option<Id>>,
    /// What each copy was made from.
    origins: Vec<Id>,
    /// The latest copy of each variable, and its scope.
    variables: Vec<Option<(Var, ScopeId)>>,
    /// The nodes being copied, each with the scope that its lists open.
    path: Vec<(Id, Option<ScopeId>)>,
    place: Place,
    /// The finished items of the lists being copied.
    pending: Vec<Id>,
}

impl Copier<'_> {
    fn declare(&mut self, old: Var, owner: Id, is_parameter: bool) -> Var {
        let (name, kind) = self.from.variables[old.index()];
        let new = Var(self.to.variables.len() as u32);
        self.to.variables.push(Variable { name, kind, owner, slot: 0, is_parameter });
        self.to.scopes[self.place.scope.0 as usize].variables.push(new);
        self.variables[old.index()] = Some((new, self.place.scope));
        new
    }

    fn items(&mut self, list: List) {
        let from = self.from;
        for &item in &from[list] {
            let start = self.pending.len();
            match from[item].is_statement().then(|| from.spliced.get(&item)).flatten() {
                Some(&replacements) => stacker::maybe_grow(128 << 10, 8 << 20, || self.items(replacements)),
                None => {
                    let copy = self.node(item);
                    self.pending.push(copy);
                }
            }
            self.nodes[item.index()] = self.nodes[item.index()].or(self.pending.get(start).copied());
            for &follower in from.appended.get(&item).into_iter().flatten() {
                let copy = self.node(follower);
                self.pending.push(copy);
            }
        }
    }

    fn declare_parameters(&mut self, items: &[Id]) {
        for &item in items {
            match self.from[item] {
                Node::Local { name } => drop(self.declare(name, self.place.frame, true)),
                Node::Splat { value } => self.declare_parameters(value.as_slice()),
                Node::Targets { elements } => self.declare_parameters(&self.from[elements]),
                _ => {}
            }
        }
    }
}

impl Mapper for Copier<'_> {
    fn node(&mut self, old: Id) -> Id {
        let node = self.from[old];
        let id = Id::new(self.to.nodes.len());
        self.nodes[old.index()].get_or_insert(id);
        self.origins.push(old);
        self.to.nodes.push(node);
        self.to.spans.push(self.from.span(old));
        self.to.parents.push(self.path.last().map(|&(parent, _)| parent));
        self.to.node_scopes.push(self.place.scope);
        // Until the node is complete, its end is the node itself.
        self.to.ends.push(id);
        if node.is_statement() {
            self.to.scopes[self.place.scope.0 as usize].statements.push(id);
        }
        let opened = node.opens_scope().then(|| {
            let parent = (id != Id::ROOT).then_some(self.place.scope);
            self.to.scopes.push(Scope { node: id, parent, statements: Vec::new(), variables: Vec::new() });
            ScopeId(self.to.scopes.len() as u32 - 1)
        });
        let outer = self.place;
        match node {
            Node::Block { .. } => self.place.frame = id,
            Node::Parameter { variable, pattern, .. } => {
                self.declare_parameters(variable.as_slice());
                self.declare_parameters(pattern.as_slice());
            }
            _ => {}
        }
        self.path.push((id, opened));
        self.to.depth = self.to.depth.max(self.path.len());
        self.to.nodes[id.index()] = stacker::maybe_grow(128 << 10, 8 << 20, || node.map(self));
        self.path.pop();
        self.place = outer;
        self.to.ends[id.index()] = Id::new(self.to.nodes.len());
        id
    }

    fn list(&mut self, list: List) -> List {
        if let Some(&(frame, Some(scope))) = self.path.last() {
            self.place = Place { scope, frame };
        }
        let start = self.pending.len();
        self.items(list);
        let copy = List::append(&mut self.to.lists, &self.pending[start..]);
        self.pending.truncate(start);
        copy
    }

    fn variable(&mut self, old: Var) -> Var {
        let is_open = |owner: Id| self.to.ends[owner.index()] == owner;
        match self.variables[old.index()] {
            Some((new, scope)) if scope == self.place.scope && is_open(self.to[new].owner) => new,
            _ if self.from.variable_kind(old) == VariableKind::Temporary => self.declare(old, self.place.frame, false),
            _ => self.declare(old, self.to[self.place.scope].node, false),
        }
    }

    fn variables(&mut self, locals: VarList) -> VarList {
        let copies: Vec<Var> =
            self.from[locals].iter().map(|&old| self.declare(old, self.place.frame, false)).collect();
        VarList(List::append(&mut self.to.variable_lists, &copies))
    }
}
