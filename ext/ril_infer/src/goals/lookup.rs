//! Where a class has a method of some name: in its source, and in signatures.

use super::*;
use ril_index::outline::{Meaning, This};
use ril_index::signatures::{Member, Origin, Signature};
use ril_index::symbol::sym;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// What stays true of a declaration while other code of its unit is edited.
#[derive(Clone, Copy)]
pub struct Definition {
    pub unit: UnitId,
    pub name: Sym,
    pub key: Sym,
    pub side: Option<Side>,
    pub object: Option<OpId>,
    pub meaning: Meaning,
    pub is_private: bool,
    pub is_certain: bool,
}

/// All of one name.
#[derive(Default)]
pub struct Definitions {
    by_side: FxHashMap<Side, Vec<Definition>>,
    /// Those that go to single objects, or to classes that are not known.
    pub on_objects: Vec<Definition>,
    count: usize,
}

pub struct Lookup {
    /// The ancestors that have the method, nearest first.
    pub providers: Vec<Provider>,
    /// The places of the ancestors that may have it without showing it.
    pub gaps: Vec<usize>,
}

pub struct Provider {
    pub side: Side,
    /// Among the ancestors.
    pub position: usize,
    pub definitions: Vec<Definition>,
    pub origin: Option<Origin>,
    signature: OnceLock<Option<Arc<Signature>>>,
}

impl Solver<'_> {
    pub fn definitions(&mut self, name: Sym) -> Arc<Definitions> {
        self.touch(Topic::Methods(name));
        let world = self.world;
        self.tables.definitions.get(name, || {
            let mut all = Definitions::default();
            for method in world.index.methods(Topic::Methods(name)) {
                let &ril_index::outline::Declaration { key, owner, object, meaning, is_private, is_certain, .. } =
                    &method.declaration;
                let side = owner.and_then(|it| world.namespace.side_of(it));
                let definition =
                    Definition { unit: method.unit, name, key, side, object, meaning, is_private, is_certain };
                all.count += 1;
                side.into_iter().for_each(|side| all.by_side.entry(side).or_default().push(definition));
                all.on_objects.extend(
                    side.is_none_or(|it| !it.singleton && world.namespace.object_mixins.contains(&it.class))
                        .then_some(definition),
                );
            }
            Arc::new(all)
        })
    }

    pub fn lookup(&mut self, receiver: Side, name: Sym) -> Arc<Lookup> {
        self.touch(Topic::Methods(name));
        let world = self.world;
        if let Some(known) = self.tables.lookups.borrow().get(&name).and_then(|it| it.get(&receiver)) {
            return known.clone();
        }
        let (all, mut lookup) = (self.definitions(name), Lookup { providers: Vec::new(), gaps: Vec::new() });
        for (position, &side) in world.namespace.ancestors(receiver).iter().enumerate() {
            lookup.gaps.extend(side.is_none_or(|it| !world.namespace.is_plain(it.class)).then_some(position));
            let Some(side) = side else { continue };
            let member = world.library.members.get(&(side, name)).filter(|it| !matches!(it.0, Member::Variable(_)));
            let (definitions, origin) = (all.of(side).to_vec(), member.map(|it| it.1));
            if !definitions.is_empty() || origin.is_some() {
                lookup.providers.push(Provider { side, position, definitions, origin, signature: OnceLock::new() });
            }
        }
        let lookup = Arc::new(lookup);
        self.tables.additions.update(|it| it + 1);
        self.tables.lookups.borrow_mut().entry(name).or_default().insert(receiver, lookup.clone());
        lookup
    }

    pub fn signature(&self, receiver: Side, provider: &Provider, name: Sym) -> Option<Arc<Signature>> {
        provider
            .signature
            .get_or_init(|| self.world.resolver().method(receiver, provider.side, name).map(Arc::new))
            .clone()
    }

    /// The nearest signature that Ruby's own code implements.
    pub(super) fn native(&mut self, receiver: Side, name: Sym) -> Option<Arc<Signature>> {
        let lookup = self.lookup(receiver, name);
        self.signature(receiver, lookup.providers.iter().find(|it| it.origin.is_some())?, name)
    }

    pub(super) fn position(&self, receiver: Side, ancestor: Side) -> usize {
        self.world.namespace.ancestors(receiver).iter().position(|&it| it == Some(ancestor)).unwrap_or(0)
    }

    pub fn callable(&self, definition: &Definition) -> Option<Callable> {
        self.world.callable(definition.meaning)
    }

    /// The class whose method it is, and its name.
    pub fn identity(&mut self, method: Callable) -> Option<(Option<Side>, Sym)> {
        let routine = &self.body(method.unit).routines[method.routine as usize];
        Some((
            if let This::Instance(owner, _) = routine.this { self.world.namespace.side_of(owner) } else { None },
            routine.name?,
        ))
    }

    /// Whether objects of the side have a public method of the name, if that is sure.
    pub(super) fn responds(&mut self, side: Side, name: Sym) -> Option<bool> {
        let lookup = self.lookup(side, name);
        match lookup.providers.first() {
            Some(provider) if provider.definitions.is_empty() => {
                self.signature(side, provider, name).filter(|it| !it.is_private).map(|_| true)
            }
            Some(provider) => provider
                .definitions
                .iter()
                .all(|it| it.is_certain && !it.is_private && it.meaning != Meaning::Undefined)
                .then_some(true),
            None => (self.surely_lacks(side, name) && self.definitions(name).on_objects.is_empty()).then_some(false),
        }
    }

    /// For a lookup that has failed: whether the call raises.
    pub fn surely_lacks(&mut self, side: Side, name: Sym) -> bool {
        let world = self.world;
        let is_own = world
            .namespace
            .classes
            .get(&side.class)
            .is_some_and(|it| it.signature.is_none_or(|it| it == Origin::Project));
        // The signatures of Ruby's own classes lack some methods. A name that is known elsewhere is hardly one of them.
        let is_no_gap = is_own || side.class == ClassId::NIL || !self.definitions(name).is_empty();
        let missing = self.lookup(side, sym("method_missing"));
        // Ruby gives each class that `Struct.new` makes some methods of its own.
        let is_record = side.singleton && self.constructors(side.class).len() > 1;
        is_no_gap && !is_record && missing.gaps.is_empty() && missing.is_native()
    }
}

impl Definitions {
    pub fn of(&self, side: Side) -> &[Definition] {
        self.by_side.get(&side).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self) -> impl Iterator<Item = &Definition> {
        self.by_side.values().flatten().chain(self.on_objects.iter().filter(|it| it.side.is_none()))
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }
}

impl Lookup {
    /// Whether no source of the project defines the method.
    pub fn is_native(&self) -> bool {
        self.providers.iter().all(|it| it.definitions.is_empty())
    }
}
