//! Which class each `class`, `module` or `Class.new` opens, and what each assigned constant holds.
//!
//! The order in which files load is not known, so `class A::B` waits until `A` is known. What is still missing when
//! nothing else can be opened is taken to be a module from elsewhere.
//!
//! After `Pot = Kettle`, `class Pot` reopens `Kettle`. So an opening also waits for the aliases of its name.

use super::{Builder, Layer};
use crate::namespace::{Class, Constant, Opened};
use crate::outline::{Assignment, Opening, OpeningKind, Structure};
use crate::symbol::{ClassId, Path, Sym};
use std::collections::BTreeMap;

/// What becomes of `class A::B` where no `A` is known.
#[derive(Clone, Copy, PartialEq)]
enum Missing {
    Wait,
    Invent,
}

/// The certain aliases that name no class yet, by the last name of the constant that each assigns.
type Aliases<'a> = BTreeMap<Sym, Vec<&'a Assignment>>;

impl Builder<'_> {
    pub(super) fn open_all(&mut self, layer: Layer, structures: &[&Structure]) {
        let mut waiting: Vec<&Opening> = structures.iter().flat_map(|file| file.definitions()).collect();
        let mut aliases = Aliases::default();
        for assignment in structures.iter().flat_map(|file| &file.constants) {
            if let Some(&name) = assignment.path.names.last().filter(|_| assignment.is_certain_alias) {
                aliases.entry(name).or_default().push(assignment);
            }
        }
        // Each step guesses more than the one before, and so runs only when that has come to a halt.
        while !waiting.is_empty() {
            let has_advanced = self.open_some(layer, &mut waiting, &aliases, Missing::Wait)
                || self.resolve_some(&mut aliases)
                || self.open_some(layer, &mut waiting, &aliases, Missing::Invent);
            if !has_advanced && std::mem::take(&mut aliases).is_empty() {
                break;
            }
        }
        // The project may reopen a class by any name that a library gives it.
        if layer == Layer::Libraries {
            while self.resolve_some(&mut aliases) {}
        }
    }

    /// Plain names go first, since they may be the `A` of a longer one. Gives whether any was opened.
    fn open_some(&mut self, layer: Layer, waiting: &mut Vec<&Opening>, aliases: &Aliases, missing: Missing) -> bool {
        let count = waiting.len();
        let has_plain_name = |opening: &Opening| opening.path.as_ref().is_none_or(|path| path.names.len() == 1);
        let mut opens =
            |opening: &Opening| !self.waits_for_alias(opening, aliases) && self.open(layer, opening, missing).is_some();
        waiting.retain(|opening| !(has_plain_name(opening) && opens(opening)));
        waiting.retain(|opening| !opens(opening));
        waiting.len() < count
    }

    /// Whether one of the aliases may be the class that it opens, or a missing outer part of its name.
    fn waits_for_alias(&self, opening: &Opening, aliases: &Aliases) -> bool {
        let Some(path) = &opening.path else { return false };
        let Some(holder) = self.namespace.holder_of(opening.lexical, path) else {
            return path.names.iter().any(|name| aliases.contains_key(name));
        };
        let may_be_in_holder = |alias: &&Assignment| {
            self.namespace.holder_of(alias.lexical, &alias.path).is_none_or(|class| class == holder)
        };
        path.names.last().and_then(|name| aliases.get(name)).is_some_and(|all| all.iter().any(may_be_in_holder))
    }

    /// Assigns the aliases whose classes are known by now. Gives whether there were any.
    fn resolve_some(&mut self, aliases: &mut Aliases) -> bool {
        let mut has_advanced = false;
        aliases.retain(|&name, namesakes| {
            namesakes.retain(|alias| {
                let holder = self.namespace.holder_of(alias.lexical, &alias.path);
                let Some((holder, class)) = holder.zip(self.assigned_class(alias)) else { return true };
                self.hold(holder, name, Constant::Module(class));
                has_advanced = true;
                false
            });
            !namesakes.is_empty()
        });
        has_advanced
    }

    /// The class that the value of an assignment names.
    pub(super) fn assigned_class(&self, assignment: &Assignment) -> Option<ClassId> {
        self.namespace.module_at(assignment.lexical, assignment.value.as_ref()?)
    }

    /// None if it has to wait.
    fn open(&mut self, layer: Layer, opening: &Opening, missing: Missing) -> Option<ClassId> {
        let around = self.namespace.class_of(opening.lexical)?;
        let id = match &opening.path {
            Some(path) if !path.names.is_empty() => self.named_class(opening, path, missing)?,
            _ => self.anonymous_class(opening, around),
        };
        let class = self.class_mut(id);
        if !class.is_written() && class.signature.is_none() {
            class.is_module = opening.is_module();
        }
        class.is_in_source |= layer == Layer::Project;
        class.is_in_library |= layer == Layer::Libraries;
        self.namespace.openings.insert(opening.key, Opened { class: id, lexical: opening.lexical });
        Some(id)
    }

    fn named_class(&mut self, opening: &Opening, path: &Path, missing: Missing) -> Option<ClassId> {
        let (&name, outer) = path.names.split_last()?;
        let holder = match self.namespace.holder_of(opening.lexical, path) {
            Some(holder) => holder,
            None if missing == Missing::Invent => self.define_modules(outer),
            None => return None,
        };
        match self.namespace.own_constant(holder, name) {
            Some(Constant::Module(reopened)) => Some(reopened),
            _ => Some(self.define(holder, &self.texts[name], opening.is_module())),
        }
    }

    fn anonymous_class(&mut self, opening: &Opening, around: ClassId) -> ClassId {
        let id = ClassId(opening.key);
        let name = if opening.is_module() { "(anonymous module)" } else { "(anonymous class)" };
        self.add_class(id, Class { is_anonymous: true, ..Class::new(name.into(), around, opening.is_module()) });
        id
    }

    pub(super) fn assign_constants(&mut self) {
        for assignment in self.structures.iter().flat_map(|file| &file.constants) {
            let Some(&name) = assignment.path.names.last() else { continue };
            let Some(holder) = self.namespace.holder_of(assignment.lexical, &assignment.path) else { continue };
            let module = self.assigned_class(assignment);
            self.hold(holder, name, module.map_or(Constant::Value, Constant::Module));
        }
    }

    /// The openings that only name a class, as `def Cart.build` does.
    pub(super) fn resolve_references(&mut self) {
        for opening in self.structures.iter().flat_map(|file| &file.openings) {
            if opening.kind == OpeningKind::Reference
                && let Some(path) = &opening.path
                && let Some(class) = self.namespace.module_at(opening.lexical, path)
            {
                self.namespace.openings.insert(opening.key, Opened { class, lexical: opening.lexical });
            }
        }
    }
}
