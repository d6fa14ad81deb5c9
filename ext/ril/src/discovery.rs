//! Lists the files below a folder that git does not ignore.

use crate::errors::Failure;
use crate::records::record;
use crate::values::{bytes_of, utf8};
use crate::workers::Job;
use ignore::WalkBuilder;
use magnus::prelude::*;
use magnus::{Error, RModule, RString, Ruby, Value, function};
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("files_below", function!(files_below, 1))
}

/// The paths, and an error for each folder that could not be read.
fn files_below(ruby: &Ruby, folder: RString) -> Result<Value, Error> {
    let folder = PathBuf::from(OsStr::from_bytes(&bytes_of(folder)));
    let (files, errors) = Job::start(ruby, move || walk(&folder))?.wait(ruby)?;
    let error = |(path, error): (PathBuf, _)| {
        Failure::Lowering(ril_lower::Error::Io(error)).into_exception(ruby, path.as_os_str().as_bytes())
    };
    let files = ruby.ary_from_iter(files.iter().map(|file| utf8(ruby, file.as_os_str().as_bytes())));
    let errors = ruby.ary_try_from_iter(errors.into_iter().map(error))?;
    record!(ruby, Listing { files: files, errors: errors })
}

/// Links to folders are not followed, so there are no loops.
fn walk(folder: &Path) -> (Vec<PathBuf>, Vec<(PathBuf, io::Error)>) {
    let (mut files, mut errors) = (Vec::new(), Vec::new());
    let is_wanted = |entry: &ignore::DirEntry| match entry.file_name().as_bytes() {
        _ if entry.depth() == 0 => true,
        b"node_modules" => false,
        // Deeper down, `vendor` is often a part of the program, as in `app/models/vendor`.
        b"vendor" => entry.depth() > 1 && !entry.path().with_file_name("Gemfile").exists(),
        name => !name.starts_with(b".") || !entry.path().is_dir(),
    };
    for entry in WalkBuilder::new(folder).hidden(false).ignore(false).require_git(false).filter_entry(is_wanted).build()
    {
        match entry {
            Ok(entry)
                if entry.file_type().is_some_and(|it| it.is_file() || it.is_symlink() && entry.path().is_file()) =>
            {
                files.push(entry.into_path());
            }
            Ok(_) => {}
            Err(error) => errors.extend(unreadable(&error)),
        }
    }
    (files, errors)
}

/// The walker wraps the system's error, so the folder is opened again to get that.
fn unreadable(error: &ignore::Error) -> Option<(PathBuf, io::Error)> {
    match error {
        ignore::Error::WithDepth { err, .. } => unreadable(err),
        ignore::Error::WithPath { path, err } if err.is_io() => {
            Some((path.clone(), path.read_dir().err().unwrap_or_else(|| io::Error::other(err.to_string()))))
        }
        _ => None,
    }
}
