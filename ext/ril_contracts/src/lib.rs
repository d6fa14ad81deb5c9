//! What runs have shown: an automaton of classes for each method, and the names and code that dynamic calls were given.

mod automaton;
mod block_use;
mod call;
mod contracts;
mod overloads;
mod profile;
mod stored;
mod symbol;

pub use automaton::{Automaton, Label};
pub use block_use::BlockUse;
pub use call::{Arguments, Classes};
pub use contracts::{Class, Contract, Contracts, Definition, Kind, MAX_PARAMETERS, Parameter};
pub use profile::{Profile, ProfiledFile, Site, Value};
pub use stored::digest;
pub use symbol::Symbol;
