//! The questions about one place of one file, which a `Cursor` gives.

use super::Project;
use super::expansions::read_expansion;
use crate::errors::catch_panic;
use crate::program::Program;
use crate::records::field;
use crate::reply::Reply;
use crate::values::bytes_of;
use magnus::prelude::*;
use magnus::{Error, RClass, Ruby, Value, method};
use ril_index::outline::expanded_outline_of;
use ril_infer::{Cursor, Query};

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("type_at", method!(type_at, 1))?;
    class.define_method("explain_at", method!(explain_at, 1))?;
    class.define_method("definitions_at", method!(definitions_at, 1))?;
    class.define_method("references_at", method!(references_at, 1))?;
    class.define_method("methods_at", method!(methods_at, 1))?;
    class.define_method("calls_to", method!(calls_to, 1))?;
    class.define_method("calls_from", method!(calls_from, 1))?;
    class.define_method("completions", method!(completions, 3))
}

fn type_at(ruby: &Ruby, project: &Project, cursor: Value) -> Result<Value, Error> {
    ask_at(ruby, project, cursor, |query, cursor| query.type_at(cursor))
}

fn explain_at(ruby: &Ruby, project: &Project, cursor: Value) -> Result<Value, Error> {
    ask_at(ruby, project, cursor, |query, cursor| query.explain(cursor))
}

fn definitions_at(ruby: &Ruby, project: &Project, cursor: Value) -> Result<Value, Error> {
    ask_at(ruby, project, cursor, |query, cursor| query.definitions_at(cursor))
}

fn references_at(ruby: &Ruby, project: &Project, cursor: Value) -> Result<Value, Error> {
    ask_at(ruby, project, cursor, |query, cursor| query.references_at(cursor))
}

fn methods_at(ruby: &Ruby, project: &Project, cursor: Value) -> Result<Value, Error> {
    ask_at(ruby, project, cursor, |query, cursor| query.methods_at(cursor))
}

fn calls_to(ruby: &Ruby, project: &Project, cursor: Value) -> Result<Value, Error> {
    ask_at(ruby, project, cursor, |query, cursor| query.calls_to(cursor))
}

fn calls_from(ruby: &Ruby, project: &Project, cursor: Value) -> Result<Value, Error> {
    ask_at(ruby, project, cursor, |query, cursor| query.calls_from(cursor))
}

/// The program of the `Expansion` stands in the place of its file only for this question.
fn completions(ruby: &Ruby, project: &Project, draft: Value, cursor: Value, prefix: String) -> Result<Value, Error> {
    let cursor = read_cursor(cursor)?;
    let key = cursor.path.clone();
    let program: &Program = field(draft, "program")?;
    let (expansion, draft) = (read_expansion(ruby, program, draft)?, program.0.clone());
    let found = project.run(ruby, &key, move |shared, limits| {
        let (outline, _) = expanded_outline_of(&draft, &cursor.path, expansion);
        let mut project = shared.lock();
        let old = project.swap(&cursor.path, Some(outline));
        let found = catch_panic(|| Ok(project.query(limits).completions(&cursor, &prefix)));
        project.swap(&cursor.path, old);
        project.compare_structures();
        if found.is_err() {
            project.forget();
        }
        found
    })?;
    found.map_err(|failure| failure.into_error(ruby, &key))?.into_ruby(ruby)
}

fn ask_at<T: Reply + Send + 'static>(
    ruby: &Ruby,
    project: &Project,
    cursor: Value,
    question: fn(&mut Query, &Cursor) -> T,
) -> Result<Value, Error> {
    let cursor = read_cursor(cursor)?;
    project.ask(ruby, &cursor.path.clone(), move |query| question(query, &cursor))
}

fn read_cursor(cursor: Value) -> Result<Cursor, Error> {
    Ok(Cursor { path: bytes_of(field(cursor, "key")?), line: field(cursor, "line")?, column: field(cursor, "column")? })
}
