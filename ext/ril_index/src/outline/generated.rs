//! The classes and methods that Ruby writes itself: for `attr_*`, `Struct`, `Data`, `Class.new` and delegation.

use super::builder::{Builder, Frame, Seed};
use super::*;
use crate::symbol::{Path, sym};
use ril_ir::{Id, Node, Value};

/// The body of a method in the making.
struct Draft(Unit);

impl Builder<'_> {
    pub fn attributes(&mut self, op: OpId, word: &str, receiver: Option<Id>, arguments: &[Id]) {
        let module = self.module_named(receiver);
        for &argument in arguments {
            let (Some(owner), Some(name)) = (module, self.text_of(argument)) else {
                // `attr :name, true` also makes a writer, and many objects have an `attr` of their own.
                return if word == "attr" && module.is_none() {
                } else {
                    self.mark_dynamic(module)
                };
            };
            let variable = self.name(&format!("@{name}"));
            let (reads, writes) = (word != "attr_writer", matches!(word, "attr_writer" | "attr_accessor"));
            self.accessors(owner, op, argument, variable, reads, writes);
        }
    }

    fn accessors(&mut self, owner: Owner, op: OpId, named: Id, variable: Sym, reads: bool, writes: bool) {
        let name = self.text_of(named).unwrap_or_default();
        if reads {
            self.generate(owner, op, &name, named, |draft| draft.read(variable));
        }
        if writes {
            self.generate(owner, op, &format!("{name}="), named, |draft| {
                let value = draft.parameter(ParameterKind::Required, sym("value"));
                draft.write(variable, value)
            });
        }
    }

    /// Forwardable's `def_delegator` and `def_delegators`, and ActiveSupport's `delegate`.
    pub fn delegators(&mut self, op: OpId, word: &str, arguments: &[Id]) {
        let (program, module) = (self.program, self.top().frame.module);
        let destination = |keywords: Id| match program[keywords] {
            Node::Keywords { entries } => match program[entries] {
                [only] => {
                    if let Node::Pair { key, value } = program[only] {
                        (self.text_of(key)? == "to").then_some(value)
                    } else {
                        None
                    }
                }
                _ => None,
            },
            _ => None,
        };
        let plan: Option<(Id, Vec<(Id, Id)>)> = match (word, arguments) {
            ("def_delegator", &[target, name, new_name]) => Some((target, vec![(name, new_name)])),
            ("delegate", [names @ .., last]) => {
                destination(*last).map(|it| (it, names.iter().map(|&it| (it, it)).collect()))
            }
            (_, [target, names @ ..]) => Some((*target, names.iter().map(|&it| (it, it)).collect())),
            _ => None,
        };
        let Some((owner, (target, names))) = module.zip(plan) else { return self.mark_dynamic(module) };
        let target = self.text_of(target).unwrap_or_default();
        for (name, new_name) in names {
            let (Some(name), Some(own)) = (self.text_of(name), self.text_of(new_name)) else {
                return self.mark_dynamic(module);
            };
            let (name, source) = (self.name(&name), self.name(&target));
            self.generate(owner, op, &own, new_name, |draft| {
                let receiver = match target.strip_prefix('@') {
                    Some(variable) if ril_ir::is_method_name(variable) => draft.read(source),
                    None if ril_ir::is_method_name(&target) => {
                        let this = draft.add(Op::SelfValue);
                        draft.add(Op::Call(Box::new(Call { may_be_private: true, ..Call::new(source, this) })))
                    }
                    _ => draft.add(Op::Unknown),
                };
                let value = draft.parameter(ParameterKind::Forwarding, sym("..."));
                draft.add(Op::Call(Box::new(Call {
                    arguments: [Item { value, is_splat: true }].into(),
                    ..Call::new(name, receiver)
                })))
            });
        }
    }

    /// `Class.new`, `Module.new`, `Struct.new` and `Data.define`.
    pub fn new_class(&mut self, op: OpId, word: &str, receiver: Id, arguments: &[Id]) -> Option<OpId> {
        let program = self.program;
        let Node::Constant { namespace: None, name: maker, .. } = program[program.resolve(receiver)] else {
            return None;
        };
        let kind = match (&program[maker], word) {
            ("Class", "new") => OpeningKind::Class(self.superclass(arguments.first().copied())),
            ("Module", "new") => OpeningKind::Module,
            (maker @ "Struct", "new") | (maker @ "Data", "define") => {
                OpeningKind::Class(Superclass::Opening(self.record(op, maker, arguments)))
            }
            _ => return None,
        };
        let path = program[self.statement].target().and_then(|it| self.path(it));
        let opening = self.opening(path, kind);
        let owner = Some(Owner::instances(opening));
        self.rebind(
            op,
            This::Module(Owner::instances(opening)),
            Frame { definee: owner, module: owner, ..Frame::default() },
        );
        Some(self.add(Op::Module(opening), self.statement))
    }

    /// The members go to an anonymous superclass, so that an `initialize` in the block can call `super`.
    fn record(&mut self, op: OpId, maker: &str, arguments: &[Id]) -> Sym {
        let (program, is_data) = (self.program, maker == "Data");
        let parent = Superclass::Named(Path { absolute: true, names: vec![self.name(maker)] });
        let opening = self.opening(None, OpeningKind::Class(parent));
        let (owner, mut members) = (Owner::instances(opening), Vec::new());
        let mut takes_positions = true;
        for &argument in arguments {
            match program[argument] {
                Node::Literal { value: Value::Symbol(_) } => {
                    let name = self.text_of(argument).unwrap_or_default();
                    let variable = self.name(&format!(":{name}"));
                    self.accessors(owner, op, argument, variable, true, !is_data);
                    members.push((sym(&name), variable));
                }
                Node::Keywords { .. } => {
                    takes_positions = !program.source.slice(program.span(argument)).ends_with(b"true")
                }
                Node::Literal { .. } => {}
                _ => self.mark_dynamic(Some(owner)),
            }
        }
        let place = self.statement;
        self.generate(owner, op, "initialize", place, |draft| {
            let positions = members.iter().filter(|_| takes_positions).map(|it| (ParameterKind::Optional, it));
            let all = positions.chain(members.iter().map(|it| (ParameterKind::OptionalKeyword, it)));
            let given: Vec<OpId> = all.map(|(kind, member)| draft.parameter(kind, member.0)).collect();
            let nil = draft.add(Op::Literal { class: ClassId::NIL, key: None });
            for (at, &(_, variable)) in members.iter().enumerate() {
                let ways: Vec<OpId> = given.iter().copied().skip(at).step_by(members.len()).collect();
                let omitted = ways.iter().fold(nil, |value, &parameter| draft.add(Op::Default { parameter, value }));
                let value = draft.add(Op::Join(ways.into_iter().chain((!is_data).then_some(omitted)).collect()));
                draft.write(variable, value);
            }
            nil
        });
        self.generate(owner, op, if is_data { "with" } else { "[]=" }, place, |draft| {
            let key = (!is_data).then(|| draft.parameter(ParameterKind::Required, sym("member")));
            let value = key.map(|_| draft.parameter(ParameterKind::Required, sym("value")));
            for &(name, variable) in &members {
                let value = value.unwrap_or_else(|| draft.parameter(ParameterKind::OptionalKeyword, name));
                draft.write(variable, value);
            }
            value.unwrap_or_else(|| draft.add(Op::SelfValue))
        });
        self.generate(owner, op, "deconstruct", place, |draft| {
            let items = members.iter().map(|it| Item { value: draft.read(it.1), is_splat: false }).collect();
            draft.add(Op::Array(items))
        });
        self.generate(owner, op, "deconstruct_keys", place, |draft| {
            draft.parameter(ParameterKind::Required, sym("keys"));
            let key = |name| Op::Literal { class: ClassId::SYMBOL, key: Some(Key::Symbol(name)) };
            let entries = members.iter().map(|it| (Some(draft.add(key(it.0))), draft.read(it.1))).collect();
            draft.add(Op::Hash(entries))
        });
        opening
    }

    /// `write` gives the method's result.
    fn generate(&mut self, owner: Owner, op: OpId, name: &str, named: Id, write: impl FnOnce(&mut Draft) -> OpId) {
        let (name, span) = (self.name(name), self.program.span(named));
        let key = self.fresh_key(name.nth(3));
        let seed = Seed {
            key,
            parent: Some(self.seed.key),
            this: This::Instance(owner, false),
            name: Some(name),
            ..self.seed
        };
        let mut draft = Draft(Unit::new(&seed, UnitKind::Method, span));
        let result = write(&mut draft);
        let body = &mut draft.0.body;
        body.ops[body.routines[0].result as usize] = Op::Leave([result].into());
        body.is_generated = true;
        self.generated.push(draft.0);
        self.declare_method(owner, name, Meaning::Routine(key, 0), op, span);
        ["value", "member", "keys", "..."].into_iter().for_each(|it| _ = self.name(it));
    }
}

impl Draft {
    fn add(&mut self, op: Op) -> OpId {
        self.0.add(op, 0, self.0.span)
    }

    fn parameter(&mut self, kind: ParameterKind, name: Sym) -> OpId {
        let op = self.add(Op::Parameter(self.0.body.routines[0].parameters.len()));
        self.0.body.routines[0].parameters.push(Parameter { kind, name, op });
        op
    }

    fn read(&mut self, name: Sym) -> OpId {
        self.add(Op::Read { name, storage: Storage::Instance, is_assigned: false })
    }

    fn write(&mut self, name: Sym, value: OpId) -> OpId {
        self.add(Op::Write { name, storage: Storage::Instance, value, is_certain: true });
        value
    }
}
