//! Collects the nodes of a program in any order.

use crate::{
    Assignment, Heredoc, Id, List, Name, Names, Node, Program, SourceStatement, Span, Text, Var, VarList, VariableKind,
};

use rustc_hash::FxHashMap;

/// Nodes that are not yet a program. A node may be shared or left unused: [`Builder::finish`] copies the tree.
#[derive(Default)]
pub struct Builder {
    pub names: Names,
    /// Each refers to an earlier one.
    pub source_statements: Vec<SourceStatement>,
    pub assignments: Vec<Assignment>,
    /// Those that interpolate.
    pub heredocs: Vec<Heredoc>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) spans: Vec<Span>,
    pub(crate) lists: Vec<Id>,
    pub(crate) variable_lists: Vec<Var>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) variables: Vec<(Name, VariableKind)>,
    /// What stands for a statement in every list that holds it.
    pub(crate) spliced: FxHashMap<Id, List>,
    /// What follows a statement in every list that holds it.
    pub(crate) appended: FxHashMap<Id, Vec<Id>>,
    pub(crate) temporary_prefix: Option<String>,
}

impl Builder {
    /// A builder in which the ids, names and variables of `program` stay valid.
    pub fn reopen(program: &Program) -> Self {
        Self {
            names: program.names.clone(),
            source_statements: program.source_statements.clone(),
            assignments: program.assignments.clone(),
            heredocs: program.heredocs.clone(),
            nodes: program.nodes.clone(),
            spans: program.spans.clone(),
            lists: program.lists.clone(),
            variable_lists: program.variable_lists.clone(),
            bytes: program.bytes.clone(),
            variables: program.variables.iter().map(|variable| (variable.name, variable.kind)).collect(),
            spliced: FxHashMap::default(),
            appended: FxHashMap::default(),
            temporary_prefix: Some(program.temporary_prefix.clone()),
        }
    }

    pub fn add(&mut self, node: Node, span: Span) -> Id {
        self.nodes.push(node);
        self.spans.push(span);
        Id::new(self.nodes.len() - 1)
    }

    pub fn span(&self, id: Id) -> Span {
        self.spans[id.index()]
    }

    pub fn replace(&mut self, id: Id, node: Node) {
        self.nodes[id.index()] = node;
    }

    /// Leaves the statement out of every list that holds it.
    pub fn remove(&mut self, statement: Id) {
        self.splice(statement, &[]);
    }

    pub fn splice(&mut self, statement: Id, replacements: &[Id]) {
        let replacements = self.list(replacements);
        self.spliced.insert(statement, replacements);
    }

    /// They come after those that were appended before.
    pub fn append(&mut self, statement: Id, followers: &[Id]) {
        self.appended.entry(statement).or_default().extend_from_slice(followers);
    }

    /// The id that the next node will get.
    pub fn next_id(&self) -> Id {
        Id::new(self.nodes.len())
    }

    pub fn set_span(&mut self, id: Id, span: Span) {
        self.spans[id.index()] = span;
    }

    /// Gives everything that has a place a new one. The new places must be in the order of the old.
    pub fn move_spans(&mut self, moved: impl Fn(Span) -> Span) {
        let names = self.nodes.iter_mut().filter_map(|node| match node {
            Node::Call { name_location, .. } | Node::Def { name_location, .. } => Some(name_location),
            _ => None,
        });
        let statements = self.source_statements.iter_mut().map(|statement| &mut statement.span);
        let sides = self.assignments.iter_mut().flat_map(|assignment| [&mut assignment.target, &mut assignment.value]);
        for span in self.spans.iter_mut().chain(names).chain(statements).chain(sides) {
            *span = moved(*span);
        }
        for heredoc in &mut self.heredocs {
            let opener = moved(Span { start: heredoc.opener, end: heredoc.opener }).start;
            *heredoc = Heredoc { body: moved(heredoc.body), opener };
        }
    }

    pub fn list(&mut self, ids: &[Id]) -> List {
        List::append(&mut self.lists, ids)
    }

    pub fn variable_list(&mut self, variables: &[Var]) -> VarList {
        VarList(List::append(&mut self.variable_lists, variables))
    }

    pub fn text(&mut self, bytes: &[u8], unicode: bool) -> Text {
        Text { bytes: List::append(&mut self.bytes, bytes), unicode }
    }

    /// A temporary gets its name when the program is finished.
    pub fn variable(&mut self, name: Name, kind: VariableKind) -> Var {
        self.variables.push((name, kind));
        Var(self.variables.len() as u32 - 1)
    }

    pub fn variable_name(&self, variable: Var) -> Name {
        self.variables[variable.index()].0
    }

    pub fn variable_kind(&self, variable: Var) -> VariableKind {
        self.variables[variable.index()].1
    }
}

/// Lets a builder or a program be indexed by what the fields of its nodes hold.
macro_rules! index_arenas {
    ($owner:ty) => {
        impl std::ops::Index<Id> for $owner {
            type Output = Node;

            fn index(&self, id: Id) -> &Node {
                &self.nodes[id.index()]
            }
        }

        impl std::ops::Index<List> for $owner {
            type Output = [Id];

            fn index(&self, list: List) -> &[Id] {
                &self.lists[list.range()]
            }
        }

        impl std::ops::Index<VarList> for $owner {
            type Output = [Var];

            fn index(&self, list: VarList) -> &[Var] {
                &self.variable_lists[list.0.range()]
            }
        }

        impl std::ops::Index<Text> for $owner {
            type Output = [u8];

            fn index(&self, text: Text) -> &[u8] {
                &self.bytes[text.bytes.range()]
            }
        }

        impl std::ops::Index<Name> for $owner {
            type Output = str;

            fn index(&self, name: Name) -> &str {
                &self.names[name]
            }
        }
    };
}

index_arenas!(Builder);
index_arenas!(Program);
