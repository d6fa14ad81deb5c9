//! Ancestors by name. One that lies outside the project goes by the name that is written for it.

use super::ancestors::Ancestor;
use super::{Link, Namespace, OutsideName};
use crate::symbol::{ClassId, Side, sym};

impl Namespace {
    /// The nearest superclass that has a name. None for a module, for `BasicObject`, and if it is computed.
    pub fn superclass_name(&self, class: ClassId) -> Option<String> {
        let mut below = self.classes.get(&class).filter(|own| !own.is_module && class != ClassId::BASIC_OBJECT)?;
        // A file may spell a cycle of superclasses.
        for _ in 0..self.classes.len() {
            match &below.links.superclass {
                None => return (class != ClassId::OBJECT).then(|| self.name(ClassId::OBJECT).to_owned()),
                Some(Link::Unknown) => return None,
                Some(Link::Outside(name)) => return Some(name.written.to_string()),
                Some(Link::Known(superclass)) => below = &self.classes[superclass],
            }
            if !below.is_anonymous {
                return Some(below.name.clone());
            }
        }
        None
    }

    /// What `ancestors` gives in Ruby, as far as it is known, and without those that are anonymous or computed.
    pub fn ancestor_names(&self, class: ClassId) -> Vec<String> {
        let lineage = self.lineage(class.instances());
        let mut names = Vec::new();
        for (position, ancestor) in lineage.iter().enumerate() {
            match ancestor {
                Ancestor::Known(side) if self.classes.get(&side.class).is_some_and(|known| !known.is_anonymous) => {
                    names.push(self.name(side.class).to_owned());
                }
                // Ruby does not include a module that is already farther up.
                Ancestor::Outside { name, .. } if !has_outside(&lineage[position + 1..], &name.written) => {
                    names.push(name.written.to_string());
                }
                _ => {}
            }
        }
        names
    }

    /// Each ancestor of the side that has a name, as `Cart#` or, for that of a class itself, `Cart.`. With it comes
    /// whether the project writes it and no library has it.
    pub fn named_sides(&self, side: Side) -> Vec<(String, bool)> {
        let spell = |name: &str, singleton: bool| format!("{name}{}", if singleton { '.' } else { '#' });
        let known = |side: Side| {
            let is_own =
                self.classes.get(&side.class).is_some_and(|class| class.is_written() && !class.is_of_library());
            (
                spell(self.name(side.class), side.singleton),
                is_own && !self.is_core(side.class) && !self.is_bundled(side.class),
            )
        };
        let mut names = vec![known(side)];
        for ancestor in self.lineage(side) {
            match ancestor {
                Ancestor::Known(side) => names.push(known(*side)),
                Ancestor::Outside { name, singleton } => names.push((spell(&name.written, *singleton), false)),
                Ancestor::Unknown => {}
            }
        }
        names
    }

    /// Whether one of the first `count` ancestors is named, and lies outside the project and its libraries.
    pub fn has_outside_ancestor(&self, side: Side, count: usize) -> bool {
        self.lineage(side).iter().take(count).any(|ancestor| matches!(ancestor, Ancestor::Outside { .. }))
    }

    /// Whether objects of the side may pass `is_a?` for the class or module of the full name, by what the code says.
    /// Nothing is assumed of ancestors that are computed, or that one outside the project has there.
    pub fn may_be_a(&self, side: Side, name: &str) -> bool {
        let name = name.trim_start_matches("::");
        let wanted = self.module_named(name).instances();
        let is_wanted = |ancestor: &Ancestor| match ancestor {
            Ancestor::Outside { name: outside, singleton: false } => self.may_stand_for(outside, name),
            _ => false,
        };
        self.is_a(side, wanted) || self.lineage(side).iter().any(is_wanted)
    }

    /// What the full name stands for, behind any alias. It need not be known.
    fn module_named(&self, full_name: &str) -> ClassId {
        full_name.split("::").map(sym).fold(ClassId::OBJECT, |holder, name| {
            self.own_constant(holder, name).and_then(|constant| constant.module()).unwrap_or(holder.child(name))
        })
    }

    /// Within `module ActiveRecord`, `Base` may be `ActiveRecord::Base` too.
    fn may_stand_for(&self, outside: &OutsideName, full_name: &str) -> bool {
        let Some(prefix) = full_name.strip_suffix(&*outside.written) else { return false };
        match prefix.strip_suffix("::") {
            Some(outer) => self.outward(outside.context).any(|class| self.name(class) == outer),
            None => prefix.is_empty(),
        }
    }
}

fn has_outside(ancestors: &[Ancestor], written: &str) -> bool {
    ancestors.iter().any(|ancestor| matches!(ancestor, Ancestor::Outside { name, .. } if &*name.written == written))
}
