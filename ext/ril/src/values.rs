//! Turns the plain data of a program into Ruby values.

use magnus::prelude::*;
use magnus::{Error, RString, Ruby, Value};
use ril_ir::{Program, Source, Span, Text};

pub fn utf8(ruby: &Ruby, bytes: &[u8]) -> RString {
    ruby.enc_str_new(bytes, ruby.utf8_encoding())
}

pub fn bytes_of(string: RString) -> Vec<u8> {
    // SAFETY: the bytes are copied before Ruby can run again.
    unsafe { string.as_slice() }.to_vec()
}

/// A string in the encoding of the source.
pub fn encoded(ruby: &Ruby, source: &Source, bytes: &[u8]) -> RString {
    let index = (!source.encoding.is_utf8()).then(|| ruby.find_encindex(source.encoding.name()).ok()).flatten();
    index.map_or_else(|| utf8(ruby, bytes), |index| ruby.enc_str_new(bytes, index))
}

pub fn symbol(ruby: &Ruby, name: &str) -> Value {
    // Ruby reads the first byte even of an empty name, whose pointer may dangle.
    ruby.sym_new(if name.is_empty() { &"\0"[..0] } else { name }).as_value()
}

pub fn location(ruby: &Ruby, source: &Source, span: Span) -> Result<Value, Error> {
    let path = utf8(ruby, &source.path);
    let start = source.position(span.start);
    let end = source.position(span.end);
    let length = source.text(span).chars().count();
    crate::native(ruby)
        .funcall("location", (path, start.line, start.column, end.line, end.column, length, span.start, span.end))
}

pub fn literal(ruby: &Ruby, program: &Program, value: ril_ir::Value) -> Result<Value, Error> {
    use ril_ir::Value as V;
    let string = |text: Text| {
        if text.unicode { utf8(ruby, &program[text]) } else { encoded(ruby, &program.source, &program[text]) }
    };
    match value {
        V::Nil => Ok(ruby.qnil().as_value()),
        V::True => Ok(ruby.qtrue().as_value()),
        V::False => Ok(ruby.qfalse().as_value()),
        V::Integer(spelling) | V::Float(spelling) | V::Rational(spelling) | V::Imaginary(spelling) => {
            crate::native(ruby).funcall("number", (&program[spelling],))
        }
        V::String(text) => Ok(string(text).as_value()),
        V::Symbol(text) => string(text).funcall("to_sym", ()),
        V::File => Ok(utf8(ruby, &program.source.path).as_value()),
        V::Encoding => encoded(ruby, &program.source, b"").funcall("encoding", ()),
    }
}
