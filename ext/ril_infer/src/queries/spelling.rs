//! How a type is written in RBS.

use super::unions::{Member, Union};
use super::{Query, distinct};
use crate::goals::Fact;
use ril_index::signatures::Origin;
use ril_index::symbol::ClassId;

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
        let union = self.union_of(facts);
        self.spell_union(&union, style)
    }

    pub(super) fn spell_union(&self, union: &Union, style: Style) -> String {
        let is_nameless = |member: &Member| !self.is_nameable(member.side.class);
        if style == Style::Signature && (union.is_incomplete || union.members_but_nil().any(is_nameless)) {
            return UNTYPED.into();
        }
        let is_boolean = union.has(ClassId::TRUE) && union.has(ClassId::FALSE);
        let mut parts = distinct(union.members_but_nil().map(|member| match member.side.class {
            class if member.side.singleton => format!("singleton({})", self.spell_name(class, style)),
            ClassId::TRUE | ClassId::FALSE if is_boolean => "bool".into(),
            ClassId::TRUE => "true".into(),
            ClassId::FALSE => "false".into(),
            class => self.spell_name(class, style) + &self.spell_arguments(member, style),
        }));
        if union.has(ClassId::NIL) {
            match &mut parts[..] {
                [only] => only.push('?'),
                _ => parts.push("nil".into()),
            }
        }
        if union.is_incomplete {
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
    fn spell_arguments(&self, member: &Member, style: Style) -> String {
        let shown = member.arguments.iter().take(self.type_parameter_count(member.side.class, style));
        let arguments: Vec<String> = shown.map(|argument| self.spell_union(argument, style)).collect();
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
        self.declared_parameter_count(class)
    }

    /// Whether Ruby's core or the project's own RBS declares the class, so that a signature may name it.
    pub(super) fn is_nameable(&self, id: ClassId) -> bool {
        let Some(class) = self.world.namespace.classes.get(&id) else { return false };
        match class.signature {
            Some(Origin::Core) => true,
            Some(Origin::StandardLibrary) if !class.is_in_source => false,
            _ if class.is_in_library && !class.holds_source => false,
            _ if class.is_anonymous || !class.name.is_ascii() => false,
            _ => class.parent == ClassId::OBJECT || self.is_nameable(class.parent),
        }
    }
}
