//! The ways in which code reaches methods, variables and files by their names.

use super::builder::Builder;
use super::*;
use crate::symbol::sym;
use ril_ir::{Id, Kind, Node, Value};

/// The name under which a write to an instance variable of unknown name is indexed.
pub const ANY_VARIABLE: Sym = sym("@");

impl Builder<'_> {
    /// The key of a literal. It also notes that the text may name a method, unless it stands where it cannot.
    pub fn mention(&mut self, id: Id, bytes: &[u8], is_symbol: bool) -> Sym {
        let (program, text) = (self.program, self.program.source.encoding.decode(bytes));
        let is_data = program.parent(id).is_some_and(|parent| match program[parent] {
            Node::Pair { key, .. } => {
                key == id && program.parent(parent).is_some_and(|it| program[it].kind() == Kind::Keywords)
            }
            Node::When { .. } | Node::ValuePattern { .. } => true,
            Node::Call { name, .. } => is_known_use(&program[name]),
            _ => false,
        });
        if !is_data && ril_ir::is_method_name(&text) {
            self.unit.body.mentions.push(sym(&text));
        }
        if is_symbol { self.name(&text) } else { sym(&text) }
    }

    pub fn interpolation(&mut self, id: Id, parts: &[Id], is_symbol: bool) -> OpId {
        let class = if is_symbol { ClassId::SYMBOL } else { ClassId::STRING };
        let is_literal = |it: &&Id| matches!(self.program[**it], Node::Literal { value: Value::String(_) });
        let [prefix, suffix] = [parts.first(), parts.last()]
            .map(|it| it.filter(is_literal).and_then(|&it| self.text_of(it)).unwrap_or_default());
        if !ril_ir::is_method_name(&format!("{prefix}a{suffix}")) || prefix.is_empty() && suffix.is_empty() {
            return self.literal(class, None);
        }
        let (prefix, suffix) = (self.name(&prefix), self.name(&suffix));
        self.add(Op::Pattern { class, prefix, suffix }, id)
    }

    /// Adds what the call does beside calling its method.
    pub fn reflect(&mut self, op: OpId, name: &str, receiver: Option<Id>, arguments: &[Id]) {
        let Some(call) = self.unit.body.call(op) else { return };
        let values: Vec<OpId> = call.arguments.iter().map(|it| it.value).collect();
        let (is_own, first) = (call.may_be_private, arguments.first().copied());
        match (name, &values[..]) {
            ("raise" | "fail", [class, rest @ ..]) if receiver.is_none() => {
                if let (Op::Constant { .. }, Some(node)) = (&self.unit.body[*class], first) {
                    self.implied_call(*class, "new", &rest[..rest.len().min(1)], node);
                }
            }
            ("require" | "require_relative" | "load", [_, ..]) | ("autoload", [_, _])
                if receiver.is_none() || name == "autoload" =>
            {
                let feature = arguments.get(usize::from(name == "autoload")).and_then(|&it| self.feature(it));
                self.shared.outline.structure.has_extension |= feature.as_ref().is_some_and(|it| {
                    it.0.ends_with(".so")
                        || it.0.ends_with("ext") && !it.0.ends_with("core_ext") && !it.0.ends_with("text")
                });
                let require = |(feature, is_near): (String, bool)| Require {
                    feature,
                    is_relative: is_near || name == "require_relative",
                };
                self.shared.outline.requires.extend(feature.map(require));
            }
            ("require", _) if receiver.and_then(|it| self.path(it)).is_some_and(|it| it.names == [sym("Bundler")]) => {
                self.shared.outline.requires.push(Require { feature: "Gemfile".into(), is_relative: false });
            }
            ("instance_variable_set", &[_, value]) => {
                let variable = first.and_then(|it| self.text_of(it)).map(|it| self.name(&it));
                // On another object, only the name says which class it may be.
                if let Some(name) = variable.or(is_own.then_some(ANY_VARIABLE)) {
                    let storage = if is_own { Storage::Instance } else { Storage::Global };
                    self.add(Op::Write { name, storage, value, is_certain: false }, self.statement);
                }
            }
            ("eval" | "instance_eval" | "class_eval" | "module_eval", [_, ..]) => self.mention_code(first),
            _ => {}
        }
    }

    /// The value of `const_get` or of the own `instance_variable_get`, with a literal name.
    pub fn reflected_read(&mut self, op: OpId, word: &str, arguments: &[Id]) -> Option<OpId> {
        let (&[named], "const_get" | "instance_variable_get") = (arguments, word) else { return None };
        let (text, call) = (self.text_of(named)?, self.unit.body.call(op)?);
        let (receiver, is_own) = (call.receiver, call.may_be_private);
        let read = match (word, self.name(&text)) {
            ("const_get", name) => Op::Constant { namespace: Some(receiver), name },
            (_, name) if is_own => Op::Read { name, storage: Storage::Instance, is_assigned: false },
            _ => return None,
        };
        Some(self.add(read, named))
    }

    /// The path that an operand names, and whether it starts at the folder of this file.
    fn feature(&mut self, id: Id) -> Option<(String, bool)> {
        let program = self.program;
        let is_folder = |id: Id| {
            let text = program.source.slice(program.span(program.resolve(id)));
            [&b"__dir__"[..], b"#{__dir__}", b"File.dirname(__FILE__)"].contains(&text)
        };
        match program[program.resolve(id)] {
            Node::Interpolation { parts, .. } => match program[parts] {
                [folder, rest] if is_folder(folder) => Some((format!(".{}", self.text_of(rest)?), true)),
                _ => None,
            },
            Node::Call { name, arguments, .. } => match (&program[name], &program[arguments]) {
                ("expand_path", &[path, base]) | ("join", &[base, path]) if is_folder(base) => {
                    Some((self.text_of(path)?, true))
                }
                ("expand_path", &[path, base]) if matches!(program[base], Node::Literal { value: Value::File }) => {
                    Some((self.text_of(path)?.strip_prefix("../")?.into(), true))
                }
                _ => None,
            },
            _ => Some((self.text_of(id)?, false)),
        }
    }

    /// Any word of evaluated text may call a method or write a variable.
    fn mention_code(&mut self, code: Option<Id>) {
        let program = self.program;
        let parts = code.into_iter().flat_map(|it| program.subtree(program.resolve(it)));
        let texts: Vec<String> =
            parts.filter(|&it| program[it].kind() == Kind::Literal).filter_map(|it| self.text_of(it)).collect();
        for text in &texts {
            let words = text.split(|it: char| !(it.is_alphanumeric() || "_?!@".contains(it)));
            self.unit.body.mentions.extend(words.filter(|it| !it.is_empty()).map(sym));
        }
    }
}

/// The methods to which a name is no more than a key, or a declaration that is understood.
fn is_known_use(name: &str) -> bool {
    name.starts_with("attr")
        || name.ends_with(['?', '=']) && name != "[]="
        || matches!(
            name,
            "[]" | "fetch" | "private" | "protected" | "public" | "module_function" | "private_class_method"
        )
        || matches!(
            name,
            "alias_method" | "define_method" | "undef_method" | "remove_method" | "require" | "ruby2_keywords"
        )
        || matches!(name, "def_delegator" | "def_delegators" | "delegate" | "private_constant" | "autoload")
}
