//! Facts across methods.

mod schedule;

pub use schedule::Schedule;
