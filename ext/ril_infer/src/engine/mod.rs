//! The engines that solve goals. They know nothing of Ruby.
//!
//! A goal's answer starts empty and only grows, so cycles need no care: a goal runs again when an answer that it read
//! has grown.

pub mod on_demand;
mod set;
pub mod whole;

pub use set::Set;
