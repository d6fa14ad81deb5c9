//! The text of each operation.

use super::BodyPrinter;
use crate::outline::{Call, CallKind, Item, Key, Op, OpId, Test, Using};
use crate::symbol::{ClassId, sym};

/// The classes of literals, whose names need not stand in the file.
const LITERAL_CLASSES: &str =
    "NilClass TrueClass FalseClass Integer Float Rational Complex Symbol String Regexp Encoding";

impl BodyPrinter<'_> {
    /// None for one that is left out.
    pub(super) fn operation(&self, op: OpId) -> Option<String> {
        let outline = self.outline;
        let text = match &self.body[op] {
            _ if self.body.resolve(op) != op => return None,
            Op::Start | Op::Literal { .. } => return None,
            Op::Leave(values) if values.is_empty() => return None,
            Op::Unknown => "unknown".into(),
            &Op::Pattern { class, prefix, suffix } => {
                format!("{} like {}*{}", class_name(class), &outline.texts[prefix], &outline.texts[suffix])
            }
            Op::SelfValue => "self".into(),
            &Op::Parameter(index) => {
                let parameter = self.body.home(op).parameters[index];
                format!("parameter {}: {:?}", outline.text(parameter.name), parameter.kind)
            }
            &Op::Default { parameter, value } => format!("{} if %{parameter} is omitted", self.value(value)),
            Op::Join(values) => format!("join({})", self.values(values)),
            Op::Leave(values) => format!("leave {}", self.values(values)),
            Op::Narrow { value, test, truth } => {
                format!("{} {} {}", self.value(*value), if *truth { "if" } else { "unless" }, self.test(test))
            }
            &Op::Read { name, is_assigned, .. } => {
                format!("read {}{}", outline.text(name), if is_assigned { ", assigned" } else { "" })
            }
            &Op::Write { name, value, is_certain, .. } => {
                format!(
                    "write {} = {}{}",
                    outline.text(name),
                    self.value(value),
                    if is_certain { "" } else { ", maybe" }
                )
            }
            &Op::Constant { namespace, name } => format!("{}{}", self.namespace(namespace), outline.text(name)),
            &Op::SetConstant { namespace, name, value } => {
                format!("write {}{} = {}", self.namespace(namespace), outline.text(name), self.value(value))
            }
            &Op::Module(opening) => format!("module {}", outline.opening(opening)),
            Op::Array(items) => format!("[{}]", self.items(items)),
            Op::Hash(entries) => format!("{{{}}}", list(entries, |&(key, value)| self.entry(key, value))),
            Op::Range(ends) => format!("range({})", self.values(ends)),
            &Op::Element { of, key } => {
                format!("{}[{}]", self.value(of), key.map_or("any".into(), |key| self.key(key)))
            }
            Op::Call(call) => self.call(call),
            Op::Closure { routine, .. } => format!("block {routine}"),
            Op::Rescued(classes) => format!("rescued({})", self.items(classes)),
            &Op::Effect { previous, enters } => {
                let action = enters.map_or("define".into(), |unit| format!("enter {}", outline.unit_named(unit)));
                format!("{action}{}", self.after(previous))
            }
        };
        Some(text)
    }

    /// A reference to an operation. A literal is printed in its place.
    pub(super) fn value(&self, op: OpId) -> String {
        let op = self.body.resolve(op);
        match self.body[op] {
            Op::Start => "start".into(),
            Op::Literal { key: Some(key), .. } => self.key(key),
            Op::Literal { class, key: None } => class_name(class).into(),
            _ => format!("%{op}"),
        }
    }

    fn values(&self, values: &[OpId]) -> String {
        list(values, |&value| self.value(value))
    }

    fn items(&self, items: &[Item]) -> String {
        list(items, |item| {
            let value = self.value(item.value);
            match item {
                Item { has_unknown_positions: true, .. } => format!("some of *{value}"),
                Item { is_splat: true, .. } => format!("*{value}"),
                _ => value,
            }
        })
    }

    fn entry(&self, key: Option<OpId>, value: OpId) -> String {
        match key {
            Some(key) => format!("{} => {}", self.value(key), self.value(value)),
            None => format!("**{}", self.value(value)),
        }
    }

    fn key(&self, key: Key) -> String {
        match key {
            Key::Index(index) => index.to_string(),
            Key::Symbol(name) => format!(":{}", self.outline.text(name)),
            Key::String(text) => format!("\"{}\"", self.outline.text(text)),
        }
    }

    fn namespace(&self, namespace: Option<OpId>) -> String {
        namespace.map(|namespace| format!("{}::", self.value(namespace))).unwrap_or_default()
    }

    fn test(&self, test: &Test) -> String {
        match test {
            Test::Truthy => "truthy".into(),
            Test::Declared(_) => "as declared".into(),
            Test::Nil => "nil".into(),
            Test::Case { values, is_exact: true } => format!("matched by {}", self.values(values)),
            Test::Case { values, is_exact: false } => format!("an instance of {}", self.values(values)),
            Test::RespondsTo(name) => format!("responding to {}", self.outline.text(*name)),
        }
    }

    fn call(&self, call: &Call) -> String {
        let name = self.outline.text(call.name);
        let receiver = self.value(call.receiver);
        let mut text = match call.kind {
            CallKind::Method => format!("{receiver}.{name}"),
            CallKind::Dynamic(_) => format!("{receiver}.{name} by a computed name "),
            CallKind::Super => format!("super of {name}"),
            CallKind::Yield => "yield".into(),
        };
        text.push_str(&format!("({})", self.items(&call.arguments)));
        if let Some(block) = call.block {
            text.push_str(&format!(" &{}", self.value(block)));
        }
        if let Some(breaks) = call.breaks {
            text.push_str(&format!(", or breaks with {}", self.value(breaks)));
        }
        if call.is_implied {
            text.push_str(", implied");
        }
        text.push_str(&self.after(call.previous));
        if let Some(refinements) = &call.refinements {
            text.push_str(&format!(" using {}", list(refinements, |using| self.using(using))));
        }
        text
    }

    fn using(&self, using: &Using) -> String {
        let module = self.outline.optional_path(using.module.as_ref());
        format!("{}{module} in {}", if using.is_certain { "" } else { "maybe " }, self.outline.opening(using.lexical))
    }

    /// The effects that come right before, unless there are none.
    fn after(&self, previous: OpId) -> String {
        if self.body[previous] == Op::Start { String::new() } else { format!(" after {}", self.value(previous)) }
    }
}

fn list<T>(elements: &[T], text: impl Fn(&T) -> String) -> String {
    elements.iter().map(text).collect::<Vec<_>>().join(", ")
}

fn class_name(class: ClassId) -> &'static str {
    LITERAL_CLASSES.split(' ').find(|name| sym(name) == class.0).unwrap_or("?")
}
