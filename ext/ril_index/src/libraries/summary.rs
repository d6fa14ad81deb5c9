//! What a file of a library declares. It is all that is needed before a question looks into one of its bodies.

use crate::index::{Entry, Hint, Method, Topic, UnitId, entries_of, methods_of};
use crate::outline::{Arity, Body, Key, Op, Outline, Require, Structure};
use crate::symbol::{Sym, Texts, is_setter};
use serde::{Deserialize, Serialize};

/// Its units are numbered from 0.
#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    pub(super) unit_keys: Vec<Sym>,
    pub(super) arities: Vec<Arity>,
    pub(super) entries: Vec<(Topic, Entry)>,
    pub(super) methods: Vec<(Topic, Method)>,
    /// The names of the methods that it defines, calls or spells.
    pub(super) words: Vec<Sym>,
    /// Of all names in its bodies.
    pub texts: Vec<Box<str>>,
    pub structure: Structure,
    pub requires: Vec<Require>,
}

impl Summary {
    pub(super) fn of(outline: Outline) -> Self {
        let mut summary = Self { structure: outline.structure, requires: outline.requires, ..Self::default() };
        for (id, unit) in (0 as UnitId..).zip(&outline.units) {
            summary.unit_keys.push(unit.key);
            summary.arities.push(unit.body.routines[0].arity());
            let entries = entries_of(id, &unit.body).into_iter();
            summary
                .entries
                .extend(entries.filter(|(topic, entry)| is_followed(&outline.texts, &unit.body, *topic, entry)));
            summary.methods.extend(methods_of(id, &unit.body));
            add_words(&unit.body, &mut summary.words);
        }
        summary.texts = outline.texts.into_sorted();
        summary.words.sort_unstable();
        summary.words.dedup();
        summary
    }
}

/// The callers of a library's methods and the readers of its constants are never all known, so only what the text
/// ties to a class is kept of them, and the calls of setters.
fn is_followed(texts: &Texts, body: &Body, topic: Topic, entry: &Entry) -> bool {
    match topic {
        Topic::Writes(_) => true,
        Topic::Reads(_) => matches!(body[entry.place.op], Op::Read { .. }),
        Topic::Calls(name) => entry.hint != Hint::None || is_setter(&texts[name]),
        _ => false,
    }
}

/// The names that the body defines, calls, or spells in a literal.
fn add_words(body: &Body, words: &mut Vec<Sym>) {
    words.extend(&body.mentions);
    words.extend(body.declarations.iter().map(|declaration| declaration.name));
    for op in &body.ops {
        match op {
            Op::Call(call) => words.push(call.name),
            Op::Literal { key: Some(Key::Symbol(name)), .. } => words.push(*name),
            _ => {}
        }
    }
}
