//! Adds vertices in program order, and carries each jump outward to whatever catches it.

use super::unfold::Unfolding;
use super::{Edge, Label, Run, Vertex, VertexId};
use crate::File;
use ril_ir::{Id, Kind, List, Node, Program, ScopeId, Var};
use smallvec::SmallVec;

/// An edge whose end is not yet known.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub from: VertexId,
    pub label: Label,
    /// A temporary whose truth is plain on this edge.
    pub known: Option<(Var, bool)>,
}

pub(super) type Frontier = SmallVec<[Open; 2]>;

/// A way to leave a statement other than by its end. A number is the index of the context that it goes to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Exception,
    Return,
    Break(usize),
    Next(usize),
    Redo(usize),
    Retry(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Construct {
    Scope,
    While,
    Block {
        is_lambda: bool,
    },
    /// A body whose exceptions are caught.
    Guarded,
    Handler,
    Ensured,
}

pub(super) struct Context {
    pub construct: Construct,
    pub caught: SmallVec<[(Way, Frontier); 2]>,
}

impl Context {
    pub fn take(&mut self, wanted: impl Fn(Way) -> bool) -> Frontier {
        self.caught.iter_mut().filter(|(way, _)| wanted(*way)).flat_map(|(_, edges)| std::mem::take(edges)).collect()
    }
}

pub(super) struct Graph {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    pub runs: Vec<Run>,
}

pub(super) struct Builder<'a> {
    pub file: &'a File,
    pub program: &'a Program,
    pub scope: ScopeId,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    pub runs: Vec<Run>,
    /// The edges that lead to whatever comes next.
    pub here: Frontier,
    pub contexts: Vec<Context>,
    pub block: Option<Id>,
    /// How many copies the `ensure` clauses around this place make of it.
    pub copies: usize,
    pub unfolding: Option<&'a mut Unfolding>,
}

impl<'a> Builder<'a> {
    pub fn new(file: &'a File, scope: ScopeId, unfolding: Option<&'a mut Unfolding>) -> Self {
        let size = file.program[scope].statements.len() + 4;
        let (vertices, edges) = (Vec::with_capacity(size * 3 / 2), Vec::with_capacity(size * 5 / 2));
        let (program, here, contexts) = (&file.program, Frontier::new(), Vec::new());
        Self {
            file,
            program,
            scope,
            vertices,
            edges,
            runs: Vec::new(),
            here,
            contexts,
            block: None,
            copies: 1,
            unfolding,
        }
    }

    pub fn build(mut self) -> Graph {
        let program = self.program;
        let (parameters, body) = program.scope_lists(self.scope);
        self.join();
        let mut context = self.within(Construct::Scope, |it| {
            it.defaults(parameters);
            for &statement in program[body].iter().filter(|&&it| program[it].kind() == Kind::BeginBlock) {
                it.begin_block(statement);
            }
            it.body(body);
        });
        self.here.extend(context.take(|way| way != Way::Exception));
        self.after_scope();
        let returned = std::mem::replace(&mut self.here, context.take(|_| true));
        self.after_scope();
        self.shared_blocks();
        self.add(Vertex { calls: true, ..Vertex::default() });
        self.here = returned;
        self.add(Vertex { calls: true, ..Vertex::default() });
        Graph { vertices: self.vertices, edges: self.edges, runs: self.runs }
    }

    pub fn defaults(&mut self, parameters: List) {
        for &parameter in &self.program[parameters] {
            if let Node::Parameter { default, .. } = self.program[parameter]
                && !default.is_empty()
            {
                self.maybe(|it| it.body(default));
            }
        }
    }

    pub fn body(&mut self, body: List) {
        self.program[body].iter().for_each(|&statement| self.statement(statement));
    }

    /// Code that may be skipped.
    pub fn maybe(&mut self, code: impl FnOnce(&mut Self)) {
        let fork = self.join();
        code(self);
        self.here.push(open(fork, Label::Normal));
    }

    pub fn add(&mut self, vertex: Vertex) -> VertexId {
        let id = self.vertices.len();
        self.vertices.push(Vertex { block: self.block, ..vertex });
        self.jump_to(id);
        self.here.push(open(id, Label::Normal));
        id
    }

    pub fn join(&mut self) -> VertexId {
        self.add(Vertex::default())
    }

    pub fn jump_to(&mut self, to: VertexId) {
        self.edges.extend(self.here.drain(..).map(|it| Edge { from: it.from, to, label: it.label }));
    }

    pub fn take(&mut self) -> Frontier {
        std::mem::take(&mut self.here)
    }

    pub fn within(&mut self, construct: Construct, code: impl FnOnce(&mut Self)) -> Context {
        self.contexts.push(Context { construct, caught: SmallVec::new() });
        code(self);
        self.contexts.pop().expect("the context was pushed above")
    }

    pub fn leave(&mut self, way: Way, edges: Frontier) {
        let catches = |(index, context): &(usize, &mut Context)| match (context.construct, way) {
            (Construct::Scope | Construct::Ensured | Construct::Block { .. }, _) => true,
            (Construct::Guarded, Way::Exception) => true,
            (_, Way::Break(target) | Way::Next(target) | Way::Redo(target) | Way::Retry(target)) => *index == target,
            _ => false,
        };
        if let Some((_, context)) = self.contexts.iter_mut().enumerate().rev().find(catches) {
            match context.caught.iter_mut().find(|(other, _)| *other == way) {
                Some((_, earlier)) => earlier.extend(edges),
                None => context.caught.push((way, edges)),
            }
        }
    }

    pub fn may_raise(&mut self, vertex: VertexId) {
        self.vertices[vertex].calls = true;
        self.leave(Way::Exception, Frontier::from_slice(&[open(vertex, Label::Exception)]));
    }

    /// Marks the end of a statement that has bodies. Edges that know different things stay apart.
    pub fn end(&mut self, statement: Id) {
        let mut rest = self.take();
        let mut ends = Frontier::new();
        while let Some(&Open { known, .. }) = rest.first() {
            (self.here, rest) = rest.into_iter().partition(|it| it.known == known);
            let from = self.add(Vertex { statement: Some(statement), ends: true, ..Vertex::default() });
            ends.push(Open { from, label: Label::Normal, known });
        }
        self.here = ends;
    }
}

pub(super) fn open(from: VertexId, label: Label) -> Open {
    Open { from, label, known: None }
}

impl Vertex {
    /// The vertex at which a statement starts and reads its operands.
    pub(super) fn head(statement: Id) -> Self {
        Self { statement: Some(statement), starts: true, reads: true, transfers: true, ..Self::default() }
    }

    pub(super) fn whole(statement: Id) -> Self {
        Self { ends: true, writes: true, ..Self::head(statement) }
    }
}
