//! Which exceptions a maintainer would reckon with on the way to a statement.
//!
//! Any call can raise anything, and so skip any assignment after it. Hardly any of those paths is worth a guard.

use super::call_names::{is_query, words};
use super::test_code::is_test_code;
use ril_ir::{CallForm, Id, Kind, List, Node, Program};

/// Classes that a call of any sort may raise.
const BROAD_CLASSES: [&str; 3] = ["StandardError", "Exception", "RuntimeError"];

/// Words in the name of an exception class, and the words in the names of calls and their classes that raise it.
const FAMILIES: [(&str, &str); 6] = [
    (
        "errno io ioerror eoferror system socket timeout net ssl sslerror connection http",
        "file dir io socket tcpsocket tcpserver unixsocket net http open connect accept read readline readlines readpartial \
         gets write glob stat get post request fetch download spawn popen timeout",
    ),
    ("parser parse syntax json psych yaml malformed invalid decode", "parse load decode json yaml csv uri eval"),
    ("argument type range date", "integer float rational parse strptime iso8601"),
    ("found key index", "find fetch sole reload"),
    ("record", "create save update"),
    ("load name", "require load constantize const"),
];

/// Calls that prepare the work of a method. A project's own exceptions come from the work.
const PREPARING_VERBS: [&str; 12] =
    ["new", "find", "load", "get", "fetch", "build", "lookup", "read", "parse", "current", "where", "extract"];

/// What stands around a statement, as far as exceptions go.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Surroundings {
    /// The `ensure` clause of that `Begin`.
    Ensure(Id),
    Rescue(Id),
    Plain,
}

impl Surroundings {
    pub fn of(program: &Program, statement: Id) -> Self {
        let scope = program.scope_of(statement);
        for ancestor in program.ancestors(statement).take_while(|&ancestor| program.scope_of(ancestor) == scope) {
            match program[ancestor] {
                Node::Rescue { .. } => return Surroundings::Rescue(ancestor),
                Node::Begin { ensure_body, .. } if holds(program, ensure_body, statement) => {
                    return Surroundings::Ensure(ancestor);
                }
                _ => {}
            }
        }
        Surroundings::Plain
    }

    /// Whether it counts here that the statement may have raised. `stores` are the assignments that matter, in order.
    pub fn reckon_with(self, program: &Program, statement: Id, stores: &[Id]) -> bool {
        if !may_skip(program, statement, stores) {
            return true;
        }
        match self {
            // A test whose setup fails has failed already.
            Surroundings::Ensure(begin) if program.encloses(begin, statement) => {
                !is_test_code(program, begin) && !is_harmless(program, statement)
            }
            Surroundings::Rescue(clause) if guards(program, statement).any(|guard| guard == clause) => {
                !is_test_code(program, clause) && has_reason(program, statement, clause)
            }
            _ => {
                let mut clauses = guards(program, statement).peekable();
                clauses.peek().is_none() || clauses.any(|clause| has_reason(program, statement, clause))
            }
        }
    }
}

/// Whether the author leaves a call on `nil` to a `rescue`: one that names that error, or that drops every error.
pub(super) fn is_rescued_on_purpose(program: &Program, call: Id) -> bool {
    guards(program, call).any(|clause| {
        let Node::Rescue { classes, body, .. } = program[clause] else { return false };
        let does_nothing = program[body].iter().all(|&statement| {
            matches!(program[statement].kind(), Kind::Assign | Kind::Evaluate | Kind::Return | Kind::Next)
        });
        program[classes].iter().filter_map(|&class| constant_path(program, class)).any(|class| {
            matches!(&*class, "NoMethodError" | "NameError")
                || does_nothing && matches!(&*class, "StandardError" | "Exception")
        })
    })
}

/// Whether one of the stores comes at or after the statement, within a guarded body that holds both.
fn may_skip(program: &Program, statement: Id, stores: &[Id]) -> bool {
    let Some(&next) = stores.get(stores.partition_point(|&store| store < statement)) else { return false };
    program.ancestors(statement).any(|ancestor| match program[ancestor] {
        Node::Begin { body, else_body, .. } => holds(program, body, next) || holds(program, else_body, next),
        _ => false,
    })
}

fn holds(program: &Program, body: List, node: Id) -> bool {
    let (Some(&first), Some(&last)) = (program[body].first(), program[body].last()) else { return false };
    first <= node && node < program.end(last)
}

/// The `rescue` clauses of its scope that are asked about what the statement raises.
fn guards(program: &Program, statement: Id) -> impl Iterator<Item = Id> {
    let scope = program.scope_of(statement);
    let around = program.ancestors(statement).take_while(move |&ancestor| program.scope_of(ancestor) == scope);
    around
        .flat_map(move |ancestor| match program[ancestor] {
            Node::Begin { body, rescues, .. } if holds(program, body, statement) => &program[rescues],
            _ => &[],
        })
        .copied()
}

fn is_harmless(program: &Program, statement: Id) -> bool {
    match program[statement] {
        // As `logger` in `logger.level`.
        Node::Call { target: Some(target), form: CallForm::Bare, .. } if feeds_a_call(program, target) => true,
        Node::Destructure { .. } | Node::When { .. } | Node::Def { .. } => true,
        _ => is_query(program, statement),
    }
}

fn feeds_a_call(program: &Program, target: Id) -> bool {
    let reader = program.temporary(target).and_then(|temporary| program.parent(program.last_mention(temporary)));
    reader.is_some_and(|reader| program[reader].kind() == Kind::Call)
}

fn has_reason(program: &Program, statement: Id, clause: Id) -> bool {
    let Node::Rescue { classes, .. } = program[clause] else { return true };
    let called = words_of_call(program, statement);
    if called.iter().any(|word| word == "raise" || word == "fail") || is_last_to_work(program, statement, clause) {
        return true;
    }
    program[classes].iter().any(|&class| match constant_path(program, class) {
        Some(class) if !BROAD_CLASSES.contains(&&*class) => is_known_for(program, statement, &called, &class),
        _ => !is_harmless(program, statement),
    })
}

/// The clause is there for some statement, so when no later one can be that, it is this one.
fn is_last_to_work(program: &Program, statement: Id, clause: Id) -> bool {
    let Some(Node::Begin { body, .. }) = program.parent(clause).map(|begin| program[begin]) else { return true };
    let later = (statement.index() + 1..).map(Id::new).take_while(|&id| holds(program, body, id));
    let mut calls = later.filter(|&id| matches!(program[id].kind(), Kind::Call | Kind::Super | Kind::Yield));
    if is_harmless(program, statement) { calls.next().is_none() } else { calls.all(|call| is_harmless(program, call)) }
}

fn is_known_for(program: &Program, statement: Id, called: &[String], class: &str) -> bool {
    if is_harmless(program, statement) {
        return false;
    }
    let class_words = words(class);
    let has_any =
        |words: &[String], list: &str| list.split_whitespace().any(|listed| words.iter().any(|word| word == listed));
    if class.contains("::") && called.contains(&class_words[0]) {
        return true;
    }
    let mut families = FAMILIES.iter().filter(|(class_signs, _)| has_any(&class_words, class_signs)).peekable();
    if families.peek().is_some() {
        return families.any(|(_, call_signs)| has_any(called, call_signs));
    }
    match program[statement] {
        Node::Call { name, arguments, .. } => {
            let prepares = words(&program[name]).first().is_some_and(|verb| PREPARING_VERBS.contains(&verb.as_str()));
            !prepares && !arguments.is_empty()
        }
        _ => true,
    }
}

/// The words of the method's name, and of the constant that it is called on.
fn words_of_call(program: &Program, statement: Id) -> Vec<String> {
    let Node::Call { receiver, name, .. } = program[statement] else { return Vec::new() };
    let class = receiver.and_then(|receiver| constant_path(program, receiver)).unwrap_or_default();
    words(&format!("{class} {}", &program[name]))
}

fn constant_path(program: &Program, operand: Id) -> Option<String> {
    let mut names = Vec::new();
    let mut next = Some(operand);
    while let Some(Node::Constant { namespace, name, .. }) = next.map(|id| program[program.resolve(id)]) {
        names.insert(0, &program[name]);
        next = namespace;
    }
    (!names.is_empty()).then(|| names.join("::"))
}
