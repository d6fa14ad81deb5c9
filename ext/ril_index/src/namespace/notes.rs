//! What macros say of the methods that a class has without defining them.

use super::Namespace;
use crate::outline::{Note, Owner};
use crate::symbol::{ClassId, Side, Sym, Texts};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Notes {
    is_described: bool,
    /// How the names start and end that the class or its instances may answer to.
    patterns: Vec<(Sym, Sym)>,
    /// Where its instances hand on the calls that they have no method for.
    fallback: Option<Side>,
}

impl Namespace {
    /// Whether macros have declared all that libraries give to this very class at run time.
    pub fn is_described(&self, class: ClassId) -> bool {
        self.classes.get(&class).is_some_and(|known| known.notes.is_described)
    }

    /// Whether a macro has left the name open on the side, or on one of its ancestors.
    pub fn may_answer(&self, side: Side, name: Sym, texts: &Texts) -> bool {
        let fits = |&(prefix, suffix): &(Sym, Sym)| {
            texts[name].strip_prefix(&texts[prefix]).is_some_and(|rest| rest.ends_with(&texts[suffix]))
        };
        self.has_notes && self.specific_classes(side).any(|class| class.notes.patterns.iter().any(fits))
    }

    pub fn fallback(&self, side: Side) -> Option<Side> {
        if side.singleton || !self.has_notes {
            return None;
        }
        self.classes.get(&side.class)?.notes.fallback
    }

    /// The sides that fall back on this one.
    pub(super) fn forwarders(&self, side: Side) -> &[Side] {
        self.forwarders.get(&side).map_or(&[], Vec::as_slice)
    }

    pub(super) fn add_note(&mut self, owner: Owner, note: Note) {
        let fallback = if let Note::Forwards(other) = note { self.side_of(other) } else { None };
        let Some(class) = self.class_of(owner.opening) else { return };
        let Some(notes) = self.classes.get_mut(&class).map(|known| &mut known.notes) else { return };
        self.has_notes = true;
        match note {
            Note::Described => notes.is_described = true,
            Note::Answers(prefix, suffix) => notes.patterns.push((prefix, suffix)),
            Note::Forwards(_) => notes.fallback = fallback,
        }
        if let Some(fallback) = fallback {
            self.forwarders.entry(fallback).or_default().push(class.instances());
        }
    }
}
