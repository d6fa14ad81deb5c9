//! Ancestors in Ruby's order: what is prepended, the class, what is included, and the ancestors of the superclass.
//!
//! They are listed while the namespace is built, in the order in which the classes are defined. That order decides
//! where a cycle is cut, which Ruby refuses but a file may still spell.

use super::{Class, Link, Namespace, OutsideName};
use crate::outline::MixinKind;
use crate::signatures::Origin;
use crate::symbol::{ClassId, Side};
use rustc_hash::FxHashMap;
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

#[derive(Clone, PartialEq)]
pub(super) enum Ancestor {
    Known(Side),
    /// What is outside the project, and all that is above it there.
    Outside {
        name: OutsideName,
        singleton: bool,
    },
    Unknown,
}

pub(super) struct Lineage {
    all: Vec<Ancestor>,
    /// The same, as lookups want them.
    sides: Vec<Option<Side>>,
    gaps: OnceLock<Arc<[usize]>>,
}

pub(super) type Lineages = FxHashMap<Side, Lineage>;

impl Namespace {
    pub fn ancestors(&self, side: Side) -> Ancestors<'_> {
        if let Some(lineage) = self.lineages.get(&side) {
            return Ancestors::Listed(&lineage.sides);
        }
        // While the namespace is built, a class whose superclass is not resolved yet is still an `Object`.
        let is_class = self.classes.get(&side.class).is_some_and(|class| !class.is_module);
        Ancestors::Assumed([Some(side), is_class.then_some(ClassId::OBJECT.instances())])
    }

    /// The places of the ancestors that may have methods without showing them. It is for a finished namespace.
    pub fn gaps(&self, side: Side) -> Arc<[usize]> {
        let find = || {
            let ancestors = self.ancestors(side);
            let is_gap = |&position: &usize| ancestors[position].is_none_or(|known| !self.is_plain(known.class));
            (0..ancestors.len()).filter(is_gap).collect()
        };
        self.lineages.get(&side).map_or_else(find, |lineage| lineage.gaps.get_or_init(find).clone())
    }

    /// How many ancestors come before those that every object has.
    pub fn specific_ancestors(&self, side: Side) -> usize {
        self.ancestors_before(side, ClassId::OBJECT.instances())
    }

    /// How many come before the ancestor and what is prepended to it. All do if it is none of them.
    pub fn ancestors_before(&self, side: Side, ancestor: Side) -> usize {
        let position_in = |side: Side| self.ancestors(side).iter().position(|&other| other == Some(ancestor));
        match position_in(side) {
            Some(position) => position.saturating_sub(position_in(ancestor).unwrap_or(0)),
            None => self.ancestors(side).len(),
        }
    }

    pub fn is_a(&self, side: Side, ancestor: Side) -> bool {
        side == ancestor || self.ancestors(side).contains(&Some(ancestor))
    }

    /// With the names of those outside the project. Empty for a class that is not known.
    pub(super) fn lineage(&self, side: Side) -> &[Ancestor] {
        self.lineages.get(&side).map_or(&[], |lineage| &lineage.all)
    }

    /// Lists the ancestors of one side of each class that has no list yet.
    pub(super) fn list_ancestors(&mut self, side_of: fn(ClassId) -> Side) {
        let mut lister = Lister { classes: &self.classes, lineages: &mut self.lineages, depth: 0 };
        for &class in &self.order {
            lister.list(side_of(class));
        }
    }
}

struct Lister<'a> {
    classes: &'a FxHashMap<ClassId, Class>,
    lineages: &'a mut Lineages,
    /// How many lists are in the making, each waiting for the next.
    depth: usize,
}

/// The ancestors of one side, while its mixins are added.
struct Chain {
    prepended: Vec<Ancestor>,
    own: Side,
    included: Vec<Ancestor>,
    inherited: Vec<Ancestor>,
}

impl Lister<'_> {
    fn list(&mut self, side: Side) {
        if self.lineages.contains_key(&side) {
            return;
        }
        // This is what a cycle finds, and what stays for a class that is not known.
        self.lineages.insert(side, Lineage::new(vec![Ancestor::Known(side), Ancestor::Unknown]));
        let Some(class) = self.classes.get(&side.class) else { return };
        self.depth += 1;
        let mut all = self.linearise(side, class);
        self.depth -= 1;
        if all.len() > MAX_ANCESTORS {
            all.truncate(MAX_ANCESTORS);
            all.push(Ancestor::Unknown);
        }
        self.lineages.insert(side, Lineage::new(all));
    }

    fn ancestors_of(&mut self, side: Side) -> Vec<Ancestor> {
        // A chain of any length must not overflow the stack.
        if self.depth > MAX_ANCESTORS && !self.lineages.contains_key(&side) {
            return vec![Ancestor::Known(side), Ancestor::Unknown];
        }
        self.list(side);
        self.lineages[&side].all.clone()
    }

    fn ancestors_of_module(&mut self, module: &Link) -> Vec<Ancestor> {
        match module {
            Link::Known(module) => self.ancestors_of(module.instances()),
            _ => vec![Ancestor::of(module, false)],
        }
    }

    fn linearise(&mut self, side: Side, class: &Class) -> Vec<Ancestor> {
        let inherited = self.inherited(side, class);
        let mut chain = Chain { prepended: Vec::new(), own: side, included: Vec::new(), inherited };
        for mixin in class.links.mixins.iter().filter(|mixin| mixin.kind != MixinKind::ExtendIncluder) {
            if mixin.singleton == side.singleton {
                chain.mix_in(mixin.kind, self.ancestors_of_module(&mixin.module));
            } else if side.singleton {
                for extension in self.extensions_from(&mixin.module) {
                    chain.mix_in(MixinKind::Include, self.ancestors_of_module(&extension));
                }
            }
        }
        [chain.prepended, vec![Ancestor::Known(side)], chain.included, chain.inherited].concat()
    }

    fn inherited(&mut self, side: Side, class: &Class) -> Vec<Ancestor> {
        let has_no_superclass = class.is_module || side.class == ClassId::BASIC_OBJECT;
        if has_no_superclass {
            let class_of_class = if class.is_module { ClassId::MODULE } else { ClassId::CLASS };
            return if side.singleton { self.ancestors_of(class_of_class.instances()) } else { Vec::new() };
        }
        let object = Side { class: ClassId::OBJECT, ..side };
        match class.links.superclass {
            None => self.ancestors_of(object),
            Some(Link::Known(superclass)) => self.ancestors_of(Side { class: superclass, ..side }),
            Some(ref superclass) => {
                [vec![Ancestor::of(superclass, side.singleton)], self.ancestors_of(object)].concat()
            }
        }
    }

    /// The modules with which the `included` hooks of a module and of its ancestors extend a class.
    fn extensions_from(&mut self, module: &Link) -> Vec<Link> {
        // The signatures of the standard library do not tell of hooks.
        let shows_its_hooks = |class: &&Class| class.is_written() || class.signature != Some(Origin::StandardLibrary);
        let mut extensions = Vec::new();
        for ancestor in self.ancestors_of_module(module).into_iter().rev() {
            match ancestor.side().and_then(|side| self.classes.get(&side.class)).filter(shows_its_hooks) {
                Some(class) => {
                    let hooks = class.links.mixins.iter().filter(|mixin| mixin.kind == MixinKind::ExtendIncluder);
                    extensions.extend(hooks.map(|hook| hook.module.clone()));
                }
                None => extensions.push(Link::Unknown),
            }
        }
        extensions
    }
}

impl Chain {
    /// A later mixin comes before the earlier ones. Ruby skips a module that the class has already, but prepends one
    /// that only its superclass has.
    fn mix_in(&mut self, kind: MixinKind, mut added: Vec<Ancestor>) {
        let is_prepended = kind == MixinKind::Prepend;
        let is_there = |ancestor: &Ancestor| {
            *ancestor == Ancestor::Known(self.own)
                || self.prepended.contains(ancestor)
                || self.included.contains(ancestor)
                || (!is_prepended && self.inherited.contains(ancestor))
        };
        added.retain(|ancestor| ancestor.side().is_none() || !is_there(ancestor));
        let part = if is_prepended { &mut self.prepended } else { &mut self.included };
        part.splice(..0, added);
    }
}

impl Lineage {
    fn new(all: Vec<Ancestor>) -> Self {
        Self { sides: all.iter().map(Ancestor::side).collect(), all, gaps: OnceLock::new() }
    }
}

impl Ancestor {
    pub(super) fn of(link: &Link, singleton: bool) -> Self {
        match link {
            &Link::Known(class) => Ancestor::Known(Side { class, singleton }),
            Link::Outside(name) => Ancestor::Outside { name: name.clone(), singleton },
            Link::Unknown => Ancestor::Unknown,
        }
    }

    pub(super) fn side(&self) -> Option<Side> {
        if let Ancestor::Known(side) = *self { Some(side) } else { None }
    }
}
