//! `refine` and `using`.
//!
//! A `using` holds from its place to the end of its file, class body or block, and in all that is written there.

use super::builder::{Builder, DefinitionContext};
use super::calls::WrittenCall;
use super::{This, UnitKind, Using};
use crate::symbol::{Path, Sym};
use ril_ir::{Id, Kind};
use std::sync::Arc;

/// A point from which one more module is in use, by its place among those of the file.
#[derive(Clone, Copy)]
pub(super) struct Activation(usize);

impl Builder<'_> {
    /// The modules that are in use at the statement, the latest first.
    pub fn refinements(&self) -> Option<Arc<[Using]>> {
        let Activation(index) = self.routine().activation?;
        Some(self.tables.activations[index].clone())
    }

    /// Definitions in the block go to the refined class, and all of the module's refinements are active in it.
    pub fn refine(&mut self, call: &WrittenCall<'_>) {
        let (Some(module), &[refined]) = (self.context().module, call.arguments) else { return };
        let Some(block) = self.block_at(call.op) else { return };
        let owner = self.module_named(Some(refined));
        let context = DefinitionContext { refinement: Some(module.opening), ..DefinitionContext::of_class_body(owner) };
        self.rebind_block(call.op, This::Unknown, context);
        let activation = self.activate(Using::module_of(module.opening));
        if let Some(waiting) = self.waiting.iter_mut().rfind(|waiting| waiting.id == block) {
            waiting.activation = Some(activation);
        }
    }

    /// Ruby's own `using` takes one module, and cannot stand in a method.
    pub fn using(&mut self, call: &WrittenCall<'_>) {
        let program = self.program;
        let &[argument] = call.arguments else { return };
        if self.unit.body.kind == UnitKind::Method || matches!(program[argument].kind(), Kind::Literal | Kind::Keywords)
        {
            return;
        }
        let (lexical, module) = self.module_given(argument);
        let is_certain = program.parent(self.statement) == Some(self.routine().node);
        let using = Using { lexical, module, is_certain };
        self.routine_mut().activation = Some(self.activate(using));
    }

    fn activate(&mut self, using: Using) -> Activation {
        let earlier = self.refinements().unwrap_or_default();
        self.tables.activations.push([using].into_iter().chain(earlier.iter().cloned()).collect());
        Activation(self.tables.activations.len() - 1)
    }

    /// Whether the receiver is the `self` of a `refine` block, which is not the refined class.
    pub fn is_on_refinement(&self, receiver: Option<Id>) -> bool {
        let context = self.context();
        let is_self = receiver.is_none_or(|receiver| self.program[receiver].kind() == Kind::SelfValue);
        is_self && context.refinement.is_some() && context.module == context.definee
    }
}

impl Using {
    fn module_of(opening: Sym) -> Self {
        Self { lexical: opening, module: Some(Path::default()), is_certain: true }
    }
}
