//! The `#:` comments above a method.

use crate::signatures::{Overload, parse_overloads};
use crate::symbol::Texts;
use ril_ir::{Id, Kind, Program};
use std::sync::Arc;

/// None if there are none, or if they are no RBS.
pub(super) fn above(program: &Program, definition: Id, texts: &mut Texts) -> Option<Arc<[Overload]>> {
    if program[definition].kind() != Kind::Def {
        return None;
    }
    let source = &program.source;
    let lines = (1..source.line(program.span(definition).start)).rev();
    let comments =
        lines.map(|line| source.slice(source.line_span(line)).trim_ascii()).take_while(|it| it.starts_with(b"#"));
    let (mut overloads, mut continued) = (Vec::new(), String::new());
    for comment in comments {
        match comment {
            [b'#', b'|', rest @ ..] => continued.insert_str(0, &source.encoding.decode(rest)),
            [b'#', b':', rest @ ..] if matches!(rest.trim_ascii_start(), [b'(' | b'[' | b'{' | b'?' | b'-', ..]) => {
                overloads.insert(0, format!("{}{}", source.encoding.decode(rest), std::mem::take(&mut continued)));
            }
            _ => continued.clear(),
        }
    }
    (!overloads.is_empty()).then(|| parse_overloads(&overloads.join("\n|"), texts))?
}
