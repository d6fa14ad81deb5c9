//! The left sides of assignments.

use super::Lowerer;
use super::calls::Send;
use super::destination::Dest;
use super::literals::Ids;
use super::order::Holds;
use crate::syntax::{span, span_of};
use lib_ruby_parser::Node as Syntax;
use ril_ir::{CallForm, Id, Kind, Node, RubyVersion, Span};

/// A left side whose receiver and arguments have been evaluated.
pub(super) enum Place<'t> {
    Variable(Id),
    Attribute(Attribute),
    /// One that Ruby evaluates only when it has the value.
    Late(&'t Syntax),
    Nested(Vec<Place<'t>>, Span),
    Rest(Option<Box<Place<'t>>>, Span),
}

pub(super) struct Attribute {
    pub receiver: Id,
    /// The name of the getter.
    name: String,
    name_location: Span,
    arguments: Ids,
    block: Option<Id>,
    pub is_safe: bool,
    at: Span,
}

impl Lowerer<'_, '_> {
    /// The variable that an assignment node writes.
    pub(super) fn variable(&mut self, node: &Syntax) -> Option<Id> {
        let (variable, at) = match node {
            Syntax::Lvasgn(it) => {
                let (hole, at) = (self.hole_named(&it.name), span(it.name_l));
                return Some(if let Some(hole) = hole {
                    self.hole_as_target(hole, at)
                } else {
                    self.local(&it.name, at)
                });
            }
            Syntax::Casgn(it) => {
                let at = Span { start: span_of(node).start, end: span(it.name_l).end };
                return Some(self.constant(it.scope.as_deref(), &it.name, at));
            }
            Syntax::Ivasgn(it) => (Node::InstanceVariable { name: self.ir.names.intern(&it.name) }, it.name_l),
            Syntax::Cvasgn(it) => (Node::ClassVariable { name: self.ir.names.intern(&it.name) }, it.name_l),
            Syntax::Gvasgn(it) => (Node::GlobalVariable { name: self.ir.names.intern(&it.name) }, it.name_l),
            _ => return None,
        };
        Some(self.ir.add(variable, span(at)))
    }

    /// Ruby 3.2 began to evaluate the `A` of `A::B = value` first.
    fn has_late_namespace(&self, node: &Syntax) -> bool {
        matches!(node, Syntax::Casgn(it) if !matches!(it.scope.as_deref(), None | Some(Syntax::Cbase(_))))
            && self.source.ruby < RubyVersion(3, 2)
    }

    pub(super) fn hold_namespace(&mut self, variable: Id, holds: &mut Holds) {
        if let Node::Constant { namespace: Some(namespace), .. } = self.ir[variable] {
            self.hold(namespace, holds);
        }
    }

    /// With `holds`, receivers and arguments are evaluated now. Without, each is evaluated when its value is there.
    pub(super) fn place<'t>(&mut self, node: &'t Syntax, mut holds: Option<&mut Holds>) -> Place<'t> {
        let at = span_of(node);
        let mut inner =
            |it: &mut Self, node| it.nested(|it| it.place(node, holds.as_deref_mut())).unwrap_or(Place::Rest(None, at));
        match node {
            Syntax::Mlhs(it) => {
                // lib-ruby-parser takes `((a, b))` for `(a, b)`.
                let (before, within) = self.source.bytes.split_at(at.start as usize);
                let rest = within.strip_prefix(b"(").map(<[u8]>::trim_ascii_start);
                self.may_be_misread |=
                    rest.is_some_and(|it| it.starts_with(b"(") || before.trim_ascii_end().ends_with(b"("));
                return Place::Nested(it.items.iter().map(|item| inner(self, item)).collect(), at);
            }
            Syntax::Splat(it) => return Place::Rest(it.value.as_deref().map(|value| Box::new(inner(self, value))), at),
            _ => {}
        }
        let is_constant_path = matches!(node, Syntax::Casgn(it) if it.scope.is_some());
        match (Send::of(node), holds) {
            (Some(send), Some(holds)) => {
                let receiver = send.receiver.map_or(Id::ROOT, |receiver| self.receiver(receiver));
                Place::Attribute(self.attribute(receiver, &send, holds, false, at))
            }
            (None, Some(holds)) if !self.has_late_namespace(node) => {
                self.variable(node).map_or(Place::Late(node), |it| {
                    self.hold_namespace(it, holds);
                    Place::Variable(it)
                })
            }
            (None, None) if !is_constant_path => self.variable(node).map_or(Place::Late(node), Place::Variable),
            _ => Place::Late(node),
        }
    }

    /// When `twice`, the getter is called too.
    pub(super) fn attribute(
        &mut self,
        receiver: Id,
        send: &Send<'_>,
        holds: &mut Holds,
        twice: bool,
        at: Span,
    ) -> Attribute {
        let receiver = if twice || send.is_safe { self.rereadable(receiver) } else { receiver };
        self.hold(receiver, holds);
        let mut arguments = Ids::new();
        for node in send.arguments {
            let argument = self.item(node, holds);
            // A string must be the same object for the getter and the setter. Other operands are copied as they are
            // held.
            if twice && matches!(self.ir[argument].kind(), Kind::Literal | Kind::ArrayLiteral | Kind::HashLiteral) {
                holds.pop();
                arguments.push(self.rereadable(argument));
            } else {
                arguments.push(argument);
            }
        }
        let block = matches!(send.arguments.last(), Some(Syntax::BlockPass(_))).then(|| arguments.pop()).flatten();
        let name = send.name.trim_end_matches('=').to_owned();
        Attribute { receiver, name, name_location: send.name_location, arguments, block, is_safe: send.is_safe, at }
    }

    pub(super) fn get(&mut self, attribute: &Attribute) -> Id {
        let target = self.temporary(attribute.at);
        let call = self.accessor(attribute, Some(target), None);
        self.emit(call, attribute.at);
        self.copy(target)
    }

    pub(super) fn set(&mut self, attribute: &Attribute, value: Id, at: Span) {
        let call = self.accessor(attribute, None, Some(value));
        self.emit(call, at);
    }

    fn accessor(&mut self, attribute: &Attribute, target: Option<Id>, value: Option<Id>) -> Node {
        let arguments: Ids = attribute.arguments.iter().copied().chain(value).collect();
        let (suffix, form) = if value.is_some() { ("=", CallForm::Assignment) } else { ("", CallForm::Plain) };
        Node::Call {
            target,
            receiver: Some(attribute.receiver),
            name: self.method_name(&format!("{}{suffix}", attribute.name)),
            arguments: self.ir.list(&arguments),
            block: attribute.block,
            form,
            name_location: attribute.name_location,
        }
    }

    /// What a statement can write directly for the place. The rest is left in `pending`, for `write_pending`.
    pub(super) fn direct_target<'t>(&mut self, place: Place<'t>, pending: &mut Vec<(Place<'t>, Id)>) -> Id {
        let is_plain = |place: &Place<'_>| matches!(place, Place::Variable(_));
        match place {
            Place::Variable(variable) => variable,
            Place::Nested(places, at) => {
                // Targets are written from left to right, so one that must wait makes all of them wait.
                let all_plain = places.iter().all(|place| match place {
                    Place::Rest(inner, _) => inner.as_deref().is_none_or(is_plain),
                    other => is_plain(other),
                });
                let mut element = |it: &mut Self, place| match place {
                    Place::Variable(variable) if all_plain => {
                        it.note_write(variable);
                        variable
                    }
                    other => it.postpone(other, pending),
                };
                let elements: Ids = (places.into_iter())
                    .map(|place| match place {
                        Place::Rest(inner, at) => {
                            let value = inner.map(|inner| element(self, *inner));
                            self.ir.add(Node::Splat { value }, at)
                        }
                        other => element(self, other),
                    })
                    .collect();
                let at = elements.iter().map(|&element| self.ir.span(element)).reduce(Span::join).unwrap_or(at);
                let elements = self.ir.list(&elements);
                self.ir.add(Node::Targets { elements }, at)
            }
            Place::Rest(_, at) => self.direct_target(Place::Nested(vec![place], at), pending),
            other => self.postpone(other, pending),
        }
    }

    fn postpone<'t>(&mut self, place: Place<'t>, pending: &mut Vec<(Place<'t>, Id)>) -> Id {
        let temporary = self.temporary(match &place {
            Place::Variable(variable) => self.ir.span(*variable),
            Place::Attribute(attribute) => attribute.at,
            Place::Late(node) => span_of(node),
            Place::Nested(_, at) | Place::Rest(_, at) => *at,
        });
        pending.push((place, temporary));
        temporary
    }

    pub(super) fn write_pending(&mut self, pending: Vec<(Place<'_>, Id)>) {
        for (place, value) in pending {
            self.nested(|it| it.write(place, value, it.ir.span(value)));
        }
    }

    pub(super) fn write(&mut self, place: Place<'_>, value: Id, at: Span) {
        match place {
            Place::Variable(target) => drop(self.emit(Node::Assign { target, value }, at)),
            Place::Attribute(attribute) if attribute.is_safe => {
                let condition = self.ir.add(Node::IsNil { value: attribute.receiver }, at);
                let else_body = self.collect(|it| it.set(&attribute, value, at));
                self.emit(Node::If { condition, then_body: Default::default(), else_body }, at);
            }
            Place::Attribute(attribute) => self.set(&attribute, value, at),
            Place::Late(node) => match self.variable(node) {
                Some(target) => self.write(Place::Variable(target), value, at),
                None if Send::of(node).is_some() => {
                    let mut holds = Holds::new();
                    let place = self.place(node, Some(&mut holds));
                    self.settle(holds);
                    self.write(place, value, at);
                }
                None => drop(self.lower(node, Dest::Discard)),
            },
            Place::Nested(..) | Place::Rest(..) => {
                let mut pending = Vec::new();
                let targets = self.direct_target(place, &mut pending);
                self.emit(Node::Destructure { targets, value }, at);
                self.write_pending(pending);
            }
        }
    }
}
