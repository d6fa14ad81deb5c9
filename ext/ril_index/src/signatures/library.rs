//! The signatures that are in use, merged from their files. A later member replaces an earlier one of its name.

use super::{Declared, Form, Member, Mixing, Signatures, Type, TypeAlias};
use crate::symbol::{ClassId, Side, Sym};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Core,
    StandardLibrary,
    Gem,
    Project,
}

#[derive(Default)]
pub struct Library {
    /// In the order of their first declarations.
    pub classes: Vec<DeclaredClass>,
    /// The place of each in `classes`.
    positions: FxHashMap<ClassId, usize>,
    pub members: FxHashMap<(Side, Sym), (Member, Origin)>,
    /// By their full names, as if they were classes.
    pub(super) aliases: FxHashMap<ClassId, TypeAlias>,
    /// The names of the methods of each, by the same kind of key.
    pub interfaces: FxHashMap<ClassId, Arc<[Sym]>>,
    /// By the class that holds it, and its name. `Object` holds the global variables.
    pub values: FxHashMap<(ClassId, Sym), Type>,
    /// The classes of Ruby's core that have a method of each name.
    pub declarers: FxHashMap<Sym, Vec<Side>>,
    /// The methods that interfaces ask for, which Ruby itself may call.
    pub protocols: FxHashSet<Sym>,
}

/// What all declarations of a class or a module say, but for its members.
pub struct DeclaredClass {
    pub id: ClassId,
    /// The parts of its full name.
    pub names: Vec<Sym>,
    pub form: Form,
    /// Of its first declaration.
    pub origin: Origin,
    pub parameters: Vec<Sym>,
    pub superclass: Option<Type>,
    pub mixins: Vec<(Mixing, Type)>,
}

impl Library {
    pub fn declared(&self, class: ClassId) -> Option<&DeclaredClass> {
        self.positions.get(&class).map(|&position| &self.classes[position])
    }

    pub fn add(&mut self, signatures: &Signatures, origin: Origin) {
        for declared in &signatures.modules {
            match declared.form {
                Form::Interface => self.add_interface(declared, origin),
                Form::Class | Form::Module => self.add_class(declared, origin),
            }
        }
        for alias in &signatures.aliases {
            self.aliases.insert(ClassId::OBJECT.descend(&alias.names), alias.clone());
        }
        for value in &signatures.values {
            if let Some((&name, outer)) = value.names.split_last() {
                self.values.insert((ClassId::OBJECT.descend(outer), name), value.held.clone());
            }
        }
    }

    /// Replaces methods of the classes that are declared already, with the same parameters.
    pub(super) fn amend(&mut self, errata: &Signatures) {
        for declared in &errata.modules {
            let known = self.declared(ClassId::OBJECT.descend(&declared.names));
            if let Some(known) = known.filter(|known| known.parameters == declared.parameters) {
                self.add_class(declared, known.origin);
            }
        }
    }

    fn add_interface(&mut self, declared: &Declared, origin: Origin) {
        let methods: Arc<[Sym]> = declared.members.iter().map(|member| member.name).collect();
        if origin == Origin::Core {
            self.protocols.extend(methods.iter());
        }
        self.interfaces.insert(ClassId::OBJECT.descend(&declared.names), methods);
    }

    fn add_class(&mut self, declared: &Declared, origin: Origin) {
        let id = ClassId::OBJECT.descend(&declared.names);
        for written in &declared.members {
            let side = Side { class: id, singleton: written.singleton };
            self.add_member(side, written.name, written.member.clone(), origin);
        }
        let position = *self.positions.entry(id).or_insert(self.classes.len());
        if position == self.classes.len() {
            self.classes.push(DeclaredClass {
                id,
                names: declared.names.clone(),
                form: declared.form,
                origin,
                parameters: declared.parameters.clone(),
                superclass: None,
                mixins: Vec::new(),
            });
        }
        let class = &mut self.classes[position];
        let replaces_a_gems = class.origin == Origin::Gem && declared.superclass.is_some();
        if class.superclass.is_none() || replaces_a_gems {
            class.superclass = declared.superclass.clone();
        }
        class.mixins.extend_from_slice(&declared.mixins);
    }

    fn add_member(&mut self, side: Side, name: Sym, mut member: Member, origin: Origin) {
        if let Member::Method { overloads, extends_earlier: true, .. } = &mut member
            && let Some((Member::Method { overloads: earlier, .. }, _)) = self.members.get(&(side, name))
        {
            *overloads = overloads.iter().chain(earlier.iter()).cloned().collect();
        }
        let is_new = self.members.insert((side, name), (member, origin)).is_none();
        if is_new && origin == Origin::Core && !side.singleton {
            self.declarers.entry(name).or_default().push(side);
        }
    }
}
