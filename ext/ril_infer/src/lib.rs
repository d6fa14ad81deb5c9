//! Types and the call graph. A [`Project`] keeps its files in step with its answers, and a [`Query`] asks it about a place.

mod engine;
mod goals;
mod project;
mod queries;
mod solution;

pub use engine::whole::{Cancelled, Progress};
pub use project::Project;
pub use queries::{CallEdge, Completion, Cursor, Inferred, Limits, Mistake, Named, Query};
pub use solution::{Snapshot, Solution};
