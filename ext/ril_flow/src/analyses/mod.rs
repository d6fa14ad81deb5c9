//! The analyses that ship with ril.

mod def_use;
mod dominators;
mod liveness;
pub(crate) mod nilness;

pub use def_use::DefUse;
pub use dominators::Dominators;
pub use liveness::Liveness;
pub use nilness::{Nilness, Verdict};
