//! Where the code may not show all methods: dynamic classes, macros, and modules that go to unknown objects.

use super::Builder;
use crate::namespace::Class;
use crate::outline::Structure;
use crate::signatures::Origin;
use crate::symbol::{ClassId, Sym};
use rustc_hash::{FxHashMap, FxHashSet};

impl Builder<'_> {
    pub(super) fn mark_all(&mut self) {
        let compiled = self.classes_of_compiled_libraries();
        let mut dynamic = FxHashSet::default();
        let mut makers = FxHashMap::<ClassId, Vec<Sym>>::default();
        for structure in self.structures {
            self.note_unresolved(structure);
            self.note_object_mixins(structure);
            self.note_macros(structure);
            for &(owner, note) in &structure.notes {
                self.namespace.add_note(owner, note);
            }
            dynamic.extend(structure.dynamic.iter().filter_map(|&opening| self.namespace.class_of(opening)));
            dynamic.extend(self.assigned_classes(structure));
            for &(opening, name) in &structure.method_makers {
                if let Some(class) = self.namespace.class_of(opening) {
                    makers.entry(class).or_default().push(name);
                }
            }
        }
        let shared = self.library_modules_of_all_objects();
        let of_missing = self.classes_of_missing_libraries();
        let with_methods: FxHashSet<ClassId> = self.library.members.keys().map(|(side, _)| side.class).collect();
        for (id, class) in &mut self.namespace.classes {
            let is_only_named = !class.is_written() && class.signature.is_none();
            // A macro describes a part of a library. Only the modules within that may be the macro's own, and not
            // one that is declared without any method, just to hold others.
            let may_be_of_macro = class.is_module && class.parent != ClassId::OBJECT && with_methods.contains(id);
            let is_only_described =
                class.signature == Some(Origin::Described) && !class.is_in_library && !may_be_of_macro;
            class.is_open = (is_only_named || is_only_described || compiled.contains(id) || of_missing.contains(id))
                && !shared.contains(id);
            // What extensions add to Ruby's core is looked for in their compiled files.
            let hides_methods = class.is_open && class.signature != Some(Origin::Core);
            class.is_dynamic = hides_methods || dynamic.contains(id) && !shared.contains(id);
            if !class.is_dynamic
                && !shared.contains(id)
                && let Some(names) = makers.remove(id)
            {
                class.is_dynamic = true;
                class.method_makers = names;
            }
        }
        self.mark_holders_of_source();
    }

    fn mark_holders_of_source(&mut self) {
        let namespace = &self.namespace;
        let in_source = namespace.classes.iter().filter(|(_, class)| class.is_in_source);
        for holder in in_source.flat_map(|(&id, _)| namespace.outward(id)).collect::<Vec<_>>() {
            self.class_mut(holder).holds_source = true;
        }
    }

    /// What is hidden in these is taken to be nothing, as with Ruby's core. Otherwise no call could be resolved.
    fn library_modules_of_all_objects(&self) -> FxHashSet<ClassId> {
        let ancestors = self.namespace.ancestors(ClassId::OBJECT.itself());
        let is_of_library = |id: &ClassId| self.namespace.classes.get(id).is_some_and(Class::is_of_library);
        ancestors.iter().flatten().map(|ancestor| ancestor.class).filter(is_of_library).collect()
    }

    /// Those in a module that is named after a missing library, unless an installed one has them.
    fn classes_of_missing_libraries(&self) -> FxHashSet<ClassId> {
        let namespace = &self.namespace;
        let may_be_reopened = |&id: &ClassId| {
            let class = &namespace.classes[&id];
            let is_of_macro = class.signature.is_some_and(Origin::is_of_macro) && !class.is_in_source;
            let is_own = class.is_anonymous || class.links.superclass.is_some() || is_of_macro;
            let outermost = namespace.outward(id).last().unwrap_or(id);
            !is_own
                && !class.is_in_library
                && !namespace.is_core(id)
                && self.libraries.missing.may_define(namespace.name(outermost))
        };
        namespace.order.iter().copied().filter(may_be_reopened).collect()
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
        let mut modules = Vec::new();
        for mixin in &structure.mixins {
            if mixin.owner.and_then(|owner| namespace.side_of(owner)).is_none()
                && let Some(path) = &mixin.module
            {
                modules.extend(namespace.module_at(mixin.lexical, path));
            }
        }
        let is_own_module = |id: &ClassId| {
            namespace.classes.get(id).is_some_and(|class| class.is_module && class.is_in_source)
                && !namespace.is_core(*id)
        };
        for (lexical, path) in &structure.handed_constants {
            modules.extend(namespace.module_at(*lexical, path).filter(is_own_module));
        }
        for module in modules {
            let ancestors = namespace.ancestors(module.instances()).to_vec();
            namespace.object_mixins.extend(ancestors.iter().flatten().map(|ancestor| ancestor.class));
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
            let is_opened = namespace.classes.get(&namesake).is_some_and(Class::is_written);
            if assignment.value.is_none() || (is_opened && assigned != Some(namesake)) {
                classes.push(namesake);
                classes.extend(assigned);
            }
        }
        classes
    }

    /// Those that a file which loads a compiled library opens, and all within them. The library finds a class by its
    /// name, so it adds nothing to an anonymous one.
    fn classes_of_compiled_libraries(&self) -> FxHashSet<ClassId> {
        let namespace = &self.namespace;
        let openings = self.structures.iter().filter(|file| file.has_extension).flat_map(|file| file.definitions());
        let mut opened: FxHashSet<ClassId> = openings.filter_map(|opening| namespace.class_of(opening.key)).collect();
        // Every class is within `Object`.
        opened.remove(&ClassId::OBJECT);
        let is_within = |class: &ClassId| {
            !namespace.classes[class].is_anonymous
                && namespace.origin(*class) != Some(Origin::Generated)
                && namespace.outward(*class).any(|outer| opened.contains(&outer))
        };
        namespace.order.iter().copied().filter(is_within).collect()
    }
}
