//! The type of `self`.

use super::*;
use ril_index::outline::{CallKind, Op, This, UnitKind};
use ril_index::symbol::NEW;

/// For a method that more classes have than this, `self` is what its callers call it on.
const MAX_RECEIVERS: usize = 128;

impl Solver<'_> {
    pub(super) fn this(&mut self, callable: Callable, context: Context, out: &mut Facts) {
        match context.receiver {
            Some(side) if callable.routine == 0 => out.push(Fact::of(side)),
            receiver => self.include(Goal::SelfType(callable, Context::on(receiver)), out),
        }
    }

    /// What `self` is where the operation stands.
    pub(super) fn selves_at(&mut self, place: Place, context: Context) -> Facts {
        let (callable, mut selves) = (Callable::around(self.body(place.unit), place), Facts::new());
        self.this(callable, context, &mut selves);
        selves
    }

    pub(super) fn self_type(&mut self, callable: Callable, context: Context, out: &mut Facts) {
        let (namespace, body, routine) = (&self.world.namespace, self.body(callable.unit), self.routine(callable));
        let at = |op: OpId| Place { unit: callable.unit, op };
        match (routine.this, routine.closure) {
            (This::Main, _) => out.push(Fact::Instance(ClassId::OBJECT)),
            (This::Module(owner), _) if owner.singleton => out.push(Fact::Instance(ClassId::CLASS)),
            (This::Module(owner), _) => out.push(namespace.class_of(owner.opening).map_or(UNKNOWN, Fact::Module)),
            (This::Instance(owner, is_function), _) if let Some(side) = namespace.side_of(owner) => {
                if is_function {
                    out.push(Fact::Module(side.class));
                }
                self.receivers_of(callable, side, is_function, out);
            }
            (This::Value(op), _) => self.value(at(op), context, out),
            (This::Outer, Some(closure)) => {
                self.this(Callable::around(body, at(closure)), context, out);
                if let Op::Closure { call: Some(call), .. } = body[closure]
                    && (body.kind != UnitKind::Method || self.may_change_self(at(call)))
                {
                    self.include(Goal::Yielded(at(call), Context::ALL_RUNS, Want::This), out);
                }
            }
            _ => {
                out.push(UNKNOWN);
                self.called_on(callable, out);
            }
        }
    }

    fn receivers_of(&mut self, method: Callable, owner: Side, is_function: bool, out: &mut Facts) {
        let receivers = self.receivers(owner);
        if self.has_too_many_receivers(method, receivers) {
            return out.extend([Fact::of(owner), UNKNOWN]);
        }
        if receivers.len() > MAX_RECEIVERS || owner.class == ClassId::OBJECT {
            out.push(if owner.class == ClassId::KERNEL { Fact::Instance(ClassId::OBJECT) } else { Fact::of(owner) });
            return self.called_on(method, out);
        }
        for &receiver in receivers {
            if receiver == owner || self.may_run(receiver, owner, method) {
                out.push(Fact::of(receiver));
            }
        }
        if receivers.is_empty() && !is_function || self.world.namespace.object_mixins.contains(&owner.class) {
            out.extend([Fact::of(owner), UNKNOWN]);
        }
    }

    /// False if the receiver overrides the method, and has no other way to it.
    fn may_run(&mut self, receiver: Side, owner: Side, method: Callable) -> bool {
        let routine = self.routine(method);
        let Some(name) = routine.name.filter(|_| routine.description.is_none()) else { return true };
        let lookup = self.lookup(receiver, name);
        self.touch(Topic::Aliases(name));
        if self.world.methods(Topic::Aliases(name)).next().is_some() || self.is_refined(method) {
            return true;
        }
        let below = lookup.providers.iter().take_while(|provider| provider.side != owner);
        let mut overrides = below.flat_map(|provider| &provider.definitions).filter(|definition| definition.is_certain);
        let is_super = |op: &Op| matches!(op, Op::Call(call) if call.kind == CallKind::Super);
        overrides.all(|definition| {
            self.callable(definition).is_none_or(|other| self.body(other.unit).ops.iter().any(is_super))
        })
    }

    fn called_on(&mut self, method: Callable, out: &mut Facts) {
        if self.routine(method).name.is_none() {
            return;
        }
        for &caller in self.callers_of(method).iter() {
            out.push(match caller {
                Caller::Call(_, receiver) => receiver.map_or(UNKNOWN, Fact::of),
                Caller::Caveat(caveat) => Fact::Caveat(caveat),
            });
        }
    }

    /// Whether a method of Ruby's core has the name and takes a block, as `each` does. Within a method, the block of
    /// such a call is taken to keep its `self` unless a callee is seen to change that.
    pub(super) fn is_core_iterator(&mut self, call: Place) -> bool {
        let (world, name) = (self.world, self.call(call).name);
        let takes_block = |&side: &Side| {
            let signature = world.resolver().method(side, side, name);
            signature.is_some_and(|signature| signature.overloads.iter().any(|overload| overload.block.is_some()))
        };
        let work_out = || name != NEW && world.library.declarers.get(&name).into_iter().flatten().any(takes_block);
        self.tables.core_iterators.get(name, work_out)
    }

    fn may_change_self(&mut self, call: Place) -> bool {
        let name = self.call(call).name;
        !self.is_core_iterator(call) || !self.definitions(name).is_empty()
    }

    /// Whether the operation is the `self` of its unit's method.
    pub(super) fn is_own_self(body: &Body, op: OpId) -> bool {
        let is_inherited = |routine: RoutineId| routine == 0 || body.routines[routine as usize].this == This::Outer;
        matches!(body[body.resolve(op)], Op::SelfValue) && body.nesting(body.homes[op as usize]).all(is_inherited)
    }
}
