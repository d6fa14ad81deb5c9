//! The program as JSON. Nodes form a flat list and refer to each other by index, so no reader needs a deep stack.

use crate::{Field, Id, Program, Span, Value};
use serde_json::{Map, Value as Json, json};

pub const FORMAT: u32 = 1;

pub fn to_json(program: &Program) -> String {
    let scope = |scope: &crate::Scope| json!({ "node": scope.node.index(), "parent": scope.parent.map(|it| it.0) });
    let document = json!({
        "format": FORMAT,
        "path": String::from_utf8_lossy(&program.source.path),
        "ruby": program.source.ruby.to_string(),
        "scopes": program.scopes.iter().map(scope).collect::<Json>(),
        "nodes": program.ids().map(|id| node(program, id)).collect::<Json>(),
    });
    document.to_string()
}

fn node(program: &Program, id: Id) -> Json {
    let schema = program[id].kind().schema();
    let (mut names, mut fields) = (schema.fields.iter(), Map::new());
    program[id].each_field(|it| fields.extend(names.next().map(|name| (name.name.to_owned(), field(program, it)))));
    json!({ "id": id.index(), "kind": schema.name, "location": location(program, program.span(id)), "fields": fields })
}

fn field(program: &Program, field: Field) -> Json {
    match field {
        Field::Node(id) => json!(id.map(Id::index)),
        Field::Nodes(list) => program[list].iter().map(|id| id.index()).collect(),
        Field::Name(name) => json!(program[name]),
        Field::Word(word) => json!(word),
        Field::Flag(flag) => json!(flag),
        Field::Var(variable) => json!(program.variable_name(variable)),
        Field::Vars(list) => program[list].iter().map(|&variable| program.variable_name(variable)).collect(),
        Field::Span(span) => location(program, span),
        Field::Value(value) => literal(program, value),
    }
}

/// JSON has no invalid text and no exact numbers, so a string also has its bytes where needed and a number its
/// spelling.
fn literal(program: &Program, value: Value) -> Json {
    let sort = format!("{value:?}").split('(').next().unwrap_or_default().to_lowercase();
    match value {
        Value::Integer(it) | Value::Float(it) | Value::Rational(it) | Value::Imaginary(it) => {
            json!({ "type": sort, "text": program[it] })
        }
        Value::Symbol(text) | Value::String(text) => match str::from_utf8(&program[text]) {
            Ok(valid) if text.unicode || valid.is_ascii() || program.source.encoding.is_utf8() => {
                json!({ "type": sort, "text": valid })
            }
            _ => {
                json!({ "type": sort, "text": program.source.encoding.decode(&program[text]), "bytes": program[text] })
            }
        },
        _ => json!({ "type": sort }),
    }
}

fn location(program: &Program, span: Span) -> Json {
    let (start, end) = (program.source.position(span.start), program.source.position(span.end));
    json!({ "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column })
}
