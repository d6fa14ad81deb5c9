//! Reads and writes profiles. In Ruby a file is its path, its digest and its sites, and a site is a line, a column, a
//! call and the lists of Strings and Symbols that it was given.

use crate::values::{bytes_of, symbol, utf8};
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, RString, Ruby, function};
use ril_contracts::{Profile, ProfiledFile, Site, Value};

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("read_profile", function!(read, 1))?;
    native.define_singleton_method("write_profile", function!(write, 1))
}

/// The files, or a String that says what is wrong.
fn read(ruby: &Ruby, text: RString) -> magnus::Value {
    let value = |it: Value| match it {
        Value::String(text) => ruby.into_value(text),
        Value::Symbol { symbol: text } => symbol(ruby, &text),
    };
    let site = |it: Site| {
        let seen = ruby.ary_from_iter(it.seen.into_iter().map(|it| ruby.ary_from_iter(it.into_iter().map(value))));
        (it.line, it.column, it.call, seen)
    };
    let file =
        |(path, it): (String, ProfiledFile)| (path, it.digest, ruby.ary_from_iter(it.sites.into_iter().map(site)));
    match Profile::read(&bytes_of(text)) {
        Ok(profile) => ruby.ary_from_iter(profile.files.into_iter().map(file)).as_value(),
        Err(reason) => ruby.into_value(reason),
    }
}

/// A path may come again, for a later run.
fn write(ruby: &Ruby, files: RArray) -> Result<RString, Error> {
    let value = |it: magnus::Value| match magnus::Symbol::from_value(it) {
        Some(name) => Ok(Value::Symbol { symbol: name.name()?.into() }),
        None => String::try_convert(it).map(Value::String),
    };
    let site = |it: magnus::Value| {
        let (line, column, call, seen) = <(_, _, _, RArray)>::try_convert(it)?;
        let seen = seen.into_iter().map(|it| RArray::try_convert(it)?.into_iter().map(value).collect());
        Ok(Site { line, column, call, seen: seen.collect::<Result<_, Error>>()? })
    };
    let mut profile = Profile::default();
    for file in files {
        let (path, digest, sites) = <(_, _, RArray)>::try_convert(file)?;
        profile.add(path, ProfiledFile { digest, sites: sites.into_iter().map(site).collect::<Result<_, Error>>()? });
    }
    Ok(utf8(ruby, &profile.write()))
}
