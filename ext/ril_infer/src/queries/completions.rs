//! The names that could stand where a call or a constant does.

use super::subject::Subject;
use super::*;
use ril_index::outline::{Meaning, Op, Storage};
use ril_index::signatures::Member;
use ril_index::symbol::{ClassId, Side, Sym};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Completion {
    pub name: String,
    /// `method`, `variable`, `constant`, `class` or `module`.
    pub kind: &'static str,
    /// The class that has it.
    pub owner: String,
    /// How far up the ancestors that is.
    pub distance: usize,
}

impl Query<'_> {
    /// The names that start with `prefix`, sorted, for the name at the cursor.
    pub fn completions(&mut self, cursor: &Cursor, prefix: &str) -> Vec<Completion> {
        let (world, mut all) = (self.world, Vec::new());
        let Some((Subject::Operation(place), (file, offset))) = self.subject(cursor).zip(self.offset(cursor)) else {
            return all;
        };
        let body = world.body(place.unit);
        let start = world.unit(place.unit).spans[place.op as usize].start;
        let before = file.source.bytes[..start as usize].trim_ascii_end();
        match &body[place.op] {
            Op::Call(call) => {
                let receivers = self.value(place.at(call.receiver));
                self.methods_of(&receivers, call.may_be_private, prefix, &mut all);
                if before.ends_with(b"::") {
                    self.members_of(&receivers, &mut all);
                } else if !before.ends_with(b".")
                    || before.ends_with(b"..")
                    || !matches!(body[body.resolve(call.receiver)], Op::SelfValue) && call.may_be_private
                {
                    self.constants_in(body.lexical, &mut all);
                    let is_visible = |it: &&ril_index::outline::Mark| {
                        let (unit, is_earlier) = (world.unit(place.unit), it.is_write && it.span.end < offset);
                        is_earlier
                            && it.place(file).unit == place.unit
                            && it.scope.contains(unit.spans[place.op as usize])
                    };
                    let local = |it: &ril_index::outline::Mark| Completion {
                        name: file.source.text(it.span).into(),
                        kind: "variable",
                        owner: String::new(),
                        distance: 0,
                    };
                    all.extend(file.marks.iter().filter(is_visible).map(local));
                }
            }
            Op::Constant { namespace: Some(outer), .. } => {
                let modules = self.value(place.at(*outer));
                self.members_of(&modules, &mut all);
            }
            Op::Constant { .. } => self.constants_in(body.lexical, &mut all),
            &Op::Read { storage, name, .. } => self.variables(place, storage, name, prefix, &mut all),
            _ => {}
        }
        all.retain(|it| it.name.starts_with(prefix));
        all.sort_by(|a, b| (&a.name, a.distance, &a.owner).cmp(&(&b.name, b.distance, &b.owner)));
        all.dedup_by(|a, b| a.name == b.name);
        all
    }

    fn methods_of(&mut self, receivers: &[Fact], with_private: bool, prefix: &str, all: &mut Vec<Completion>) {
        let (world, mut distances) = (self.world, FxHashMap::<Side, usize>::default());
        let mut sides: Vec<Side> = receivers.iter().filter_map(|it| it.side()).collect();
        sides.dedup();
        // Nobody means to call the methods of nil on what may be something else.
        if sides.len() > 1 || receivers.contains(&Fact::Unknown) {
            sides.retain(|it| *it != ClassId::NIL.instances());
        }
        for ancestors in sides.iter().map(|&it| world.namespace.ancestors(it)) {
            ancestors
                .iter()
                .flatten()
                .enumerate()
                .for_each(|(distance, &side)| _ = distances.entry(side).or_insert(distance));
        }
        let own = world
            .index
            .all_methods()
            .filter_map(|it| Some((world.namespace.side_of(it.declaration.owner?)?, it.declaration.name)));
        let candidates = own.chain(world.library.members.keys().copied()).filter(|it| distances.contains_key(&it.0));
        let names: FxHashSet<Sym> =
            candidates.map(|it| it.1).filter(|&it| world.texts[it].starts_with(prefix)).collect();
        for name in names.into_iter().filter(|&it| {
            it != ril_index::symbol::INITIALIZE
                && world.texts[it].starts_with(|it: char| it.is_alphabetic() || it == '_')
        }) {
            for &side in &sides {
                let lookup = self.solver().lookup(side, name);
                let Some(provider) = lookup.providers.first() else { continue };
                let is_offered = match world.library.members.get(&(provider.side, name)) {
                    _ if !provider.definitions.is_empty() => provider
                        .definitions
                        .iter()
                        .any(|it| it.meaning != Meaning::Undefined && (with_private || !it.is_private)),
                    Some((Member::Method { is_private, .. }, _)) => with_private || !is_private,
                    _ => with_private || self.solver().signature(side, provider, name).is_some_and(|it| !it.is_private),
                };
                if is_offered {
                    all.push(Completion {
                        name: world.texts[name].into(),
                        kind: "method",
                        owner: world.namespace.name(provider.side.class).into(),
                        distance: provider.position,
                    });
                    break;
                }
            }
        }
    }

    fn members_of(&self, modules: &[Fact], all: &mut Vec<Completion>) {
        for &fact in modules {
            if let Fact::Module(class) = fact {
                let ancestors = self.world.namespace.ancestors(class.instances());
                self.constants(
                    ancestors
                        .iter()
                        .flatten()
                        .map(|it| it.class)
                        .take_while(|&it| it != ClassId::OBJECT || it == class)
                        .collect(),
                    all,
                );
            }
        }
    }

    fn constants_in(&self, lexical: Sym, all: &mut Vec<Completion>) {
        let namespace = &self.world.namespace;
        let ancestors = namespace.ancestors(namespace.nesting(lexical).next().unwrap_or(ClassId::OBJECT).instances());
        self.constants(
            namespace
                .nesting(lexical)
                .chain(ancestors.iter().flatten().map(|it| it.class))
                .chain([ClassId::OBJECT])
                .collect(),
            all,
        );
    }

    fn constants(&self, holders: Vec<ClassId>, all: &mut Vec<Completion>) {
        let (namespace, texts) = (&self.world.namespace, &self.world.texts);
        for (&name, held) in namespace.constants.iter().filter(|it| !texts[*it.0].starts_with('$')) {
            for &(holder, constant) in held {
                let Some(distance) = holders.iter().position(|&it| it == holder) else { continue };
                let kind = match constant {
                    ril_index::namespace::Constant::Module(class) => {
                        if namespace.is_module(class) {
                            "module"
                        } else {
                            "class"
                        }
                    }
                    ril_index::namespace::Constant::Value => "constant",
                };
                all.push(Completion { name: texts[name].into(), kind, owner: namespace.name(holder).into(), distance });
            }
        }
    }

    fn variables(&mut self, place: Place, storage: Storage, own: Sym, prefix: &str, all: &mut Vec<Completion>) {
        let (world, mut solver) = (self.world, self.solver());
        let side = solver.own_side(ril_index::index::holder(world.body(place.unit), place.op, storage));
        for (name, writes) in world
            .index
            .all_writes()
            .filter(|it| it.0 != own && world.texts[it.0].starts_with(prefix) && world.texts[it.0].len() > 1)
        {
            let is_shared = |it: &ril_index::index::Entry| match side {
                Some(side) => solver.own_side(it.hint).is_some() && solver.may_share(side, it.hint),
                None => storage == Storage::Global || world.is_same_file(it.place.unit, place.unit),
            };
            all.extend(writes.iter().any(is_shared).then(|| Completion {
                name: world.texts[name].into(),
                kind: "variable",
                owner: String::new(),
                distance: 0,
            }));
        }
    }
}
