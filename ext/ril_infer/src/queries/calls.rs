//! Who calls whom.

use super::subject::Subject;
use super::{Cursor, Named, Query};
use ril_index::index::{Callable, Place, UnitId};
use ril_index::libraries::is_library_unit;
use ril_index::world::{Location, World};

/// A call from one method to another.
pub struct CallEdge {
    pub caller: Named,
    pub callee: Named,
    pub location: Location,
    /// The receiver is unknown, and the method has the call's name.
    pub is_guess: bool,
}

/// The same with names alone, for a graph of the whole project.
pub struct GraphEdge {
    pub caller: String,
    pub callee: String,
    pub location: Location,
    pub is_guess: bool,
}

impl Query<'_> {
    /// The methods whose name or call is at the cursor, or else the one around it.
    pub fn methods_at(&mut self, cursor: &Cursor) -> Vec<Named> {
        self.callables_at(cursor).into_iter().map(|method| self.named(method)).collect()
    }

    pub fn calls_to(&mut self, cursor: &Cursor) -> Vec<CallEdge> {
        let mut edges = Vec::new();
        for method in self.callables_at(cursor) {
            for site in self.callers(method) {
                let callee = self.callees(site).into_iter().find(|callee| callee.method == method);
                let is_guess = callee.is_none_or(|callee| callee.is_guess);
                edges.push(self.edge(site, method, is_guess));
            }
        }
        in_order(edges)
    }

    pub fn calls_from(&mut self, cursor: &Cursor) -> Vec<CallEdge> {
        let methods = self.callables_at(cursor);
        self.calls_within(&methods)
    }

    /// Those outside the classes and methods of a file.
    pub fn calls_from_top(&mut self, path: &[u8]) -> Vec<CallEdge> {
        match self.world.files.get(path).and_then(|file| file.units.first()) {
            Some(&top) => self.calls_within(&[Callable::method(top)]),
            None => Vec::new(),
        }
    }

    /// The calls of the project's own methods, by their places.
    pub fn call_graph(&mut self) -> Vec<GraphEdge> {
        let world = self.world;
        let units = world.files.values().flat_map(|file| &file.units);
        let mut edges = Vec::new();
        for site in units.flat_map(|&unit| sites_in(world, unit)) {
            if self.is_cancelled() {
                break;
            }
            for callee in self.callees(site).into_iter().filter(|callee| !is_library_unit(callee.method.unit)) {
                edges.push(GraphEdge {
                    caller: self.name_of(method_around(world, site)),
                    callee: self.name_of(callee.method),
                    location: world.location(site),
                    is_guess: callee.is_guess,
                });
            }
        }
        edges.sort_by(|one, other| one.location.key().cmp(&other.location.key()));
        edges
    }

    fn calls_within(&mut self, methods: &[Callable]) -> Vec<CallEdge> {
        let world = self.world;
        let mut edges = Vec::new();
        for &method in methods {
            for site in sites_in(world, method.unit).filter(|&site| method_around(world, site) == method) {
                edges.extend(self.edges(site));
            }
        }
        in_order(edges)
    }

    fn callables_at(&mut self, cursor: &Cursor) -> Vec<Callable> {
        match self.subject(cursor) {
            Some(subject @ (Subject::Declaration(..) | Subject::Naming(..))) => self.methods(subject),
            Some(subject @ Subject::Operation(place)) if self.world.call(place).is_some() => self.methods(subject),
            _ => Vec::from_iter(self.unit_at(cursor).map(Callable::method)),
        }
    }

    fn edges(&mut self, site: Place) -> Vec<CallEdge> {
        self.callees(site).into_iter().map(|callee| self.edge(site, callee.method, callee.is_guess)).collect()
    }

    fn edge(&self, site: Place, callee: Callable, is_guess: bool) -> CallEdge {
        CallEdge {
            caller: self.named(method_around(self.world, site)),
            callee: self.named(callee),
            location: self.world.location(site),
            is_guess,
        }
    }
}

fn sites_in(world: &World, unit: UnitId) -> impl Iterator<Item = Place> {
    world.places(unit).filter(|&place| world.call(place).is_some())
}

/// The unit itself, unless a block around the place is the body of a method, as with `define_method`.
fn method_around(world: &World, place: Place) -> Callable {
    let body = world.body(place.unit);
    let mut around = body.nesting(body.homes[place.op as usize]);
    match around.find(|&routine| body.routines[routine as usize].name.is_some()) {
        Some(routine) => Callable { unit: place.unit, routine },
        None => Callable::method(place.unit),
    }
}

/// By the place of the call, and then by that of the callee.
fn in_order(mut edges: Vec<CallEdge>) -> Vec<CallEdge> {
    edges.sort_by(|one, other| {
        let by_call = one.location.key().cmp(&other.location.key());
        by_call.then_with(|| one.callee.location.key().cmp(&other.callee.location.key()))
    });
    edges
}
