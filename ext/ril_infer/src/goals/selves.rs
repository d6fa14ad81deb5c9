//! The type of `self`.

use super::*;
use ril_index::outline::{Op, This, UnitKind};

/// For a method that more classes have than this, `self` is what its callers call it on.
const MAX_RECEIVERS: usize = 128;

impl Solver<'_> {
    pub(super) fn this(&mut self, callable: Callable, context: Context, out: &mut Facts) {
        match context.receiver {
            Some(side) if callable.routine == 0 => out.push(Fact::of(side)),
            receiver => self.include(Goal::SelfType(callable, Context { receiver, ..Context::default() }), out),
        }
    }

    pub(super) fn self_type(&mut self, callable: Callable, context: Context, out: &mut Facts) {
        let (namespace, body) = (&self.world.namespace, self.body(callable.unit));
        let routine = &body.routines[callable.routine as usize];
        let at = |op| Place { unit: callable.unit, op };
        match (routine.this, routine.closure) {
            (This::Main, _) => out.push(Fact::Instance(ClassId::OBJECT)),
            (This::Module(owner), _) if owner.singleton => out.push(Fact::Instance(ClassId::CLASS)),
            (This::Module(owner), _) => out.push(namespace.class_of(owner.opening).map_or(Fact::Unknown, Fact::Module)),
            (This::Instance(owner, is_function), _) if let Some(side) = namespace.side_of(owner) => {
                out.extend(is_function.then_some(Fact::Module(side.class)));
                self.receivers_of(callable, side, is_function, out);
            }
            (This::Value(op), _) => self.value(at(op), context, out),
            (This::Outer, Some(closure)) => {
                self.this(Callable::around(body, at(closure)), context, out);
                if let Op::Closure { call: Some(call), .. } = body[closure]
                    && (body.kind != UnitKind::Method || self.may_keep_block(at(call)))
                {
                    self.include(Goal::Yielded(at(call), Context::default(), Want::This), out);
                }
            }
            _ => {
                out.push(Fact::Unknown);
                self.called_on(callable, out);
            }
        }
    }

    fn receivers_of(&mut self, method: Callable, owner: Side, is_function: bool, out: &mut Facts) {
        let receivers = self.receivers(owner);
        if receivers.len() > MAX_RECEIVERS || owner.class == ClassId::OBJECT {
            out.push(if owner.class == ClassId::KERNEL { Fact::Instance(ClassId::OBJECT) } else { Fact::of(owner) });
            return self.called_on(method, out);
        }
        for &receiver in receivers {
            out.extend((receiver == owner || self.may_run(receiver, owner, method)).then_some(Fact::of(receiver)));
        }
        if receivers.is_empty() && !is_function || self.world.namespace.object_mixins.contains(&owner.class) {
            out.extend([Fact::of(owner), Fact::Unknown]);
        }
    }

    /// False if the receiver overrides the method, and has no other way to it.
    fn may_run(&mut self, receiver: Side, owner: Side, method: Callable) -> bool {
        let Some(name) = self.body(method.unit).routines[method.routine as usize].name else { return true };
        let lookup = self.lookup(receiver, name);
        let below = lookup.providers.iter().take_while(|it| it.side != owner);
        let overrides: Vec<_> = below
            .flat_map(|it| it.definitions.iter())
            .filter(|it| it.is_certain)
            .filter_map(|it| self.callable(it))
            .collect();
        let calls_super = |body: &Body| {
            body.ops.iter().any(|it| matches!(it, Op::Call(call) if call.kind == ril_index::outline::CallKind::Super))
        };
        self.touch(Topic::Aliases(name));
        !self.world.index.methods(Topic::Aliases(name)).is_empty()
            || overrides.into_iter().all(|it| calls_super(self.body(it.unit)))
    }

    fn called_on(&mut self, method: Callable, out: &mut Facts) {
        if self.body(method.unit).routines[method.routine as usize].name.is_some() {
            out.extend(self.ask(Goal::Callers(method)).iter().map(|&fact| match fact {
                Fact::Caller(_, receiver) => receiver.map_or(Fact::Unknown, Fact::of),
                caveat => caveat,
            }));
        }
    }

    /// Within a method, a block is taken to keep its `self` under a name that Ruby's core has, such as `each`.
    fn may_keep_block(&mut self, call: Place) -> bool {
        let name = self.call(call).name;
        name == ril_index::symbol::NEW
            || !self.world.library.declarers.contains_key(&name) && !self.definitions(name).is_empty()
    }

    /// Whether the operation is the `self` of its unit's method.
    pub(super) fn is_own_self(body: &Body, op: OpId) -> bool {
        let is_inherited = |it: RoutineId| it == 0 || body.routines[it as usize].this == This::Outer;
        matches!(body[body.resolve(op)], Op::SelfValue) && body.nesting(body.homes[op as usize]).all(is_inherited)
    }
}
