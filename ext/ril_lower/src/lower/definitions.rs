//! Methods, classes, modules, and the keywords that declare things.

use super::Lowerer;
use super::destination::Dest;
use super::order::Holds;
use crate::syntax::{span, span_of};
use lib_ruby_parser::{Loc, Node as Syntax};
use ril_ir::{Id, List, Node, Span};

impl Lowerer<'_, '_> {
    pub(super) fn definition(&mut self, node: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        let body_dest = if dest == Dest::Discard { dest } else { Dest::Last };
        let scope_body =
            |it: &mut Self, body: &Option<Box<Syntax>>| it.in_scope(|it| it.body(body.as_deref(), body_dest, at));
        let mut definition = match node {
            Syntax::Def(it) => self.method(None, (&it.name, it.name_l), it.args.as_deref(), it.body.as_deref(), at),
            Syntax::Defs(it) => {
                let receiver = self.operand(&it.definee);
                self.method(Some(receiver), (&it.name, it.name_l), it.args.as_deref(), it.body.as_deref(), at)
            }
            Syntax::Class(it) => {
                let (constant, mut holds) = (self.operand(&it.name), Holds::new());
                self.hold_namespace(constant, &mut holds);
                let superclass = it.superclass.as_deref().map(|superclass| self.operand(superclass));
                self.settle(holds);
                Node::ClassDef { target: None, constant, superclass, body: scope_body(self, &it.body) }
            }
            Syntax::Module(it) => {
                Node::ModuleDef { target: None, constant: self.operand(&it.name), body: scope_body(self, &it.body) }
            }
            Syntax::SClass(it) => Node::SingletonClassDef {
                target: None,
                object: self.operand(&it.expr),
                body: scope_body(self, &it.body),
            },
            _ => return None,
        };
        self.produce(dest, at, |target| {
            definition.optional_target().into_iter().for_each(|field| *field = target);
            definition
        })
    }

    fn method(
        &mut self,
        receiver: Option<Id>,
        (name, name_location): (&str, Loc),
        parameters: Option<&Syntax>,
        body: Option<&Syntax>,
        at: Span,
    ) -> Node {
        let name = self.ir.names.intern(if matches!(name, "!@" | "~@") { &name[..1] } else { name });
        let (parameters, body) =
            self.in_scope(|it| (it.parameters(parameters, false), it.body(body, Dest::Return, at)));
        Node::Def { target: None, receiver, name, parameters, body, name_location: span(name_location) }
    }

    pub(super) fn declaration(&mut self, node: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        match node {
            Syntax::Alias(it) => {
                let mut holds = Holds::new();
                let [new_name, old_name] = [&it.to, &it.from].map(|name| self.item(name, &mut holds));
                self.emit(Node::Alias { new_name, old_name }, at);
            }
            Syntax::Undef(it) => {
                for node in &it.names {
                    let name = self.operand(node);
                    self.emit(Node::Undef { name }, if it.names.len() == 1 { at } else { span_of(node) });
                }
            }
            Syntax::Preexe(it) => {
                let body = self.body(it.body.as_deref(), Dest::Discard, at);
                self.emit(Node::BeginBlock { body }, at);
            }
            Syntax::Postexe(it) => {
                let block = self.shared_block(at, |this| {
                    this.statements(it.body.as_deref(), Dest::Discard, at);
                    List::EMPTY
                });
                self.emit(Node::EndBlock { block }, at);
            }
            _ => {}
        }
        self.deliver_nil(dest, at)
    }
}
