//! How a type is written in RBS.

use super::{Query, distinct, sides_but_nil};
use crate::goals::{Fact, Facts, Goal, NIL, Object, UNKNOWN};
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, Side};

/// How deep the elements of collections are spelled.
const MAX_DEPTH: usize = 2;
/// The elements of a type are not looked for if more places than this make its collections.
const MAX_OBJECTS: usize = 16;

const UNTYPED: &str = "untyped";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// An incomplete type lists what is known beside `untyped`.
    People,
    /// An incomplete type is `untyped` as a whole, and names are absolute.
    Signature,
}

impl Query<'_> {
    pub(super) fn spell(&mut self, facts: &[Fact], style: Style) -> String {
        self.spell_union(facts, style, 0)
    }

    fn spell_union(&mut self, facts: &[Fact], style: Style, depth: usize) -> String {
        let sides = sides_but_nil(facts);
        let may_be_nil = facts.contains(&NIL);
        let is_incomplete = facts.contains(&UNKNOWN) || (sides.is_empty() && !may_be_nil);
        if style == Style::Signature && (is_incomplete || sides.iter().any(|side| !self.is_nameable(side.class))) {
            return UNTYPED.into();
        }
        let is_boolean = sides.contains(&ClassId::TRUE.instances()) && sides.contains(&ClassId::FALSE.instances());
        let mut parts = distinct(sides.into_iter().map(|Side { class, singleton }| match class {
            _ if singleton => format!("singleton({})", self.spell_name(class, style)),
            ClassId::TRUE | ClassId::FALSE if is_boolean => "bool".into(),
            ClassId::TRUE => "true".into(),
            ClassId::FALSE => "false".into(),
            _ => self.spell_name(class, style) + &self.spell_arguments(class, facts, style, depth),
        }));
        if may_be_nil {
            match &mut parts[..] {
                [only] => only.push('?'),
                _ => parts.push("nil".into()),
            }
        }
        if is_incomplete {
            parts.push(UNTYPED.into());
        }
        parts.join(" | ")
    }

    pub(super) fn spell_name(&self, class: ClassId, style: Style) -> String {
        let name = self.world.namespace.name(class);
        match style {
            Style::People => name.to_owned(),
            Style::Signature => format!("::{name}"),
        }
    }

    /// Such as `[Symbol, Integer]`, or nothing.
    fn spell_arguments(&mut self, class: ClassId, facts: &[Fact], style: Style, depth: usize) -> String {
        let objects = if depth < MAX_DEPTH { objects_to_look_into(class, facts) } else { Vec::new() };
        let mut arguments = Vec::new();
        for slot in 0..self.type_parameter_count(class, style) {
            let mut held = Facts::new();
            for &object in &objects {
                held.extend(self.solve::<Fact>(Goal::Element(object, slot as u8, None)));
            }
            arguments.push(self.spell_union(&held, style, depth + 1));
        }
        let says_nothing = arguments.iter().all(|argument| argument == UNTYPED);
        if arguments.is_empty() || (style == Style::People && says_nothing) {
            return String::new();
        }
        format!("[{}]", arguments.join(", "))
    }

    /// A signature stands beside those of Ruby's core alone, so there no other class has any.
    pub(super) fn type_parameter_count(&self, class: ClassId, style: Style) -> usize {
        if style == Style::Signature && !self.world.namespace.is_core(class) {
            return 0;
        }
        self.world.library.declared(class).map_or(0, |declared| declared.parameters.len())
    }

    /// Whether Ruby's core or the project's own RBS declares the class, so that a signature may name it.
    pub(super) fn is_nameable(&self, id: ClassId) -> bool {
        let Some(class) = self.world.namespace.classes.get(&id) else { return false };
        match class.signature {
            Some(Origin::Core) => true,
            Some(Origin::StandardLibrary) if !class.is_in_source => false,
            _ if class.is_anonymous || !class.name.is_ascii() => false,
            _ => class.parent == ClassId::OBJECT || self.is_nameable(class.parent),
        }
    }
}

/// The instances of the class among the facts. Empty if they are too many, or if it is not known where one is made.
fn objects_to_look_into(class: ClassId, facts: &[Fact]) -> Vec<Object> {
    let mut objects = Vec::new();
    for &fact in facts.iter().filter(|fact| fact.side() == Some(class.instances())) {
        match fact {
            Fact::Made(object) if objects.len() < MAX_OBJECTS => objects.push(object),
            _ => return Vec::new(),
        }
    }
    objects
}
