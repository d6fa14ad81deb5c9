//! Blocks and lambdas as values, and calling them.
//!
//! A closure of this run is run in place. One that another run has made is a function like any other, whose captured
//! variables are the parts of one more input.

use super::application::Inputs;
use super::arguments::Arguments;
use super::calls::Send;
use super::{Frame, Run};
use crate::code::{FunctionId, Sort};
use crate::taint::place::{Key, MAX_DEPTH, Place, Root};
use crate::taint::state::{Base, Binding, Verdict};
use crate::taint::summary::add_arguments;
use crate::taint::value::{Atom, Reach, Value};
use ril_index::symbol::sym;
use ril_ir::{Id, Node, Program, Var};

/// The part of the root's allocations that holds the captured variables.
const CAPTURES: u32 = u32::MAX - 2;
/// A splat that is given to the caller's closure is told as so many arguments.
const SPREAD_ARGUMENTS: usize = 4;

/// Beyond so many of its inputs' parts, what a function calls counts as unknown.
const MAX_INVOCATIONS: usize = 4;

impl<'a> Run<'_, 'a> {
    pub(super) fn closure(&mut self, block: Id) -> Value {
        Value::of(Atom::Closure(self.file.functions[&block], self.own_captures()))
    }

    /// What `method(:name)` gives is a closure that has captured only its receiver.
    pub(super) fn bound_methods(&mut self, send: &Send) -> Value {
        let captures = self.allocate(send.node, 0, Sort::Inert);
        self.write(&captures, Key::SELF, &send.receiver);
        let closures = captures
            .objects()
            .flat_map(|place| send.links.named.iter().map(move |&function| Atom::Closure(function, place)));
        closures.map(|closure| (closure, Default::default())).collect()
    }

    pub(super) fn own_captures(&mut self) -> Place {
        let captures = self.allocate(self.root.node, CAPTURES, Sort::Inert);
        captures.objects().next().expect("an allocation is one object")
    }

    pub(super) fn is_lambda(&self, block: Id) -> bool {
        is_lambda(self.program, block)
    }

    /// A block that nothing is known to call may still have a flow of its own.
    pub(super) fn run_if_unvisited(&mut self, block: Id) {
        if !self.visited_blocks.contains(&block) {
            self.repeat(|run| _ = run.run_block(block, block, &Arguments::default()));
        }
    }

    /// Calls the block of a library's method once.
    pub(super) fn yield_once(&mut self, send: &Send<'a>, arguments: &Arguments) -> Binding {
        match send.block_symbol {
            Some(symbol) => self.send_symbol(symbol, arguments),
            None => self.invoke(send.node, &send.arguments.block, arguments, None),
        }
    }

    /// The same, any number of times.
    pub(super) fn yield_often(&mut self, send: &Send<'a>, arguments: &Arguments) -> Binding {
        self.yield_each(send, |_, _| arguments.clone())
    }

    /// The same, where `arguments` is given what the block has returned so far.
    pub(super) fn yield_each(
        &mut self,
        send: &Send<'a>,
        mut arguments: impl FnMut(&mut Self, &Value) -> Arguments,
    ) -> Binding {
        let mut result = Binding { value: Value::default(), verdict: Verdict::NEVER };
        if !send.has_block() {
            return result;
        }
        self.repeat(|run| {
            let given = arguments(run, &result.value);
            let one = run.yield_once(send, &given);
            result.value.add(&one.value);
            result.verdict.meet(&one.verdict);
        });
        result
    }

    /// Calls whatever the value is. With `this`, closures run on that object.
    pub(super) fn invoke(
        &mut self,
        call: Id,
        callable: &Value,
        arguments: &Arguments,
        this: Option<&Value>,
    ) -> Binding {
        let own_captures = self.own_captures();
        let mut result = Binding { value: Value::default(), verdict: Verdict::NEVER };
        let before = (callable.len() > 1).then(|| self.state.clone());
        for (atom, _) in callable.iter() {
            let one = match atom {
                Atom::Closure(function, captures) if captures == own_captures => {
                    self.call_own(call, function, arguments, this)
                }
                Atom::Closure(function, captures) => {
                    self.call_foreign(call, function, captures, arguments, this).into()
                }
                Atom::Sender(symbol) if symbol.file == self.root.file => self.send_symbol(symbol.node, arguments),
                Atom::Object(place) if self.is_callable_input(place) && self.is_exposed(place) => {
                    self.call_input(call, place, arguments).into()
                }
                Atom::Object(list) if self.analysis.places.sort(list) == Some(Sort::List) => {
                    self.collect_yielded(call, list, arguments);
                    self.call_unknown(arguments).into()
                }
                _ => self.call_unknown(arguments).into(),
            };
            result.value.add(&one.value);
            result.verdict.meet(&one.verdict);
            if let Some(before) = &before {
                self.state.join(before);
            }
        }
        result
    }

    fn is_callable_input(&self, place: Place) -> bool {
        let (places, invocations) = (&self.analysis.places, &self.summary.invocations);
        let has_room =
            invocations.len() < MAX_INVOCATIONS || invocations.contains_key(&place) || places.depth(place) == 0;
        place.is_input() && places.depth(place) < MAX_DEPTH && has_room
    }

    fn call_unknown(&mut self, arguments: &Arguments) -> Value {
        let all = self.all_arguments(arguments);
        self.flatten(&all, Reach::Content)
    }

    fn call_own(&mut self, call: Id, function: FunctionId, arguments: &Arguments, this: Option<&Value>) -> Binding {
        let block = self.code.function(function).site.node;
        if self.frames.iter().any(|frame| frame.node == block) {
            let captures = self.own_captures();
            self.fill_captures(function);
            return self.call_foreign(call, function, captures, arguments, this).into();
        }
        let outer = this.map(|this| std::mem::replace(&mut self.this, this.clone()));
        let result = self.run_block(call, block, arguments);
        if let Some(outer) = outer {
            self.this = outer;
        }
        result
    }

    fn run_block(&mut self, call: Id, block: Id, arguments: &Arguments) -> Binding {
        let program = self.program;
        let Node::Block { parameters, body, .. } = program[block] else { return Binding::default() };
        if !self.state.is_reached {
            return Binding::default();
        }
        self.visited_blocks.insert(block);
        let frame = self.frames.len();
        self.frames.push(Frame::new(block));
        let values = self.bind(call, self.file.functions[&block], arguments, !self.is_lambda(block));
        for (&parameter, value) in program[parameters].iter().zip(values) {
            self.bind_parameter(parameter, value);
        }
        let mut result = self.run_round(frame, body);
        let mut broken = self.frames.pop().map(|frame| frame.broken).unwrap_or_default();

        let is_own = |variable: Var| program[variable].owner == block;
        broken.state.drop_variables(is_own);
        self.state.drop_variables(is_own);
        if self.is_lambda(block) {
            self.state.join(&broken.state);
            result.value.add(&broken.binding.value);
        } else if broken.state.is_reached {
            self.breaks.entry(block).or_default().add(&broken.state, &broken.binding);
        }
        let first = program[parameters].first().and_then(|&first| self.variable_of_parameter(first));
        result.verdict = about_parameter(result.verdict, first);
        result
    }

    pub(super) fn variable_of_parameter(&self, parameter: Id) -> Option<Var> {
        let Node::Parameter { variable, .. } = self.program[parameter] else { return None };
        self.program.local(variable?)
    }

    fn call_foreign(
        &mut self,
        call: Id,
        function: FunctionId,
        captures: Place,
        arguments: &Arguments,
        this: Option<&Value>,
    ) -> Value {
        let site = self.code.function(function).site;
        let program = self.code.file(site).program();
        let unpacks = !program[site.node].opens_scope() && !is_lambda(program, site.node);
        let captures = Value::of(Atom::Object(captures));
        let inputs = Inputs {
            parameters: self.bind(call, function, arguments, unpacks),
            this: this.cloned().unwrap_or_else(|| self.read(&captures, Key::SELF)),
            block: self.read(&captures, Key::BLOCK).with(&arguments.block),
            captures,
        };
        self.apply(call, function, &inputs, false)
    }

    /// The caller finds out what it is, and what it gives.
    fn call_input(&mut self, call: Id, closure: Place, arguments: &Arguments) -> Value {
        let count = arguments.positional.len() + if arguments.spread.is_some() { SPREAD_ARGUMENTS } else { 0 };
        let mut values: Vec<Value> = (0..count).map(|index| self.argument(arguments, index)).collect();
        values.extend(arguments.keywords.clone());
        let values: Vec<Value> = values.into_iter().map(|value| self.passed(value, call)).collect();
        add_arguments(self.summary.invocations.entry(closure).or_default(), &values);
        // The closure may write to any object that this function can see.
        self.state.overrides.retain(|&((place, _), _)| !place.is_input());
        self.input(Root::Result(closure))
    }

    fn is_captured(&self, variable: Var) -> bool {
        self.program[variable].owner < self.root.node
    }

    /// What a variable of the code around this function holds.
    pub(super) fn captured(&mut self, variable: Var) -> Value {
        if !self.is_captured(variable) {
            return Value::default();
        }
        let captures = self.input(Root::Captures);
        self.read(&captures, Key::Hidden(variable.index() as u32))
    }

    pub(super) fn write_captured(&mut self, variable: Var, value: &Value) {
        if self.is_captured(variable) {
            let captures = self.input(Root::Captures);
            self.write(&captures, Key::Hidden(variable.index() as u32), value);
        }
    }

    /// For a closure of this run that is called elsewhere.
    pub(super) fn fill_captures(&mut self, function: FunctionId) {
        let captures = Value::of(Atom::Object(self.own_captures()));
        for (key, value) in self.captures_of(function) {
            self.write(&captures, key, &value);
        }
    }

    fn captures_of(&mut self, function: FunctionId) -> Vec<(Key, Value)> {
        let (program, block) = (self.program, self.code.function(function).site.node);
        let mut variables: Vec<Var> = program.subtree(block).filter_map(|node| program.local(node)).collect();
        variables.retain(|&variable| program[variable].owner < block);
        variables.sort_unstable();
        variables.dedup();
        let mut captures = vec![(Key::SELF, self.this.clone()), (Key::BLOCK, self.own_block())];
        for variable in variables {
            let held = self.ever_held.get(&variable).cloned().unwrap_or_default();
            captures.push((Key::Hidden(variable.index() as u32), held.with(&self.captured(variable))));
        }
        captures
    }

    /// The closure as a constant or a global holds it, whose captures are then shared too.
    pub(super) fn share_closure(&mut self, function: FunctionId, captures: Place) -> Atom {
        let holder = self.analysis.places.root(Root::Module(sym("(closure)").nth(function as usize)));
        let held = if captures == self.own_captures() {
            self.captures_of(function)
        } else {
            self.heap.get(&captures).into_iter().flatten().map(|(&key, value)| (key, value.clone())).collect()
        };
        for (key, value) in held.into_iter().filter(|&(key, _)| key != Key::SELF && key != Key::BLOCK) {
            let taints = self.flatten(&value, Reach::Content);
            self.write(&Value::of(Atom::Object(holder)), key, &taints);
        }
        Atom::Closure(function, holder)
    }
}

fn is_lambda(program: &Program, block: Id) -> bool {
    match program.parent(block).map(|parent| program[parent]) {
        Some(Node::Lambda { .. }) => true,
        Some(Node::Call { name, block: Some(own), .. }) => {
            own == block && matches!(&program[name], "lambda" | "define_method")
        }
        _ => false,
    }
}

/// Keeps only what the verdict of a block says of its first parameter, as `Parameter(0)`.
fn about_parameter(mut verdict: Verdict, variable: Option<Var>) -> Verdict {
    for subjects in verdict.lists() {
        subjects.retain(|subject| variable.is_some_and(|variable| subject.base == Base::Variable(variable)));
        subjects.iter_mut().for_each(|subject| subject.base = Base::Parameter(0));
    }
    verdict
}
