//! Who calls whom.

use super::*;
use crate::goals::Callable;
use ril_index::index::UnitId;
use ril_index::outline::{This, UnitKind};

/// An edge of the call graph.
pub struct CallEdge {
    pub caller: Named,
    pub callee: Named,
    pub location: Location,
    /// The receiver is unknown, and the method has the call's name.
    pub is_guess: bool,
}

impl Query<'_> {
    /// The methods whose name or call is at the cursor, or else the one around it.
    pub fn methods_at(&mut self, cursor: &Cursor) -> Vec<Named> {
        self.callables_at(cursor).into_iter().map(|it| self.named(it)).collect()
    }

    pub fn calls_to(&mut self, cursor: &Cursor) -> Vec<CallEdge> {
        let mut calls = Vec::new();
        for method in self.callables_at(cursor) {
            for site in self.callers(method) {
                calls.extend(
                    self.edges(site)
                        .into_iter()
                        .find(|it| it.0 == method)
                        .map(|it| it.1)
                        .or_else(|| Some(self.edge(site, method, true))),
                );
            }
        }
        in_order(calls)
    }

    pub fn calls_from(&mut self, cursor: &Cursor) -> Vec<CallEdge> {
        let methods = self.callables_at(cursor);
        self.calls_within(&methods)
    }

    /// Those outside the classes and methods of a file.
    pub fn calls_from_top(&mut self, path: &[u8]) -> Vec<CallEdge> {
        let top = self.world.files.get(path).and_then(|it| it.units.first()).map(|&it| Callable::method(it));
        self.calls_within(top.as_slice())
    }

    fn calls_within(&mut self, methods: &[Callable]) -> Vec<CallEdge> {
        let all = methods
            .iter()
            .flat_map(|&method| self.sites_in(method.unit).filter(move |it| it.1 == method))
            .collect::<Vec<_>>();
        in_order(all.into_iter().flat_map(|it| self.edges(it.0)).map(|it| it.1).collect())
    }

    pub fn call_graph(&mut self) -> Vec<CallEdge> {
        let sites: Vec<_> =
            self.world.files.values().flat_map(|it| &it.units).flat_map(|&it| self.sites_in(it)).collect();
        in_order(
            sites
                .into_iter()
                .map_while(|it| self.renew().map(|()| self.edges(it.0)))
                .flatten()
                .map(|it| it.1)
                .collect(),
        )
    }

    fn callables_at(&mut self, cursor: &Cursor) -> Vec<Callable> {
        match self.subject(cursor) {
            Some(subject @ subject::Subject::Declaration(..)) => self.methods(subject),
            Some(subject @ subject::Subject::Operation(place))
                if self.world.body(place.unit).call(place.op).is_some() =>
            {
                self.methods(subject)
            }
            _ => self.unit_at(cursor).map(Callable::method).into_iter().collect(),
        }
    }

    /// With the method that each stands in.
    fn sites_in(&self, unit: UnitId) -> impl Iterator<Item = (Place, Callable)> + use<'_> {
        let body = self.world.body(unit);
        body.ids()
            .filter(|&it| body.call(it).is_some())
            .map(move |op| Place { unit, op })
            .map(|it| (it, self.enclosing(it)))
    }

    fn enclosing(&self, place: Place) -> Callable {
        let body = self.world.body(place.unit);
        let named = body.nesting(body.homes[place.op as usize]).find(|&it| body.routines[it as usize].name.is_some());
        Callable { unit: place.unit, routine: named.unwrap_or(0) }
    }

    fn edges(&mut self, site: Place) -> Vec<(Callable, CallEdge)> {
        self.renew();
        self.budget.goals = self.budget.goals.min(navigation::GOALS_OF_CALL);
        let facts = self.solve(Goal::Responders(site));
        let is_doubtful = facts.contains(&Fact::Unknown);
        let responders = facts
            .iter()
            .filter_map(|it| if let Fact::Responder(callee, side) = *it { Some((callee, side)) } else { None });
        let responders: Vec<_> = responders.collect();
        let each = responders.chunk_by(|a, b| a.0 == b.0);
        each.map(|it| (it[0].0, self.edge(site, it[0].0, is_doubtful && it.iter().all(|it| it.1.is_none())))).collect()
    }

    fn edge(&self, site: Place, callee: Callable, is_guess: bool) -> CallEdge {
        CallEdge {
            caller: self.named(self.enclosing(site)),
            callee: self.named(callee),
            location: self.world.location(site),
            is_guess,
        }
    }

    pub(super) fn named(&self, callable: Callable) -> Named {
        let (world, unit) = (self.world, self.world.unit(callable.unit));
        let routine = &unit.body.routines[callable.routine as usize];
        let name = match (routine.name, routine.this) {
            (Some(name), This::Instance(owner, _)) if let Some(side) = world.namespace.side_of(owner) => {
                world.method_name(side, name)
            }
            (Some(name), _) => world.texts[name].to_owned(),
            (None, This::Module(owner)) if let Some(class) = world.namespace.class_of(owner.opening) => {
                world.namespace.name(class).to_owned()
            }
            _ if unit.body.kind == UnitKind::Main => {
                String::from_utf8_lossy(&world.source(callable.unit).path).into_owned()
            }
            _ => "(singleton class)".into(),
        };
        let extent = routine.closure.map_or(unit.span, |it| unit.spans[it as usize]);
        let methods = routine.name.into_iter().flat_map(|it| world.index.methods(ril_index::index::Topic::Methods(it)));
        let own = { methods }
            .find(|it| it.declaration.meaning == ril_index::outline::Meaning::Routine(unit.key, callable.routine));
        let span =
            own.map_or(ril_ir::Span { end: extent.start, ..extent }, |it| world.unit(it.unit).name_spans[it.ordinal]);
        Named {
            name,
            location: world.locate(callable.unit, span),
            extent: world.locate(callable.unit, extent.join(span)),
        }
    }
}

fn in_order(mut calls: Vec<CallEdge>) -> Vec<CallEdge> {
    calls.sort_by(|a, b| (a.location.key(), a.callee.location.key()).cmp(&(b.location.key(), b.callee.location.key())));
    calls
}
