//! The name of a class, an interface or a type alias, with what is needed to look it up.

use crate::symbol::{ClassId, Path, Sym};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Name {
    pub path: Path,
    pub home: Home,
}

/// Where a name is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Home {
    /// In an RBS file. These are searched before the top level: the namespaces of `use A::*`, and then the
    /// declarations around the name, innermost first.
    File(Arc<[ClassId]>),
    /// In a comment within this opening, where it means what it would in Ruby.
    Comment(Sym),
}

impl Name {
    /// The namespaces that an RBS file searches for it, in order.
    pub fn scopes(&self) -> impl Iterator<Item = ClassId> {
        let scopes: &[ClassId] = match &self.home {
            Home::File(scopes) if !self.path.absolute => scopes,
            _ => &[],
        };
        scopes.iter().copied().chain([ClassId::OBJECT])
    }
}
