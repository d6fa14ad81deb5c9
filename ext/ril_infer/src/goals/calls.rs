//! The value of a call, and the context in which its callee runs.

use super::declared::Instantiation;
use super::lookup::Identity;
use super::responders::Callee;
use super::*;
use ril_index::outline::{Op, UnitKind};
use ril_index::signatures::{Origin, Signature, Type};
use ril_index::symbol::{NEW, sym};

/// The methods of arrays and hashes that take one element by its key or index.
const KEYED: [Sym; 4] = [sym("[]"), sym("fetch"), sym("at"), sym("dig")];

/// Only among methods with so few calls does a context hold the callers of a caller.
const MAX_CALLS_OF_WRAPPER: usize = 4;
/// In a whole project, a method with more calls than this is solved once for all its callers.
const MAX_CALLS_FOR_OWN_CONTEXT: usize = 16;

/// The calls of a method, each with the context of the code there.
#[derive(Default)]
pub(super) struct Sites {
    pub calls: Vec<(Place, Context)>,
    pub caveats: Vec<Caveat>,
}

/// What a call needs to know of its callee.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    result: OpId,
    /// A signature says what it returns.
    has_declared_result: bool,
    may_be_replaced: bool,
    call_count: usize,
    has_rivals: bool,
    /// The one side that has the method, unless there are several.
    only_receiver: Option<Side>,
}

impl Solver<'_> {
    pub(super) fn traits(&mut self, method: Callable) -> Traits {
        self.once_if_solving_all(&self.tables.shortcuts.methods, method, |this| this.read_traits(method))
    }

    fn read_traits(&mut self, method: Callable) -> Traits {
        let routine = self.routine(method);
        let receivers = self.identity(method).and_then(|identity| identity.owner).map(|owner| self.receivers(owner));
        let tells_result = |signature: Arc<Signature>| {
            signature.overloads.iter().all(|overload| overload.function.result().is_informative())
        };
        let is_described = routine.description.as_ref().is_some_and(|description| description.signature.is_some());
        Traits {
            result: routine.result,
            has_declared_result: is_described || self.declaration(method).is_some_and(tells_result),
            may_be_replaced: self.may_be_replaced(method),
            call_count: self.world.graph(method.unit).calls(),
            has_rivals: self.is_solving_all() && self.copies_of(method) > 1,
            only_receiver: if let Some(&[only]) = receivers { Some(only) } else { None },
        }
    }

    fn may_be_replaced(&mut self, method: Callable) -> bool {
        let Some(Identity { owner: Some(owner), name }) = self.identity(method) else { return false };
        !is_library_unit(method.unit)
            && self.definitions(name).of(owner).iter().any(|definition| definition.may_be_replaced)
    }

    pub(super) fn call_result(&mut self, place: Place, context: Context, out: &mut Facts) {
        if let Some(broken) = self.call(place).breaks {
            self.value(place.at(broken), context, out);
        }
        for target in self.targets(place, context) {
            match (&target.callee, target.receiver) {
                _ if target.is_aside => {}
                (&Callee::Routine(method), receiver) if self.is_too_large_to_read(method, receiver, place) => {
                    out.push(UNKNOWN)
                }
                (&Callee::Routine(method), receiver) => self.method_result(method, receiver, place, context, out),
                (Callee::Native(signature), receiver) => self.native_result(signature, receiver, place, context, out),
                (Callee::Allocation, Fact::Module(ClassId::PROC)) => self.blocks_at(place, context, out),
                (Callee::Allocation, Fact::Module(class)) => out.push(self.allocated(class, place)),
                (&Callee::Closure(closure), _) => {
                    let is_callers_block = context.site().is_some_and(|site| self.is_block_of(closure, site));
                    let context = if is_callers_block { self.caller_context(context) } else { Context::ALL_RUNS };
                    self.closure_result(closure, context, out);
                }
                (&Callee::Caveat(caveat), _) => out.push(Fact::Caveat(caveat)),
                _ => {}
            }
        }
    }

    /// Whether the closure is written at the call.
    pub(super) fn is_block_of(&mut self, closure: Place, site: Place) -> bool {
        self.call(site).block.is_some_and(|block| site.at(block) == closure)
    }

    /// What a generic class of Ruby's own holds is followed for each place that makes one.
    pub(super) fn allocated(&self, class: ClassId, place: Place) -> Fact {
        let is_native = || match self.world.namespace.classes.get(&class) {
            Some(known) if known.signature == Some(Origin::Core) => true,
            Some(known) => !known.is_in_source && known.signature != Some(Origin::Gem),
            None => false,
        };
        if self.is_generic(class) && is_native() { Fact::made_at(class, place) } else { Fact::Instance(class) }
    }

    pub(super) fn is_generic(&self, class: ClassId) -> bool {
        self.world.library.declared(class).is_some_and(|declared| !declared.parameters.is_empty())
    }

    pub(super) fn closure_result(&mut self, closure: Place, context: Context, out: &mut Facts) {
        let body = self.body(closure.unit);
        if let Op::Closure { routine, .. } = body[closure.op] {
            self.value(closure.at(body.routines[routine as usize].result), context, out);
        }
    }

    fn method_result(&mut self, method: Callable, receiver: Fact, site: Place, context: Context, out: &mut Facts) {
        let traits = self.traits(method);
        if traits.has_declared_result
            && let Some(signature) = self.declaration(method)
        {
            return self.native_result(&signature, receiver, site, context, out);
        }
        let result = Place { unit: method.unit, op: traits.result };
        let inner = self.callee_context(method, receiver, site, context);
        let start = out.len();
        self.value(result, inner, out);
        if traits.may_be_replaced {
            out.push(UNKNOWN);
        }
        if out[start..].contains(&UNKNOWN) {
            self.observed_result(method, Some((site, context)), out);
        }
    }

    fn native_result(&mut self, signature: &Signature, receiver: Fact, site: Place, context: Context, out: &mut Facts) {
        if Self::makes_closure(signature) {
            return self.blocks_at(site, context, out);
        }
        if signature.name == sym("class")
            && let Some(side) = receiver.side()
        {
            let of_module = if self.world.namespace.is_module(side.class) { ClassId::MODULE } else { ClassId::CLASS };
            return out.push(Fact::Module(if side.singleton { of_module } else { side.class }));
        }
        if self.world.namespace.origin(signature.owner.class) == Some(Origin::Core)
            && self.amend_result(signature, receiver, site, context, out)
        {
            return;
        }
        let is_collection =
            matches!(signature.owner.class, ClassId::ARRAY | ClassId::HASH) && !signature.owner.singleton;
        let key = if is_collection { self.key_taken(signature, site) } else { None };
        for overload in self.overloads(signature, receiver, site, context, out) {
            let result = overload.function.result();
            // Older signatures leave out the nil for a missing element.
            if is_collection && signature.name == sym("[]") && matches!(result, Type::Held(_)) {
                out.push(NIL);
            }
            let gives_collection =
                result.any(&|part| matches!(part, Type::Class(_, arguments) if !arguments.is_empty()));
            let key = if gives_collection { None } else { key };
            self.instantiate(
                result,
                &Instantiation { key, ..Instantiation::of_call(site, context, receiver, &overload) },
                out,
            );
        }
    }

    /// The one element that a method of an array or a hash gives.
    fn key_taken(&mut self, signature: &Signature, site: Place) -> Option<Key> {
        let (name, class) = (signature.name, signature.owner.class);
        let is_keyed = KEYED.contains(&name) || name == sym("delete") && class == ClassId::HASH;
        match self.call(site).arguments.first() {
            Some(first) if is_keyed && !first.is_splat => self.key(site.at(first.value)),
            None if name == sym("first") && class == ClassId::ARRAY => Some(Key::Index(0)),
            _ => None,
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
            return Context::ALL_RUNS;
        }
        let traits = self.traits(callee);
        let is_too_large = self.is_solving_all() && traits.call_count > MAX_CALLS_FOR_OWN_CONTEXT;
        let is_guessed = receiver == UNKNOWN || traits.has_rivals;
        let sites = if callee.unit == site.unit || is_too_large || is_guessed {
            Context::ALL_RUNS.sites
        } else if traits.call_count.max(self.world.graph(site.unit).calls()) <= MAX_CALLS_OF_WRAPPER {
            let [first, second, _] = self.relevant(site, context).sites;
            [Some(site), first, second]
        } else {
            [Some(site), None, None]
        };
        Context { receiver: traits.distinct(receiver.side()), sites }
    }

    /// The context of the code at the innermost site.
    pub(super) fn caller_context(&mut self, context: Context) -> Context {
        let [Some(site), second, third] = context.sites else { return Context::ALL_RUNS };
        if context.receiver.is_none() {
            return Context { receiver: None, sites: [second, third, None] };
        }
        let (body, call) = (self.body(site.unit), self.call(site));
        let is_on_self = call.name != NEW && body.kind == UnitKind::Method && Self::is_own_self(body, call.receiver);
        let receiver =
            if is_on_self { self.traits(Callable::method(site.unit)).distinct(context.receiver) } else { None };
        Context { receiver, sites: [second, third, None] }
    }

    /// The calls of the method in the context, nearest first.
    pub(super) fn sites(&mut self, method: Callable, context: Context) -> Sites {
        let context = if method.routine == 0 { context } else { Context::ALL_RUNS };
        if let Some(site) = context.site() {
            return Sites { calls: vec![(site, self.caller_context(context))], caveats: Vec::new() };
        }
        let (mut places, mut sites) = (Vec::new(), Sites::default());
        for &caller in self.callers_of(method).iter() {
            match caller {
                Caller::Call(_, Some(receiver)) if context.receiver.is_some_and(|wanted| wanted != receiver) => {}
                Caller::Call(site, _) => places.push(site),
                Caller::Caveat(caveat) => sites.caveats.push(caveat),
            }
        }
        places.dedup();
        self.order_by_nearness(method.unit, &mut places, usize::MAX);
        for site in places {
            sites.calls.push((site, self.caller_context(Context { sites: [Some(site), None, None], ..context })));
        }
        sites
    }
}

impl Traits {
    /// The receiver, unless the method can have no other.
    fn distinct(self, receiver: Option<Side>) -> Option<Side> {
        if receiver == self.only_receiver { None } else { receiver }
    }
}
