//! The signatures that are in use, merged from their files. A later member replaces an earlier one of its name.

use super::{Declared, Form, Member, Mixing, Name, Signatures, Type, TypeAlias};
use crate::symbol::{ClassId, Side, Sym};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::sync::Arc;

/// How many aliases of classes in a row are followed. They may form a cycle.
pub const MAX_ALIAS_CHAIN: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Core,
    StandardLibrary,
    Gem,
    /// A macro's signatures for a library, which stand before that library's code.
    Described,
    /// What a macro declares for classes that are made at run time.
    Generated,
    Project,
}

impl Origin {
    pub fn is_of_macro(self) -> bool {
        matches!(self, Origin::Described | Origin::Generated)
    }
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
    /// By the same kind of key.
    pub(super) interfaces: FxHashMap<ClassId, Interface>,
    /// The old name of each, by the class that holds the new name and that name.
    pub class_aliases: BTreeMap<(ClassId, Sym), Arc<Name>>,
    /// By the class that holds it, and its name. `Object` holds the global variables.
    pub values: FxHashMap<(ClassId, Sym), Type>,
    /// The classes of Ruby's core that have a method of each name.
    pub declarers: FxHashMap<Sym, Vec<Side>>,
    /// All that have a member of each name.
    pub owners: FxHashMap<Sym, Vec<Side>>,
    /// The methods that interfaces ask for, which Ruby itself may call.
    pub protocols: FxHashSet<Sym>,
}

pub(super) struct Interface {
    pub methods: Arc<[Sym]>,
    pub included: Vec<Type>,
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
    /// The place among the mixins from which they come after those of libraries.
    pub first_late_mixin: Option<usize>,
}

impl Library {
    pub fn declared(&self, class: ClassId) -> Option<&DeclaredClass> {
        self.positions.get(&class).map(|&position| &self.classes[position])
    }

    pub fn add(&mut self, signatures: &Signatures, origin: Origin) {
        for alias in &signatures.class_aliases {
            self.class_aliases.insert(self.holder_and_name(&alias.names), alias.old_name.clone());
        }
        for declared in &signatures.modules {
            match declared.form {
                Form::Interface => self.add_interface(declared, origin),
                Form::Class | Form::Module => self.add_class(declared, origin),
            }
        }
        for alias in &signatures.aliases {
            self.aliases.insert(ClassId::OBJECT.descend(&self.real_names(&alias.names)), alias.clone());
        }
        for value in &signatures.values {
            self.values.insert(self.holder_and_name(&value.names), value.held.clone());
        }
    }

    fn holder_and_name(&self, full_name: &[Sym]) -> (ClassId, Sym) {
        let (&name, outer) = full_name.split_last().expect("a declaration has a name");
        (ClassId::OBJECT.descend(&self.real_names(outer)), name)
    }

    /// The full name without the aliases that are known so far. A gem may reopen `Mutex`, which is `Thread::Mutex`.
    fn real_names(&self, full_name: &[Sym]) -> Vec<Sym> {
        let mut real = Vec::new();
        for &name in full_name {
            match self.class_behind(ClassId::OBJECT.descend(&real), name, &mut { MAX_ALIAS_CHAIN }) {
                Some(class) => real.clone_from(&class.names),
                None => real.push(name),
            }
        }
        real
    }

    /// The class that a constant is, or is an alias of.
    fn class_behind(&self, holder: ClassId, name: Sym, aliases_left: &mut usize) -> Option<&DeclaredClass> {
        if let Some(class) = self.declared(holder.child(name)) {
            return Some(class);
        }
        let old_name = self.class_aliases.get(&(holder, name))?;
        *aliases_left = aliases_left.checked_sub(1)?;
        old_name.scopes().find_map(|scope| {
            let step = |holder, &name| Some(self.class_behind(holder, name, aliases_left)?.id);
            self.declared(old_name.path.names.iter().try_fold(scope, step)?)
        })
    }

    /// Replaces methods of the classes that are declared already, with as many parameters.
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
        let included = declared.mixins.iter().map(|(_, interface)| interface.clone()).collect();
        self.interfaces
            .insert(ClassId::OBJECT.descend(&self.real_names(&declared.names)), Interface { methods, included });
    }

    fn add_class(&mut self, declared: &Declared, origin: Origin) {
        let names = self.real_names(&declared.names);
        let id = ClassId::OBJECT.descend(&names);
        for written in &declared.members {
            let side = Side { class: id, singleton: written.singleton };
            self.add_member(side, written.name, written.member.clone(), origin);
        }
        let position = *self.positions.entry(id).or_insert(self.classes.len());
        if position == self.classes.len() {
            self.classes.push(DeclaredClass {
                id,
                names,
                form: declared.form,
                origin,
                parameters: declared.parameters.clone(),
                superclass: None,
                mixins: Vec::new(),
                first_late_mixin: None,
            });
        }
        let class = &mut self.classes[position];
        let replaces_a_gems = class.origin == Origin::Gem && declared.superclass.is_some();
        if class.superclass.is_none() || replaces_a_gems {
            class.superclass = declared.superclass.clone();
        }
        if origin.is_of_macro() {
            class.first_late_mixin.get_or_insert(class.mixins.len());
        }
        class.mixins.extend_from_slice(&declared.mixins);
    }

    fn add_member(&mut self, side: Side, name: Sym, mut member: Member, origin: Origin) {
        if let Some((earlier, _)) = self.members.get(&(side, name))
            && let Some(whole) = extended(&member, earlier).or_else(|| extended(earlier, &member))
        {
            member = whole;
        }
        let is_new = self.members.insert((side, name), (member, origin)).is_none();
        if is_new {
            self.owners.entry(name).or_default().push(side);
        }
        if is_new && origin == Origin::Core && !side.singleton {
            self.declarers.entry(name).or_default().push(side);
        }
    }
}

/// The method with the overloads of `base` in place of its `...`. None if it has no `...`.
fn extended(method: &Member, base: &Member) -> Option<Member> {
    let Member::Method { overloads: own, extends_earlier: true, .. } = method else { return None };
    let &Member::Method { ref overloads, is_private, extends_earlier } = base else { return None };
    let overloads = own.iter().chain(overloads.iter()).cloned().collect();
    Some(Member::Method { overloads, is_private, extends_earlier })
}
