//! Prints around the jumps that Ruby's compiler gets wrong. All of them leave through an `ensure`.
//!
//! `::Object` serves as a condition that is always true, and that the compiler cannot decide.

use super::Printer;
use crate::{Id, Kind, Node, Program};

/// What is around each node and what is in it. It is empty unless Ruby is to read the output.
#[derive(Default)]
pub(super) struct Jumps(Vec<Context>);

/// None of these looks past a block, a method or a class body, each of which Ruby compiles on its own.
#[derive(Clone, Copy, Default)]
struct Context {
    is_in_begin_with_rescue: bool,
    is_in_begin_with_ensure: bool,
    is_in_ensure_body: bool,
    has_jump: bool,
    has_ensure_with_jump: bool,
}

impl Jumps {
    pub(super) fn new(program: &Program) -> Self {
        let mut contexts = vec![Context::default(); program.nodes.len()];
        let parent_in_frame = |id: Id| {
            program.parent(id).filter(|&parent| !program[parent].opens_scope() && program[parent].kind() != Kind::Block)
        };
        for id in program.ids() {
            let Some(parent) = parent_in_frame(id) else { continue };
            let mut context = contexts[parent.index()];
            if let Node::Begin { rescues, ensure_body, .. } = program[parent] {
                context.is_in_begin_with_rescue |= !rescues.is_empty();
                context.is_in_begin_with_ensure |= !ensure_body.is_empty();
                context.is_in_ensure_body |= program[ensure_body].first().is_some_and(|&first| first <= id);
            }
            contexts[id.index()] = context;
        }
        for id in (0..contexts.len()).rev().map(Id::new) {
            let context = &mut contexts[id.index()];
            match program[id] {
                Node::Return { .. } | Node::Break { .. } | Node::Next { .. } | Node::Redo {} => context.has_jump = true,
                Node::Begin { ensure_body, .. } if !ensure_body.is_empty() => {
                    context.has_ensure_with_jump |= context.has_jump;
                }
                _ => {}
            }
            let Context { has_jump, has_ensure_with_jump, .. } = *context;
            if let Some(parent) = parent_in_frame(id) {
                contexts[parent.index()].has_jump |= has_jump;
                contexts[parent.index()].has_ensure_with_jump |= has_ensure_with_jump;
            }
        }
        Self(contexts)
    }

    /// A jump empties the stack before it runs an `ensure`. If that cancels the jump, as by raising, an expression
    /// around the statement goes on without the operands that it had.
    pub(super) fn may_lose_operands(&self, statement: Id) -> bool {
        self.context(statement).has_ensure_with_jump
    }

    fn context(&self, id: Id) -> Context {
        self.0.get(id.index()).copied().unwrap_or_default()
    }
}

impl Printer<'_> {
    /// Under both a `rescue` and an `ensure`, Ruby counts the stack as empty after a `return`. Where it is not, the
    /// file fails with "argument stack underflow". A branch past the `return` brings the right count along.
    pub(super) fn return_statement(&mut self, id: Id, value: Option<Id>) {
        let context = self.jumps.context(id);
        // The stack holds the operands of an expression, and the value of a `begin` while its `ensure` runs.
        let may_have_stack = self.inline || context.is_in_ensure_body;
        if may_have_stack && context.is_in_begin_with_rescue && context.is_in_begin_with_ensure {
            self.put("::Object and ");
        }
        self.prefixed("return ", value);
    }

    /// Ruby 3.1 drops the branch that a literal condition rules out. If a jump there leaves through an `ensure`, the
    /// range of that `ensure` is left to end at a random place.
    pub(super) fn condition(&mut self, conditional: Id, print: fn(&mut Self, Id)) {
        let Node::If { condition, .. } = self.program[conditional] else { return };
        let context = self.jumps.context(conditional);
        let is_literal =
            matches!(self.program[condition].kind(), Kind::Literal | Kind::ArrayLiteral | Kind::Interpolation);
        if is_literal && context.has_jump && context.is_in_begin_with_ensure {
            self.put("(::Object ? ");
            print(self, condition);
            self.put(" : nil)");
        } else {
            print(self, condition);
        }
    }
}
