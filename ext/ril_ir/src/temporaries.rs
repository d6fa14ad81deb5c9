//! Where the value of a temporary comes from.

use crate::{Id, Node, Program, Value, Var};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub writes: u32,
    pub reads: u32,
    /// The writes whose truth is not plain.
    computations: u32,
    last_computation: Option<Id>,
    last_write: Option<Id>,
    last_mention: Option<Id>,
}

impl Program {
    /// The only statement that writes the temporary.
    pub fn definition(&self, temporary: Var) -> Option<Id> {
        let usage = self.usage(temporary);
        usage.last_write.filter(|_| usage.writes == 1)
    }

    /// The operand itself, or what the only write of a temporary gives it: the operand that it copies, or the
    /// statement.
    pub fn resolve(&self, mut operand: Id) -> Id {
        while let Some(definition) = self.temporary(operand).and_then(|temporary| self.definition(temporary)) {
            match self[definition] {
                Node::Assign { value, .. } if value < operand => operand = value,
                _ => return definition,
            }
        }
        operand
    }

    /// The last node that has the result of the statement as an operand. None unless that goes to a temporary.
    pub fn user_of(&self, statement: Id) -> Option<Id> {
        let temporary = self.temporary(self[statement].target()?)?;
        self.parent(self.last_mention(temporary)).filter(|&user| user != statement)
    }

    pub fn last_mention(&self, temporary: Var) -> Id {
        self.usage(temporary).last_mention.unwrap_or(Id::ROOT)
    }

    /// The statement that decides the truth of a temporary, apart from the writes with which `&&`, `||` and `&.` skip
    /// it. The control-flow graph leads those past the test.
    pub fn origin(&self, temporary: Var) -> Option<Id> {
        let usage = self.usage(temporary);
        self.definition(temporary).or(usage.last_computation.filter(|_| usage.computations == 1))
    }

    /// The truth of what the statement assigns, when that is plain without any analysis: the value is `nil`, `true` or
    /// `false`, or it is the condition of the `If` that has just chosen this statement.
    pub fn assigned_truth(&self, statement: Id) -> Option<bool> {
        let Node::Assign { value, .. } = self[statement] else { return None };
        match (self[value], self[self.parent(statement)?]) {
            (Node::Literal { value: value @ (Value::Nil | Value::True | Value::False) }, _) => Some(value.is_truthy()),
            (Node::Local { name }, Node::If { condition, then_body, else_body })
                if self.local(condition) == Some(name) =>
            {
                [(then_body, true), (else_body, false)].iter().find(|it| self[it.0] == [statement]).map(|it| it.1)
            }
            _ => None,
        }
    }

    pub(crate) fn usage(&self, temporary: Var) -> Usage {
        self.temporaries.get_or_init(|| self.count_usage())[temporary.index()]
    }

    fn count_usage(&self) -> Vec<Usage> {
        let mut usages = vec![Usage::default(); self.variables.len()];
        for id in self.ids() {
            let Some(temporary) = self.temporary(id) else { continue };
            let usage = &mut usages[temporary.index()];
            usage.last_mention = Some(id);
            if !self.is_stored(id) {
                usage.reads += 1;
                continue;
            }
            let statement = self.ancestors(id).find(|&it| self[it].is_statement());
            usage.writes += 1;
            usage.last_write = statement;
            if statement.is_none_or(|it| self.assigned_truth(it).is_none()) {
                usage.computations += 1;
                usage.last_computation = statement;
            }
        }
        usages
    }
}
