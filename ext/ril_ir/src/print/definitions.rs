//! Prints methods, classes and modules.

use super::{Bodies, Printer};
use crate::{Id, List, Node};

impl Printer<'_> {
    pub(super) fn definition(&mut self, id: Id) {
        let (parameters, body) = match self.program[id] {
            Node::Def { receiver, name, parameters, body, .. } => {
                self.put("def ");
                receiver.inspect(|&receiver| self.singleton(receiver));
                self.name(name);
                (parameters, body)
            }
            Node::ClassDef { constant, superclass, body, .. } => {
                self.prefixed("class ", Some(constant));
                if let Some(superclass) = superclass {
                    self.put(" < ");
                    self.leaf(superclass);
                }
                (List::EMPTY, body)
            }
            Node::ModuleDef { constant, body, .. } => {
                self.prefixed("module ", Some(constant));
                (List::EMPTY, body)
            }
            Node::SingletonClassDef { object, body, .. } => {
                self.prefixed("class << ", Some(object));
                (List::EMPTY, body)
            }
            _ => return,
        };
        self.enter_scope(id);
        if !parameters.is_empty() {
            self.put("(");
            self.parameters(parameters);
            self.put(")");
        }
        if self.bodies == Bodies::All {
            self.indented(body);
            self.pragmas_before(self.program.span(id).end);
            self.advance_to_end_of(id);
            self.keyword("end");
        }
        self.leave();
    }

    fn singleton(&mut self, receiver: Id) {
        match self.program[receiver] {
            Node::SelfValue {} | Node::Local { .. } | Node::Constant { namespace: None, absolute: false, .. } => {
                self.operand(receiver);
            }
            _ => self.parenthesized(|printer| printer.operand(receiver)),
        }
        self.put(".");
    }
}
