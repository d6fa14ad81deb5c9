//! Regular expressions that act on their own: named captures that write locals, and a literal as a condition.

use super::Lowerer;
use super::calls::Send;
use super::destination::Dest;
use crate::syntax::span_of;
use lib_ruby_parser::Node as Syntax;
use ril_ir::{Id, Node, Span, is_keyword};

impl Lowerer<'_, '_> {
    /// The locals that the call writes, if it is `/(?<name>...)/ =~ string`.
    pub(super) fn captures_of(&self, send: &Send<'_>) -> Vec<(String, Span)> {
        let Some((node @ Syntax::Regexp(regexp), _)) = send.as_match() else { return Vec::new() };
        let texts =
            regexp.parts.iter().map(|part| if let Syntax::Str(it) = part { Some(&it.value.raw[..]) } else { None });
        let Some(texts) = texts.collect::<Option<Vec<_>>>() else { return Vec::new() };
        let (at, bytes) = (span_of(node), texts.concat());
        let pattern = self.source.encoding.decode(&bytes);
        let mut captures: Vec<(String, Span)> = Vec::new();
        for name in group_names(&pattern, self.regexp_options(at).contains('x')) {
            let is_local = name.starts_with(|first: char| !first.is_uppercase() && !first.is_ascii_digit())
                && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_' || !it.is_ascii())
                && (!is_keyword(name) || self.is_declared(name));
            if is_local && captures.iter().all(|(known, _)| known != name) {
                captures.push((name.to_owned(), self.span_of_group(name, at)));
            }
        }
        captures
    }

    fn span_of_group(&self, name: &str, regexp: Span) -> Span {
        let name = self.source.encoding.encode(name).unwrap_or_default();
        let is_group =
            |it: &[u8]| it.starts_with(b"(?") && it[3..3 + name.len()] == *name && b">'".contains(&it[3 + name.len()]);
        let found = self.source.slice(regexp).windows(name.len() + 4).position(is_group);
        found
            .map_or(regexp, |at| Span::new(regexp.start as usize + at + 3, regexp.start as usize + at + 3 + name.len()))
    }

    pub(super) fn capturing_match(
        &mut self,
        send: &Send<'_>,
        captures: &[(String, Span)],
        dest: Dest,
        at: Span,
    ) -> Option<Id> {
        self.through_temporary(dest, at, |it, result| {
            let receiver = send.receiver.map(|receiver| it.operand(receiver));
            it.send_to(receiver, send, None, Dest::Store(result), at);
            let targets: Vec<Id> = captures.iter().map(|(name, span)| it.captured_local(name, *span)).collect();
            let then_body = it.collect(|it| {
                for ((name, span), &target) in captures.iter().zip(&targets) {
                    let (last_match, key) = (it.global("$~", *span), it.symbol(name, *span));
                    it.binary(last_match, "[]", key, Dest::Store(target), (send.name_location, *span));
                }
            });
            let else_body = it.collect(|it| {
                targets.iter().for_each(|&target| _ = it.deliver_nil(Dest::Store(target), it.ir.span(target)));
            });
            it.emit(Node::If { condition: result, then_body, else_body }, at);
        })
    }

    fn captured_local(&mut self, name: &str, at: Span) -> Id {
        let is_new = !self.is_declared(name);
        let local = self.local(name, at);
        if let (true, Node::Local { name }) = (is_new, self.ir[local]) {
            self.env.note_named_capture(name);
        }
        local
    }

    /// `if /re/` matches the last line that was read.
    pub(super) fn match_last_line(&mut self, regexp: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        let (regexp, line) = (self.operand(regexp), self.global("$_", at));
        self.binary(regexp, "=~", line, dest, (at, at))
    }

    pub(super) fn global(&mut self, name: &str, at: Span) -> Id {
        let name = self.ir.names.intern(name);
        self.ir.add(Node::GlobalVariable { name }, at)
    }
}

/// The names of the groups, outside escapes, character classes and comments.
fn group_names(pattern: &str, extended: bool) -> Vec<&str> {
    let (mut names, mut rest, mut classes) = (Vec::new(), pattern, 0_usize);
    // Whether `#` starts a comment, for each open group.
    let mut modes = vec![extended];
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        let extended = modes.last().copied().unwrap_or(extended);
        match first {
            '\\' => rest = rest.get(rest.chars().next().map_or(0, char::len_utf8)..).unwrap_or(""),
            '[' => classes += 1,
            ']' => classes = classes.saturating_sub(1),
            _ if classes > 0 => {}
            '#' if extended => rest = rest.split_once('\n').map_or("", |it| it.1),
            ')' => drop(modes.pop()),
            '(' if rest.starts_with("?#") => rest = rest.split_once(')').map_or("", |it| it.1),
            '(' => {
                let group = rest.strip_prefix('?').unwrap_or("");
                let options = &group[..group.find(|it| !"imxadu-".contains(it)).unwrap_or(0)];
                let (on, off) = options.split_once('-').unwrap_or((options, ""));
                let inner = !off.contains('x') && (extended || on.contains('x'));
                if let (Some(mode), true) =
                    (modes.last_mut(), !options.is_empty() && group[options.len()..].starts_with(')'))
                {
                    *mode = inner;
                }
                modes.push(inner);
                let name = group.strip_prefix('<').and_then(|it| it.split_once('>'));
                let name = name.or_else(|| group.strip_prefix('\'')?.split_once('\''));
                names.extend(name.map(|it| it.0).filter(|name| !name.starts_with(['=', '!'])));
            }
            _ => {}
        }
    }
    names
}
