//! Where a collection or a closure goes: forward from the place that makes it, to the calls that use it.
//!
//! It errs on the side of too many calls. Whoever asks checks that the receiver of each can be the object.

use super::responders::is_invocation;
use super::*;
use ril_index::outline::{CallKind, Op, Storage};
use ril_index::signatures::Type;
use ril_index::symbol::sym;
use ril_ir::ParameterKind;
use rustc_hash::FxHashSet;

/// The operations of one unit that have the object as their value, or when true may hold it.
struct Walk {
    unit: UnitId,
    pending: Vec<(OpId, bool)>,
    seen: FxHashSet<(OpId, bool)>,
}

impl Solver<'_> {
    pub(super) fn usages(&mut self, start: Place, is_nested: bool) -> Vec<Usage> {
        let mut usages = Vec::new();
        let out = &mut usages;
        let (body, graph) = (self.body(start.unit), self.world.graph(start.unit));
        let walk = &mut Walk { unit: start.unit, pending: vec![(start.op, is_nested)], seen: FxHashSet::default() };
        while let Some((op, is_nested)) = walk.pending.pop() {
            for &user in graph.users(op) {
                let place = start.at(user);
                match &body[user] {
                    Op::Join(_) | Op::Narrow { .. } | Op::Default { .. } => self.go(walk, place, is_nested, out),
                    Op::Array(items) if is_nested || items.iter().any(|it| it.value == op && !it.is_splat) => {
                        self.go(walk, place, true, out)
                    }
                    Op::Hash(entries) if is_nested || entries.iter().any(|it| it.0.is_some() && it.1 == op) => {
                        self.go(walk, place, true, out)
                    }
                    Op::Element { .. } if is_nested => self.go_if_object(walk, place, out),
                    Op::Leave(_) => self.returned(walk, Callable::around(body, place), is_nested, out),
                    &Op::Write { name, storage, .. } => {
                        let hint = ril_index::index::holder(body, user, storage);
                        for read in self.entries(Topic::Reads(name)) {
                            if self
                                .own_side(hint)
                                .is_none_or(|it| storage == Storage::Global || self.may_share(it, read.hint))
                            {
                                self.go(walk, read.place, is_nested, out);
                            }
                        }
                    }
                    &Op::SetConstant { name, .. } => {
                        let holder = self.holder(place);
                        for read in self.entries(Topic::Reads(name)) {
                            if self.holder(read.place).is_none_or(|it| Some(it) == holder) {
                                self.go(walk, read.place, is_nested, out);
                            }
                        }
                    }
                    Op::Call(call) => self.used_by(walk, call, place, op, is_nested, out),
                    _ => {}
                }
            }
        }
        usages
    }

    fn go(&mut self, walk: &mut Walk, place: Place, is_nested: bool, out: &mut Vec<Usage>) {
        if place.unit != walk.unit {
            self.include(Goal::Usages(place, is_nested), out);
        } else if walk.seen.insert((place.op, is_nested)) {
            walk.pending.push((place.op, is_nested));
        }
    }

    /// For what is taken out of a holder, which may be any of its elements.
    fn go_if_object(&mut self, walk: &mut Walk, place: Place, out: &mut Vec<Usage>) {
        let is_used = !self.body(place.unit).ops.is_empty() && !self.world.graph(place.unit).users(place.op).is_empty();
        if is_used
            && self.values(place, Context::ALL_RUNS).iter().any(|it| matches!(it, Fact::Made(_) | Fact::Closure(_)))
        {
            self.go(walk, place, true, out);
        }
    }

    fn returned(&mut self, walk: &mut Walk, from: Callable, is_nested: bool, out: &mut Vec<Usage>) {
        let body = self.body(from.unit);
        let routine = &body.routines[from.routine as usize];
        if routine.name.is_some() {
            let sites = self.sites(from, Context::ALL_RUNS);
            out.extend(sites.caveats.into_iter().map(Usage::Caveat));
            for (site, _) in sites.calls {
                if routine.name != Some(ril_index::symbol::INITIALIZE) {
                    self.go(walk, site, is_nested, out);
                }
            }
            return;
        }
        let Some(closure) = routine.closure.map(|op| Place { unit: from.unit, op }) else { return };
        let (mut origin, mut is_kept) = (closure, true);
        if let Op::Closure { call: Some(call), .. } = body[closure.op] {
            origin = closure.at(call);
            is_kept = [sym("lambda"), sym("proc"), ril_index::symbol::NEW].contains(&self.call(origin).name);
            self.go_if_object(walk, origin, out);
            for &fact in self.responders_of(origin).iter() {
                let Responder::Method(callee, _) = fact else { continue };
                let inner = self.body(callee.unit);
                for op in inner
                    .ids()
                    .filter(|&it| inner.call(it).is_some_and(|it| it.kind == CallKind::Yield || it.name == sym("call")))
                {
                    self.go(walk, Place { unit: callee.unit, op }, is_nested, out);
                }
            }
        }
        if is_kept {
            for &fact in self.usages_of(origin).iter() {
                if let Usage::Receiver(site) | Usage::Block(site) = fact {
                    self.go_if_object(walk, site, out);
                }
            }
        }
    }

    fn used_by(&mut self, walk: &mut Walk, call: &Call, site: Place, op: OpId, is_nested: bool, out: &mut Vec<Usage>) {
        if call.breaks == Some(op) {
            self.go(walk, site, is_nested, out);
        }
        out.extend((call.block == Some(op)).then_some(Usage::Block(site)));
        if call.receiver == op {
            let is_question = self.world.texts[call.name].ends_with('?') && call.name != sym("add?");
            out.extend((!is_question).then_some(Usage::Receiver(site)));
            if is_nested && !is_question {
                self.spread(walk, site, out);
            } else if self.gives_self(call.name) {
                self.go(walk, site, false, out);
                if [sym("tap"), sym("then"), sym("yield_self")].contains(&call.name) {
                    self.spread(walk, site, out);
                }
            }
        }
        for (index, item) in call.arguments.iter().enumerate().filter(|it| it.1.value == op) {
            let is_keywords = call.has_keywords && index + 1 == call.arguments.len();
            let is_placed = !is_keywords && !call.arguments[..=index].iter().any(|it| it.is_splat);
            if is_nested || !item.is_splat {
                self.passed(walk, site, is_placed.then_some(index), is_nested, out);
            }
        }
    }

    /// To the result of the call, and to the parameters of its block.
    fn spread(&mut self, walk: &mut Walk, site: Place, out: &mut Vec<Usage>) {
        self.go_if_object(walk, site, out);
        let (body, call) = (self.body(site.unit), self.call(site));
        for parameter in body.block_of(call).iter().flat_map(|&it| &body.routines[it as usize].parameters) {
            self.go_if_object(walk, site.at(parameter.op), out);
        }
    }

    fn passed(&mut self, walk: &mut Walk, site: Place, index: Option<usize>, is_nested: bool, out: &mut Vec<Usage>) {
        let call = self.call(site);
        let mut last = None;
        for &fact in self.responders_of(site).iter() {
            let callee = match fact {
                Responder::Method(callee, _) => callee,
                Responder::Closure(closure) => match self.body(closure.unit)[closure.op] {
                    Op::Closure { routine, .. } => Callable { unit: closure.unit, routine },
                    _ => continue,
                },
                _ if fact.is_native() && (!is_invocation(call.name) || call.name == sym("[]")) => {
                    self.passed_natively(walk, site, out);
                    continue;
                }
                Responder::Declaration(_) | Responder::Caveat(Caveat::Given(_)) => continue,
                _ => {
                    out.push(Usage::UNKNOWN);
                    continue;
                }
            };
            if last.replace(callee) == Some(callee) {
                continue;
            }
            let routine = &self.body(callee.unit).routines[callee.routine as usize];
            let at = |op| Place { unit: callee.unit, op };
            let is_fixed = |index: usize| {
                routine
                    .parameters
                    .get(..=index)
                    .is_some_and(|it| it.iter().all(|it| it.kind == ParameterKind::Required))
            };
            match index.filter(|&it| {
                is_fixed(it) && (routine.is_lambda || call.arguments.len() > 1 || routine.parameters.len() == 1)
            }) {
                Some(index) => self.go(walk, at(routine.parameters[index].op), is_nested, out),
                None => routine
                    .parameters
                    .iter()
                    .filter(|it| it.kind != ParameterKind::Block)
                    .for_each(|it| self.go_if_object(walk, at(it.op), out)),
            }
        }
    }

    /// Ruby's own method may store its argument in the receiver, or give it back. Only a generic one can do either.
    fn passed_natively(&mut self, walk: &mut Walk, site: Place, out: &mut Vec<Usage>) {
        let (call, mut is_generic) = (self.call(site), false);
        for receiver in self.values(site.at(call.receiver), Context::ALL_RUNS) {
            let Some(signature) = receiver.side().and_then(|it| self.native(it, call.name)) else { continue };
            let takes = |test: fn(&Type) -> bool| {
                signature.overloads.iter().any(|it| it.function.positionals().any(|it| it.any(&test)))
            };
            is_generic |= call.name == ril_index::symbol::NEW || takes(|it| matches!(it, Type::Variable(_)));
            if takes(|it| matches!(it, Type::Held(_) | Type::Variable(_)))
                && !self.world.texts[call.name].ends_with('?')
            {
                match receiver {
                    Fact::Made(holder) => self.go(walk, holder.place, true, out),
                    _ => out.extend(takes(|it| matches!(it, Type::Held(_))).then_some(Usage::UNKNOWN)),
                }
            }
        }
        if is_generic {
            self.spread(walk, site, out);
        }
    }

    /// Whether some core method of the name may give its receiver back.
    fn gives_self(&mut self, name: Sym) -> bool {
        let world = self.world;
        super::errata::is_conversion(name)
            || self.tables.gives_self.get(name, || {
                let gives = |it: &Type| it.mentions(&Type::Receiver);
                let mut signatures = world
                    .library
                    .declarers
                    .get(&name)
                    .into_iter()
                    .flatten()
                    .filter_map(|&it| world.resolver().method(it, it, name));
                signatures.any(|it| {
                    it.overloads.iter().any(|it| {
                        gives(it.function.result()) || it.block.iter().flat_map(|it| it.0.positionals()).any(gives)
                    })
                })
            })
    }
}
