//! The questions that inference asks, one family a file. An [`engine`](crate::engine) solves them.
//!
//! Every rule is monotone: more facts in give more facts out. Where a rule must say "there is none", it asks the index
//! or the namespace, and never a goal.

mod arguments;
mod blocks;
mod call_groups;
mod callers;
mod calls;
mod candidates;
mod conduct;
mod configurations;
mod constants;
mod declared;
mod display;
mod domains;
mod elements;
mod errata;
mod escapes;
mod fingerprints;
mod guesses;
mod library_limits;
mod likeness;
mod lookup;
mod narrowing;
mod observations;
mod overloads;
mod pruning;
mod refinements;
mod responders;
mod rivals;
mod saturation;
mod scripts;
mod selves;
mod shortcuts;
mod stores;
mod tables;
mod usages;
mod values;
mod variables;

pub use display::Printer;
pub use domains::*;
pub use lookup::Definition;
pub use ril_index::index::Callable;
pub use saturation::{History, WholeShard};
pub use tables::{TablePool, Tables};
pub use usages::Tracked;

use crate::engine::whole::{Part, Tier};
use crate::engine::{Set, on_demand};
use ril_index::index::{Entry, Place, Topic, UnitId};
use ril_index::libraries::is_library_unit;
use ril_index::namespace::Family;
use ril_index::outline::{Body, Call, Key, OpId, Routine, RoutineId};
use ril_index::symbol::{ClassId, Side, Sym};
use ril_index::world::World;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    Atomic(Topic),

    // These answer with facts.
    /// The type of an operation.
    Value(Place, Context),
    SelfType(Callable, Context),
    /// What callers pass for a parameter, or with a key for one entry of a rest parameter.
    Argument(Place, Option<Key>, Context),
    /// The blocks that a method is given.
    Block(Callable, Context),
    /// What the callees of a call give to its block.
    Yielded(Place, Context, Want),
    /// What the `each` of a class yields.
    Enumerated(Side),
    /// An instance variable. Unless `is_exact`, of any object that has the methods of the side.
    Field {
        side: Side,
        is_exact: bool,
        name: Sym,
    },
    /// A class variable of the class, or a global variable.
    Shared(Option<ClassId>, Sym),
    Constant(ClassId, Sym),
    /// What a collection holds for one of its type parameters, under one key or under any.
    Element(Object, u8, Option<Key>),

    // Each of these has the domain of its name.
    Responders(Place),
    Callers(Callable),
    Candidates(Callable),
    Usages(Place, Tracked),
    /// Of the definitions of one name in one class, when a unit starts.
    InForce(UnitId, Side, Sym),
    /// The same when it ends.
    Effect(UnitId, Side, Sym),
}

/// Which runs of a method a goal is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context {
    pub receiver: Option<Side>,
    /// The call of the method, the call of that caller, and so on.
    pub sites: [Option<Place>; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Want {
    Parameter(Place, Option<Key>),
    /// What a block with one parameter would get.
    First,
    /// The `self` that replaces the block's own.
    This,
}

pub type OnDemand = on_demand::Engine<Goal, Answer>;

/// The rules, with all that they read.
#[derive(Clone, Copy)]
pub struct Inference<'a> {
    pub world: &'a World,
    pub tables: &'a Tables,
}

/// A running goal's view of the world. What it reads through this is recorded.
pub struct Solver<'a> {
    world: &'a World,
    tables: &'a Tables,
    engine: Engine<'a>,
    /// The last topics that were recorded, which need not be recorded again. The latest is first.
    recent_topics: [Option<Topic>; 4],
}

enum Engine<'a> {
    /// No goal is running.
    Idle,
    OnDemand(&'a mut OnDemand),
    Whole(&'a mut WholeShard),
}

impl Goal {
    fn is_about_a_type(self) -> bool {
        use Goal::*;
        !matches!(self, Atomic(_) | Responders(_) | Callers(_) | Candidates(_) | Usages(..) | InForce(..) | Effect(..))
    }
}

impl Context {
    pub const ALL_RUNS: Self = Self { receiver: None, sites: [None; 3] };

    pub fn on(receiver: Option<Side>) -> Self {
        Self { receiver, ..Self::ALL_RUNS }
    }

    /// The call of the method, if the context is about one.
    pub fn site(self) -> Option<Place> {
        self.sites[0]
    }

    fn on_any_receiver(self) -> Self {
        Self { receiver: None, ..self }
    }
}

impl<'a> Inference<'a> {
    /// For the questions that the index alone can answer, such as `lookup`.
    pub fn solver(self) -> Solver<'a> {
        self.solver_in(Engine::Idle)
    }

    fn solver_in(self, engine: Engine<'a>) -> Solver<'a> {
        Solver { world: self.world, tables: self.tables, engine, recent_topics: [None; 4] }
    }
}

impl<'a> Solver<'a> {
    /// The answer, if it is more than the one that is `known`.
    fn evaluate(&mut self, goal: Goal, known: &Answer) -> Option<Answer> {
        match goal {
            Goal::Responders(call) => known.with(self.responders(call)),
            Goal::Callers(method) => known.with(self.callers(method, &mut false)),
            Goal::Candidates(method) => known.with(self.candidates(method)),
            Goal::Usages(place, tracked) => known.with(self.usages(place, tracked)),
            Goal::InForce(unit, side, name) => known.with(self.in_force_at_start(unit, side, name)),
            Goal::Effect(unit, side, name) => known.with(self.effect(unit, side, name)),
            _ => known.with(self.facts(goal)),
        }
    }

    fn facts(&mut self, goal: Goal) -> Facts {
        let mut facts = Facts::new();
        let out = &mut facts;
        match goal {
            Goal::Value(place, context) => self.operation(place, context, out),
            Goal::SelfType(callable, context) => self.self_type(callable, context, out),
            Goal::Argument(parameter, key, context) => self.argument(parameter, key, context, out),
            Goal::Block(method, context) => self.blocks_given(method, context, out),
            Goal::Yielded(call, context, want) => self.yielded(call, context, want, out),
            Goal::Enumerated(side) => self.enumerated(side, out),
            Goal::Field { side, is_exact, name } => self.field(side, is_exact, name, out),
            Goal::Shared(class, name) => self.shared(class, name, out),
            Goal::Constant(holder, name) => self.constant_value(holder, name, out),
            Goal::Element(object, slot, key) => self.contents(object, slot, key, out),
            _ => {}
        }
        facts
    }

    /// The answer so far of another goal, on which the running one then depends.
    fn ask<D: Domain>(&mut self, goal: Goal) -> Set<D> {
        self.look_at(goal, D::set_in)
    }

    fn include<D: Domain>(&mut self, goal: Goal, out: &mut Vec<D>) {
        self.look_at(goal, |answer| out.extend_from_slice(D::slice_in(answer)));
    }

    fn look_at<T>(&mut self, goal: Goal, look: impl FnOnce(&Answer) -> T) -> T {
        let inference = Inference { world: self.world, tables: self.tables };
        match &mut self.engine {
            Engine::Idle => unreachable!("only a running goal asks another"),
            Engine::OnDemand(engine) => look(&engine.ask(&inference, goal)),
            Engine::Whole(shard) => look(shard.ask(&inference, goal)),
        }
    }

    /// The same for one part of the running goal's work.
    fn look_for_part(&mut self, part: Part, goal: Goal, look: impl FnOnce(&Answer)) {
        let inference = Inference { world: self.world, tables: self.tables };
        match &mut self.engine {
            Engine::Whole(shard) => look(shard.ask_for_part(&inference, goal, part)),
            _ => self.look_at(goal, look),
        }
    }

    /// Whether what belongs to the tier counts yet. A single question has distances instead.
    fn has_reached(&mut self, tier: Tier) -> bool {
        if let Engine::Whole(shard) = &mut self.engine { shard.has_reached(tier) } else { true }
    }

    /// A single question may be pruned, so it should come to the nearest places first.
    fn order_by_nearness(&self, unit: UnitId, places: &mut Vec<Place>, limit: usize) {
        if places.len() > limit || !self.is_solving_all() {
            self.world.keep_nearest(unit, places, limit);
        }
    }

    fn is_solving_all(&self) -> bool {
        matches!(self.engine, Engine::Whole(_))
    }

    fn responders_of(&mut self, call: Place) -> Set<Responder> {
        self.ask(Goal::Responders(call))
    }

    fn callers_of(&mut self, method: Callable) -> Set<Caller> {
        self.ask(Goal::Callers(method))
    }

    fn usages_of_closure(&mut self, place: Place) -> Set<Usage> {
        self.ask(Goal::Usages(place, Tracked::CLOSURE))
    }

    fn touch(&mut self, topic: Topic) {
        if let Engine::OnDemand(engine) = &mut self.engine
            && !self.recent_topics.contains(&Some(topic))
        {
            self.recent_topics.rotate_right(1);
            self.recent_topics[0] = Some(topic);
            engine.touch(Goal::Atomic(topic));
        }
    }

    fn body(&mut self, unit: UnitId) -> &'a Body {
        if !is_library_unit(unit) {
            self.touch(Topic::Unit(unit));
        }
        self.world.body(unit)
    }

    fn routine(&mut self, callable: Callable) -> &'a Routine {
        &self.body(callable.unit).routines[callable.routine as usize]
    }

    fn call(&mut self, place: Place) -> &'a Call {
        self.body(place.unit).call(place.op).expect("the goals that hold a place are wiped with its unit")
    }

    /// Those of the project, and then those of its libraries.
    fn entries(&mut self, topic: Topic) -> impl Iterator<Item = &'a Entry> + Clone + use<'a> {
        self.touch(topic);
        self.world.entries(topic)
    }

    fn project_entries(&mut self, topic: Topic) -> &'a [Entry] {
        self.touch(topic);
        self.world.index.entries(topic)
    }

    fn receivers(&mut self, side: Side) -> &'a [Side] {
        self.touch(Topic::Descendants(side));
        self.world.namespace.receivers(side)
    }

    fn family(&mut self, side: Side, their_classes: bool) -> Arc<Family> {
        self.touch(Topic::Descendants(side));
        self.tables.families.get((side, their_classes), || self.world.namespace.family(side, their_classes))
    }
}
