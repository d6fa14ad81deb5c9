//! How far a whole project is followed into its libraries.
//!
//! A library is asked what it gives for the project's calls. To follow what it does for its own calls would take as
//! long as the project itself, and would only add classes that the project never meets. Each limit leaves an answer
//! incomplete. A single question is pruned instead.

use super::*;

/// In a library's method that more classes have than this, `self` is not told apart.
const MAX_RECEIVERS: usize = 4;
/// A larger file is mostly tables or a generated parser.
const MAX_FILE_BYTES: usize = 200_000;

impl Solver<'_> {
    /// Whether a collection or a closure counts as escaped when it goes from the one unit to the other.
    pub(super) fn escapes_into(&self, from: UnitId, to: UnitId) -> bool {
        from != to && self.is_limited(to)
    }

    /// What a library calls never widens what the project's methods are given.
    pub(super) fn has_callers_in_libraries(&self, method: Callable) -> bool {
        is_library_unit(method.unit) && !self.is_limited(method.unit)
    }

    pub(super) fn has_too_many_receivers(&self, method: Callable, receivers: &[Side]) -> bool {
        self.is_limited(method.unit) && receivers.len() > MAX_RECEIVERS
    }

    /// Whether the method's file is so large that it is read only for a call of the project that surely runs it. This
    /// holds for a single question too, since no budget can stop the reading of a file.
    pub(super) fn is_too_large_to_read(&self, method: Callable, receiver: Fact, site: Place) -> bool {
        let is_remote = receiver == UNKNOWN || is_library_unit(site.unit);
        is_remote
            && is_library_unit(method.unit)
            && self.world.libraries.file_size(method.unit) > MAX_FILE_BYTES
            && !self.world.is_same_file(site.unit, method.unit)
    }

    fn is_limited(&self, unit: UnitId) -> bool {
        is_library_unit(unit) && self.is_solving_all()
    }
}
