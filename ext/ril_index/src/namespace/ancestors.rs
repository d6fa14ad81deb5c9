//! Ancestors in Ruby's order: what is prepended, the class, what is included, and the ancestors of the superclass.
//!
//! They are listed while the namespace is built, in the order in which the classes are defined. That order decides
//! where a cycle is cut, which Ruby refuses but a file may still spell.

use super::{Class, Link, Namespace};
use crate::outline::MixinKind;
use crate::signatures::Origin;
use crate::symbol::{ClassId, Side};
use rustc_hash::FxHashMap;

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

pub(super) type Lineages = FxHashMap<Side, Vec<Option<Side>>>;

impl Namespace {
    pub fn ancestors(&self, side: Side) -> Ancestors<'_> {
        if let Some(lineage) = self.lineages.get(&side) {
            return Ancestors::Listed(lineage);
        }
        // While the namespace is built, a class whose superclass is not resolved yet is still an `Object`.
        let is_class = self.classes.get(&side.class).is_some_and(|class| !class.is_module);
        Ancestors::Assumed([Some(side), is_class.then_some(ClassId::OBJECT.instances())])
    }

    /// How many ancestors come before those that every object has.
    pub fn specific_ancestors(&self, side: Side) -> usize {
        let all = self.ancestors(side);
        all.iter().position(|&ancestor| ancestor == Some(ClassId::OBJECT.instances())).unwrap_or(all.len())
    }

    pub fn is_a(&self, side: Side, ancestor: Side) -> bool {
        side == ancestor || self.ancestors(side).contains(&Some(ancestor))
    }

    /// Lists the ancestors of one side of each class that has no list yet.
    pub(super) fn list_ancestors(&mut self, side_of: fn(ClassId) -> Side) {
        let mut lister = Lister { classes: &self.classes, lineages: &mut self.lineages };
        for &class in &self.order {
            lister.list(side_of(class));
        }
    }
}

struct Lister<'a> {
    classes: &'a FxHashMap<ClassId, Class>,
    lineages: &'a mut Lineages,
}

/// The ancestors of one side, while its mixins are added.
struct Chain {
    prepended: Vec<Option<Side>>,
    own: Side,
    included: Vec<Option<Side>>,
    inherited: Vec<Option<Side>>,
}

impl Lister<'_> {
    fn list(&mut self, side: Side) {
        if self.lineages.contains_key(&side) {
            return;
        }
        // This is what a cycle finds, and what stays for a class that is not known.
        self.lineages.insert(side, vec![Some(side), None]);
        let Some(class) = self.classes.get(&side.class) else { return };
        let mut all = self.linearise(side, class);
        if all.len() > MAX_ANCESTORS {
            all.truncate(MAX_ANCESTORS);
            all.push(None);
        }
        self.lineages.insert(side, all);
    }

    fn ancestors_of(&mut self, side: Side) -> Vec<Option<Side>> {
        self.list(side);
        self.lineages[&side].clone()
    }

    fn ancestors_of_module(&mut self, module: Link) -> Vec<Option<Side>> {
        match module {
            Link::Known(module) => self.ancestors_of(module.instances()),
            Link::Unknown => vec![None],
        }
    }

    fn linearise(&mut self, side: Side, class: &Class) -> Vec<Option<Side>> {
        let inherited = self.inherited(side, class);
        let mut chain = Chain { prepended: Vec::new(), own: side, included: Vec::new(), inherited };
        for mixin in class.links.mixins.iter().filter(|mixin| mixin.kind != MixinKind::ExtendIncluder) {
            if mixin.singleton == side.singleton {
                chain.mix_in(mixin.kind, self.ancestors_of_module(mixin.module));
            } else if side.singleton {
                for extension in self.extensions_from(mixin.module) {
                    chain.mix_in(MixinKind::Include, self.ancestors_of_module(extension));
                }
            }
        }
        [chain.prepended, vec![Some(side)], chain.included, chain.inherited].concat()
    }

    fn inherited(&mut self, side: Side, class: &Class) -> Vec<Option<Side>> {
        let has_no_superclass = class.is_module || side.class == ClassId::BASIC_OBJECT;
        if has_no_superclass {
            let class_of_class = if class.is_module { ClassId::MODULE } else { ClassId::CLASS };
            return if side.singleton { self.ancestors_of(class_of_class.instances()) } else { Vec::new() };
        }
        let object = Side { class: ClassId::OBJECT, ..side };
        match class.links.superclass {
            None => self.ancestors_of(object),
            Some(Link::Known(superclass)) => self.ancestors_of(Side { class: superclass, ..side }),
            Some(Link::Unknown) => [vec![None], self.ancestors_of(object)].concat(),
        }
    }

    /// The modules with which the `included` hooks of a module and of its ancestors extend a class.
    fn extensions_from(&mut self, module: Link) -> Vec<Link> {
        // The signatures of the standard library do not tell of hooks.
        let shows_its_hooks = |class: &&Class| class.is_in_source || class.signature != Some(Origin::StandardLibrary);
        let mut extensions = Vec::new();
        for ancestor in self.ancestors_of_module(module).into_iter().rev() {
            match ancestor.and_then(|side| self.classes.get(&side.class)).filter(shows_its_hooks) {
                Some(class) => {
                    let hooks = class.links.mixins.iter().filter(|mixin| mixin.kind == MixinKind::ExtendIncluder);
                    extensions.extend(hooks.map(|hook| hook.module));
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
    fn mix_in(&mut self, kind: MixinKind, mut added: Vec<Option<Side>>) {
        let is_prepended = kind == MixinKind::Prepend;
        let is_there = |ancestor: &Option<Side>| {
            *ancestor == Some(self.own)
                || self.prepended.contains(ancestor)
                || self.included.contains(ancestor)
                || (!is_prepended && self.inherited.contains(ancestor))
        };
        added.retain(|ancestor| ancestor.is_none() || !is_there(ancestor));
        let part = if is_prepended { &mut self.prepended } else { &mut self.included };
        part.splice(..0, added);
    }
}
