//! The classes that `Struct.new` and `Data.define` make.
//!
//! Each member is kept in an instance variable that no source can name: `:size` for `size`.

use super::builder::Builder;
use super::calls::WrittenCall;
use super::generated::{Draft, Maker};
use super::{Item, Key, Op, OpId, OpeningKind, Owner, Superclass};
use crate::symbol::{ClassId, Path, Sym};
use ril_ir::{Node, ParameterKind, Value};

struct Record {
    members: Vec<Member>,
    /// It is a `Data`, whose members must all be given and never change.
    is_data: bool,
    /// False after `keyword_init: true`.
    takes_positions: bool,
}

struct Member {
    name: Sym,
    variable: Sym,
}

impl Builder<'_> {
    /// The members go to an anonymous superclass, so that an `initialize` in the block can call `super`.
    pub fn record_class(&mut self, call: &WrittenCall<'_>, superclass: &str) -> Sym {
        let is_data = superclass == "Data";
        let superclass = Superclass::Named(Path { absolute: true, names: vec![self.name(superclass)] });
        let opening = self.opening(None, OpeningKind::Class(superclass));
        let maker = Maker { owner: Owner::instances(opening), op: call.op, node: self.statement };
        let record = self.declare_members(call, maker, is_data);

        self.generate(maker, "initialize", |draft| record.initialize(draft));
        if is_data {
            self.generate(maker, "with", |draft| record.with(draft));
        } else {
            let parameters = ["member", "value"].map(|name| self.name(name));
            self.generate(maker, "[]=", |draft| record.set_any_member(draft, parameters));
        }
        self.generate(maker, "deconstruct", |draft| record.deconstruct(draft));
        let parameter = self.name("keys");
        self.generate(maker, "deconstruct_keys", |draft| record.deconstruct_keys(draft, parameter));
        opening
    }

    fn declare_members(&mut self, call: &WrittenCall<'_>, maker: Maker, is_data: bool) -> Record {
        let program = self.program;
        let mut record = Record { members: Vec::new(), is_data, takes_positions: true };
        for &argument in call.arguments {
            match program[argument] {
                Node::Literal { value: Value::Symbol(_) } => {
                    let name = self.text_of(argument).unwrap_or_default();
                    let variable = self.name(&format!(":{name}"));
                    let maker = Maker { node: argument, ..maker };
                    self.generate_reader(maker, &name, variable);
                    if !is_data {
                        self.generate_writer(maker, &name, variable);
                    }
                    record.members.push(Member { name: self.name(&name), variable });
                }
                Node::Keywords { .. } => {
                    record.takes_positions = !program.source.slice(program.span(argument)).ends_with(b"true");
                }
                // A string names the class.
                Node::Literal { .. } => {}
                _ => self.mark_dynamic(Some(maker.owner)),
            }
        }
        record
    }
}

impl Record {
    /// A member may be given by its position or by its name. In a `Struct` it is `nil` if it is given neither way.
    fn initialize(&self, draft: &mut Draft) -> OpId {
        let by_position =
            if self.takes_positions { self.parameters(draft, ParameterKind::Optional) } else { Vec::new() };
        let by_name = self.parameters(draft, ParameterKind::OptionalKeyword);
        let nil = draft.add(Op::Literal { class: ClassId::NIL, key: None });
        for (index, member) in self.members.iter().enumerate() {
            let mut values: Vec<OpId> = by_position.get(index).copied().into_iter().chain([by_name[index]]).collect();
            let omitted = values.iter().fold(nil, |value, &parameter| draft.add(Op::Default { parameter, value }));
            if !self.is_data {
                values.push(omitted);
            }
            let value = draft.add(Op::Join(values.into()));
            draft.write(member.variable, value);
        }
        nil
    }

    fn parameters(&self, draft: &mut Draft, kind: ParameterKind) -> Vec<OpId> {
        self.members.iter().map(|member| draft.parameter(kind, member.name)).collect()
    }

    fn with(&self, draft: &mut Draft) -> OpId {
        for member in &self.members {
            let value = draft.parameter(ParameterKind::OptionalKeyword, member.name);
            draft.write(member.variable, value);
        }
        draft.add(Op::SelfValue)
    }

    fn set_any_member(&self, draft: &mut Draft, parameters: [Sym; 2]) -> OpId {
        let [_, value] = parameters.map(|name| draft.parameter(ParameterKind::Required, name));
        for member in &self.members {
            draft.write(member.variable, value);
        }
        value
    }

    fn deconstruct(&self, draft: &mut Draft) -> OpId {
        let items = self.members.iter().map(|member| Item::single(draft.read(member.variable))).collect();
        draft.add(Op::Array(items))
    }

    fn deconstruct_keys(&self, draft: &mut Draft, parameter: Sym) -> OpId {
        draft.parameter(ParameterKind::Required, parameter);
        let mut entries = Vec::new();
        for member in &self.members {
            let key = draft.add(Op::Literal { class: ClassId::SYMBOL, key: Some(Key::Symbol(member.name)) });
            entries.push((Some(key), draft.read(member.variable)));
        }
        draft.add(Op::Hash(entries.into()))
    }
}
