//! Prints literals so that they keep their bytes and their encoding.

use super::Printer;
use crate::{Id, List, Name, Node, Text, Value};

const OPERATORS: &[&str] = &[
    "+", "-", "*", "/", "%", "**", "==", "===", "!=", "=~", "!~", "<", "<=", ">", ">=", "<=>", "<<", ">>", "&", "|",
    "^", "~", "!", "+@", "-@", "[]", "[]=",
];

const KEYWORDS: &[&str] = &[
    "BEGIN",
    "END",
    "__ENCODING__",
    "__FILE__",
    "__LINE__",
    "alias",
    "and",
    "begin",
    "break",
    "case",
    "class",
    "def",
    "defined?",
    "do",
    "else",
    "elsif",
    "end",
    "ensure",
    "false",
    "for",
    "if",
    "in",
    "module",
    "next",
    "nil",
    "not",
    "or",
    "redo",
    "rescue",
    "retry",
    "return",
    "self",
    "super",
    "then",
    "true",
    "undef",
    "unless",
    "until",
    "when",
    "while",
    "yield",
];

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.binary_search(&name).is_ok()
}

pub(super) fn is_operator(name: &str) -> bool {
    OPERATORS.contains(&name)
}

/// Whether the name can follow a dot.
pub fn is_method_name(name: &str) -> bool {
    let ascii: String = name.chars().map(|it| if it.is_ascii() { it } else { 'a' }).collect();
    is_operator(name) || is_label(ascii.as_bytes())
}

/// Whether the bytes can stand before the colon of `key: value`.
fn is_label(bytes: &[u8]) -> bool {
    let word = bytes.strip_suffix(b"?").or(bytes.strip_suffix(b"!")).unwrap_or(bytes);
    word.first().is_some_and(|first| !first.is_ascii_digit())
        && word.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

impl Printer<'_> {
    pub(super) fn literal(&mut self, value: Value) {
        match value {
            Value::Nil => self.put("nil"),
            Value::True => self.put("true"),
            Value::False => self.put("false"),
            Value::File => self.put("__FILE__"),
            Value::Encoding => self.put("__ENCODING__"),
            Value::Integer(n) | Value::Float(n) | Value::Rational(n) | Value::Imaginary(n) => self.name(n),
            Value::String(text) => self.quoted(text, b'"'),
            Value::Symbol(text) => {
                let bytes = &self.program[text];
                self.put(":");
                if is_label(bytes) || str::from_utf8(bytes).is_ok_and(is_operator) {
                    self.out.extend_from_slice(bytes);
                } else {
                    self.quoted(text, b'"');
                }
            }
        }
    }

    /// The key of a pair, with its colon or arrow.
    pub(super) fn key(&mut self, key: Id) {
        if let Node::Literal { value: Value::Symbol(text) } = self.program[key] {
            if is_label(&self.program[text]) {
                self.out.extend_from_slice(&self.program[text]);
            } else {
                self.quoted(text, b'"');
            }
            return self.put(": ");
        }
        self.leaf(key);
        self.put(" => ");
    }

    pub(super) fn string(&self, id: Id) -> Option<Text> {
        match self.program[id] {
            Node::Literal { value: Value::String(text) } => Some(text),
            _ => None,
        }
    }

    pub(super) fn is_text(&self, id: Id) -> bool {
        self.string(id).is_some() || matches!(self.program[id], Node::Interpolation { symbol: false, .. })
    }

    pub(super) fn command(&mut self, id: Id) {
        match self.program[id] {
            Node::Interpolation { parts, .. } => self.interpolation(parts, b'`'),
            _ => self.string(id).into_iter().for_each(|text| self.quoted(text, b'`')),
        }
    }

    fn quoted(&mut self, text: Text, quote: u8) {
        self.out.push(quote);
        self.escaped(text, quote);
        self.out.push(quote);
        self.fresh = false;
    }

    pub(super) fn interpolation(&mut self, parts: List, quote: u8) {
        let parts = &self.program[parts];
        self.out.push(quote);
        for &part in parts {
            match self.string(part) {
                Some(text) => self.escaped(text, quote),
                None => self.embedded(part),
            }
        }
        // An interpolation is never frozen, and a plain literal may be.
        if parts.iter().all(|&part| self.string(part).is_some()) {
            self.put("#{}");
        }
        self.out.push(quote);
    }

    fn embedded(&mut self, part: Id) {
        self.prefixed("#{", Some(part));
        self.put("}");
    }

    fn escaped(&mut self, text: Text, quote: u8) {
        let bytes = &self.program[text];
        let is_utf8 = self.program.source.encoding.is_utf8();
        if !is_utf8 && !text.unicode {
            return (0..bytes.len()).for_each(|at| self.escaped_byte(bytes[at], bytes.get(at + 1), quote));
        }
        // The parser gem, and so RuboCop, cannot read a `\u` escape beside a character that stands for itself.
        let is_plain = |it: char| it.is_ascii() || it.escape_debug().len() == 1;
        let is_readable = is_utf8 && bytes.utf8_chunks().all(|chunk| chunk.valid().chars().all(is_plain));
        for chunk in bytes.utf8_chunks() {
            let valid = chunk.valid();
            for (at, character) in valid.char_indices() {
                if character.is_ascii() {
                    self.escaped_byte(character as u8, valid.as_bytes().get(at + 1), quote);
                } else if is_readable {
                    self.put(character.encode_utf8(&mut [0; 4]));
                } else if is_utf8 && str::from_utf8(bytes).is_err() {
                    // Ruby refuses a `\u` escape beside some invalid bytes.
                    character.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| self.escaped_byte(byte, None, quote));
                } else {
                    self.put(&format!("\\u{{{:X}}}", character as u32));
                }
            }
            chunk.invalid().iter().for_each(|&byte| self.escaped_byte(byte, None, quote));
        }
    }

    fn escaped_byte(&mut self, byte: u8, next: Option<&u8>, quote: u8) {
        match byte {
            b'\n' => self.put("\\n"),
            b'\t' => self.put("\\t"),
            b'\r' => self.put("\\r"),
            0x1b => self.put("\\e"),
            b'#' if matches!(next, Some(b'{' | b'$' | b'@')) => self.put("\\#"),
            _ if byte == b'\\' || byte == quote => self.out.extend_from_slice(&[b'\\', byte]),
            b' '..=b'~' => self.out.push(byte),
            _ => self.put(&format!("\\x{byte:02X}")),
        }
    }

    /// The parts hold the source of the expression, which an added backslash would change. So the delimiter is one that
    /// they do not contain.
    pub(super) fn regexp(&mut self, parts: List, options: Name) {
        let program = self.program;
        let texts = || program[parts].iter().filter_map(|&part| self.string(part)).map(|text| &program[text]);
        let candidates = b"/!~|,;:@\"'`%&^*+?.$-_".iter().copied().chain(1..=3).chain(5..=8);
        let delimiter = { candidates }.find(|byte| texts().all(|text| !text.contains(byte))).unwrap_or(b'/');
        self.put(if delimiter == b'/' { "" } else { "%r" });
        self.out.push(delimiter);
        for &part in &program[parts] {
            match self.string(part) {
                Some(text) => self.regexp_source(&program[text], delimiter),
                None => self.embedded(part),
            }
        }
        self.out.push(delimiter);
        self.name(options);
    }

    fn regexp_source(&mut self, bytes: &[u8], delimiter: u8) {
        let mut escaped = false;
        for (at, &byte) in bytes.iter().enumerate() {
            let next = bytes.get(at + 1).copied().unwrap_or(delimiter);
            match byte {
                b'\n' if self.lines.is_some() || self.bodies != super::Bodies::All => self.put("#{\"\\n\"}"),
                // Ruby's lexer would drop the carriage return.
                b'\r' if next == b'\n' => self.put("#{\"\\r\"}"),
                b'#' if !escaped && next == b'{' => self.put("#{\"#\"}"),
                _ if byte == delimiter && !escaped => self.out.extend_from_slice(&[b'\\', byte]),
                _ => self.out.push(byte),
            }
            escaped = byte == b'\\' && !escaped;
        }
    }
}
