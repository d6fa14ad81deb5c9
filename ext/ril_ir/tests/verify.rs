//! The verifier must refuse what lowering should never produce.

use ril_ir::{Builder, CallForm, Encoding, Id, List, Node, RubyVersion, Source, Span, VariableKind, verify};
use std::sync::Arc;

/// The rule that a file of the statement breaks.
fn broken_rule(statement: impl FnOnce(&mut Builder) -> Node) -> Option<&'static str> {
    let mut builder = Builder::default();
    let statement = statement(&mut builder);
    let statement = add(&mut builder, statement);
    let body = builder.list(&[statement]);
    let main = add(&mut builder, Node::Main { body });
    let source = Source::new(Box::default(), Vec::new(), Encoding::utf8(), RubyVersion(3, 1));
    verify(&builder.finish(main, Arc::new(source))).err().map(|violation| violation.rule)
}

fn add(builder: &mut Builder, node: Node) -> Id {
    builder.add(node, Span::default())
}

fn call(builder: &mut Builder, receiver: Option<Id>) -> Node {
    let (name, arguments, form) = (builder.names.intern("f"), List::EMPTY, CallForm::Plain);
    Node::Call { target: None, receiver, name, arguments, block: None, form, name_location: Span::default() }
}

#[test]
fn accepts_a_plain_call() {
    assert_eq!(broken_rule(|builder| call(builder, None)), None);
}

#[test]
fn refuses_a_call_as_an_operand() {
    let rule = broken_rule(|builder| {
        let inner = call(builder, None);
        let inner = add(builder, inner);
        call(builder, Some(inner))
    });
    assert_eq!(rule, Some("each field holds a node of its kind, and no operand holds a statement"));
}

#[test]
fn refuses_a_temporary_that_nothing_wrote() {
    let rule = broken_rule(|builder| {
        let name = builder.names.intern("");
        let name = builder.variable(name, VariableKind::Temporary);
        Node::Evaluate { value: add(builder, Node::Local { name }) }
    });
    assert_eq!(rule, Some("a temporary is written before it is read"));
}

#[test]
fn refuses_a_method_that_falls_off_its_end() {
    let rule = broken_rule(|builder| {
        let (name, name_location) = (builder.names.intern("m"), Span::default());
        Node::Def { target: None, receiver: None, name, parameters: List::EMPTY, body: List::EMPTY, name_location }
    });
    assert_eq!(rule, Some("every path through a method ends in a jump"));
}
