//! Calls, `super`, `yield` and `for`.

use super::builder::{Builder, START};
use super::*;
use ril_ir::{CallForm, Id, Kind, Node, Value};

impl Builder<'_> {
    pub fn invocation(&mut self, id: Id) -> OpId {
        let program = self.program;
        let keyword = Span { end: program.span(id).end.min(program.span(id).start + 5), ..program.span(id) };
        match program[id] {
            Node::Call { .. } => self.method_call(id),
            Node::Super { arguments, block, .. } => {
                let routines = &self.unit.body.routines;
                let name = self.open.iter().rev().find_map(|it| routines[it.routine as usize].name).unwrap_or_default();
                let this = self.this();
                let call = Call { kind: CallKind::Super, may_be_private: true, ..Call::new(name, this) };
                self.finish_call(call, &program[arguments], block, keyword)
            }
            Node::Yield { arguments, .. } => {
                let call =
                    Call { kind: CallKind::Yield, ..Call::new(Sym::default(), self.literal(ClassId::NIL, None)) };
                self.finish_call(call, &program[arguments], None, keyword)
            }
            Node::For { collection, block, .. } => {
                let call = Call::new(self.name("each"), self.operand(collection));
                self.finish_call(call, &[], Some(block), Span { end: keyword.start + 3, ..keyword })
            }
            _ => self.add(Op::Unknown, id),
        }
    }

    fn method_call(&mut self, id: Id) -> OpId {
        let program = self.program;
        let Node::Call { receiver, name, arguments, block, form, mut name_location, .. } = program[id] else {
            return self.add(Op::Unknown, id);
        };
        if matches!(form, CallForm::Interpolation | CallForm::SharedInterpolation) {
            receiver.into_iter().for_each(|it| _ = self.operand(it));
            return self.literal(ClassId::STRING, None);
        }
        let (mut name, mut arguments) = (program[name].to_owned(), &program[arguments]);
        let receiver_op = receiver.map(|it| self.operand(it)).unwrap_or_else(|| self.this());
        let mut call = Call::new(Sym::default(), receiver_op);
        call.may_be_private = receiver.is_none_or(|it| program[it].kind() == Kind::SelfValue);
        call.is_checkable = form != CallForm::Command && !self.is_guarded(id);
        if let ("send" | "__send__" | "public_send", [first, rest @ ..]) = (name.as_str(), arguments) {
            // Sockets have a `send` of their own, which takes a string.
            let is_symbol = matches!(program[program.resolve(*first)], Node::Literal { value: Value::Symbol(_) });
            match self.text_of(*first) {
                Some(sent) if is_symbol || name != "send" || rest.is_empty() => {
                    (call.may_be_private, call.is_checkable) = (name != "public_send", false);
                    (name, arguments, name_location) = (sent, rest, program.span(*first));
                }
                Some(_) => {}
                None => call.kind = CallKind::Dynamic(START),
            }
        }
        call.name = self.name(&name);
        let op = self.finish_call(call, arguments, block, name_location);
        self.reflect(op, &name, receiver, arguments);
        self.declare(op, &name, receiver, arguments).or_else(|| self.reflected_read(op, &name, arguments)).unwrap_or(op)
    }

    fn finish_call(&mut self, mut call: Call, arguments: &[Id], block: Option<Id>, span: Span) -> OpId {
        let program = self.program;
        call.arguments = self.items(arguments).into();
        call.is_certain = self.is_certain();
        call.has_keywords = arguments.last().is_some_and(|&it| program[it].kind() == Kind::Keywords);
        if let CallKind::Dynamic(name) = &mut call.kind {
            *name = call.arguments[0].value;
        }
        let passed = block.and_then(|it| if let Node::BlockPass { value } = program[it] { Some(value) } else { None });
        let symbol = passed.filter(|&it| matches!(program[it], Node::Literal { value: Value::Symbol(_) }));
        call.block = passed.filter(|_| symbol.is_none()).map(|it| self.operand(it));
        let op = self.effect(Op::Call(Box::new(call)), span);
        self.unit.calls.push((op, self.statement));
        let closure = match (block, symbol) {
            (_, Some(symbol)) => self.symbol_block(symbol, op),
            (Some(block), _) if passed.is_none() => self.closure(block, Some(op), false),
            _ => return op,
        };
        if let Op::Call(call) = &mut self.unit.body.ops[op as usize] {
            call.block = Some(closure);
        }
        op
    }

    /// `&:name` is a block that calls the method on its first argument.
    fn symbol_block(&mut self, symbol: Id, call: OpId) -> OpId {
        let (closure, name) = (self.closure(symbol, Some(call), false), self.text_of(symbol).unwrap_or_default());
        self.open.extend(self.waiting.pop());
        let op = self.add(Op::Parameter(0), symbol);
        let result = self.implied_call(op, &name, &[], symbol);
        if let Some(open) = self.open.pop() {
            let routine = &mut self.unit.body.routines[open.routine as usize];
            routine.parameters.push(Parameter { kind: ParameterKind::Required, name: Sym::default(), op });
            self.unit.body.ops[routine.result as usize] = Op::Leave([result].into());
        }
        closure
    }

    /// A call that Ruby makes for the code that is written.
    pub fn implied_call(&mut self, receiver: OpId, name: &str, arguments: &[OpId], node: Id) -> OpId {
        let arguments = arguments.iter().map(|&value| Item { value, is_splat: false }).collect();
        let is_implied = self.program[node].kind() != Kind::Literal;
        let call = Call { arguments, is_implied, ..Call::new(self.name(name), receiver) };
        let op = self.add(Op::Call(Box::new(call)), node);
        self.unit.calls.push((op, self.statement));
        self.accesses.effects.push((self.statement, op));
        op
    }

    /// Whether the code around the call expects that it may fail: it rescues that, or has asked what exists.
    fn is_guarded(&self, call: Id) -> bool {
        let program = self.program;
        let is_expected = |it: Id| matches!(program[it], Node::Constant { name, .. } if matches!(&program[name], "NoMethodError" | "NameError" | "ArgumentError"));
        program.ancestors(call).take_while(|&it| it > program[self.scope].node).take(64).any(|it| match program[it] {
            Node::Defined { .. } => true,
            Node::Begin { rescues, .. } => {
                program[rescues].iter().any(|&clause| clause > call && program.parts(clause).any(is_expected))
            }
            _ => false,
        })
    }
}

impl Call {
    pub(super) fn new(name: Sym, receiver: OpId) -> Self {
        Self {
            kind: CallKind::Method,
            name,
            receiver,
            arguments: Box::default(),
            has_keywords: false,
            block: None,
            breaks: None,
            previous: START,
            may_be_private: false,
            is_checkable: false,
            is_implied: false,
            is_certain: false,
        }
    }
}
