//! The reasons to stay silent about a call that seems to fail, one predicate each.

use super::Site;
use crate::queries::Query;
use ril_index::outline::{Key, Mixin, Op};
use ril_index::symbol::{ClassId, Sym};
use ril_index::world::File;

/// Reasons that hold whatever the receiver is.
impl Query<'_> {
    /// What an unknown module gives to all objects is taken to be meant for the file that includes it.
    pub(super) fn gives_unknown_methods_to_all_objects(&self, file: &File) -> bool {
        let namespace = &self.world.namespace;
        let is_for_all_objects = |mixin: &&Mixin| {
            let owner = mixin.owner.and_then(|owner| namespace.side_of(owner));
            owner.is_some_and(|side| matches!(side.class, ClassId::OBJECT | ClassId::KERNEL))
        };
        let is_unknown =
            |mixin: &Mixin| mixin.module.as_ref().and_then(|path| namespace.module_at(mixin.lexical, path)).is_none();
        file.structure.mixins.iter().filter(is_for_all_objects).any(is_unknown)
    }

    /// Any receiver may be the object that gets such a method.
    pub(super) fn may_be_defined_on_single_object(&mut self, site: Site) -> bool {
        !self.solver().definitions(site.call.name).on_objects.is_empty()
    }
}

/// Reasons that excuse a missing method, but not wrong arguments.
impl Query<'_> {
    pub(super) fn excuses_missing_method(&mut self, site: Site, may_be_nil: bool) -> bool {
        is_asked_about(site) || (may_be_nil && self.is_method_of_nil(site.call.name))
    }

    fn is_method_of_nil(&mut self, name: Sym) -> bool {
        !self.solver().lookup(ClassId::NIL.instances(), name).providers.is_empty()
    }
}

/// Whether the unit tests for the method, as with `respond_to?` or `defined?`.
fn is_asked_about(site: Site) -> bool {
    let name = site.call.name;
    site.body.ops.iter().any(|op| match op {
        Op::Literal { key: Some(Key::Symbol(text) | Key::String(text)), .. } => *text == name,
        Op::Call(call) => call.name == name && !call.is_checkable && !call.is_implied,
        _ => false,
    })
}
