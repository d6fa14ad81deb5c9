//! Plain, operator and multiple assignment.

use super::Lowerer;
use super::calls::Send;
use super::destination::Dest;
use super::order::Holds;
use super::places::{Attribute, Place};
use crate::syntax::{span, span_of};
use lib_ruby_parser::Node as Syntax;
use lib_ruby_parser::nodes::Masgn;
use ril_ir::{Id, Kind, Node, Span};

#[derive(Clone, Copy)]
enum Operator<'t> {
    /// `&&=` assigns when the old value is truthy, and `||=` when it is not.
    AssignIf(bool),
    Method(&'t str, Span),
}

impl Lowerer<'_, '_> {
    pub(super) fn assignment(&mut self, node: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        let (value, namespace) = match node {
            Syntax::Lvasgn(it) => (&it.value, None),
            Syntax::Ivasgn(it) => (&it.value, None),
            Syntax::Cvasgn(it) => (&it.value, None),
            Syntax::Gvasgn(it) => (&it.value, None),
            Syntax::Casgn(it) => (&it.value, it.scope.as_deref()),
            _ => return None,
        };
        let value = value.as_deref()?;
        self.note_assignment(node, value, dest, at);
        let is_path =
            |node: &Syntax| {
                let mut path = std::iter::successors(Some(node), |it| {
                    if let Syntax::Const(it) = it { it.scope.as_deref() } else { None }
                });
                path.all(|it| matches!(it, Syntax::Const(_) | Syntax::Cbase(_) | Syntax::Self_(_)))
            };
        // A path of constants is looked up by the statement that stores, in the order that the running Ruby has.
        if namespace.is_none_or(is_path) {
            let target = self.variable(node)?;
            return self.assign(target, dest, at, |it, dest| it.lower(value, dest));
        }
        let mut holds = Holds::new();
        let place = self.place(node, Some(&mut holds));
        let value = self.operand(value);
        let value = if matches!(place, Place::Late(_)) { self.store_in_temporary(value) } else { value };
        self.settle(holds);
        self.pass_through(value, dest, |it, value| it.write(place, value, at))
    }

    fn assign(
        &mut self,
        target: Id,
        dest: Dest,
        at: Span,
        value: impl FnOnce(&mut Self, Dest) -> Option<Id>,
    ) -> Option<Id> {
        if dest.is_implicit() {
            return value(self, Dest::Store(target));
        }
        if self.ir[target].kind() == Kind::Local {
            value(self, Dest::Store(target));
            // This read covers the whole assignment, which tells it from a read that the author wrote.
            let echo = self.ir.add(self.ir[target], at);
            return self.deliver(echo, dest);
        }
        let value = value(self, Dest::Operand).unwrap_or_else(|| self.nil(at));
        self.pass_through(value, dest, |it, value| it.write(Place::Variable(target), value, at))
    }

    pub(super) fn operator_assignment(&mut self, node: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        let (left, operator, right) = match node {
            Syntax::OpAsgn(it) => (&it.recv, Operator::Method(&it.operator, span(it.operator_l)), &it.value),
            Syntax::AndAsgn(it) => (&it.recv, Operator::AssignIf(true), &it.value),
            Syntax::OrAsgn(it) => (&it.recv, Operator::AssignIf(false), &it.value),
            _ => return None,
        };
        let Some(send) = Send::of(left) else {
            self.note_assignment(left, right, dest, at);
            let target = self.variable(left)?;
            return self.update_variable(target, operator, right, dest, at);
        };
        let receiver = self.receiver(send.receiver?);
        let update = |it: &mut Self, receiver, dest| {
            let mut holds = Holds::new();
            let attribute = it.attribute(receiver, &send, &mut holds, true, span_of(left));
            let result = it.update_attribute(&attribute, operator, right, dest, at);
            it.settle(holds);
            result
        };
        if send.is_safe {
            self.unless_nil(receiver, dest, at, |it, receiver, dest| _ = update(it, receiver, dest))
        } else {
            update(self, receiver, dest)
        }
    }

    fn update_variable(
        &mut self,
        target: Id,
        operator: Operator<'_>,
        right: &Syntax,
        dest: Dest,
        at: Span,
    ) -> Option<Id> {
        if let Node::Constant { namespace: Some(namespace), name, absolute } = self.ir[target] {
            let namespace = Some(self.store_in_temporary(namespace));
            self.ir.replace(target, Node::Constant { namespace, name, absolute });
        }
        let old = self.copy(target);
        self.note_read(old);
        match operator {
            Operator::Method(name, name_location) => self.assign(target, dest, at, |it, dest| {
                let mut holds = Holds::new();
                it.hold(old, &mut holds);
                let argument = it.operand(right);
                it.settle(holds);
                it.binary(old, name, argument, dest, (name_location, at))
            }),
            Operator::AssignIf(truth) => {
                let old = if truth { self.rereadable(old) } else { self.value_if_defined(old) };
                self.branch_on(old, truth, dest, at, |it, dest| {
                    it.assign(target, dest, at, |it, dest| it.lower(right, dest));
                })
            }
        }
    }

    /// `||=` reads a missing constant, class variable or global as `nil`, with no error and no warning.
    fn value_if_defined(&mut self, variable: Id) -> Id {
        if matches!(self.ir[variable].kind(), Kind::Local | Kind::InstanceVariable) {
            return variable;
        }
        let at = self.ir.span(variable);
        let (condition, value) = (self.temporary(at), self.temporary(at));
        self.emit(Node::Defined { target: Some(condition), subject: variable }, at);
        let then_body = self.collect(|it| it.deliver(variable, Dest::Store(value)));
        let else_body = self.collect(|it| it.deliver_nil(Dest::Store(value), at));
        self.emit(Node::If { condition, then_body, else_body }, at);
        value
    }

    fn update_attribute(
        &mut self,
        attribute: &Attribute,
        operator: Operator<'_>,
        right: &Syntax,
        dest: Dest,
        at: Span,
    ) -> Option<Id> {
        let old = self.get(attribute);
        let set = |it: &mut Self, value, dest| it.pass_through(value, dest, |it, value| it.set(attribute, value, at));
        match operator {
            Operator::Method(name, name_location) => {
                let argument = self.operand(right);
                let value = self.binary(old, name, argument, Dest::Operand, (name_location, at))?;
                set(self, value, dest)
            }
            Operator::AssignIf(truth) => self.branch_on(old, truth, dest, at, |it, dest| {
                let value = it.operand(right);
                set(it, value, dest);
            }),
        }
    }

    pub(super) fn multiple_assignment(&mut self, node: &Masgn, dest: Dest, at: Span) -> Option<Id> {
        let mut holds = Holds::new();
        let place = self.place(&node.lhs, Some(&mut holds));
        let value = self.operand(&node.rhs);
        // The last statement of the writes has the value of the whole only when it is the only one.
        let is_single =
            matches!(&place, Place::Nested(places, _) if places.iter().all(|it| matches!(it, Place::Variable(_))));
        let result = if dest == Dest::Last && !is_single {
            let value = self.pass_through(value, Dest::Operand, |it, value| it.write(place, value, at))?;
            self.deliver(value, dest)
        } else {
            self.pass_through(value, dest, |it, value| it.write(place, value, at))
        };
        self.settle(holds);
        result
    }
}
