//! Changes what a project holds. A file is named by its key.

use super::held_files::HeldFile;
use super::{Incoming, Project, WHOLE_PROJECT};
use crate::contracts::Contracts;
use crate::program::Program;
use crate::values::{bytes_of, encoded};
use magnus::prelude::*;
use magnus::{Error, RArray, RClass, RString, Ruby, Value, method};
use std::sync::atomic::Ordering;

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("replace", method!(replace, 2))?;
    class.define_method("replace_signatures", method!(replace_signatures, 2))?;
    class.define_method("observe", method!(observe, 1))?;
    class.define_method("source", method!(source, 1))?;
    class.define_method("file", method!(file, 1))?;
    class.define_method("files", method!(files, 0))?;
    class.define_method("revision", method!(revision, 0))?;
    class.define_method("prepare", method!(prepare, 0))?;
    class.define_method("forget_answers", method!(forget_answers, 0))
}

/// Without a program, the file is removed.
fn replace(ruby: &Ruby, project: &Project, key: RString, program: Option<&Program>) -> Result<(), Error> {
    let key = bytes_of(key);
    let file = program.map(|program| program.0.clone());
    project.run(ruby, &key.clone(), move |shared, _| {
        let incoming = file.map(|file| Incoming::new(&key, &file));
        shared.replace(&mut shared.lock_for_edit(), &key, incoming);
    })
}

/// Gives what is wrong with the text. Without a text, the file is removed.
fn replace_signatures(
    ruby: &Ruby,
    project: &Project,
    key: RString,
    text: Option<RString>,
) -> Result<Option<String>, Error> {
    let key = bytes_of(key);
    let text = text.map(|text| String::from_utf8_lossy(&bytes_of(text)).into_owned());
    project.run(ruby, &key.clone(), move |shared, _| {
        let result = shared.lock_for_edit().replace_signatures(&key, text.as_deref());
        result.err()
    })
}

fn observe(ruby: &Ruby, project: &Project, contracts: &Contracts) -> Result<(), Error> {
    let contracts = contracts.get().clone();
    project.run(ruby, b"(contracts)", move |shared, _| shared.lock_for_edit().set_contracts(contracts))
}

/// The text that the project has for the file.
fn source(ruby: &Ruby, project: &Project, key: RString) -> Result<Option<RString>, Error> {
    let key = bytes_of(key);
    let source = project.run(ruby, &key.clone(), move |shared, _| shared.lock().source(&key))?;
    Ok(source.map(|source| encoded(ruby, &source, &source.bytes)))
}

fn file(ruby: &Ruby, project: &Project, key: RString) -> Result<Option<HeldFile>, Error> {
    project.check_fork(ruby)?;
    Ok(project.shared.files().get(&bytes_of(key)).cloned())
}

/// In the order of their keys.
fn files(ruby: &Ruby, project: &Project) -> Result<RArray, Error> {
    project.check_fork(ruby)?;
    let files: Vec<HeldFile> = project.shared.files().values().cloned().collect();
    Ok(ruby.ary_from_iter(files))
}

fn revision(project: &Project) -> usize {
    project.shared.revision.load(Ordering::SeqCst)
}

/// Does now what the first question after an edit would have to do.
fn prepare(ruby: &Ruby, project: &Project) -> Result<Value, Error> {
    project.ask(ruby, WHOLE_PROJECT, |_| ())
}

/// Empties the cache, and then prepares.
fn forget_answers(ruby: &Ruby, project: &Project) -> Result<Value, Error> {
    project.run(ruby, WHOLE_PROJECT, |shared, _| shared.lock().forget())?;
    prepare(ruby, project)
}
