//! The signatures that are in use, merged from their files.

use super::*;
use crate::symbol::Side;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Core,
    StandardLibrary,
    Project,
}

#[derive(Default)]
pub struct Library {
    /// In the order of their files, with parents first. Their members have moved to `members`.
    pub modules: Vec<(ClassId, Declared, Origin)>,
    places: FxHashMap<ClassId, usize>,
    pub members: FxHashMap<(Side, Sym), (Member, Origin)>,
    pub aliases: FxHashMap<ClassId, (ClassId, Vec<Sym>, Type)>,
    /// By the class that holds it, and its name. `Object` holds the global variables.
    pub values: FxHashMap<(ClassId, Sym), Type>,
    pub interfaces: FxHashMap<ClassId, Arc<[Sym]>>,
    /// The classes of Ruby's core that have a method of each name.
    pub declarers: FxHashMap<Sym, Vec<Side>>,
    /// The methods that interfaces ask for, which Ruby itself may call.
    pub protocols: FxHashSet<Sym>,
}

pub(super) fn class_named(names: &[Sym]) -> ClassId {
    names.iter().fold(ClassId::OBJECT, |parent, &name| parent.child(name))
}

impl Library {
    pub fn add(&mut self, signatures: &Signatures, origin: Origin) {
        for declared in &signatures.modules {
            let class = class_named(&declared.names);
            if declared.form == Form::Interface {
                let names: Arc<[Sym]> = declared.members.iter().map(|it| it.0).collect();
                self.protocols.extend(names.iter().filter(|_| origin == Origin::Core));
                self.interfaces.insert(class, names);
                continue;
            }
            declared.members.iter().for_each(|(name, singleton, it)| {
                self.add_member(Side { class, singleton: *singleton }, *name, it, origin)
            });
            let Declared { names, form, parameters, .. } = declared;
            let at = *self.places.entry(class).or_insert_with(|| {
                let (names, parameters, (mixins, members)) = (names.clone(), parameters.clone(), Default::default());
                self.modules.push((
                    class,
                    Declared { names, form: *form, parameters, superclass: None, mixins, members },
                    origin,
                ));
                self.modules.len() - 1
            });
            let merged = &mut self.modules[at].1;
            merged.superclass = merged.superclass.take().or_else(|| declared.superclass.clone());
            merged.mixins.extend(declared.mixins.iter().cloned());
        }
        for (names, parameters, meaning) in &signatures.aliases {
            self.aliases.insert(
                class_named(names),
                (class_named(&names[..names.len() - 1]), parameters.clone(), meaning.clone()),
            );
        }
        for (names, held) in &signatures.values {
            self.values.insert((class_named(&names[..names.len() - 1]), names[names.len() - 1]), held.clone());
        }
    }

    fn add_member(&mut self, side: Side, name: Sym, member: &Member, origin: Origin) {
        let mut member = member.clone();
        if let Member::Method { overloads, extends_earlier: true, .. } = &mut member
            && let Some((Member::Method { overloads: earlier, .. }, _)) = self.members.get(&(side, name))
        {
            *overloads = overloads.iter().chain(earlier.iter()).cloned().collect();
        }
        if self.members.insert((side, name), (member, origin)).is_none() && origin == Origin::Core && !side.singleton {
            self.declarers.entry(name).or_default().push(side);
        }
    }

    pub fn declared(&self, class: ClassId) -> Option<&Declared> {
        self.places.get(&class).map(|&at| &self.modules[at].1)
    }
}
