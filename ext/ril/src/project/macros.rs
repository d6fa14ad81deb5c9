//! What macros ask of a project, and how their expansions enter it.

use super::expansions::{read_expansion, read_text};
use super::{Project, WHOLE_PROJECT};
use crate::errors::catch_panic;
use crate::program::Program;
use crate::records::{field, list, record};
use crate::reply::{Reply, array_of};
use crate::values::bytes_of;
use magnus::prelude::*;
use magnus::{Error, RArray, RClass, RModule, RString, Ruby, TryConvert, Value, function, method};
use rayon::prelude::*;
use ril_index::outline::{expanded_outline_of, outline_of};
use ril_infer::{MacroMatch, MacroRule};
use ril_ir::{Encoding, RubyVersion, Source};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

/// Code that could not be inserted, by the place of its file and its own.
struct Refusal {
    file: usize,
    insertion: usize,
    reason: String,
}

pub fn define(native: RModule, class: RClass) -> Result<(), Error> {
    native.define_singleton_method("signature_error", function!(signature_error, 1))?;
    class.define_method("outdated?", method!(is_outdated, 1))?;
    class.define_method("macro_matches", method!(macro_matches, 2))?;
    class.define_method("draft_matches", method!(draft_matches, 3))?;
    class.define_method("last_ancestors", method!(last_ancestors, 1))?;
    class.define_method("last_descendants", method!(last_descendants, 1))?;
    class.define_method("openings", method!(openings, 1))?;
    class.define_method("expand", method!(expand, 1))?;
    class.define_method("use_macro_signatures", method!(use_macro_signatures, 2))?;
    class.define_method("note_source", method!(note_source, 3))
}

/// What is wrong with some RBS, if anything.
fn signature_error(text: Value) -> Result<Option<String>, Error> {
    Ok(ril_index::signatures::parse_file(&read_text(text)?).err())
}

/// Whether the classes must be resolved again: for what is written, or also for what macros have said.
fn is_outdated(ruby: &Ruby, project: &Project, after_expanding: bool) -> Result<bool, Error> {
    project.run(ruby, WHOLE_PROJECT, move |shared, _| {
        let mut project = shared.lock();
        if after_expanding {
            project.compare_structures();
        }
        project.is_outdated()
    })
}

fn read_rule(rule: Value) -> Result<MacroRule, Error> {
    let within = field::<Option<Value>>(rule, "within")?.map(read_text).transpose()?;
    Ok(MacroRule { names: list(field(rule, "names")?, read_text)?, within })
}

fn read_bytes(text: Value) -> Result<Vec<u8>, Error> {
    RString::try_convert(text).map(bytes_of)
}

/// In the files of the keys, or else in all.
fn macro_matches(ruby: &Ruby, project: &Project, rules: RArray, keys: Option<RArray>) -> Result<Value, Error> {
    let rules = list(rules, read_rule)?;
    let keys = keys.map(|keys| list(keys, read_bytes)).transpose()?;
    project
        .run(ruby, WHOLE_PROJECT, move |shared, _| shared.lock().macro_matches(&rules, keys.as_deref()))?
        .into_ruby(ruby)
}

/// In another text for the file of the key.
fn draft_matches(ruby: &Ruby, project: &Project, rules: RArray, key: RString, draft: &Program) -> Result<Value, Error> {
    let (rules, key, draft) = (list(rules, read_rule)?, bytes_of(key), draft.0.clone());
    let matches = project.run(ruby, &key.clone(), move |shared, _| {
        let sites = outline_of(&draft, &key).macro_sites;
        shared.lock().matches_among(&rules, &[(&key, &sites)])
    })?;
    matches.into_ruby(ruby)
}

/// As the classes were last resolved.
fn last_ancestors(ruby: &Ruby, project: &Project, name: Value) -> Result<Value, Error> {
    let name = read_text(name)?;
    project.run(ruby, WHOLE_PROJECT, move |shared, _| shared.lock().ancestors_of(&name))?.into_ruby(ruby)
}

fn last_descendants(ruby: &Ruby, project: &Project, name: Value) -> Result<Value, Error> {
    let name = read_text(name)?;
    project.run(ruby, WHOLE_PROJECT, move |shared, _| shared.lock().descendants_of(&name))?.into_ruby(ruby)
}

/// A `MacroMatch` for each statement that opens the class.
fn openings(ruby: &Ruby, project: &Project, name: Value) -> Result<RArray, Error> {
    let name = read_text(name)?;
    let openings = project.run(ruby, WHOLE_PROJECT, move |shared, _| shared.lock().openings_of(&name))?;
    array_of(ruby, openings, |(key, statement)| MacroMatch { key, statement, rule: 0, class: None }.into_ruby(ruby))
}

/// Outlines the program of each `Expansion` again. Gives a `RefusedInsertion` for what had to be left out.
fn expand(ruby: &Ruby, project: &Project, expansions: RArray) -> Result<RArray, Error> {
    let files = list(expansions, |record| {
        let program: &Program = field(record, "program")?;
        Ok((bytes_of(field(record, "key")?), program.0.clone(), read_expansion(ruby, program, record)?))
    })?;
    let refusals = project.run(ruby, WHOLE_PROJECT, move |shared, _| {
        let outline = |(key, file, expansion): (Vec<u8>, std::sync::Arc<crate::program::Shared>, _)| {
            let outlined = catch_panic(|| Ok(expanded_outline_of(&file, &key, expansion)));
            (key, outlined)
        };
        let outlined: Vec<_> = files.into_par_iter().with_max_len(1).map(outline).collect();
        let (mut project, mut refusals) = (shared.lock_for_edit(), Vec::new());
        for (file, (key, outlined)) in outlined.into_iter().enumerate() {
            let Ok((mut outline, failures)) = outlined else {
                refusals.push(Refusal { file, insertion: 0, reason: "its code cannot stand there".into() });
                continue;
            };
            // The program may have been lowered again, and a solution knows a file by the address of its source.
            if let Some(held) = shared.files().get(&key) {
                outline.source = held.source().clone();
            }
            project.swap(&key, Some(outline));
            refusals.extend(failures.into_iter().map(|(insertion, error)| Refusal::new(file, insertion, error)));
        }
        refusals
    })?;
    array_of(ruby, refusals, |Refusal { file, insertion, reason }| {
        record!(ruby, RefusedInsertion { file: file, insertion: insertion, reason: reason })
    })
}

fn use_macro_signatures(ruby: &Ruby, project: &Project, folders: RArray, text: Value) -> Result<Option<String>, Error> {
    let folders = list(folders, |folder| Ok(PathBuf::from(OsStr::from_bytes(&read_bytes(folder)?))))?;
    let text = read_text(text)?;
    project.run(ruby, WHOLE_PROJECT, move |shared, _| shared.lock_for_edit().set_macro_signatures(folders, &text).err())
}

/// Keeps the text of a file that is no part of the project, so that definitions can lie in it.
fn note_source(ruby: &Ruby, project: &Project, key: RString, path: RString, text: RString) -> Result<(), Error> {
    let key = bytes_of(key);
    let source = Source::new(bytes_of(path).into(), bytes_of(text), Encoding::utf8(), RubyVersion(3, 1));
    project.run(ruby, &key.clone(), move |shared, _| shared.lock_for_edit().set_other_source(&key, source))
}

impl Refusal {
    fn new(file: usize, insertion: usize, error: ril_lower::Error) -> Self {
        let reason = match error {
            ril_lower::Error::Rewrite(reason) | ril_lower::Error::Limit(reason) => reason,
            other => format!("{other:?}"),
        };
        Self { file, insertion, reason }
    }
}

impl Reply for MacroMatch {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        let key = ruby.str_from_slice(&self.key);
        record!(ruby, MacroMatch { key: key, node: self.statement.index(), rule: self.rule, owner: self.class })
    }
}
