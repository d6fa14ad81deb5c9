//! What answers are made of.

use std::sync::Arc;

/// Sorted, and each element once. It never changes, so that a copy costs little.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Set<T>(Option<Arc<[T]>>);

impl<T: Copy + Ord> Set<T> {
    /// Leaves in `found` only what the set lacks, sorted and each once.
    pub fn keep_new(&self, found: &mut Vec<T>) {
        found.retain(|element| self.binary_search(element).is_err());
        found.sort_unstable();
        found.dedup();
    }

    /// The set with what was found, or `None` if none of that is new.
    pub fn with(&self, mut found: Vec<T>) -> Option<Self> {
        self.keep_new(&mut found);
        if found.is_empty() {
            return None;
        }
        if !self.is_empty() {
            found.extend_from_slice(self);
            found.sort();
        }
        Some(Self(Some(found.into())))
    }
}

impl<T> Clone for Set<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> std::ops::Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl<T: Copy + Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::default().with(elements.into_iter().collect()).unwrap_or_default()
    }
}
