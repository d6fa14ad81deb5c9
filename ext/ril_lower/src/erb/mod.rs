//! ERB templates, read as Erubi and Rails read them.
//!
//! A template is translated to the Ruby that Rails would run. That is lowered like any file, and then every place is
//! moved back into the template.

mod encoding;
mod scanner;
mod script;
mod strict_locals;
mod translation;

use crate::syntax::{self, Parser};
use crate::{Error, Target, input, lower};
use ril_ir::{Erb, Program, Source, Span};
use script::Script;
use std::sync::Arc;

pub(crate) fn is_template(path: &[u8]) -> bool {
    path.ends_with(b".erb")
}

pub(crate) fn lower_template(path: &[u8], bytes: Vec<u8>, target: Target) -> Result<Program, Error> {
    input::check(&bytes)?;
    let (encoding, pragma) = encoding::of(&bytes);
    let mut template = Source::new(path.into(), bytes, encoding, target.ruby);
    let (script, erb) = translation::translate(&template, target)?;
    let mut ruby = script.to_source(&template)?;
    let lowered = syntax::with_tree(&mut ruby, target, Parser::Prism, lower::file);
    let mut lowered = lowered.map_err(|error| script.error_in_template(error, &ruby, &template))?;

    template.ruby = ruby.ruby;
    template.pragmas.extend(pragma);
    template.comments = comments(&script, &ruby, &template, &erb)?;
    template.erb = Some(erb);
    let builder = &mut lowered.builder;
    for statement in &mut builder.source_statements {
        // Text is no code of the author's, so it is never unreachable code.
        if script.is_text(statement.span) {
            statement.first = None;
        }
    }
    builder.move_spans(|span| script.in_template(span));
    builder.set_span(lowered.main, Span::new(0, template.bytes.len()));
    Ok(lowered.builder.finish(lowered.main, Arc::new(template)))
}

/// The comment tags, and Ruby's comments as far as their own tag reaches.
fn comments(script: &Script, ruby: &Source, template: &Source, erb: &Erb) -> Result<Vec<Span>, Error> {
    let mut comments = script.comment_tags.clone();
    for &comment in &ruby.comments {
        let whole = script.in_template(comment);
        let Some(code) = erb.code.get(erb.code.partition_point(|code| code.end <= whole.start)) else { continue };
        if !ruby.slice(comment).starts_with(b"#") {
            comments.push(whole);
        } else if code.start <= whole.start {
            let own = Span { end: whole.end.min(code.end), ..whole };
            if script.hides_line_end(comment) {
                let message =
                    "this comment does not end with its tag, and breaks the text after it; write `<%# ... %>`";
                return Err(Error::syntax(template, own, message));
            }
            comments.push(own);
        }
    }
    comments.sort_unstable();
    Ok(comments)
}
