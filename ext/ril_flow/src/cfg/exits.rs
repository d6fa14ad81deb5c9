//! The calls that never return.

use crate::{File, type_hints};
use ril_ir::{Id, Name, Node, Program, Value};
use smallvec::SmallVec;

const NAMES: [&str; 6] = ["raise", "fail", "throw", "exit", "exit!", "abort"];

pub(crate) struct Exits {
    /// Each name that the file mentions, and whether the file defines a method of that name.
    names: SmallVec<[(Name, bool); 6]>,
}

impl Exits {
    pub fn new(program: &Program) -> Self {
        let mut names: SmallVec<_> = NAMES.iter().filter_map(|name| Some((program.names.find(name)?, false))).collect();
        for id in program.ids() {
            let defined = match program[id] {
                Node::Def { name, .. } => program[name].as_bytes(),
                Node::Literal { value: Value::Symbol(text) | Value::String(text) }
                    if names_a_new_method(program, id) =>
                {
                    &program[text]
                }
                _ => continue,
            };
            names
                .iter_mut()
                .for_each(|(name, is_own): &mut (Name, bool)| *is_own |= program[*name].as_bytes() == defined);
        }
        Self { names }
    }

    pub fn contains(&self, program: &Program, statement: Id) -> bool {
        let Node::Call { receiver, name, .. } = program[statement] else { return false };
        let Some(&(_, is_own)) = self.names.iter().find(|it| it.0 == name) else { return false };
        // The constant is read before the arguments, so it may have been copied.
        let copied = |id: Id| match program[program.definition(program.temporary(id)?)?] {
            Node::Assign { value, .. } => Some(value),
            _ => None,
        };
        match receiver.map(|receiver| program[copied(receiver).unwrap_or(receiver)]) {
            None => !is_own,
            Some(Node::Constant { namespace: None, name: module, .. }) => {
                &program[module] == "Kernel" || &program[module] == "Process" && NAMES[3..].contains(&&program[name])
            }
            Some(_) => false,
        }
    }
}

impl File {
    /// Whether the call is likely not to return: each method of its name in this file never does, or the name says so.
    /// A subclass may differ, so this serves only to keep a cop silent.
    pub(crate) fn may_never_return(&self, statement: Id) -> bool {
        let program = &self.program;
        if matches!(program[statement], Node::Call { .. } | Node::Evaluate { .. })
            && type_hints::is_absurd(program, statement)
        {
            return true;
        }
        let Node::Call { name, target, .. } = program[statement] else { return false };
        let text = program[name].trim_end_matches('!');
        let says_so = text.split('_').any(|word| HINTS.contains(&word)) && !text.ends_with(['?', '=']);
        let is_unused = target.and_then(|it| program.temporary(it)).is_some() || target.is_none();
        let mut methods = program
            .scope_ids()
            .filter(|&it| matches!(program[program[it].node], Node::Def { name: own, .. } if own == name))
            .peekable();
        if methods.peek().is_none() {
            return says_so && is_unused;
        }
        methods.all(|method| {
            let cfg = self.cfg(method);
            !cfg.reachable[cfg.exit()]
                || says_so
                    && cfg.vertices.iter().filter_map(|it| it.statement).any(|it| self.exits.contains(program, it))
        })
    }
}

const HINTS: [&str; 9] = ["raise", "fail", "throw", "exit", "abort", "die", "fatal", "terminate", "flunk"];

/// Whether the literal is an argument of `alias`, `attr_reader`, `define_method`, `def_delegators` or the like.
fn names_a_new_method(program: &Program, literal: Id) -> bool {
    match program.parent(literal).map(|parent| program[parent]) {
        Some(Node::Alias { new_name, .. }) => new_name == literal,
        Some(Node::Call { name, arguments, .. }) if &program[name] == "alias_method" => {
            program[arguments].first() == Some(&literal)
        }
        Some(Node::Call { name, .. }) => {
            ["attr", "def", "delegate", "let"].iter().any(|it| program[name].starts_with(it))
        }
        _ => false,
    }
}
