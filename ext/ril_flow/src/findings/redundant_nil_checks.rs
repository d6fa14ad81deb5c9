//! `&.` and `nil?` on a local that is proved not to be `nil`.

use super::{Finding, Subject};
use crate::Verdict;
use ril_ir::{Id, Node, Span};

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let program = subject.program;
    let check = |statement: Id| {
        let (local, end) = match program[statement] {
            Node::If { condition, .. } => match program[condition] {
                Node::IsNil { value } => (value, program.span(value).end),
                _ => return None,
            },
            Node::Call { receiver: Some(receiver), name, name_location, .. } if &program[name] == "nil?" => {
                (receiver, name_location.end)
            }
            _ => return None,
        };
        program.is_written_read(local).then_some((statement, local, end))
    };
    let checks: Vec<_> = subject.statements().filter_map(check).collect();
    if checks.is_empty() {
        return Vec::new();
    }
    let nilness = subject.nilness();
    let is_redundant = |&(statement, local, _): &(Id, Id, u32)| {
        nilness
            .at(program, &subject.cfg, statement, false)
            .is_some_and(|known| known.operand(program, local) == Verdict::NotNil)
    };
    let finding = |(statement, local, end): (Id, Id, u32)| {
        let next = program.source.slice(Span { start: end, end: end + 2 });
        let end = if next == b"&." && matches!(program[statement], Node::If { .. }) { end + 2 } else { end };
        Finding { cause: Some(statement), ..Finding::new(Span { start: program.span(local).start, end }, local) }
    };
    checks.into_iter().filter(is_redundant).map(finding).collect()
}
