//! Method configurations: which definitions of one name in one class may be in force at a call.
//!
//! A definition replaces the earlier ones, branches join, and a call has the effect of its callees. The order in which
//! files load is not known, and neither is the time at which a block or a method with unknown callers runs.

use super::lookup::Provider;
use super::responders::Search;
use super::*;
use ril_index::outline::{Op, This, UnitKind};
use ril_index::symbol::{NEW, sym};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// With more definitions than this, every one may be in force.
const MAX_DEFINITIONS: usize = 16;
const LOADERS: [Sym; 3] = [sym("require"), sym("require_relative"), sym("load")];

/// The definitions of one class that a call may find.
pub(super) struct Configuration {
    pub definitions: SmallVec<[Definition; 2]>,
    pub may_be_absent: bool,
}

impl Solver<'_> {
    /// `is_inherited` says that without a definition here, lookup would find another.
    pub(super) fn in_force(&mut self, provider: &Provider, search: Search, is_inherited: bool) -> Configuration {
        let all = &provider.definitions[..];
        if !self.order_matters(all, search, is_inherited) {
            return Configuration {
                definitions: all.into(),
                may_be_absent: !all.iter().any(|definition| definition.is_certain),
            };
        }
        let mut found = Vec::new();
        self.before(search.place, provider.side, search.name, &mut found);
        let mut definitions = SmallVec::new();
        for definition in all {
            if self.may_run_any_time(definition) || found.contains(&InForce::Definition(definition.key)) {
                definitions.push(*definition);
            }
        }
        let may_be_absent =
            found.contains(&InForce::Nothing) && !all.iter().any(|definition| self.comes_with_class(definition));
        Configuration { definitions, may_be_absent }
    }

    /// Only within one file is it known what runs first.
    fn order_matters(&mut self, all: &[Definition], search: Search, is_inherited: bool) -> bool {
        let world = self.world;
        let is_loading = search.aliases > 0 || self.body(search.place.unit).kind != UnitKind::Method;
        // To tell which of a library's definitions a call finds, all its callers would have to be followed.
        let is_library_involved =
            is_library_unit(search.place.unit) || all.iter().all(|definition| is_library_unit(definition.unit));
        if is_library_involved && search.aliases == 0 {
            return false;
        }
        let is_near = |definition: &Definition| world.is_same_file(definition.unit, search.place.unit);
        let replaces_another = |definition: &Definition| {
            let is_rival =
                |other: &Definition| other.key != definition.key && world.is_same_file(definition.unit, other.unit);
            definition.is_certain && all.iter().any(is_rival)
        };
        match all {
            [] => false,
            [only] => is_inherited && is_loading && is_near(only),
            _ => {
                all.len() <= MAX_DEFINITIONS
                    && (is_loading && all.iter().any(is_near) || all.iter().any(replaces_another))
            }
        }
    }

    /// Whether it stands in the block of `Class.new` or its kin, which runs exactly once.
    fn comes_with_class(&mut self, definition: &Definition) -> bool {
        let place = self.declared_at(definition);
        let routine = self.body(place.unit).home(place.op);
        definition.is_certain && routine.closure.is_some() && matches!(routine.this, This::Module(_))
    }

    pub(super) fn declared_at(&mut self, definition: &Definition) -> Place {
        let mut declarations = self.body(definition.unit).declarations.iter();
        let op =
            declarations.find(|declaration| declaration.key == definition.key).map_or(0, |declaration| declaration.op);
        Place { unit: definition.unit, op }
    }

    fn may_run_any_time(&mut self, definition: &Definition) -> bool {
        let place = self.declared_at(definition);
        self.body(place.unit).homes[place.op as usize] != 0
    }

    fn before(&mut self, place: Place, side: Side, name: Sym, out: &mut Vec<InForce>) {
        let body = self.body(place.unit);
        let found = match body[place.op] {
            Op::Call(ref call) => self.after(place.at(call.previous), side, name),
            Op::Effect { previous, .. } => self.after(place.at(previous), side, name),
            _ => vec![InForce::AsAtStart],
        };
        if found.contains(&InForce::AsAtStart) {
            self.include(Goal::InForce(place.unit, side, name), out);
        }
        out.extend(found.into_iter().filter(|&in_force| in_force != InForce::AsAtStart));
        // A block may be kept, and run after any later definition.
        let is_kept = |routine: RoutineId| {
            routine != 0 && matches!(body.routines[routine as usize].this, This::Outer | This::Instance(..))
        };
        if body.nesting(body.homes[place.op as usize]).any(is_kept) {
            self.add_definitions(side, name, |_| true, out);
        }
    }

    pub(super) fn in_force_at_start(&mut self, unit: UnitId, side: Side, name: Sym) -> Vec<InForce> {
        let (world, body, definitions) = (self.world, self.body(unit), self.definitions(name));
        let is_surely_defined = definitions.of(side).iter().any(|definition| definition.is_certain);
        let mut found = Vec::new();
        match (body.kind, body.parent.and_then(|key| world.unit_id(key))) {
            (UnitKind::Module, Some(parent)) => {
                let (outer, key) = (self.body(parent), world.unit(unit).key);
                for op in
                    outer.ids().filter(|&op| matches!(outer[op], Op::Effect { enters, .. } if enters == Some(key)))
                {
                    self.before(Place { unit: parent, op }, side, name, &mut found);
                }
            }
            (UnitKind::Method, _) => {
                let sites = self.sites(Callable::method(unit), Context::ALL_RUNS);
                if sites.caveats.is_empty() {
                    for (site, _) in sites.calls {
                        self.before(site, side, name, &mut found);
                    }
                    return found;
                }
                self.add_definitions(side, name, |_| true, &mut found);
                if !is_surely_defined {
                    found.push(InForce::Nothing);
                }
            }
            _ => {
                let is_elsewhere = |definition: &Definition| !world.is_same_file(definition.unit, unit);
                self.add_definitions(side, name, is_elsewhere, &mut found);
                if !is_surely_defined || !definitions.of(side).iter().all(is_elsewhere) {
                    found.push(InForce::Nothing);
                }
            }
        }
        found
    }

    pub(super) fn effect(&mut self, unit: UnitId, side: Side, name: Sym) -> Vec<InForce> {
        let exit = self.body(unit).exit;
        self.after(Place { unit, op: exit }, side, name)
    }

    /// Walks back from an effect to the definitions that may be the last before it.
    fn after(&mut self, start: Place, side: Side, name: Sym) -> Vec<InForce> {
        let (world, body, definitions) = (self.world, self.body(start.unit), self.definitions(name));
        let all = definitions.of(side);
        let in_unit = all.iter().filter(|definition| definition.unit == start.unit);
        let own: SmallVec<[(OpId, Sym); 4]> =
            in_unit.map(|definition| (self.declared_at(definition).op, definition.key)).collect();
        let is_defined_by_a_method = all.iter().any(|definition| world.body(definition.unit).kind == UnitKind::Method);
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![start.op], FxHashSet::default());
        while let Some(op) = pending.pop() {
            if !seen.insert(op) {
                continue;
            }
            let mut made_here = own.iter().filter(|(maker, _)| *maker == op).peekable();
            if made_here.peek().is_some() {
                found.extend(made_here.map(|&(_, key)| InForce::Definition(key)));
                continue;
            }
            let mut effects = vec![InForce::AsAtStart];
            let previous = match body[op] {
                Op::Join(ref joined) => {
                    pending.extend_from_slice(joined);
                    continue;
                }
                Op::Effect { previous, enters } => {
                    if let Some(entered) = enters.and_then(|key| world.unit_id(key)) {
                        effects = self.ask(Goal::Effect(entered, side, name)).to_vec();
                    }
                    previous
                }
                Op::Call(ref call) => {
                    let may_load_a_file = LOADERS.contains(&call.name) || !self.definitions(call.name).is_empty();
                    if may_load_a_file {
                        self.add_definitions(
                            side,
                            name,
                            |definition| !world.is_same_file(definition.unit, start.unit),
                            &mut found,
                        );
                    }
                    if is_defined_by_a_method {
                        effects = self.effects_of(start.at(op), side, name);
                    }
                    call.previous
                }
                _ => {
                    found.push(InForce::AsAtStart);
                    continue;
                }
            };
            for effect in effects {
                if effect == InForce::AsAtStart { pending.push(previous) } else { found.push(effect) }
            }
        }
        found
    }

    fn effects_of(&mut self, site: Place, side: Side, name: Sym) -> Vec<InForce> {
        let (world, mut effects) = (self.world, Vec::new());
        let is_in_library = is_library_unit(site.unit);
        let responders = if is_in_library { Set::from_iter([Responder::UNKNOWN]) } else { self.responders_of(site) };
        for &responder in responders.iter() {
            match responder {
                Responder::Method(Callable { unit, routine: 0 }, _) if !is_library_unit(unit) => {
                    self.include(Goal::Effect(unit, side, name), &mut effects)
                }
                Responder::Declaration(..) => {}
                _ if responder.is_native() && !self.may_call_back(site) => effects.push(InForce::AsAtStart),
                _ => {
                    let is_in_method = |definition: &Definition| world.body(definition.unit).kind == UnitKind::Method;
                    self.add_definitions(side, name, is_in_method, &mut effects);
                    effects.push(InForce::AsAtStart);
                }
            }
        }
        effects
    }

    /// Whether Ruby's own method is handed anything through which it could run a method of the project.
    fn may_call_back(&mut self, site: Place) -> bool {
        let (call, classes) = (self.call(site), &self.world.namespace.classes);
        let is_only_native =
            |id: &ClassId| classes.get(id).is_some_and(|class| !class.is_in_source && !class.is_of_library());
        let is_plain = |fact: &Fact| matches!(fact, Fact::Instance(class) if is_only_native(class));
        let receiver = (call.name != NEW).then_some(call.receiver);
        let mut operands = call.arguments.iter().map(|item| item.value).chain(receiver).chain(call.block);
        operands.any(|operand| !self.values(site.at(operand), Context::ALL_RUNS).iter().all(is_plain))
    }

    fn add_definitions(
        &mut self,
        side: Side,
        name: Sym,
        is_wanted: impl Fn(&Definition) -> bool,
        out: &mut Vec<InForce>,
    ) {
        let definitions = self.definitions(name);
        let wanted = definitions.of(side).iter().filter(|definition| is_wanted(definition));
        out.extend(wanted.map(|definition| InForce::Definition(definition.key)));
    }
}
