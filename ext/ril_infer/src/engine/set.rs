//! What answers are made of.

use std::sync::Arc;

/// Sorted, and each element once. It never changes, so that a copy costs little.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Set<T>(Elements<T>);

/// Most sets have one element, which needs no memory of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Elements<T> {
    None,
    One(T),
    Many(Arc<[T]>),
}

impl<T: Copy + Ord> Set<T> {
    /// Leaves in `found` only what the set lacks, sorted and each once.
    pub fn keep_new(&self, found: &mut Vec<T>) {
        if !self.is_empty() {
            found.retain(|element| self.binary_search(element).is_err());
        }
        found.sort_unstable();
        found.dedup();
    }

    /// The set with what was found, or `None` if none of that is new.
    pub fn with(&self, mut found: Vec<T>) -> Option<Self> {
        self.keep_new(&mut found);
        match found[..] {
            [] => None,
            [only] if self.is_empty() => Some(Self(Elements::One(only))),
            _ => {
                found.extend_from_slice(self);
                found.sort();
                Some(Self(Elements::Many(found.into())))
            }
        }
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(Elements::None)
    }
}

impl<T> std::ops::Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match &self.0 {
            Elements::None => &[],
            Elements::One(only) => std::slice::from_ref(only),
            Elements::Many(all) => all,
        }
    }
}

impl<T: Copy + Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::default().with(elements.into_iter().collect()).unwrap_or_default()
    }
}
