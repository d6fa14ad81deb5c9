//! Resolves the structures of all files, and the signatures, to one namespace.
//!
//! First the classes are defined (`openings`). Then constants get their values and classes their superclasses and
//! mixins (`links`). At last the classes are marked that may have more methods than the code shows (`marks`).

mod declared_aliases;
mod links;
mod marks;
mod openings;

use super::{Class, Constant, Links, Namespace, Opened};
use crate::libraries::Libraries;
use crate::outline::{Structure, TOP};
use crate::signatures::{Form, Library};
use crate::symbol::{ClassId, Sym, Texts, sym};
use ril_contracts::Contracts;

/// A superclass or a mixin may be named by a constant that is itself inherited, so they are resolved more than once.
const MAX_ROUNDS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Libraries,
    Project,
}

struct Builder<'a> {
    namespace: Namespace,
    /// First those of the libraries, and then those of the project.
    structures: &'a [&'a Structure],
    libraries: &'a Libraries,
    library: &'a Library,
    texts: &'a Texts,
}

impl Namespace {
    /// The structures come in an order that does not depend on past edits.
    pub fn new(
        of_project: &[&Structure],
        libraries: &Libraries,
        library: &Library,
        observed: &Contracts,
        texts: &Texts,
    ) -> Self {
        let structures: Vec<&Structure> = libraries.structures().chain(of_project.iter().copied()).collect();
        let mut builder =
            Builder { namespace: Namespace::default(), structures: &structures, libraries, library, texts };
        builder.define_top_level();
        builder.define_declared();
        builder.assign_declared_aliases();
        for (layer, structures) in builder.layers() {
            builder.open_all(layer, structures);
        }
        for _ in 0..MAX_ROUNDS {
            builder.assign_declared_aliases();
            builder.assign_constants();
            builder.resolve_references();
            if !builder.relink() {
                break;
            }
        }
        builder.define_observed(observed);
        builder.namespace.list_ancestors(ClassId::instances);
        builder.namespace.list_ancestors(ClassId::itself);
        builder.mark_all();
        builder.namespace
    }
}

impl<'a> Builder<'a> {
    /// Those of the libraries, and those of the project.
    fn layers(&self) -> [(Layer, &'a [&'a Structure]); 2] {
        let (of_libraries, of_project) = self.structures.split_at(self.libraries.files().len());
        [(Layer::Libraries, of_libraries), (Layer::Project, of_project)]
    }

    fn define_top_level(&mut self) {
        self.define(ClassId::OBJECT, "Object", false);
        self.namespace.openings.insert(TOP, Opened { class: ClassId::OBJECT, lexical: TOP });
    }

    /// The classes and the constants of the signatures.
    fn define_declared(&mut self) {
        for declared in &self.library.classes {
            let id = self.define_modules(&declared.names);
            let class = self.class_mut(id);
            class.is_module = declared.form == Form::Module;
            class.signature = Some(declared.origin);
        }
        let mut values: Vec<(ClassId, Sym)> = self.library.values.keys().copied().collect();
        values.sort_unstable();
        for (holder, name) in values {
            self.hold(holder, name, Constant::Value);
        }
    }

    /// The classes that a run has shown.
    fn define_observed(&mut self, observed: &Contracts) {
        for (full_name, class) in &observed.classes {
            full_name.split("::").fold(ClassId::OBJECT, |parent, name| self.define(parent, name, class.module));
        }
    }

    /// Makes a module of each part of the full name that is nothing yet, and gives the last.
    fn define_modules(&mut self, names: &[Sym]) -> ClassId {
        names.iter().fold(ClassId::OBJECT, |parent, &name| self.define(parent, &self.texts[name], true))
    }

    /// Gives the class of that name, which is new unless it was defined before.
    fn define(&mut self, parent: ClassId, name: &str, is_module: bool) -> ClassId {
        let id = parent.child(sym(name));
        if !self.namespace.classes.contains_key(&id) {
            let full_name = match parent {
                ClassId::OBJECT => name.to_owned(),
                _ => format!("{}::{name}", self.namespace.name(parent)),
            };
            self.add_class(id, Class::new(full_name, parent, is_module));
            self.hold(parent, sym(name), Constant::Module(id));
        }
        id
    }

    fn add_class(&mut self, id: ClassId, class: Class) {
        self.namespace.classes.insert(id, class);
        self.namespace.order.push(id);
    }

    /// Of several things with one name, the class of that name wins, and then the first other class.
    fn hold(&mut self, holder: ClassId, name: Sym, constant: Constant) {
        let holders = self.namespace.constants.entry(name).or_default();
        let Some((_, held)) = holders.iter_mut().find(|(class, _)| *class == holder) else {
            holders.push((holder, constant));
            return;
        };
        if *held == Constant::Value || constant == Constant::Module(holder.child(name)) {
            *held = constant;
        }
    }

    fn class_mut(&mut self, class: ClassId) -> &mut Class {
        self.namespace.classes.get_mut(&class).expect("a class is defined before it is changed")
    }
}

impl Class {
    fn new(name: String, parent: ClassId, is_module: bool) -> Self {
        Self {
            name,
            parent,
            is_module,
            is_anonymous: false,
            is_dynamic: false,
            method_makers: Vec::new(),
            signature: None,
            holds_source: false,
            is_in_source: false,
            is_in_library: false,
            is_open: false,
            notes: Default::default(),
            links: Links::default(),
        }
    }
}
