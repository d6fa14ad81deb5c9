//! Types and the call graph. A [`Project`] keeps its files in step with its answers, and a [`Query`] asks it about a
//! place.

mod engine;
mod goals;
mod macro_questions;
mod project;
mod queries;
mod solution;

pub use engine::whole::{Cancelled, Progress};
pub use macro_questions::{MacroMatch, MacroRule};
pub use project::Project;
pub use queries::{
    Accessor, AccessorWrite, Ancestry, BodyLink, CallEdge, CallLinks, CallerTable, Completion, Cursor, Detour,
    FileLinks, GraphEdge, Inferred, Limits, Lineage, LinkedCallee, Mistake, Named, NodeTable, Query, Reader, Target,
    TargetDetails, Union,
};
pub use solution::{Snapshot, Solution};
