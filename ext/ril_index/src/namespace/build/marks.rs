//! Where the code may not show all methods: dynamic classes, macros, and modules that go to unknown objects.

use super::Builder;
use crate::outline::Structure;
use crate::symbol::ClassId;
use rustc_hash::FxHashSet;

impl Builder<'_> {
    pub(super) fn mark_all(&mut self) {
        let mut dynamic = self.classes_of_compiled_libraries();
        for structure in self.structures {
            self.note_unresolved(structure);
            self.note_object_mixins(structure);
            self.note_macros(structure);
            dynamic.extend(structure.dynamic.iter().filter_map(|&opening| self.namespace.class_of(opening)));
            dynamic.extend(self.assigned_classes(structure));
        }
        for (id, class) in &mut self.namespace.classes {
            let is_only_named = !class.is_in_source && class.signature.is_none();
            class.is_dynamic = is_only_named || dynamic.contains(id);
        }
    }

    fn note_unresolved(&mut self, structure: &Structure) {
        for opening in &structure.openings {
            if self.namespace.class_of(opening.key).is_none() {
                self.namespace.unresolved.insert(opening.key);
            }
        }
    }

    fn note_object_mixins(&mut self, structure: &Structure) {
        let namespace = &mut self.namespace;
        for mixin in &structure.mixins {
            if mixin.owner.and_then(|owner| namespace.side_of(owner)).is_none()
                && let Some(path) = &mixin.module
                && let Some(module) = namespace.module_at(mixin.lexical, path)
            {
                let ancestors = namespace.ancestors(module.instances()).to_vec();
                namespace.object_mixins.extend(ancestors.iter().flatten().map(|ancestor| ancestor.class));
            }
        }
    }

    fn note_macros(&mut self, structure: &Structure) {
        for &(opening, name) in &structure.macros {
            if let Some(class) = self.namespace.class_of(opening) {
                self.namespace.macros.entry(class).or_default().push(name);
            }
        }
    }

    /// `class Parser` may reopen what `Parser = generate` has made. After an alias that may not be in force, each
    /// of the two classes may have the methods of the other.
    fn assigned_classes(&self, structure: &Structure) -> Vec<ClassId> {
        let namespace = &self.namespace;
        let mut classes = Vec::new();
        for assignment in &structure.constants {
            let Some(&name) = assignment.path.names.last() else { continue };
            let Some(holder) = namespace.holder_of(assignment.lexical, &assignment.path) else { continue };
            let namesake = holder.child(name);
            let assigned = self.assigned_class(assignment);
            let is_opened = namespace.classes.get(&namesake).is_some_and(|class| class.is_in_source);
            if assignment.value.is_none() || (is_opened && assigned != Some(namesake)) {
                classes.push(namesake);
                classes.extend(assigned);
            }
        }
        classes
    }

    /// Those that a file which loads a compiled library opens, and all within them.
    fn classes_of_compiled_libraries(&self) -> FxHashSet<ClassId> {
        let namespace = &self.namespace;
        let openings = self.structures.iter().filter(|file| file.has_extension).flat_map(|file| file.definitions());
        let mut opened: FxHashSet<ClassId> = openings.filter_map(|opening| namespace.class_of(opening.key)).collect();
        // Every class is within `Object`.
        opened.remove(&ClassId::OBJECT);
        let is_within = |class: &ClassId| namespace.outward(*class).any(|outer| opened.contains(&outer));
        namespace.order.iter().copied().filter(is_within).collect()
    }
}
