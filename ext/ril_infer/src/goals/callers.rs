//! The calls that may run a method.
//!
//! The project is taken to be the whole program. Still a method has unknown callers when nothing calls it, when a literal
//! names it, or when Ruby or a class from elsewhere may call it.

use super::lookup::Identity;
use super::*;
use ril_index::index::Hint;
use ril_index::outline::{CallKind, Meaning, Op};
use ril_index::signatures::Origin;
use ril_index::symbol::{INITIALIZE, NEW, sym};
use std::sync::LazyLock;

/// How many aliases of one method are followed.
const MAX_NAMES: usize = 32;
/// How many calls of a name are examined: of those that plainly reach the method, and of the others.
const MAX_PLAIN: usize = 1024;
const MAX_DOUBTFUL: usize = 128;
/// The methods that Ruby calls, beside those that the signatures show.
const HOOKS: &str = "method_missing respond_to_missing? const_missing inherited included extended prepended \
    append_features extend_object prepend_features method_added singleton_method_added initialize_copy initialize_dup \
    initialize_clone marshal_load marshal_dump _load _dump coerce deconstruct_keys init_with encode_with <=>";

fn is_hook(name: Sym) -> bool {
    static NAMES: LazyLock<Vec<Sym>> = LazyLock::new(|| HOOKS.split_whitespace().map(sym).collect());
    NAMES.contains(&name)
}

/// How well the text of a call fits a method.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It names a receiver that has the method.
    Plain,
    Doubtful,
}

/// The sides whose objects a call must be made on to reach a method. `None` is any.
type Owners = Vec<Option<Side>>;

impl Solver<'_> {
    pub(super) fn callers(&mut self, method: Callable) -> Vec<Caller> {
        let mut callers = Vec::new();
        for &candidate in self.ask(Goal::Candidates(method)).iter() {
            let site = match candidate {
                Candidate::Site(_, site) => site,
                Candidate::Settled(caller) => {
                    callers.push(caller);
                    continue;
                }
            };
            for &responder in self.responders_of(site).iter() {
                match responder {
                    Responder::Method(callee, receiver) if callee == method => {
                        callers.push(Caller::Call(site, receiver))
                    }
                    Responder::UNKNOWN => callers.push(Caller::UNKNOWN),
                    _ => {}
                }
            }
        }
        callers
    }

    pub(super) fn candidates(&mut self, method: Callable) -> Vec<Candidate> {
        let Some(Identity { owner, name }) = self.identity(method) else {
            return vec![Candidate::Settled(Caller::UNKNOWN)];
        };
        let is_struct_writer = self.is_struct_writer(method);
        let (mut settled, mut sites, mut is_surely_called) = (Vec::new(), Vec::new(), false);
        for called in self.names_of(name, owner) {
            let owners = self.owners(method, called, owner);
            let is_unique = self.definitions(called).len() <= 1 && !self.world.library.declarers.contains_key(&called);
            for (site, fit) in self.may_reach(method, &owners, called) {
                is_surely_called |= fit == Fit::Plain || is_unique && called != NEW;
                sites.push((site, fit));
            }
            if self.has_remote_calls(method, Topic::Calls(called)) {
                settled.push(Caller::UNKNOWN);
            }
            let constructs = called == NEW || called == INITIALIZE;
            let is_mentioned = !constructs && !self.entries(Topic::Mentions(called)).is_empty();
            let may_be_a_hook = !is_struct_writer && called != NEW;
            if is_mentioned || may_be_a_hook && owners.iter().any(|&owner| self.is_called_from_outside(owner, called)) {
                settled.push(Caller::UNKNOWN);
            }
            if !constructs {
                self.dynamic_callers(method, &owners, called, is_mentioned, &mut settled);
            }
        }
        if let Some(owner) = owner.filter(|_| name == INITIALIZE) {
            let constructors = self.constructors(owner.class);
            if constructors.into_iter().any(|name| self.has_remote_calls(method, Topic::Calls(name))) {
                settled.push(Caller::UNKNOWN);
            }
            for (site, fit) in self.other_constructions(method, owner) {
                is_surely_called |= fit == Fit::Plain;
                sites.push((site, Fit::Plain));
            }
        }
        if !is_surely_called && (!is_struct_writer || name == INITIALIZE) {
            settled.push(if sites.is_empty() { Caller::UNKNOWN } else { Caller::Caveat(Caveat::Given(method)) });
        }
        let copies = self.copies_of(method);
        let mut examined = Vec::new();
        for (wanted, limit) in [(Fit::Plain, MAX_PLAIN), (Fit::Doubtful, MAX_DOUBTFUL)] {
            let mut places: Vec<Place> =
                sites.iter().filter(|(_, fit)| *fit == wanted).map(|&(site, _)| site).collect();
            let limit = limit.min(places.len().div_ceil(copies));
            if places.len() > limit {
                settled.push(Caller::UNKNOWN);
            }
            self.order_by_nearness(method.unit, &mut places, limit);
            examined.append(&mut places);
        }
        let ranked = (0..).zip(examined).map(|(rank, site)| Candidate::Site(rank, site));
        settled.into_iter().map(Candidate::Settled).chain(ranked).collect()
    }

    /// Nobody wrote the writers of a Struct for others to call.
    fn is_struct_writer(&self, method: Callable) -> bool {
        let body = self.world.body(method.unit);
        let writes_member = |op: &Op| matches!(op, Op::Write { name, .. } if self.world.texts[*name].starts_with(':'));
        body.is_generated && body.ops.iter().any(writes_member)
    }

    /// Those like `Point[1, 2]`. Nearly all other calls of `[]` are on collections, so only constants count.
    fn other_constructions(&mut self, method: Callable, owner: Side) -> Vec<(Place, Fit)> {
        let names = self.constructors(owner.class).into_iter().filter(|&name| name != NEW);
        let mut sites: Vec<_> = names.flat_map(|name| self.may_reach(method, &[Some(owner)], name)).collect();
        sites.retain(|&(site, fit)| fit == Fit::Plain || self.is_called_on_a_class(site));
        sites
    }

    fn is_called_on_a_class(&mut self, site: Place) -> bool {
        let body = self.world.body(site.unit);
        let Some(call) = body.call(site.op) else { return false };
        let receiver = body.resolve(call.receiver);
        matches!(body[receiver], Op::Constant { .. }) && self.static_module(site.at(receiver)).is_some()
    }

    /// Every call that the text does not rule out, however many there are.
    pub fn possible_callers(&mut self, method: Callable) -> Vec<Place> {
        let Some(Identity { owner, name }) = self.identity(method) else { return Vec::new() };
        let mut sites = Vec::new();
        for called in self.names_of(name, owner) {
            let owners = self.owners(method, called, owner);
            sites.extend(self.may_reach(method, &owners, called).into_iter().map(|(site, _)| site));
        }
        sites
    }

    /// The name, and those under which aliases and `new` lead to it.
    fn names_of(&mut self, name: Sym, owner: Option<Side>) -> Vec<Sym> {
        let (mut names, mut next) = (vec![name], 0);
        while next < names.len().min(MAX_NAMES) {
            let old = names[next];
            next += 1;
            self.touch(Topic::Aliases(old));
            for alias in self.world.index.methods(Topic::Aliases(old)) {
                let alias_owner = alias.declaration.owner.and_then(|owner| self.world.namespace.side_of(owner));
                let is_related = match (alias_owner, owner) {
                    (Some(side), Some(owner)) => self.family(owner, old == NEW && name != NEW).sides.contains(&side),
                    _ => true,
                };
                if is_related && !names.contains(&alias.declaration.name) {
                    names.push(alias.declaration.name);
                }
            }
            if old == INITIALIZE && !names.contains(&NEW) {
                names.push(NEW);
            }
        }
        names
    }

    fn owners(&mut self, method: Callable, name: Sym, owner: Option<Side>) -> Owners {
        let is_mixed_into_objects =
            |side: Side| !side.singleton && self.world.namespace.object_mixins.contains(&side.class);
        let Some(owner) = owner.filter(|&side| !is_mixed_into_objects(side)) else { return vec![None] };
        // `module_function` gives it to the module too.
        let meaning = Meaning::Routine(self.world.unit(method.unit).key, method.routine);
        let module = owner.class.itself();
        let is_function = self.definitions(name).of(module).iter().any(|definition| definition.meaning == meaning);
        if is_function && !owner.singleton { vec![Some(owner), Some(module)] } else { vec![Some(owner)] }
    }

    /// The calls of the name that the text does not rule out.
    fn may_reach(&mut self, method: Callable, owners: &[Option<Side>], name: Sym) -> Vec<(Place, Fit)> {
        let routine = self.routine(method);
        let is_called_on_class = routine.name == Some(INITIALIZE) && name != INITIALIZE;
        let (least, most) = routine.arity();
        let calls = self.calls_near(method, Topic::Calls(name));
        self.touch(Topic::ConstantNames);
        let mut sites = Vec::new();
        for &owner in owners {
            let family = owner.map(|owner| self.family(owner, is_called_on_class));
            for call in calls.iter().filter(|call| call.counts.fits(least, most)) {
                let fit = match (owner, &family) {
                    (Some(owner), Some(family)) => self.fit(call, name, owner, family),
                    _ => Some(Fit::Doubtful),
                };
                if let Some(fit) = fit {
                    sites.push((call.place, fit));
                }
            }
        }
        sites.sort_unstable();
        sites.dedup_by_key(|(site, _)| *site);
        self.keep_those_that_see(method, name, &mut sites);
        sites
    }

    /// `None` if the receiver of the call is plainly none of the family.
    fn fit(&mut self, call: &Entry, name: Sym, owner: Side, family: &Family) -> Option<Fit> {
        let namespace = &self.world.namespace;
        let plain_if = |is_plain: bool| Some(if is_plain { Fit::Plain } else { Fit::Doubtful });
        match (call.hint, self.own_side(call.hint)) {
            (_, Some(side)) if family.sides.contains(&side) => plain_if(side.class != ClassId::OBJECT || owner == side),
            // A block may be run with another `self`.
            (_, Some(side)) => {
                let is_in_block = self.world.body(call.place.unit).homes[call.place.op as usize] != 0;
                let constructs = name == INITIALIZE || name == NEW;
                (is_in_block && !constructs && self.lookup(side, name).providers.is_empty()).then_some(Fit::Doubtful)
            }
            (Hint::Constant(constant), _) if family.names.contains(&constant) => {
                plain_if(namespace.constants[&constant].len() == 1)
            }
            (Hint::Constant(constant), _) => namespace.names_a_value(constant).then_some(Fit::Doubtful),
            _ => Some(Fit::Doubtful),
        }
    }

    fn is_called_from_outside(&mut self, owner: Option<Side>, name: Sym) -> bool {
        let (world, Some(owner)) = (self.world, owner) else { return true };
        let lookup = self.lookup(owner, name);
        let overrides_core = lookup
            .providers
            .iter()
            .any(|provider| provider.origin == Some(Origin::Core) && provider.side.class != ClassId::KERNEL);
        let is_protocol = world.library.protocols.contains(&name) || is_hook(name);
        let specific_ancestors = &world.namespace.ancestors(owner)[..world.namespace.specific_ancestors(owner)];
        name != INITIALIZE && (overrides_core || is_protocol) || specific_ancestors.contains(&None)
    }

    /// Each `send` whose name is computed.
    fn dynamic_callers(
        &mut self,
        method: Callable,
        owners: &[Option<Side>],
        name: Sym,
        is_mentioned: bool,
        out: &mut Vec<Caller>,
    ) {
        let (world, text) = (self.world, &self.world.texts[name]);
        if self.has_remote_calls(method, Topic::DynamicCalls) {
            out.push(Caller::UNKNOWN);
        }
        for send in self.calls_near(method, Topic::DynamicCalls) {
            let may_reach = match send.hint {
                Hint::Pattern(prefix, suffix) => {
                    text.strip_prefix(&world.texts[prefix]).is_some_and(|rest| rest.ends_with(&world.texts[suffix]))
                }
                Hint::Own(..) => owners.iter().any(|owner| owner.is_none_or(|owner| self.may_share(owner, send.hint))),
                Hint::None | Hint::Constant(_) => world.is_same_file(send.place.unit, method.unit),
            };
            if !may_reach {
                continue;
            }
            let call = self.call(send.place);
            if !matches!(call.kind, CallKind::Dynamic(_)) || !self.accepts_counts(method, send.counts) {
                continue;
            }
            let is_named = is_mentioned || matches!(send.hint, Hint::Pattern(..));
            let has_method =
                |side: Side| owners.iter().any(|owner| owner.is_none_or(|owner| world.namespace.is_a(side, owner)));
            for receiver in self.values(send.place.at(call.receiver), Context::ALL_RUNS) {
                if receiver.side().map_or(receiver == UNKNOWN, has_method) {
                    out.push(Caller::UNKNOWN);
                    if is_named {
                        out.push(Caller::Call(send.place, receiver.side()));
                    }
                }
            }
        }
    }
}
