//! `&.` and `nil?` on a local that is proved not to be `nil`.

use super::{Finding, Subject};
use crate::analyses::nilness::Rules;
use crate::{Cfg, Label, Nilness, Predicate, Test, Verdict, type_hints};
use ril_ir::{Id, Kind, Node, ParameterKind, Program, Span, Var};

/// Classes whose instances are taken to leave `nil?` alone.
const CORE_CLASSES: [&str; 8] = ["String", "Symbol", "Integer", "Float", "Numeric", "Array", "Hash", "Regexp"];

struct NilCheck {
    statement: Id,
    local: Id,
    variable: Var,
    span: Span,
}

pub(super) fn find(subject: &Subject<'_>) -> Vec<Finding> {
    let program = subject.program;
    let checks: Vec<NilCheck> = subject.statements().filter_map(|statement| nil_check(program, statement)).collect();
    if checks.is_empty() {
        return Vec::new();
    }
    let is_typed = type_hints::is_type_checked(&program.source);
    let nilness = Nilness::new(subject.file, &subject.cfg, if is_typed { Rules::TypeChecker } else { Rules::Sound });
    let is_redundant = |check: &&NilCheck| {
        let known = nilness.at(program, &subject.cfg, check.statement, false);
        let is_call = program[check.statement].kind() == Kind::Call;
        known.is_some_and(|known| known.operand(program, check.local) == Verdict::NotNil)
            && !(is_typed && type_checker_needs(subject, check))
            && (!is_call || has_plain_nil_predicate(subject, check))
    };
    let finding = |check: &NilCheck| Finding { cause: Some(check.statement), ..Finding::new(check.span, check.local) };
    checks.iter().filter(is_redundant).map(finding).collect()
}

fn nil_check(program: &Program, statement: Id) -> Option<NilCheck> {
    let (local, end) = match program[statement] {
        Node::If { condition, .. } => {
            let Node::IsNil { value } = program[condition] else { return None };
            let operator = Span { start: program.span(value).end, end: program.span(value).end + 2 };
            (value, if program.source.slice(operator) == b"&." { operator.end } else { operator.start })
        }
        Node::Call { name_location, .. } => {
            let test = Test::of(program, statement).filter(|test| test.predicate == Predicate::SaysNil)?;
            (test.subject, name_location.end)
        }
        _ => return None,
    };
    let variable = program.local(local).filter(|_| program.is_written_read(local))?;
    Some(NilCheck { statement, local, variable, span: Span { start: program.span(local).start, end } })
}

/// Sorbet keeps to a declared type, and takes an exception to be possible before any statement of a guarded body.
fn type_checker_needs(subject: &Subject<'_>, check: &NilCheck) -> bool {
    let program = subject.program;
    let may_be_skipped = |store: Id| {
        program.ancestors(store).any(|ancestor| match program[ancestor] {
            Node::Begin { body, .. } => {
                let holds = |node: Id| program[body].iter().any(|&statement| program.encloses(statement, node));
                holds(store) && !holds(check.statement)
            }
            _ => false,
        })
    };
    let stores = subject.statements().flat_map(|statement| program.stores(statement));
    let mut own_stores = stores.filter(|&store| program.local(store) == Some(check.variable));
    own_stores.any(|store| type_hints::declares_type(program, store) || may_be_skipped(store))
}

/// Any class may override `nil?`, so the value must be known to be of a core class, which this file leaves alone.
fn has_plain_nil_predicate(subject: &Subject<'_>, check: &NilCheck) -> bool {
    let (file, program) = (subject.file, subject.program);
    if program.names.find("nil?").is_some_and(|name| file.defines_method(name)) {
        return false;
    }
    let scope = subject.cfg.scope;
    let definitions_at = |statement: Id| file.def_use(scope).reaching(file, statement, check.variable, false);
    let definitions = definitions_at(check.statement);
    let is_class_tested = |test: Id| {
        tests_core_class(program, test, check.variable)
            && is_only_reached_when_true(&subject.cfg, check.statement, test)
            && definitions_at(test) == definitions
    };
    definitions.iter().all(|definition| stores_core_value(program, definition.node))
        || subject.statements().any(is_class_tested)
}

fn stores_core_value(program: &Program, definition: Id) -> bool {
    match program[definition] {
        Node::Parameter { role, .. } => matches!(role, ParameterKind::Rest | ParameterKind::KeywordRest),
        Node::Assign { value, .. } => matches!(
            program[program.resolve(value)].kind(),
            Kind::Literal
                | Kind::Interpolation
                | Kind::RegexpLiteral
                | Kind::ArrayLiteral
                | Kind::HashLiteral
                | Kind::RangeLiteral
        ),
        ref other => other.kind() == Kind::Lambda,
    }
}

/// Whether the statement is an `If` on `String === variable`, `variable.is_a?(String)` or the like.
fn tests_core_class(program: &Program, statement: Id, variable: Var) -> bool {
    let Node::If { condition, .. } = program[statement] else { return false };
    let Some(test) = Test::of(program, program.resolve(condition)) else { return false };
    let is_core = |&class: &Id| match program[program.resolve(class)] {
        Node::Constant { namespace: None, name, .. } => CORE_CLASSES.contains(&&program[name]),
        _ => false,
    };
    program.local(test.subject) == Some(variable)
        && test.predicate.patterns().is_some_and(|classes| classes.iter().all(is_core))
}

fn is_only_reached_when_true(cfg: &Cfg, statement: Id, test: Id) -> bool {
    let (mut reached, mut pending) = (vec![false; cfg.vertices.len()], vec![Cfg::ENTRY]);
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut reached[vertex], true) {
            let is_test = cfg.vertices[vertex].statement == Some(test);
            pending.extend(
                cfg.outgoing(vertex).filter(|edge| !(is_test && edge.label == Label::True)).map(|edge| edge.to),
            );
        }
    }
    cfg.vertices_of(statement).all(|vertex| !reached[vertex])
}
