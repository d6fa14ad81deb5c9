//! The name that was probably meant.
//!
//! A method may come from a macro or from a class that is not seen. Its name then still stands somewhere, in a
//! definition, a literal or other calls. A name that stands nowhere, and is one slip of the fingers away from a method
//! that the receiver has, is a misspelling.

use super::Site;
use crate::queries::Query;
use ril_index::index::Topic;
use ril_index::outline::{Key, Op};
use ril_index::symbol::{Side, Sym, sym};
use ril_index::world::World;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A name that is called more often than this is meant as it is.
const MAX_CALLS_OF_MISSPELLING: usize = 2;
/// Among shorter names, too many differ by one letter. They count only with a letter doubled or two swapped.
const MIN_LETTERS_OF_MEANT_NAME: usize = 4;
/// A suggestion may differ by one edit for so many letters.
const LETTERS_OF_EDIT: usize = 3;

/// What the project, its libraries and the signatures say of methods as a whole.
pub struct Vocabulary {
    /// The names in the project's literals and in signatures.
    names: FxHashSet<Sym>,
    owners: FxHashSet<Side>,
}

impl Vocabulary {
    fn of(world: &World) -> Self {
        let mut names: FxHashSet<Sym> = world.library.members.keys().map(|&(_, name)| name).collect();
        for &unit in world.files.values().flat_map(|file| &file.units) {
            for op in &world.body(unit).ops {
                if let Op::Literal { key: Some(Key::Symbol(name) | Key::String(name)), .. } = *op {
                    names.insert(name);
                }
            }
        }
        Self { names, owners: world.all_methods().filter_map(|method| world.owner(method)).collect() }
    }

    pub(super) fn has_methods(&self, side: Side) -> bool {
        self.owners.contains(&side)
    }
}

impl Query<'_> {
    pub(super) fn vocabulary(&self) -> &Vocabulary {
        self.vocabulary.get_or_init(|| Vocabulary::of(self.world))
    }

    /// Whether nothing but a call or two spells the name.
    pub(super) fn is_unheard_of(&self, name: Sym) -> bool {
        let (world, index) = (self.world, &self.world.index);
        let is_spelled = |name: Sym| {
            !index.methods(Topic::Methods(name)).is_empty()
                || !index.entries(Topic::Mentions(name)).is_empty()
                || world.libraries.has_word(name)
                || self.vocabulary().names.contains(&name)
        };
        // A macro that is given `:title` may make `title?` and `title=`.
        let stem = sym(world.texts[name].trim_end_matches(['?', '!', '=']));
        index.entries(Topic::Calls(name)).len() <= MAX_CALLS_OF_MISSPELLING && !is_spelled(name) && !is_spelled(stem)
    }

    /// None unless the call's name is a misspelling.
    pub(super) fn name_that_is_misspelled(&mut self, sides: &[Side], site: Site) -> Option<String> {
        if !self.is_unheard_of(site.call.name) {
            return None;
        }
        let written = &self.world.texts[site.call.name];
        self.callable_names(sides, site, |meant| is_slip(written, meant)).into_iter().min()
    }

    pub(super) fn nearest_name(&mut self, sides: &[Side], site: Site) -> Option<String> {
        let written = &self.world.texts[site.call.name];
        let most = (written.len() / LETTERS_OF_EDIT).max(1);
        let is_near = |meant: &str| {
            meant.ends_with('=') == written.ends_with('=')
                && meant.len().abs_diff(written.len()) <= most
                && edit_distance(written, meant) <= most
        };
        let near = self.callable_names(sides, site, is_near).into_iter();
        near.min_by_key(|meant| (edit_distance(written, meant), !is_slip(written, meant), meant.clone()))
    }

    fn callable_names(&mut self, sides: &[Side], site: Site, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let names = self.method_names(sides, is_wanted).into_iter();
        let offers = names.filter_map(|name| sides.iter().find_map(|&side| self.offer_method(side, name, site.place)));
        offers.map(|offer| offer.name).collect()
    }
}

/// Whether one letter is doubled, dropped, added, replaced or swapped with the next. What makes a sibling of a name is
/// no slip: a letter before it as in `rindex`, an ending as in `closed` and `starts_with?`, a digit or a mark.
fn is_slip(written: &str, meant: &str) -> bool {
    if written.len().abs_diff(meant.len()) > 1 || edit_distance(written, meant) != 1 {
        return false;
    }
    let marks = |name: &str| name.bytes().filter(|byte| !byte.is_ascii_alphabetic()).collect::<Vec<u8>>();
    let letters = |name: &str| name.bytes().filter(u8::is_ascii_alphabetic).collect::<BTreeSet<u8>>();
    let is_short = meant.len() - marks(meant).len() < MIN_LETTERS_OF_MEANT_NAME;
    if is_short && (letters(written) != letters(meant) || meant.len() < MIN_LETTERS_OF_MEANT_NAME - 1) {
        return false;
    }
    let [written_stem, meant_stem] = [written, meant].map(|name| name.trim_end_matches(['?', '!', '=']).as_bytes());
    let [written_rest, meant_rest] = [written_stem, meant_stem].map(|stem| stem.get(1..).unwrap_or_default());
    let has_other_start =
        written_stem.first() != meant_stem.first() && [meant_stem, meant_rest].contains(&written_rest);
    let has_ending = |longer: &[u8], shorter: &[u8]| match longer.strip_prefix(shorter) {
        Some(&[ending @ (b's' | b'd' | b'r')]) => !shorter.ends_with(&[ending]),
        _ => false,
    };
    let is_inflected = |(one, other)| has_ending(one, other) || has_ending(other, one);
    let is_separator = |&byte: &u8| byte == b'_';
    let mut words = written_stem.split(is_separator).zip(meant_stem.split(is_separator));
    marks(written) == marks(meant) && !has_other_start && !words.any(is_inflected)
}

/// How many bytes must be added, dropped, replaced, or swapped with the next.
fn edit_distance(one: &str, other: &str) -> usize {
    let (one, other) = (one.as_bytes(), other.as_bytes());
    // For each start of `one`, the distance to each start of `other`.
    let mut rows: Vec<Vec<usize>> = vec![(0..=other.len()).collect()];
    for row in 1..=one.len() {
        let mut distances = vec![row];
        for column in 1..=other.len() {
            let replaced = rows[row - 1][column - 1] + usize::from(one[row - 1] != other[column - 1]);
            let mut least = replaced.min(rows[row - 1][column] + 1).min(distances[column - 1] + 1);
            if row > 1 && column > 1 && one[row - 1] == other[column - 2] && one[row - 2] == other[column - 1] {
                least = least.min(rows[row - 2][column - 2] + 1);
            }
            distances.push(least);
        }
        rows.push(distances);
    }
    rows[one.len()][other.len()]
}

#[cfg(test)]
mod tests {
    use super::{edit_distance, is_slip};

    #[test]
    fn counts_a_swap_as_one_edit() {
        let pairs = [("boil", "boil"), ("boyl", "boil"), ("biol", "boil"), ("bl", "boil"), ("", "boil")];
        assert_eq!(pairs.map(|(one, other)| edit_distance(one, other)), [0, 1, 1, 2, 4]);
    }

    #[test]
    fn tells_a_slip_from_a_sibling() {
        for written in ["iindex", "ndex", "idnex", "indexx", "inde", "nidex", "indez", "inndex"] {
            assert!(is_slip(written, "index"), "{written}");
        }
        for written in ["rindex", "undex", "indexs", "index?", "index2", "index_", "indexes"] {
            assert!(!is_slip(written, "index"), "{written}");
        }
        assert!(is_slip("atttr", "attr"));
        assert!(!is_slip("file", "files"));
        assert!(!is_slip("starts_with?", "start_with?"));
        assert_eq!(["mapp", "mpa", "mop", "ma"].map(|written| is_slip(written, "map")), [true, true, false, false]);
    }
}
