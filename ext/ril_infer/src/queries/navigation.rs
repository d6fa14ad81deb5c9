//! Definitions and references.

use super::subject::Subject;
use super::*;
use crate::goals::Callable;
use ril_index::index::{Topic, holder};
use ril_index::outline::{Meaning, Op};
use ril_index::symbol::Sym;

/// For one of many calls, before and after the time of the whole question is up.
pub(super) const GOALS_OF_CALL: usize = 600;
const HASTY_GOALS: usize = 30;

impl Query<'_> {
    /// Of a variable these are its writes, and of a local those that reach the read.
    pub fn definitions_at(&mut self, cursor: &Cursor) -> Vec<Location> {
        let world = self.world;
        sorted(match self.subject(cursor) {
            None => Vec::new(),
            Some(Subject::Local(file, mark)) => {
                let writes = file.marks.iter().filter(|it| it.variable == mark.variable && it.is_write);
                let place = mark.place(file);
                let sources = world.body(place.unit).sources(place.op);
                let reaching: Vec<_> = writes
                    .clone()
                    .filter(|it| if mark.is_write { it.span == mark.span } else { sources.contains(&it.op) })
                    .collect();
                let chosen = if reaching.is_empty() { writes.collect() } else { reaching };
                chosen.into_iter().map(|it| world.locate(place.unit, it.span)).collect()
            }
            Some(Subject::Declaration(unit, ordinal)) => vec![world.locate(unit, world.unit(unit).name_spans[ordinal])],
            Some(Subject::Operation(place)) if world.body(place.unit).call(place.op).is_some() => {
                let facts = self.solve(Goal::Responders(place));
                facts
                    .into_iter()
                    .filter_map(
                        |it| if let Fact::Declaration(name, key) = it { self.declared(name, key) } else { None },
                    )
                    .collect()
            }
            Some(Subject::Operation(place)) => self.accesses(place, Topic::Writes),
        })
    }

    /// The reads and writes of a variable, the reads of a constant, or the calls that spell a method's name.
    pub fn references_at(&mut self, cursor: &Cursor) -> Vec<Location> {
        let (world, Some(subject)) = (self.world, self.subject(cursor)) else { return Vec::new() };
        let name = match subject {
            Subject::Local(file, mark) => {
                let marks = file.marks.iter().filter(|it| it.variable == mark.variable);
                return sorted(marks.map(|it| world.locate(it.place(file).unit, it.span)).collect());
            }
            Subject::Declaration(unit, ordinal) => world.body(unit).declarations[ordinal].name,
            Subject::Operation(place) => match &world.body(place.unit)[place.op] {
                Op::Call(call) => call.name,
                Op::Constant { .. } | Op::SetConstant { .. } => return sorted(self.accesses(place, Topic::Reads)),
                _ => return sorted([self.accesses(place, Topic::Reads), self.accesses(place, Topic::Writes)].concat()),
            },
        };
        if let Subject::Declaration(unit, ordinal) = subject {
            // `attr_accessor` names two methods at once.
            let spans = &world.unit(unit).name_spans;
            let all = (0..spans.len()).filter(|&it| spans[it] == spans[ordinal]);
            let each =
                |it: usize| self.calls_named(Subject::Declaration(unit, it), world.body(unit).declarations[it].name);
            return sorted(all.flat_map(each).collect());
        }
        self.calls_named(subject, name)
    }

    fn calls_named(&mut self, subject: Subject, name: Sym) -> Vec<Location> {
        let (world, methods) = (self.world, self.methods(subject));
        let is_spelled = |it: &Place| {
            world.body(it.unit).call(it.op).is_some_and(|it| it.name == name || name == ril_index::symbol::INITIALIZE)
        };
        sorted(
            methods
                .into_iter()
                .flat_map(|it| self.callers(it))
                .filter(is_spelled)
                .map(|it| world.location(it))
                .collect(),
        )
    }

    pub(super) fn declared(&self, name: Sym, key: Sym) -> Option<Location> {
        let method = self.world.index.methods(Topic::Methods(name)).iter().find(|it| it.declaration.key == key)?;
        Some(self.world.locate(method.unit, self.world.unit(method.unit).name_spans[method.ordinal]))
    }

    /// The reads or the writes of the variable or constant of the operation.
    fn accesses(&mut self, place: Place, topic: fn(Sym) -> Topic) -> Vec<Location> {
        let (world, body) = (self.world, self.world.body(place.unit));
        let places: Vec<Place> = match body[place.op] {
            Op::Read { name, storage, .. } | Op::Write { name, storage, .. } => {
                let mut solver = self.solver();
                let own = solver.own_side(holder(body, place.op, storage));
                world
                    .index
                    .entries(topic(name))
                    .iter()
                    .filter(|it| own.is_none_or(|own| solver.may_share(own, it.hint)))
                    .map(|it| it.place)
                    .collect()
            }
            Op::Constant { name, .. } | Op::SetConstant { name, .. } => {
                let mut solver = self.solver();
                let own = solver.holder(place);
                world
                    .index
                    .entries(topic(name))
                    .iter()
                    .map(|it| it.place)
                    .filter(|&it| solver.holder(it) == own)
                    .collect()
            }
            _ => Vec::new(),
        };
        places.into_iter().map(|it| world.location(it)).collect()
    }

    /// The methods that a call may run, or that a declaration makes or renames.
    pub(super) fn methods(&mut self, subject: Subject) -> Vec<Callable> {
        let world = self.world;
        let mut methods: Vec<Callable> = match subject {
            Subject::Declaration(unit, ordinal) => {
                let declaration = &world.body(unit).declarations[ordinal];
                let meanings = match (declaration.meaning, declaration.owner.and_then(|it| world.namespace.side_of(it)))
                {
                    (Meaning::Alias(old), Some(side)) => self
                        .solver()
                        .lookup(side, old)
                        .providers
                        .iter()
                        .take(1)
                        .flat_map(|it| &it.definitions)
                        .map(|it| it.meaning)
                        .collect(),
                    (meaning, _) => vec![meaning],
                };
                meanings.into_iter().filter_map(|it| world.callable(it)).collect()
            }
            Subject::Operation(place) if world.body(place.unit).call(place.op).is_some() => self
                .solve(Goal::Responders(place))
                .into_iter()
                .filter_map(|it| if let Fact::Responder(method, _) = it { Some(method) } else { None })
                .collect(),
            _ => Vec::new(),
        };
        methods.dedup();
        methods
    }

    /// Each call that may be one is a question of its own, so that a common name loses none.
    pub(super) fn callers(&mut self, method: Callable) -> Vec<Place> {
        let dynamic = self.solve(Goal::Candidates(method)).into_iter();
        let mut sites: Vec<Place> =
            dynamic.filter_map(|it| if let Fact::Caller(site, _) = it { Some(site) } else { None }).collect();
        let (mut possible, deadline) = (self.solver().possible_callers(method), self.budget.deadline);
        self.world.keep_nearest(method.unit, &mut possible, usize::MAX);
        for site in possible {
            let is_late = deadline.is_some_and(|it| Instant::now() >= it);
            let Some(()) = self.renew() else { break };
            self.budget.goals = self.budget.goals.min(if is_late { HASTY_GOALS } else { GOALS_OF_CALL });
            let calls_it = |it: &Fact| matches!(*it, Fact::Responder(callee, _) if callee == method);
            sites.extend(self.solve(Goal::Responders(site)).iter().any(calls_it).then_some(site));
        }
        sites
    }
}
