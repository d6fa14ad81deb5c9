//! Calls, `super`, `yield` and lambdas.

use super::Lowerer;
use super::destination::Dest;
use super::literals::Ids;
use super::order::Holds;
use crate::syntax::{span, span_of};
use lib_ruby_parser::Node as Syntax;
use ril_ir::{CallForm, Erb, Id, Kind, Node, ParameterKind, Span};

/// A call of a method, however it is written.
pub(super) struct Send<'t> {
    pub receiver: Option<&'t Syntax>,
    pub name: &'t str,
    pub name_location: Span,
    pub arguments: &'t [Syntax],
    /// The right side of a setter.
    pub value: Option<&'t Syntax>,
    pub is_safe: bool,
    has_dot: bool,
    has_parentheses: bool,
}

impl<'t> Send<'t> {
    pub fn of(node: &'t Syntax) -> Option<Self> {
        let named = |receiver, name: &'t str, arguments: &'t [Syntax], is_setter: bool, location: Option<_>| {
            let (arguments, value) = match arguments {
                [before @ .., value] if is_setter => (before, Some(value)),
                _ => (arguments, None),
            };
            let name_location = location.map_or(span_of(node), span);
            Send {
                receiver,
                name,
                name_location,
                arguments,
                value,
                is_safe: false,
                has_dot: true,
                has_parentheses: true,
            }
        };
        Some(match node {
            Syntax::Send(it) => Send {
                has_dot: it.dot_l.is_some(),
                has_parentheses: it.begin_l.is_some(),
                ..named(
                    it.recv.as_deref(),
                    &it.method_name,
                    &it.args,
                    it.operator_l.is_some(),
                    it.selector_l.or(it.dot_l),
                )
            },
            Syntax::CSend(it) => Send {
                is_safe: true,
                ..named(
                    Some(&it.recv),
                    &it.method_name,
                    &it.args,
                    it.operator_l.is_some(),
                    it.selector_l.or(Some(it.dot_l)),
                )
            },
            Syntax::Index(it) => named(Some(&it.recv), "[]", &it.indexes, false, Some(it.begin_l.join(&it.end_l))),
            Syntax::IndexAsgn(it) => Send {
                value: it.value.as_deref(),
                ..named(Some(&it.recv), "[]=", &it.indexes, false, Some(it.begin_l.join(&it.end_l)))
            },
            _ => return None,
        })
    }

    fn is_bare(&self) -> bool {
        self.receiver.is_none()
            && self.arguments.is_empty()
            && !self.has_parentheses
            && !self.name.ends_with(['?', '!'])
    }

    /// The regular expression and the string of `/re/ =~ string`.
    pub fn as_match(&self) -> Option<(&'t Syntax, &'t Syntax)> {
        let (receiver, [argument]) = (self.receiver?, self.arguments) else { return None };
        (self.name == "=~" && !self.has_dot).then(|| (Lowerer::unwrapped(receiver), argument))
    }
}

impl Lowerer<'_, '_> {
    /// `block` is the `Block` or `Numblock` around the call.
    pub(super) fn call(&mut self, node: &Syntax, block: Option<&Syntax>, dest: Dest, at: Span) -> Option<Id> {
        if let Some(send) = Send::of(node) {
            return self.send(&send, block, dest, at);
        }
        let mut holds = Holds::new();
        let (arguments, block_pass) = match node {
            Syntax::Super(it) => self.arguments(&it.args, &mut holds),
            Syntax::Yield(it) => self.arguments(&it.args, &mut holds),
            Syntax::ZSuper(_) => (self.forwarded_parameters(span_of(node)), None),
            _ => (Ids::new(), None),
        };
        self.settle(holds);
        let arguments = self.ir.list(&arguments);
        let block = block.map(|block| self.block(block)).or(block_pass);
        self.produce(dest, at, |target| match (node, block) {
            (Syntax::Lambda(_), Some(block)) => Node::Lambda { target, block },
            (Syntax::Yield(_), _) => Node::Yield { target, arguments },
            _ => Node::Super { target, arguments, block, implicit: matches!(node, Syntax::ZSuper(_)) },
        })
    }

    fn send(&mut self, send: &Send<'_>, block: Option<&Syntax>, dest: Dest, at: Span) -> Option<Id> {
        if send.receiver.is_none() && !send.has_parentheses {
            if let Some(hole) = self.hole_named(send.name).filter(|_| send.is_bare() && block.is_none()) {
                return self.hole(hole, dest, at);
            }
            if send.is_bare()
                && block.is_none()
                && let Some(local) = self.known_local(send.name, at)
            {
                return self.deliver(local, dest);
            }
            self.may_be_misread |= self.ir.names.find(send.name).is_some_and(|name| self.env.is_named_capture(name));
        }
        let captures = self.captures_of(send);
        if !captures.is_empty() {
            return self.capturing_match(send, &captures, dest, at);
        }
        let receiver = send.receiver.map(|receiver| self.receiver(receiver));
        match receiver {
            Some(receiver) if send.is_safe && !self.probing => {
                self.unless_nil(receiver, dest, at, |it, receiver, dest| {
                    it.send_to(Some(receiver), send, block, dest, at);
                })
            }
            _ => self.send_to(receiver, send, block, dest, at),
        }
    }

    pub(super) fn receiver(&mut self, node: &Syntax) -> Id {
        let receiver = self.operand(node);
        // Only a literal `self` may call a private method.
        let is_indirect_self = self.ir[receiver].kind() == Kind::SelfValue && !matches!(node, Syntax::Self_(_));
        if is_indirect_self && !self.probing { self.store_in_temporary(receiver) } else { receiver }
    }

    /// `&.`
    pub(super) fn unless_nil(
        &mut self,
        receiver: Id,
        dest: Dest,
        at: Span,
        call: impl FnOnce(&mut Self, Id, Dest),
    ) -> Option<Id> {
        let receiver = self.rereadable(receiver);
        let value = self.copy(receiver);
        let condition = self.ir.add(Node::IsNil { value }, self.ir.span(value));
        self.branching(dest, at, |it, dest| {
            let then_body = it.collect(|it| it.deliver_nil(dest, at));
            let else_body = it.collect(|it| call(it, receiver, dest));
            it.emit(Node::If { condition, then_body, else_body }, at);
        })
    }

    pub(super) fn send_to(
        &mut self,
        receiver: Option<Id>,
        send: &Send<'_>,
        block: Option<&Syntax>,
        dest: Dest,
        at: Span,
    ) -> Option<Id> {
        let mut holds = Holds::new();
        if let Some(receiver) = receiver.filter(|&receiver| !self.is_output_buffer(receiver)) {
            self.hold(receiver, &mut holds);
        }
        let (mut arguments, block_pass) = self.arguments(send.arguments, &mut holds);
        let value = send.value.map(|value| self.operand(value));
        // A value that is needed twice is stored first, which must not overtake the receiver and the arguments.
        let value = value.map(|value| if dest.is_implicit() || self.probing { value } else { self.rereadable(value) });
        self.settle(holds);
        let form = match () {
            () if send.is_safe && self.probing => CallForm::SafeNavigation,
            () if value.is_some() => CallForm::Assignment,
            () if send.is_bare() && block.is_none() => CallForm::Bare,
            () => CallForm::Plain,
        };
        let block = block.map(|block| self.block(block)).or(block_pass);
        let (name, name_location) = (self.method_name(send.name), send.name_location);
        let call = |target, arguments| Node::Call { target, receiver, name, arguments, block, form, name_location };
        if let Some(value) = value.filter(|_| !self.probing) {
            return self.pass_through(value, dest, |it, value| {
                arguments.push(value);
                let arguments = it.ir.list(&arguments);
                it.emit(call(None, arguments), at);
            });
        }
        arguments.extend(value);
        let arguments = self.ir.list(&arguments);
        self.produce(dest, at, |target| call(target, arguments))
    }

    /// A helper that swaps the buffer of a template puts it back, so it needs no copy.
    fn is_output_buffer(&self, operand: Id) -> bool {
        self.source.erb.is_some()
            && matches!(self.ir[operand], Node::InstanceVariable { name } if &self.ir[name] == Erb::BUFFER)
    }

    /// The arguments, and apart from them the block argument.
    pub(super) fn arguments(&mut self, nodes: &[Syntax], holds: &mut Holds) -> (Ids, Option<Id>) {
        let mut arguments = self.items(nodes, holds);
        let block_pass = matches!(nodes.last(), Some(Syntax::BlockPass(_))).then(|| arguments.pop()).flatten();
        (arguments, block_pass)
    }

    /// A call of an operator that the source implies.
    pub(super) fn binary(
        &mut self,
        receiver: Id,
        name: &str,
        argument: Id,
        dest: Dest,
        spans: (Span, Span),
    ) -> Option<Id> {
        let (name, arguments, (name_location, at)) = (self.ir.names.intern(name), self.ir.list(&[argument]), spans);
        let (receiver, form) = (Some(receiver), CallForm::Plain);
        self.produce(dest, at, |target| Node::Call {
            target,
            receiver,
            name,
            arguments,
            block: None,
            form,
            name_location,
        })
    }

    /// What a bare `super` passes: the current values of the parameters, with `**rest` before the other keywords.
    fn forwarded_parameters(&mut self, at: Span) -> Ids {
        let (mut arguments, mut entries) = (Ids::new(), Ids::new());
        for (role, variable) in self.env.method_parameters().to_vec() {
            if role == ParameterKind::Block {
                continue;
            }
            let value = self.mention(variable, at);
            match role {
                ParameterKind::Rest => arguments.push(self.ir.add(Node::Splat { value: Some(value) }, at)),
                ParameterKind::KeywordRest => {
                    entries.insert(0, self.ir.add(Node::DoubleSplat { value: Some(value) }, at))
                }
                ParameterKind::Keyword | ParameterKind::OptionalKeyword => {
                    let name = self.ir[self.ir.variable_name(variable)].to_owned();
                    let key = self.symbol(&name, at);
                    entries.push(self.ir.add(Node::Pair { key, value }, at));
                }
                _ => arguments.push(value),
            }
        }
        if !entries.is_empty() {
            let entries = self.ir.list(&entries);
            arguments.push(self.ir.add(Node::Keywords { entries }, at));
        }
        arguments
    }
}
