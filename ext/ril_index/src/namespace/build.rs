//! Resolves the structures of all files, and the signatures, to one namespace.

use super::*;
use crate::outline::{Opening, OpeningKind, Structure, Superclass, TOP};
use crate::signatures::{Form, Library, Mixing, Type};
use crate::symbol::{Texts, sym};
use ril_contracts::Contracts;

/// A superclass or a mixin may be named by a constant that is itself inherited, so they are resolved more than once.
const ROUNDS: usize = 3;

type Links = Vec<(ClassId, Option<Option<ClassId>>, Option<(MixinKind, bool, Option<ClassId>)>)>;

impl Namespace {
    /// The structures come in an order that does not depend on past edits.
    pub fn new(structures: &[&Structure], library: &Library, observed: &Contracts, texts: &Texts) -> Self {
        let mut namespace = Self::default();
        namespace.define(ClassId::OBJECT, sym("Object"), "Object", false);
        namespace.openings.insert(TOP, Opened { class: ClassId::OBJECT, lexical: TOP });
        for (_, declared, origin) in &library.modules {
            let class = declared
                .names
                .iter()
                .fold(ClassId::OBJECT, |parent, &name| namespace.define(parent, name, &texts[name], true));
            let class = namespace.class_mut(class);
            (class.is_module, class.signature) = (declared.form == Form::Module, Some(*origin));
        }
        let mut values: Vec<_> = library.values.keys().copied().collect();
        values.sort_unstable();
        values.into_iter().for_each(|(holder, name)| namespace.hold(holder, name, Constant::Value));
        namespace.open_all(structures, texts);
        let mut earlier = Links::new();
        for _ in 0..ROUNDS {
            namespace.assign_constants(structures);
            let links = namespace.links(structures, library);
            if links == earlier {
                break;
            }
            namespace.link(&links);
            earlier = links;
        }
        for (name, class) in &observed.classes {
            name.split("::").fold(ClassId::OBJECT, |parent, it| namespace.define(parent, sym(it), it, class.module));
        }
        namespace.renew_ancestry();
        namespace.list_ancestors(ClassId::itself);
        namespace.mark(structures);
        namespace
    }

    fn class_mut(&mut self, class: ClassId) -> &mut Class {
        self.classes.get_mut(&class).expect("a class is defined before it is changed")
    }

    fn define(&mut self, parent: ClassId, name: Sym, text: &str, is_module: bool) -> ClassId {
        let class = parent.child(name);
        if !self.classes.contains_key(&class) {
            let full = if parent == ClassId::OBJECT { text.into() } else { format!("{}::{text}", self.name(parent)) };
            self.classes.insert(class, Class::new(full, parent, is_module));
            self.order.push(class);
            self.hold(parent, name, Constant::Module(class));
        }
        class
    }

    /// A class wins over a value of its name.
    fn hold(&mut self, holder: ClassId, name: Sym, constant: Constant) {
        let holders = self.constants.entry(name).or_default();
        match holders.iter_mut().find(|it| it.0 == holder) {
            Some((_, old)) if *old == Constant::Value || constant == Constant::Module(holder.child(name)) => {
                *old = constant
            }
            Some(_) => {}
            None => holders.push((holder, constant)),
        }
    }

    /// `class A::B` waits until `A` is known. What is then still missing is taken to be a module from elsewhere.
    fn open_all(&mut self, structures: &[&Structure], texts: &Texts) {
        let mut waiting: Vec<&Opening> =
            structures.iter().flat_map(|it| &it.openings).filter(|it| it.kind != OpeningKind::Reference).collect();
        let is_simple = |it: &Opening| it.path.as_ref().is_none_or(|it| it.names.len() == 1);
        let mut invents = false;
        while !waiting.is_empty() {
            let before = waiting.len();
            waiting.retain(|it| !(is_simple(it) && self.open(it, texts, false)));
            waiting.retain(|it| !self.open(it, texts, invents));
            if waiting.len() == before && std::mem::replace(&mut invents, true) {
                break;
            }
        }
    }

    fn open(&mut self, opening: &Opening, texts: &Texts, invents: bool) -> bool {
        let Some(around) = self.class_of(opening.lexical) else { return false };
        let is_module = opening.kind == OpeningKind::Module;
        let class = match opening.path.as_ref().and_then(|path| Some((path, path.names.split_last()?))) {
            Some((path, (&name, outer))) => {
                let prefix = Path { absolute: path.absolute, names: outer.to_vec() };
                let parent = match (path.absolute, outer) {
                    (true, []) => ClassId::OBJECT,
                    (false, []) => around,
                    _ => match self.module_at(opening.lexical, &prefix) {
                        Some(parent) => parent,
                        None if invents => {
                            outer.iter().fold(ClassId::OBJECT, |parent, &it| self.define(parent, it, &texts[it], true))
                        }
                        None => return false,
                    },
                };
                self.define(parent, name, &texts[name], is_module)
            }
            None => {
                let name = format!("(anonymous {})", if is_module { "module" } else { "class" });
                self.classes
                    .insert(ClassId(opening.key), Class { is_anonymous: true, ..Class::new(name, around, is_module) });
                self.order.push(ClassId(opening.key));
                ClassId(opening.key)
            }
        };
        let record = self.class_mut(class);
        if !std::mem::replace(&mut record.is_in_source, true) && record.signature.is_none() {
            record.is_module = is_module;
        }
        self.openings.insert(opening.key, Opened { class, lexical: opening.lexical });
        true
    }

    fn assign_constants(&mut self, structures: &[&Structure]) {
        for assignment in structures.iter().flat_map(|it| &it.constants) {
            let Some((&name, outer)) = assignment.path.names.split_last() else { continue };
            let holder = match (assignment.path.absolute, outer) {
                (true, []) => Some(ClassId::OBJECT),
                (absolute, _) => self.module_at(assignment.lexical, &Path { absolute, names: outer.to_vec() }),
            };
            let module = assignment.value.as_ref().and_then(|path| self.module_at(assignment.lexical, path));
            holder
                .into_iter()
                .for_each(|holder| self.hold(holder, name, module.map_or(Constant::Value, Constant::Module)));
        }
        for opening in structures.iter().flat_map(|it| &it.openings).filter(|it| it.kind == OpeningKind::Reference) {
            let class = opening.path.as_ref().and_then(|path| self.module_at(opening.lexical, path));
            self.openings.extend(class.map(|class| (opening.key, Opened { class, lexical: opening.lexical })));
        }
    }

    fn links(&self, structures: &[&Structure], library: &Library) -> Links {
        let mut links = Links::new();
        for (class, declared, _) in &library.modules {
            let named =
                |it: &Type| if let Type::Named(path, _) = it { self.written_in_signature(*class, path) } else { None };
            links.push((*class, declared.superclass.as_ref().and_then(named).filter(|it| it != class).map(Some), None));
            for (mixing, module) in declared.mixins.iter().filter_map(|(mixing, it)| Some((*mixing, named(it)?))) {
                let kind = if mixing == Mixing::Prepend { MixinKind::Prepend } else { MixinKind::Include };
                links.push((*class, None, Some((kind, mixing == Mixing::Extend, Some(module)))));
            }
        }
        for structure in structures {
            links.extend(
                structure.openings.iter().filter_map(|it| Some((self.class_of(it.key)?, self.superclass_of(it), None))),
            );
            for mixin in &structure.mixins {
                let Some(side) = mixin.owner.and_then(|it| self.side_of(it)) else { continue };
                let module = mixin.module.as_ref().and_then(|path| {
                    if path.names.is_empty() { Some(side.class) } else { self.module_at(mixin.lexical, path) }
                });
                // A concern need not have `ClassMethods`.
                let is_optional = mixin.kind == MixinKind::ExtendIncluder
                    && mixin.module.as_ref().is_some_and(|it| it.names == [sym("ClassMethods")]);
                links.extend((module.is_some() || !is_optional).then_some((
                    side.class,
                    None,
                    Some((mixin.kind, side.singleton, module)),
                )));
            }
        }
        links
    }

    fn superclass_of(&self, opening: &Opening) -> Option<Option<ClassId>> {
        let OpeningKind::Class(superclass) = &opening.kind else { return None };
        let own = self.class_of(opening.key);
        Some(match superclass {
            Superclass::Omitted => return None,
            Superclass::Unknown => None,
            Superclass::Opening(key) => self.class_of(*key),
            // In `class Error < Error`, the new class does not exist yet.
            Superclass::Named(path) => {
                let outward = std::iter::successors(Some(opening.lexical), |it| {
                    self.openings.get(it).filter(|_| *it != TOP).map(|it| it.lexical)
                });
                outward.map(|lexical| self.module_at(lexical, path)).find(|&it| it != own).flatten()
            }
        })
    }

    fn link(&mut self, links: &Links) {
        self.classes.values_mut().for_each(|class| (class.superclass, class.mixins) = (None, Vec::new()));
        for &(class, superclass, mixin) in links {
            let class = self.class_mut(class);
            class.superclass = class.superclass.filter(Option::is_some).or(superclass).or(class.superclass);
            class.mixins.extend(mixin.filter(|it| !class.mixins.contains(it)));
        }
        self.renew_ancestry();
    }

    fn mark(&mut self, structures: &[&Structure]) {
        for structure in structures {
            self.unresolved
                .extend(structure.openings.iter().map(|it| it.key).filter(|it| !self.openings.contains_key(it)));
            let on_objects = structure.mixins.iter().filter(|it| it.owner.and_then(|it| self.side_of(it)).is_none());
            let on_objects: Vec<ClassId> =
                on_objects.filter_map(|it| self.module_at(it.lexical, it.module.as_ref()?)).collect();
            for module in on_objects {
                let ancestors = self.ancestors(module.instances()).to_vec();
                self.object_mixins.extend(ancestors.iter().flatten().map(|ancestor| ancestor.class));
            }
            for &(opening, name) in &structure.macros {
                self.class_of(opening).into_iter().for_each(|class| self.macros.entry(class).or_default().push(name));
            }
            // `class Parser` may reopen what `Parser = generate` has made.
            let computed = structure.constants.iter().filter(|it| it.value.is_none());
            let reopened = computed.filter_map(|it| {
                Some(self.class_of(it.lexical)?.child(*it.path.names.last().filter(|_| it.path.names.len() == 1)?))
            });
            let reopened = reopened.filter(|it| self.classes.contains_key(it));
            let dynamic: Vec<ClassId> =
                structure.dynamic.iter().filter_map(|&it| self.class_of(it)).chain(reopened).collect();
            dynamic.into_iter().for_each(|class| self.class_mut(class).is_dynamic = true);
        }
        let openings = structures.iter().filter(|it| it.has_extension).flat_map(|it| &it.openings);
        let compiled: FxHashSet<ClassId> =
            openings.filter(|it| it.kind != OpeningKind::Reference).filter_map(|it| self.class_of(it.key)).collect();
        let outward = |class| {
            std::iter::successors(Some(class), |it| self.classes.get(it).map(|it| it.parent))
                .take_while(|&it| it != ClassId::OBJECT)
        };
        let within: Vec<ClassId> =
            self.classes.keys().copied().filter(|&it| outward(it).any(|it| compiled.contains(&it))).collect();
        within.into_iter().for_each(|class| self.class_mut(class).is_dynamic = true);
        self.classes.values_mut().for_each(|it| it.is_dynamic |= !it.is_in_source && it.signature.is_none());
    }
}

impl Class {
    fn new(name: String, parent: ClassId, is_module: bool) -> Self {
        let (is_anonymous, superclass, mixins, is_dynamic, signature, is_in_source) = Default::default();
        Self { name, parent, is_module, is_anonymous, superclass, mixins, is_dynamic, signature, is_in_source }
    }
}
