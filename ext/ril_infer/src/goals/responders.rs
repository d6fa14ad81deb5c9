//! The methods that a call may run.

use super::*;
use ril_index::index::ArgumentCounts;
use ril_index::outline::{CallKind, Meaning, This};
use ril_index::signatures::{Origin, Signature};
use ril_index::symbol::{INITIALIZE, NEW, sym};
use std::sync::Arc;

/// With more classes of receivers than this, a callee is analysed once for them all.
const MAX_TOLD_APART: usize = 8;
const MAX_ALIASES: usize = 4;

#[derive(Clone)]
pub(super) struct Target {
    pub callee: Callee,
    pub receiver: Fact,
    /// It is the `initialize` of a `new`.
    pub constructs: bool,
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
    Declaration(Sym, Sym),
    /// A caveat of the receiver, or a method that is not known.
    Caveat(Fact),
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
    pub aliases: usize,
}

pub(super) fn is_invocation(name: Sym) -> bool {
    const NAMES: [Sym; 5] = [sym("call"), sym("()"), sym("yield"), sym("[]"), sym("===")];
    NAMES.contains(&name)
}

impl Solver<'_> {
    pub(super) fn responders(&mut self, place: Place, out: &mut Facts) {
        for target in self.targets(place, Context::default()) {
            out.push(match target.callee {
                Callee::Routine(callable) => Fact::Responder(callable, target.receiver.side()),
                Callee::Closure(closure) => Fact::Closure(closure),
                Callee::Declaration(name, key) => Fact::Declaration(name, key),
                Callee::Caveat(fact) => fact,
                Callee::Native(_) | Callee::Allocation => Fact::Unchanged,
            });
        }
    }

    pub(super) fn targets(&mut self, place: Place, context: Context) -> Vec<Target> {
        let (body, call, mut found) = (self.body(place.unit), self.call(place), Vec::new());
        let receivers = match call.kind {
            CallKind::Yield => {
                self.ask(Goal::Block(Callable::method(place.unit), Context { receiver: None, ..context })).to_vec()
            }
            _ => self.values(place.at(call.receiver), context),
        };
        let owner = if let This::Instance(owner, _) = body.this_at(place.op) {
            self.world.namespace.side_of(owner)
        } else {
            None
        };
        for &receiver in &receivers {
            let search =
                Search { receiver, name: call.name, from: 0, place, may_be_private: call.may_be_private, aliases: 0 };
            match (receiver, receiver.side(), call.kind) {
                (Fact::Closure(closure), _, kind) if kind == CallKind::Yield || is_invocation(call.name) => {
                    found.push(Target::new(Callee::Closure(closure), receiver));
                }
                (NIL, _, CallKind::Yield) => {}
                (Fact::Unknown, _, CallKind::Method) => self.guess(search, &mut found),
                (_, None, _) => found.push(Target::new(Callee::Caveat(receiver), receiver)),
                (_, Some(_), CallKind::Method) => self.dispatch(search, &mut found),
                (_, Some(side), CallKind::Super) if let Some(owner) = owner => {
                    self.dispatch(Search { from: self.position(side, owner) + 1, ..search }, &mut found);
                }
                _ => found.push(Target::unknown()),
            }
        }
        let counts = ArgumentCounts::of(call, 0);
        found.retain(|it| {
            if let Callee::Routine(callable) = it.callee { self.accepts_counts(callable, counts) } else { true }
        });
        self.merge_receivers(&mut found);
        found
    }

    fn merge_receivers(&mut self, found: &mut Vec<Target>) {
        if found.len() <= MAX_TOLD_APART {
            return;
        }
        let mut sides = rustc_hash::FxHashMap::<Callable, smallvec::SmallVec<[Option<Side>; 2]>>::default();
        found.retain_mut(|target| {
            let Callee::Routine(callable) = target.callee else { return true };
            let known = sides.entry(callable).or_default();
            if known.len() >= MAX_TOLD_APART && !known.contains(&target.receiver.side()) {
                target.receiver = Fact::Unknown;
            }
            let is_new = !known.contains(&target.receiver.side());
            known.extend(is_new.then_some(target.receiver.side()));
            is_new
        });
    }

    pub(super) fn accepts_counts(&mut self, callable: Callable, counts: ArgumentCounts) -> bool {
        let (least, most) = self.body(callable.unit).routines[callable.routine as usize].arity();
        counts.fits(least, most)
    }

    fn dispatch(&mut self, search: Search, found: &mut Vec<Target>) {
        let Some(side) = search.receiver.side() else { return };
        let is_found = self.climb(search, found);
        if search.from == 0 {
            self.singleton_methods(search, is_found, found);
        }
        if !is_found && !self.surely_lacks(side, search.name) {
            found.push(Target::unknown());
        }
    }

    /// Whether some ancestor may have the method.
    pub(super) fn climb(&mut self, search: Search, found: &mut Vec<Target>) -> bool {
        let Search { receiver, name, from, .. } = search;
        let Some(side) = receiver.side() else { return false };
        let (lookup, mut is_found) = (self.lookup(side, name), false);
        let is_construction =
            side.singleton && (name == sym("allocate") || self.constructors(side.class).contains(&name));
        let providers = &lookup.providers[lookup.providers.partition_point(|it| it.position < from)..];
        for (index, provider) in providers.iter().enumerate() {
            if !is_construction && lookup.gaps.iter().any(|it| (from..provider.position).contains(it)) {
                found.push(Target::unknown());
            }
            let is_hidden = !search.may_be_private
                && !provider.side.singleton
                && matches!(provider.side.class, ClassId::OBJECT | ClassId::KERNEL);
            let is_native =
                provider.origin == Some(Origin::Core) || provider.origin.is_some() && provider.definitions.is_empty();
            let (definitions, may_be_absent) =
                self.in_force(provider, search, is_native || index + 1 < providers.len());
            // What is in force may still grow, so it has no say in this.
            is_found |=
                provider.definitions.iter().any(|it| it.meaning != Meaning::Undefined && !(is_hidden && it.is_private));
            for definition in definitions.iter().filter(|it| !(is_hidden && it.is_private)) {
                self.follow(definition, search, found);
            }
            if is_native && (may_be_absent || provider.origin == Some(Origin::Core) && search.aliases == 0) {
                if is_construction && provider.origin != Some(Origin::Project) {
                    break;
                }
                let Some(signature) = self.signature(side, provider, name).filter(|it| !(is_hidden && it.is_private))
                else {
                    return is_found;
                };
                found.push(Target::new(Callee::Native(signature), receiver));
                return true;
            } else if !may_be_absent {
                return is_found;
            }
        }
        let constructs = is_construction && !self.world.namespace.is_module(side.class);
        if constructs {
            self.construct(search, side.class, found);
        } else if is_found && !self.surely_lacks(side, name) {
            found.push(Target::unknown());
        }
        is_found || constructs
    }

    /// The methods of the class that call `initialize`.
    pub fn constructors(&self, class: ClassId) -> smallvec::SmallVec<[Sym; 2]> {
        let is_a = |name| self.world.namespace.is_a(class.instances(), ClassId(sym(name)).instances());
        let others = [("Struct", "[]"), ("Data", "[]"), ("Singleton", "instance")].into_iter().filter(|it| is_a(it.0));
        [NEW].into_iter().chain(others.map(|it| sym(it.1))).collect()
    }

    fn construct(&mut self, search: Search, class: ClassId, found: &mut Vec<Target>) {
        found.push(Target::new(Callee::Allocation, search.receiver));
        if search.name != sym("allocate") {
            let start = found.len();
            let receiver = self.allocated(class, search.place);
            self.climb(Search { receiver, name: INITIALIZE, from: 0, may_be_private: true, ..search }, found);
            found[start..].iter_mut().for_each(|it| it.constructs = true);
        }
    }

    pub(super) fn follow(&mut self, definition: &Definition, search: Search, found: &mut Vec<Target>) {
        if definition.meaning == Meaning::Undefined {
            return;
        }
        found.push(Target::new(Callee::Declaration(definition.name, definition.key), search.receiver));
        match (definition.meaning, definition.side) {
            (Meaning::Alias(name), Some(owner)) if search.aliases < MAX_ALIASES => {
                let receiver = if search.receiver.side().is_some() { search.receiver } else { Fact::of(owner) };
                let from = receiver.side().map_or(0, |it| self.position(it, owner));
                let (place, start) = (self.declared_at(definition), found.len());
                if !self.climb(
                    Search { receiver, name, from, place, may_be_private: true, aliases: search.aliases + 1 },
                    found,
                ) {
                    found.push(Target::unknown());
                }
                let own = found.split_off(start).into_iter().filter(|it| !matches!(it.callee, Callee::Declaration(..)));
                found.extend(own.map(|it| if it.constructs { it } else { Target { receiver: search.receiver, ..it } }));
            }
            _ => found.push(
                self.callable(definition)
                    .map_or(Target::unknown(), |it| Target::new(Callee::Routine(it), search.receiver)),
            ),
        }
    }

    /// A method of a single object. Unless that object's class is known, it is taken to replace no method in other files.
    fn singleton_methods(&mut self, search: Search, is_found: bool, found: &mut Vec<Target>) {
        for definition in &self.definitions(search.name).on_objects {
            let owners = definition
                .object
                .map_or(vec![Fact::Unknown], |op| self.values(Place { unit: definition.unit, op }, Context::default()));
            if owners.contains(&search.receiver) {
                self.follow(definition, search, found);
            } else if owners.contains(&Fact::Unknown)
                && search.receiver != NIL
                && (!is_found || self.world.is_same_file(definition.unit, search.place.unit))
            {
                found.push(Target::unknown());
                self.follow(definition, Search { receiver: Fact::Unknown, ..search }, found);
            }
        }
    }
}

impl Target {
    pub fn new(callee: Callee, receiver: Fact) -> Self {
        Self { callee, receiver, constructs: false }
    }

    pub fn unknown() -> Self {
        Self::new(Callee::Caveat(Fact::Unknown), Fact::Unknown)
    }
}
