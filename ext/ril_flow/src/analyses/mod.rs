//! The analyses that ship with ril.

mod liveness;

pub use liveness::Liveness;
