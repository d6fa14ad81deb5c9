//! The calls that may run a method.
//!
//! The project is taken to be the whole program. Still a method has unknown callers when nothing calls it, when a literal
//! names it, or when Ruby or a class from elsewhere may call it.

use super::*;
use ril_index::index::Hint;
use ril_index::outline::{CallKind, Meaning, Op};
use ril_index::symbol::{INITIALIZE, NEW, sym};

const MAX_NAMES: usize = 32;
/// How many calls of a name are examined: of those that plainly reach the method, and of the others.
const MAX_PLAIN: usize = 1024;
const MAX_DOUBTFUL: usize = 128;
/// The methods that Ruby calls, beside those that the signatures show.
const HOOKS: &str = "method_missing respond_to_missing? const_missing inherited included extended prepended \
    append_features extend_object prepend_features method_added singleton_method_added initialize_copy initialize_dup \
    initialize_clone marshal_load marshal_dump _load _dump coerce deconstruct_keys init_with encode_with";

impl Solver<'_> {
    pub(super) fn callers(&mut self, method: Callable, out: &mut Facts) {
        for &candidate in self.ask(Goal::Candidates(method)).iter() {
            let Fact::Candidate(_, site) = candidate else {
                out.push(candidate);
                continue;
            };
            for &fact in self.ask(Goal::Responders(site)).iter() {
                match fact {
                    Fact::Responder(callee, receiver) if callee == method => out.push(Fact::Caller(site, receiver)),
                    Fact::Unknown => out.push(fact),
                    _ => {}
                }
            }
        }
    }

    pub(super) fn candidates(&mut self, method: Callable, out: &mut Facts) {
        let Some((owner, name)) = self.identity(method) else { return out.push(Fact::Unknown) };
        // Nobody wrote the writers of a Struct for others to call.
        let is_member = |it: &Op| matches!(it, Op::Write { name, .. } if self.world.texts[*name].starts_with(':'));
        let body = self.world.body(method.unit);
        let is_implicit = body.is_generated && body.ops.iter().any(is_member);
        let (mut plain, mut doubtful, mut is_sure) = (Vec::new(), Vec::new(), false);
        for name in self.names_of(name, owner) {
            let owners = self.owners(method, name, owner);
            let is_unique = self.definitions(name).len() <= 1 && !self.world.library.declarers.contains_key(&name);
            for (site, is_plain) in self.may_reach(method, &owners, name) {
                is_sure |= is_plain || is_unique && name != NEW;
                if is_plain { &mut plain } else { &mut doubtful }.push(site);
            }
            let is_mentioned = name != NEW && name != INITIALIZE && !self.entries(Topic::Mentions(name)).is_empty();
            let is_open = is_mentioned
                || !is_implicit && name != NEW && owners.iter().any(|&it| self.is_called_from_outside(it, name));
            out.extend(is_open.then_some(Fact::Unknown));
            if name != NEW && name != INITIALIZE {
                self.dynamic_callers(method, &owners, name, is_mentioned, out);
            }
        }
        let named =
            owner.filter(|_| name == INITIALIZE).map(|it| self.other_constructions(method, it)).unwrap_or_default();
        is_sure |= named.iter().any(|it| it.1);
        plain.extend(named.into_iter().map(|it| it.0));
        let is_uncalled = plain.is_empty() && doubtful.is_empty();
        out.extend((!is_sure && (!is_implicit || name == INITIALIZE)).then_some(if is_uncalled {
            Fact::Unknown
        } else {
            Fact::Given(method)
        }));
        out.extend((plain.len() > MAX_PLAIN || doubtful.len() > MAX_DOUBTFUL).then_some(Fact::Unknown));
        self.world.keep_nearest(method.unit, &mut plain, MAX_PLAIN);
        self.world.keep_nearest(method.unit, &mut doubtful, MAX_DOUBTFUL);
        out.extend((0..).zip(plain.into_iter().chain(doubtful)).map(|(rank, site)| Fact::Candidate(rank, site)));
    }

    /// Those like `Point[1, 2]`. Nearly all other calls of `[]` are on collections, so only constants count.
    fn other_constructions(&mut self, method: Callable, owner: Side) -> Vec<(Place, bool)> {
        let names = self.constructors(owner.class).into_iter().filter(|&it| it != NEW);
        let mut sites: Vec<_> = names.flat_map(|name| self.may_reach(method, &[Some(owner)], name)).collect();
        sites.retain(|&(site, is_plain)| {
            is_plain || {
                let body = self.world.body(site.unit);
                let receiver = body.call(site.op).map(|it| site.at(body.resolve(it.receiver)));
                receiver
                    .is_some_and(|it| matches!(body[it.op], Op::Constant { .. }) && self.static_module(it).is_some())
            }
        });
        sites
    }

    /// Every call that the text does not rule out, however many there are.
    pub fn possible_callers(&mut self, method: Callable) -> Vec<Place> {
        let Some((owner, name)) = self.identity(method) else { return Vec::new() };
        let mut sites = Vec::new();
        for name in self.names_of(name, owner) {
            let owners = self.owners(method, name, owner);
            sites.extend(self.may_reach(method, &owners, name).into_iter().map(|it| it.0));
        }
        sites
    }

    /// The name, and those under which aliases and `new` lead to it.
    fn names_of(&mut self, name: Sym, owner: Option<Side>) -> Vec<Sym> {
        let (mut names, mut next) = (vec![name], 0);
        while let Some(&old) = names.get(next).filter(|_| next < MAX_NAMES) {
            next += 1;
            self.touch(Topic::Aliases(old));
            let aliases = self.world.index.methods(Topic::Aliases(old)).iter().map(|it| &it.declaration);
            for (new, side) in aliases.map(|it| (it.name, it.owner)).chain((old == INITIALIZE).then_some((NEW, None))) {
                let side = side.and_then(|it| self.world.namespace.side_of(it)).zip(owner);
                let is_related = side
                    .is_none_or(|(side, owner)| self.family(owner, old == NEW && name != NEW).sides.contains(&side));
                names.extend((is_related && !names.contains(&new)).then_some(new));
            }
        }
        names
    }

    /// The sides whose objects a call of the name must be made on. None is any.
    fn owners(&mut self, method: Callable, name: Sym, owner: Option<Side>) -> Vec<Option<Side>> {
        let meaning = Meaning::Routine(self.world.unit(method.unit).key, method.routine);
        let namespace = &self.world.namespace;
        let Some(owner) = owner.filter(|it| it.singleton || !namespace.object_mixins.contains(&it.class)) else {
            return vec![None];
        };
        // `module_function` gives it to the module too.
        let is_function = self.definitions(name).of(owner.class.itself()).iter().any(|it| it.meaning == meaning);
        [Some(owner)]
            .into_iter()
            .chain((is_function && !owner.singleton).then_some(Some(owner.class.itself())))
            .collect()
    }

    /// The calls that the text does not rule out, each with whether it names a receiver that has the method.
    fn may_reach(&mut self, method: Callable, owners: &[Option<Side>], name: Sym) -> Vec<(Place, bool)> {
        let routine = &self.body(method.unit).routines[method.routine as usize];
        let (on_class, (least, most)) = (routine.name == Some(INITIALIZE) && name != INITIALIZE, routine.arity());
        let (namespace, mut sites) = (&self.world.namespace, Vec::new());
        let entries = self.entries(Topic::Calls(name)).iter().filter(|it| it.counts.fits(least, most));
        self.touch(Topic::ConstantNames);
        for &owner in owners {
            let family = owner.map(|it| self.family(it, on_class));
            for entry in entries.clone() {
                let verdict = match (&family, entry.hint, self.own_side(entry.hint)) {
                    (Some(family), _, Some(side)) if family.sides.contains(&side) => {
                        Some(side.class != ClassId::OBJECT || owner == Some(side))
                    }
                    // A block may be run with another `self`.
                    (Some(_), _, Some(side)) => {
                        let is_in_block = self.world.body(entry.place.unit).homes[entry.place.op as usize] != 0;
                        let is_stray = is_in_block && name != INITIALIZE && name != NEW;
                        (is_stray && self.lookup(side, name).providers.is_empty()).then_some(false)
                    }
                    (Some(family), Hint::Constant(constant), _) if family.names.contains(&constant) => {
                        Some(namespace.constants[&constant].len() == 1)
                    }
                    (Some(_), Hint::Constant(constant), _) => namespace.names_a_value(constant).then_some(false),
                    _ => Some(false),
                };
                sites.extend(verdict.map(|it| (entry.place, it)));
            }
        }
        sites.sort_unstable_by_key(|it| (it.0, !it.1));
        sites.dedup_by_key(|it| it.0);
        sites
    }

    fn is_called_from_outside(&mut self, owner: Option<Side>, name: Sym) -> bool {
        let (world, Some(owner)) = (self.world, owner) else { return true };
        let lookup = self.lookup(owner, name);
        let overrides = lookup
            .providers
            .iter()
            .any(|it| it.origin == Some(ril_index::signatures::Origin::Core) && it.side.class != ClassId::KERNEL);
        let is_protocol = world.library.protocols.contains(&name) || HOOKS.split_whitespace().any(|it| sym(it) == name);
        name != INITIALIZE && (overrides || is_protocol || name == sym("<=>"))
            || world.namespace.ancestors(owner)[..world.namespace.specific_ancestors(owner)].contains(&None)
    }

    /// A `send` whose name is computed.
    fn dynamic_callers(
        &mut self,
        method: Callable,
        owners: &[Option<Side>],
        name: Sym,
        is_mentioned: bool,
        out: &mut Facts,
    ) {
        let (world, text) = (self.world, &self.world.texts[name]);
        for entry in self.entries(Topic::DynamicCalls) {
            let is_named = match entry.hint {
                Hint::Pattern(prefix, suffix)
                    if text.strip_prefix(&world.texts[prefix]).is_some_and(|it| it.ends_with(&world.texts[suffix])) =>
                {
                    true
                }
                Hint::Own(..) if owners.iter().any(|it| it.is_none_or(|it| self.may_share(it, entry.hint))) => {
                    is_mentioned
                }
                Hint::None | Hint::Constant(_) if world.is_same_file(entry.place.unit, method.unit) => is_mentioned,
                _ => continue,
            };
            let call = self.call(entry.place);
            if !matches!(call.kind, CallKind::Dynamic(_)) || !self.accepts_counts(method, entry.counts) {
                continue;
            }
            for receiver in self.values(entry.place.at(call.receiver), Context::default()) {
                let has_it = |side| owners.iter().any(|it| it.is_none_or(|owner| world.namespace.is_a(side, owner)));
                if receiver.side().map_or(receiver == Fact::Unknown, has_it) {
                    out.push(Fact::Unknown);
                    out.extend(is_named.then_some(Fact::Caller(entry.place, receiver.side())));
                }
            }
        }
    }
}
