//! What the goals of each family answer.

use super::Callable;
use crate::engine::Set;
use ril_index::index::Place;
use ril_index::symbol::{ClassId, Side, Sym};
use smallvec::SmallVec;

/// Why an answer may not be all. It also holds of whatever is computed from that answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Caveat {
    Unknown,
    /// The answer is complete only if this method has a caller. No goal can ask that, so its engine's user does.
    Given(Callable),
    /// Some of the classes come from a contract.
    Observed,
}

/// One thing that a value may be. A type is a set of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fact {
    Caveat(Caveat),
    /// An argument is omitted, an element is missing, or a variable is not yet written.
    Absent,
    Instance(ClassId),
    Module(ClassId),
    Made(Object),
    /// By its `Closure` operation.
    Closure(Place),
}

pub type Facts = Vec<Fact>;

pub const UNKNOWN: Fact = Fact::Caveat(Caveat::Unknown);
pub const OBSERVED: Fact = Fact::Caveat(Caveat::Observed);
pub const NIL: Fact = Fact::Instance(ClassId::NIL);

/// The collections that one place makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Object {
    pub class: ClassId,
    pub place: Place,
    /// The type that a signature gives it, in the tables. Without one, the operation itself says what it holds.
    pub declared: Option<std::num::NonZeroU32>,
}

/// What a call may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Responder {
    Caveat(Caveat),
    /// The receiver is a closure, and is called.
    Closure(Place),
    /// With the receiver, if one is told apart.
    Method(Callable, Option<Side>),
    /// The declaration through which a method was found, and whether that was by its name alone.
    Declaration(DeclarationId, bool),
    /// A method that only a signature tells of, by its owner and its name.
    Native(Side, Sym),
    /// The same for an unknown receiver, by the name alone.
    GuessedNative,
    /// `new` or `allocate`.
    Allocation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DeclarationId {
    pub name: Sym,
    pub key: Sym,
}

/// A call that may run a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Caller {
    Caveat(Caveat),
    /// With the receiver, if one is told apart.
    Call(Place, Option<Side>),
}

/// What the text alone tells of the callers of a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Candidate {
    /// Nothing more is to be found out, as for a `send` whose pattern fits the name.
    Settled(Caller),
    /// A call to examine, after its place in the order of examination.
    Site(u16, Place),
}

/// A call that a collection or a closure reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Usage {
    Caveat(Caveat),
    Receiver(Place),
    Block(Place),
}

/// A definition that may be in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum InForce {
    Nothing,
    /// By its key.
    Definition(Sym),
    /// Whichever was in force when the unit started.
    AsAtStart,
}

/// The type of the elements of some goals' answers.
pub trait Domain: Copy + Ord {
    /// Empty if the answer is.
    fn set_in(answer: &Answer) -> Set<Self>;

    fn slice_in(answer: &Answer) -> &[Self];

    fn answer(set: Set<Self>) -> Answer;
}

macro_rules! answers {
    ($($variant:ident($domain:ty)),*) => {
        /// The answer of any goal, as an engine keeps it.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub enum Answer {
            #[default]
            Empty,
            $($variant(Set<$domain>)),*
        }

        $(impl Domain for $domain {
            fn set_in(answer: &Answer) -> Set<Self> {
                if let Answer::$variant(set) = answer { set.clone() } else { Set::default() }
            }

            fn slice_in(answer: &Answer) -> &[Self] {
                if let Answer::$variant(set) = answer { set } else { &[] }
            }

            fn answer(set: Set<Self>) -> Answer {
                Answer::$variant(set)
            }
        })*
    };
}

answers!(Type(Fact), Responders(Responder), Callers(Caller), Candidates(Candidate), Usages(Usage), InForce(InForce));

/// A domain whose answers can say that they are not all.
pub trait Doubtful: Domain + From<Caveat> {
    fn caveat(self) -> Option<Caveat>;
}

macro_rules! doubtful {
    ($($domain:ident),*) => {
        $(impl From<Caveat> for $domain {
            fn from(caveat: Caveat) -> Self {
                $domain::Caveat(caveat)
            }
        }

        impl Doubtful for $domain {
            fn caveat(self) -> Option<Caveat> {
                if let $domain::Caveat(caveat) = self { Some(caveat) } else { None }
            }
        })*
    };
}

doubtful!(Fact, Responder);

impl Answer {
    /// The answer with what was found, or `None` if none of that is new.
    pub fn with<D: Domain>(&self, found: Vec<D>) -> Option<Answer> {
        D::set_in(self).with(found).map(D::answer)
    }
}

impl Fact {
    pub fn of(side: Side) -> Self {
        if side.singleton { Fact::Module(side.class) } else { Fact::Instance(side.class) }
    }

    /// A collection of which the operation itself says what it holds.
    pub fn made_at(class: ClassId, place: Place) -> Self {
        Fact::Made(Object { class, place, declared: None })
    }

    /// Where the methods of the value are looked up. None if the fact is no value.
    pub fn side(self) -> Option<Side> {
        match self {
            Fact::Instance(class) | Fact::Made(Object { class, .. }) => Some(class.instances()),
            Fact::Module(class) => Some(class.itself()),
            Fact::Closure(_) => Some(ClassId::PROC.instances()),
            Fact::Caveat(_) | Fact::Absent => None,
        }
    }

    pub fn object(self) -> Option<Object> {
        if let Fact::Made(object) = self { Some(object) } else { None }
    }

    pub fn is_caveat(self) -> bool {
        matches!(self, Fact::Caveat(_))
    }

    /// What is known of something that is computed from the value in a way that is not followed.
    pub fn as_doubt(self) -> Self {
        if self.is_caveat() { self } else { UNKNOWN }
    }

    pub fn or_nil(self) -> Self {
        if self == Fact::Absent { NIL } else { self }
    }
}

/// NilClass does not count.
pub fn count_classes<'a>(facts: impl Iterator<Item = &'a Fact>) -> usize {
    let mut sides: SmallVec<[Side; 8]> = facts.filter(|&&fact| fact != NIL).filter_map(|fact| fact.side()).collect();
    sides.sort_unstable();
    sides.dedup();
    sides.len()
}

impl Responder {
    pub const UNKNOWN: Self = Responder::Caveat(Caveat::Unknown);

    pub fn method(self) -> Option<Callable> {
        if let Responder::Method(method, _) = self { Some(method) } else { None }
    }

    /// Whether Ruby's own code runs.
    pub fn is_native(self) -> bool {
        matches!(self, Responder::Native(..) | Responder::GuessedNative | Responder::Allocation)
    }
}

impl Caller {
    pub const UNKNOWN: Self = Caller::Caveat(Caveat::Unknown);
}

impl Usage {
    pub const UNKNOWN: Self = Usage::Caveat(Caveat::Unknown);
}
