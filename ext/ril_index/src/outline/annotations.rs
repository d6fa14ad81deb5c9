//! The `#:` comments above a method.

use crate::signatures::{Overload, parse_overloads};
use crate::symbol::Texts;
use ril_ir::{Id, Kind, Program, Source};
use std::sync::Arc;

/// None if there are none, or if they are no RBS.
pub(super) fn above(program: &Program, definition: Id, texts: &mut Texts) -> Option<Arc<[Overload]>> {
    if program[definition].kind() != Kind::Def {
        return None;
    }
    let overloads = overloads_above(&program.source, program.source.line(program.span(definition).start));
    if overloads.is_empty() { None } else { parse_overloads(&overloads.join("\n|"), texts) }
}

/// The text of each `#:` comment, with the `#|` lines that continue it. They are read from the bottom up.
fn overloads_above(source: &Source, line: usize) -> Vec<String> {
    let lines = (1..line).rev().map(|line| source.slice(source.line_span(line)).trim_ascii());
    let mut overloads = Vec::new();
    let mut continuation = String::new();
    for comment in lines.take_while(|text| text.starts_with(b"#")) {
        match comment {
            [b'#', b'|', rest @ ..] => continuation.insert_str(0, &source.encoding.decode(rest)),
            [b'#', b':', rest @ ..] if starts_a_method_type(rest) => {
                overloads.insert(0, format!("{}{continuation}", source.encoding.decode(rest)));
                continuation.clear();
            }
            _ => continuation.clear(),
        }
    }
    overloads
}

/// RDoc's directives, such as `#:nodoc:`, do not.
fn starts_a_method_type(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'(' | b'[' | b'{' | b'?' | b'-', ..])
}
