//! The openness of a class for which macros have declared all that its libraries make at run time.

use super::Site;
use super::openness::{METHOD_MISSING, Openness};
use crate::goals::Definition;
use crate::queries::Query;
use ril_index::index::Topic;
use ril_index::libraries::is_library_unit;
use ril_index::signatures::Origin;
use ril_index::symbol::{Side, Sym};

const MAX_CALLS_OF_MISTAKE: usize = 5;

impl Query<'_> {
    /// Only the project's part of the ancestors can hide a method, and of a method that is found only those up to it.
    pub(super) fn openness_of_described(&mut self, side: Side, site: Site, has_method: bool) -> Openness {
        let namespace = &self.world.namespace;
        let count = self.count_of_ancestors_that_may_hide(side, site, has_method);
        let mut openness = Openness::Closed;
        if !has_method {
            // A name that nothing defines, and that is called all over the project, comes from somewhere.
            let is_common = self.world.index.entries(Topic::Calls(site.call.name)).len() > MAX_CALLS_OF_MISTAKE
                && self.solver().definitions(site.call.name).is_empty();
            let has_method_missing = self.has_own_method_missing(side);
            openness = if has_method_missing { Openness::Open } else { Openness::doubtful_if(is_common) };
        }
        let mut is_in_library_part = false;
        for (position, &ancestor) in namespace.ancestors(side).iter().take(count).enumerate() {
            let known = ancestor.and_then(|ancestor| Some((ancestor.class, namespace.classes.get(&ancestor.class)?)));
            openness = openness.max(match known {
                Some((_, class)) if class.is_in_library || class.signature == Some(Origin::Described) => {
                    is_in_library_part |= !class.is_module;
                    // Of a library that is not installed, the signatures tell only a part.
                    let is_foreign_mixin = class.is_dynamic && !is_in_library_part;
                    Openness::doubtful_if(has_method || is_foreign_mixin || !class.is_in_library && class.is_open)
                }
                Some((id, class)) => self.openness_of_class(id, class, site, has_method),
                None if is_in_library_part => Openness::doubtful_if(has_method),
                None if namespace.has_outside_ancestor(side, position + 1) => Openness::Open,
                None => Openness::Doubtful,
            });
        }
        openness
    }

    fn has_own_method_missing(&mut self, side: Side) -> bool {
        let lookup = self.solver().lookup(side, METHOD_MISSING);
        let mut definitions = lookup.providers.iter().flat_map(|provider| &provider.definitions);
        definitions.any(|definition| !is_library_unit(definition.unit))
    }

    /// A library's `method_missing` may still answer to a name that it gets as data, such as that of a selected column.
    /// This reads all sources, so it is asked last.
    pub(super) fn may_get_name_as_data(&mut self, sides: &[Side], name: Sym) -> bool {
        let namespace = &self.world.namespace;
        let takes_names = |&side: &Side| {
            namespace.is_described(side.class) && !self.solver().lookup(side, METHOD_MISSING).is_native()
        };
        sides.iter().any(takes_names) && self.is_written_beside_its_calls(name)
    }

    fn is_written_beside_its_calls(&self, name: Sym) -> bool {
        let world = self.world;
        let word = world.texts[name].trim_end_matches(['?', '!', '=']).as_bytes();
        let is_separator = |byte: &u8| !byte.is_ascii_alphanumeric() && *byte != b'_';
        let words = world.files.values().flat_map(|file| file.source.bytes.split(is_separator));
        words.filter(|written| *written == word).count() > world.index.entries(Topic::Calls(name)).len()
    }

    /// Whether libraries define the name for the class of a described object, and in no other mixin.
    pub(super) fn is_only_of_class(&mut self, side: Side, name: Sym) -> bool {
        let namespace = &self.world.namespace;
        let class = side.class.itself();
        if side.singleton || !namespace.is_described(side.class) {
            return false;
        }
        let cannot_reach_object = |definition: &Definition| {
            let is_for_others = |owner: Side| owner.singleton || !namespace.is_module(owner.class);
            definition.side.is_some_and(|owner| is_for_others(owner) || namespace.is_a(class, owner))
        };
        !self.solver().lookup(class, name).is_native() && self.solver().definitions(name).all().all(cannot_reach_object)
    }
}
