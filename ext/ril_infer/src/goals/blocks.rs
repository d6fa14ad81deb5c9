//! Which blocks a method is given, and what a block is given.

use super::arguments::{Argument, Arguments, Source};
use super::declared::Instantiation;
use super::responders::{Callee, Search, is_invocation};
use super::*;
use ril_index::outline::{CallKind, Op, UnitKind};
use ril_index::signatures::{Signature, Type};
use ril_index::symbol::{INITIALIZE, sym};
use ril_ir::ParameterKind;
use smallvec::SmallVec;

/// These run their block with the receiver as `self`. The second kind also passes its arguments on.
const EVALS: [Sym; 3] = [sym("instance_eval"), sym("class_eval"), sym("module_eval")];
const EXECS: [Sym; 3] = [sym("instance_exec"), sym("class_exec"), sym("module_exec")];
/// These make their block a method.
pub(super) const DEFINERS: [Sym; 2] = [sym("define_method"), sym("define_singleton_method")];
/// These give another closure, which calls the receiver.
pub(super) const COMBINATORS: [Sym; 3] = [sym("curry"), sym(">>"), sym("<<")];

impl Solver<'_> {
    pub(super) fn blocks_given(&mut self, method: Callable, context: Context, out: &mut Facts) {
        let sites = self.sites(method, context);
        out.extend(sites.caveats.into_iter().map(Fact::Caveat));
        for (site, outer) in sites.calls {
            self.blocks_at(site, outer, out);
        }
    }

    /// The procs that the call passes, and nil if it may pass none.
    pub(super) fn blocks_at(&mut self, site: Place, context: Context, out: &mut Facts) {
        let (body, call) = (self.body(site.unit), self.call(site));
        let to_proc = |fact: Fact| match fact {
            NIL | Fact::Closure(_) | Fact::Caveat(_) | Fact::Absent => fact,
            _ => Fact::Instance(ClassId::PROC),
        };
        match call.block {
            Some(block) => out.extend(self.values(site.at(block), context).into_iter().map(to_proc)),
            None if body.passes_own_block(call) => {
                self.include(Goal::Block(Callable::method(site.unit), Context::ALL_RUNS), out)
            }
            None => out.push(NIL),
        }
    }

    pub(super) fn block_result(&mut self, site: Place, context: Context, out: &mut Facts) {
        let mut blocks = Facts::new();
        self.blocks_at(site, context, &mut blocks);
        for block in blocks {
            match block {
                NIL => {}
                Fact::Closure(closure) => {
                    let context = if self.is_block_of(closure, site) { context } else { Context::ALL_RUNS };
                    self.closure_result(closure, context, out);
                }
                _ => out.push(block.as_doubt()),
            }
        }
    }

    pub(super) fn yielded(&mut self, site: Place, context: Context, want: Want, out: &mut Facts) {
        // An unknown callee may be a DSL, which runs the block with another `self`.
        let has_doubts =
            want != Want::This || self.body(site.unit).kind != UnitKind::Method || !self.is_core_iterator(site);
        for target in self.targets(site, context) {
            match (&target.callee, target.receiver) {
                (&Callee::Routine(method), receiver) if self.is_too_large_to_read(method, receiver, site) => {
                    out.push(UNKNOWN)
                }
                (&Callee::Routine(method), receiver) => {
                    let inner = self.callee_context(method, receiver, site, context);
                    self.yields_of(method, inner, want, out);
                }
                (Callee::Allocation, Fact::Module(ClassId::PROC)) => self.invocations(site, context, want, out),
                (Callee::Native(_), Fact::Instance(ClassId::PROC)) if target.is_aside => {}
                (Callee::Native(signature), _) if Self::makes_closure(signature) => {
                    self.invocations(site, context, want, out)
                }
                (Callee::Native(signature), receiver) if want == Want::This => {
                    if EVALS.contains(&signature.name) || EXECS.contains(&signature.name) {
                        out.push(receiver);
                    } else if DEFINERS.contains(&signature.name) {
                        out.push(UNKNOWN);
                    }
                }
                (Callee::Native(signature), receiver) => {
                    self.native_yields(signature, receiver, site, context, want, out)
                }
                (&Callee::Caveat(caveat), _) if has_doubts => out.push(Fact::Caveat(caveat)),
                (Callee::Closure(_), _) if has_doubts => out.push(UNKNOWN),
                _ => {}
            }
        }
    }

    fn native_yields(
        &mut self,
        signature: &Signature,
        receiver: Fact,
        site: Place,
        context: Context,
        want: Want,
        out: &mut Facts,
    ) {
        if EXECS.contains(&signature.name) {
            let arguments = self.arguments_at(site, context);
            return self.deliver(want, &arguments, out);
        }
        self.amend_yields(signature, site, out);
        if self.may_yield_unpacked(receiver) && !self.unpacks(want) {
            out.push(UNKNOWN);
        }
        let (itself, anything) = (Type::Receiver, Type::Any);
        if !self.form(site).overloads(signature).any(|overload| overload.block.is_some()) {
            out.push(UNKNOWN);
        }
        for overload in self.overloads(signature, receiver, site, context, out) {
            let Some((block, _)) = &overload.block else { continue };
            let instantiation =
                Instantiation { is_inner: true, ..Instantiation::of_call(site, context, receiver, &overload) };
            let argument = |declared, is_splat| Argument { source: Source::Typed(declared, &instantiation), is_splat };
            let mut items = SmallVec::new();
            if signature.name == INITIALIZE && signature.owner.class == ClassId::HASH {
                // The block of `Hash.new` gets the hash itself, and whatever key is missing.
                items.extend([argument(&itself, false), argument(&anything, false)]);
            } else {
                items.extend(block.required.iter().chain(&block.optional).map(|declared| argument(declared, false)));
            }
            // A signature may leave out all that its block is given, as that of `Fiber.new` does.
            if block.rest.is_some() || items.is_empty() {
                items.push(argument(&anything, true));
            }
            self.deliver(want, &Arguments { items, has_keywords: false }, out);
        }
    }

    /// An enumerator of tuples may yield their parts as several values, which its signature cannot say.
    fn may_yield_unpacked(&self, receiver: Fact) -> bool {
        let Some(Object { class, declared: Some(id), .. }) = receiver.object() else { return false };
        self.is_enumerator(class) && matches!(self.tables.collection(id).declared.parts(), [Type::Tuple(_), ..])
    }

    /// Whether the block takes one array just as it takes the elements of that.
    fn unpacks(&mut self, want: Want) -> bool {
        let Want::Parameter(parameter, _) = want else { return false };
        arguments::spreads_an_array(self.body(parameter.unit).home(parameter.op))
    }

    fn yields_of(&mut self, method: Callable, context: Context, want: Want, out: &mut Facts) {
        let body = self.body(method.unit);
        let at = |op: OpId| Place { unit: method.unit, op };
        // A `yield` in the block of `define_method` belongs to the method around that.
        for op in body.ids().filter(|_| method.routine == 0) {
            let Some(call) = body.call(op) else { continue };
            if call.kind == CallKind::Yield {
                let arguments = self.arguments_at(at(op), context);
                self.deliver(want, &arguments, out);
            } else if body.passes_own_block(call) {
                self.include(Goal::Yielded(at(op), self.relevant(at(op), context), want), out);
            }
        }
        if let Some(block) =
            self.routine(method).parameters.iter().find(|parameter| parameter.kind == ParameterKind::Block)
        {
            self.invocations(at(block.op), context, want, out);
        }
    }

    /// What is given to the closure that is the value of the operation, wherever that goes.
    pub(super) fn invocations(&mut self, origin: Place, context: Context, want: Want, out: &mut Facts) {
        let is_parameter = matches!(self.body(origin.unit)[origin.op], Op::Parameter(_));
        let context_at =
            |site: Place| if site.unit == origin.unit && is_parameter { context } else { Context::ALL_RUNS };
        for &usage in self.usages_of_closure(origin).iter() {
            match usage {
                Usage::Block(site) => {
                    self.include(Goal::Yielded(site, self.relevant(site, context_at(site)), want), out)
                }
                Usage::Receiver(_) if want == Want::This => {}
                Usage::Receiver(site) => self.invocation(site, context_at(site), want, out),
                Usage::Caveat(caveat) => out.push(Fact::Caveat(caveat)),
            }
        }
    }

    /// What a call gives to a closure that may be its receiver.
    fn invocation(&mut self, site: Place, context: Context, want: Want, out: &mut Facts) {
        let call = self.call(site);
        let is_surely_invoked = call.name != sym("[]") && is_invocation(call.name);
        let is_closure = |fact: &Fact| matches!(*fact, Fact::Closure(_) | Fact::Instance(ClassId::PROC) | UNKNOWN);
        if !is_surely_invoked && !self.values(site.at(call.receiver), Context::ALL_RUNS).iter().any(is_closure) {
            return;
        }
        if is_invocation(call.name) {
            let arguments = self.arguments_at(site, context);
            self.deliver(want, &arguments, out);
        } else if COMBINATORS.contains(&call.name) {
            out.push(UNKNOWN);
        }
    }

    fn deliver(&mut self, want: Want, arguments: &Arguments, out: &mut Facts) {
        match (want, &arguments.items[..]) {
            (Want::Parameter(parameter, key), _) => self.bind(parameter, key, arguments, out),
            (Want::This, _) => {}
            (Want::First, []) => out.push(NIL),
            (Want::First, [only]) if !only.is_splat => self.read(only.source, out),
            (Want::First, _) => out.push(UNKNOWN),
        }
    }

    pub(super) fn enumerated(&mut self, side: Side, out: &mut Facts) {
        let lookup = self.lookup(side, sym("each"));
        let definitions = lookup.providers.first().map_or(&[][..], |provider| &provider.definitions);
        let Some(first) = definitions.first() else { return out.push(UNKNOWN) };
        let search = Search::new(Fact::of(side), sym("each"), Place { unit: first.unit, op: 0 }, true);
        let mut targets = Vec::new();
        for definition in definitions {
            self.follow(definition, search, &mut targets);
        }
        for target in targets {
            match target.callee {
                Callee::Routine(method) => {
                    let receiver = (method.routine == 0).then_some(side);
                    self.yields_of(method, Context::on(receiver), Want::First, out);
                }
                Callee::Declaration(_) => {}
                _ => out.push(UNKNOWN),
            }
        }
    }
}
