//! Turns failures, panics too, into Ruby exceptions.

use crate::values::utf8;
use magnus::prelude::*;
use magnus::{Error, Exception, Ruby};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Why work on one file failed.
pub enum Failure {
    Lowering(ril_lower::Error),
    Panic(String),
}

pub fn catch_panic<T>(work: impl FnOnce() -> Result<T, ril_lower::Error>) -> Result<T, Failure> {
    let result = catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Failure::Panic(text.unwrap_or("no message").to_owned())
    });
    result?.map_err(Failure::Lowering)
}

/// Runs native work on a program, so that a panic in it is a `RIL::Error` that names the file.
pub fn guarded<T>(ruby: &Ruby, program: &ril_ir::Program, work: impl FnOnce() -> T) -> Result<T, Error> {
    catch_panic(|| Ok(work())).map_err(|failure| failure.into_error(ruby, &program.source.path))
}

impl Failure {
    pub fn into_exception(self, ruby: &Ruby, path: &[u8]) -> Result<Exception, Error> {
        let (native, path) = (crate::native(ruby), utf8(ruby, path));
        match self {
            Failure::Lowering(ril_lower::Error::Syntax { message, excerpt }) => {
                let ril_ir::Position { line, column, .. } = excerpt.position;
                native.funcall("syntax_error", (path, message, line, column, excerpt.length, excerpt.line))
            }
            Failure::Lowering(ril_lower::Error::Limit(message)) => native.funcall("limit_error", (path, message)),
            Failure::Lowering(ril_lower::Error::Io(error)) => {
                native.funcall("read_error", (path, error.raw_os_error(), error.to_string()))
            }
            Failure::Lowering(ril_lower::Error::Rewrite(message)) => native.funcall("rewrite_error", (path, message)),
            Failure::Panic(message) => native.funcall("internal_error", (path, message)),
        }
    }

    pub fn into_error(self, ruby: &Ruby, path: &[u8]) -> Error {
        self.into_exception(ruby, path).map_or_else(|error| error, Error::from)
    }
}

pub fn usage_error(ruby: &Ruby, message: &str) -> Error {
    crate::native(ruby).funcall::<_, _, Exception>("usage_error", (message,)).map_or_else(|error| error, Error::from)
}
