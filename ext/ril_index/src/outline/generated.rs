//! The methods that Ruby writes itself for `attr_*`. Each gets a unit, as if it had source.

use super::builder::{Builder, Seed};
use super::calls::WrittenCall;
use super::methods::KeySort;
use super::{Call, Meaning, Op, OpId, Owner, Storage, This, Unit, UnitKind};
use crate::symbol::Sym;
use ril_ir::{Id, ParameterKind};

/// Where a generated method comes from, and where it goes.
#[derive(Clone, Copy)]
pub(super) struct Maker {
    pub owner: Owner,
    /// The call that makes it.
    pub op: OpId,
    /// What stands for it in the source.
    pub node: Id,
}

/// The body of a method in the making.
pub(super) struct Draft(Unit);

impl Builder<'_> {
    /// `attr`, `attr_reader`, `attr_writer` or `attr_accessor`.
    pub fn attributes(&mut self, call: &WrittenCall<'_>) {
        let module = self.module_named(call.receiver);
        // Many objects have an `attr` of their own.
        if module.is_none() && call.name == "attr" {
            return;
        }
        if module.is_none() && !self.tables.is_library {
            self.declare_attributes_without_owner(call);
        }
        let first_generated = self.generated.len();
        for &argument in call.arguments {
            let Some((owner, name)) = module.zip(self.text_of(argument)) else { return self.mark_dynamic(module) };
            let variable = self.name(&format!("@{name}"));
            let maker = Maker { owner, op: call.op, node: argument };
            if call.name != "attr_writer" {
                self.generate_reader(maker, &name, variable);
            }
            if matches!(call.name, "attr_writer" | "attr_accessor") {
                self.generate_writer(maker, &name, variable);
            }
        }
        self.annotate_attributes(first_generated);
    }

    /// As in `class << object`. Any object may then have them.
    fn declare_attributes_without_owner(&mut self, call: &WrittenCall<'_>) {
        let endings: &[&str] = match call.name {
            "attr_reader" => &[""],
            "attr_writer" => &["="],
            _ => &["", "="],
        };
        for &argument in call.arguments {
            let Some(attribute) = self.text_of(argument) else { continue };
            for ending in endings {
                let name = self.name(&format!("{attribute}{ending}"));
                let declaration = self.declaration(name, None, Meaning::Opaque, call.op);
                self.add_declaration(declaration, self.program.span(argument));
            }
        }
    }

    pub fn generate_reader(&mut self, maker: Maker, name: &str, variable: Sym) {
        self.generate(maker, name, |draft| draft.read(variable));
    }

    pub fn generate_writer(&mut self, maker: Maker, name: &str, variable: Sym) {
        let parameter = self.name("value");
        self.generate(maker, &format!("{name}="), |draft| {
            let value = draft.parameter(ParameterKind::Required, parameter);
            draft.write(variable, value);
            value
        });
    }

    /// `write_body` gives the method's result.
    pub fn generate(&mut self, maker: Maker, name: &str, write_body: impl FnOnce(&mut Draft) -> OpId) {
        let name = self.name(name);
        let span = self.program.span(maker.node);
        let key = self.fresh_key_of(KeySort::GeneratedUnit, name);
        let this = This::Instance(maker.owner, false);
        let seed = Seed { key, parent: Some(self.seed.key), this, name: Some(name), ..self.seed };
        let mut draft = Draft(seed.empty_unit(UnitKind::Method, span));
        let result = write_body(&mut draft);
        let Draft(mut unit) = draft;
        unit.set_results(0, [result].into());
        unit.body.is_generated = true;
        self.generated.push(unit);

        let mut declaration = self.declaration(name, Some(maker.owner), Meaning::Routine(key, 0), maker.op);
        declaration.set_visibility(self.visibility_for_macros());
        self.add_declaration(declaration, span);
    }
}

impl Draft {
    pub fn add(&mut self, op: Op) -> OpId {
        self.0.add(op, 0, self.0.span)
    }

    pub fn parameter(&mut self, kind: ParameterKind, name: Sym) -> OpId {
        self.0.add_parameter(0, kind, name, self.0.span)
    }

    pub fn read(&mut self, name: Sym) -> OpId {
        self.add(Op::Read { name, storage: Storage::Instance, is_assigned: false })
    }

    pub fn write(&mut self, name: Sym, value: OpId) {
        self.add(Op::Write { name, storage: Storage::Instance, value, is_certain: true });
    }

    pub fn call(&mut self, call: Call) -> OpId {
        self.add(Op::Call(Box::new(call)))
    }
}
