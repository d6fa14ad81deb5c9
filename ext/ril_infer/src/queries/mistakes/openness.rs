//! Whether the receiver of a call may have methods that no code spells out.

use super::Site;
use crate::goals::Fact;
use crate::queries::{Query, sides_but_nil};
use ril_index::index::{Entry, Hint, Topic};
use ril_index::loading::is_written_for_a_tool;
use ril_index::namespace::Class;
use ril_index::outline::{Meaning, Op, This, UnitKind};
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, NEW, Side, Sym, sym};

pub(super) const METHOD_MISSING: Sym = sym("method_missing");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Openness {
    /// All its methods are known.
    Closed,
    /// It may have a few more, as from a macro, or be of another class.
    Doubtful,
    /// It may have any method.
    Open,
}

impl Openness {
    pub(super) fn doubtful_if(is_doubtful: bool) -> Self {
        if is_doubtful { Openness::Doubtful } else { Openness::Closed }
    }
}

impl Query<'_> {
    /// With `has_method`, the question is only whether another may stand in the place of the one that was found.
    pub(super) fn openness(&mut self, receivers: &[Fact], site: Site, has_method: bool) -> Openness {
        let sides = sides_but_nil(receivers);
        if sides.is_empty() {
            return Openness::Open;
        }
        let is_incomplete = receivers.iter().any(|fact| fact.side().is_none());
        let mut openness = Openness::doubtful_if(is_incomplete || self.is_on_self_in_mixin(site));
        for side in sides {
            let answering = self.solver().answering_side(side, site.call.name);
            let fallback = self.world.namespace.fallback(side).filter(|_| !has_method);
            for side in std::iter::once(answering).chain(fallback) {
                openness = openness.max(self.openness_of_side(side, site, has_method));
            }
        }
        if is_bare_name_in_template(site) {
            openness = openness.max(Openness::Doubtful);
        }
        openness
    }

    fn openness_of_side(&mut self, side: Side, site: Site, has_method: bool) -> Openness {
        let namespace = &self.world.namespace;
        let mut openness = Openness::Closed;
        if !self.is_observed(side, site.call.name) {
            openness = if namespace.is_described(side.class) {
                self.openness_of_described(side, site, has_method)
            } else {
                self.openness_of_ancestors(side, site, has_method)
            };
        }
        if !has_method && namespace.may_answer(side, site.call.name, &self.world.texts) {
            openness = openness.max(Openness::Doubtful);
        }
        if !has_method || namespace.is_core(side.class) {
            openness = openness.max(self.openness_to_libraries(side, site));
        }
        openness
    }

    /// A mixin may be meant for classes from elsewhere, unless a macro says otherwise.
    fn is_on_self_in_mixin(&self, site: Site) -> bool {
        let namespace = &self.world.namespace;
        let This::Instance(owner, _) = site.body.this_at(site.place.op) else { return false };
        let may_be_module = namespace
            .class_of(owner.opening)
            .is_none_or(|class| namespace.is_module(class) && !namespace.is_described(class));
        is_on_self(site) && !owner.singleton && may_be_module
    }

    /// Whether a run has shown which method of the name the side has.
    fn is_observed(&mut self, side: Side, name: Sym) -> bool {
        let lookup = self.solver().lookup(side, name);
        let Some(nearest) = lookup.providers.first() else { return false };
        let has_observed_body = |meaning: Meaning| match meaning {
            Meaning::Routine(key, _) => self.world.unit_id(key).is_some_and(|unit| self.world.body(unit).is_observed),
            _ => false,
        };
        nearest.definitions.iter().any(|definition| has_observed_body(definition.meaning))
            && lookup.gaps.iter().all(|&gap| gap >= nearest.position)
    }

    fn openness_of_ancestors(&mut self, side: Side, site: Site, has_method: bool) -> Openness {
        let namespace = &self.world.namespace;
        let of_method_missing = self.solver().lookup(side, METHOD_MISSING);
        let has_method_missing = !of_method_missing.is_native()
            || of_method_missing.providers.iter().any(|provider| provider.origin != Some(Origin::Core));
        // What one file mixes into all classes is hardly meant for this one.
        let of_all = [ClassId::OBJECT.itself(), ClassId::MODULE.instances(), ClassId::OBJECT.instances()];
        let own_count = of_all.into_iter().map(|shared| namespace.ancestors_before(side, shared)).min().unwrap_or(0);
        if has_method_missing || namespace.has_outside_ancestor(side, own_count) {
            return Openness::Open;
        }
        let mut openness = Openness::Closed;
        let count =
            self.count_of_ancestors_that_may_hide(side, site, has_method).min(namespace.specific_ancestors(side));
        for (position, &ancestor) in namespace.ancestors(side)[..count].iter().enumerate() {
            let known = ancestor.and_then(|ancestor| Some((ancestor.class, namespace.classes.get(&ancestor.class)?)));
            openness = openness.max(match known {
                Some((id, class)) => self.openness_of_class(id, class, site, has_method),
                None if self.world.libraries.missing.is_any && position < own_count => Openness::Open,
                None => Openness::Doubtful,
            });
        }
        openness
    }

    /// Only those up to a method that is found can have another in its place.
    pub(super) fn count_of_ancestors_that_may_hide(&mut self, side: Side, site: Site, has_method: bool) -> usize {
        let lookup = self.solver().lookup(side, site.call.name);
        // The fault of a `new` is that of its `initialize`.
        let is_about_nearest = has_method && site.call.name != NEW;
        match lookup.providers.first() {
            Some(nearest) if is_about_nearest => nearest.position + 1,
            _ => self.world.namespace.specific_ancestors(side),
        }
    }

    pub(super) fn openness_of_class(&mut self, id: ClassId, class: &Class, site: Site, has_method: bool) -> Openness {
        match class.signature {
            Some(Origin::Core) => Openness::doubtful_if(class.is_dynamic && class.is_in_library),
            // Its signatures tell most of what its compiled part has, but not all.
            Some(Origin::StandardLibrary) if class.is_open || !class.is_written() => Openness::Doubtful,
            _ if class.is_open => Openness::Open,
            _ if self.has_unspelled_methods(class) => Openness::Doubtful,
            _ if has_method && self.is_safe_from_macros(site) => Openness::Closed,
            _ => Openness::doubtful_if(self.calls_macro_that_is_not_rubys(id, site)),
        }
    }

    /// What a class method makes goes to the classes whose bodies call it, if nothing else does.
    fn has_unspelled_methods(&self, class: &Class) -> bool {
        let world = self.world;
        let is_only_a_macro = |&name: &Sym| {
            let calls = world.index.entries(Topic::Calls(name));
            let is_in_class_body = |call: &Entry| {
                matches!(call.hint, Hint::Own(..)) && world.body(call.place.unit).kind == UnitKind::Module
            };
            !calls.is_empty() && calls.iter().all(is_in_class_body) && !self.is_mentioned(name)
        };
        let has_only_macros = !class.method_makers.is_empty() && class.method_makers.iter().all(is_only_a_macro);
        class.is_dynamic && (class.is_in_library || !has_only_macros)
    }

    /// A macro puts another method in the place of a written one only if it is given the name.
    fn is_safe_from_macros(&self, site: Site) -> bool {
        site.call.name != NEW && !self.is_mentioned(site.call.name)
    }

    fn is_mentioned(&self, name: Sym) -> bool {
        !self.world.index.entries(Topic::Mentions(name)).is_empty()
    }

    /// What a class body calls on itself may define methods. So may what is not found there, but for the
    /// call that is checked.
    fn calls_macro_that_is_not_rubys(&mut self, class: ClassId, site: Site) -> bool {
        let Some(macros) = self.world.namespace.macros.get(&class) else { return false };
        macros.iter().any(|&name| {
            let lookup = self.solver().lookup(class.itself(), name);
            !lookup.is_native() || lookup.providers.is_empty() && name != site.call.name
        })
    }

    /// Whether a library may give the side a method in a way that is not seen.
    fn openness_to_libraries(&mut self, side: Side, site: Site) -> Openness {
        let (namespace, libraries) = (&self.world.namespace, &self.world.libraries);
        let is_core = namespace.is_core(side.class);
        let is_outside_methods = is_on_self(site) && site.body.kind != UnitKind::Method;
        let is_on_main = is_on_self(site) && side == ClassId::OBJECT.instances();
        // Libraries have more ways to mix a method in than can be followed.
        let has_library_ancestor = self.solver().has_library_ancestor(side);
        let takes_mixins = is_outside_methods || is_on_main || has_library_ancestor;
        if takes_mixins && libraries.has_word(site.call.name) && !self.is_only_of_class(side, site.call.name)
            || is_on_main && is_evaluated_by_a_tool(site)
            || !is_core && self.may_only_be_reopened(side, site)
        {
            return Openness::Open;
        }
        let outermost = namespace.outward(side.class).last().unwrap_or(side.class);
        let may_get_from_missing = libraries.missing.is_any && (is_core || takes_mixins)
            || libraries.missing.may_extend(namespace.name(outermost));
        Openness::doubtful_if(may_get_from_missing || is_on_main && is_in_tool_folder(site))
    }

    /// Whether the source may only add to a class or a module that is made elsewhere.
    fn may_only_be_reopened(&self, side: Side, site: Site) -> bool {
        let namespace = &self.world.namespace;
        let is_within_core_class = namespace.outward(side.class).any(|outer| namespace.is_core(outer));
        let is_module = side.singleton && namespace.is_module(side.class);
        is_within_core_class || is_module && (self.may_be_foreign_namespace(side) || self.loads_compiled_library(site))
    }

    /// A module without functions serves just as a namespace here, and a missing library may give it some.
    fn may_be_foreign_namespace(&self, module: Side) -> bool {
        self.world.libraries.missing.is_any && !self.vocabulary().has_methods(module)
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

/// It may be a local that the template is given.
fn is_bare_name_in_template(site: Site) -> bool {
    site.body.is_template() && is_on_self(site) && site.call.arguments.is_empty() && site.call.block.is_none()
}

/// Such a file runs with a `self` of that tool, as a Gemfile or a Rakefile does.
fn is_evaluated_by_a_tool(site: Site) -> bool {
    is_written_for_a_tool(&site.file.source.path)
}

/// A test or a file of settings may be loaded by a tool that no file requires.
fn is_in_tool_folder(site: Site) -> bool {
    let mut parts = site.file.source.path.split(|&byte| byte == b'/');
    parts.any(|part| matches!(part, b"spec" | b"test" | b"config" | b"features" | b"db"))
}
