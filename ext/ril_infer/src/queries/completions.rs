//! The names that could stand where a call, a constant or a variable does.

use super::subject::Subject;
use super::{Cursor, Query};
use crate::goals::{Definition, Fact, UNKNOWN};
use ril_index::index::{Entry, Place, Topic, holder};
use ril_index::namespace::Constant;
use ril_index::outline::{Call, Mark, Meaning, Op, Storage, This, is_hidden_name};
use ril_index::signatures::Member;
use ril_index::symbol::{ClassId, INITIALIZE, Side, Sym};
use ril_index::world::File;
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
        let Some(Subject::Operation(place)) = self.subject(cursor) else { return Vec::new() };
        let Some((file, offset)) = self.offset(cursor) else { return Vec::new() };
        let body = self.world.body(place.unit);
        let mut all = match body[place.op] {
            Op::Call(ref call) => {
                let receivers = self.value(place.at(call.receiver));
                let mut all = self.methods_of(&receivers, place, prefix);
                if self.text_before(place).ends_with(b"::") {
                    all.extend(self.constants_within(&receivers));
                } else if self.stands_alone(place, call) {
                    all.extend(self.constants_seen_from(body.lexical));
                    all.extend(self.locals(file, place, offset));
                }
                all
            }
            Op::Constant { namespace: Some(outer), .. } => {
                let modules = self.value(place.at(outer));
                self.constants_within(&modules)
            }
            Op::Constant { .. } => self.constants_seen_from(body.lexical),
            Op::Read { storage, name, .. } => self.variables(place, storage, name, prefix),
            _ => Vec::new(),
        };
        all.retain(|completion| completion.name.starts_with(prefix));
        all.sort_by(|one, other| one.order().cmp(&other.order()));
        all.dedup_by(|one, other| one.name == other.name);
        all
    }

    fn text_before(&self, place: Place) -> &[u8] {
        let start = self.world.unit(place.unit).spans[place.op as usize].start;
        self.world.source(place.unit).bytes[..start as usize].trim_ascii_end()
    }

    /// Whether no receiver is written, so that a local or a constant could stand there too.
    fn stands_alone(&self, place: Place, call: &Call) -> bool {
        let body = self.world.body(place.unit);
        let before = self.text_before(place);
        let follows_dot = before.ends_with(b".") && !before.ends_with(b"..");
        let is_on_self = matches!(body[body.resolve(call.receiver)], Op::SelfValue);
        !follows_dot || (call.may_be_private && !is_on_self)
    }

    fn methods_of(&mut self, receivers: &[Fact], site: Place, prefix: &str) -> Vec<Completion> {
        let mut sides: Vec<Side> = receivers.iter().filter_map(|fact| fact.side()).collect();
        sides.dedup();
        // Nobody means to call the methods of nil on what may be something else.
        if sides.len() > 1 || receivers.contains(&UNKNOWN) {
            sides.retain(|&side| side != ClassId::NIL.instances());
        }
        let names = self.method_names(&sides, |text| text.starts_with(prefix)).into_iter();
        names.filter_map(|name| sides.iter().find_map(|&side| self.offer_method(side, name, site))).collect()
    }

    /// Those that some ancestor of the sides has, but for operators and `initialize`.
    pub(super) fn method_names(&self, sides: &[Side], is_fitting: impl Fn(&str) -> bool) -> FxHashSet<Sym> {
        let world = self.world;
        let mut ancestors = FxHashSet::<Side>::default();
        for side in sides.iter().flat_map(|&side| [Some(side), world.namespace.fallback(side)]).flatten() {
            ancestors.extend(world.namespace.ancestors(side).iter().flatten());
        }
        let is_wanted = |name: Sym| {
            let text = &world.texts[name];
            let is_word = text.starts_with(|first: char| first.is_alphabetic() || first == '_');
            is_word && is_fitting(text) && name != INITIALIZE && !is_hidden_name(text)
        };
        let declared = world.library.members.keys().filter(|(owner, _)| ancestors.contains(owner));
        let inherited = world.method_names(&ancestors).into_iter().chain(declared.map(|&(_, name)| name));
        inherited.filter(|&name| is_wanted(name)).collect()
    }

    /// None unless the side has the method, and the call may reach it.
    pub(super) fn offer_method(&mut self, side: Side, name: Sym, site: Place) -> Option<Completion> {
        let world = self.world;
        let with_private = world.call(site)?.may_be_private;
        let side = self.solver().answering_side(side, name);
        let lookup = self.solver().lookup(side, name);
        let provider = lookup.providers.first()?;
        let is_visible = |is_private: bool| with_private || !is_private;
        let is_offered = if !provider.definitions.is_empty() {
            let mut defined = provider.definitions.iter().filter(|definition| definition.meaning != Meaning::Undefined);
            let may_be_protected = with_private || self.may_call_protected(site, provider.side);
            defined.any(|definition| {
                is_visible(definition.is_private) && (may_be_protected || !self.is_protected(definition))
            })
        } else if let Some((Member::Method { is_private, .. }, _)) = world.library.members.get(&(provider.side, name)) {
            is_visible(*is_private)
        } else {
            with_private || self.solver().signature(side, provider, name).is_some_and(|aliased| !aliased.is_private)
        };
        is_offered.then(|| Completion {
            name: world.texts[name].into(),
            kind: "method",
            owner: world.namespace.name(provider.side.class).into(),
            distance: provider.position,
        })
    }

    fn is_protected(&self, definition: &Definition) -> bool {
        let mut namesakes = self.world.methods(Topic::Methods(definition.name));
        namesakes.any(|method| method.declaration.key == definition.key && method.declaration.is_protected)
    }

    /// Ruby allows it where `self` has the owner of the method among its ancestors.
    fn may_call_protected(&self, site: Place, owner: Side) -> bool {
        let namespace = &self.world.namespace;
        let this = match self.world.body(site.unit).this_at(site.op) {
            This::Main => Some(ClassId::OBJECT.instances()),
            This::Module(module) => namespace.class_of(module.opening).map(ClassId::itself),
            This::Instance(class, _) => namespace.side_of(class),
            _ => None,
        };
        let Some(this) = this else { return true };
        let is_in_mixin = namespace.is_module(this.class) && !this.singleton;
        let includers = if is_in_mixin { namespace.receivers(this) } else { &[] };
        namespace.is_a(this, owner) || includers.iter().any(|&includer| namespace.is_a(includer, owner))
    }

    /// After `Module::`, where those of `Object` are out of reach.
    fn constants_within(&self, modules: &[Fact]) -> Vec<Completion> {
        let mut all = Vec::new();
        for &fact in modules {
            let Fact::Module(module) = fact else { continue };
            let ancestors = self.world.namespace.ancestors(module.instances());
            let classes = ancestors.iter().flatten().map(|ancestor| ancestor.class);
            let holders: Vec<ClassId> =
                classes.take_while(|&class| class != ClassId::OBJECT || class == module).collect();
            all.extend(self.constants_of(&holders));
        }
        all
    }

    fn constants_seen_from(&self, opening: Sym) -> Vec<Completion> {
        let namespace = &self.world.namespace;
        let mut holders: Vec<ClassId> = namespace.nesting(opening).collect();
        let innermost = holders.first().copied().unwrap_or(ClassId::OBJECT);
        holders.extend(namespace.ancestors(innermost.instances()).iter().flatten().map(|ancestor| ancestor.class));
        holders.push(ClassId::OBJECT);
        self.constants_of(&holders)
    }

    /// The holders come nearest first.
    fn constants_of(&self, holders: &[ClassId]) -> Vec<Completion> {
        let namespace = &self.world.namespace;
        let mut all = Vec::new();
        let mut distances = FxHashMap::default();
        for (distance, &holder) in holders.iter().enumerate() {
            distances.entry(holder).or_insert(distance);
        }
        for (&name, held) in &namespace.constants {
            for &(holder, constant) in held {
                let Some(&distance) = distances.get(&holder) else { continue };
                let name = &self.world.texts[name];
                // The signatures of global variables are kept with the constants of `Object`.
                if name.starts_with('$') {
                    continue;
                }
                let kind = match constant {
                    Constant::Module(class) if namespace.is_module(class) => "module",
                    Constant::Module(_) => "class",
                    Constant::Value => "constant",
                };
                all.push(Completion { name: name.into(), kind, owner: namespace.name(holder).into(), distance });
            }
        }
        all
    }

    /// Those that are assigned before the offset, in a scope around the place.
    fn locals(&self, file: &File, place: Place, offset: u32) -> Vec<Completion> {
        let span = self.world.unit(place.unit).spans[place.op as usize];
        let is_in_scope = |mark: &&Mark| mark.place(file).unit == place.unit && mark.scope.contains(span);
        let earlier_writes = file.marks.iter().filter(|mark| mark.is_write && mark.span.end < offset);
        earlier_writes
            .filter(is_in_scope)
            .map(|mark| Completion::variable(file.source.text(mark.span).into()))
            .collect()
    }

    /// The instance, class or global variables that are written where the place can see them.
    fn variables(&mut self, place: Place, storage: Storage, typed: Sym, prefix: &str) -> Vec<Completion> {
        let world = self.world;
        let mut solver = self.solver();
        let own_side = solver.own_side(holder(world.body(place.unit), place.op, storage));
        let lenders = &world.body(place.unit).variable_lenders;
        let mut is_seen = |write: &Entry| match own_side {
            Some(side) => {
                let mut sides =
                    lenders.iter().filter_map(|&lender| world.namespace.class_of(lender)).map(ClassId::instances);
                solver.own_side(write.hint).is_some()
                    && (solver.may_share(side, write.hint) || sides.any(|side| solver.may_share(side, write.hint)))
            }
            None => storage == Storage::Global || world.is_same_file(write.place.unit, place.unit),
        };
        let mut all = Vec::new();
        for (name, writes) in world.index.all_writes() {
            let text = &world.texts[name];
            if name != typed && text.starts_with(prefix) && text.len() > 1 && writes.iter().any(&mut is_seen) {
                all.push(Completion::variable(text.into()));
            }
        }
        all
    }
}

impl Completion {
    fn variable(name: String) -> Self {
        Self { name, kind: "variable", owner: String::new(), distance: 0 }
    }

    /// Of those with one name, the nearest comes first.
    fn order(&self) -> (&str, usize, &str) {
        (&self.name, self.distance, &self.owner)
    }
}
