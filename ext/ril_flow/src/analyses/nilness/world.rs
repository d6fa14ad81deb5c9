//! What is known of values at one point.

use super::Verdict;
use crate::BitSet;
use ril_ir::{Id, Kind, Node, Program, Value, Var};
use smallvec::SmallVec;

/// The sorts of value that something may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Values(u8);

impl Values {
    pub const NIL: Self = Self(1);
    pub const FALSE: Self = Self(2);
    pub const TRUE: Self = Self(4);
    pub const OBJECT: Self = Self(8);
    pub const FALSY: Self = Self(1 | 2);
    pub const TRUTHY: Self = Self(4 | 8);
    pub const BOOLEAN: Self = Self(2 | 4);
    pub const NOT_NIL: Self = Self(2 | 4 | 8);
    pub const ANY: Self = Self(15);

    pub fn of(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    pub fn with_truth(truth: bool) -> Self {
        if truth { Self::TRUTHY } else { Self::FALSY }
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn and(self, other: Self) -> Option<Self> {
        Some(Self(self.0 & other.0)).filter(|it| it.0 != 0)
    }

    /// The truth that all the values share.
    pub fn truth(self) -> Option<bool> {
        [true, false].into_iter().find(|&truth| self.is_within(Self::with_truth(truth)))
    }

    pub fn verdict(self) -> Verdict {
        match self {
            Self::NIL => Verdict::Nil,
            _ if self.is_within(Self::NOT_NIL) => Verdict::NotNil,
            _ => Verdict::Unknown,
        }
    }
}

/// Something whose value is known for a short while or not often.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Term {
    Temporary(Var),
    /// The index of a question. See `Questions`.
    Question(u32),
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct World {
    /// For each local of the source, four bits for the sorts that it cannot have.
    excluded: BitSet,
    /// Sorted.
    terms: SmallVec<[(Term, Values); 3]>,
}

impl World {
    pub fn variable(&self, program: &Program, variable: Var) -> Values {
        if program.is_temporary(variable) {
            return self.term(Term::Temporary(variable));
        }
        Values(!self.excluded.nibble(program[variable].slot) & Values::ANY.0)
    }

    pub fn operand(&self, program: &Program, operand: Id) -> Values {
        match program[operand] {
            Node::Local { name } => self.variable(program, name),
            Node::Literal { value: Value::Nil } => Values::NIL,
            Node::Literal { value: Value::False } => Values::FALSE,
            Node::Literal { value: Value::True } => Values::TRUE,
            Node::IsNil { value } => match self.operand(program, value).verdict() {
                Verdict::Unknown => Values::BOOLEAN,
                known => Values::of(known == Verdict::Nil),
            },
            ref other => match other.kind() {
                Kind::Literal | Kind::Interpolation | Kind::RegexpLiteral => Values::OBJECT,
                Kind::ArrayLiteral | Kind::HashLiteral | Kind::RangeLiteral => Values::OBJECT,
                _ => Values::ANY,
            },
        }
    }

    pub fn set(&mut self, program: &Program, variable: Var, values: Values) {
        if program.is_temporary(variable) {
            self.set_term(Term::Temporary(variable), values);
        } else {
            self.set_slot(program[variable].slot, values);
        }
    }

    pub fn set_slot(&mut self, slot: u32, values: Values) {
        self.excluded.set_nibble(slot, !values.0 & Values::ANY.0);
    }

    /// Tells whether the variable can have one of the values.
    pub fn narrow(&mut self, program: &Program, variable: Var, values: Values) -> bool {
        self.variable(program, variable).and(values).map(|values| self.set(program, variable, values)).is_some()
    }

    pub fn term(&self, term: Term) -> Values {
        self.terms.binary_search_by_key(&term, |it| it.0).map_or(Values::ANY, |index| self.terms[index].1)
    }

    pub fn set_term(&mut self, term: Term, values: Values) {
        match (self.terms.binary_search_by_key(&term, |it| it.0), values) {
            (Ok(index), Values::ANY) => drop(self.terms.remove(index)),
            (Ok(index), _) => self.terms[index].1 = values,
            (Err(_), Values::ANY) => {}
            // A huge literal holds a temporary for each of its elements.
            (Err(_), _) if self.terms.len() >= MAX_TERMS => {}
            (Err(index), _) => self.terms.insert(index, (term, values)),
        }
    }

    pub fn retain_terms(&mut self, keep: impl Fn(Term) -> bool) {
        self.terms.retain(|it| keep(it.0));
    }

    pub fn join(mut self, other: &World) -> World {
        self.excluded.intersect(&other.excluded);
        self.terms.retain(|(term, values)| {
            values.0 |= other.term(*term).0;
            *values != Values::ANY
        });
        self
    }

    /// Forgets the locals whose slots fail the test.
    pub fn retain_slots(&mut self, keep: impl Fn(u32) -> bool) {
        let dropped: SmallVec<[u32; 8]> = self.excluded.iter().map(|bit| bit / 4).filter(|&slot| !keep(slot)).collect();
        dropped.into_iter().for_each(|slot| self.set_slot(slot, Values::ANY));
    }

    /// On how many locals and terms the two worlds disagree.
    pub fn distance(&self, other: &World) -> usize {
        let mut slots: SmallVec<[u32; 16]> =
            self.excluded.iter().chain(other.excluded.iter()).map(|bit| bit / 4).collect();
        slots.sort_unstable();
        slots.dedup();
        let only_other = other.terms.iter().filter(|it| self.term(it.0) == Values::ANY).count();
        slots.iter().filter(|&&slot| self.excluded.nibble(slot) != other.excluded.nibble(slot)).count()
            + self.terms.iter().filter(|it| other.term(it.0) != it.1).count()
            + only_other
    }

    /// `None` is a world that cannot be.
    pub fn join_possible(a: Option<World>, b: Option<&World>) -> Option<World> {
        match (a, b) {
            (Some(a), Some(b)) => Some(a.join(b)),
            (a, b) => a.or_else(|| b.cloned()),
        }
    }
}

const MAX_TERMS: usize = 64;
