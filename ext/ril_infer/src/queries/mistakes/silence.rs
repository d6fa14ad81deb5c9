//! The reasons to stay silent about a call that seems to fail, one predicate each.

use super::Site;
use crate::queries::Query;
use ril_index::outline::{Key, Mixin, Op, This, UnitKind};
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, Side, Sym, sym};
use ril_index::world::File;

const METHOD_MISSING: Sym = sym("method_missing");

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

    /// A mixin may be meant for classes from elsewhere.
    pub(super) fn is_on_self_in_mixin(&self, site: Site) -> bool {
        let namespace = &self.world.namespace;
        let This::Instance(owner, _) = site.body.this_at(site.place.op) else { return false };
        let may_be_module = namespace.class_of(owner.opening).is_none_or(|class| namespace.is_module(class));
        is_on_self(site) && !owner.singleton && may_be_module
    }
}

/// Reasons to doubt that the method which was found, or none, is the one that Ruby finds.
impl Query<'_> {
    pub(super) fn may_have_hidden_method(&mut self, side: Side, site: Site) -> bool {
        if self.is_observed(side, site.call.name) {
            return false;
        }
        self.may_have_method_missing(side) || self.has_ancestor_with_unlisted_methods(side)
    }

    /// Whether a run has shown which method of the name the side has.
    fn is_observed(&mut self, side: Side, name: Sym) -> bool {
        let lookup = self.solver().lookup(side, name);
        let Some(nearest) = lookup.providers.first() else { return false };
        nearest.definitions.iter().any(|definition| self.world.body(definition.unit).is_observed)
            && lookup.gaps.iter().all(|&gap| gap >= nearest.position)
    }

    /// Whether the project defines it, or an ancestor below `Object` has methods that no code spells out.
    fn may_have_method_missing(&mut self, side: Side) -> bool {
        let lookup = self.solver().lookup(side, METHOD_MISSING);
        let specific = self.world.namespace.specific_ancestors(side);
        !lookup.is_native() || lookup.gaps.iter().any(|&gap| gap < specific)
    }

    fn has_ancestor_with_unlisted_methods(&mut self, side: Side) -> bool {
        let namespace = &self.world.namespace;
        let ancestors = namespace.ancestors(side);
        let mut specific = ancestors[..namespace.specific_ancestors(side)].iter().flatten();
        specific.any(|ancestor| match namespace.origin(ancestor.class) {
            Some(Origin::Core) => false,
            // Its signatures leave much out.
            Some(Origin::StandardLibrary | Origin::Gem) => true,
            Some(Origin::Project) | None => self.calls_macro_that_is_not_rubys(ancestor.class),
        })
    }

    /// What a class body calls on itself may define methods.
    fn calls_macro_that_is_not_rubys(&mut self, class: ClassId) -> bool {
        let Some(macros) = self.world.namespace.macros.get(&class) else { return false };
        macros.iter().any(|&name| {
            let lookup = self.solver().lookup(class.itself(), name);
            !lookup.is_native() || lookup.providers.is_empty()
        })
    }
}

/// Reasons that excuse a missing method, but not wrong arguments.
impl Query<'_> {
    pub(super) fn excuses_missing_method(&mut self, site: Site, sides: &[Side], may_be_nil: bool) -> bool {
        is_asked_about(site)
            || (may_be_nil && self.is_method_of_nil(site.call.name))
            || self.may_come_from_foreign_library(site, sides)
            || sides.iter().any(|&side| self.may_only_be_reopened(side, site))
    }

    fn is_method_of_nil(&mut self, name: Sym) -> bool {
        !self.solver().lookup(ClassId::NIL.instances(), name).providers.is_empty()
    }

    /// A library from elsewhere may add to Ruby's own classes, and to what class bodies can call.
    fn may_come_from_foreign_library(&self, site: Site, sides: &[Side]) -> bool {
        let is_on_core_class = sides.iter().any(|side| self.world.namespace.is_core(side.class));
        let is_macro = is_on_self(site) && site.body.kind != UnitKind::Method;
        (is_on_core_class || is_macro) && self.world.has_foreign_code()
    }

    /// Whether the source may only add to a class or a module that is made elsewhere.
    fn may_only_be_reopened(&self, side: Side, site: Site) -> bool {
        let namespace = &self.world.namespace;
        if namespace.is_core(side.class) {
            return false;
        }
        let is_within_core_class = namespace.outward(side.class).any(|outer| namespace.is_core(outer));
        let is_module = side.singleton && namespace.is_module(side.class);
        is_within_core_class
            || (is_module && (self.may_be_foreign_namespace(side) || self.loads_compiled_library(site)))
    }

    /// A module without functions serves just as a namespace here, and a library may give it some.
    fn may_be_foreign_namespace(&self, module: Side) -> bool {
        let world = self.world;
        let find_owners = || world.index.all_methods().filter_map(|method| world.owner(method)).collect();
        world.has_foreign_code() && !self.method_owners.get_or_init(find_owners).contains(&module)
    }

    /// Whether the file of the call requires one that loads a compiled library.
    fn loads_compiled_library(&self, site: Site) -> bool {
        let files = &self.world.files;
        site.file.requires.iter().any(|require| {
            let ending = format!("/{}.rb", require.feature);
            files.iter().any(|(path, file)| file.structure.has_extension && path.ends_with(ending.as_bytes()))
        })
    }
}

fn is_on_self(site: Site) -> bool {
    matches!(site.body[site.body.resolve(site.call.receiver)], Op::SelfValue)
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
