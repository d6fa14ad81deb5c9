//! `Native::Check`: the checks behind the built-in cops. Each is a constant of that class.

use crate::errors::guarded;
use crate::node::Node;
use crate::program::Program;
use crate::records::{list, record};
use crate::reply::array_of;
use crate::values::location;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, Ruby, Value, function};
use ril_flow::Finding;

#[magnus::wrap(class = "RIL::Internal::Native::Check", free_immediately)]
struct Check(ril_flow::Check);

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Check>(ruby, native, "Check")?;
    for check in ril_flow::Check::ALL {
        class.const_set(constant_name(check), Check(check))?;
    }
    native.define_singleton_method("clean?", function!(is_clean, 2))?;
    native.define_singleton_method("findings", function!(findings, 2))
}

fn constant_name(check: ril_flow::Check) -> &'static str {
    match check {
        ril_flow::Check::DeadStore => "DEAD_STORE",
        ril_flow::Check::NilReceiver => "NIL_RECEIVER",
        ril_flow::Check::RedundantNilCheck => "REDUNDANT_NIL_CHECK",
        ril_flow::Check::ShadowedArgument => "SHADOWED_ARGUMENT",
        ril_flow::Check::UnreachableCode => "UNREACHABLE_CODE",
    }
}

pub fn read_checks(checks: RArray) -> Result<Vec<ril_flow::Check>, Error> {
    list(checks, |check| Ok(<&Check>::try_convert(check)?.0))
}

fn is_clean(ruby: &Ruby, program: &Program, checks: RArray) -> Result<bool, Error> {
    let checks = read_checks(checks)?;
    let file = &program.0;
    guarded(ruby, &file.program, || {
        file.prepare(&checks);
        checks.iter().all(|&check| file.findings(check).is_empty())
    })
}

fn findings(ruby: &Ruby, program: &Program, check: &Check) -> Result<RArray, Error> {
    let file = &program.0;
    let findings = guarded(ruby, &file.program, || file.findings(check.0))?;
    array_of(ruby, findings, |finding| finding_record(ruby, program, finding))
}

fn finding_record(ruby: &Ruby, program: &Program, finding: &Finding) -> Result<Value, Error> {
    let file = &program.0;
    let location = location(ruby, &file.program.source, finding.span)?;
    let node = Node::new(file, finding.node);
    let cause = node.other(finding.cause);
    let edits = array_of(ruby, &finding.fix, |(span, text)| {
        record!(ruby, TextEdit { first_byte: span.start, end_byte: span.end, text: text.as_str() })
    })?;
    record!(ruby, Finding { location: location, node: node, cause: cause, edits: edits })
}
