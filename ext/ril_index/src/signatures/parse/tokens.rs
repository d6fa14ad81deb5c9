//! A rough lexer, for what has to be known of a text before the parser gets it.

/// Words with their `::`, quoted texts and single signs. Spaces and comments are left out.
pub(super) struct Tokens<'a>(pub &'a [u8]);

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
