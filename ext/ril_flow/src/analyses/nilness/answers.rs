//! What calls give when their receiver or their argument is known.

use super::{Evaluator, Rules, Values, Verdict, World};
use crate::type_hints;
use ril_ir::{CallForm, Id, Kind, Node, Value};

/// The tests by which Sorbet narrows a type.
const NARROWING_TESTS: [&str; 7] = ["!", "nil?", "blank?", "present?", "is_a?", "kind_of?", "==="];

impl Evaluator<'_> {
    pub(super) fn call(&self, world: &World, call: Id) -> Values {
        let program = self.program;
        let Node::Call { receiver: Some(receiver), name, arguments, block: None, form, .. } = program[call] else {
            return Values::ANY;
        };
        if matches!(form, CallForm::Interpolation | CallForm::SharedInterpolation) {
            return Values::OBJECT;
        }
        let (name, arguments, own) = (&program[name], &program[arguments], self.value(world, receiver));
        let is_usual = self.rules == Rules::Usual;
        if is_usual && let Some((value, _)) = type_hints::typed_value(program, call) {
            return self.value(world, value);
        }
        let argument = arguments.first().map_or(Values::ANY, |&it| self.value(world, it));
        let answer = match (name, arguments) {
            _ if self.knowledge.is_redefined(name) => None,
            _ if self.rules == Rules::TypeChecker && !NARROWING_TESTS.contains(&name) => None,
            ("!", []) if own.is_within(Values::FALSY) => Some(true),
            ("!", []) if own == Values::TRUE || is_usual && own.is_within(Values::TRUTHY) => Some(false),
            ("nil?" | "blank?", []) if own == Values::NIL => Some(true),
            ("nil?", []) if is_usual && own.is_within(Values::NOT_NIL) => Some(false),
            ("present?", []) if own == Values::NIL => Some(false),
            ("=~" | "presence" | "try" | "try!" | "dup" | "itself", _) if own == Values::NIL => return Values::NIL,
            ("==" | "===" | "eql?" | "equal?" | "!=", [_])
                if own == Values::NIL && argument.verdict() != Verdict::Unknown =>
            {
                Some((argument == Values::NIL) != (name == "!="))
            }
            ("==" | "!=", [_])
                if argument == Values::NIL
                    && (is_usual && own.is_within(Values::NOT_NIL) || program[receiver].kind() == Kind::Literal) =>
            {
                Some(name == "!=")
            }
            // What is compared with `nil` is usually something else.
            ("==" | "!=", [_]) if is_usual && own == Values::NIL => Some(name == "!="),
            ("===", [_]) if argument == Values::NIL => self.knowledge.matches_nil(program, receiver),
            ("=~" | "match?", [_]) if argument == Values::NIL && program[receiver].kind() == Kind::RegexpLiteral => {
                return Values::FALSY;
            }
            ("is_a?" | "kind_of?" | "instance_of?", &[class]) if own == Values::NIL => {
                self.knowledge.matches_nil(program, class).or(is_usual.then_some(false)).filter(|&it| !it)
            }
            ("respond_to?", &[method]) if own == Values::NIL => match program[method] {
                Node::Literal { value: Value::Symbol(it) | Value::String(it) } => {
                    self.knowledge.nil_lacks(&program[it]).then_some(false)
                }
                _ => is_usual.then_some(false),
            },
            _ => is_usual.then(|| self.of_converted_nil(world, receiver, name, arguments)).flatten(),
        };
        answer.map_or(Values::ANY, Values::of)
    }

    /// The answer of a test such as `name.to_s.empty?` or `value.class == Array`, when the local is `nil`.
    fn of_converted_nil(&self, world: &World, mut operand: Id, test: &str, arguments: &[Id]) -> Option<bool> {
        let program = self.program;
        let conversion = loop {
            let Node::Call { receiver, name, arguments, .. } = program[program.resolve(operand)] else { return None };
            operand = receiver.or(program[arguments].first().copied())?;
            if !matches!(&program[name], "strip" | "chomp" | "downcase" | "upcase" | "compact") {
                break &program[name];
            }
        };
        let argument = arguments.first().map(|&it| program.source.slice(program.span(it)));
        let is_equal = match (conversion, argument) {
            ("class", Some(class)) => Some(class == b"NilClass"),
            ("to_s", Some(text @ [b'"' | b'\'', ..])) => Some(text.len() == 2),
            ("to_i", Some(number @ [b'0'..=b'9', ..])) => Some(number == b"0"),
            _ => None,
        };
        match (conversion, test) {
            _ if self.value(world, operand) != Values::NIL => None,
            (_, "==" | "!=") => is_equal.map(|is_equal| is_equal == (test == "==")),
            ("to_s" | "to_a" | "to_h" | "Array" | "String", "empty?") | ("to_i", "zero?") => Some(true),
            ("to_a" | "to_h" | "Array", "any?") | ("to_i", "positive?") => Some(false),
            ("to_i", ">") => is_equal.map(|_| false),
            _ => None,
        }
    }
}
