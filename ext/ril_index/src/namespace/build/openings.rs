//! Which class each `class`, `module` or `Class.new` opens, and what each assigned constant holds.
//!
//! The order in which files load is not known, so `class A::B` waits until `A` is known. What is still missing when
//! nothing else can be opened is taken to be a module from elsewhere.

use super::Builder;
use crate::namespace::{Class, Constant, Opened};
use crate::outline::{Opening, OpeningKind};
use crate::symbol::{ClassId, Path};

/// What becomes of `class A::B` where no `A` is known.
#[derive(Clone, Copy, PartialEq)]
enum Missing {
    Wait,
    Invent,
}

impl Builder<'_> {
    pub(super) fn open_all(&mut self) {
        let mut waiting: Vec<&Opening> = self.structures.iter().flat_map(|file| file.definitions()).collect();
        for missing in [Missing::Wait, Missing::Invent] {
            while self.open_some(&mut waiting, missing) {}
        }
    }

    /// Plain names go first, since they may be the `A` of a longer one. Gives whether any was opened.
    fn open_some(&mut self, waiting: &mut Vec<&Opening>, missing: Missing) -> bool {
        let count = waiting.len();
        let has_plain_name = |opening: &Opening| opening.path.as_ref().is_none_or(|path| path.names.len() == 1);
        waiting.retain(|opening| !has_plain_name(opening) || self.open(opening, Missing::Wait).is_none());
        waiting.retain(|opening| self.open(opening, missing).is_none());
        waiting.len() < count
    }

    /// None if it has to wait.
    fn open(&mut self, opening: &Opening, missing: Missing) -> Option<ClassId> {
        let around = self.namespace.class_of(opening.lexical)?;
        let id = match &opening.path {
            Some(path) if !path.names.is_empty() => self.named_class(opening, path, missing)?,
            _ => self.anonymous_class(opening, around),
        };
        let class = self.class_mut(id);
        if !class.is_in_source && class.signature.is_none() {
            class.is_module = opening.is_module();
        }
        class.is_in_source = true;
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
        Some(self.define(holder, &self.texts[name], opening.is_module()))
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
            let module = assignment.value.as_ref().and_then(|path| self.namespace.module_at(assignment.lexical, path));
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
