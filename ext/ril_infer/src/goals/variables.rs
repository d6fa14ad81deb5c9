//! Instance, class and global variables.

use super::declared::Instantiation;
use super::*;
use ril_index::index::Hint;
use ril_index::outline::{ANY_VARIABLE, CallKind, Op, Storage, This, UnitKind};
use ril_index::signatures::{Member, Origin, Type};
use ril_index::symbol::INITIALIZE;

/// How far the calls of an `initialize` are followed, and for how many classes.
const MAX_DEPTH: usize = 3;
const MAX_CLASSES: usize = 32;

impl Solver<'_> {
    pub(super) fn variable(&mut self, place: Place, context: Context, out: &mut Facts) {
        let (world, body) = (self.world, self.body(place.unit));
        let Op::Read { name, storage, is_assigned } = body[place.op] else { return };
        let start = out.len();
        match storage {
            Storage::Instance => self.instance_variable(place, name, context, out),
            Storage::Class => self.include(Goal::Shared(world.namespace.class_of(body.lexical), name), out),
            Storage::Global => {
                self.include(Goal::Shared(None, name), out);
                match world.library.values.get(&(ClassId::OBJECT, name)) {
                    Some(written) => self.instantiate(
                        &world.resolver().closed(written, ClassId::OBJECT),
                        &Instantiation::at(place),
                        out,
                    ),
                    None if world.texts[name][1..]
                        .starts_with(|it: char| it.is_ascii_digit() || "&`'+".contains(it)) =>
                    {
                        out.extend([Fact::Instance(ClassId::STRING), NIL]);
                    }
                    None if self.entries(Topic::Writes(name)).is_empty() => out.push(Fact::Unknown),
                    None => out.push(Fact::Absent),
                }
            }
        }
        let found = out.split_off(start);
        out.extend(found.into_iter().filter(|&it| it != Fact::Absent || !is_assigned).map(Fact::or_nil));
    }

    fn instance_variable(&mut self, place: Place, name: Sym, context: Context, out: &mut Facts) {
        let (world, body) = (self.world, self.body(place.unit));
        let owner = if let This::Instance(owner, false) = body.this_at(place.op) {
            world.namespace.side_of(owner)
        } else {
            None
        };
        let Some(owner) = owner else {
            let mut selves = Facts::new();
            self.this(Callable::around(body, place), context, &mut selves);
            for fact in selves {
                match fact.side() {
                    Some(side) => self.include(Goal::Field { side, is_exact: true, name }, out),
                    None => out.push(fact),
                }
            }
            return;
        };
        let declared = world.namespace.ancestors(owner).iter().flatten().find_map(|&side| {
            match world.library.members.get(&(side, name)) {
                Some((Member::Variable(written), Origin::Project)) => {
                    Some(world.resolver().closed(written, side.class))
                }
                _ => None,
            }
        });
        if let Some(declared) = declared.filter(Type::is_informative) {
            return self.instantiate(&declared, &Instantiation::at(place), out);
        }
        let receiver = context.receiver.filter(|_| body.this_at(place.op) == body.routines[0].this);
        self.include(Goal::Field { side: receiver.unwrap_or(owner), is_exact: receiver.is_some(), name }, out);
    }

    /// [`Fact::Absent`] says that it may be read before it is written.
    pub(super) fn field(&mut self, side: Side, is_exact: bool, name: Sym, out: &mut Facts) {
        let namespace = &self.world.namespace;
        let family = (!is_exact).then(|| self.family(side, false));
        let shares =
            |other: Side| family.as_ref().map_or_else(|| namespace.is_a(side, other), |it| it.sides.contains(&other));
        let (mut is_written, mut is_set_up) = (false, false);
        for written in [name, ANY_VARIABLE] {
            for entry in self.entries(Topic::Writes(written)) {
                let writer = self.own_side(entry.hint);
                if writer.is_some_and(|it| !shares(it)) {
                    continue;
                }
                let body = self.body(entry.place.unit);
                let (this, op) = (body.this_at(entry.place.op), &body[entry.place.op]);
                let applies = match (writer, op) {
                    (Some(writer), _) => {
                        matches!(this, This::Instance(..))
                            || writer == side
                            || !is_exact && namespace.is_a(writer, side)
                    }
                    (None, Op::Write { storage: Storage::Instance, .. }) => {
                        let mut selves = Facts::new();
                        self.this(Callable::around(body, entry.place), Context::default(), &mut selves);
                        selves.iter().any(|&it| it.side().map_or(it == Fact::Unknown && written == name, shares))
                    }
                    _ => true,
                };
                if applies && written == name {
                    is_written |= writer.is_some();
                    is_set_up |= body.kind != UnitKind::Method
                        && side.singleton
                        && matches!(op, Op::Write { is_certain: true, .. });
                    let is_inherited = is_exact
                        && this == body.routines[0].this
                        && writer.is_some_and(|it| self.receivers(it).len() > 1);
                    self.value(
                        entry.place,
                        Context { receiver: is_inherited.then_some(side), ..Context::default() },
                        out,
                    );
                } else if applies {
                    out.push(Fact::Unknown);
                }
            }
        }
        let is_dynamic = |it: &Side| {
            namespace.classes.get(&it.class).is_some_and(|it| it.is_dynamic && it.signature != Some(Origin::Core))
        };
        out.extend(
            (!is_written || namespace.ancestors(side).iter().flatten().any(is_dynamic)).then_some(Fact::Unknown),
        );
        let classes = if is_exact { &[side] } else { self.receivers(side) };
        let is_ready = match side.singleton {
            true => is_set_up && classes.len() == 1,
            false => {
                (1..=MAX_CLASSES).contains(&classes.len())
                    && classes.iter().all(|&it| self.first_use(it, INITIALIZE, None, name, 0) == Some(true))
            }
        };
        out.extend((!is_ready).then_some(Fact::Absent));
    }

    /// Whether a call of the method surely writes the variable first (true), may read it first (false), or neither.
    fn first_use(&mut self, side: Side, method: Sym, above: Option<Side>, variable: Sym, depth: usize) -> Option<bool> {
        let lookup = self.lookup(side, method);
        let provider =
            lookup.providers.iter().find(|it| above.is_none_or(|above| it.position > self.position(side, above)))?;
        let [definition] = &provider.definitions[..] else {
            return (!provider.definitions.is_empty()).then_some(false);
        };
        let Some(callable) = self.callable(definition).filter(|_| depth <= MAX_DEPTH) else { return Some(false) };
        let body = self.body(callable.unit);
        for op in &body.ops {
            match op {
                &Op::Write { name, is_certain: true, .. } if name == variable => return Some(true),
                &Op::Read { name, .. } if name == variable => return Some(false),
                Op::Call(call) if call.arguments.iter().any(|it| Self::is_own_self(body, it.value)) => {
                    return Some(false);
                }
                Op::Call(call) if call.kind != CallKind::Yield && Self::is_own_self(body, call.receiver) => {
                    let above = (call.kind == CallKind::Super).then_some(provider.side);
                    if let Some(writes) =
                        self.first_use(side, call.name, above, variable, depth + 1).filter(|&it| !it || call.is_certain)
                    {
                        return Some(writes);
                    }
                }
                _ => {}
            }
        }
        None
    }

    pub(super) fn shared(&mut self, class: Option<ClassId>, name: Sym, out: &mut Facts) {
        let mut is_written = false;
        for entry in self.entries(Topic::Writes(name)) {
            if class.is_none_or(|class| self.may_share(class.instances(), entry.hint)) {
                is_written = true;
                self.value(entry.place, Context::default(), out);
            }
        }
        out.extend((!is_written && class.is_some()).then_some(Fact::Unknown));
    }

    pub fn own_side(&self, hint: Hint) -> Option<Side> {
        if let Hint::Own(opening, singleton) = hint {
            self.world.namespace.side_of(ril_index::outline::Owner { opening, singleton })
        } else {
            None
        }
    }

    /// Whether code of the side, and the code with the hint, may see the same variable.
    pub fn may_share(&mut self, side: Side, hint: Hint) -> bool {
        self.own_side(hint).is_none_or(|other| other == side || self.family(side, false).sides.contains(&other))
    }
}
