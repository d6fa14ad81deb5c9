//! The methods that a call may run.

use super::*;
use ril_index::index::ArgumentCounts;
use ril_index::outline::{CallKind, Meaning, This};
use ril_index::signatures::{Origin, Signature};
use ril_index::symbol::{INITIALIZE, NEW, sym};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// With more classes of receivers than this, a callee is analysed once for them all.
const MAX_TOLD_APART: usize = 8;
/// How long a chain of aliases may be.
const MAX_ALIASES: usize = 4;
const ALLOCATE: Sym = sym("allocate");

#[derive(Clone)]
pub(super) struct Target {
    pub callee: Callee,
    pub receiver: Fact,
    /// Its result is not that of the call: it is the `initialize` of a `new`, or a hook.
    pub is_aside: bool,
}

#[derive(Clone)]
pub(super) enum Callee {
    Routine(Callable),
    Native(Arc<Signature>),
    /// `new` or `allocate` of the receiver.
    Allocation,
    /// The receiver is a closure, and is called.
    Closure(Place),
    /// The declaration through which another callee was found.
    Declaration(DeclarationId),
    /// A caveat of the receiver, or a method that is not known.
    Caveat(Caveat),
}

/// One search for a method.
#[derive(Clone, Copy)]
pub(super) struct Search {
    pub receiver: Fact,
    pub name: Sym,
    /// The first place among the ancestors that counts.
    pub from: usize,
    /// The call or the alias, before which the definitions must have run.
    pub place: Place,
    pub may_be_private: bool,
    /// How many aliases have led here.
    pub aliases: usize,
}

/// Whether a method of the name runs a closure that is its receiver.
pub(super) fn is_invocation(name: Sym) -> bool {
    const NAMES: [Sym; 5] = [sym("call"), sym("()"), sym("yield"), sym("[]"), sym("===")];
    NAMES.contains(&name)
}

impl Solver<'_> {
    pub(super) fn responders(&mut self, place: Place) -> Vec<Responder> {
        let responder = |target: Target| match target.callee {
            Callee::Routine(method) => Responder::Method(method, target.receiver.side()),
            Callee::Closure(closure) => Responder::Closure(closure),
            Callee::Declaration(declaration) => Responder::Declaration(declaration, target.receiver == UNKNOWN),
            Callee::Caveat(caveat) => Responder::Caveat(caveat),
            Callee::Native(_) if target.receiver == UNKNOWN => Responder::GuessedNative,
            Callee::Native(signature) => Responder::Native(signature.owner, signature.name),
            Callee::Allocation => Responder::Allocation,
        };
        self.targets(place, Context::ALL_RUNS).into_iter().map(responder).collect()
    }

    pub(super) fn targets(&mut self, place: Place, context: Context) -> Vec<Target> {
        let call = self.call(place);
        let mut receivers = Facts::new();
        if call.kind == CallKind::Yield {
            self.include(Goal::Block(Callable::method(place.unit), context.on_any_receiver()), &mut receivers);
        } else {
            receivers = self.values(place.at(call.receiver), context);
        }
        let mut found = Vec::with_capacity(2 * receivers.len());
        for receiver in receivers {
            let search = Search::new(receiver, call.name, place, call.may_be_private);
            match (receiver, call.kind) {
                (Fact::Closure(closure), kind) if kind == CallKind::Yield || is_invocation(call.name) => {
                    found.push(Target::new(Callee::Closure(closure), receiver));
                }
                (NIL, CallKind::Yield) | (Fact::Absent, _) => {}
                (UNKNOWN, CallKind::Method) => self.guess(search, &mut found),
                (Fact::Caveat(caveat), _) => found.push(Target::new(Callee::Caveat(caveat), receiver)),
                (_, CallKind::Method) => self.dispatch_call(call, search, &mut found),
                (_, CallKind::Super) => self.dispatch_super(search, &mut found),
                _ => found.push(Target::unknown()),
            }
        }
        let counts = ArgumentCounts::of(call, 0);
        found.retain(|target| match target.callee {
            Callee::Routine(method) => self.accepts_counts(method, counts),
            _ => true,
        });
        merge_receivers(&mut found);
        found
    }

    pub(super) fn accepts_counts(&mut self, method: Callable, counts: ArgumentCounts) -> bool {
        if !is_library_unit(method.unit) {
            self.touch(Topic::Unit(method.unit));
        }
        let (least, most) = self.world.arity(method);
        counts.fits(least, most)
    }

    fn dispatch_super(&mut self, search: Search, found: &mut Vec<Target>) {
        let this = self.body(search.place.unit).this_at(search.place.op);
        let owner = if let This::Instance(owner, _) = this { self.world.namespace.side_of(owner) } else { None };
        match search.receiver.side().zip(owner) {
            Some((side, owner)) => {
                let from = self.position_of_super(Callable::method(search.place.unit), side, owner);
                self.dispatch(Search { from, ..search }, found)
            }
            None => found.push(Target::unknown()),
        }
    }

    pub(super) fn dispatch(&mut self, search: Search, found: &mut Vec<Target>) {
        let Some(side) = search.receiver.side() else { return };
        let answering = if search.from == 0 { self.answering_side(side, search.name) } else { side };
        let search = if answering == side { search } else { Search { receiver: Fact::of(answering), ..search } };
        let is_found = self.climb(search, found);
        if search.from == 0 {
            self.add_hooks(search, answering, found);
            self.singleton_methods(search, is_found, found);
        }
        if !is_found && !self.surely_lacks(side, search.name) {
            found.push(Target::unknown());
        }
    }

    fn add_hooks(&mut self, search: Search, side: Side, found: &mut Vec<Target>) {
        let definitions = self.definitions(search.name);
        if definitions.hooks.is_empty() {
            return;
        }
        for ancestor in self.world.namespace.ancestors(side).iter().flatten() {
            let hooks = definitions.hooks.get(ancestor).into_iter().flatten();
            for method in hooks.filter_map(|hook| self.callable(hook)) {
                found.push(Target { is_aside: true, ..Target::new(Callee::Routine(method), search.receiver) });
            }
        }
    }

    /// Goes up the ancestors, and tells whether one of them may have the method.
    pub(super) fn climb(&mut self, search: Search, found: &mut Vec<Target>) -> bool {
        let Search { receiver, name, from, .. } = search;
        let Some(side) = receiver.side() else { return false };
        let lookup = self.lookup_from(search.place.unit, side, name);
        if self.find_refined(search, &lookup, found) {
            return true;
        }
        let is_construction = self.is_construction(side, name);
        let providers = &lookup.providers[lookup.providers.partition_point(|provider| provider.position < from)..];
        let mut is_found = false;
        for (index, provider) in providers.iter().enumerate() {
            // What `Singleton.instance` gives is known better than its body tells.
            if is_construction && name != NEW && self.world.namespace.is_in_library(provider.side.class) {
                break;
            }
            if !is_construction && lookup.gaps.iter().any(|gap| (from..provider.position).contains(gap)) {
                found.push(Target::unknown());
            }
            // Only of every object's own methods is it sure that they stay private.
            let is_global =
                !provider.side.singleton && matches!(provider.side.class, ClassId::OBJECT | ClassId::KERNEL);
            let is_hidden = |is_private: bool| is_private && is_global && !search.may_be_private;
            let is_core = provider.origin == Some(Origin::Core);
            let is_native = is_core || provider.origin.is_some() && provider.definitions.is_empty();
            if self.rival_files(&provider.definitions).is_some() && !is_hidden(provider.definitions[0].is_private) {
                self.follow_nearest(&provider.definitions, search, found);
                return true;
            }
            let configuration = self.in_force(provider, search, is_native || index + 1 < providers.len());
            // What is in force may still grow, so it has no say in this.
            let is_callable =
                |definition: &Definition| definition.meaning != Meaning::Undefined && !is_hidden(definition.is_private);
            is_found |= provider.definitions.iter().any(is_callable);
            for definition in configuration.definitions.iter().filter(|definition| is_callable(definition)) {
                self.follow(definition, search, found);
            }
            if is_native && (configuration.may_be_absent || is_core && search.aliases == 0) {
                if is_construction && provider.origin != Some(Origin::Project) {
                    break;
                }
                if let Some(signature) =
                    self.signature(side, provider, name).filter(|signature| !is_hidden(signature.is_private))
                {
                    for definition in &provider.described {
                        found.push(Target::new(Callee::Declaration(definition.id()), receiver));
                    }
                    found.push(Target::new(Callee::Native(signature), receiver));
                    return true;
                }
                return is_found;
            } else if !configuration.may_be_absent {
                return is_found;
            }
        }
        if is_construction && !self.world.namespace.is_module(side.class) {
            self.construct(search, side.class, found);
            return true;
        }
        // What only another script defines, a library from elsewhere may define too.
        if lookup.is_partial && !is_found || is_found && !self.surely_lacks(side, name) {
            found.push(Target::unknown());
        }
        is_found
    }

    pub(super) fn is_construction(&self, receiver: Side, name: Sym) -> bool {
        receiver.singleton && (name == ALLOCATE || self.constructors(receiver.class).contains(&name))
    }

    /// The methods of the class that call `initialize`.
    pub fn constructors(&self, class: ClassId) -> SmallVec<[Sym; 2]> {
        const OTHERS: [(Sym, Sym); 3] =
            [(sym("Struct"), sym("[]")), (sym("Data"), sym("[]")), (sym("Singleton"), sym("instance"))];
        let mut names = smallvec![NEW];
        for (ancestor, name) in OTHERS {
            if self.world.namespace.is_a(class.instances(), ClassId(ancestor).instances()) {
                names.push(name);
            }
        }
        names
    }

    fn construct(&mut self, search: Search, class: ClassId, found: &mut Vec<Target>) {
        found.push(Target::new(Callee::Allocation, search.receiver));
        if search.name == ALLOCATE {
            return;
        }
        let start = found.len();
        let receiver = self.allocated(class, search.place);
        self.climb(Search { receiver, name: INITIALIZE, from: 0, may_be_private: true, ..search }, found);
        for target in &mut found[start..] {
            target.is_aside = true;
        }
    }

    pub(super) fn follow(&mut self, definition: &Definition, search: Search, found: &mut Vec<Target>) {
        if definition.meaning == Meaning::Undefined {
            return;
        }
        found.push(Target::new(Callee::Declaration(definition.id()), search.receiver));
        match (definition.meaning, definition.side, self.callable(definition)) {
            (Meaning::Alias(old_name), Some(owner), _) if search.aliases < MAX_ALIASES => {
                let place = self.declared_at(definition);
                self.follow_alias(Search { name: old_name, place, ..search }, owner, found);
            }
            (.., Some(method)) => found.push(Target::new(Callee::Routine(method), search.receiver)),
            _ => found.push(Target::unknown()),
        }
    }

    /// An alias stands for what its owner had under the old name, where the alias was made.
    fn follow_alias(&mut self, search: Search, owner: Side, found: &mut Vec<Target>) {
        let side = search.receiver.side().unwrap_or(owner);
        let receiver = if search.receiver.side().is_some() { search.receiver } else { Fact::of(owner) };
        let from = self.position(side, owner);
        let mut aliased = Vec::new();
        if !self
            .climb(Search { receiver, from, may_be_private: true, aliases: search.aliases + 1, ..search }, &mut aliased)
        {
            aliased.push(Target::unknown());
        }
        for target in aliased {
            match target.callee {
                Callee::Declaration(_) => {}
                _ if target.is_aside => found.push(target),
                _ => found.push(Target { receiver: search.receiver, ..target }),
            }
        }
    }

    /// A method of a single object. Unless that object's class is known, it is taken to replace no method in other
    /// files.
    fn singleton_methods(&mut self, search: Search, is_found: bool, found: &mut Vec<Target>) {
        let definitions = self.definitions(search.name);
        let are_too_many = self.rival_files(&definitions.on_objects).is_some();
        for definition in &definitions.on_objects {
            let is_in_other_file = !self.world.is_same_file(definition.unit, search.place.unit);
            if is_found && is_in_other_file && (definition.object.is_none() || is_library_unit(definition.unit)) {
                continue;
            }
            if !is_found && is_in_other_file && are_too_many {
                found.push(Target::unknown());
                continue;
            }
            let objects = match definition.object {
                Some(op) => self.values(Place { unit: definition.unit, op }, Context::ALL_RUNS),
                None => vec![UNKNOWN],
            };
            let may_replace = !is_found || !is_in_other_file;
            if objects.contains(&search.receiver) {
                self.follow(definition, search, found);
            } else if objects.contains(&UNKNOWN) && search.receiver != NIL && may_replace {
                found.push(Target::unknown());
                self.follow(definition, Search { receiver: UNKNOWN, ..search }, found);
            }
        }
    }
}

/// Keeps each method once for each of a few classes of receivers, and once more for all the others.
fn merge_receivers(found: &mut Vec<Target>) {
    if found.len() <= MAX_TOLD_APART {
        return;
    }
    let mut receivers_of = FxHashMap::<Callable, SmallVec<[Option<Side>; 2]>>::default();
    found.retain_mut(|target| {
        let Callee::Routine(method) = target.callee else { return true };
        let receivers = receivers_of.entry(method).or_default();
        if receivers.len() >= MAX_TOLD_APART && !receivers.contains(&target.receiver.side()) {
            target.receiver = UNKNOWN;
        }
        let is_new = !receivers.contains(&target.receiver.side());
        if is_new {
            receivers.push(target.receiver.side());
        }
        is_new
    });
}

impl Search {
    pub fn new(receiver: Fact, name: Sym, place: Place, may_be_private: bool) -> Self {
        Self { receiver, name, from: 0, place, may_be_private, aliases: 0 }
    }
}

impl Target {
    pub fn new(callee: Callee, receiver: Fact) -> Self {
        Self { callee, receiver, is_aside: false }
    }

    pub fn unknown() -> Self {
        Self::new(Callee::Caveat(Caveat::Unknown), UNKNOWN)
    }
}
