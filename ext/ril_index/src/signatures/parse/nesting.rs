//! How deep the parser would recurse on a text. It has no limit of its own.

use super::tokens::Tokens;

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
    is_name && next != b"="
}
