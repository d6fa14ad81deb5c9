//! Ancestors in Ruby's order, and descendants.

use super::*;
use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

/// Past this many, the rest counts as unknown.
const MAX_ANCESTORS: usize = 256;

/// None stands for a class or a module that is not known.
pub type Ancestors = Arc<[Option<Side>]>;

#[derive(Default)]
pub(super) struct Cache {
    ancestors: RefCell<FxHashMap<Side, Ancestors>>,
    descendants: OnceCell<FxHashMap<Side, Vec<Side>>>,
    names: OnceCell<FxHashMap<ClassId, Vec<Sym>>>,
    families: RefCell<FxHashMap<(Side, bool), Arc<Family>>>,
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
    pub fn ancestors(&self, side: Side) -> Ancestors {
        if let Some(known) = self.ancestry.ancestors.borrow().get(&side) {
            return known.clone();
        }
        // Ruby refuses a cycle, but a file may still spell one.
        self.ancestry.ancestors.borrow_mut().insert(side, [Some(side), None].into());
        let mut all = self.linearise(side);
        if all.len() > MAX_ANCESTORS {
            all.truncate(MAX_ANCESTORS);
            all.push(None);
        }
        let all: Ancestors = all.into();
        self.ancestry.ancestors.borrow_mut().insert(side, all.clone());
        all
    }

    fn linearise(&self, side: Side) -> Vec<Option<Side>> {
        let Some(class) = self.classes.get(&side.class) else { return vec![Some(side), None] };
        let superclass = class.superclass.unwrap_or(Some(ClassId::OBJECT));
        let is_root = class.is_module || side.class == ClassId::BASIC_OBJECT;
        let above = match (is_root, side.singleton) {
            (true, false) => Arc::from([]),
            (true, true) => self.ancestors(if class.is_module { ClassId::MODULE } else { ClassId::CLASS }.instances()),
            (false, singleton) => {
                let known = self.ancestors(Side { class: superclass.unwrap_or(ClassId::OBJECT), singleton });
                if superclass.is_some() { known } else { [None].iter().chain(known.iter()).copied().collect() }
            }
        };
        let (mut front, mut back) = (Vec::new(), Vec::new());
        let mut mix = |kind, module: Option<ClassId>| {
            let mut added = module.map_or(vec![None], |it| self.ancestors(it.instances()).to_vec());
            let is_there = |it: &Option<Side>| *it == Some(side) || front.contains(it) || back.contains(it);
            added.retain(|it| it.is_none() || !(is_there(it) || kind != MixinKind::Prepend && above.contains(it)));
            if kind == MixinKind::Prepend { &mut front } else { &mut back }.splice(..0, added);
        };
        for &(kind, singleton, module) in &class.mixins {
            if kind != MixinKind::ExtendIncluder && singleton == side.singleton {
                mix(kind, module);
            } else if kind != MixinKind::ExtendIncluder && side.singleton {
                // A module that is not known may have a hook too.
                let included = module.map_or(Arc::from([None]), |it| self.ancestors(it.instances()));
                for ancestor in included.iter().rev() {
                    let is_readable =
                        |it: &&super::Class| it.is_in_source || it.signature != Some(Origin::StandardLibrary);
                    let Some(hooks) =
                        ancestor.and_then(|it| self.classes.get(&it.class)).filter(is_readable).map(|it| &it.mixins)
                    else {
                        mix(MixinKind::Include, None);
                        continue;
                    };
                    hooks
                        .iter()
                        .filter(|it| it.0 == MixinKind::ExtendIncluder)
                        .for_each(|it| mix(MixinKind::Include, it.2));
                }
            }
        }
        [&front[..], &[Some(side)], &back, &above].concat()
    }

    /// How many ancestors come before those that every object has.
    pub fn specific_ancestors(&self, side: Side) -> usize {
        let all = self.ancestors(side);
        all.iter().position(|&it| it == Some(ClassId::OBJECT.instances())).unwrap_or(all.len())
    }

    pub fn is_a(&self, side: Side, ancestor: Side) -> bool {
        side == ancestor || self.ancestors(side).contains(&Some(ancestor))
    }

    /// Whether it has no methods but those that are spelled out.
    pub fn is_plain(&self, class: ClassId) -> bool {
        self.classes.get(&class).is_some_and(|class| !class.is_dynamic || class.signature == Some(Origin::Core))
    }

    /// What can be `self` in a method of the side: instances of classes, and classes and modules themselves. Sorted.
    pub fn receivers(&self, side: Side) -> &[Side] {
        let all = self.ancestry.descendants.get_or_init(|| {
            let mut classes: Vec<_> = self.classes.iter().map(|(&id, class)| (id, class.is_module)).collect();
            classes.sort_unstable();
            let mut all = FxHashMap::<_, Vec<_>>::default();
            for (class, is_module) in classes {
                for receiver in [class.instances(), class.itself()].into_iter().skip(usize::from(is_module)) {
                    self.ancestors(receiver).iter().flatten().for_each(|&it| all.entry(it).or_default().push(receiver));
                }
            }
            all
        });
        all.get(&side).map_or(&[], Vec::as_slice)
    }

    /// The receivers of the side, or when `their_classes` the classes that make those.
    pub fn family(&self, side: Side, their_classes: bool) -> Arc<Family> {
        let names = self.ancestry.names.get_or_init(|| {
            let mut names = FxHashMap::<_, Vec<_>>::default();
            for (&name, (_, constant)) in
                self.constants.iter().flat_map(|(name, all)| all.iter().map(move |it| (name, it)))
            {
                if let Constant::Module(class) = *constant {
                    names.entry(class).or_default().push(name);
                }
            }
            names
        });
        let mut families = self.ancestry.families.borrow_mut();
        let family = families.entry((side, their_classes)).or_insert_with(|| {
            let mut family = Family::default();
            for &member in self.receivers(side).iter().chain([&side]) {
                let member = if their_classes { member.class.itself() } else { member };
                family.sides.extend(self.ancestors(member).iter().flatten());
                family.names.extend(names.get(&member.class).filter(|_| member.singleton).into_iter().flatten());
            }
            Arc::new(family)
        });
        family.clone()
    }

    pub(super) fn forget_ancestry(&mut self) {
        self.ancestry = Cache::default();
    }
}
