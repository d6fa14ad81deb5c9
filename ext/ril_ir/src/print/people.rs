//! What the printer for people does differently: it folds temporaries back into the statements that read them.

use super::Printer;
use super::literals::is_operator;
use crate::{CallForm, Id, Kind, Node, Span, Var};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// A chain of temporaries can be longer than the stack is deep. Past this many, the rest is shown as source text.
const MAX_FOLDS: usize = 16;

impl Printer<'_> {
    /// The statements that get a place of their own.
    pub(super) fn shown(&self, statements: &[Id]) -> SmallVec<[Id; 8]> {
        let program = self.program;
        if !self.for_people {
            return SmallVec::from_slice(statements);
        }
        // What a later statement shows as source text needs no statements before it.
        let mut quoted: FxHashSet<Span> = FxHashSet::default();
        let mut shown = SmallVec::new();
        for &statement in statements.iter().rev() {
            let is_compound = matches!(program[statement].kind(), Kind::If | Kind::Begin | Kind::Match | Kind::While);
            let temporary = program[statement].target().and_then(|target| program.temporary(target));
            let is_folded = temporary.is_some_and(|it| program.definition(it).is_some() && program.usage(it).reads > 0);
            if !(is_folded || is_compound && quoted.contains(&program.span(statement))) {
                shown.push(statement);
            }
            let loads = program.loads(statement).into_iter();
            quoted.extend(loads.filter(|&load| program.temporary(load).is_some()).map(|load| program.span(load)));
        }
        shown.reverse();
        shown
    }

    fn folded(&self, temporary: Var) -> Option<Id> {
        let program = self.program;
        program.definition(temporary).filter(|&definition| {
            (program.usage(temporary).reads == 1 || self.may_hold_template_text(definition))
                && program[definition].target().is_some()
                && program[definition].kind() != Kind::Rescue
        })
    }

    /// Such text has no quotes in the source, so it cannot be shown as it is written.
    fn may_hold_template_text(&self, definition: Id) -> bool {
        let program = self.program;
        program.source.erb.is_some()
            && matches!(program[definition], Node::Assign { value, .. } if program[value].kind() == Kind::Literal)
    }

    pub(super) fn temporary_for_people(&mut self, local: Id, temporary: Var) {
        let program = self.program;
        if let Some(definition) = self.folded(temporary).filter(|_| !program.is_stored(local) && self.folds < MAX_FOLDS)
        {
            let is_infix = |id: Id| matches!(program[id], Node::Call { name, .. } if is_infix(&program[name]));
            let holder = program.parent(local).filter(|&it| is_infix(it) || self.is_receiver(local, it));
            self.folds += 1;
            match holder {
                Some(_) if is_infix(definition) => self.parenthesized(|printer| printer.expression(definition)),
                _ => self.expression(definition),
            }
            self.folds -= 1;
            return;
        }
        let text = program.source.text(program.span(local));
        let words: Vec<&str> = text.lines().map(str::trim).collect();
        self.put_text(&words.join(" "));
    }

    fn is_receiver(&self, operand: Id, holder: Id) -> bool {
        matches!(self.program[holder], Node::Call { receiver, form: CallForm::Plain, .. } if receiver == Some(operand))
    }

    /// Prints the calls that people do not write with a dot, and tells whether this is one.
    pub(super) fn call_for_people(&mut self, id: Id) -> bool {
        let program = self.program;
        let Node::Call { receiver: Some(receiver), name, arguments, block: None, form, .. } = program[id] else {
            return false;
        };
        match (&program[name], &program[arguments]) {
            _ if matches!(form, CallForm::Interpolation | CallForm::SharedInterpolation) => {
                self.operand(receiver);
                self.put(if id == self.root { ".to_s" } else { "" });
            }
            ("[]", _) => {
                self.operand(receiver);
                self.put("[");
                self.operands(arguments);
                self.put("]");
            }
            (sign @ ("!" | "~" | "-@" | "+@"), []) => self.prefixed(&sign[..1], Some(receiver)),
            (operator, &[argument]) if is_infix(operator) => {
                self.operand(receiver);
                self.prefixed(&format!(" {operator} "), Some(argument));
            }
            _ => return false,
        }
        true
    }
}

fn is_infix(name: &str) -> bool {
    is_operator(name) && !matches!(name, "[]" | "[]=" | "!" | "~" | "-@" | "+@")
}
