//! Keeps each statement on its source line.
//!
//! Code does not always run in the order of its lines: arguments run before their call, a modifier before its body, and
//! a heredoc before the rest of its first line. Such code goes back to where Ruby runs it early: in parentheses within
//! the first argument, after a modifier, or into a heredoc.

use super::Printer;
use crate::{CallForm, Heredoc, Id, Kind, List, Node, Program, Var};

pub(super) struct Lines {
    /// For each node, the last line that printing it moves to.
    last: Vec<u32>,
    /// What the statement being printed must run before its first argument.
    prelude: Vec<Group>,
    /// Heredoc bodies that follow the current line, and how many lines they take.
    heredocs: Vec<u8>,
    heredoc_lines: usize,
    in_heredoc: bool,
}

/// Statements that are printed as one.
struct Group {
    last_line: usize,
    shape: Shape,
}

enum Shape {
    Statement {
        id: Id,
        prelude: Vec<Group>,
    },
    /// One with no operand to hold its prelude, which follows it as a modifier.
    Modified {
        id: Id,
        prelude: Vec<Group>,
    },
    Heredoc {
        opener: u32,
        statements: Vec<Id>,
    },
}

impl Lines {
    pub(super) fn new(program: &Program) -> Self {
        let mut last = vec![0; program.nodes.len()];
        for index in (0..last.len()).rev() {
            let id = Id::new(index);
            let span = program.span(id);
            let offset = match program[id] {
                Node::Call { name_location, .. } => Some(name_location.start),
                ref node if node.opens_scope() || node.kind() == Kind::Block => Some(span.end.saturating_sub(1)),
                ref node => (node.is_statement() || node.kind() == Kind::Constant).then_some(span.start),
            };
            last[index] = last[index].max(offset.map_or(0, |offset| program.source.line(offset) as u32));
            if let Some(parent) = program.parent(id)
                && heredoc_around(program, id) == heredoc_around(program, parent)
            {
                last[parent.index()] = last[parent.index()].max(last[index]);
            }
        }
        Self { last, prelude: Vec::new(), heredocs: Vec::new(), heredoc_lines: 0, in_heredoc: false }
    }
}

fn heredoc_around(program: &Program, id: Id) -> Option<Heredoc> {
    let span = program.span(id);
    let before = &program.heredocs[..program.heredocs.partition_point(|heredoc| heredoc.body.start <= span.start)];
    before.last().copied().filter(|heredoc| heredoc.body.contains(span))
}

impl Printer<'_> {
    pub(super) fn advance_to(&mut self, offset: u32) {
        if self.lines.is_some() {
            let line = self.program.source.line(offset);
            while self.line < line {
                self.newline();
            }
        }
    }

    pub(super) fn advance_to_start_of(&mut self, id: Id) {
        if self.lines.is_some() {
            self.advance_to(self.anchor(id));
        }
    }

    pub(super) fn is_on_later_line(&self, id: Id) -> bool {
        self.lines.is_some()
            && self.program[id].kind() != Kind::Assign
            && self.program.source.line(self.anchor(id)) > self.line
    }

    pub(super) fn advance_to_name_of(&mut self, id: Id) {
        if let Node::Call { name_location, .. } = self.program[id] {
            self.advance_to(name_location.start);
        }
    }

    pub(super) fn advance_to_end_of(&mut self, id: Id) {
        self.advance_to(self.program.span(id).end.saturating_sub(1));
    }

    /// The place whose line Ruby reports for the statement.
    fn anchor(&self, id: Id) -> u32 {
        let program = self.program;
        match program[id] {
            Node::Call { target: Some(target), .. } if program[target].kind() == Kind::Constant => {
                program.span(target).start
            }
            Node::Call { name_location, .. } => name_location.start,
            _ => program.span(id).start,
        }
    }

    /// Whether a constant is assigned from a call on a later line. Ruby remembers the line of the constant.
    pub(super) fn embeds_after_target(&self, id: Id) -> bool {
        let line = |offset| self.program.source.line(offset);
        matches!(self.program[id], Node::Call { name_location, .. }
            if self.lines.is_some() && line(name_location.start) > line(self.anchor(id)))
    }

    /// Whether the body of an `If` or a `While` stands before a condition that reaches a later line.
    pub(super) fn is_modifier(&self, id: Id) -> bool {
        let program = self.program;
        let (condition, bodies) = match program[id] {
            _ if self.lines.is_none() => return false,
            Node::If { condition, then_body, else_body } => (condition, [then_body, else_body]),
            Node::While { condition, body, .. } => (condition, [body, List::EMPTY]),
            _ => return false,
        };
        let (test, source) = (program.span(condition), &program.source);
        let mut firsts = bodies.iter().filter_map(|&body| program[body].first()).map(|&first| program.span(first));
        program[condition].kind() != Kind::Literal
            && firsts.any(|first| first.end <= test.start && source.line(first.start) < source.line(test.end))
    }

    /// Whether the source has the else body before the other, as `unless` does.
    pub(super) fn else_is_first(&self, condition: Id, then_body: List, else_body: List) -> bool {
        let program = self.program;
        let start = |body: List| {
            let written =
                program[body].iter().map(|&it| program.span(it)).filter(|it| !it.contains(program.span(condition)));
            written.map(|span| span.start).min().unwrap_or(u32::MAX)
        };
        start(else_body) < start(then_body)
    }

    pub(super) fn modifier_conditional(&mut self, id: Id) {
        let Node::If { condition, then_body, else_body } = self.program[id] else { return };
        let prelude = self.take_prelude();
        let (first, keyword, second) = if !self.else_is_first(condition, then_body, else_body) {
            (then_body, " if ", else_body)
        } else {
            (else_body, " unless ", then_body)
        };
        if second.is_empty() {
            self.parenthesized(|printer| printer.body(first));
        } else {
            self.put("(");
            self.body_with_value(first, "true");
        }
        self.put(keyword);
        self.set_prelude(prelude);
        self.condition(id, Self::leaf);
        if !second.is_empty() {
            self.put(") || ");
            self.body_with_value(second, "nil");
        }
    }

    pub(super) fn body_with_value(&mut self, body: List, value: &str) {
        self.parenthesized(|printer| {
            printer.body(body);
            printer.keyword(value);
        });
    }

    pub(super) fn statements_on_their_lines(&mut self, statements: &[Id]) {
        let outer = self.take_prelude();
        let mut groups: Vec<Group> = Vec::new();
        for &id in statements {
            self.add_to(&mut groups, id);
        }
        self.groups(groups);
        self.set_prelude(outer);
    }

    fn add_to(&self, groups: &mut Vec<Group>, id: Id) {
        let (program, Some(lines)) = (self.program, &self.lines) else { return };
        if let Some(Heredoc { opener, .. }) = heredoc_around(program, id).filter(|_| !lines.in_heredoc) {
            match groups.last_mut().map(|group| &mut group.shape) {
                Some(Shape::Heredoc { opener: same, statements }) if *same == opener => statements.push(id),
                _ => groups.push(Group {
                    last_line: program.source.line(opener),
                    shape: Shape::Heredoc { opener, statements: vec![id] },
                }),
            }
            return;
        }
        let line = program.source.line(self.anchor(id));
        let later = groups.iter().rev().take_while(|group| group.last_line > line).count();
        let start = groups.len() - later;
        let may_nest = later > 0 && groups[start..].iter().all(|group| group.depth() <= MAX_EMBEDDING);
        let is_embedded = may_nest && self.can_embed(id, &groups[start..]);
        let can_raise = |it: Id| program[it].is_statement() && program.can_raise(it);
        let is_modified =
            may_nest && !is_embedded && lines.last[id.index()] as usize <= line && program.subtree(id).any(can_raise);
        let prelude = if is_embedded || is_modified { groups.split_off(start) } else { Vec::new() };
        let earlier = groups.last().into_iter().chain(&prelude).map(|group| group.last_line);
        let last_line = earlier.fold(lines.last[id.index()] as usize, usize::max);
        let shape = if is_modified { Shape::Modified { id, prelude } } else { Shape::Statement { id, prelude } };
        groups.push(Group { last_line, shape });
    }

    /// Whether the statement has an operand before which the groups can run without changing anything.
    fn can_embed(&self, id: Id, groups: &[Group]) -> bool {
        let program = self.program;
        // Forwarded arguments cannot stand in parentheses.
        let has_slot = |arguments: List, block: Option<Id>| {
            let first =
                program[arguments].first().copied().or(block.filter(|&it| program[it].kind() == Kind::BlockPass));
            let is_anonymous =
                |it| program.local(it).is_some_and(|it| program.variable_name(it).starts_with(['*', '&', '.']));
            first.is_some_and(|first| !program.subtree(first).take(3).any(is_anonymous))
        };
        let is_untouched = |operand: Id| {
            let mut locals = program.subtree(operand).filter_map(|it| program.local(it));
            locals.all(|variable| groups.iter().all(|group| !group.writes(program).contains(&variable)))
        };
        let target_is_untouched = program[id].target().is_none_or(|it| program.local(it).is_some() || is_untouched(it));
        let may_lose_operands = program[id].kind() != Kind::If
            && groups.iter().flat_map(Group::statements).any(|statement| self.jumps.may_lose_operands(statement));
        target_is_untouched
            && !may_lose_operands
            && match program[id] {
                _ if self.embeds_after_target(id) => true,
                Node::Call { receiver, arguments, block, form: CallForm::Plain | CallForm::Assignment, .. } => {
                    has_slot(arguments, block) && receiver.is_none_or(is_untouched)
                }
                Node::Super { arguments, block, implicit: false, .. } => has_slot(arguments, block),
                Node::Yield { arguments, .. } => has_slot(arguments, None),
                Node::Assign { .. } | Node::For { .. } => program.can_raise(id),
                Node::ClassDef { constant, superclass, .. } => superclass.is_some() && is_untouched(constant),
                Node::If { .. } => self.is_modifier(id),
                _ => false,
            }
    }

    fn groups(&mut self, groups: Vec<Group>) {
        for group in groups {
            match group.shape {
                Shape::Statement { id, prelude } => {
                    self.start(id);
                    self.mark_statement();
                    self.set_prelude(prelude);
                    self.statement(id);
                }
                Shape::Modified { id, prelude } => self.modified(id, prelude),
                Shape::Heredoc { opener, statements } => self.heredoc(opener, &statements),
            }
        }
    }

    fn modified(&mut self, id: Id, prelude: Vec<Group>) {
        let program = self.program;
        self.start(id);
        self.mark_statement();
        let is_read =
            |&it: &Var| program.is_temporary(it) && program.subtree(id).any(|node| program.local(node) == Some(it));
        for temporary in prelude.iter().flat_map(|group| group.writes(program)).filter(is_read) {
            self.put(&format!("{} = nil if false; ", program.variable_name(temporary)));
        }
        self.parenthesized(|printer| printer.statement(id));
        self.put(" if ");
        self.set_prelude(prelude);
        self.with_prelude(|printer| printer.put("true"));
    }

    fn take_prelude(&mut self) -> Vec<Group> {
        self.lines.as_mut().map(|lines| std::mem::take(&mut lines.prelude)).unwrap_or_default()
    }

    fn set_prelude(&mut self, prelude: Vec<Group>) {
        if let Some(lines) = &mut self.lines {
            lines.prelude = prelude;
        }
    }

    /// Prints an operand that may stand on a later line. The first one of a statement takes its prelude.
    pub(super) fn leaf(&mut self, id: Id) {
        let Some(lines) = &self.lines else { return self.operand(id) };
        let kind = self.program[id].kind();
        let is_wrapper =
            matches!(kind, Kind::Splat | Kind::DoubleSplat | Kind::BlockPass | Kind::Keywords | Kind::Pair);
        if !lines.prelude.is_empty() && !is_wrapper {
            return self.with_prelude(|printer| printer.leaf(id));
        }
        if kind == Kind::Constant && !self.program.is_stored(id) {
            self.advance_to(self.program.span(id).start);
        }
        self.operand(id);
    }

    pub(super) fn with_prelude(&mut self, value: impl FnOnce(&mut Self)) {
        let prelude = self.take_prelude();
        self.parenthesized(|printer| {
            printer.groups(prelude);
            printer.separate();
            printer.mark_statement();
            value(printer);
        });
    }

    fn heredoc(&mut self, opener: u32, statements: &[Id]) {
        self.advance_to(opener);
        self.separate();
        let terminator = format!("{}_HEREDOC", self.program.temporary_prefix);
        self.put(&format!("<<{terminator}"));
        let (line, start) = (self.line, self.mark());
        let Some(lines) = &mut self.lines else { return };
        let earlier = std::mem::take(&mut lines.heredocs);
        self.line += 1 + std::mem::take(&mut lines.heredoc_lines);
        lines.in_heredoc = true;
        self.put("#{");
        self.on_one_line(|printer| printer.statements(statements));
        self.put(&format!("; nil}}\n{terminator}\n"));
        let body = self.out.split_off(self.offset_of(start));
        if let Some(lines) = &mut self.lines {
            lines.heredocs = [earlier, body].concat();
            lines.heredoc_lines = self.line + 1 - line;
            lines.in_heredoc = false;
        }
        self.line = line;
    }

    /// Prints the bodies of the heredocs that the line just ended has opened.
    pub(super) fn flush_heredocs(&mut self) {
        if let Some(lines) = &mut self.lines {
            self.out.append(&mut lines.heredocs);
            self.line += std::mem::take(&mut lines.heredoc_lines);
        }
    }
}

/// Embedding nests what lowering made flat, and neither Ruby's parser nor this printer has stack for any depth.
const MAX_EMBEDDING: usize = 16;

impl Group {
    fn depth(&self) -> usize {
        match &self.shape {
            Shape::Statement { prelude, .. } | Shape::Modified { prelude, .. } => {
                1 + prelude.iter().map(Group::depth).max().unwrap_or(0)
            }
            Shape::Heredoc { .. } => 1,
        }
    }

    fn statements(&self) -> Vec<Id> {
        match &self.shape {
            Shape::Statement { id, prelude } | Shape::Modified { id, prelude } => {
                std::iter::once(*id).chain(prelude.iter().flat_map(Group::statements)).collect()
            }
            Shape::Heredoc { statements, .. } => statements.clone(),
        }
    }

    fn writes(&self, program: &Program) -> Vec<Var> {
        let nodes = self.statements().into_iter().flat_map(|statement| program.subtree(statement));
        nodes.filter_map(|node| program.local(node).filter(|_| program.is_stored(node))).collect()
    }
}
