//! Reads a file, and finds its encoding as Ruby does.

use crate::{Error, Excerpt};
use ril_ir::{Encoding, Position, Source};
use std::io::Read;
use std::path::Path;

pub(crate) const MAX_BYTES: usize = 32 << 20;

/// Reads at most one byte past the limit, so that an endless file does no harm.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let file = std::fs::File::open(path).map_err(Error::Io)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len() as usize);
    let mut bytes = Vec::with_capacity(size.min(MAX_BYTES) + 1);
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Error::Io)?;
    Ok(bytes)
}

/// Refuses what is too large, or in an encoding that Ruby cannot read.
pub(crate) fn check(bytes: &[u8]) -> Result<(), Error> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::Limit(format!("the file is larger than the limit of {} MB", MAX_BYTES >> 20)));
    }
    if let Some(wide) = wide_encoding(bytes) {
        let message = format!("the file is saved as {wide}, which Ruby cannot read; save it as UTF-8");
        let excerpt = Excerpt { position: Position { line: 1, column: 0 }, length: 0, line: String::new() };
        return Err(Error::Syntax { message, excerpt });
    }
    Ok(())
}

pub(crate) fn encoding(bytes: &[u8]) -> Encoding {
    let mut lines = bytes.strip_prefix(Source::BYTE_ORDER_MARK).unwrap_or(bytes).split(|&byte| byte == b'\n');
    let line = lines.next().filter(|first| !first.starts_with(b"#!")).or_else(|| lines.next());
    line.and_then(declared_encoding).map_or_else(Encoding::utf8, Encoding::named)
}

fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..]
        | [0, 0, 0, 1..=255, ..] => Some("UTF-32"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=255, 0, 1..=255, 0, ..] | [0, 1..=255, 0, 1..=255, ..] => {
            Some("UTF-16")
        }
        _ => None,
    }
}

/// Finds `coding: name` or `coding = name` anywhere in a comment, which covers the spellings of Emacs and Vim.
pub(crate) fn declared_encoding(line: &[u8]) -> Option<&str> {
    let comment = line.trim_ascii_start().strip_prefix(b"#")?;
    (0..comment.len()).find_map(|at| {
        let (word, rest) = comment[at..].split_at_checked(6)?;
        let [b':' | b'=', value @ ..] = rest.trim_ascii_start() else { return None };
        let value = value.trim_ascii_start();
        let value = value.strip_prefix(b"\"").unwrap_or(value);
        let length = value.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte)).count();
        let name = str::from_utf8(&value[..length]).ok()?.trim_end_matches('-');
        (word.eq_ignore_ascii_case(b"coding") && !name.is_empty()).then_some(name)
    })
}

/// Whether the comment changes how Ruby reads the file. Most count only before the first token.
pub(crate) fn is_pragma(comment: &[u8], line: usize, before_code: bool) -> bool {
    let mentions = |name: &[u8]| {
        let same = |(a, b): (&u8, &u8)| a.eq_ignore_ascii_case(b) || (*a == b'-' && *b == b'_');
        comment.windows(name.len()).any(|window| window.iter().zip(name).all(same))
    };
    let is_short = comment.len() < 80;
    comment.starts_with(b"#")
        && (before_code
            && line <= 2
            && (line == 1 && comment.starts_with(b"#!") || declared_encoding(comment).is_some())
            || before_code && mentions(b"frozen_string_literal")
            || is_short && comment.contains(&b':') && mentions(b"shareable_constant_value"))
}
