//! What the names in signatures stand for.

use super::Namespace;
use crate::signatures::{Home, Name};
use crate::symbol::{ClassId, Sym};

impl Namespace {
    /// The class or module of the name. If its home has none, the classes around `context` are tried.
    pub fn class_in_signature(&self, context: ClassId, name: &Name) -> Option<ClassId> {
        let at_home = match name.home {
            Home::File(_) => name.scopes().find_map(|scope| self.module_within(scope, &name.path.names)),
            Home::Comment(lexical) => self.module_at(lexical, &name.path),
        };
        at_home.or_else(|| self.written_in_signature(context, &name.path))
    }

    /// The full names that the name of an interface or a type alias may stand for, the likeliest first.
    pub fn full_names(&self, context: ClassId, name: &Name) -> Vec<ClassId> {
        let mut scopes = Vec::new();
        if let Home::Comment(lexical) = name.home
            && !name.path.absolute
        {
            scopes.extend(self.nesting(lexical));
        }
        scopes.extend(name.scopes());
        let Some((&last, outer)) = name.path.names.split_last() else { return Vec::new() };
        let within = |scope| self.module_within(scope, outer).unwrap_or(scope.descend(outer)).child(last);
        scopes.into_iter().map(within).chain(self.candidates(context, &name.path)).collect()
    }

    fn module_within(&self, scope: ClassId, names: &[Sym]) -> Option<ClassId> {
        names.iter().try_fold(scope, |holder, &name| self.own_constant(holder, name)?.module())
    }
}
