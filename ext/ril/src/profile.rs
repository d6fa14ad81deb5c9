//! Reads and writes profiles, which Ruby sees as lists of `ProfiledFile`s.

use crate::records::{field, list, record};
use crate::reply::{Reply, array_of};
use crate::values::{bytes_of, symbol, utf8};
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, RString, Ruby, Symbol, Value, function};
use ril_contracts::{Profile, ProfiledFile, Site, Value as Argument};

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("read_profile", function!(read, 1))?;
    native.define_singleton_method("write_profile", function!(write, 1))
}

/// The files, or a String that says what is wrong.
fn read(ruby: &Ruby, text: RString) -> Result<Value, Error> {
    let profile = match Profile::read(&bytes_of(text)) {
        Ok(profile) => profile,
        Err(reason) => return reason.into_ruby(ruby),
    };
    let files = array_of(ruby, profile.files, |(path, file)| {
        record!(ruby, ProfiledFile { path: path, digest: file.digest, sites: file.sites })
    })?;
    Ok(files.as_value())
}

impl Reply for Site {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        let seen = Vec::from_iter(self.seen);
        record!(ruby, ProfiledSite { line: self.line, column: self.column, call: self.call, seen: seen })
    }
}

impl Reply for Argument {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        match self {
            Argument::String(text) => text.into_ruby(ruby),
            Argument::Symbol { symbol: name } => Ok(symbol(ruby, &name)),
        }
    }
}

/// A path may come again, for a later run.
fn write(ruby: &Ruby, files: RArray) -> Result<RString, Error> {
    let mut profile = Profile::default();
    for file in files {
        let sites = list(field(file, "sites")?, read_site)?;
        profile.add(field(file, "path")?, ProfiledFile { digest: field(file, "digest")?, sites });
    }
    Ok(utf8(ruby, &profile.write()))
}

fn read_site(site: Value) -> Result<Site, Error> {
    let seen = list(field(site, "seen")?, |arguments| list(RArray::try_convert(arguments)?, read_argument))?;
    Ok(Site {
        line: field(site, "line")?,
        column: field(site, "column")?,
        call: field(site, "call")?,
        seen: seen.into_iter().collect(),
    })
}

fn read_argument(argument: Value) -> Result<Argument, Error> {
    match Symbol::from_value(argument) {
        Some(name) => Ok(Argument::Symbol { symbol: name.name()?.into() }),
        None => String::try_convert(argument).map(Argument::String),
    }
}
