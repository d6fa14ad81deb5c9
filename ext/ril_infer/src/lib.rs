//! The project index, the goal engine, and type inference on demand.
//!
//! A file becomes a [`Summary`]. A [`Project`] indexes the summaries, and a [`Query`] asks it about a place.

mod engine;
mod goals;
mod index;
mod namespace;
mod project;
mod queries;
mod signatures;
mod summary;
mod symbol;
mod world;

pub use project::Project;
pub use queries::{Call, Completion, Cursor, Inferred, Limits, Mistake, Named, Query};
pub use summary::{Summary, summarise};
pub use world::Location;
