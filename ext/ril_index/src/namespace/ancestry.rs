//! Ancestors in Ruby's order, and descendants.

use super::*;
use std::sync::{Arc, OnceLock};

/// Past this many, the rest counts as unknown.
const MAX_ANCESTORS: usize = 256;

/// A slice, in which None stands for a class or a module that is not known.
#[derive(Clone, Copy)]
pub enum Ancestors<'a> {
    Listed(&'a [Option<Side>]),
    /// For a class of which the namespace has no list: the class itself, and what is above it.
    Assumed([Option<Side>; 2]),
}

impl std::ops::Deref for Ancestors<'_> {
    type Target = [Option<Side>];

    fn deref(&self) -> &Self::Target {
        match self {
            Ancestors::Listed(all) => all,
            Ancestors::Assumed(all) => all,
        }
    }
}

#[derive(Default)]
pub(super) struct Cache {
    ancestors: FxHashMap<Side, Box<[Option<Side>]>>,
    descendants: OnceLock<FxHashMap<Side, Vec<Side>>>,
    names: OnceLock<FxHashMap<ClassId, Vec<Sym>>>,
    families: std::sync::RwLock<FxHashMap<(Side, bool), Arc<Family>>>,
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
    pub fn ancestors(&self, side: Side) -> Ancestors<'_> {
        if let Some(listed) = self.ancestry.ancestors.get(&side) {
            return Ancestors::Listed(listed);
        }
        // While the namespace is built, a class whose superclass is not resolved yet is still an `Object`.
        let is_class = self.classes.get(&side.class).is_some_and(|class| !class.is_module);
        Ancestors::Assumed([Some(side), is_class.then_some(ClassId::OBJECT.instances())])
    }

    /// Lists the ancestors of one side of each class, in the order of the definitions, which decides where a cycle is cut.
    pub(super) fn list_ancestors(&mut self, side_of: fn(ClassId) -> Side) {
        let mut listed = std::mem::take(&mut self.ancestry.ancestors);
        for &class in &self.order {
            self.list(side_of(class), &mut listed);
        }
        self.ancestry.ancestors = listed;
    }

    fn list<'a>(&self, side: Side, listed: &'a mut FxHashMap<Side, Box<[Option<Side>]>>) -> &'a [Option<Side>] {
        if !listed.contains_key(&side) {
            // Ruby refuses a cycle, but a file may still spell one.
            listed.insert(side, [Some(side), None].into());
            let mut all = self.linearise(side, listed);
            if all.len() > MAX_ANCESTORS {
                all.truncate(MAX_ANCESTORS);
                all.push(None);
            }
            listed.insert(side, all.into());
        }
        &listed[&side]
    }

    fn linearise(&self, side: Side, listed: &mut FxHashMap<Side, Box<[Option<Side>]>>) -> Vec<Option<Side>> {
        let Some(class) = self.classes.get(&side.class) else { return vec![Some(side), None] };
        let superclass = class.superclass.unwrap_or(Some(ClassId::OBJECT));
        let is_root = class.is_module || side.class == ClassId::BASIC_OBJECT;
        let above = match (is_root, side.singleton) {
            (true, false) => Vec::new(),
            (true, true) => {
                self.list(if class.is_module { ClassId::MODULE } else { ClassId::CLASS }.instances(), listed).to_vec()
            }
            (false, singleton) => {
                let known = self.list(Side { class: superclass.unwrap_or(ClassId::OBJECT), singleton }, listed);
                if superclass.is_some() { known.to_vec() } else { [None].iter().chain(known.iter()).copied().collect() }
            }
        };
        let (mut front, mut back) = (Vec::new(), Vec::new());
        let mut mix = |kind, module: Option<ClassId>, listed: &mut _| {
            let mut added = module.map_or(vec![None], |it| self.list(it.instances(), listed).to_vec());
            let is_there = |it: &Option<Side>| *it == Some(side) || front.contains(it) || back.contains(it);
            added.retain(|it| it.is_none() || !(is_there(it) || kind != MixinKind::Prepend && above.contains(it)));
            if kind == MixinKind::Prepend { &mut front } else { &mut back }.splice(..0, added);
        };
        for &(kind, singleton, module) in &class.mixins {
            if kind != MixinKind::ExtendIncluder && singleton == side.singleton {
                mix(kind, module, listed);
            } else if kind != MixinKind::ExtendIncluder && side.singleton {
                // A module that is not known may have a hook too.
                let included = module.map_or(vec![None], |it| self.list(it.instances(), listed).to_vec());
                for ancestor in included.iter().rev() {
                    let is_readable =
                        |it: &&super::Class| it.is_in_source || it.signature != Some(Origin::StandardLibrary);
                    let Some(hooks) =
                        ancestor.and_then(|it| self.classes.get(&it.class)).filter(is_readable).map(|it| &it.mixins)
                    else {
                        mix(MixinKind::Include, None, listed);
                        continue;
                    };
                    hooks
                        .iter()
                        .filter(|it| it.0 == MixinKind::ExtendIncluder)
                        .for_each(|it| mix(MixinKind::Include, it.2, listed));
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
        let families = &self.ancestry.families;
        if let Some(known) = families.read().expect("no thread panics with the lock").get(&(side, their_classes)) {
            return known.clone();
        }
        let mut family = Family::default();
        for &member in self.receivers(side).iter().chain([&side]) {
            let member = if their_classes { member.class.itself() } else { member };
            family.sides.extend(self.ancestors(member).iter().flatten());
            family.names.extend(names.get(&member.class).filter(|_| member.singleton).into_iter().flatten());
        }
        let family = Arc::new(family);
        families.write().expect("no thread panics with the lock").insert((side, their_classes), family.clone());
        family
    }

    /// Constants are looked up among the ancestors of instances alone, so those are enough until the namespace is finished.
    pub(super) fn renew_ancestry(&mut self) {
        self.ancestry = Cache::default();
        self.list_ancestors(ClassId::instances);
    }
}
