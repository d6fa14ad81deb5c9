//! What calls give when their receiver or their argument is known.

use super::{Evaluator, Rules, Values, Verdict, World};
use crate::{Predicate, Test, type_hints};
use ril_ir::{CallForm, Id, Kind, Node, Value, Var};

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
        if self.knowledge.is_redefined(name) || self.rules == Rules::TypeChecker && !NARROWING_TESTS.contains(&name) {
            return Values::ANY;
        }
        if let Some(answer) = Test::of(program, call).and_then(|test| self.answer(world, &test)) {
            return Values::of(answer);
        }
        let is_regexp = program[receiver].kind() == Kind::RegexpLiteral;
        match (name, arguments) {
            ("blank?", []) if own == Values::NIL => Values::TRUE,
            ("present?", []) if own == Values::NIL => Values::FALSE,
            ("=~" | "presence" | "try" | "try!" | "dup" | "itself", _) if own == Values::NIL => Values::NIL,
            ("===", &[other]) if own == Values::NIL => self.is_nil(world, other).map_or(Values::ANY, Values::of),
            ("=~" | "match?", &[text]) if is_regexp && self.value(world, text) == Values::NIL => Values::FALSY,
            _ if is_usual => self.of_converted_nil(world, receiver, name, arguments).map_or(Values::ANY, Values::of),
            _ => Values::ANY,
        }
    }

    /// The truth of the test's result, where the world decides it.
    pub(super) fn answer(&self, world: &World, test: &Test) -> Option<bool> {
        let subject = self.value(world, test.subject);
        let is_usual = self.rules == Rules::Usual;
        let is_plainly_not_nil = is_usual && subject.is_within(Values::NOT_NIL);
        let holds = match test.predicate {
            _ if subject == Values::NIL => self.holds_for_nil(world, &test.predicate)?,
            Predicate::Truthy if subject.is_within(Values::FALSY) => false,
            Predicate::Truthy if subject == Values::TRUE || is_usual && subject.is_within(Values::TRUTHY) => true,
            Predicate::SaysNil if is_plainly_not_nil => false,
            Predicate::Equals(other) if self.value(world, other) == Values::NIL => {
                let is_literal = self.program[test.subject].kind() == Kind::Literal;
                (is_plainly_not_nil || is_literal).then_some(false)?
            }
            _ => return None,
        };
        Some(holds != test.is_negated)
    }

    fn holds_for_nil(&self, world: &World, predicate: &Predicate) -> Option<bool> {
        let program = self.program;
        // Where nothing is known of the other operand, it is usually something that `nil` fails.
        let usually_not = (self.rules == Rules::Usual).then_some(false);
        match *predicate {
            Predicate::Truthy => Some(false),
            Predicate::IsNil | Predicate::SaysNil => Some(true),
            Predicate::Equals(other) => self.is_nil(world, other).or(usually_not),
            Predicate::IsA(class) | Predicate::InstanceOf(class) => {
                self.knowledge.matches_nil(program, class).or(usually_not).filter(|&matches| !matches)
            }
            Predicate::Matches(ref patterns) => {
                let verdicts = || patterns.iter().map(|&pattern| self.knowledge.matches_nil(program, pattern));
                if verdicts().any(|verdict| verdict == Some(true)) {
                    return Some(true);
                }
                verdicts().all(|verdict| verdict == Some(false)).then_some(false)
            }
            Predicate::RespondsTo(method) => match program[method] {
                Node::Literal { value: Value::Symbol(name) | Value::String(name) } => {
                    self.knowledge.nil_lacks(&program[name]).then_some(false)
                }
                _ => usually_not,
            },
        }
    }

    fn is_nil(&self, world: &World, operand: Id) -> Option<bool> {
        match self.value(world, operand).verdict() {
            Verdict::Unknown => None,
            known => Some(known == Verdict::Nil),
        }
    }

    /// The truth of what the call gives while the local is `nil`, where that alone decides it.
    pub fn truth_if_nil(&self, call: Id, local: Var) -> Option<bool> {
        let mut world = World::default();
        world.set(self.program, local, Values::NIL);
        self.call(&world, call).truth()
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
