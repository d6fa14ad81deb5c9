//! A method that takes its arguments apart with `shift` gets each by its position.

use super::Run;
use super::calls::Send;
use ril_ir::{Id, Node, ParameterKind};

impl Run<'_, '_> {
    /// Which element `args.shift` gives, if `args` is a rest parameter whose positions nothing else looks at or moves.
    pub(super) fn shifted_argument(&self, send: &Send) -> Option<u32> {
        let program = self.program;
        let list = program.local(send.receiver_node?).filter(|_| send.arguments.is_empty())?;
        let is_list = |node: Id| program.local(node) == Some(list);
        let use_of = |local: Id| match program[program.parent(local)?] {
            Node::Parameter { role: ParameterKind::Rest, .. } => Some("*"),
            Node::Call { receiver: Some(receiver), name, arguments, .. }
                if receiver == local && arguments.is_empty() =>
            {
                Some(&program[name])
            }
            _ => None,
        };
        let is_harmless = |local: Id| {
            matches!(use_of(local), Some("*" | "shift" | "size" | "length" | "empty?" | "any?" | "last" | "pop"))
        };
        let mut uses = program.subtree(self.root.node).filter(|&node| is_list(node)).peekable();
        if use_of(*uses.peek()?) != Some("*") || !uses.all(is_harmless) {
            return None;
        }
        let mut index = 0;
        for around in
            [send.node].into_iter().chain(program.ancestors(send.node)).take_while(|&node| node != self.root.node)
        {
            let earlier = match program[program.parent(around)?] {
                Node::If { then_body, .. } if program[then_body].contains(&around) => then_body,
                Node::If { else_body: body, .. } | Node::Def { body, .. } => body,
                _ => return None,
            };
            for &statement in program[earlier].iter().take_while(|&&statement| statement != around) {
                for local in program.subtree(statement).filter(|&node| is_list(node) && use_of(node) == Some("shift")) {
                    // One under a condition may or may not have run.
                    index += (program.parent(local) == Some(statement)).then_some(1)?;
                }
            }
        }
        Some(index)
    }
}
