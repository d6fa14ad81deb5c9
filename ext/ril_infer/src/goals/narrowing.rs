//! What is left of a type after a test.

use super::*;
use ril_index::outline::{Op, Test};
use ril_index::signatures::Origin;

const FALSE: Fact = Fact::Instance(ClassId::FALSE);
/// With more descendants than this, a class stands for them all, and the answer is incomplete.
const MAX_LISTED: usize = 24;
const MAX_LISTED_OF_BUNDLED: usize = 5;

/// What stands before `===`.
#[derive(Clone, Copy)]
enum Expected {
    Kind(ClassId),
    /// One value of the class.
    Equal(ClassId),
    Text,
    Anything,
}

impl Solver<'_> {
    pub(super) fn narrow(&mut self, value: Place, context: Context, test: &Test, truth: bool, out: &mut Facts) {
        let expected: Vec<Expected> = match test {
            Test::Case { values, .. } => values.iter().map(|&it| self.expected(value.at(it))).collect(),
            _ => Vec::new(),
        };
        for fact in self.values(value, context) {
            let Some(side) = fact.side() else {
                match test {
                    Test::Nil if truth => out.push(if fact == Fact::Unknown { NIL } else { fact }),
                    Test::Truthy if !truth && fact == Fact::Unknown => out.extend([fact, NIL]),
                    Test::Case { .. } if truth && fact == Fact::Unknown => {
                        expected.iter().for_each(|&it| self.matches_of(it, out))
                    }
                    _ => out.push(fact),
                }
                continue;
            };
            let stays = match *test {
                Test::Truthy => (fact != NIL && fact != FALSE) == truth,
                Test::Nil => (fact == NIL) == truth,
                Test::Case { .. } if truth => expected.iter().any(|&it| self.verdict(it, side) != Some(false)),
                Test::Case { is_exact, .. } => {
                    !is_exact || expected.iter().all(|&it| self.verdict(it, side) != Some(true))
                }
                Test::RespondsTo(name) => self.responds(side, name) != Some(!truth),
            };
            out.extend(stays.then_some(fact));
        }
    }

    fn expected(&mut self, place: Place) -> Expected {
        let body = self.body(place.unit);
        match body[body.resolve(place.op)] {
            Op::Literal { class: class @ (ClassId::NIL | ClassId::TRUE | ClassId::FALSE), .. } => Expected::Kind(class),
            Op::Literal { class: ClassId::REGEXP, .. } => Expected::Text,
            Op::Literal { class: class @ (ClassId::SYMBOL | ClassId::STRING), .. } => Expected::Equal(class),
            _ => match self.static_module(place) {
                Some(class) if self.lookup(class.itself(), ril_index::symbol::sym("===")).is_native() => {
                    Expected::Kind(class)
                }
                _ => Expected::Anything,
            },
        }
    }

    /// Whether every object of the side matches, or none.
    fn verdict(&self, expected: Expected, side: Side) -> Option<bool> {
        let namespace = &self.world.namespace;
        let is_a = |class: ClassId| namespace.is_a(side, class.instances());
        let may_be = match expected {
            Expected::Kind(class) if is_a(class) => return Some(true),
            Expected::Kind(class) => namespace.object_mixins.contains(&class),
            Expected::Equal(class) => is_a(class),
            Expected::Text => is_a(ClassId::STRING) || is_a(ClassId::SYMBOL),
            Expected::Anything => true,
        };
        (!may_be && !namespace.ancestors(side).contains(&None)).then_some(false)
    }

    fn matches_of(&mut self, expected: Expected, out: &mut Facts) {
        match expected {
            Expected::Kind(class) | Expected::Equal(class) => self.instances_of(class, true, out),
            Expected::Text => out.extend([Fact::Instance(ClassId::STRING), Fact::Unknown]),
            Expected::Anything => out.push(Fact::Unknown),
        }
    }

    /// All that is a kind of the class. Ruby's own methods are taken not to make objects of the project's classes.
    pub(super) fn instances_of(&mut self, class: ClassId, with_own: bool, out: &mut Facts) {
        let namespace = &self.world.namespace;
        let origin = |class| namespace.classes.get(&class).and_then(|it| it.signature);
        let is_bundled = |class| origin(class).is_some_and(|it| it != Origin::Project);
        if matches!(class, ClassId::OBJECT | ClassId::BASIC_OBJECT | ClassId::KERNEL) {
            return out.push(Fact::Unknown);
        }
        let limit = if is_bundled(class) { MAX_LISTED_OF_BUNDLED } else { MAX_LISTED };
        let all = self.receivers(class.instances()).iter().filter(|it| match (origin(class), origin(it.class)) {
            (Some(Origin::Core), Some(Origin::StandardLibrary)) => false,
            _ => with_own || !is_bundled(class) || is_bundled(it.class),
        });
        let listed: Facts = all.take(limit + 1).map(|&it| Fact::of(it)).collect();
        if !namespace.classes.contains_key(&class) {
            out.push(Fact::Instance(class));
        } else if listed.is_empty() || listed.len() > limit {
            out.extend((!namespace.is_module(class)).then_some(Fact::Instance(class)));
            out.push(Fact::Unknown);
        } else {
            out.extend(listed);
            out.extend(namespace.object_mixins.contains(&class).then_some(Fact::Unknown));
        }
    }
}
