//! Why a call fails on the objects of one class, as far as the code shows their methods.

use super::Site;
use super::arguments::{misfit, misfit_of_signature};
use crate::queries::Query;
use ril_index::index::ArgumentCounts;
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, INITIALIZE, NEW, Side, Sym};

pub(super) enum Fault {
    NoMethod,
    /// In the words of Ruby's `ArgumentError`.
    WrongArguments(String),
    /// The same for a method of Ruby's core.
    RefusedBySignature(String),
}

impl Fault {
    pub(super) fn into_complaint(self) -> Option<String> {
        match self {
            Fault::NoMethod => None,
            Fault::WrongArguments(complaint) | Fault::RefusedBySignature(complaint) => Some(complaint),
        }
    }
}

impl Query<'_> {
    /// None if the call may work.
    pub(super) fn fault(&mut self, side: Side, site: Site) -> Option<Fault> {
        let name = site.call.name;
        let side = self.solver().answering_side(side, name);
        let lookup = self.solver().lookup_from(site.place.unit, side, name);
        if name == NEW && side.singleton && !self.world.namespace.is_module(side.class) && lookup.is_native() {
            return self.complaint_of_initialize(side.class, site).map(Fault::WrongArguments);
        }
        if lookup.providers.is_empty() {
            return if self.is_record_class(side) { None } else { Some(Fault::NoMethod) };
        }
        let nearest = &lookup.providers[0];
        if nearest.origin == Some(Origin::Core) && nearest.definitions.is_empty() && nearest.described.is_empty() {
            let signature = self.solver().signature(side, nearest, name)?;
            return misfit_of_signature(&signature, site.call).map(Fault::RefusedBySignature);
        }
        self.complaint_of_every_definition(side, name, site).map(Fault::WrongArguments)
    }

    /// Ruby gives each class that `Struct.new` makes some methods of its own.
    fn is_record_class(&mut self, side: Side) -> bool {
        side.singleton && self.solver().constructors(side.class).len() != 1
    }

    fn complaint_of_initialize(&mut self, class: ClassId, site: Site) -> Option<String> {
        let lookup = self.solver().lookup_from(site.place.unit, class.instances(), INITIALIZE);
        if !lookup.is_native() || self.inherits_from_bundled_class(class) {
            return self.complaint_of_every_definition(class.instances(), INITIALIZE, site);
        }
        // What is left is the `initialize` of `BasicObject`, which takes nothing.
        let has_signature = lookup.providers.iter().any(|provider| provider.origin > Some(Origin::Core));
        let given = ArgumentCounts::of(site.call, 0).count;
        (given > 0 && !has_signature).then(|| format!("given {given}, expected 0"))
    }

    /// Whether it is, or is below, one of Ruby's own classes that is more than an `Object`.
    fn inherits_from_bundled_class(&self, class: ClassId) -> bool {
        let namespace = &self.world.namespace;
        let is_bundled_class = |&ancestor: &Side| {
            namespace.is_bundled(ancestor.class)
                && !namespace.is_module(ancestor.class)
                && !namespace.is_a(ClassId::OBJECT.instances(), ancestor)
        };
        namespace.is_bundled(class) || namespace.ancestors(class.instances()).iter().flatten().any(is_bundled_class)
    }

    /// None unless each definition that the call may reach refuses its arguments.
    fn complaint_of_every_definition(&mut self, side: Side, name: Sym, site: Site) -> Option<String> {
        let world = self.world;
        let lookup = self.solver().lookup_from(site.place.unit, side, name);
        let mut complaints = Vec::new();
        for provider in &lookup.providers {
            if provider.definitions.is_empty() || provider.origin == Some(Origin::Core) {
                return None;
            }
            for definition in &provider.definitions {
                let callee = world.routine(world.callable(definition.meaning)?);
                complaints.push(misfit(callee, site.body, site.call, &world.texts)?);
            }
            let is_certain = provider.definitions.iter().any(|definition| definition.is_certain);
            if is_certain || provider.origin.is_some() {
                break;
            }
        }
        complaints.into_iter().min()
    }
}
