//! The calls that may run a method, as far as their text tells.
//!
//! The project is taken to be the whole program. Still a method has unknown callers when nothing calls it, when a
//! literal names it, or when Ruby, a library or a class from elsewhere may call it.

use super::call_groups::groups_among;
use super::lookup::Identity;
use super::rivals::calls_around;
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
/// How many calls on each side of a library's method are examined, of those on one receiver in libraries.
const MAX_CALLS_IN_LIBRARIES: usize = 4;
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

impl Fit {
    fn plain_if(is_plain: bool) -> Self {
        if is_plain { Fit::Plain } else { Fit::Doubtful }
    }

    fn max_examined(self) -> usize {
        if self == Fit::Plain { MAX_PLAIN } else { MAX_DOUBTFUL }
    }
}

/// The calls that the text does not rule out.
#[derive(Default)]
struct Reach {
    sites: Vec<(Place, Fit)>,
    /// Some calls are too remote to have been looked at.
    is_partial: bool,
}

/// The sides whose objects a call must be made on to reach a method. `None` is any.
type Owners = Vec<Option<Side>>;

impl Solver<'_> {
    pub(super) fn candidates(&mut self, method: Callable) -> Vec<Candidate> {
        let Some(Identity { owner, name }) = self.identity(method) else {
            return vec![Candidate::Settled(Caller::UNKNOWN)];
        };
        let is_struct_writer = self.is_struct_writer(method);
        let (mut settled, mut sites, mut is_surely_called) = (Vec::new(), Vec::new(), false);
        for called in self.names_of(method, name, owner) {
            let owners = self.owners(method, called, owner);
            let is_unique = self.definitions(called).len() <= 1 && !self.world.library.declarers.contains_key(&called);
            let reach = self.may_reach(method, &owners, called);
            for &(site, fit) in &reach.sites {
                is_surely_called |= fit == Fit::Plain || is_unique && called != NEW;
                sites.push((site, fit));
            }
            if reach.is_partial {
                settled.push(Caller::UNKNOWN);
            }
            let constructs = called == NEW || called == INITIALIZE;
            let is_mentioned = !constructs && !self.project_entries(Topic::Mentions(called)).is_empty();
            let may_be_a_hook = !is_struct_writer && called != NEW;
            if is_mentioned || may_be_a_hook && owners.iter().any(|&owner| self.is_called_from_outside(owner, called)) {
                settled.push(Caller::UNKNOWN);
            }
            if !constructs {
                self.dynamic_callers(method, &owners, called, is_mentioned, &mut settled);
            }
        }
        if let Some(owner) = owner.filter(|_| name == INITIALIZE) {
            let reach = self.other_constructions(method, owner);
            if reach.is_partial {
                settled.push(Caller::UNKNOWN);
            }
            for (site, fit) in reach.sites {
                is_surely_called |= fit == Fit::Plain;
                sites.push((site, Fit::Plain));
            }
        }
        if is_library_unit(method.unit) {
            settled.push(Caller::UNKNOWN);
        } else if !is_surely_called && (!is_struct_writer || name == INITIALIZE) {
            settled.push(if sites.is_empty() { Caller::UNKNOWN } else { Caller::Caveat(Caveat::Given(method)) });
        }
        let copies = self.copies_of(method);
        let mut examined = Vec::new();
        for wanted in [Fit::Plain, Fit::Doubtful] {
            let mut places: Vec<Place> =
                sites.iter().filter(|(_, fit)| *fit == wanted).map(|&(site, _)| site).collect();
            let limit = wanted.max_examined().min(places.len().div_ceil(copies));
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
    fn other_constructions(&mut self, method: Callable, owner: Side) -> Reach {
        let mut all = Reach::default();
        for name in self.constructors(owner.class).into_iter().filter(|&name| name != NEW) {
            self.add_calls_on_family(method, owner, name, &mut all);
        }
        all.sites.retain(|&(site, fit)| fit == Fit::Plain || self.is_called_on_a_class(site));
        all
    }

    fn is_called_on_a_class(&mut self, site: Place) -> bool {
        let body = self.world.body(site.unit);
        let Some(call) = body.call(site.op) else { return false };
        let receiver = body.resolve(call.receiver);
        matches!(body[receiver], Op::Constant { .. }) && self.static_module(site.at(receiver)).is_some()
    }

    /// Every call in the project that the text does not rule out, however many there are.
    pub fn possible_callers(&mut self, method: Callable) -> Vec<Place> {
        let Some(Identity { owner, name }) = self.identity(method) else { return Vec::new() };
        let mut sites = Vec::new();
        for called in self.names_of(method, name, owner) {
            let owners = self.owners(method, called, owner);
            sites.extend(self.may_reach(method, &owners, called).sites.into_iter().map(|(site, _)| site));
        }
        sites.retain(|site| !is_library_unit(site.unit));
        sites
    }

    /// The name, and those under which aliases and `new` lead to it.
    fn names_of(&mut self, method: Callable, name: Sym, owner: Option<Side>) -> Vec<Sym> {
        let (mut names, mut next) = (vec![name], 0);
        names.extend(self.routine(method).description.iter().flat_map(|description| &description.other_names));
        while next < names.len().min(MAX_NAMES) {
            let old = names[next];
            next += 1;
            self.touch(Topic::Aliases(old));
            for alias in self.world.methods(Topic::Aliases(old)) {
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

    fn may_reach(&mut self, method: Callable, owners: &[Option<Side>], name: Sym) -> Reach {
        let mut reach = Reach::default();
        for &owner in owners {
            if let Some(owner) = owner {
                let groups = self.calls_named(name);
                self.add_calls_on_family(method, owner, name, &mut reach);
                self.add_group(method, &groups.on_anything, Fit::Doubtful, &mut reach);
            } else {
                let calls = self.project_entries(Topic::Calls(name));
                self.add_group(method, calls, Fit::Doubtful, &mut reach);
            }
        }
        reach.sites.sort_unstable();
        reach.sites.dedup_by_key(|(site, _)| *site);
        self.keep_those_that_see(method, name, &mut reach.sites);
        reach
    }

    /// Those on `self` or on a constant, where that may have the owner's methods.
    fn add_calls_on_family(&mut self, method: Callable, owner: Side, name: Sym, reach: &mut Reach) {
        let is_called_on_class = self.routine(method).name == Some(INITIALIZE) && name != INITIALIZE;
        let family = self.family(owner, is_called_on_class);
        let groups = self.calls_named(name);
        for (side, calls) in groups_among(&groups.on_self, &family.sides) {
            self.add_group(method, calls, Fit::plain_if(side.class != ClassId::OBJECT || side == owner), reach);
        }
        for (constant, calls) in groups_among(&groups.on_constant, &family.names) {
            let is_only_namesake = self.world.namespace.constants[&constant].len() == 1;
            self.add_group(method, calls, Fit::plain_if(is_only_namesake), reach);
        }
    }

    fn add_group(&mut self, method: Callable, calls: &[Entry], fit: Fit, reach: &mut Reach) {
        let (least, most) = self.routine(method).arity();
        let (own, of_libraries) = calls.split_at(calls.partition_point(|call| !is_library_unit(call.place.unit)));
        let near = self.calls_near(method, own, fit.max_examined());
        reach.is_partial |= near.len() < own.len();
        let of_libraries = if self.has_callers_in_libraries(method) { of_libraries } else { &[] };
        let near_in_libraries = calls_around(method.unit, of_libraries, MAX_CALLS_IN_LIBRARIES);
        for call in near.iter().chain(near_in_libraries).filter(|call| call.counts.fits(least, most)) {
            reach.sites.push((call.place, fit));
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
        name != INITIALIZE && (overrides_core || is_protocol)
            || specific_ancestors.contains(&None)
            || self.is_called_by_library(owner, name)
    }

    /// A library may call what it spells on the objects that have its methods. Unless it is one that signatures
    /// describe, it may also compute the name.
    fn is_called_by_library(&self, owner: Side, name: Sym) -> bool {
        let is_spelled = name != INITIALIZE && self.world.libraries.has_word(name);
        let mut ancestors = self.world.namespace.specific_classes(owner).filter(|class| class.is_of_library());
        ancestors.any(|class| is_spelled || class.signature != Some(Origin::StandardLibrary))
    }

    /// Those on an object of the family, those of the method's file, and those that say something of the name.
    fn sends_that_may_reach(&mut self, method: Callable, owners: &[Option<Side>], out: &mut Vec<Caller>) -> Vec<Entry> {
        let sends = self.dynamic_calls();
        let mut groups = vec![&sends.on_anything[..]];
        groups.extend(sends.in_file.get(self.world.path(method.unit)).map(Vec::as_slice));
        for &owner in owners {
            match owner {
                Some(owner) => {
                    let on_family = groups_among(&sends.on_self, &self.family(owner, false).sides);
                    groups.extend(on_family.into_iter().map(|(_, group)| group));
                }
                None => groups.extend(sends.on_self.values().map(Vec::as_slice)),
            }
        }
        let mut all = Vec::new();
        for group in groups {
            let near = self.calls_near(method, group, MAX_PLAIN);
            if near.len() < group.len() {
                out.push(Caller::UNKNOWN);
            }
            all.extend_from_slice(near);
        }
        all.sort_unstable();
        all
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
        for send in self.sends_that_may_reach(method, owners, out) {
            if let Hint::Pattern(prefix, suffix) = send.hint
                && !text.strip_prefix(&world.texts[prefix]).is_some_and(|rest| rest.ends_with(&world.texts[suffix]))
            {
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
