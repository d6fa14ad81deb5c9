//! The superclass and the mixins of each class: first as its signatures have them, and then as its source does.

use super::{Builder, Layer};
use crate::namespace::{Link, Links, MixedIn, OutsideName};
use crate::outline::{Mixin, MixinKind, Opening, OpeningKind, Structure, Superclass};
use crate::signatures::{DeclaredClass, Mixing, Type};
use crate::symbol::{ClassId, Path, Side, Sym, sym};
use rustc_hash::FxHashMap;

/// The module with which a concern extends its includers, if it has one.
const CLASS_METHODS: Sym = sym("ClassMethods");

impl Builder<'_> {
    /// Resolves all links with the constants and the ancestors that are known so far. Gives whether those are new.
    pub(super) fn relink(&mut self) -> bool {
        let mut all = FxHashMap::<ClassId, Links>::default();
        for (layer, structures) in self.layers() {
            for declared in &self.library.classes {
                self.add_declared_links(layer, declared, &mut all);
            }
            for structure in structures {
                self.add_written_links(layer, structure, &mut all);
            }
        }
        let mut has_changed = self.namespace.lineages.is_empty();
        for (id, class) in &mut self.namespace.classes {
            let links = all.remove(id).unwrap_or_default();
            has_changed |= links != class.links;
            class.links = links;
        }
        if has_changed {
            // Constants are looked up among the ancestors of instances alone.
            self.namespace.lineages.clear();
            self.namespace.list_ancestors(ClassId::instances);
        }
        has_changed
    }

    /// What macros declare comes after the libraries. A name that no signature or source defines is left out.
    fn add_declared_links(&self, layer: Layer, declared: &DeclaredClass, all: &mut FxHashMap<ClassId, Links>) {
        let (early, late) = declared.mixins.split_at(declared.first_late_mixin.unwrap_or(declared.mixins.len()));
        let mixins = if layer == Layer::Libraries { early } else { late };
        let class_named = |written: &Type| match written {
            Type::Named(name, _) => self.namespace.class_in_signature(declared.id, name),
            _ => None,
        };
        if declared.origin.is_of_macro() == (layer == Layer::Project)
            && let Some(superclass) = declared.superclass.as_ref().and_then(class_named)
            && superclass != declared.id
        {
            all.entry(declared.id).or_default().add_superclass(Link::Known(superclass));
        }
        for (mixing, written) in mixins {
            let Some(module) = class_named(written) else { continue };
            let kind = if *mixing == Mixing::Prepend { MixinKind::Prepend } else { MixinKind::Include };
            let mixed_in = MixedIn { kind, singleton: *mixing == Mixing::Extend, module: Link::Known(module) };
            all.entry(declared.id).or_default().add_mixin(mixed_in);
        }
    }

    fn add_written_links(&self, layer: Layer, structure: &Structure, all: &mut FxHashMap<ClassId, Links>) {
        for opening in &structure.openings {
            if let Some(class) = self.namespace.class_of(opening.key)
                && let Some(superclass) = self.superclass_of(opening, class)
            {
                all.entry(class).or_default().add_superclass(superclass);
            }
        }
        for mixin in &structure.mixins {
            if let Some(side) = mixin.owner.and_then(|owner| self.namespace.side_of(owner))
                && let Some(module) = self.module_of(mixin, side)
            {
                // One such line in any gem would leave nothing known of any object.
                if layer == Layer::Libraries && module.class().is_none() && self.namespace.is_core(side.class) {
                    continue;
                }
                let mixed_in = MixedIn { kind: mixin.kind, singleton: side.singleton, module };
                all.entry(side.class).or_default().add_mixin(mixed_in);
            }
        }
    }

    /// None if the opening writes none.
    fn superclass_of(&self, opening: &Opening, own: ClassId) -> Option<Link> {
        let OpeningKind::Class(superclass) = &opening.kind else { return None };
        Some(match superclass {
            Superclass::Omitted => return None,
            Superclass::Unknown => Link::Unknown,
            Superclass::Opening(key) => self.namespace.class_of(*key).map_or(Link::Unknown, Link::Known),
            Superclass::Named(path) => self
                .other_class_at(opening.lexical, path, own)
                .map_or_else(|| self.outside(opening.lexical, path), Link::Known),
        })
    }

    /// In `class Error < Error` the new class does not exist yet, so the name means one that is farther out.
    fn other_class_at(&self, lexical: Sym, path: &Path, own: ClassId) -> Option<ClassId> {
        for opening in self.namespace.openings_around(lexical) {
            let class = self.namespace.module_at(opening, path)?;
            if class != own {
                return Some(class);
            }
        }
        None
    }

    /// None for the `ClassMethods` of a concern that has none.
    fn module_of(&self, mixin: &Mixin, owner: Side) -> Option<Link> {
        let Some(path) = &mixin.module else { return Some(Link::Unknown) };
        if path.is_self() {
            let is_anonymous = |class: &ClassId| self.namespace.classes[class].is_anonymous;
            return Some(Link::Known(
                self.namespace.class_of(mixin.lexical).filter(is_anonymous).unwrap_or(owner.class),
            ));
        }
        match self.namespace.module_at(mixin.lexical, path) {
            Some(module) => Some(Link::Known(module)),
            None if mixin.kind == MixinKind::ExtendIncluder && path.names == [CLASS_METHODS] => None,
            None => Some(self.outside(mixin.lexical, path)),
        }
    }

    /// The link to a constant that names no known class.
    fn outside(&self, lexical: Sym, path: &Path) -> Link {
        let context = if path.absolute { Some(ClassId::OBJECT) } else { self.namespace.class_of(lexical) };
        let Some(context) = context.filter(|_| !path.is_self()) else { return Link::Unknown };
        let parts: Vec<&str> = path.names.iter().map(|&name| &self.texts[name]).collect();
        Link::Outside(OutsideName { written: parts.join("::").into(), context })
    }
}

impl Links {
    /// The first that is known stays, and else the first that has a name.
    fn add_superclass(&mut self, superclass: Link) {
        let says_more = match self.superclass {
            Some(Link::Known(_)) => false,
            Some(Link::Outside(_)) => matches!(superclass, Link::Known(_)),
            Some(Link::Unknown) | None => true,
        };
        if says_more {
            self.superclass = Some(superclass);
        }
    }

    fn add_mixin(&mut self, mixin: MixedIn) {
        if !self.mixins.contains(&mixin) {
            self.mixins.push(mixin);
        }
    }
}
