//! What is known of a program that comes from an ERB template.

use crate::{CallForm, Id, Node, Program, ScopeId, Span, Var, VariableKind};

/// The parts of a template that are Ruby.
#[derive(Debug, Default)]
pub struct Erb {
    /// What stands between the marks of each tag that runs, in order.
    pub code: Vec<Span>,
    /// What stands between the parentheses of `<%# locals: (a:, b: 1) %>`.
    pub strict_locals: Option<Span>,
}

impl Erb {
    /// The instance variable that takes the output.
    pub const BUFFER: &str = "@output_buffer";
}

impl Program {
    /// Whether the node is a call or a read that a template implies. Its name is written nowhere, so it takes no room.
    pub fn is_implied_by_erb(&self, id: Id) -> bool {
        let name = match self[id] {
            Node::Call { name_location, .. } => name_location,
            Node::InstanceVariable { .. } => self.span(id),
            _ => return false,
        };
        self.source.erb.is_some() && name.start == name.end
    }

    /// The buffer and the value, if the statement is the output of a template's text or tag.
    pub fn erb_output(&self, statement: Id) -> Option<(Id, Id)> {
        let Node::Call { receiver: Some(buffer), arguments, form: CallForm::Assignment, .. } = self[statement] else {
            return None;
        };
        let &[value] = &self[arguments] else { return None };
        self.is_implied_by_erb(statement).then_some((buffer, value))
    }

    /// Whether the node stands in the comment that lists a template's locals.
    pub fn is_in_strict_locals(&self, id: Id) -> bool {
        let list = self.source.erb.as_ref().and_then(|erb| erb.strict_locals);
        list.is_some_and(|list| list.contains(self.span(id)))
    }

    /// Whether the variable may have a value before the first store. A template that does not list its locals can be
    /// given any, and these exist from its first line on.
    pub fn may_be_passed_in(&self, variable: Var) -> bool {
        let takes_any = self.source.erb.as_ref().is_some_and(|erb| erb.strict_locals.is_none());
        let variable = self[variable];
        takes_any
            && variable.kind == VariableKind::Source
            && !variable.is_parameter
            && self.scope_of(variable.owner) == ScopeId(0)
            && (variable.owner == Id::ROOT || !self[variable.owner].opens_scope())
    }
}
