//! The one lowering, from the syntax tree to RIL.
//!
//! Code is lowered in the order of its text, because that order decides what each name means.

mod assignments;
mod calls;
mod captures;
mod conditions;
mod defined;
mod definitions;
mod destination;
mod environment;
mod literals;
mod loops;
mod order;
mod parameters;
mod patterns;
mod places;
mod rescue;
mod sites;
mod templates;
mod written;

pub(crate) use sites::Site;

use crate::Error;
use crate::syntax::{MAX_DEPTH, Tree, descend, span_of};
use destination::Dest;
use environment::Environment;
use lib_ruby_parser::Node as Syntax;
use ril_ir::{Builder, Id, List, Node, Source, SourceStatement, Span, Value};
use std::mem::take;
use templates::{Filling, Splice};

pub(crate) struct Lowered {
    pub builder: Builder,
    pub main: Id,
    /// The tree has a shape that lib-ruby-parser also gives to code that means something else.
    pub may_be_misread: bool,
}

pub(crate) fn file(tree: &Tree, source: &Source) -> Result<Lowered, Error> {
    let mut lowerer = Lowerer::new(Builder::default(), tree, source);
    let whole = Span::new(0, source.data.map_or(source.bytes.len(), |data| data as usize));
    let body = lowerer.in_scope(|it| it.body(tree.root.as_deref(), Dest::Last, whole));
    let main = lowerer.ir.add(Node::Main { body }, whole);
    lowerer.decide_copies();
    lowerer.error.map_or(Ok(Lowered { builder: lowerer.ir, main, may_be_misread: lowerer.may_be_misread }), Err)
}

struct Lowerer<'a, 's> {
    ir: Builder,
    tree: &'a Tree,
    source: &'a Source,
    /// The statements of all the bodies that are not yet complete.
    out: Vec<Id>,
    env: Environment,
    order: order::Order,
    /// Under `defined?`, where the shape of an expression must survive.
    probing: bool,
    /// The source statement before this place, or else around it.
    previous: Option<u32>,
    depth: usize,
    may_be_misread: bool,
    error: Option<Error>,
    /// These two are there when the code goes into a finished program.
    splice: Option<&'a mut Splice<'s>>,
    filling: Option<Filling<'a>>,
}

impl<'a, 's> Lowerer<'a, 's> {
    fn new(ir: Builder, tree: &'a Tree, source: &'a Source) -> Self {
        Self {
            ir,
            tree,
            source,
            out: Vec::new(),
            env: Environment::default(),
            order: order::Order::default(),
            probing: false,
            previous: None,
            depth: 0,
            may_be_misread: false,
            error: None,
            splice: None,
            filling: None,
        }
    }

    /// Goes on with another text, at the same place.
    fn reading<R>(
        &mut self,
        tree: &Tree,
        source: &Source,
        filling: Option<Filling<'_>>,
        lower: impl FnOnce(&mut Lowerer<'_, 's>) -> R,
    ) -> R {
        let mut inner = Lowerer {
            out: take(&mut self.out),
            env: take(&mut self.env),
            order: take(&mut self.order),
            depth: self.depth + 1,
            error: self.error.take(),
            splice: self.splice.as_deref_mut(),
            filling,
            ..Lowerer::new(take(&mut self.ir), tree, source)
        };
        let result = lower(&mut inner);
        (self.ir, self.out, self.env, self.order, self.error) =
            (inner.ir, inner.out, inner.env, inner.order, inner.error);
        result
    }

    /// Emits the statements of `node` and sends its value to `dest`. For `Dest::Operand` it gives that operand.
    fn lower(&mut self, node: &Syntax, dest: Dest) -> Option<Id> {
        self.nested(|it| it.dispatch(node, dest, span_of(node))).flatten()
    }

    fn nested<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> Option<R> {
        if self.depth > MAX_DEPTH {
            self.error = Some(Error::too_deep());
            return None;
        }
        self.depth += 1;
        let result = descend(|| step(self));
        self.depth -= 1;
        Some(result)
    }

    fn dispatch(&mut self, node: &Syntax, dest: Dest, span: Span) -> Option<Id> {
        use Syntax as S;
        match node {
            S::Send(_) | S::CSend(_) | S::Index(_) | S::IndexAsgn(_) | S::Super(_) | S::ZSuper(_) | S::Yield(_) => {
                self.call(node, None, dest, span)
            }
            S::Lvar(it) if self.hole_named(&it.name).is_some() => {
                self.hole_named(&it.name).and_then(|hole| self.hole(hole, dest, span))
            }
            S::Block(it) => self.call(&it.call, Some(node), dest, span),
            S::Numblock(it) => self.call(&it.call, Some(node), dest, span),
            S::Xstr(_) | S::XHeredoc(_) => self.command(node, dest, span),
            S::MatchCurrentLine(it) => self.match_last_line(&it.re, dest, span),
            S::Lvasgn(_) | S::Ivasgn(_) | S::Cvasgn(_) | S::Gvasgn(_) | S::Casgn(_) => {
                self.assignment(node, dest, span)
            }
            S::OpAsgn(_) | S::AndAsgn(_) | S::OrAsgn(_) => self.operator_assignment(node, dest, span),
            S::Masgn(it) => self.multiple_assignment(it, dest, span),
            S::Begin(it) if it.statements.len() == 1 => self.lower(&it.statements[0], dest),
            S::Begin(it) => self.sequence(&it.statements, dest, span),
            S::KwBegin(it) => match &it.statements[..] {
                [guarded @ (S::Rescue(_) | S::Ensure(_))] => self.begin(guarded, dest, Some(span)),
                [S::Begin(all)] if all.begin_l.is_none() => self.sequence(&all.statements, dest, span),
                statements => self.sequence(statements, dest, span),
            },
            S::Rescue(_) | S::Ensure(_) => self.begin(node, dest, None),
            S::If(_) | S::IfMod(_) | S::IfTernary(_) => {
                self.branching(dest, span, |it, dest| it.conditional(node, dest, span))
            }
            S::And(it) => self.short_circuit(&it.lhs, true, &it.rhs, dest, span),
            S::Or(it) => self.short_circuit(&it.lhs, false, &it.rhs, dest, span),
            S::Case(case) => self.branching(dest, span, |it, dest| it.case(case, dest, span)),
            S::IFlipFlop(it) => self.flip_flop(it.left.as_deref(), it.right.as_deref(), false, dest, span),
            S::EFlipFlop(it) => self.flip_flop(it.left.as_deref(), it.right.as_deref(), true, dest, span),
            S::CaseMatch(case) => self.branching(dest, span, |it, dest| it.case_match(case, dest, span)),
            S::MatchPattern(it) => self.single_match(&it.value, &it.pattern, true, dest, span),
            S::MatchPatternP(it) => self.single_match(&it.value, &it.pattern, false, dest, span),
            S::While(_) | S::Until(_) | S::WhilePost(_) | S::UntilPost(_) => self.while_loop(node, dest, span),
            S::For(it) => self.for_loop(it, dest, span),
            S::Return(_) | S::Next(_) | S::Break(_) | S::Redo(_) | S::Retry(_) => self.jump(node, dest, span),
            S::Defined(it) => self.defined(&it.value, dest, span),
            S::Def(_) | S::Defs(_) | S::Class(_) | S::Module(_) | S::SClass(_) => self.definition(node, dest, span),
            S::Alias(_) | S::Undef(_) | S::Preexe(_) | S::Postexe(_) => self.declaration(node, dest, span),
            _ => {
                let value = self.plain_operand(node, span);
                self.deliver(value, dest)
            }
        }
    }

    fn operand(&mut self, node: &Syntax) -> Id {
        if self.probing {
            return self.probe(node);
        }
        self.lower(node, Dest::Operand).unwrap_or_else(|| self.nil(span_of(node)))
    }

    fn sequence(&mut self, statements: &[Syntax], dest: Dest, span: Span) -> Option<Id> {
        let Some((last, before)) = statements.split_last() else {
            let nil = self.nil(span);
            return self.deliver(nil, dest);
        };
        let outer = self.previous;
        for statement in before {
            self.source_statement(statement, Dest::Discard);
        }
        let result = self.source_statement(last, dest);
        self.previous = outer;
        result
    }

    fn source_statement(&mut self, node: &Syntax, dest: Dest) -> Option<Id> {
        let (index, start) = (self.ir.source_statements.len(), self.out.len());
        self.ir.source_statements.push(SourceStatement {
            span: self.extent(node),
            first: None,
            previous: self.previous,
        });
        self.previous = Some(index as u32);
        let result = self.lower(node, dest);
        self.previous = Some(index as u32);
        self.ir.source_statements[index].first = match node {
            // The write of `nil` before a `break` may be removed too.
            Syntax::Break(it) if it.args.is_empty() => {
                self.out[start..].iter().copied().find(|&it| self.ir[it].target().is_none())
            }
            _ => self.out[start..].iter().copied().find(|&it| !self.may_be_removed(it)),
        };
        result
    }

    /// Emits a body that may be missing, in which case its value is `nil`.
    fn statements(&mut self, body: Option<&Syntax>, dest: Dest, span: Span) {
        match body {
            None => self.deliver_nil(dest, span),
            Some(Syntax::Begin(all)) if all.begin_l.is_none() => self.sequence(&all.statements, dest, span),
            Some(single) => self.sequence(std::slice::from_ref(single), dest, span),
        };
    }

    fn body(&mut self, body: Option<&Syntax>, dest: Dest, span: Span) -> List {
        self.collect(|it| it.statements(body, dest, span))
    }

    /// What `emit` emits, as a list.
    fn collect<R>(&mut self, emit: impl FnOnce(&mut Self) -> R) -> List {
        self.collect_with(emit).0
    }

    fn collect_with<R>(&mut self, emit: impl FnOnce(&mut Self) -> R) -> (List, R) {
        let start = self.out.len();
        let result = emit(self);
        let list = self.ir.list(&self.out[start..]);
        self.out.truncate(start);
        (list, result)
    }

    /// An operand that keeps its statements to itself, because Ruby evaluates it later or not at all.
    fn lazy(&mut self, span: Span, value: impl FnOnce(&mut Self) -> Id) -> Id {
        let (body, value) = self.collect_with(|it| {
            let (start, value) = (it.out.len(), value(it));
            if it.out.len() == start || it.is_temporary(value) { value } else { it.store_in_temporary(value) }
        });
        if body.is_empty() { value } else { self.ir.add(Node::Lazy { body, value: Some(value) }, span) }
    }

    fn emit(&mut self, statement: Node, span: Span) -> Id {
        let id = self.ir.add(statement, span);
        self.note_effects(&statement);
        self.out.push(id);
        id
    }

    fn literal(&mut self, value: Value, span: Span) -> Id {
        self.ir.add(Node::Literal { value }, span)
    }

    fn nil(&mut self, span: Span) -> Id {
        self.literal(Value::Nil, span)
    }

    fn boolean(&mut self, truth: bool, span: Span) -> Id {
        self.literal(if truth { Value::True } else { Value::False }, span)
    }

    /// The node without the parentheses around it.
    fn unwrapped(mut node: &Syntax) -> &Syntax {
        while let Syntax::Begin(parentheses) = node
            && let [inner] = &parentheses.statements[..]
        {
            node = inner;
        }
        node
    }
}
