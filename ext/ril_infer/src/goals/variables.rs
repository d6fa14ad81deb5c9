//! Instance, class and global variables.

use super::declared::Instantiation;
use super::*;
use ril_index::index::Hint;
use ril_index::outline::{ANY_VARIABLE, CallKind, Op, Owner, Storage, This, UnitKind};
use ril_index::signatures::{Member, Origin, Type};
use ril_index::symbol::INITIALIZE;

/// How far the calls of an `initialize` are followed, and for how many classes.
const MAX_DEPTH: usize = 3;
const MAX_CLASSES: usize = 32;

/// What a method does first with a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FirstUse {
    SurelyWrites,
    MayRead,
    Neither,
}

impl Solver<'_> {
    pub(super) fn variable(&mut self, place: Place, context: Context, out: &mut Facts) {
        let body = self.body(place.unit);
        let Op::Read { name, storage, is_assigned } = body[place.op] else { return };
        let mut facts = Facts::new();
        match storage {
            Storage::Instance => self.instance_variable(place, name, context, &mut facts),
            Storage::Class => self.include(Goal::Shared(self.world.namespace.class_of(body.lexical), name), &mut facts),
            Storage::Global => self.global_variable(place, name, &mut facts),
        }
        if is_assigned {
            facts.retain(|&fact| fact != Fact::Absent);
        }
        out.extend(facts.into_iter().map(Fact::or_nil));
    }

    fn global_variable(&mut self, place: Place, name: Sym, out: &mut Facts) {
        let world = self.world;
        self.include(Goal::Shared(None, name), out);
        let is_part_of_match =
            world.texts[name][1..].starts_with(|first: char| first.is_ascii_digit() || "&`'+".contains(first));
        if let Some(written) = world.library.values.get(&(ClassId::OBJECT, name)) {
            self.instantiate(&world.resolver().closed(written, ClassId::OBJECT), &Instantiation::at(place), out);
        } else if is_part_of_match {
            out.extend([Fact::Instance(ClassId::STRING), NIL]);
        } else if self.entries(Topic::Writes(name)).next().is_none() {
            out.push(UNKNOWN);
        } else {
            out.push(Fact::Absent);
        }
    }

    fn instance_variable(&mut self, place: Place, name: Sym, context: Context, out: &mut Facts) {
        let body = self.body(place.unit);
        for class in body.variable_lenders.iter().filter_map(|&lender| self.world.namespace.class_of(lender)) {
            self.include(Goal::Field { side: class.instances(), is_exact: false, name }, out);
            // Others may lend theirs too.
            out.push(UNKNOWN);
        }
        let this = body.this_at(place.op);
        let owner = if let This::Instance(owner, false) = this { self.world.namespace.side_of(owner) } else { None };
        let Some(owner) = owner else {
            for fact in self.selves_at(place, context) {
                match fact.side() {
                    Some(side) => self.include(Goal::Field { side, is_exact: true, name }, out),
                    None => out.push(fact),
                }
            }
            return;
        };
        if let Some(declared) = self.declared_variable(owner, name).filter(Type::is_informative) {
            return self.instantiate(&declared, &Instantiation::at(place), out);
        }
        let receiver = context.receiver.filter(|_| this == body.routines[0].this);
        self.include(Goal::Field { side: receiver.unwrap_or(owner), is_exact: receiver.is_some(), name }, out);
    }

    /// What the project's own RBS says of the variable.
    fn declared_variable(&self, owner: Side, name: Sym) -> Option<Type> {
        let world = self.world;
        world.namespace.ancestors(owner).iter().flatten().find_map(|&side| {
            match world.library.members.get(&(side, name)) {
                Some((Member::Variable(written), Origin::Project)) => {
                    Some(world.resolver().closed(written, side.class))
                }
                _ => None,
            }
        })
    }

    /// [`Fact::Absent`] says that it may be read before it is written.
    pub(super) fn field(&mut self, side: Side, is_exact: bool, name: Sym, out: &mut Facts) {
        let family = if is_exact { None } else { Some(self.family(side, false)) };
        let (mut is_written, mut is_set_up) = (false, false);
        for write in self.entries(Topic::Writes(name)) {
            if is_library_unit(write.place.unit) && self.own_side(write.hint).is_none() {
                // Only on an object that has methods of a library is that taken to write anything.
                if self.has_library_ancestor(side) {
                    out.push(UNKNOWN);
                }
                continue;
            }
            if !self.writes_field(write, side, family.as_deref(), true) {
                continue;
            }
            let (body, writer) = (self.body(write.place.unit), self.own_side(write.hint));
            let is_certain = matches!(body[write.place.op], Op::Write { is_certain: true, .. });
            is_written |= writer.is_some();
            is_set_up |= is_certain && body.kind != UnitKind::Method;
            let is_inherited = is_exact
                && body.this_at(write.place.op) == body.routines[0].this
                && writer.is_some_and(|writer| self.receivers(writer).len() > 1);
            self.value(write.place, Context::on(is_inherited.then_some(side)), out);
        }
        let mut computed_writes = self.entries(Topic::Writes(ANY_VARIABLE));
        if computed_writes.any(|write| self.writes_field(write, side, family.as_deref(), false))
            || !is_written
            || self.has_unseen_code(side)
        {
            out.push(UNKNOWN);
        }
        let classes = if is_exact { &[side] } else { self.receivers(side) };
        let is_ready = if side.singleton { is_set_up && classes.len() == 1 } else { self.initializes(classes, name) };
        if !is_ready {
            out.push(Fact::Absent);
        }
    }

    /// Whether the write may go to an object of the side, or with its `family` to any object that has the side's
    /// methods.
    fn writes_field(&mut self, write: &Entry, side: Side, family: Option<&Family>, if_self_is_unknown: bool) -> bool {
        let namespace = &self.world.namespace;
        let shares =
            |other: Side| family.map_or_else(|| namespace.is_a(side, other), |family| family.sides.contains(&other));
        let writer = self.own_side(write.hint);
        if writer.is_some_and(|writer| !shares(writer)) {
            return false;
        }
        if writer.is_none() && is_library_unit(write.place.unit) {
            return false;
        }
        let body = self.body(write.place.unit);
        match (writer, &body[write.place.op]) {
            // A class body writes the variable of that class alone, and not those of its subclasses.
            (Some(writer), _) => {
                let is_in_method = matches!(body.this_at(write.place.op), This::Instance(..));
                is_in_method || writer == side || family.is_some() && namespace.is_a(writer, side)
            }
            (None, Op::Write { storage: Storage::Instance, .. }) => {
                let may_be = |fact: Fact| fact.side().map_or(fact == UNKNOWN && if_self_is_unknown, shares);
                self.selves_at(write.place, Context::ALL_RUNS).into_iter().any(may_be)
            }
            _ => true,
        }
    }

    pub fn has_library_ancestor(&self, side: Side) -> bool {
        self.world.namespace.specific_classes(side).any(|class| class.is_of_library())
    }

    fn has_unseen_code(&self, side: Side) -> bool {
        let namespace = &self.world.namespace;
        let is_dynamic = |ancestor: &Side| {
            namespace
                .classes
                .get(&ancestor.class)
                .is_some_and(|class| class.is_dynamic && class.signature != Some(Origin::Core))
        };
        namespace.ancestors(side).iter().flatten().any(is_dynamic)
    }

    fn initializes(&mut self, classes: &[Side], variable: Sym) -> bool {
        (1..=MAX_CLASSES).contains(&classes.len())
            && classes
                .iter()
                .all(|&class| self.first_use(class, INITIALIZE, None, variable, 0) == FirstUse::SurelyWrites)
    }

    /// For a `super`, the method is sought `above` an ancestor.
    fn first_use(&mut self, side: Side, method: Sym, above: Option<Side>, variable: Sym, depth: usize) -> FirstUse {
        let lookup = self.lookup(side, method);
        let start = above.map_or(0, |above| self.position(side, above) + 1);
        let Some(provider) = lookup.providers.iter().find(|provider| provider.position >= start) else {
            return FirstUse::Neither;
        };
        let callable = match &provider.definitions[..] {
            [] => return FirstUse::Neither,
            [definition] if depth <= MAX_DEPTH => self.callable(definition),
            _ => None,
        };
        let Some(callable) = callable else { return FirstUse::MayRead };
        let body = self.body(callable.unit);
        for op in &body.ops {
            match op {
                &Op::Write { name, is_certain: true, .. } if name == variable => return FirstUse::SurelyWrites,
                &Op::Read { name, .. } if name == variable => return FirstUse::MayRead,
                Op::Call(call) if call.arguments.iter().any(|item| Self::is_own_self(body, item.value)) => {
                    return FirstUse::MayRead;
                }
                Op::Call(call) if call.kind != CallKind::Yield && Self::is_own_self(body, call.receiver) => {
                    let above = (call.kind == CallKind::Super).then_some(provider.side);
                    let inner = self.first_use(side, call.name, above, variable, depth + 1);
                    if inner == FirstUse::MayRead || inner == FirstUse::SurelyWrites && call.is_certain {
                        return inner;
                    }
                }
                _ => {}
            }
        }
        FirstUse::Neither
    }

    pub(super) fn shared(&mut self, class: Option<ClassId>, name: Sym, out: &mut Facts) {
        let mut is_written = false;
        for write in self.entries(Topic::Writes(name)) {
            if class.is_none_or(|class| self.may_share(class.instances(), write.hint)) {
                is_written = true;
                self.value(write.place, Context::ALL_RUNS, out);
            }
        }
        if !is_written && class.is_some() {
            out.push(UNKNOWN);
        }
    }

    pub fn own_side(&self, hint: Hint) -> Option<Side> {
        let Hint::Own(opening, singleton) = hint else { return None };
        self.world.namespace.side_of(Owner { opening, singleton })
    }

    /// Whether code of the side, and the code with the hint, may see the same variable.
    pub fn may_share(&mut self, side: Side, hint: Hint) -> bool {
        self.own_side(hint).is_none_or(|other| other == side || self.family(side, false).sides.contains(&other))
    }
}
