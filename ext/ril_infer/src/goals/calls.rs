//! The value of a call, and the context in which its callee runs.

use super::declared::Instantiation;
use super::responders::{Callee, Target};
use super::*;
use ril_index::outline::Op;
use ril_index::signatures::{Origin, Signature, Type};
use ril_index::symbol::sym;

/// Those that take one element by its key or index.
const KEYED: [Sym; 5] = [sym("[]"), sym("fetch"), sym("at"), sym("dig"), sym("delete")];

/// Only among methods with so few calls does a context hold the callers of a caller.
const MAX_CALLS_OF_WRAPPER: usize = 4;

impl Solver<'_> {
    pub(super) fn call_result(&mut self, place: Place, context: Context, out: &mut Facts) {
        let call = self.call(place);
        call.breaks.into_iter().for_each(|it| self.value(place.at(it), context, out));
        for target in self.targets(place, context).into_iter().filter(|it| !it.constructs) {
            match (&target.callee, target.receiver) {
                (&Callee::Routine(callable), _) => self.method_result(callable, &target, place, context, out),
                (Callee::Native(signature), _) => self.native_result(signature, target.receiver, place, context, out),
                (Callee::Allocation, Fact::Module(ClassId::PROC)) => self.blocks_at(place, context, out),
                (Callee::Allocation, Fact::Module(class)) => out.push(self.allocated(class, place)),
                (&Callee::Closure(closure), _) => {
                    let is_callers = context.sites[0]
                        .is_some_and(|site| self.call(site).block.map(|it| site.at(it)) == Some(closure));
                    let context = if is_callers { self.caller_context(context) } else { Context::default() };
                    self.closure_result(closure, context, out);
                }
                (&Callee::Caveat(fact), _) => out.push(fact),
                _ => {}
            }
        }
    }

    /// What a generic class of Ruby's own holds is followed for each place that makes one.
    pub(super) fn allocated(&self, class: ClassId, place: Place) -> Fact {
        let is_generic = self.world.library.declared(class).is_some_and(|it| !it.parameters.is_empty());
        let is_native = self
            .world
            .namespace
            .classes
            .get(&class)
            .is_some_and(|it| it.signature == Some(Origin::Core) || !it.is_in_source);
        if is_generic && is_native { Fact::Made(Object { class, place, shape: 0 }) } else { Fact::Instance(class) }
    }

    pub(super) fn closure_result(&mut self, closure: Place, context: Context, out: &mut Facts) {
        let body = self.body(closure.unit);
        if let Op::Closure { routine, .. } = body[closure.op] {
            self.value(closure.at(body.routines[routine as usize].result), context, out);
        }
    }

    fn method_result(&mut self, callable: Callable, target: &Target, place: Place, context: Context, out: &mut Facts) {
        let is_telling = |it: &Signature| it.overloads.iter().all(|it| it.function.result().is_informative());
        if let Some(signature) = self.declaration(callable).filter(|it| is_telling(it)) {
            return self.native_result(&signature, target.receiver, place, context, out);
        }
        let result =
            Place { unit: callable.unit, op: self.body(callable.unit).routines[callable.routine as usize].result };
        let inner = self.callee_context(callable, target.receiver, place, context);
        let start = out.len();
        self.value(result, inner, out);
        if out[start..].contains(&Fact::Unknown) {
            self.observed_result(callable, Some((place, context)), out);
        }
    }

    fn native_result(
        &mut self,
        signature: &Signature,
        receiver: Fact,
        place: Place,
        context: Context,
        out: &mut Facts,
    ) {
        let (call, name) = (self.call(place), signature.name);
        if Self::makes_closure(signature) {
            return self.blocks_at(place, context, out);
        }
        if name == sym("class")
            && let Some(side) = receiver.side()
        {
            let of_module = if self.world.namespace.is_module(side.class) { ClassId::MODULE } else { ClassId::CLASS };
            return out.push(Fact::Module(if side.singleton { of_module } else { side.class }));
        }
        if self.world.namespace.classes.get(&signature.owner.class).is_some_and(|it| it.signature == Some(Origin::Core))
            && self.amend_result(signature, receiver, place, context, out)
        {
            return;
        }
        let is_collection =
            matches!(signature.owner.class, ClassId::ARRAY | ClassId::HASH) && !signature.owner.singleton;
        let key = match &*call.arguments {
            [first, ..]
                if KEYED.contains(&name)
                    && !first.is_splat
                    && (name != sym("delete") || signature.owner.class == ClassId::HASH) =>
            {
                self.key(place.at(first.value))
            }
            [] if name == sym("first") => Some(Key::Index(0)),
            _ => None,
        };
        let key = key.filter(|_| is_collection && (name != sym("first") || signature.owner.class == ClassId::ARRAY));
        for overload in self.overloads(signature, receiver, place, context, out) {
            let result = overload.function.result();
            // Older signatures leave out the nil for a missing element.
            out.extend((is_collection && name == sym("[]") && matches!(result, Type::Held(_))).then_some(NIL));
            let key = key.filter(|_| !result.any(&|it| matches!(it, Type::Class(_, parts) if !parts.is_empty())));
            self.instantiate(
                result,
                &Instantiation { key, ..Instantiation::of_call(place, context, receiver, &overload) },
                out,
            );
        }
    }

    pub(super) fn makes_closure(signature: &Signature) -> bool {
        signature.owner.class == ClassId::KERNEL && [sym("proc"), sym("lambda")].contains(&signature.name)
    }

    /// A method that `define_method` made shares its unit with others, and so has no context.
    pub(super) fn callee_context(
        &mut self,
        callee: Callable,
        receiver: Fact,
        site: Place,
        context: Context,
    ) -> Context {
        if callee.routine != 0 {
            return Context::default();
        }
        let [first, second, _] = self.relevant(site, context).sites;
        self.body(callee.unit);
        let sites = match (self.world.graph(callee.unit).calls(), self.world.graph(site.unit).calls()) {
            _ if callee.unit == site.unit => [None; 3],
            (..=MAX_CALLS_OF_WRAPPER, ..=MAX_CALLS_OF_WRAPPER) => [Some(site), first, second],
            _ => [Some(site), None, None],
        };
        Context { receiver: self.distinct(callee, receiver.side()), sites }
    }

    /// The receiver, unless the method can have no other.
    fn distinct(&mut self, method: Callable, receiver: Option<Side>) -> Option<Side> {
        let owner = self.identity(method).and_then(|it| it.0);
        receiver.filter(|&it| owner.is_none_or(|owner| self.receivers(owner) != [it]))
    }

    /// The context of the code at the innermost site.
    pub(super) fn caller_context(&mut self, context: Context) -> Context {
        let [Some(site), second, third] = context.sites else { return Context::default() };
        let (body, call) = (self.body(site.unit), self.call(site));
        let is_on_self = call.name != ril_index::symbol::NEW
            && body.kind == ril_index::outline::UnitKind::Method
            && Self::is_own_self(body, call.receiver);
        let receiver = context.receiver.filter(|_| is_on_self);
        Context {
            receiver: receiver.and_then(|it| self.distinct(Callable::method(site.unit), Some(it))),
            sites: [second, third, None],
        }
    }

    /// Each call of the method in the context, with the context of the code there. Caveats go to `out`.
    pub(super) fn sites(&mut self, method: Callable, context: Context, out: &mut Facts) -> Vec<(Place, Context)> {
        let context = if method.routine == 0 { context } else { Context::default() };
        if let Some(site) = context.sites[0] {
            return vec![(site, self.caller_context(context))];
        }
        let mut sites = Vec::new();
        for &fact in self.ask(Goal::Callers(method)).iter() {
            match fact {
                Fact::Caller(site, receiver)
                    if receiver.zip(context.receiver).is_none_or(|(one, other)| one == other) =>
                {
                    sites.push(site)
                }
                _ => out.extend(fact.is_caveat().then_some(fact)),
            }
        }
        sites.dedup();
        self.world.keep_nearest(method.unit, &mut sites, usize::MAX);
        sites
            .into_iter()
            .map(|site| (site, self.caller_context(Context { sites: [Some(site), None, None], ..context })))
            .collect()
    }
}
