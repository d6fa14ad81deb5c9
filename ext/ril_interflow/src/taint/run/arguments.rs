//! The arguments of a call, and which parameter takes which.

use super::Run;
use crate::code::{FunctionId, Sort};
use crate::taint::place::{Key, Root};
use crate::taint::value::{Atom, Value};
use ril_index::binding::Positionals;
use ril_index::symbol::sym;
use ril_ir::{Id, Node, ParameterKind, Program};

/// The first of the parts of a call's allocations that stand for what its callees' parameters collect.
const COLLECTED: u32 = 1 << 20;

#[derive(Clone, Default)]
pub struct Arguments {
    /// Those before any splat.
    pub positional: Vec<Value>,
    pub spread: Option<Spread>,
    /// A Hash.
    pub keywords: Option<Value>,
    pub block: Value,
}

/// The first splat, and all that follows it.
#[derive(Clone)]
pub struct Spread {
    pub list: Value,
    pub following: Value,
    /// It is `...`, whose list has the keywords as its last element too.
    pub is_forwarded: bool,
}

/// A parameter of any function.
#[derive(Clone, Copy)]
struct Parameter<'a> {
    kind: ParameterKind,
    name: &'a str,
}

impl Arguments {
    pub fn of(positional: Vec<Value>) -> Self {
        Self { positional, ..Self::default() }
    }

    /// The keywords count if there is no other.
    pub fn first(&self) -> Value {
        self.positional.first().or(self.keywords.as_ref()).cloned().unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.positional.is_empty() && self.spread.is_none() && self.keywords.is_none()
    }
}

impl<'a> Run<'_, 'a> {
    pub(super) fn arguments(&mut self, nodes: &[Id]) -> Arguments {
        let (program, mut arguments) = (self.program, Arguments::default());
        for &node in nodes {
            let is_forwarded = program.local(node).is_some_and(|variable| program.variable_name(variable) == "...");
            let list = match program[node] {
                Node::Keywords { .. } => {
                    arguments.keywords = Some(self.operand(node));
                    continue;
                }
                Node::Splat { value } => Some(value.map(|value| self.operand(value)).unwrap_or_default()),
                _ => is_forwarded.then(|| self.operand(node)),
            };
            if let (true, Some(list)) = (is_forwarded, &list) {
                arguments.keywords = Some(self.read(list, Key::KEYWORDS));
                arguments.block = self.own_block();
            }
            match (list, &mut arguments.spread) {
                (Some(list), spread @ None) => {
                    *spread = Some(Spread { list, following: Value::default(), is_forwarded })
                }
                (Some(list), Some(spread)) => _ = spread.following.add(&self.elements_or_itself(&list)),
                (None, Some(spread)) => _ = spread.following.add(&self.operand(node)),
                (None, None) => arguments.positional.push(self.operand(node)),
            }
        }
        arguments
    }

    /// The positional argument with that number.
    pub(super) fn argument(&mut self, arguments: &Arguments, index: usize) -> Value {
        match (arguments.positional.get(index), &arguments.spread) {
            (Some(value), _) => value.clone(),
            (None, Some(spread)) => {
                let key = Key::Index((index - arguments.positional.len()) as u32);
                self.unpacked(&spread.list, key).with(&spread.following)
            }
            (None, None) => Value::default(),
        }
    }

    /// The positional arguments from that number on, as one value.
    pub(super) fn arguments_from(&mut self, arguments: &Arguments, first: usize) -> Value {
        let mut all = Value::default();
        for value in arguments.positional.iter().skip(first) {
            all.add(value);
        }
        if let Some(spread) = &arguments.spread {
            all.add(&self.unpacked(&spread.list, Key::Any).with(&spread.following));
        }
        all
    }

    /// With the keywords, and without the block.
    pub(super) fn all_arguments(&mut self, arguments: &Arguments) -> Value {
        self.arguments_from(arguments, 0).with(arguments.keywords.as_ref().unwrap_or(&Value::default()))
    }

    /// The value of each parameter of the function. A block that is no lambda `unpacks` a single argument.
    pub(super) fn bind(&mut self, call: Id, function: FunctionId, arguments: &Arguments, unpacks: bool) -> Vec<Value> {
        let parameters = self.parameters_of(function);
        let positionals = positionals_of(&parameters);
        let takes_keywords = parameters.iter().any(|parameter| {
            matches!(
                parameter.kind,
                ParameterKind::Keyword | ParameterKind::OptionalKeyword | ParameterKind::KeywordRest
            )
        });
        let keywords = arguments.keywords.clone().unwrap_or_default();
        let mut given = Arguments {
            positional: arguments.positional.clone(),
            spread: arguments.spread.clone(),
            ..Arguments::default()
        };
        match &mut given.spread {
            _ if takes_keywords || arguments.keywords.is_none() => {}
            Some(spread) if spread.is_forwarded => {}
            Some(spread) => _ = spread.following.add(&keywords),
            None => given.positional.push(keywords.clone()),
        }
        let has_comma = parameters.iter().any(|parameter| parameter.kind == ParameterKind::TrailingComma);
        if unpacks && (positionals.count() > 1 || has_comma) && given.spread.is_none() && given.positional.len() == 1 {
            given.spread =
                given.positional.pop().map(|list| Spread { list, following: Value::default(), is_forwarded: false });
        }

        let mut position = 0;
        let mut values = Vec::with_capacity(parameters.len());
        for (parameter, part) in parameters.iter().zip(COLLECTED..) {
            values.push(match parameter.kind {
                ParameterKind::Keyword | ParameterKind::OptionalKeyword => {
                    self.read(&keywords, Key::Named(sym(parameter.name)))
                }
                ParameterKind::KeywordRest => self.copy_of(call, part, Sort::Table, &keywords),
                ParameterKind::Block => arguments.block.clone(),
                ParameterKind::Required | ParameterKind::Optional => {
                    position += 1;
                    self.positional_value(&given, positionals, position - 1)
                }
                ParameterKind::Rest | ParameterKind::Forwarding => {
                    position += 1;
                    let list = self.collect(call, part, &given, positionals, position - 1);
                    self.write(&list, Key::KEYWORDS, &keywords);
                    list
                }
                _ => Value::default(),
            });
        }
        values
    }

    fn positional_value(&mut self, given: &Arguments, positionals: Positionals, position: usize) -> Value {
        if given.spread.is_none() {
            let taken = positionals.arguments_for(position, given.positional.len());
            return given.positional[taken].first().cloned().unwrap_or_default();
        }
        if position >= positionals.count() - positionals.trailing {
            return self.arguments_from(given, positionals.leading);
        }
        self.argument(given, position)
    }

    /// The list of a rest parameter.
    fn collect(&mut self, call: Id, part: u32, given: &Arguments, positionals: Positionals, position: usize) -> Value {
        let taken = match &given.spread {
            Some(spread)
                if position == given.positional.len() && spread.following.is_empty() && spread.is_forwarded =>
            {
                return spread.list.clone();
            }
            Some(_) => position.min(given.positional.len())..given.positional.len(),
            None => positionals.arguments_for(position, given.positional.len()),
        };
        let list = self.allocate(call, part, Sort::List);
        for (value, index) in given.positional[taken].iter().zip(0..) {
            self.write(&list, Key::Index(index), value);
        }
        let spread = self.arguments_from(given, given.positional.len());
        self.write(&list, Key::Any, &spread);
        list
    }

    fn parameters_of(&self, function: FunctionId) -> Vec<Parameter<'a>> {
        if self.code.function(function).is_template {
            return vec![Parameter { kind: ParameterKind::KeywordRest, name: "" }];
        }
        let program = self.code.file(self.code.function(function).site).program();
        program[self.code.lists(function).0].iter().map(|&node| parameter_at(program, node)).collect()
    }

    pub(super) fn is_block_parameter(&self, node: Id) -> bool {
        parameter_at(self.program, node).kind == ParameterKind::Block
    }

    pub(super) fn own_block(&mut self) -> Value {
        self.input(Root::Block)
    }

    /// Gives a parameter of this function, or of one of its blocks, its value.
    pub(super) fn bind_parameter(&mut self, node: Id, mut value: Value) {
        let program = self.program;
        let Node::Parameter { variable, pattern, default, .. } = program[node] else {
            return self.assign(node, value.into());
        };
        if self.analysis.rules.sources.has(self.code, self.site(node), Some(parameter_at(program, node).name)) {
            value.add(&Value::of(Atom::Source(self.site(node))));
        }
        let value = self.passed(value, node);
        for target in variable.into_iter().chain(pattern) {
            self.assign(target, value.clone().into());
        }
        if !default.is_empty() {
            self.perhaps(|run| run.run_list(default));
        }
    }
}

/// The target of `for` counts as a required one.
fn parameter_at(program: &Program, node: Id) -> Parameter<'_> {
    let Node::Parameter { role, variable, .. } = program[node] else {
        return Parameter { kind: ParameterKind::Required, name: "" };
    };
    let variable = variable.and_then(|local| program.local(local));
    Parameter { kind: role, name: variable.map_or("", |variable| program.variable_name(variable)) }
}

fn positionals_of(parameters: &[Parameter]) -> Positionals {
    Positionals::of_kinds(parameters.iter().map(|parameter| parameter.kind))
}
