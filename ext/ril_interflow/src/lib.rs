//! Facts across methods. A [`Schedule`] says in which order methods are summarized, for analyses in Ruby and for
//! [`taint`] alike. [`Code`] is the IR of a project, joined by its finished call graph.

mod code;
mod schedule;
pub mod taint;

pub use code::{Code, SharedProgram, Site};
pub use schedule::Schedule;
