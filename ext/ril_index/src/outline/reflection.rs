//! The ways in which code reaches methods, variables and constants by their names.

use super::builder::Builder;
use super::calls::WrittenCall;
use super::{Op, OpId, Storage};
use crate::symbol::{Sym, sym};
use ril_ir::{Id, Kind, Node};

/// The name under which a write to an instance variable of unknown name is indexed.
pub const ANY_VARIABLE: Sym = sym("@");

impl Builder<'_> {
    /// Notes that the text of the literal may name a method, unless it stands where it cannot.
    pub fn mention(&mut self, literal: Id, text: &str) {
        if !self.is_mere_data(literal) && ril_ir::is_method_name(text) {
            self.unit.body.mentions.push(sym(text));
        }
    }

    /// Whether the name that the statement gives is an argument, as in `memoize def total`.
    pub fn is_handed_to_unknown_call(&self) -> bool {
        let program = self.program;
        let user = program.user_of(self.statement).map(|user| program[user]);
        matches!(user, Some(Node::Call { name, .. }) if !is_understood_macro(&program[name]))
    }

    fn is_mere_data(&self, literal: Id) -> bool {
        let program = self.program;
        let Some(parent) = program.parent(literal) else { return false };
        match program[parent] {
            Node::Pair { key, .. } => {
                key == literal && program.parent(parent).is_some_and(|holder| program[holder].kind() == Kind::Keywords)
            }
            Node::When { .. } | Node::ValuePattern { .. } => true,
            Node::Call { name, .. } => takes_keys(&program[name]) || is_understood_macro(&program[name]),
            _ => false,
        }
    }

    /// Adds what the call does beside calling its method.
    pub fn reflect(&mut self, call: &WrittenCall<'_>) {
        match (call.name, call.arguments) {
            ("raise" | "fail", &[class, ..]) if call.receiver.is_none() => self.make_exception(call.op, class),
            ("instance_variable_set", &[named, _]) => self.set_instance_variable(call.op, named),
            ("eval" | "instance_eval" | "class_eval" | "module_eval", &[code, ..]) => {
                let earlier = self.unit.body.mentions.len();
                self.mention_words(code);
                if call.receiver.is_none() {
                    self.note_evaluated_definitions(self.unit.body.mentions[earlier..].to_vec());
                }
            }
            _ => {}
        }
    }

    fn note_evaluated_definitions(&mut self, words: Vec<Sym>) {
        if words.contains(&sym("def")) {
            self.mark_dynamic(self.context().module);
        }
        for pair in words.windows(2).filter(|pair| pair[0] == sym("def")) {
            self.note_replacement(pair[1]);
        }
    }

    /// `raise Class, message` calls `Class.new(message)`.
    fn make_exception(&mut self, raise: OpId, written_class: Id) {
        let body = &self.unit.body;
        let Some((class, rest)) = body.call(raise).and_then(|call| call.arguments.split_first()) else { return };
        if matches!(body[class.value], Op::Constant { .. }) {
            let message = rest.first().map(|message| message.value);
            self.implied_call(class.value, "new", message.as_slice(), written_class);
        }
    }

    fn set_instance_variable(&mut self, op: OpId, named: Id) {
        let Some(call) = self.unit.body.call(op) else { return };
        let value = call.arguments[1].value;
        let is_on_self = call.may_be_private;
        let (name, storage) = match (self.name_in(named), is_on_self) {
            (name, true) => (name.unwrap_or(ANY_VARIABLE), Storage::Instance),
            // On another object, only the name says which class it may be.
            (Some(name), false) => (name, Storage::Global),
            (None, false) => return,
        };
        self.add(Op::Write { name, storage, value, is_certain: false }, self.statement);
    }

    /// The value of `const_get` or of the own `instance_variable_get`, with a literal name.
    pub fn reflected_read(&mut self, written: &WrittenCall<'_>) -> Option<OpId> {
        let ("const_get" | "instance_variable_get", &[named]) = (written.name, written.arguments) else { return None };
        let name = self.name_in(named)?;
        let call = self.unit.body.call(written.op)?;
        let read = match written.name {
            "const_get" => Op::Constant { namespace: Some(call.receiver), name },
            _ if call.may_be_private => Op::Read { name, storage: Storage::Instance, is_assigned: false },
            _ => return None,
        };
        Some(self.add(read, named))
    }

    /// Any word of evaluated text may call a method or write a variable.
    fn mention_words(&mut self, code: Id) {
        let program = self.program;
        for literal in program.subtree(program.resolve(code)).filter(|&part| program[part].kind() == Kind::Literal) {
            let Some(text) = self.text_of(literal) else { continue };
            let words = text.split(|letter: char| !(letter.is_alphanumeric() || "_?!@".contains(letter)));
            self.unit.body.mentions.extend(words.filter(|word| !word.is_empty()).map(sym));
        }
    }
}

/// The methods to which a name is no more than a key or a value.
fn takes_keys(method: &str) -> bool {
    matches!(method, "[]" | "fetch" | "require") || method.ends_with(['?', '=']) && method != "[]="
}

/// The declarations that call none of the methods they name, or whose calls are outlined.
pub(super) fn is_understood_macro(method: &str) -> bool {
    let sets_visibility = matches!(
        method,
        "private" | "protected" | "public" | "module_function" | "private_class_method" | "public_class_method"
    );
    let changes_methods =
        matches!(method, "alias_method" | "define_method" | "undef_method" | "remove_method" | "ruby2_keywords");
    let generates = method.starts_with("attr") || matches!(method, "def_delegator" | "def_delegators" | "delegate");
    sets_visibility || changes_methods || generates || matches!(method, "private_constant" | "autoload")
}
