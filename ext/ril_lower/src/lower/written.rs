//! Remembers how assignments are written, which corrections need and the IR does not show.

use super::Lowerer;
use super::destination::Dest;
use crate::syntax::{descend, span, span_of};
use lib_ruby_parser::Node as Syntax;
use ril_ir::{Assignment, Placement, Span, ValueShape};

impl Lowerer<'_, '_> {
    pub(super) fn note_assignment(&mut self, left: &Syntax, value: &Syntax, dest: Dest, at: Span) {
        let (Some(target), None) = (variable_span(left), &self.splice) else { return };
        let stands_in_body = self.previous.is_some_and(|index| self.ir.source_statements[index as usize].span == at);
        let placement = match dest {
            Dest::Discard | Dest::Last if stands_in_body => Placement::Statement,
            Dest::Return | Dest::Next if stands_in_body => Placement::Result,
            _ => Placement::Operand,
        };
        let shape = self.shape(value);
        self.ir.assignments.push(Assignment { target, value: self.extent(value), placement, shape });
    }

    fn shape(&self, value: &Syntax) -> ValueShape {
        let by_parentheses = |has_parentheses: bool, arguments: &[Syntax]| {
            if has_parentheses || arguments.is_empty() { ValueShape::Call } else { ValueShape::Command }
        };
        match value {
            Syntax::Array(array) if self.is_bare_list(value, &array.elements) => ValueShape::List,
            _ if self.is_inert(value) => ValueShape::Inert,
            Syntax::Send(send) if is_word(&send.method_name) => by_parentheses(send.begin_l.is_some(), &send.args),
            Syntax::CSend(send) if is_word(&send.method_name) => by_parentheses(send.begin_l.is_some(), &send.args),
            Syntax::Super(call) => by_parentheses(call.begin_l.is_some(), &call.args),
            Syntax::Yield(call) => by_parentheses(call.begin_l.is_some(), &call.args),
            Syntax::ZSuper(_) | Syntax::Xstr(_) => ValueShape::Call,
            Syntax::Block(block) => self.shape(&block.call),
            Syntax::Numblock(block) => self.shape(&block.call),
            Syntax::Index(_) | Syntax::Const(_) | Syntax::Cvar(_) | Syntax::Lambda(_) | Syntax::Begin(_) => {
                ValueShape::Primary
            }
            Syntax::Array(_) | Syntax::Hash(_) | Syntax::Str(_) | Syntax::Dstr(_) | Syntax::Dsym(_) => {
                ValueShape::Primary
            }
            Syntax::Heredoc(_) | Syntax::Regexp(_) => ValueShape::Primary,
            _ => ValueShape::Compound,
        }
    }

    fn is_bare_list(&self, array: &Syntax, elements: &[Syntax]) -> bool {
        let starts_at_element = elements.first().is_some_and(|first| span_of(first).start == span_of(array).start);
        starts_at_element && !self.source.slice(span_of(array)).starts_with(b"%")
    }

    fn is_inert(&self, value: &Syntax) -> bool {
        let all_inert = |values: &[Syntax]| values.iter().all(|value| descend(|| self.is_inert(value)));
        match value {
            Syntax::Nil(_)
            | Syntax::True(_)
            | Syntax::False(_)
            | Syntax::Int(_)
            | Syntax::Float(_)
            | Syntax::Sym(_) => true,
            Syntax::Lvar(_) | Syntax::Ivar(_) | Syntax::Gvar(_) | Syntax::Self_(_) => true,
            Syntax::NthRef(_) | Syntax::BackRef(_) => true,
            // The text of a heredoc lies outside its assignment.
            Syntax::Str(_) => !self.source.slice(span_of(value)).starts_with(b"<<"),
            Syntax::Array(array) => all_inert(&array.elements),
            Syntax::Hash(hash) => all_inert(&hash.pairs),
            Syntax::Pair(pair) => {
                matches!(*pair.key, Syntax::Sym(_) | Syntax::Str(_)) && descend(|| self.is_inert(&pair.value))
            }
            Syntax::Send(send) if matches!(&*send.method_name, "+@" | "-@") => {
                send.recv.as_deref().is_some_and(|text| matches!(text, Syntax::Str(_)) && self.is_inert(text))
            }
            _ => false,
        }
    }
}

/// Whether the method's name is no operator and no setter.
fn is_word(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_') && !name.ends_with('=')
}

/// Where the variable or the constant of an assignment is written.
fn variable_span(left: &Syntax) -> Option<Span> {
    Some(match left {
        Syntax::Lvasgn(local) => span(local.name_l),
        Syntax::Ivasgn(variable) => span(variable.name_l),
        Syntax::Cvasgn(variable) => span(variable.name_l),
        Syntax::Gvasgn(variable) => span(variable.name_l),
        Syntax::Casgn(constant) => Span { end: span(constant.name_l).end, ..span_of(left) },
        _ => return None,
    })
}
