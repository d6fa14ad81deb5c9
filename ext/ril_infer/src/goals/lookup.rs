//! Where a class has a method of some name: in its source, and in signatures.

use super::*;
use ril_index::outline::{Declaration, Meaning, This};
use ril_index::signatures::{Member, Origin, Signature};
use ril_index::symbol::sym;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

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
    pub is_of_macro: bool,
    pub may_be_replaced: bool,
    /// The opening of the module that refines its side with it.
    pub refinement: Option<Sym>,
}

/// All of one name.
#[derive(Default)]
pub struct Definitions {
    by_side: FxHashMap<Side, Vec<Definition>>,
    /// The sides that have one, or a member of the name in a signature.
    owners: FxHashSet<Side>,
    /// Those that go to single objects, or to classes that are not known.
    pub on_objects: Vec<Definition>,
    /// Those of `refine` blocks, which no lookup has.
    pub refined: Vec<Definition>,
    /// Those that run beside the method, which no lookup has either.
    pub hooks: FxHashMap<Side, Vec<Definition>>,
    count: usize,
    /// How many of them are in libraries.
    pub library_count: usize,
    pub macro_count: usize,
}

pub struct Lookup {
    /// The ancestors that have the method, nearest first.
    pub providers: Vec<Provider>,
    /// The places of the ancestors that may have it without showing it.
    pub gaps: Arc<[usize]>,
    /// The definitions of some scripts are left out.
    pub is_partial: bool,
}

#[derive(Clone)]
pub struct Provider {
    pub side: Side,
    /// Among the ancestors.
    pub position: usize,
    pub definitions: Vec<Definition>,
    /// Those of libraries for which the signature speaks. They only say where the method is.
    pub described: Vec<Definition>,
    pub origin: Option<Origin>,
    signature: OnceLock<Option<Arc<Signature>>>,
}

/// Whose method a routine is.
#[derive(Clone, Copy)]
pub struct Identity {
    pub owner: Option<Side>,
    pub name: Sym,
}

impl Solver<'_> {
    pub fn definitions(&mut self, name: Sym) -> Arc<Definitions> {
        self.touch(Topic::Methods(name));
        self.tables.definitions.get(name, || Arc::new(Definitions::new(self.world, name)))
    }

    pub fn lookup(&mut self, receiver: Side, name: Sym) -> Arc<Lookup> {
        self.touch(Topic::Methods(name));
        if let Some(known) = self.tables.lookup(receiver, name) {
            return known;
        }
        let definitions = self.definitions(name);
        let lookup = Arc::new(Lookup::new(self.world, receiver, name, &definitions));
        self.tables.remember_lookup(receiver, name, lookup.clone());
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
        self.signature(receiver, lookup.providers.iter().find(|provider| provider.origin.is_some())?, name)
    }

    pub(super) fn position(&self, receiver: Side, ancestor: Side) -> usize {
        self.world.namespace.ancestors(receiver).iter().position(|&side| side == Some(ancestor)).unwrap_or(0)
    }

    pub fn callable(&self, definition: &Definition) -> Option<Callable> {
        self.world.callable(definition.meaning)
    }

    /// `None` for a block, a class body or a file.
    pub fn identity(&mut self, method: Callable) -> Option<Identity> {
        let routine = self.routine(method);
        let owner = match (&routine.description, routine.this) {
            (Some(description), _) => self.world.namespace.side_of(description.owner),
            (None, This::Instance(owner, _)) => self.world.namespace.side_of(owner),
            _ => None,
        };
        Some(Identity { owner, name: routine.name? })
    }

    /// The side that answers a call on this one: itself, or the one that it falls back on.
    pub fn answering_side(&mut self, side: Side, name: Sym) -> Side {
        let namespace = &self.world.namespace;
        let Some(fallback) = namespace.fallback(side) else { return side };
        let mut nearest = |side: Side| self.lookup(side, name).providers.first().map(|provider| provider.position);
        // The private methods of all objects, such as `open`, are no match for one that the other side has itself.
        let is_own =
            |side: Side, position: usize| position < namespace.ancestors_before(side, ClassId::OBJECT.itself());
        match (nearest(side), nearest(fallback)) {
            (None, Some(_)) => fallback,
            (Some(here), Some(there)) if here >= namespace.specific_ancestors(side) && is_own(fallback, there) => {
                fallback
            }
            _ => side,
        }
    }

    /// Whether objects of the side have a public method of the name, if that is sure.
    pub(super) fn responds(&mut self, side: Side, name: Sym) -> Option<bool> {
        let lookup = self.lookup(side, name);
        let Some(provider) = lookup.providers.first() else {
            let surely_lacks = self.surely_lacks(side, name) && self.definitions(name).on_objects.is_empty();
            return surely_lacks.then_some(false);
        };
        let surely_has = if provider.definitions.is_empty() {
            self.signature(side, provider, name).is_some_and(|signature| !signature.is_private)
        } else {
            let is_public =
                |definition: &Definition| !definition.is_private && definition.meaning != Meaning::Undefined;
            provider.definitions.iter().all(|definition| definition.is_certain && is_public(definition))
        };
        surely_has.then_some(true)
    }

    /// For a lookup that has failed: whether the call raises.
    pub fn surely_lacks(&mut self, side: Side, name: Sym) -> bool {
        let namespace = &self.world.namespace;
        let is_bundled_class = |side: &Side| namespace.is_bundled(side.class) && !namespace.is_module(side.class);
        let ancestors = namespace.ancestors(side.class.instances());
        let mut specific = ancestors[..namespace.specific_ancestors(side.class.instances())].iter().flatten();
        let is_declared = namespace.classes.contains_key(&side.class);
        let is_own = is_declared && !namespace.is_bundled(side.class) && !specific.any(is_bundled_class);
        // The signatures of Ruby's own classes lack some methods. A name that is known elsewhere is hardly one of them.
        let would_be_listed = is_own
            || side.class == ClassId::NIL
            || self.definitions(name).project_count() > 0 && !self.is_left_out_of_signatures(side, name);
        // Libraries have more ways to mix a method in than can be followed.
        if self.world.libraries.has_word(name) && self.has_library_ancestor(side) {
            return false;
        }
        if namespace.may_answer(side, name, &self.world.texts) || namespace.fallback(side).is_some() {
            return false;
        }
        let missing = self.lookup(side, sym("method_missing"));
        // Ruby gives each class that `Struct.new` makes some methods of its own.
        let is_record = side.singleton && self.constructors(side.class).len() > 1;
        would_be_listed && !is_record && missing.gaps.is_empty() && missing.is_native()
    }
}

impl Definition {
    pub fn id(&self) -> DeclarationId {
        DeclarationId { name: self.name, key: self.key }
    }
}

impl Definitions {
    fn new(world: &World, name: Sym) -> Self {
        let mut all = Self::default();
        for method in world.methods(Topic::Methods(name)) {
            let &Declaration { key, owner, object, meaning, is_private, is_certain, is_of_macro, refinement, .. } =
                &method.declaration;
            let side = owner.and_then(|owner| world.namespace.side_of(owner));
            let definition = Definition {
                unit: method.unit,
                name,
                key,
                side,
                object,
                meaning,
                is_private,
                is_certain,
                is_of_macro,
                may_be_replaced: method.declaration.may_be_replaced,
                refinement,
            };
            if method.declaration.is_hook {
                if let Some(side) = side {
                    all.hooks.entry(side).or_default().push(definition);
                }
                continue;
            }
            all.count += 1;
            all.macro_count += usize::from(is_of_macro);
            all.library_count += usize::from(is_library_unit(method.unit));
            if refinement.is_some() {
                all.refined.push(definition);
                continue;
            }
            if let Some(side) = side {
                all.by_side.entry(side).or_default().push(definition);
            }
            if side.is_none_or(|side| !side.singleton && world.namespace.object_mixins.contains(&side.class)) {
                all.on_objects.push(definition);
            }
        }
        all.owners.extend(all.by_side.keys().chain(world.library.owners.get(&name).into_iter().flatten()));
        all
    }

    pub fn of(&self, side: Side) -> &[Definition] {
        self.by_side.get(&side).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self) -> impl Iterator<Item = &Definition> {
        self.by_side.values().flatten().chain(self.on_objects.iter().filter(|definition| definition.side.is_none()))
    }

    pub fn sides(&self) -> impl Iterator<Item = Side> {
        self.by_side.keys().copied()
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn project_count(&self) -> usize {
        self.count - self.library_count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }
}

impl Lookup {
    fn new(world: &World, receiver: Side, name: Sym, all: &Definitions) -> Self {
        let mut lookup = Self { providers: Vec::new(), gaps: world.namespace.gaps(receiver), is_partial: false };
        for (position, &ancestor) in world.namespace.ancestors(receiver).iter().enumerate() {
            let Some(side) = ancestor.filter(|side| all.owners.contains(side)) else { continue };
            let origin = match world.library.members.get(&(side, name)) {
                None | Some((Member::Variable(_), _)) => None,
                Some(&(_, origin)) => Some(origin),
            };
            let mut definitions = all.of(side).to_vec();
            let mut described = Vec::new();
            let is_of_library = |definition: &mut Definition| is_library_unit(definition.unit);
            if definitions.iter_mut().any(is_of_library) && signature_comes_first(world, receiver, side, name) {
                described = definitions.extract_if(.., is_of_library).collect();
            }
            if !definitions.is_empty() || origin.is_some() {
                let signature = OnceLock::new();
                lookup.providers.push(Provider { side, position, definitions, described, origin, signature });
            }
        }
        // There are very many lookups, and most have one provider.
        lookup.providers.shrink_to_fit();
        lookup.place_described_methods();
        lookup
    }

    /// A macro describes a library's method on the class that users meet. The method itself may be farther up.
    fn place_described_methods(&mut self) {
        for index in (1..self.providers.len()).rev() {
            let (nearer, farther) = self.providers.split_at_mut(index);
            let (provider, next) = (&mut nearer[index - 1], &farther[0]);
            if provider.origin.is_some_and(Origin::is_of_macro) && provider.described.is_empty() {
                provider.described = next.definitions.iter().chain(&next.described).copied().collect();
            }
        }
    }

    /// Whether signatures say all that is known of the method.
    pub fn is_native(&self) -> bool {
        self.providers.iter().all(|provider| provider.definitions.is_empty())
    }
}

/// It does unless the method's body would tell more.
fn signature_comes_first(world: &World, receiver: Side, owner: Side, name: Sym) -> bool {
    let Some(signature) = world.resolver().method(receiver, owner, name) else { return false };
    let is_generic = world.library.declared(owner.class).is_some_and(|declared| !declared.parameters.is_empty());
    // What the objects of a gem's generic class hold is not followed by its signatures, so its bodies tell more.
    if is_generic && world.namespace.origin(owner.class) == Some(Origin::Gem) {
        return false;
    }
    let overloads = || signature.overloads.iter();
    is_generic
        || matches!(
            world.library.members.get(&(owner, name)),
            Some((_, Origin::Core | Origin::Described | Origin::Generated))
        )
        || overloads().any(|overload| overload.block.is_some())
        || overloads().all(|overload| overload.function.result().is_informative())
}
