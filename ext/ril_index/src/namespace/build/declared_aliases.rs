//! `class New = Old` and `module New = Old` in signatures.

use super::Builder;
use crate::namespace::Constant;
use crate::signatures::MAX_ALIAS_CHAIN;

impl Builder<'_> {
    /// Gives each alias its class, if that is defined by now. Until then it is a constant of which nothing is known.
    pub(super) fn assign_declared_aliases(&mut self) {
        for _ in 0..MAX_ALIAS_CHAIN {
            for (&(holder, name), old_name) in &self.library.class_aliases {
                let class = self.namespace.class_in_signature(holder, old_name);
                self.hold(holder, name, class.map_or(Constant::Value, Constant::Module));
            }
        }
    }
}
