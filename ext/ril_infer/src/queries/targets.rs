//! The methods that a statement may run, Ruby's own too, and the statements that may run a method.

use super::nodes::NodeTable;
use super::{Query, distinct};
use crate::goals::{Goal, Responder};
use ril_index::index::{Callable, Place, UnitId};
use ril_index::outline::CallKind;
use ril_index::signatures::Member;
use ril_index::symbol::{ClassId, Side, Sym, sym};
use ril_index::world::Location;
use ril_ir::{Id, ScopeId, Source};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A method that a statement may run.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Target {
    Written(Callable),
    /// Only a signature tells of it.
    Native(Side, Sym),
}

pub struct TargetDetails {
    pub name: String,
    /// Of the name. None for a method that has no source.
    pub location: Option<Location>,
    /// In the file of the location. None unless the method is written with `def`.
    pub scope: Option<ScopeId>,
}

/// The statements that may run each method, in the order of the files and of the source.
pub struct CallerTable(FxHashMap<UnitId, Vec<Caller>>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Caller {
    unit: UnitId,
    statement: Id,
    is_guess: bool,
}

pub struct CallingStatement<'a> {
    pub source: &'a Arc<Source>,
    pub statement: Id,
}

impl<'a> Query<'a> {
    /// With those that it calls without spelling it out, as `map(&:name)` calls `name`. Each is there once.
    pub fn targets(&mut self, table: &NodeTable, statement: Id, with_guesses: bool) -> Vec<Target> {
        let mut targets = Vec::new();
        for site in table.calls_of(statement) {
            let responders = self.solve(Goal::Responders(site));
            let callees =
                self.callees_through_macros(site).into_iter().filter(|callee| with_guesses || !callee.is_guess);
            targets.extend(callees.map(|callee| Target::Written(callee.method)));
            self.add_native_targets(site, &responders, &mut targets);
        }
        distinct(targets)
    }

    fn add_native_targets(&self, site: Place, responders: &[Responder], targets: &mut Vec<Target>) {
        let Some(call) = self.world.call(site) else { return };
        for &responder in responders {
            match responder {
                Responder::Native(owner, name) => {
                    let spelled = if self.is_declared_alias(owner, call.name) { call.name } else { name };
                    targets.push(Target::Native(owner, spelled));
                }
                Responder::Closure(_) if call.kind == CallKind::Method => {
                    targets.push(Target::Native(ClassId::PROC.instances(), call.name));
                }
                // `new` stands for the `initialize` that it runs.
                Responder::Allocation if call.name == sym("allocate") => {
                    targets.push(Target::Native(ClassId::CLASS.instances(), call.name));
                }
                _ => {}
            }
        }
    }

    /// The signatures make `Array#map` an alias of `collect`, but to Ruby it is a method like any other.
    fn is_declared_alias(&self, owner: Side, name: Sym) -> bool {
        matches!(self.world.library.members.get(&(owner, name)), Some((Member::Alias(_), _)))
    }

    pub fn details(&self, target: Target) -> TargetDetails {
        match target {
            Target::Native(owner, name) => {
                let lookup = self.solver().lookup(owner, name);
                let described = lookup.providers.iter().find(|provider| provider.side == owner);
                let definition = described.and_then(|provider| provider.described.first());
                let location = definition.and_then(|definition| self.declaration_location(definition.id()));
                TargetDetails { name: self.world.method_name(owner, name), location, scope: None }
            }
            Target::Written(method) => {
                let named = self.named(method);
                TargetDetails { name: named.name, location: Some(named.location), scope: self.scope_of_method(method) }
            }
        }
    }

    /// None unless the method is written with `def` in the project.
    pub(super) fn scope_of_method(&self, method: Callable) -> Option<ScopeId> {
        if method != Callable::method(method.unit) || ril_index::libraries::is_library_unit(method.unit) {
            return None;
        }
        let unit = self.world.unit(method.unit);
        unit.scope.filter(|_| !unit.body.is_generated)
    }

    /// It is for a solution, whose units are numbered in the order of their files.
    pub fn caller_table(&mut self) -> CallerTable {
        let world = self.world;
        let mut table = FxHashMap::<UnitId, Vec<Caller>>::default();
        for &unit in world.files.values().flat_map(|file| &file.units) {
            if self.is_cancelled() {
                break;
            }
            for &(op, statement) in &world.unit(unit).calls {
                for callee in self.callees_through_macros(Place { unit, op }) {
                    if callee.method == Callable::method(callee.method.unit) {
                        let caller = Caller { unit, statement, is_guess: callee.is_guess };
                        table.entry(callee.method.unit).or_default().push(caller);
                    }
                }
            }
        }
        for callers in table.values_mut() {
            callers.sort_unstable_by_key(|caller| (world.file_number(caller.unit), caller.statement, caller.is_guess));
            callers.dedup_by_key(|caller| (caller.unit, caller.statement));
        }
        CallerTable(table)
    }

    /// The statements whose targets include the method of the scope.
    pub fn calling_statements(
        &self,
        callers: &CallerTable,
        table: &NodeTable,
        scope: ScopeId,
        with_guesses: bool,
    ) -> Vec<CallingStatement<'a>> {
        let all = table.unit_of(scope).and_then(|unit| callers.0.get(&unit)).into_iter().flatten();
        all.filter(|caller| with_guesses || !caller.is_guess)
            .map(|caller| CallingStatement { source: self.world.source(caller.unit), statement: caller.statement })
            .collect()
    }
}
