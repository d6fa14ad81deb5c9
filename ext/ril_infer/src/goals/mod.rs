//! The questions that inference asks, one family a file. They are solved by the [`engine`](crate::engine).
//!
//! Every rule is monotone: more facts in give more facts out. Where a rule must say "there is none", it asks the index
//! or the namespace, and never a goal.

mod arguments;
mod blocks;
mod callers;
mod calls;
mod configurations;
mod constants;
mod declared;
mod elements;
mod errata;
mod guesses;
mod lookup;
mod narrowing;
mod observations;
mod overloads;
mod pruning;
mod responders;
mod selves;
mod tables;
mod usages;
mod values;
mod variables;

pub use lookup::Definition;
pub use ril_index::index::Callable;
pub use tables::Tables;

use crate::engine::{Answer, Rules};
use ril_index::index::{Place, Topic, UnitId};
use ril_index::outline::{Body, Call, Key, OpId, RoutineId};
use ril_index::symbol::{ClassId, Side, Sym};
use ril_index::world::World;

pub type Engine = crate::engine::Engine<Goal, Fact>;
pub type Facts = Vec<Fact>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    Atomic(Topic),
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
    Responders(Place),
    Callers(Callable),
    /// The calls that may be among those, as far as the text tells.
    Candidates(Callable),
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
    /// The calls that the value of an operation reaches, or when true anything that it holds.
    Usages(Place, bool),
    /// The definitions of one name in one class that may be in force when a unit starts.
    InForce(UnitId, Side, Sym),
    /// The same when it ends, where [`Fact::Unchanged`] stands for those at its start.
    Effect(UnitId, Side, Sym),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fact {
    Unknown,
    /// An argument is omitted, an element is missing, or no definition is in force.
    Absent,
    /// The answer is complete only if this method has a caller. No goal can ask that, so the query does.
    Given(Callable),
    /// Some of the classes come from a contract.
    Observed,
    Instance(ClassId),
    Module(ClassId),
    Made(Object),
    /// By its `Closure` operation.
    Closure(Place),
    /// With the receiver, if one is told apart.
    Responder(Callable, Option<Side>),
    Caller(Place, Option<Side>),
    /// With its place in the order in which they are examined.
    Candidate(u16, Place),
    /// By its name and its key.
    Declaration(Sym, Sym),
    Unchanged,
    /// A call of which the value is the receiver.
    Receives(Place),
    /// A call of which the value is the block.
    Passes(Place),
}

/// The collections that one place makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Object {
    pub class: ClassId,
    pub place: Place,
    /// The type that a signature gives it, in [`Tables`]. With 0, the operation itself says what it holds.
    pub shape: u32,
}

/// Which runs of a method a goal is about. The default is all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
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

/// A running goal's view of the world. What it reads through this is recorded.
pub struct Solver<'a> {
    world: &'a World,
    tables: &'a Tables,
    engine: &'a mut Engine,
    last_unit: Option<UnitId>,
}

pub const NIL: Fact = Fact::Instance(ClassId::NIL);

/// The rules, with all that they read.
#[derive(Clone, Copy)]
pub struct Inference<'a> {
    pub world: &'a World,
    pub tables: &'a Tables,
}

impl Rules for Inference<'_> {
    type Goal = Goal;
    type Fact = Fact;

    fn evaluate(&self, engine: &mut Engine, goal: Goal) -> Facts {
        let (it, mut facts) = (&mut Solver::new(*self, engine), Facts::new());
        let out = &mut facts;
        match goal {
            Goal::Atomic(_) => {}
            Goal::Value(place, context) => it.operation(place, context, out),
            Goal::SelfType(callable, context) => it.self_type(callable, context, out),
            Goal::Argument(parameter, key, context) => it.argument(parameter, key, context, out),
            Goal::Block(method, context) => it.blocks_given(method, context, out),
            Goal::Yielded(call, context, want) => it.yielded(call, context, want, out),
            Goal::Enumerated(side) => it.enumerated(side, out),
            Goal::Responders(call) => it.responders(call, out),
            Goal::Callers(method) => it.callers(method, out),
            Goal::Candidates(method) => it.candidates(method, out),
            Goal::Field { side, is_exact, name } => it.field(side, is_exact, name, out),
            Goal::Shared(class, name) => it.shared(class, name, out),
            Goal::Constant(holder, name) => it.constant_value(holder, name, out),
            Goal::Element(object, slot, key) => it.contents(object, slot, key, out),
            Goal::Usages(place, is_nested) => it.usages(place, is_nested, out),
            Goal::InForce(unit, side, name) => it.in_force_at_start(unit, side, name, out),
            Goal::Effect(unit, side, name) => it.effect(unit, side, name, out),
        }
        facts
    }

    fn remoteness(&self, goal: Goal) -> u32 {
        pruning::remoteness(goal)
    }

    fn best(&self, rounds: &[Answer<Fact>]) -> usize {
        pruning::best(rounds)
    }

    fn is_enough(&self, rounds: &[Answer<Fact>]) -> bool {
        pruning::is_enough(rounds)
    }
}

impl<'a> Solver<'a> {
    /// Outside a goal, only the methods that ask no goal may be used.
    pub fn new(inference: Inference<'a>, engine: &'a mut Engine) -> Self {
        Self { world: inference.world, tables: inference.tables, engine, last_unit: None }
    }

    fn ask(&mut self, goal: Goal) -> Answer<Fact> {
        self.engine.ask(&Inference { world: self.world, tables: self.tables }, goal)
    }

    fn include(&mut self, goal: Goal, out: &mut Facts) {
        out.extend_from_slice(&self.ask(goal));
    }

    fn touch(&mut self, topic: Topic) {
        self.engine.touch(Goal::Atomic(topic));
    }

    fn body(&mut self, unit: UnitId) -> &'a Body {
        if self.last_unit.replace(unit) != Some(unit) {
            self.touch(Topic::Unit(unit));
        }
        self.world.body(unit)
    }

    fn call(&mut self, place: Place) -> &'a Call {
        self.body(place.unit).call(place.op).expect("the goals that hold a place are wiped with its unit")
    }

    fn entries(&mut self, topic: Topic) -> &'a [ril_index::index::Entry] {
        self.touch(topic);
        self.world.index.entries(topic)
    }

    fn receivers(&mut self, side: Side) -> &'a [Side] {
        self.touch(Topic::Descendants(side));
        self.world.namespace.receivers(side)
    }

    fn family(&mut self, side: Side, their_classes: bool) -> std::sync::Arc<ril_index::namespace::Family> {
        self.touch(Topic::Descendants(side));
        self.world.namespace.family(side, their_classes)
    }
}

impl Fact {
    /// Where the methods of the value are looked up. None if the fact is no value.
    pub fn side(self) -> Option<Side> {
        match self {
            Fact::Instance(class) | Fact::Made(Object { class, .. }) => Some(class.instances()),
            Fact::Module(class) => Some(class.itself()),
            Fact::Closure(_) => Some(ClassId::PROC.instances()),
            _ => None,
        }
    }

    pub fn of(side: Side) -> Self {
        if side.singleton { Fact::Module(side.class) } else { Fact::Instance(side.class) }
    }

    /// Whether it says how far the answer can be trusted, which also holds of what is computed from that.
    fn is_caveat(self) -> bool {
        matches!(self, Fact::Unknown | Fact::Given(_) | Fact::Observed)
    }

    pub fn or_nil(self) -> Self {
        if self == Fact::Absent { NIL } else { self }
    }
}
