//! Which blocks a method is given, and what a block is given.

use super::arguments::{Arguments, Source};
use super::declared::Instantiation;
use super::responders::{Callee, Search, is_invocation};
use super::*;
use ril_index::outline::{CallKind, Op, UnitKind};
use ril_index::signatures::Signature;
use ril_index::symbol::sym;
use ril_ir::ParameterKind;

const EVALUATIONS: [Sym; 6] = [
    sym("instance_eval"),
    sym("instance_exec"),
    sym("class_eval"),
    sym("class_exec"),
    sym("module_eval"),
    sym("module_exec"),
];

impl Solver<'_> {
    pub(super) fn blocks_given(&mut self, method: Callable, context: Context, out: &mut Facts) {
        for (site, outer) in self.sites(method, context, out) {
            self.blocks_at(site, outer, out);
        }
    }

    /// The procs that the call passes, and nil if it may pass none.
    pub(super) fn blocks_at(&mut self, site: Place, context: Context, out: &mut Facts) {
        let (body, call) = (self.body(site.unit), self.call(site));
        match call.block {
            Some(block) => out.extend(self.values(site.at(block), context).into_iter().map(|fact| match fact {
                Fact::Instance(_) | Fact::Module(_) | Fact::Made(_) if fact != NIL => Fact::Instance(ClassId::PROC),
                _ => fact,
            })),
            None if body.passes_own_block(call) => {
                self.include(Goal::Block(Callable::method(site.unit), Context::default()), out)
            }
            None => out.push(NIL),
        }
    }

    pub(super) fn block_result(&mut self, site: Place, context: Context, out: &mut Facts) {
        let mut blocks = Facts::new();
        self.blocks_at(site, context, &mut blocks);
        for fact in blocks.into_iter().filter(|&it| it != NIL) {
            match fact {
                Fact::Closure(closure) => {
                    let is_written_here = self.call(site).block.map(|it| site.at(it)) == Some(closure);
                    self.closure_result(closure, if is_written_here { context } else { Context::default() }, out);
                }
                _ => out.push(if fact.is_caveat() { fact } else { Fact::Unknown }),
            }
        }
    }

    pub(super) fn yielded(&mut self, site: Place, context: Context, want: Want, out: &mut Facts) {
        // Outside methods, an unknown callee is often a DSL.
        let doubts = want != Want::This || self.body(site.unit).kind != UnitKind::Method;
        for target in self.targets(site, context) {
            match (&target.callee, target.receiver) {
                (&Callee::Routine(method), receiver) => {
                    let inner = self.callee_context(method, receiver, site, context);
                    self.yields_of(method, inner, want, out);
                }
                (Callee::Allocation, Fact::Module(ClassId::PROC)) => self.invocations(site, context, want, out),
                (Callee::Native(_), Fact::Instance(ClassId::PROC)) if target.constructs => {}
                (Callee::Native(signature), _) if Self::makes_closure(signature) => {
                    self.invocations(site, context, want, out)
                }
                (Callee::Native(signature), receiver) if want == Want::This => {
                    out.extend(EVALUATIONS.contains(&signature.name).then_some(receiver));
                    out.extend(
                        [sym("define_method"), sym("define_singleton_method")]
                            .contains(&signature.name)
                            .then_some(Fact::Unknown),
                    );
                }
                (Callee::Native(signature), receiver) => {
                    self.native_yields(signature, receiver, site, context, want, out)
                }
                (&Callee::Caveat(fact), _) if doubts => out.push(fact),
                (Callee::Closure(_), _) if doubts => out.push(Fact::Unknown),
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
        if [sym("instance_exec"), sym("class_exec"), sym("module_exec")].contains(&signature.name) {
            let arguments = self.arguments_at(site, context);
            return self.deliver(want, &arguments, out);
        }
        self.amend_yields(signature, site, out);
        for overload in self.overloads(signature, receiver, site, context, out) {
            let Some((block, _)) = &overload.block else {
                out.push(Fact::Unknown);
                continue;
            };
            let (frame, is_default) = (
                Instantiation { is_inner: true, ..Instantiation::of_call(site, context, receiver, &overload) },
                signature.name == ril_index::symbol::INITIALIZE && signature.owner.class == ClassId::HASH,
            );
            // The block of `Hash.new` gets the hash itself, and whatever key is missing.
            let own = [ril_index::signatures::Type::Receiver, ril_index::signatures::Type::Any];
            let types = if is_default {
                own.iter().collect::<Vec<_>>()
            } else {
                block.required.iter().chain(&block.optional).collect()
            };
            let mut items: smallvec::SmallVec<_> =
                types.into_iter().map(|it| (Source::Typed(it, &frame), false)).collect();
            items.extend(block.rest.is_some().then_some((Source::Typed(&own[1], &frame), true)));
            self.deliver(want, &Arguments { items, has_keywords: false }, out);
        }
    }

    fn yields_of(&mut self, method: Callable, context: Context, want: Want, out: &mut Facts) {
        let body = self.body(method.unit);
        let at = |op| Place { unit: method.unit, op };
        for (op, call) in body.ids().filter(|_| method.routine == 0).filter_map(|op| Some((op, body.call(op)?))) {
            if call.kind == CallKind::Yield {
                let arguments = self.arguments_at(at(op), context);
                self.deliver(want, &arguments, out);
            } else if body.passes_own_block(call) {
                self.include(Goal::Yielded(at(op), self.relevant(at(op), context), want), out);
            }
        }
        for parameter in
            body.routines[method.routine as usize].parameters.iter().filter(|it| it.kind == ParameterKind::Block)
        {
            self.invocations(at(parameter.op), context, want, out);
        }
    }

    /// What is given to the closure that is the value of the operation, wherever that goes.
    pub(super) fn invocations(&mut self, origin: Place, context: Context, want: Want, out: &mut Facts) {
        let is_parameter = matches!(self.body(origin.unit)[origin.op], Op::Parameter(_));
        let context_at =
            |site: Place| if site.unit == origin.unit && is_parameter { context } else { Context::default() };
        for &fact in self.ask(Goal::Usages(origin, false)).iter() {
            match fact {
                Fact::Passes(site) => {
                    self.include(Goal::Yielded(site, self.relevant(site, context_at(site)), want), out)
                }
                Fact::Receives(site) if want != Want::This => {
                    let call = self.call(site);
                    let is_sure = call.name != sym("[]") && is_invocation(call.name);
                    if is_sure
                        || self
                            .values(site.at(call.receiver), Context::default())
                            .iter()
                            .any(|it| matches!(it, Fact::Closure(_)))
                    {
                        let arguments = self.arguments_at(site, context_at(site));
                        if is_invocation(call.name) {
                            self.deliver(want, &arguments, out)
                        } else {
                            out.extend(
                                [sym("curry"), sym(">>"), sym("<<")].contains(&call.name).then_some(Fact::Unknown),
                            )
                        }
                    }
                }
                _ => out.extend((fact.is_caveat() && want != Want::This).then_some(fact)),
            }
        }
    }

    fn deliver(&mut self, want: Want, arguments: &Arguments, out: &mut Facts) {
        match (want, &arguments.items[..]) {
            (Want::Parameter(parameter, key), _) => self.bind(parameter, key, arguments, out),
            (Want::This, _) => {}
            (Want::First, []) => out.push(NIL),
            (Want::First, &[(only, false)]) => self.read(only, out),
            (Want::First, _) => out.push(Fact::Unknown),
        }
    }

    pub(super) fn enumerated(&mut self, side: Side, out: &mut Facts) {
        let lookup = self.lookup(side, sym("each"));
        let Some(definition) = lookup.providers.first().and_then(|it| it.definitions.first()) else {
            return out.push(Fact::Unknown);
        };
        let (receiver, place, mut found) = (Fact::of(side), Place { unit: definition.unit, op: 0 }, Vec::new());
        let search = Search { receiver, name: sym("each"), from: 0, place, may_be_private: true, aliases: 0 };
        lookup.providers[0].definitions.iter().for_each(|it| self.follow(it, search, &mut found));
        for target in found {
            match target.callee {
                Callee::Routine(method) => {
                    let receiver = (method.routine == 0).then_some(side);
                    self.yields_of(method, Context { receiver, ..Context::default() }, Want::First, out);
                }
                Callee::Declaration(..) => {}
                _ => out.push(Fact::Unknown),
            }
        }
    }
}
