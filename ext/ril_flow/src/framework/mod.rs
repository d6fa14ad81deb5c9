//! The solver, which knows nothing of any one analysis.

mod bit_set;
mod gen_kill;
mod solver;

pub use bit_set::BitSet;
pub use gen_kill::{GenKill, Meet};
pub use solver::{Direction, Problem, Solution, solve};
