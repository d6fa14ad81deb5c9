//! Which objects have the methods of a class or a module. Each table is made when it is first asked for.

use super::{Constant, Namespace};
use crate::symbol::{ClassId, Side, Sym};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

#[derive(Default)]
pub(super) struct Descendants {
    receivers: OnceLock<FxHashMap<Side, Vec<Side>>>,
    /// The names of the constants that hold each class.
    names: OnceLock<FxHashMap<ClassId, Vec<Sym>>>,
    /// By the arguments of [`Namespace::family`].
    families: RwLock<FxHashMap<(Side, bool), Arc<Family>>>,
}

/// Some objects, as a call site that cannot reach them is told from one that may.
#[derive(Default)]
pub struct Family {
    /// All whose methods may have one of them as `self`.
    pub sides: FxHashSet<Side>,
    /// The constants that name one of them.
    pub names: FxHashSet<Sym>,
}

impl Namespace {
    /// What can be `self` in a method of the side: instances of classes, and classes and modules themselves. Sorted.
    pub fn receivers(&self, side: Side) -> &[Side] {
        let all = self.descendants.receivers.get_or_init(|| self.receivers_by_ancestor());
        all.get(&side).map_or(&[], Vec::as_slice)
    }

    /// The receivers of the side, or when `their_classes` the classes that make those.
    pub fn family(&self, side: Side, their_classes: bool) -> Arc<Family> {
        let families = &self.descendants.families;
        let key = (side, their_classes);
        if let Some(known) = families.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return known.clone();
        }
        let family = Arc::new(self.gather_family(side, their_classes));
        families.write().unwrap_or_else(PoisonError::into_inner).insert(key, family.clone());
        family
    }

    fn gather_family(&self, side: Side, their_classes: bool) -> Family {
        let names = self.descendants.names.get_or_init(|| self.names_by_class());
        let mut family = Family::default();
        // They come without all that is above them, so they join the others last.
        let mut without_ancestors = Vec::<Side>::new();
        for &receiver in self.receivers(side).iter().chain([&side]) {
            let member = if their_classes { receiver.class.itself() } else { receiver };
            let ancestors = self.ancestors(member);
            let is_cut_short = ancestors.last() == Some(&None);
            if is_cut_short {
                without_ancestors.extend(ancestors.iter().flatten());
            } else {
                self.add_ancestors(&ancestors, &mut family.sides);
            }
            without_ancestors.extend(self.forwarders(member));
            if member.singleton {
                family.names.extend(names.get(&member.class).into_iter().flatten());
            }
        }
        family.sides.extend(without_ancestors);
        family
    }

    /// It stops at a class that is there already, since what is above that has come with it.
    fn add_ancestors(&self, ancestors: &[Option<Side>], sides: &mut FxHashSet<Side>) {
        for &ancestor in ancestors.iter().flatten() {
            if !sides.insert(ancestor) && (ancestor.singleton || !self.is_module(ancestor.class)) {
                return;
            }
        }
    }

    fn receivers_by_ancestor(&self) -> FxHashMap<Side, Vec<Side>> {
        let mut receivers: Vec<Side> =
            self.order.iter().flat_map(|class| [class.instances(), class.itself()]).collect();
        // A module has no instances of its own.
        receivers.retain(|side| side.singleton || !self.is_module(side.class));
        receivers.sort_unstable();
        let mut by_ancestor = FxHashMap::<Side, Vec<Side>>::default();
        for receiver in receivers {
            for &ancestor in self.ancestors(receiver).iter().flatten() {
                by_ancestor.entry(ancestor).or_default().push(receiver);
            }
        }
        by_ancestor
    }

    fn names_by_class(&self) -> FxHashMap<ClassId, Vec<Sym>> {
        let mut names = FxHashMap::<ClassId, Vec<Sym>>::default();
        for (&name, holders) in &self.constants {
            for &(_, constant) in holders {
                if let Constant::Module(class) = constant {
                    names.entry(class).or_default().push(name);
                }
            }
        }
        names
    }
}
