//! What is left of a type after a test.

use super::*;
use ril_index::outline::{Op, Test};
use ril_index::signatures::Origin;
use ril_index::symbol::sym;

const IS_NIL: Sym = sym("nil?");
const IS_A: Sym = sym("is_a?");
const TEMPFILE: ClassId = ClassId(sym("Tempfile"));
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
            Test::Case { values, .. } => values.iter().map(|&op| self.expected(value.at(op))).collect(),
            _ => Vec::new(),
        };
        for fact in self.values(value, context) {
            let Some(side) = fact.side() else {
                match test {
                    Test::Nil if truth && fact == UNKNOWN => {
                        out.push(NIL);
                        if !self.definitions(IS_NIL).is_empty() {
                            out.push(UNKNOWN);
                        }
                    }
                    Test::Truthy if !truth && fact == UNKNOWN => out.extend([fact, NIL]),
                    Test::Case { .. } if truth && fact == UNKNOWN => {
                        for &pattern in &expected {
                            self.matches_of(pattern, out);
                        }
                    }
                    _ => out.push(fact),
                }
                continue;
            };
            let stays = match *test {
                Test::Truthy => (fact != NIL && fact != FALSE) == truth,
                Test::Nil if truth => fact == NIL || !self.lookup(side, IS_NIL).is_native(),
                Test::Nil => fact != NIL || self.may_call_methods_of_nil(value.unit),
                Test::Case { .. } if truth => {
                    expected.iter().any(|&pattern| self.verdict(pattern, side) != Some(false))
                }
                Test::Case { is_exact, .. } => {
                    !is_exact || expected.iter().all(|&pattern| self.verdict(pattern, side) != Some(true))
                }
                Test::Declared(_) => true,
                Test::RespondsTo(name) => self.responds(side, name) != Some(!truth),
            };
            if stays {
                out.push(fact);
            }
        }
    }

    /// After `value.size` the value is taken not to be nil, which is wrong if another file gives nil that method.
    fn may_call_methods_of_nil(&mut self, unit: UnitId) -> bool {
        self.body(unit).lacked_by_nil.iter().any(|&name| {
            let lookup = self.lookup(ClassId::NIL.instances(), name);
            lookup.providers.iter().flat_map(|provider| &provider.definitions).any(|definition| !definition.is_private)
        })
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
    fn verdict(&mut self, expected: Expected, side: Side) -> Option<bool> {
        let namespace = &self.world.namespace;
        let is_a = |class: ClassId| namespace.is_a(side, class.instances());
        let may_be = match expected {
            // Its signature makes it a File, but it only hands its calls to one.
            Expected::Kind(class) if side.class == TEMPFILE && class != TEMPFILE => true,
            Expected::Kind(class) if is_a(class) => return Some(true),
            Expected::Kind(class) => namespace.object_mixins.contains(&class) || self.has_own_class_test(side),
            Expected::Equal(class) => is_a(class),
            Expected::Text => is_a(ClassId::STRING) || is_a(ClassId::SYMBOL),
            Expected::Anything => true,
        };
        (!may_be && !namespace.ancestors(side).contains(&None)).then_some(false)
    }

    /// Such an object may pass for one of another class, as a time with a zone does for a Time.
    fn has_own_class_test(&mut self, side: Side) -> bool {
        let specific = self.world.namespace.specific_ancestors(side);
        self.lookup(side, IS_A).providers.first().is_some_and(|provider| provider.position < specific)
    }

    fn matches_of(&mut self, expected: Expected, out: &mut Facts) {
        match expected {
            Expected::Kind(class) | Expected::Equal(class) => self.instances_of(class, true, out),
            Expected::Text => out.extend([Fact::Instance(ClassId::STRING), UNKNOWN]),
            Expected::Anything => out.push(UNKNOWN),
        }
    }

    /// All that is a kind of the class. Ruby's own methods are taken not to make objects of the project's classes.
    pub(super) fn instances_of(&mut self, class: ClassId, with_own: bool, out: &mut Facts) {
        let namespace = &self.world.namespace;
        if matches!(class, ClassId::OBJECT | ClassId::BASIC_OBJECT | ClassId::KERNEL) {
            return out.push(UNKNOWN);
        }
        // The rarer kinds of numbers would multiply through every sum, and crowd out what else is known.
        if class == ClassId(sym("Numeric")) {
            return out.extend([Fact::Instance(ClassId::INTEGER), Fact::Instance(ClassId(sym("Float"))), UNKNOWN]);
        }
        let descendants = self.receivers(class.instances());
        if !namespace.classes.contains_key(&class) {
            return out.push(Fact::Instance(class));
        }
        let origin = self.world.namespace.origin(class);
        let is_bundled = |origin: Option<Origin>| matches!(origin, Some(Origin::Core | Origin::StandardLibrary));
        // The many subclasses that libraries make of Ruby's own classes would say little.
        let is_unlisted = |descendant: &Side| {
            let known = &namespace.classes[&descendant.class];
            is_bundled(origin) && known.is_in_library && known.signature.is_none()
        };
        if with_own && descendants.iter().any(is_unlisted) {
            out.push(UNKNOWN);
        }
        let counts = |descendant: &&Side| match (origin, self.world.namespace.origin(descendant.class)) {
            _ if is_unlisted(descendant) => false,
            (Some(Origin::Core), Some(Origin::StandardLibrary)) => false,
            (_, other) => with_own || !is_bundled(origin) || is_bundled(other),
        };
        let limit = if is_bundled(origin) { MAX_LISTED_OF_BUNDLED } else { MAX_LISTED };
        let listed: Facts = descendants.iter().filter(counts).take(limit + 1).map(|&side| Fact::of(side)).collect();
        let is_listable = (1..=limit).contains(&listed.len());
        if is_listable {
            out.extend(listed);
        } else if !namespace.is_module(class) {
            out.push(Fact::Instance(class));
        }
        if !is_listable || namespace.object_mixins.contains(&class) {
            out.push(UNKNOWN);
        }
    }
}
