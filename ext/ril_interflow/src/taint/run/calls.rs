//! Calls: what they match, and which of their callees run.

use super::Run;
use super::arguments::Arguments;
use super::operands::field_key;
use crate::code::{Call, Sort};
use crate::taint::place::Key;
use crate::taint::rules::{CallSite, Operand, Position};
use crate::taint::state::{Binding, Verdict};
use crate::taint::summary::Outlet;
use crate::taint::value::{Atom, Reach, Value};
use ril_infer::{Accessor, Detour};
use ril_ir::{CallForm, Id, Node, Value as Literal};

/// A call, with the values of its operands.
#[derive(Clone)]
pub struct Send<'a> {
    /// The statement, or the symbol of `&:name`.
    pub node: Id,
    pub name: &'a str,
    pub links: &'a Call,
    pub receiver: Value,
    /// None for `self`.
    pub receiver_node: Option<Id>,
    pub receiver_verdict: Verdict,
    pub arguments: Arguments,
    /// Without the name that `send` is given.
    pub argument_nodes: &'a [Id],
    /// The symbol of `&:name`.
    pub block_symbol: Option<Id>,
}

/// The first of the parts of the root's allocations that stand for the object of each insertion.
const INSERTED: u32 = 1 << 24;

impl Send<'_> {
    pub fn has_block(&self) -> bool {
        self.block_symbol.is_some() || !self.arguments.block.is_empty()
    }
}

impl<'a> Run<'_, 'a> {
    /// For `Call`, `Super`, `Yield` and `For`.
    pub(super) fn run_call(&mut self, statement: Id) -> Binding {
        if let Some(object) = self.object_of_inserted_code(statement) {
            return object.into();
        }
        let is_cleaned = self.is_cleaned(statement);
        let send = self.evaluate_send(statement);
        self.may_raise(None, &Value::default());
        let mut result = self.with_breaks(statement, |run| run.dispatch(send));
        if is_cleaned {
            result.value = self.allocate(statement, 0, Sort::Text);
        }
        result
    }

    /// In code that a macro has inserted, `allocate` gives an object that has the instance variables of `self`. Where
    /// `self` is a class or the top level, the code has one such object to itself.
    fn object_of_inserted_code(&mut self, statement: Id) -> Option<Value> {
        let insertion = self.file.insertion(statement).filter(|_| self.file.counterpart(statement).is_none())?;
        if !matches!(self.program[statement], Node::Call { name, .. } if &self.program[name] == "allocate") {
            return None;
        }
        if self.code.function(self.function).runs_on_instance {
            return Some(self.this.clone());
        }
        Some(self.allocate(self.root.node, INSERTED + insertion, Sort::Other))
    }

    fn evaluate_send(&mut self, statement: Id) -> Send<'a> {
        let program = self.program;
        let (receiver, name, argument_nodes): (_, &str, &[Id]) = match program[statement] {
            Node::Call { receiver, name, arguments, .. } => (receiver, &program[name], &program[arguments]),
            Node::For { collection, .. } => (Some(collection), "each", &[]),
            Node::Super { arguments, .. } => (None, self.method_name(), &program[arguments]),
            Node::Yield { arguments, .. } => (None, "", &program[arguments]),
            _ => unreachable!("no other statement calls"),
        };
        let receiver_node = receiver.filter(|&receiver| !matches!(program[receiver], Node::SelfValue {}));
        let receiver = receiver_node.map(|receiver| self.binding(receiver)).unwrap_or_else(|| self.this.clone().into());
        let mut send = Send {
            node: statement,
            name,
            links: self.code.call_in(self.function, statement),
            receiver: receiver.value,
            receiver_node,
            receiver_verdict: receiver.verdict,
            arguments: self.arguments(argument_nodes),
            argument_nodes,
            block_symbol: None,
        };
        match program[statement].block().map(|block| (block, program[block])) {
            Some((_, Node::BlockPass { value })) if self.symbol_at(value).is_some() => send.block_symbol = Some(value),
            Some((_, Node::BlockPass { value })) => send.arguments.block = self.operand(value),
            Some((block, _)) => send.arguments.block = self.closure(block),
            None if matches!(program[statement], Node::Super { .. }) => send.arguments.block = self.own_block(),
            None => {}
        }
        send
    }

    fn method_name(&self) -> &'a str {
        let program = self.program;
        match program[program[program.scope_of(self.statement)].node] {
            Node::Def { name, .. } => &program[name],
            _ => "super",
        }
    }

    pub(super) fn symbol_at(&self, node: Id) -> Option<&'a str> {
        let Node::Literal { value: Literal::Symbol(text) } = self.program[node] else { return None };
        str::from_utf8(&self.program[text]).ok()
    }

    /// What `&:name` does with a value.
    pub(super) fn send_symbol(&mut self, symbol: Id, arguments: &Arguments) -> Binding {
        let rest = arguments.positional.iter().skip(1).cloned().collect();
        self.dispatch(Send {
            node: symbol,
            name: self.symbol_at(symbol).unwrap_or_default(),
            links: self.code.call_in(self.function, symbol),
            receiver: arguments.first(),
            receiver_node: Some(symbol),
            receiver_verdict: Verdict::default(),
            arguments: Arguments::of(rest),
            argument_nodes: &[],
            block_symbol: None,
        })
    }

    fn dispatch(&mut self, mut send: Send<'a>) -> Binding {
        let sent_name = send.argument_nodes.first().and_then(|&first| self.symbol_at(first));
        let is_sent = matches!(send.name, "send" | "__send__" | "public_send") && !send.arguments.positional.is_empty();
        if is_sent && (send.links.is_sent || sent_name.is_some()) {
            self.check_sinks(&send);
            send.arguments.positional.remove(0);
            send.argument_nodes = &send.argument_nodes[1..];
            match sent_name {
                Some(name) => send.name = name,
                None => return self.run_callees(&send),
            }
        }
        self.check_sinks(&send);
        let (rules, site) = (self.analysis.rules, self.call_site(&send));
        let is_sanitizer = !rules.sanitizers.of_call(self.code, &site).is_empty();
        let is_source = !rules.sources.of_call(self.code, &site).is_empty()
            || (send.links.is_open() && rules.sources.has_all(self.code, &send.links.results));
        let source = if is_source { Value::of(Atom::Source(site.site)) } else { Value::default() };
        let mut result = if is_sanitizer && send.links.is_open() {
            self.run_with_fixed_yield(&send, &Value::default())
        } else if is_source && send.links.is_open() {
            self.run_with_fixed_yield(&send, &source)
        } else {
            self.run_callees(&send)
        };
        if is_sanitizer {
            result.value = self.allocate(send.node, 0, send.links.result_sort);
        } else if send.links.gives_only_numbers() {
            result.value = Value::default();
        }
        if !is_sanitizer {
            result.value.add(&source);
        }
        if self.is_local_of_template(&send) {
            result.value.add(&self.template_local(send.name));
        }
        result
    }

    /// For a source or a sanitizer that a library may run. It decides what its block is given, and passes its arguments
    /// only to the project's own methods.
    fn run_with_fixed_yield(&mut self, send: &Send<'a>, yielded: &Value) -> Binding {
        let mut result = Binding::from(self.yield_often(send, &Arguments::of(vec![yielded.clone()])).value);
        if !send.links.functions.is_empty() {
            result.value.add(&self.run_callees(send).value);
        } else if send.name.ends_with('?') {
            result.verdict = self.verdict_of_call(send);
        }
        result
    }

    fn is_local_of_template(&self, send: &Send) -> bool {
        self.code.function(self.function).is_template
            && matches!(self.program[send.node], Node::Call { form: CallForm::Bare, .. })
    }

    fn call_site(&self, send: &Send<'a>) -> CallSite<'a> {
        // Matchers know `super` by the methods that it runs, and not by a name alone.
        let is_named = !matches!(self.program[send.node], Node::Super { .. } | Node::For { .. });
        let name = if is_named { send.name } else { "" };
        CallSite { site: self.site(send.node), name, receiver: send.receiver_node, links: send.links }
    }

    fn check_sinks(&mut self, send: &Send<'a>) {
        let rules = self.analysis.rules;
        for number in rules.sinks.of_call(self.code, &self.call_site(send)) {
            for position in &rules.positions[number] {
                let value = self.value_at(send, position);
                let reach = if self.analysis.is_small() { position.reach } else { position.reach.min(Reach::Content) };
                let taints = self.flatten(&value, reach);
                self.emit(Outlet::Sink(self.site(send.node)), &taints);
            }
        }
    }

    fn value_at(&mut self, send: &Send, position: &Position) -> Value {
        let arguments = &send.arguments;
        match position.operand {
            Operand::Receiver => send.receiver.clone(),
            Operand::Arguments => self.all_arguments(arguments),
            Operand::Keyword(name) => {
                let hash = arguments.keywords.as_ref().or(arguments.positional.last());
                let objects = hash.map(|hash| hash.only(|atom| arguments.keywords.is_some() || !atom.is_taint()));
                self.read(&objects.unwrap_or_default(), Key::Named(name))
            }
            Operand::Positional(first, usize::MAX) => self.arguments_from(arguments, first),
            Operand::Positional(first, last) => {
                let known = last.min(first.max(arguments.positional.len()) + MAX_SPREAD_POSITIONS);
                (first..=known).fold(Value::default(), |all, index| all.with(&self.argument(arguments, index)))
            }
        }
    }

    fn run_callees(&mut self, send: &Send<'a>) -> Binding {
        let links = send.links;
        if matches!(self.program[send.node], Node::Yield { .. }) {
            let block = self.own_block();
            return self.invoke(send.node, &block, &send.arguments, None);
        }
        let is_made = links.allocates && !links.is_unresolved;
        let made = links.allocates.then(|| self.allocate(send.node, 0, links.result_sort));
        // A tainted text is no object of our classes, and the unknown method passes it on in any case.
        let is_data = links.is_unresolved
            || (!self.analysis.is_small()
                && links.functions.iter().all(|&function| self.code.is_of_own_class(function)));
        let objects = is_data.then(|| send.receiver.only(|atom| !atom.is_taint()));
        let this = made.as_ref().or(objects.as_ref()).unwrap_or(&send.receiver);
        let is_only = links.functions.len() + links.accessors.len() == 1 && !links.is_open();

        let relevance = self.analysis.relevance;
        let mut result = Binding { value: Value::default(), verdict: Verdict::NEVER };
        let mut add = |one: Binding| {
            result.value.add(&one.value);
            result.verdict.meet(&one.verdict);
        };
        for &function in links.functions.iter().filter(|&&function| relevance.matters(function)) {
            let one = self.call_function(send, function, this, is_only);
            if !self.code.function(function).is_hook && !is_made {
                add(one);
            }
        }
        for accessor in &links.accessors {
            let value = self.run_accessor(send, accessor, this, is_only);
            if !is_made {
                add(value.into());
            }
        }
        // In a large project, the methods that are found stand for those that are not.
        let is_answered = !self.analysis.is_small() && !links.runs_library && !links.functions.is_empty();
        if links.detour == Detour::Missing {
            add(self.run_method_missing(send).into());
        }
        if links.is_open() && !is_answered && !self.assign_attributes(send, made.as_ref().unwrap_or(&send.receiver)) {
            add(self.run_library_call(send));
        } else if links.is_unresolved {
            add(Binding { value: send.receiver.taints(), verdict: Verdict::NEVER });
        }
        if let Some(object) = made {
            add(object.into());
        }
        if let Some(block) =
            self.program[send.node].block().filter(|&block| matches!(self.program[block], Node::Block { .. }))
        {
            self.run_if_unvisited(block);
        }
        result
    }

    fn run_accessor(&mut self, send: &Send, accessor: &Accessor, this: &Value, is_only: bool) -> Value {
        let object = if accessor.gives_self { self.copy_of(send.node, 0, Sort::Other, this) } else { this.clone() };
        let mut written = Value::default();
        for write in &accessor.writes {
            let mut value = write.position.map(|index| self.argument(&send.arguments, index)).unwrap_or_default();
            if let Some(keywords) = &send.arguments.keywords {
                match write.keyword {
                    Some(name) => _ = value.add(&self.read(keywords, Key::Named(name))),
                    None => _ = value.add(keywords),
                }
            }
            let value = self.passed(value, send.node);
            if is_only && accessor.writes.len() == 1 && write.keyword.is_none() {
                self.assign_field(&object, &write.variable, &value);
            } else {
                self.state.forget(|subject| !subject.steps.is_empty());
                self.write(&object, field_key(&write.variable), &value);
            }
            written.add(&value);
        }
        match &accessor.reads {
            Some(variable) => self.read(this, field_key(variable)),
            None if accessor.gives_self => object,
            None => written,
        }
    }

    /// Runs a call, and goes on after it also from each `break` in its block.
    fn with_breaks(&mut self, statement: Id, call: impl FnOnce(&mut Self) -> Binding) -> Binding {
        let mut result = call(self);
        let block = self.program[statement].block();
        if let Some(broken) = block.and_then(|block| self.breaks.remove(&block)) {
            self.state.join(&broken.state);
            result.value.add(&broken.binding.value);
            result.verdict = Verdict::default();
        }
        result
    }
}

/// How many elements of a splat a range of positions looks at.
const MAX_SPREAD_POSITIONS: usize = 16;
