//! `RIL::Program`

use crate::errors::{catch_panic, guarded};
use crate::node::Node;
use crate::records::{field, record};
use crate::reply::array_of;
use crate::scope::Scope;
use crate::symbols::Symbols;
use crate::values::{bytes_of, encoded, location, utf8};
use crate::workers::Job;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, RString, Ruby, Value, function, method};
use ril_flow::File;
use ril_ir::{Id, Layout, RubyVersion, Span};
use ril_lower::Target;
use std::sync::Arc;

#[magnus::wrap(class = "RIL::Program", free_immediately)]
pub struct Program(pub Arc<Shared>);

/// What all handles to one program share. Ruby's collector is told of its memory, or it would not know to hurry.
pub struct Shared {
    file: File,
    pub symbols: Symbols,
}

pub fn define(ruby: &Ruby, ril: RModule, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Program>(ruby, ril, "Program")?;
    class.define_method("path", method!(|ruby: &Ruby, program: &Program| utf8(ruby, &program.source().path), 0))?;
    class.define_method(
        "source",
        method!(|ruby: &Ruby, program: &Program| encoded(ruby, program.source(), &program.source().bytes), 0),
    )?;
    class.define_method("ruby", method!(|program: &Program| program.source().ruby.to_string(), 0))?;
    class.define_method("root", method!(|program: &Program| Node::new(&program.0, Id::ROOT), 0))?;
    class.define_method("scopes", method!(Program::scopes, 0))?;
    class.define_method("==", method!(Program::equals, 1))?;
    class.define_method("eql?", method!(Program::equals, 1))?;
    class.define_method("hash", method!(|program: &Program| Arc::as_ptr(&program.0) as usize >> 4, 0))?;
    native.define_singleton_method("parse", function!(parse, 4))?;
    native.define_singleton_method("to_ruby", function!(to_ruby, 2))?;
    native.define_singleton_method("to_json", function!(|program: &Program| ril_ir::to_json(&program.0.program), 1))?;
    native.define_singleton_method("verify", function!(verify, 1))?;
    native.define_singleton_method("comments", function!(comments, 1))?;
    native.define_singleton_method("erb_code", function!(erb_code, 1))?;
    native.define_singleton_method("line", function!(line, 2))?;
    native.define_singleton_method("locate", function!(locate, 3))
}

impl Program {
    pub fn new(ruby: &Ruby, file: File) -> Self {
        ruby.gc_adjust_memory_usage(file.program.heap_size() as isize);
        Self(Arc::new(Shared { file, symbols: Symbols::default() }))
    }

    fn source(&self) -> &ril_ir::Source {
        &self.0.program.source
    }

    fn scopes(ruby: &Ruby, program: &Self) -> RArray {
        ruby.ary_from_iter(program.0.program.scope_ids().map(|id| Scope { file: program.0.clone(), id }))
    }

    fn equals(&self, other: Value) -> bool {
        <&Self>::try_convert(other).is_ok_and(|other| Arc::ptr_eq(&self.0, &other.0))
    }
}

impl std::ops::Deref for Shared {
    type Target = File;

    fn deref(&self) -> &File {
        &self.file
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        if let Ok(ruby) = Ruby::get() {
            ruby.gc_adjust_memory_usage(-(self.program.heap_size() as isize));
        }
    }
}

/// Reads a `RubyVersion`.
pub fn read_target(version: Value) -> Result<Target, Error> {
    let ruby = RubyVersion(field(version, "major")?, field(version, "minor")?);
    Ok(Target { ruby, chosen: field(version, "chosen")? })
}

fn parse(ruby: &Ruby, source: RString, path: RString, version: Value, is_classic: bool) -> Result<Program, Error> {
    let target = read_target(version)?;
    let bytes = bytes_of(source);
    let name = bytes_of(path);
    let lower = if is_classic { ril_lower::lower_classic } else { ril_lower::lower };
    let job = Job::start(ruby, move || catch_panic(|| lower(&name, bytes, target).map(File::new)))?;
    match job.wait(ruby)? {
        Ok(file) => Ok(Program::new(ruby, file)),
        Err(failure) => Err(failure.into_error(ruby, &bytes_of(path))),
    }
}

fn to_ruby(ruby: &Ruby, handle: &Program, keep_lines: bool) -> Result<RString, Error> {
    let program = &handle.0.program;
    let layout = if keep_lines { Layout::KeepLines } else { Layout::Indented };
    let printed = guarded(ruby, program, || ril_ir::to_ruby(program, Id::ROOT, layout))?;
    Ok(encoded(ruby, &program.source, &printed))
}

fn verify(ruby: &Ruby, program: &Program) -> Result<Option<Value>, Error> {
    let Err(violation) = ril_ir::verify(&program.0.program) else { return Ok(None) };
    record!(ruby, Violation { node: Node::new(&program.0, violation.node), rule: violation.rule }).map(Some)
}

fn comments(ruby: &Ruby, program: &Program) -> Result<RArray, Error> {
    let source = program.source();
    array_of(ruby, &source.comments, |&span| {
        let text = encoded(ruby, source, source.slice(span));
        crate::native(ruby).funcall("comment", (text, location(ruby, source, span)?))
    })
}

/// Where the code of each tag is. None unless the program is a template's.
fn erb_code(ruby: &Ruby, program: &Program) -> Result<Option<RArray>, Error> {
    let Some(erb) = &program.source().erb else { return Ok(None) };
    array_of(ruby, &erb.code, |span| Ok(ruby.range_new(span.start, span.end, true)?.as_value())).map(Some)
}

fn line(ruby: &Ruby, program: &Program, number: usize) -> RString {
    ruby.str_new(&program.source().text(program.source().line_span(number)))
}

fn locate(ruby: &Ruby, program: &Program, start: u32, end: u32) -> Result<Value, Error> {
    location(ruby, program.source(), Span { start, end })
}
