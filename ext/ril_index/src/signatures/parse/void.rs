//! Older versions of rbs allow `void` in any place, as in `(void) -> (Integer | void)`. The parser does not.

use super::tokens::Tokens;

/// The text with `top` for the type `void`. Neither tells the classes of a value.
pub(super) fn replaced(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let mut tokens = Tokens(text.as_bytes());
    while let Some(token) = tokens.next() {
        let rest = tokens.0;
        let is_a_name = matches!(rest, [b':', ..] | [b'?' | b'!' | b'=', b':', ..]);
        if token == b"void" && !is_a_name {
            let end = text.len() - rest.len();
            bytes[end - token.len()..end].copy_from_slice(b"top ");
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
