//! Control-flow graphs, the one fixpoint solver, the analyses built on it, and the findings of the built-in cops.

mod analyses;
mod cfg;
mod conditions;
mod file;
mod findings;
mod framework;
mod reaching;
mod type_hints;

pub use analyses::{DefUse, Dominators, Liveness, Nilness, Verdict};
pub use cfg::{BlockRuns, Cfg, Edge, Label, Run, Vertex, VertexId, exposed_variables};
pub use conditions::{Branches, Predicate, Proof, Test};
pub use file::File;
pub use findings::{Check, Finding};
pub use framework::{BitSet, Direction, GenKill, Meet, Problem, Solution, solve};
pub use reaching::{Origin, Reach, Reaches, ReachingDefinitions, Tracked};
