//! `defined?`, whose answer depends on the shape of its operand.
//!
//! Each call in the operand becomes a `Lazy` of that one call, which prints back in place.

use super::Lowerer;
use super::calls::Send;
use super::destination::Dest;
use crate::syntax::span_of;
use lib_ruby_parser::Node as Syntax;
use ril_ir::{Id, Node, Span};

impl Lowerer<'_, '_> {
    pub(super) fn defined(&mut self, node: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        let subject = self.probe(node);
        self.produce(dest, at, |target| Node::Defined { target, subject })
    }

    pub(super) fn probe(&mut self, node: &Syntax) -> Id {
        use Syntax as S;
        let mut node = Self::unwrapped(node);
        while let S::KwBegin(begin) = node
            && let [inner] = &begin.statements[..]
        {
            node = Self::unwrapped(inner);
        }
        let keeps_shape = match Send::of(node) {
            Some(send) => self.captures_of(&send).is_empty(),
            None => matches!(
                node,
                S::Super(_) | S::ZSuper(_) | S::Yield(_) | S::Const(_) | S::Array(_) | S::Hash(_) | S::Kwargs(_)
            ),
        };
        let (outer, at) = (std::mem::replace(&mut self.probing, keeps_shape), span_of(node));
        let value = self.lazy(at, |it| it.lower(node, Dest::Operand).unwrap_or_else(|| it.nil(at)));
        self.probing = outer;
        match node {
            S::Lvasgn(_) | S::Ivasgn(_) | S::Cvasgn(_) | S::Gvasgn(_) | S::Casgn(_) => self.as_assignment(value, at),
            S::OpAsgn(_) | S::AndAsgn(_) | S::OrAsgn(_) | S::Masgn(_) => self.as_assignment(value, at),
            _ => value,
        }
    }

    /// Every assignment gives the same answer, so one to a temporary stands for them all.
    fn as_assignment(&mut self, value: Id, at: Span) -> Id {
        let body = self.collect(|it| it.store_in_temporary(value));
        self.ir.add(Node::Lazy { body, value: None }, at)
    }
}
