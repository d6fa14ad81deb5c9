//! A type as users see it: its classes, and what the collections among them hold. Where those are made is forgotten.

use super::{Query, distinct};
use crate::goals::{Fact, Facts, Goal, OBSERVED, Object, UNKNOWN};
use crate::solution::ELEMENT_DEPTH;
use ril_index::symbol::{ClassId, Side};

/// The elements of a type are not looked for if more places than this make its collections.
const MAX_OBJECTS: usize = 16;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Union {
    /// Sorted by side, and each side once.
    pub(super) members: Vec<Member>,
    pub(super) is_incomplete: bool,
    /// A contract has given some of the classes.
    pub(super) is_observed: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Member {
    pub side: Side,
    /// One for each type parameter of the class.
    pub arguments: Vec<Union>,
}

impl Query<'_> {
    pub(super) fn union_of(&mut self, facts: &[Fact]) -> Union {
        self.union_at_depth(facts, 0)
    }

    fn union_at_depth(&mut self, facts: &[Fact], depth: usize) -> Union {
        let sides = distinct(facts.iter().filter_map(|fact| fact.side()));
        let is_incomplete = facts.contains(&UNKNOWN) || sides.is_empty();
        let members = sides.into_iter().map(|side| Member { side, arguments: self.arguments(side, facts, depth) });
        Union { members: members.collect(), is_incomplete, is_observed: facts.contains(&OBSERVED) }
    }

    fn arguments(&mut self, side: Side, facts: &[Fact], depth: usize) -> Vec<Union> {
        let count = if side.singleton { 0 } else { self.declared_parameter_count(side.class) };
        if count == 0 {
            return Vec::new();
        }
        let objects = if depth < ELEMENT_DEPTH { objects_to_look_into(side, facts) } else { Vec::new() };
        let mut arguments = Vec::with_capacity(count);
        for slot in 0..count {
            let mut held = Facts::new();
            for &object in &objects {
                held.extend(self.solve::<Fact>(Goal::Element(object, slot as u8, None)));
            }
            arguments.push(self.union_at_depth(&held, depth + 1));
        }
        arguments
    }

    pub(super) fn declared_parameter_count(&self, class: ClassId) -> usize {
        self.world.library.declared(class).map_or(0, |declared| declared.parameters.len())
    }
}

impl Union {
    pub(super) fn has(&self, class: ClassId) -> bool {
        self.members.iter().any(|member| member.side == class.instances())
    }

    pub(super) fn members_but_nil(&self) -> impl Iterator<Item = &Member> {
        self.members.iter().filter(|member| member.side != ClassId::NIL.instances())
    }

    /// The arguments of all members, joined by position. A class that is not known may hold anything.
    pub(super) fn elements(&self) -> Vec<Union> {
        let mut elements = Vec::new();
        for member in &self.members {
            join_by_position(&mut elements, &member.arguments);
        }
        for element in &mut elements {
            element.is_incomplete |= self.is_incomplete;
        }
        elements
    }

    fn join(&mut self, other: &Union) {
        self.is_incomplete |= other.is_incomplete;
        self.is_observed |= other.is_observed;
        for member in &other.members {
            match self.members.binary_search_by_key(&member.side, |own| own.side) {
                Ok(index) => join_by_position(&mut self.members[index].arguments, &member.arguments),
                Err(index) => self.members.insert(index, member.clone()),
            }
        }
    }
}

fn join_by_position(joined: &mut Vec<Union>, others: &[Union]) {
    if joined.len() < others.len() {
        joined.resize(others.len(), Union::default());
    }
    for (own, other) in joined.iter_mut().zip(others) {
        own.join(other);
    }
}

/// The objects of the side among the facts. Empty if they are too many, or if it is not known where one is made.
fn objects_to_look_into(side: Side, facts: &[Fact]) -> Vec<Object> {
    let mut objects = Vec::new();
    for &fact in facts.iter().filter(|fact| fact.side() == Some(side)) {
        match fact {
            Fact::Made(object) if objects.len() < MAX_OBJECTS => objects.push(object),
            _ => return Vec::new(),
        }
    }
    objects
}
