//! Room for recursion over deep programs.

use crate::Program;

/// Programs up to this depth are walked on the caller's stack, which may be a Fiber's.
const SHALLOW: usize = if cfg!(debug_assertions) { 8 } else { 48 };
const BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) { 64 << 10 } else { 8 << 10 };

impl Program {
    /// Runs a recursive pass on a stack that is deep enough for this program.
    ///
    /// `pass` must not call into Ruby, whose collector would not know the stack.
    pub fn with_stack<R>(&self, pass: impl FnOnce() -> R) -> R {
        if self.depth <= SHALLOW { pass() } else { stacker::grow((1 << 20) + self.depth * BYTES_PER_LEVEL, pass) }
    }
}
