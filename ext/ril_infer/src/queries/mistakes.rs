//! The calls that surely raise: those of a method that the receiver lacks, and those with the wrong arguments.

use super::*;
use crate::goals::NIL;
use ril_index::index::ArgumentCounts;
use ril_index::outline::{Body, CallKind, Key, Meaning, Mixin, Op, Routine, This, UnitKind};
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, INITIALIZE, NEW, Side, Sym, sym};
use ril_ir::ParameterKind;

/// A receiver that takes more goals than the last of these is hardly ever known completely.
const BUDGETS: [usize; 3] = [12, 60, 400];

pub struct Mistake {
    pub location: Location,
    pub name: String,
    /// As `Cart` or `singleton(Cart)`.
    pub receivers: Vec<String>,
    /// What is wrong with the arguments. None if there is no such method.
    pub complaint: Option<String>,
    /// The ancestors that are Ruby's own, with whether they are singleton classes. Signatures omit some of their methods.
    pub natives: Vec<(String, bool)>,
}

impl Query<'_> {
    pub fn mistakes(&mut self, path: &[u8]) -> Vec<Mistake> {
        let world = self.world;
        // What an unknown module gives to all objects is taken to be meant for the file that includes it.
        let is_unknown = |it: &Mixin| {
            let owner = it.owner.and_then(|it| world.namespace.side_of(it));
            owner.is_some_and(|it| [ClassId::OBJECT, ClassId::KERNEL].contains(&it.class))
                && it.module.as_ref().and_then(|path| world.namespace.module_at(it.lexical, path)).is_none()
        };
        if world.files.get(path).is_some_and(|it| it.structure.mixins.iter().any(is_unknown)) {
            return Vec::new();
        }
        let places = world
            .files
            .get(path)
            .into_iter()
            .flat_map(|it| &it.units)
            .flat_map(|&unit| world.body(unit).ids().map(move |op| Place { unit, op }));
        places.map_while(|it| self.renew().map(|()| self.mistake(it))).flatten().collect()
    }

    fn mistake(&mut self, place: Place) -> Option<Mistake> {
        let (world, body) = (self.world, self.world.body(place.unit));
        let call = body.call(place.op).filter(|it| it.is_checkable && it.kind == CallKind::Method)?;
        let is_on_self = matches!(body[body.resolve(call.receiver)], Op::SelfValue);
        // A mixin may be meant for classes from elsewhere.
        let is_in_mixin = matches!(body.this_at(place.op), This::Instance(owner, _) if !owner.singleton && world.namespace.class_of(owner.opening).is_none_or(|it| world.namespace.is_module(it)));
        if !self.solver().definitions(call.name).on_objects.is_empty() || is_on_self && is_in_mixin {
            return None;
        }
        let facts = self.suspects(place.at(call.receiver), body, call)?;
        let mut sides: Vec<Side> = facts.iter().filter(|&&it| it != NIL).map(|it| it.side()).collect::<Option<_>>()?;
        sides.sort_unstable();
        sides.dedup();
        let complaints: Vec<Option<String>> =
            sides.iter().map(|&it| self.complaint(it, body, call)).collect::<Option<_>>()?;
        let complaint = complaints.iter().flatten().min().cloned();
        let is_expected = complaint.is_none()
            && (is_asked_about(body, call.name)
                || facts.contains(&NIL)
                    && !self.solver().lookup(ClassId::NIL.instances(), call.name).providers.is_empty());
        let mut is_known = |side| self.is_observed(side, call.name) || self.is_fully_known(side);
        if sides.is_empty() || is_expected || !sides.iter().copied().all(&mut is_known) {
            return None;
        }
        let is_core =
            |it: &Side| world.namespace.classes.get(&it.class).is_some_and(|it| it.signature == Some(Origin::Core));
        // A library from elsewhere may add to Ruby's own classes, and to what class bodies can call.
        if complaint.is_none()
            && (sides.iter().any(is_core) || is_on_self && body.kind != UnitKind::Method)
            && world.has_foreign_code()
        {
            return None;
        }
        if complaint.is_none() && sides.iter().any(|&it| !is_core(&it) && self.may_be_reopened(it, place)) {
            return None;
        }
        let ancestors = sides.iter().flat_map(|&it| world.namespace.ancestors(it).to_vec()).flatten();
        let natives =
            ancestors.filter(is_core).map(|it| (world.namespace.name(it.class).to_owned(), it.singleton)).collect();
        let mut receivers: Vec<String> =
            sides.iter().map(|&it| self.spell(&[Fact::of(it)], types::Style::People, 0)).collect();
        receivers.sort_unstable();
        Some(Mistake {
            location: world.location(place),
            name: world.texts[call.name].into(),
            receivers,
            complaint,
            natives,
        })
    }

    /// The receivers. Most calls are cleared by the first class or the first doubt that is found, so budgets start small.
    fn suspects(&mut self, receiver: Place, body: &Body, call: &ril_index::outline::Call) -> Option<Facts> {
        for goals in BUDGETS {
            self.budget.goals = goals.min(self.limits.goals);
            let (answer, is_final) = self.spend(Goal::Value(receiver, Context::default()));
            let mut sides = answer.iter().filter(|&&it| it != NIL).filter_map(|it| it.side());
            if answer.contains(&Fact::Unknown) || sides.any(|it| self.complaint(it, body, call).is_none()) {
                return None;
            } else if is_final {
                self.budget.goals = self.limits.goals;
                return Some(self.value(receiver));
            }
        }
        None
    }

    /// None if the call may work, and the inner None if there is no method.
    fn complaint(&mut self, side: Side, body: &Body, call: &ril_index::outline::Call) -> Option<Option<String>> {
        let mut lookup = self.solver().lookup(side, call.name);
        if call.name == NEW && side.singleton && !self.world.namespace.is_module(side.class) && lookup.is_native() {
            lookup = self.solver().lookup(side.class.instances(), INITIALIZE);
            let is_bare = |it: &Side| {
                it.class == side.class
                    || !self.is_bundled(it.class)
                    || self.world.namespace.is_a(ClassId::OBJECT.instances(), *it)
                    || self.world.namespace.is_module(it.class)
            };
            let has_none = lookup.is_native()
                && !self.is_bundled(side.class)
                && self.world.namespace.ancestors(side.class.instances()).iter().flatten().all(is_bare);
            if has_none {
                let given = ArgumentCounts::of(call, 0).count;
                return (given > 0 && lookup.providers.iter().all(|it| it.origin != Some(Origin::Project)))
                    .then(|| Some(format!("given {given}, expected 0")));
            }
        } else if lookup.providers.is_empty() {
            return (!side.singleton || self.solver().constructors(side.class).len() == 1).then_some(None);
        }
        let last =
            lookup.providers.iter().position(|it| it.origin.is_some() || it.definitions.iter().any(|it| it.is_certain));
        let mut complaints = Vec::new();
        for provider in &lookup.providers[..last.map_or(lookup.providers.len(), |it| it + 1)] {
            if provider.definitions.is_empty() || provider.origin == Some(Origin::Core) {
                return None;
            }
            for definition in &provider.definitions {
                let Meaning::Routine(..) = definition.meaning else { return None };
                let method = self.world.callable(definition.meaning)?;
                complaints.push(self.misfit(
                    &self.world.body(method.unit).routines[method.routine as usize],
                    body,
                    call,
                )?);
            }
        }
        complaints.into_iter().min().map(Some)
    }

    /// In the words of Ruby's `ArgumentError`.
    fn misfit(&self, callee: &Routine, body: &Body, call: &ril_index::outline::Call) -> Option<String> {
        let (counts, (least, most)) = (ArgumentCounts::of(call, 0), callee.arity());
        let entries = match call.arguments.last().filter(|_| call.has_keywords).map(|it| &body[it.value]) {
            Some(Op::Hash(entries)) => &entries[..],
            _ => &[],
        };
        let is_positional = !callee.takes_keywords() && entries.iter().any(|it| it.0.is_some());
        let given = usize::from(counts.count) + usize::from(is_positional);
        let may_be_more = counts.has_splat || !callee.takes_keywords() && call.has_keywords && !is_positional;
        if given < least && !may_be_more || most.is_some_and(|most| given > most) {
            let expected = most.map_or(format!("{least}+"), |most| {
                if most == least { least.to_string() } else { format!("{least}..{most}") }
            });
            return Some(format!("given {given}{}, expected {expected}", if may_be_more { " or more" } else { "" }));
        }
        let keys: Vec<Option<Sym>> = entries
            .iter()
            .map(|it| if let Some(Key::Symbol(name)) = body.key(it.0?) { Some(name) } else { None })
            .collect();
        let has = |kinds: &[ParameterKind], name: Option<Sym>| {
            callee.parameters.iter().any(|it| kinds.contains(&it.kind) && name.is_none_or(|name| name == it.name))
        };
        let required = callee
            .parameters
            .iter()
            .filter(|it| it.kind == ParameterKind::Keyword && !counts.has_splat && !keys.contains(&None));
        let missing: Vec<Sym> = required.map(|it| it.name).filter(|&it| !keys.contains(&Some(it))).collect();
        let is_strict = callee.takes_keywords() && !has(&[ParameterKind::KeywordRest], None);
        let unknown = keys
            .iter()
            .flatten()
            .copied()
            .filter(|&it| is_strict && !has(&[ParameterKind::Keyword, ParameterKind::OptionalKeyword], Some(it)));
        let (word, names) = if missing.is_empty() { ("unknown", unknown.collect()) } else { ("missing", missing) };
        let list: Vec<String> = names.iter().map(|&it| format!(":{}", &self.world.texts[it])).collect();
        (!list.is_empty())
            .then(|| format!("{word} keyword{}: {}", if list.len() > 1 { "s" } else { "" }, list.join(", ")))
    }

    /// Whether the source may only add to a class or a module from elsewhere: one within a class of Ruby's own, a module
    /// that serves just as a namespace, or one beside a compiled library.
    fn may_be_reopened(&self, side: Side, call: Place) -> bool {
        let (world, namespace) = (self.world, &self.world.namespace);
        let parent = |it: &ClassId| namespace.classes.get(it).map(|it| it.parent).filter(|&it| it != ClassId::OBJECT);
        let is_core = |it: ClassId| namespace.classes.get(&it).is_some_and(|it| it.signature == Some(Origin::Core));
        let has_functions = || {
            let owners = world.index.all_methods().filter_map(|it| it.declaration.owner);
            owners.filter(|it| it.singleton).any(|it| namespace.side_of(it) == Some(side))
        };
        let loads_extension = || {
            let own = world.files.values().filter(|it| it.units.contains(&call.unit)).flat_map(|it| it.requires.iter());
            let compiled = || world.files.iter().filter(|it| it.1.structure.has_extension);
            own.map(|it| format!("/{}.rb", it.feature)).any(|end| compiled().any(|it| it.0.ends_with(end.as_bytes())))
        };
        std::iter::successors(Some(side.class), parent).any(is_core)
            || side.singleton
                && namespace.is_module(side.class)
                && (world.has_foreign_code() && !has_functions() || loads_extension())
    }

    /// Whether a run has shown which method of the name the side has.
    fn is_observed(&mut self, side: Side, name: Sym) -> bool {
        let lookup = self.solver().lookup(side, name);
        lookup.providers.first().is_some_and(|provider| {
            provider.definitions.iter().any(|it| self.world.body(it.unit).is_observed)
                && lookup.gaps.iter().all(|&it| it >= provider.position)
        })
    }

    /// Whether every method of the side is spelled out, in the source or among those of Ruby's core.
    fn is_fully_known(&mut self, side: Side) -> bool {
        let (namespace, missing) = (&self.world.namespace, self.solver().lookup(side, sym("method_missing")));
        let is_known = |it: &Side| {
            let macros = namespace.macros.get(&it.class).into_iter().flatten();
            let is_core = |&name: &Sym| {
                let lookup = self.solver().lookup(it.class.itself(), name);
                lookup.is_native() && !lookup.providers.is_empty()
            };
            match namespace.classes.get(&it.class).and_then(|it| it.signature) {
                Some(Origin::Core) => true,
                Some(Origin::StandardLibrary) => false,
                _ => { macros }.all(is_core),
            }
        };
        let ancestors = namespace.ancestors(side);
        let own = namespace.specific_ancestors(side);
        missing.gaps.iter().all(|&it| it >= own)
            && missing.is_native()
            && ancestors[..own].iter().flatten().all(is_known)
    }
}

/// Whether the unit tests for the method, as with `respond_to?` or `defined?`.
fn is_asked_about(body: &Body, name: Sym) -> bool {
    body.ops.iter().any(|op| match op {
        Op::Literal { key: Some(Key::Symbol(text) | Key::String(text)), .. } => *text == name,
        Op::Call(call) => call.name == name && !call.is_checkable && !call.is_implied,
        _ => false,
    })
}
