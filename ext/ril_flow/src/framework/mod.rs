//! The solver, which knows nothing of any one analysis.

mod bit_set;
mod gen_kill;
mod shared_bits;
mod solver;

pub use bit_set::BitSet;
pub use gen_kill::{GenKill, Meet};
pub(crate) use shared_bits::SharedBits;
pub use solver::{Direction, Problem, Solution, solve};
