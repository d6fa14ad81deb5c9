//! Method configurations: which definitions of one name in one class may be in force at a call.
//!
//! A definition replaces the earlier ones, branches join, and a call has the effect of its callees. The order in which
//! files load is not known, and neither is the time at which a block or a method with unknown callers runs.

use super::lookup::Provider;
use super::responders::Search;
use super::*;
use ril_index::outline::{Op, UnitKind};
use ril_index::symbol::sym;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// With more definitions than this, every one may be in force.
const MAX_DEFINITIONS: usize = 16;

impl Solver<'_> {
    /// The definitions, and whether there may be none. `is_inherited` says that lookup would then find another.
    pub(super) fn in_force(
        &mut self,
        provider: &Provider,
        search: Search,
        is_inherited: bool,
    ) -> (SmallVec<[Definition; 2]>, bool) {
        let (all, world, place) = (&provider.definitions[..], self.world, search.place);
        let is_loading = search.aliases > 0 || self.body(place.unit).kind != UnitKind::Method;
        let is_near = |it: &Definition| world.is_same_file(it.unit, place.unit);
        let replaces =
            |it: &Definition| all.iter().any(|other| other.key != it.key && world.is_same_file(it.unit, other.unit));
        let is_ordered = match all {
            [] => false,
            [only] => is_inherited && is_loading && is_near(only),
            _ => {
                all.len() <= MAX_DEFINITIONS
                    && (is_loading && all.iter().any(is_near) || all.iter().any(|it| it.is_certain && replaces(it)))
            }
        };
        if !is_ordered {
            return (all.into(), !all.iter().any(|it| it.is_certain));
        }
        let mut facts = Facts::new();
        self.before(place, provider.side, search.name, &mut facts);
        for definition in all {
            facts.extend(
                self.may_run_any_time(definition).then_some(Fact::Declaration(definition.name, definition.key)),
            );
        }
        let chosen = all.iter().filter(|it| facts.contains(&Fact::Declaration(it.name, it.key)));
        let may_be_absent = facts.contains(&Fact::Absent) && !all.iter().any(|it| self.comes_with_class(it));
        (chosen.copied().collect(), may_be_absent)
    }

    /// Whether it stands in the block of `Class.new` or its kin, which runs exactly once.
    fn comes_with_class(&mut self, definition: &Definition) -> bool {
        let (place, body) = (self.declared_at(definition), self.body(definition.unit));
        let routine = body.home(place.op);
        definition.is_certain
            && routine.closure.is_some()
            && matches!(routine.this, ril_index::outline::This::Module(_))
    }

    pub(super) fn declared_at(&mut self, definition: &Definition) -> Place {
        let declarations = &self.body(definition.unit).declarations;
        Place {
            unit: definition.unit,
            op: declarations.iter().find(|it| it.key == definition.key).map_or(0, |it| it.op),
        }
    }

    fn may_run_any_time(&mut self, definition: &Definition) -> bool {
        let place = self.declared_at(definition);
        self.body(place.unit).homes[place.op as usize] != 0
    }

    fn before(&mut self, place: Place, side: Side, name: Sym, out: &mut Facts) {
        let body = self.body(place.unit);
        let mut facts = Facts::new();
        match body[place.op] {
            Op::Call(ref call) => self.after(place.at(call.previous), side, name, &mut facts),
            Op::Effect { previous, .. } => self.after(place.at(previous), side, name, &mut facts),
            _ => facts.push(Fact::Unchanged),
        }
        if facts.contains(&Fact::Unchanged) {
            self.include(Goal::InForce(place.unit, side, name), out);
        }
        out.extend(facts.into_iter().filter(|&it| it != Fact::Unchanged));
        // A block may be kept, and run after any later definition.
        let is_kept = |it: RoutineId| {
            it != 0
                && matches!(
                    body.routines[it as usize].this,
                    ril_index::outline::This::Outer | ril_index::outline::This::Instance(..)
                )
        };
        if body.nesting(body.homes[place.op as usize]).any(is_kept) {
            self.declarations(side, name, |_| true, out);
        }
    }

    pub(super) fn in_force_at_start(&mut self, unit: UnitId, side: Side, name: Sym, out: &mut Facts) {
        let (world, body) = (self.world, self.body(unit));
        match (body.kind, body.parent.and_then(|it| world.unit_id(it))) {
            (UnitKind::Module, Some(parent)) => {
                let (outer, key) = (self.body(parent), Some(world.unit(unit).key));
                let entries = outer.ids().filter(|&it| matches!(outer[it], Op::Effect { enters, .. } if enters == key));
                entries.for_each(|op| self.before(Place { unit: parent, op }, side, name, out));
            }
            (UnitKind::Method, _) => {
                let callers = self.ask(Goal::Callers(Callable::method(unit)));
                if callers.iter().any(|it| it.is_caveat()) {
                    self.declarations(side, name, |_| true, out);
                    return out.extend(
                        (!self.definitions(name).of(side).iter().any(|it| it.is_certain)).then_some(Fact::Absent),
                    );
                }
                for (site, _) in self.sites(Callable::method(unit), Context::default(), &mut Facts::new()) {
                    self.before(site, side, name, out);
                }
            }
            _ => {
                self.declarations(side, name, |it| !world.is_same_file(it.unit, unit), out);
                let is_loaded = self.definitions(name).of(side).iter().all(|it| !world.is_same_file(it.unit, unit));
                out.extend(
                    (!is_loaded || !self.definitions(name).of(side).iter().any(|it| it.is_certain))
                        .then_some(Fact::Absent),
                );
            }
        }
    }

    pub(super) fn effect(&mut self, unit: UnitId, side: Side, name: Sym, out: &mut Facts) {
        let exit = self.body(unit).exit;
        self.after(Place { unit, op: exit }, side, name, out);
    }

    /// Walks back from an effect to the definitions that may be the last before it.
    fn after(&mut self, start: Place, side: Side, name: Sym, out: &mut Facts) {
        let (world, body, definitions) = (self.world, self.body(start.unit), self.definitions(name));
        let all = definitions.of(side);
        let own: SmallVec<[_; 4]> =
            all.iter().filter(|it| it.unit == start.unit).map(|it| (self.declared_at(it).op, it.key)).collect();
        let has_late = all.iter().any(|it| world.body(it.unit).kind == UnitKind::Method);
        let (mut pending, mut seen) = (vec![start.op], FxHashSet::default());
        while let Some(op) = pending.pop() {
            if !seen.insert(op) {
                continue;
            } else if own.iter().any(|it| it.0 == op) {
                out.extend(own.iter().filter(|it| it.0 == op).map(|it| Fact::Declaration(name, it.1)));
                continue;
            }
            let (previous, effects) = match body[op] {
                Op::Join(ref ops) => {
                    pending.extend_from_slice(ops);
                    continue;
                }
                Op::Effect { previous, enters } => (
                    previous,
                    enters.and_then(|it| world.unit_id(it)).map(|it| self.ask(Goal::Effect(it, side, name)).to_vec()),
                ),
                Op::Call(ref call) => {
                    if [sym("require"), sym("require_relative"), sym("load")].contains(&call.name)
                        || !self.definitions(call.name).is_empty()
                    {
                        self.declarations(side, name, |it| !world.is_same_file(it.unit, start.unit), out);
                    }
                    (call.previous, has_late.then(|| self.effects_of(start.at(op), side, name)))
                }
                _ => {
                    out.push(Fact::Unchanged);
                    continue;
                }
            };
            pending.extend(effects.as_ref().is_none_or(|it| it.contains(&Fact::Unchanged)).then_some(previous));
            out.extend(effects.into_iter().flatten().filter(|&it| it != Fact::Unchanged));
        }
    }

    fn effects_of(&mut self, site: Place, side: Side, name: Sym) -> Facts {
        let mut effects = Facts::new();
        for &fact in self.ask(Goal::Responders(site)).iter() {
            match fact {
                Fact::Responder(Callable { unit, routine: 0 }, _) => {
                    self.include(Goal::Effect(unit, side, name), &mut effects)
                }
                Fact::Declaration(..) => {}
                Fact::Unchanged if !self.may_call_back(site) => effects.push(fact),
                _ => {
                    let world = self.world;
                    self.declarations(side, name, |it| world.body(it.unit).kind == UnitKind::Method, &mut effects);
                    effects.push(Fact::Unchanged);
                }
            }
        }
        effects
    }

    /// Whether Ruby's own method is handed anything through which it could run a method of the project.
    fn may_call_back(&mut self, site: Place) -> bool {
        let (call, classes) = (self.call(site), &self.world.namespace.classes);
        let is_plain = |it: &Fact| match it {
            Fact::Instance(class) => classes.get(class).is_some_and(|it| !it.is_in_source),
            _ => false,
        };
        let receiver = (call.name != ril_index::symbol::NEW).then_some(call.receiver);
        let mut operands = call.arguments.iter().map(|it| it.value).chain(receiver).chain(call.block);
        operands.any(|it| !self.values(site.at(it), Context::default()).iter().all(is_plain))
    }

    fn declarations(&mut self, side: Side, name: Sym, test: impl Fn(&Definition) -> bool, out: &mut Facts) {
        out.extend(
            self.definitions(name).of(side).iter().filter(|it| test(it)).map(|it| Fact::Declaration(name, it.key)),
        );
    }
}
