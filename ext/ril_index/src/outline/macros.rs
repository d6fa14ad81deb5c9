//! The calls that amount to declarations. They are known by their names.

use super::builder::{Builder, DefinitionContext, Visibility};
use super::calls::WrittenCall;
use super::reflection::is_understood_macro;
use super::{Owner, This, UnitKind};
use crate::symbol::sym;

/// How many of the latest macros are searched for a repeat. An older repeat does no harm.
const MAX_MACROS_SEARCHED: usize = 8;

impl Builder<'_> {
    pub fn expand_macro(&mut self, call: &WrittenCall<'_>) {
        self.note_macro_call(call);
        match call.name {
            "include" | "prepend" | "extend" | "import_methods" if self.is_on_refinement(call.receiver) => {
                self.mark_dynamic(None);
            }
            "include" | "prepend" | "extend" => self.mix_in(call),
            "class_eval" | "module_eval" | "class_exec" | "module_exec" => self.class_eval(call),
            "instance_eval" | "instance_exec" | "eval" => self.instance_eval(call),
            "define_method" | "define_singleton_method" => self.define_method(call),
            "alias_method" => self.alias_method(call),
            "undef_method" => self.undef_method(call),
            "attr" | "attr_reader" | "attr_writer" | "attr_accessor" => self.attributes(call),
            _ if call.receiver.is_some() => self.note_modules_handed_to(call),
            "def_delegator" | "def_delegators" | "delegate" if self.tables.is_library => self.delegators(call),
            "def_delegator" | "def_delegators" | "delegate" if !self.is_understood() => {
                self.mark_dynamic(self.context().module);
            }
            "public" => self.set_visibility(call, Visibility::Public),
            "protected" => self.set_visibility(call, Visibility::Protected),
            "private" => self.set_visibility(call, Visibility::Private),
            "module_function" => self.set_visibility(call, Visibility::ModuleFunction),
            "private_class_method" => self.set_visibility_of_class_methods(call, Visibility::Private),
            "public_class_method" => self.set_visibility_of_class_methods(call, Visibility::Public),
            "refine" => self.refine(call),
            "using" => self.using(call),
            "lambda" => self.make_block_a_lambda(call.op, None),
            "new" | "define" => {}
            _ if self.is_understood() => {}
            _ => {
                self.note_modules_handed_to(call);
                self.note_unknown_macro(call);
            }
        }
    }

    fn class_eval(&mut self, call: &WrittenCall<'_>) {
        let module = self.module_named(call.receiver);
        self.rebind_to_receiver(call, module, module);
        if self.block_at(call.op).is_none() {
            self.mark_dynamic(module);
        }
    }

    /// Most objects that evaluate text are no classes, so only one that is known to be a class becomes dynamic.
    fn instance_eval(&mut self, call: &WrittenCall<'_>) {
        let is_plain_eval = call.name == "eval";
        let module = self.module_named(if is_plain_eval { None } else { call.receiver });
        let definee = if is_plain_eval { module } else { module.and_then(Owner::singleton_class) };
        self.rebind_to_receiver(call, module, definee);
        if self.block_at(call.op).is_none() && module.is_some() {
            self.mark_dynamic(module);
        }
    }

    fn rebind_to_receiver(&mut self, call: &WrittenCall<'_>, module: Option<Owner>, definee: Option<Owner>) {
        let this = self.unit.body.call(call.op).map_or(This::Unknown, |call| This::Value(call.receiver));
        let is_for_includer = call.receiver.is_some_and(|receiver| self.is_includer(receiver));
        let context = DefinitionContext { definee, module, is_for_includer, ..DefinitionContext::default() };
        self.rebind_block(call.op, this, context);
    }

    /// A method that a class body calls on itself may define others.
    fn note_unknown_macro(&mut self, call: &WrittenCall<'_>) {
        let Some(module) = self.context().module.filter(|_| self.unit.body.kind == UnitKind::Module) else { return };
        if !is_understood_macro(call.name) && !call.name.ends_with('?') {
            self.note_methods_handed_to(call);
        }
        let called = (module.opening, sym(call.name));
        let macros = &mut self.outline.structure.macros;
        if !macros.iter().rev().take(MAX_MACROS_SEARCHED).any(|&earlier| earlier == called) {
            macros.push(called);
        }
    }
}
