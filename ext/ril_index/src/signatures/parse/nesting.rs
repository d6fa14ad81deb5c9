//! How deep the parser would recurse on a text. It has no limit of its own.

/// Counts brackets, declarations within others, and procs that return procs.
pub(super) fn deepest(text: &str) -> usize {
    let tokens: Vec<&[u8]> = Tokens(text.as_bytes()).collect();
    let token_at = |index: usize| tokens.get(index).copied().unwrap_or_default();
    // The depth outside each open bracket, and what it was at the start of the type there.
    let mut brackets = Vec::new();
    let (mut depth, mut start, mut declarations, mut deepest) = (0, 0, 0_usize, 0);
    for (index, &token) in tokens.iter().enumerate() {
        match token {
            b"(" | b"[" | b"{" => {
                brackets.push((depth, start));
                depth += 1;
                start = depth;
            }
            b")" | b"]" | b"}" => (depth, start) = brackets.pop().unwrap_or_default(),
            b"^" => depth += 1,
            b"," | b"|" | b":" | b"=" => depth = start,
            b"class" | b"module" | b"interface" if is_heading(token_at(index + 1), token_at(index + 2)) => {
                declarations += 1
            }
            b"end" if brackets.is_empty() && token_at(index + 1) != b":" => {
                declarations = declarations.saturating_sub(1)
            }
            _ => {}
        }
        deepest = deepest.max(depth + declarations);
    }
    deepest
}

/// Whether a keyword before these tokens opens a body. That of an alias does not.
fn is_heading(name: &[u8], next: &[u8]) -> bool {
    let is_name = matches!(name, [b'A'..=b'Z' | b'_' | 0x80.., ..] | [b':', b':', ..]);
    is_name && next != b"=" && next != b":"
}

/// Words with their `::`, quoted texts and single signs. Spaces and comments are left out.
struct Tokens<'a>(&'a [u8]);

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let mut rest = self.0.trim_ascii_start();
        while rest.starts_with(b"#") {
            rest = rest[length_through(rest, 1, b'\n')..].trim_ascii_start();
        }
        let length = match rest {
            [] => return None,
            // The global variable `$"`, and the method and the symbol of a backtick.
            [b'$', _, ..] | [b':', b'`', ..] => 2,
            [b'`', b' ' | b':', ..] => 1,
            [b'`', ..] => length_through(rest, 1, b'`'),
            [b'"' | b'\'', ..] => length_of_string(rest),
            [b'%', b'a', opener, ..] if let Some(closer) = closer_of(*opener) => length_through(rest, 3, closer),
            _ => length_of_word(rest).max(1),
        };
        let token;
        (token, self.0) = rest.split_at(length);
        Some(token)
    }
}

fn closer_of(opener: u8) -> Option<u8> {
    let place = b"{([<|".iter().position(|&known| known == opener)?;
    Some(b"})]>|"[place])
}

fn length_through(text: &[u8], start: usize, closer: u8) -> usize {
    text[start..].iter().position(|&byte| byte == closer).map_or(text.len(), |offset| start + offset + 1)
}

fn length_of_string(text: &[u8]) -> usize {
    let mut length = 1;
    while let Some(&byte) = text.get(length) {
        length += if byte == b'\\' { 2 } else { 1 };
        if byte == text[0] {
            break;
        }
    }
    length.min(text.len())
}

fn length_of_word(text: &[u8]) -> usize {
    let mut length = 0;
    loop {
        match text[length..] {
            [b':', b':', ..] => length += 2,
            [byte, ..] if byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii() => length += 1,
            _ => return length,
        }
    }
}
