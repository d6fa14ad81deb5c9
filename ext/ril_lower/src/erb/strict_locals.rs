//! `<%# locals: (a:, b: 1, **rest) %>`. Rails makes keyword parameters of the list. Here they are assigned from
//! `local_assigns`, since the root of a program has no parameters.

use super::script::Script;
use crate::syntax::{self, Parser, span, span_of};
use crate::{Error, Target};
use lib_ruby_parser::Node as Syntax;
use ril_ir::{Source, Span, is_keyword};

enum Local {
    Keyword { name: Span, default: Option<Span> },
    Rest { name: Span },
}

/// What stands between the parentheses, if the content of a tag is such a comment.
pub(super) fn list_in(template: &Source, content: Span) -> Option<Span> {
    let after_hash = template.slice(content).trim_ascii_start().strip_prefix(b"#")?;
    let after_word = after_spaces(after_hash)?.strip_prefix(b"locals:")?;
    let rest = after_spaces(after_word)?.strip_prefix(b"(")?;
    let start = content.end as usize - rest.len();
    // Prose may follow the list, on its line or on later ones.
    let ends_line = |index: usize| {
        let next = rest[index + 1..].iter().find(|byte| !b" \t\r".contains(byte));
        next.is_none_or(|&byte| byte == b'\n')
    };
    let mut closers = (0..rest.len()).filter(|&index| rest[index] == b')');
    let length = closers.clone().find(|&index| ends_line(index)).or_else(|| closers.next_back())?;
    Some(Span::new(start, start + length))
}

/// None unless there is at least one.
fn after_spaces(text: &[u8]) -> Option<&[u8]> {
    text.first()?.is_ascii_whitespace().then(|| text.trim_ascii_start())
}

/// Adds an assignment for each local. The script has the template's lines up to `from`, and then up to the result.
pub(super) fn assign(
    script: &mut Script,
    template: &Source,
    from: u32,
    list: Span,
    target: Target,
) -> Result<u32, Error> {
    let (mut done, mut symbols) = (from, Vec::new());
    for local in parse(template, list, target)? {
        let (Local::Keyword { name, .. } | Local::Rest { name }) = local;
        let call = match local {
            Local::Keyword { .. } => {
                let symbol = [b":", template.slice(name)].concat();
                let call = [b"fetch(", &symbol[..], b")"].concat();
                symbols.push(symbol);
                call
            }
            Local::Rest { .. } => [b"except(", &symbols.join(&b',')[..], b")"].concat(),
        };
        // No assignment can name a local such as `class`. Templates read it from `local_assigns`.
        if is_keyword(&template.text(name)) {
            continue;
        }
        script.add_line_ends(template, Span { start: done, end: name.start });
        script.add_code(template, name);
        script.add_implied([b"=local_assigns.", &call[..]].concat(), name.end);
        done = name.end;
        if let Local::Keyword { default: Some(default), .. } = local {
            script.add_implied("{", default.start);
            script.add_line_ends(template, Span { start: done, end: default.start });
            script.add_code(template, default);
            script.add_implied("}", default.end);
            done = default.end;
        }
        script.end_statement(done);
    }
    Ok(done)
}

fn parse(template: &Source, list: Span, target: Target) -> Result<Vec<Local>, Error> {
    let mut script = Script::default();
    script.add_implied("def template(", list.start);
    script.add_code(template, list);
    script.add_implied("\n) end", list.end);
    let mut ruby = script.to_source(template)?;
    let locals = syntax::with_tree(&mut ruby, target, Parser::Prism, |tree, ruby| {
        let Some(Syntax::Def(method)) = tree.root.as_deref() else {
            return Err(Error::syntax(ruby, Span::default(), "the locals are not one list in parentheses"));
        };
        let Some(Syntax::Args(parameters)) = method.args.as_deref() else { return Ok(Vec::new()) };
        parameters.args.iter().filter_map(|parameter| local_of(parameter, &script, ruby).transpose()).collect()
    });
    locals.map_err(|error| script.error_in_template(error, &ruby, template))
}

/// None for `**` and `**nil`.
fn local_of(parameter: &Syntax, script: &Script, ruby: &Source) -> Result<Option<Local>, Error> {
    let place = |location| script.in_template(span(location));
    Ok(match parameter {
        Syntax::Kwarg(keyword) => Some(Local::Keyword { name: place(keyword.name_l), default: None }),
        Syntax::Kwoptarg(keyword) => {
            Some(Local::Keyword { name: place(keyword.name_l), default: Some(place(*keyword.default.expression())) })
        }
        Syntax::Kwrestarg(rest) => rest.name_l.map(|name| Local::Rest { name: place(name) }),
        Syntax::Kwnilarg(_) => None,
        _ => {
            return Err(Error::syntax(ruby, span_of(parameter), "a template's locals must be keywords, as in `name:`"));
        }
    })
}
