//! `RIL::Program`

use crate::errors::{catch_panic, guarded, usage_error};
use crate::node::Node;
use crate::scope::Scope;
use crate::values::{bytes_of, encoded, location, utf8};
use crate::workers::Job;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, RString, Ruby, Value, function, method};
use ril_flow::{Check, File};
use ril_ir::{Id, Layout, RubyVersion, Span};
use ril_lower::Target;
use std::sync::Arc;

#[magnus::wrap(class = "RIL::Program", free_immediately)]
pub struct Program(pub Arc<Shared>);

/// What all handles to one program share. Ruby's collector is told of its memory, or it would not know to hurry.
pub struct Shared(File);

pub fn define(ruby: &Ruby, ril: RModule, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Program>(ruby, ril, "Program")?;
    class.define_method("path", method!(|ruby: &Ruby, it: &Program| utf8(ruby, &it.source().path), 0))?;
    class.define_method(
        "source",
        method!(|ruby: &Ruby, it: &Program| encoded(ruby, it.source(), &it.source().bytes), 0),
    )?;
    class.define_method("ruby", method!(|it: &Program| it.source().ruby.to_string(), 0))?;
    class.define_method("root", method!(|it: &Program| Node::new(&it.0, Id::ROOT), 0))?;
    class.define_method("scopes", method!(Program::scopes, 0))?;
    class.define_method("==", method!(Program::equals, 1))?;
    class.define_method("eql?", method!(Program::equals, 1))?;
    class.define_method("hash", method!(|it: &Program| Arc::as_ptr(&it.0) as usize >> 4, 0))?;
    native.define_singleton_method("parse", function!(parse, 4))?;
    native.define_singleton_method("to_ruby", function!(to_ruby, 2))?;
    native.define_singleton_method("to_json", function!(|it: &Program| ril_ir::to_json(&it.0.program), 1))?;
    native.define_singleton_method("verify", function!(verify, 1))?;
    native.define_singleton_method("comments", function!(comments, 1))?;
    native.define_singleton_method("line", function!(line, 2))?;
    native.define_singleton_method("locate", function!(locate, 3))?;
    native.define_singleton_method("clean?", function!(is_clean, 2))?;
    native.define_singleton_method("findings", function!(findings, 2))
}

impl Program {
    pub fn new(ruby: &Ruby, file: File) -> Self {
        ruby.gc_adjust_memory_usage(file.program.heap_size() as isize);
        Self(Arc::new(Shared(file)))
    }

    fn source(&self) -> &ril_ir::Source {
        &self.0.program.source
    }

    fn scopes(ruby: &Ruby, it: &Self) -> RArray {
        ruby.ary_from_iter(it.0.program.scope_ids().map(|id| Scope { file: it.0.clone(), id }))
    }

    fn equals(&self, other: Value) -> bool {
        <&Self>::try_convert(other).is_ok_and(|other| Arc::ptr_eq(&self.0, &other.0))
    }
}

impl std::ops::Deref for Shared {
    type Target = File;

    fn deref(&self) -> &File {
        &self.0
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        if let Ok(ruby) = Ruby::get() {
            ruby.gc_adjust_memory_usage(-(self.program.heap_size() as isize));
        }
    }
}

/// The major and the minor version, and whether the user chose them.
pub fn target((major, minor, chosen): (u8, u8, bool)) -> Target {
    Target { ruby: RubyVersion(major, minor), chosen }
}

fn parse(
    ruby: &Ruby,
    source: RString,
    path: RString,
    version: (u8, u8, bool),
    is_classic: bool,
) -> Result<Program, Error> {
    let (bytes, path) = (bytes_of(source), bytes_of(path));
    let (lower, name) = (if is_classic { ril_lower::lower_classic } else { ril_lower::lower }, path.clone());
    let job = Job::start(ruby, move || catch_panic(|| lower(&name, bytes, target(version)).map(File::new)))?;
    job.wait(ruby)?.map(|file| Program::new(ruby, file)).map_err(|failure| failure.into_error(ruby, &path))
}

fn to_ruby(ruby: &Ruby, it: &Program, keep_lines: bool) -> Result<RString, Error> {
    let (program, layout) = (&it.0.program, if keep_lines { Layout::KeepLines } else { Layout::Indented });
    Ok(encoded(ruby, &program.source, &guarded(ruby, program, || ril_ir::to_ruby(program, Id::ROOT, layout))?))
}

fn verify(it: &Program) -> Option<(Node, &'static str)> {
    ril_ir::verify(&it.0.program).err().map(|violation| (Node::new(&it.0, violation.node), violation.rule))
}

/// The text and the location of each comment.
fn comments(ruby: &Ruby, it: &Program) -> Result<RArray, Error> {
    let source = it.source();
    let comment = |&span: &Span| Ok((encoded(ruby, source, source.slice(span)), location(ruby, source, span)?));
    ruby.ary_try_from_iter(source.comments.iter().map(comment))
}

fn line(ruby: &Ruby, it: &Program, number: usize) -> RString {
    ruby.str_new(&it.source().text(it.source().line_span(number)))
}

fn locate(ruby: &Ruby, it: &Program, start: u32, end: u32) -> Result<Value, Error> {
    location(ruby, it.source(), Span { start, end })
}

pub fn check_named(ruby: &Ruby, name: &str) -> Result<Check, Error> {
    let check = Check::ALL.into_iter().find(|check| format!("{check:?}") == name);
    check.ok_or_else(|| usage_error(ruby, &format!("there is no native check named {name}")))
}

fn is_clean(ruby: &Ruby, it: &Program, checks: Vec<String>) -> Result<bool, Error> {
    let checks: Vec<Check> = checks.iter().map(|name| check_named(ruby, name)).collect::<Result<_, _>>()?;
    guarded(ruby, &it.0.program, || {
        it.0.prepare(&checks);
        checks.iter().all(|&check| it.0.findings(check).is_empty())
    })
}

/// The location, the node, the cause and the correction of each finding.
fn findings(ruby: &Ruby, it: &Program, check: String) -> Result<RArray, Error> {
    let check = check_named(ruby, &check)?;
    let findings = guarded(ruby, &it.0.program, || it.0.findings(check))?;
    ruby.ary_try_from_iter(findings.iter().map(|finding| {
        let fix = finding.fix.iter().map(|(span, text)| (span.start, span.end, text.as_str()));
        let cause = finding.cause.map(|cause| Node::new(&it.0, cause));
        Ok((location(ruby, it.source(), finding.span)?, Node::new(&it.0, finding.node), cause, ruby.ary_from_iter(fix)))
    }))
}
