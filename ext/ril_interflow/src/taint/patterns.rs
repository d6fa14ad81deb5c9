//! What a regular expression lets through. Its literal characters are the author's, so they count as harmless.
//! Whatever is not understood here counts as harmful.

use ril_index::symbol::{Sym, sym};
use ril_ir::{Id, Node, Program, Value};

#[derive(Debug, Default, PartialEq)]
pub struct Pattern {
    /// All that it matches is harmless.
    pub is_harmless: bool,
    /// It matches a whole text or nothing.
    pub is_anchored: bool,
    /// It matches every character that is not harmless, as `/[^0-9]/` does.
    pub finds_all_harm: bool,
    pub groups: Vec<Group>,
}

#[derive(Debug, PartialEq)]
pub struct Group {
    pub name: Option<Sym>,
    pub is_harmless: bool,
}

/// Some ASCII characters, or all but those.
#[derive(Clone, Copy)]
struct Characters {
    listed: u128,
    is_negated: bool,
}

/// The ASCII characters from the first to the last.
pub const fn span(first: u8, last: u8) -> u128 {
    if first > last || last > 127 { 0 } else { (u128::MAX >> (127 - last)) & (u128::MAX << first) }
}

const DIGITS: u128 = span(b'0', b'9');
const LETTERS: u128 = span(b'a', b'z') | span(b'A', b'Z');
const WORD: u128 = DIGITS | LETTERS | span(b'_', b'_');
const HEX: u128 = DIGITS | span(b'a', b'f') | span(b'A', b'F');

struct Scanner<'a> {
    rest: &'a [u8],
    harmless: u128,
    pattern: Pattern,
    /// For each open parenthesis, its place among the groups if it captures.
    open: Vec<Option<usize>>,
    has_outer_alternatives: bool,
}

impl Pattern {
    pub fn of(program: &Program, node: Id, harmless: u128) -> Option<Self> {
        let Node::RegexpLiteral { parts, options } = program[node] else { return None };
        let mut text = Vec::new();
        for &part in &program[parts] {
            let Node::Literal { value: Value::String(piece) } = program[part] else { return None };
            text.extend_from_slice(&program[piece]);
        }
        if program[options].contains('x') && text.contains(&b'#') {
            return None;
        }
        Self::parse(&text, harmless)
    }

    fn parse(text: &[u8], harmless: u128) -> Option<Self> {
        let pattern = Pattern { is_harmless: true, ..Pattern::default() };
        let mut scanner = Scanner { rest: text, harmless, pattern, open: Vec::new(), has_outer_alternatives: false };
        let mut is_at_end = false;
        while !scanner.rest.is_empty() {
            is_at_end = matches!(scanner.rest, b"\\z" | b"\\Z");
            let is_first = scanner.rest.len() == text.len();
            let Some(characters) = scanner.item()? else { continue };
            let is_alone = is_first && matches!(scanner.rest, b"" | b"+" | b"*");
            scanner.pattern.finds_all_harm = is_alone && characters.is_negated && characters.listed & !harmless == 0;
            scanner.note(characters);
        }
        scanner.pattern.is_anchored = text.starts_with(b"\\A") && is_at_end && !scanner.has_outer_alternatives;
        // Beside named groups, plain ones capture nothing.
        if scanner.pattern.groups.iter().any(|group| group.name.is_some()) {
            scanner.pattern.groups.retain(|group| group.name.is_some());
        }
        Some(scanner.pattern)
    }
}

impl Scanner<'_> {
    fn take(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn skip(&mut self, prefix: &[u8]) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn note(&mut self, characters: Characters) {
        if characters.is_negated || characters.listed & !self.harmless != 0 {
            self.pattern.is_harmless = false;
            for &group in self.open.iter().flatten() {
                self.pattern.groups[group].is_harmless = false;
            }
        }
    }

    /// The characters among which the next item chooses, if it does. None for what is not understood.
    fn item(&mut self) -> Option<Option<Characters>> {
        match self.take()? {
            b'.' => return Some(Some(Characters { listed: 0, is_negated: true })),
            b'[' => return self.class().map(Some),
            b'\\' => return self.escape(),
            b'(' => self.open_group()?,
            b')' => _ = self.open.pop()?,
            b'|' => self.has_outer_alternatives |= self.open.is_empty(),
            _ => {}
        }
        Some(None)
    }

    fn escape(&mut self) -> Option<Option<Characters>> {
        let letter = self.take()?;
        let listed = match letter.to_ascii_lowercase() {
            b'd' => DIGITS,
            b'w' => WORD,
            b'h' => HEX,
            b's' => span(b'\t', b'\r') | span(b' ', b' '),
            b'a' | b'z' | b'b' => return Some(None),
            _ if letter.is_ascii_punctuation() || letter == b' ' => return Some(None),
            _ => return None,
        };
        Some(Some(Characters { listed, is_negated: letter.is_ascii_uppercase() }))
    }

    fn open_group(&mut self) -> Option<()> {
        if [&b"?:"[..], b"?=", b"?!", b"?<=", b"?<!", b"?>"].into_iter().any(|opening| self.skip(opening)) {
            self.open.push(None);
            return Some(());
        }
        let mut name = None;
        if self.skip(b"?<") {
            let length = self.rest.iter().position(|&byte| byte == b'>')?;
            name = Some(sym(str::from_utf8(&self.rest[..length]).ok()?));
            self.rest = &self.rest[length + 1..];
        } else if self.rest.starts_with(b"?") {
            return None;
        }
        self.open.push(Some(self.pattern.groups.len()));
        self.pattern.groups.push(Group { name, is_harmless: true });
        Some(())
    }

    fn class(&mut self) -> Option<Characters> {
        let mut class = Characters { is_negated: self.skip(b"^"), listed: 0 };
        while !self.skip(b"]") {
            let first = match *self.rest {
                [b'[', ..] | [b'&', b'&', ..] => return None,
                [b'\\', escaped, ..] if escaped.is_ascii_alphanumeric() => {
                    self.take();
                    class.listed |= self.escape()?.filter(|inner| !inner.is_negated)?.listed;
                    continue;
                }
                _ => self.member()?,
            };
            let is_range = matches!(*self.rest, [b'-', next, ..] if next != b']');
            let last = if is_range && self.skip(b"-") { self.member()? } else { first };
            class.listed |= span(first, last);
        }
        Some(class)
    }

    fn member(&mut self) -> Option<u8> {
        let is_escaped = self.skip(b"\\");
        self.take().filter(|byte| byte.is_ascii() && !(is_escaped && byte.is_ascii_alphanumeric()))
    }
}

#[cfg(test)]
mod tests {
    use super::{DIGITS, Pattern, WORD};

    fn parse(text: &str, harmless: u128) -> Pattern {
        Pattern::parse(text.as_bytes(), harmless).unwrap_or_default()
    }

    #[test]
    fn passes_only_whole_texts_of_harmless_characters() {
        let passes = |text: &str, harmless: u128| {
            let pattern = parse(text, harmless);
            pattern.is_anchored && pattern.is_harmless
        };
        for text in [r"\A\d+\z", r"\A(asc|desc)\z", r"\Arack-[0-9]{1,3}\Z", r"\A\d+\.\d+\z"] {
            assert!(passes(text, DIGITS), "{text}");
        }
        for text in
            [r"^\d+$", r"\A\d+", r"\A\d+|a\z", r"\A\d+.\d+\z", r"\A[^a]\z", r"\A\w+\z", r"\A\d+\\z", r"\A[\D]\z"]
        {
            assert!(!passes(text, DIGITS), "{text}");
        }
        assert!(passes(r"\A[a-z_\d]+\z", WORD));
        assert!(!passes(r"\A[A-z]+\z", WORD));
    }

    #[test]
    fn judges_each_group_by_itself() {
        let groups = parse(r"((\d+)-(?:x)(.*))", DIGITS).groups;
        assert_eq!(groups.iter().map(|group| group.is_harmless).collect::<Vec<_>>(), [false, true, false]);
    }

    #[test]
    fn knows_what_finds_all_harm() {
        let found = [r"\W", r"[^a-z0-9]+", r"[^a-z']", r"\W\W", r"a\W"].map(|text| parse(text, WORD).finds_all_harm);
        assert_eq!(found, [true, true, false, false, false]);
    }
}
