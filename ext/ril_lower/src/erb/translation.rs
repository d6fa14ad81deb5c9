//! What text and each kind of tag become.

use super::scanner::{self, Opener, Tag};
use super::script::Script;
use super::strict_locals;
use crate::{Error, Target};
use ril_ir::{Erb, Source, Span};

pub(super) fn translate(template: &Source, target: Target) -> Result<(Script, Erb), Error> {
    let mut translator =
        Translator { template, script: Script::default(), erb: Erb::default(), done: 0, escapes: Vec::new() };
    for tag in scanner::tags(&template.bytes) {
        match tag.opener {
            Opener::Escape => translator.escapes.push(tag.content.start - 1),
            Opener::Output => translator.output(&tag, "append"),
            Opener::RawOutput => translator.output(&tag, "safe_expr_append"),
            Opener::Statement | Opener::Comment => translator.silent_tag(&tag, target)?,
        }
    }
    translator.text_up_to(template.bytes.len() as u32);
    Ok((translator.script, translator.erb))
}

struct Translator<'a> {
    template: &'a Source,
    script: Script,
    erb: Erb,
    /// Where the text starts that is not yet in the script.
    done: u32,
    /// Where that text has the second `%` of a `<%%`.
    escapes: Vec<u32>,
}

impl Translator<'_> {
    fn text_up_to(&mut self, end: u32) {
        let span = Span { start: self.done, end };
        if span.start == span.end {
            return;
        }
        let (mut text, mut start) = (Vec::new(), span.start);
        for escape in self.escapes.drain(..) {
            text.extend_from_slice(self.template.slice(Span { start, end: escape }));
            start = escape + 1;
        }
        text.extend_from_slice(self.template.slice(Span { start, end }));
        self.script.add_implied(format!(" {}.safe_append=", Erb::BUFFER), span.start);
        self.script.add_text(&text, span);
        self.script.add_implied(";", end);
        self.script.add_line_ends(self.template, span);
    }

    fn output(&mut self, tag: &Tag, setter: &str) {
        self.text_up_to(tag.span.start);
        self.erb.code.push(tag.content);
        // Parentheses would end before the block does.
        let (before, after) = if opens_block(self.template.slice(tag.content)) { (" ", " ") } else { ("(", ");") };
        self.script.add_implied(format!(" {}.{setter}={before}", Erb::BUFFER), tag.span.start);
        self.script.add_code(self.template, tag.content);
        self.script.add_implied(after, tag.span.end);
        self.done = tag.trimmed_to.unwrap_or(tag.span.end);
        self.script.add_line_ends(self.template, Span { start: tag.span.end, end: self.done });
    }

    /// Such a tag takes its line along if it is alone there, with or without trim marks.
    fn silent_tag(&mut self, tag: &Tag, target: Target) -> Result<(), Error> {
        let (template, whole) = (self.template, tag.own_lines.unwrap_or(tag.span));
        self.text_up_to(whole.start);
        self.done = whole.end;
        let content = if tag.opener == Opener::Comment { tag.comment() } else { tag.content };
        let list = strict_locals::list_in(template, content).filter(|_| self.erb.strict_locals.is_none());
        let mut rest = whole;
        if let Some(list) = list {
            self.erb.strict_locals = Some(list);
            rest.start = strict_locals::assign(&mut self.script, template, whole.start, list, target)?;
        }
        if list.is_some() || tag.opener == Opener::Comment {
            self.script.comment_tags.push(content);
        } else {
            self.erb.code.push(content);
            // Keeps a `=begin` right after the mark from starting a line.
            self.script.add_implied(" ", content.start);
            self.script.add_code(template, content);
            rest.start = content.end;
        }
        self.script.add_line_ends(template, rest);
        self.script.end_statement(whole.end);
        Ok(())
    }
}

/// Whether the code ends in `do` or `{`, with or without parameters. Rails too goes by the text alone.
fn opens_block(code: &[u8]) -> bool {
    let code = code.trim_ascii_end();
    let before_parameters = code.strip_suffix(b"|").and_then(|rest| {
        let first_bar = rest.iter().rposition(|&byte| byte == b'|')?;
        Some(rest[..first_bar].trim_ascii_end())
    });
    match before_parameters.unwrap_or(code) {
        [.., b'{'] => true,
        [.., before, b'd', b'o'] => before.is_ascii_whitespace() || *before == b')',
        _ => false,
    }
}
