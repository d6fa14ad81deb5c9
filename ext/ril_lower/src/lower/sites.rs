//! Lowers what replaces or follows one node of a finished program.

use super::Lowerer;
use super::destination::Dest;
use super::templates::Splice;
use crate::syntax::Tree;
use crate::{Error, Hole};
use ril_ir::{Builder, Category, Id, Kind, Node, Program, Span};

#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub program: &'a Program,
    pub node: Id,
    /// Every node that is being replaced, sorted.
    pub edited: &'a [Id],
}

impl Site<'_> {
    pub fn replace(self, mut builder: Builder, replacements: &[Hole]) -> Result<Builder, Error> {
        let (program, kind) = (self.program, self.program[self.node].kind());
        let is_operand = kind.schema().category == Category::Operand;
        if !(is_operand && replacements.len() == 1
            || program[self.node].is_statement() && !matches!(kind, Kind::Block | Kind::In | Kind::Rescue))
        {
            return Err(Error::Rewrite(format!(
                "a {kind:?} cannot be replaced like this; replace the statement that holds it"
            )));
        }
        let (tree, mut splice) = (Tree::default(), Splice::new(self));
        // Only lowering shows whether a template keeps the value, and which of its names are the user's.
        loop {
            let first = builder.next_id();
            let mut lowerer = Lowerer::new(builder, &tree, &program.source);
            lowerer.splice = Some(&mut splice);
            let (operand, locals) = lowerer.at_site(self, replacements, is_operand);
            let (statements, error) = (lowerer.out, lowerer.error);
            builder = lowerer.ir;
            error.map_or(Ok(()), Err)?;
            if std::mem::take(&mut splice.must_repeat) {
                continue;
            }
            let (span, name_span) = (program.span(self.node), self.name_span());
            self.move_to(&mut builder, first, &std::mem::take(&mut splice.borrowed), span, name_span);
            self.add_locals(&mut builder, &locals);
            match operand {
                Some(operand) if statements.is_empty() => builder.replace(self.node, builder[operand]),
                Some(_) => {
                    return Err(Error::Rewrite(
                        "an operand can be replaced only by an operand, with no call in it".into(),
                    ));
                }
                None => builder.splice(self.node, &statements),
            }
            return Ok(builder);
        }
    }

    /// Adds code after the statement. After an error, nothing is added.
    pub fn append(self, builder: &mut Builder, code: &Hole) -> Result<(), Error> {
        let program = self.program;
        let is_clause = matches!(program[self.node].kind(), Kind::Block | Kind::In | Kind::Rescue);
        if !program[self.node].is_statement() || is_clause {
            return Err(Error::Rewrite("code can follow only a statement".into()));
        }
        if self.ends_default() {
            return Err(Error::Rewrite("code cannot follow the default of a parameter".into()));
        }
        let start = self.name_span().start;
        let point = Span { start, end: start };
        let (tree, mut splice) = (Tree::default(), Splice::new(self));
        let first = builder.next_id();
        let kept = builder.source_statements.len();
        let mut lowerer = Lowerer::new(std::mem::take(builder), &tree, &program.source);
        lowerer.splice = Some(&mut splice);
        let (_, locals) = lowerer.in_scope(|lowerer| {
            lowerer.env.expose();
            lowerer.in_block(|lowerer| lowerer.hole(code, Dest::Discard, point))
        });
        lowerer.decide_copies();
        let (statements, error) = (lowerer.out, lowerer.error);
        *builder = lowerer.ir;
        builder.source_statements.truncate(kept);
        error.map_or(Ok(()), Err)?;
        self.move_to(builder, first, &splice.borrowed, point, point);
        self.add_locals(builder, &locals);
        builder.append(self.node, &statements);
        Ok(())
    }

    /// That statement writes the parameter, and so must stay the last.
    fn ends_default(self) -> bool {
        let program = self.program;
        match program.parent(self.node).map(|parent| program[parent]) {
            Some(Node::Parameter { default, .. }) => program[default].last() == Some(&self.node),
            _ => false,
        }
    }

    fn name_span(self) -> Span {
        match self.program[self.node] {
            Node::Call { name_location, .. } => name_location,
            _ => self.program.span(self.node),
        }
    }

    /// New nodes get the span, and their names the `anchor`. Copies of old nodes keep their own places.
    fn move_to(self, builder: &mut Builder, first: Id, borrowed: &[(Id, Id)], span: Span, anchor: Span) {
        for id in (first.index()..builder.next_id().index()).map(Id::new) {
            if let Some(&(_, old)) = borrowed.iter().find(|it| it.0 == id) {
                builder.set_span(id, self.program.span(old));
                continue;
            }
            let mut node = builder[id];
            if let Node::Call { name_location, .. } | Node::Def { name_location, .. } = &mut node {
                *name_location = anchor;
            }
            builder.replace(id, node);
            // A read that covers an assignment would pass for the value of that assignment.
            let is_point = matches!(node.kind(), Kind::Local | Kind::Block);
            builder.set_span(id, if is_point { Span { start: anchor.start, end: anchor.start } } else { span });
        }
    }

    /// The variables of a template belong to the innermost block, so that each run of it has its own.
    fn add_locals(self, builder: &mut Builder, added: &[ril_ir::Var]) {
        let program = self.program;
        let has_variables =
            |&id: &Id| program.parent(id).is_some_and(|it| !matches!(program[it].kind(), Kind::For | Kind::EndBlock));
        let mut around = program.ancestors(self.node).take_while(|&it| !program[it].opens_scope());
        if !added.is_empty()
            && let Some(block) = around.find(|id| program[*id].kind() == Kind::Block && has_variables(id))
            && let Node::Block { locals, parameters, body } = builder[block]
        {
            let locals = builder.variable_list(&[&builder[locals], added].concat());
            builder.replace(block, Node::Block { locals, parameters, body });
        }
    }
}

impl Lowerer<'_, '_> {
    /// Gives the new operand if there is one, and the variables that the templates declared.
    fn at_site(&mut self, site: Site<'_>, replacements: &[Hole], is_operand: bool) -> (Option<Id>, Vec<ril_ir::Var>) {
        let (program, span) = (site.program, site.program.span(site.node));
        let kept = self.ir.source_statements.len();
        let result = self.in_scope(|it| {
            // What the old statements in the holes do to locals is not followed, so every copy stays.
            it.env.expose();
            it.in_block(|it| {
                if is_operand {
                    return it.hole(&replacements[0], Dest::Operand, span);
                }
                let keeps_itself = replacements.iter().any(|hole| matches!(hole, Hole::Node(id) if *id == site.node));
                let target = program[site.node].target();
                let ends_default = site.ends_default();
                match target {
                    _ if keeps_itself || it.splice.as_ref().is_some_and(|it| it.keeps_target) => {
                        let stand_in = ends_default.then(|| it.temporary(span));
                        it.splice.iter_mut().for_each(|splice| splice.stand_in = stand_in);
                        it.holes(replacements, if target.is_some() { Dest::Discard } else { Dest::Last }, span);
                        target
                            .zip(stand_in)
                            .inspect(|&(target, value)| _ = it.emit(Node::Assign { target, value }, span));
                    }
                    Some(target) if ends_default => {
                        it.through_temporary(Dest::Store(target), span, |it, value| {
                            it.holes(replacements, Dest::Store(value), span)
                        });
                    }
                    // A variable of the source keeps its old value when its statement is removed.
                    Some(target) if !replacements.is_empty() || program.temporary(target).is_some() => {
                        it.holes(replacements, Dest::Store(target), span);
                    }
                    _ => drop(it.holes(replacements, Dest::Last, span)),
                }
                None
            })
        });
        self.decide_copies();
        self.ir.source_statements.truncate(kept);
        result
    }
}
