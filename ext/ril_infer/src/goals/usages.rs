//! Where a collection or a closure goes: forward from the place that makes it, to the calls that change or run it.
//!
//! It errs on the side of too many calls. Whoever asks checks that the receiver of each can be the object. Wherever the
//! object goes that is not followed, it has [escaped](super::escapes), and the answer says that it is not all.

use super::*;
use ril_index::binding::Positionals;
use ril_index::index::{Hint, holder};
use ril_index::outline::{CallKind, Op, Storage};
use ril_index::symbol::{INITIALIZE, sym};
use ril_ir::ParameterKind;
use rustc_hash::FxHashSet;

/// What is followed from an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tracked {
    pub is_closure: bool,
    /// The value of the operation may not only be the object, but also hold it at any depth.
    pub is_within: bool,
}

/// The search through the operations of one unit.
pub(super) struct Walk {
    unit: UnitId,
    pending: Vec<(OpId, Tracked)>,
    seen: FxHashSet<(OpId, Tracked)>,
    pub usages: Vec<Usage>,
}

impl Tracked {
    pub const CLOSURE: Self = Self { is_closure: true, is_within: false };
    pub const COLLECTION: Self = Self { is_closure: false, is_within: false };

    pub fn within(self) -> Self {
        Self { is_within: true, ..self }
    }
}

impl Walk {
    pub fn escape(&mut self) {
        self.usages.push(Usage::UNKNOWN);
    }
}

impl Solver<'_> {
    pub(super) fn usages(&mut self, start: Place, tracked: Tracked) -> Vec<Usage> {
        self.body(start.unit);
        let graph = self.world.graph(start.unit);
        let mut walk = Walk {
            unit: start.unit,
            pending: vec![(start.op, tracked)],
            seen: FxHashSet::default(),
            usages: Vec::new(),
        };
        while let Some((op, tracked)) = walk.pending.pop() {
            let has_lost_track = tracked.is_within && walk.usages.contains(&Usage::UNKNOWN);
            if has_lost_track && self.is_solving_all() {
                continue;
            }
            for &user in graph.users(op) {
                self.used_by(&mut walk, start.at(user), op, tracked);
            }
        }
        walk.usages
    }

    fn used_by(&mut self, walk: &mut Walk, user: Place, op: OpId, tracked: Tracked) {
        let body = self.body(user.unit);
        // A splat takes the elements of a collection, and leaves the collection itself behind.
        let survives_splat = tracked != Tracked::COLLECTION;
        match &body[user.op] {
            Op::Join(_) | Op::Narrow { .. } | Op::Default { .. } => self.go(walk, user, tracked),
            Op::Array(items) if survives_splat || items.iter().any(|item| item.value == op && !item.is_splat) => {
                self.go(walk, user, tracked.within())
            }
            Op::Hash(entries) if survives_splat || entries.iter().any(|&(key, _)| key.is_some()) => {
                let is_entry = |&(key, value): &(Option<OpId>, OpId)| key == Some(op) || key.is_some() && value == op;
                if survives_splat || entries.iter().any(is_entry) {
                    self.go(walk, user, tracked.within());
                }
            }
            Op::Range(_) => self.go(walk, user, tracked.within()),
            Op::Element { .. } if tracked.is_within => self.go_if_object(walk, user, tracked),
            // What is no array is its own first element.
            Op::Element { key: Some(Key::Index(0)), .. } => self.go(walk, user, tracked),
            Op::Leave(_) => self.returned(walk, Callable::around(body, user), tracked),
            &Op::Write { name, storage, .. } => {
                self.written(walk, name, storage, holder(body, user.op, storage), tracked)
            }
            &Op::SetConstant { name, .. } => {
                let holder = self.holder(user);
                if is_library_unit(user.unit) {
                    walk.escape();
                }
                for read in self.project_entries(Topic::Reads(name)) {
                    if self.holder(read.place).is_none_or(|other| Some(other) == holder) {
                        self.go(walk, read.place, tracked);
                    }
                }
            }
            Op::Call(call) => self.used_by_call(walk, call, user, op, tracked),
            _ => {}
        }
    }

    pub(super) fn go(&mut self, walk: &mut Walk, place: Place, tracked: Tracked) {
        if self.escapes_into(walk.unit, place.unit) {
            walk.escape();
        } else if place.unit != walk.unit {
            self.body(place.unit);
            if !self.world.graph(place.unit).users(place.op).is_empty() {
                self.include(Goal::Usages(place, tracked), &mut walk.usages);
            }
        } else if walk.seen.insert((place.op, tracked)) {
            walk.pending.push((place.op, tracked));
        }
    }

    /// For what may have been taken out of a holder, or put into one.
    pub(super) fn go_if_object(&mut self, walk: &mut Walk, place: Place, tracked: Tracked) {
        self.body(place.unit);
        let is_used = !self.world.graph(place.unit).users(place.op).is_empty();
        if !is_used {
            return;
        }
        let facts = self.values(place, Context::ALL_RUNS);
        let is_known_holder = |fact: &Fact| match fact {
            Fact::Closure(_) => tracked.is_closure,
            _ => matches!(fact, Fact::Made(_)),
        };
        if facts.iter().any(|&fact| self.may_be_followed(fact)) {
            // To follow every value that might hold the object would visit most of a project.
            if self.is_solving_all() && !facts.iter().any(is_known_holder) {
                return walk.escape();
            }
            self.go(walk, place, tracked.within());
        }
    }

    /// Whether the value may be a collection or a closure, whichever place has made it.
    fn may_be_followed(&self, fact: Fact) -> bool {
        match fact {
            Fact::Made(_) | Fact::Closure(_) | UNKNOWN => true,
            Fact::Instance(class) => class == ClassId::PROC || self.is_generic(class),
            _ => false,
        }
    }

    fn written(&mut self, walk: &mut Walk, name: Sym, storage: Storage, writer: Hint, tracked: Tracked) {
        let side = if storage == Storage::Global { None } else { self.own_side(writer) };
        for read in self.entries(Topic::Reads(name)) {
            let is_tied_to_class = side.is_some() && self.own_side(read.hint).is_some();
            if is_library_unit(read.place.unit) && storage != Storage::Global && !is_tied_to_class {
                if is_library_unit(walk.unit) {
                    walk.escape();
                }
            } else if side.is_none_or(|side| self.may_share(side, read.hint)) {
                self.go(walk, read.place, tracked);
            }
        }
        if storage != Storage::Instance {
            return;
        }
        // Ruby's own methods hand out the members of a Struct.
        if self.world.texts[name].starts_with(':') {
            walk.escape();
        }
        for read in self.project_entries(Topic::Calls(sym("instance_variable_get"))) {
            let named =
                self.call(read.place).arguments.first().and_then(|first| self.body(read.place.unit).key(first.value));
            let may_read = match (named, side) {
                (Some(Key::Symbol(variable) | Key::String(variable)), _) => variable == name,
                (_, Some(side)) => self.own_side(read.hint).is_some() && self.may_share(side, read.hint),
                _ => false,
            };
            if may_read {
                self.go(walk, read.place, tracked);
            }
        }
    }

    fn returned(&mut self, walk: &mut Walk, from: Callable, tracked: Tracked) {
        let routine = self.routine(from);
        match (routine.name, routine.closure) {
            (Some(INITIALIZE), _) | (None, None) => {}
            (Some(_), _) => {
                let sites = self.sites(from, Context::ALL_RUNS);
                walk.usages.extend(sites.caveats.into_iter().map(Usage::Caveat));
                for (site, _) in sites.calls {
                    self.go(walk, site, tracked);
                }
            }
            (None, Some(closure)) => {
                let closure = Place { unit: from.unit, op: closure };
                match self.body(from.unit)[closure.op] {
                    Op::Closure { call: Some(call), .. } => self.given_back_to(walk, closure.at(call), tracked, 0),
                    _ => self.given_back_wherever(walk, closure, tracked, 0),
                }
            }
        }
    }

    /// The object is the result of the block of the call. `depth` counts the calls that have passed that block on.
    fn given_back_to(&mut self, walk: &mut Walk, site: Place, tracked: Tracked, depth: usize) {
        /// A block that is passed on more often than this may be going round in a circle.
        const MAX_PASSES: usize = 3;
        if depth > MAX_PASSES {
            return walk.escape();
        }
        let responders = self.responders_of(site);
        for method in methods_among(&responders) {
            self.given_back_in(walk, method, tracked, depth);
        }
        if responders.iter().any(|responder| matches!(responder, Responder::Closure(_) | &Responder::UNKNOWN)) {
            walk.escape();
        }
        if responders.iter().any(|responder| responder.is_native()) && self.given_back_natively(walk, site, tracked) {
            self.given_back_wherever(walk, site, tracked, depth);
        }
    }

    fn given_back_in(&mut self, walk: &mut Walk, method: Callable, tracked: Tracked, depth: usize) {
        let body = self.body(method.unit);
        let at = |op: OpId| Place { unit: method.unit, op };
        for op in body.ids() {
            match body.call(op) {
                Some(call) if call.kind == CallKind::Yield => self.go(walk, at(op), tracked),
                Some(call) if body.passes_own_block(call) => self.given_back_to(walk, at(op), tracked, depth + 1),
                _ => {}
            }
        }
        if let Some(block) =
            self.routine(method).parameters.iter().find(|parameter| parameter.kind == ParameterKind::Block)
        {
            self.given_back_wherever(walk, at(block.op), tracked, depth);
        }
    }

    /// The object is the result of the closure that is the value of the operation.
    fn given_back_wherever(&mut self, walk: &mut Walk, closure: Place, tracked: Tracked, depth: usize) {
        for &usage in self.usages_of_closure(closure).iter() {
            match usage {
                Usage::Receiver(site) if responders::is_invocation(self.call(site).name) => {
                    self.go(walk, site, tracked)
                }
                Usage::Receiver(_) => walk.escape(),
                Usage::Block(site) => self.given_back_to(walk, site, tracked, depth + 1),
                Usage::Caveat(_) => walk.usages.push(usage),
            }
        }
    }

    fn used_by_call(&mut self, walk: &mut Walk, call: &Call, site: Place, op: OpId, tracked: Tracked) {
        if call.breaks == Some(op) {
            self.go(walk, site, tracked);
        }
        if call.block == Some(op) {
            if tracked.is_closure {
                walk.usages.push(Usage::Block(site));
            }
            // A hash as a block hands out its values.
            if tracked.is_within
                && self.values(site.at(op), Context::ALL_RUNS).iter().any(|fact| fact.object().is_some())
            {
                walk.escape();
            }
        }
        if call.receiver == op {
            self.called_upon(walk, site, tracked);
        }
        for (index, item) in call.arguments.iter().enumerate() {
            if item.value == op && (tracked != Tracked::COLLECTION || !item.is_splat) {
                self.passed(walk, site, index, tracked);
            }
        }
    }

    fn passed(&mut self, walk: &mut Walk, site: Place, index: usize, tracked: Tracked) {
        let responders = self.responders_of(site);
        for method in methods_among(&responders) {
            self.passed_to(walk, site, index, method, tracked);
        }
        for &responder in responders.iter() {
            match responder {
                Responder::Closure(closure) if let Some(block) = self.routine_of(closure) => {
                    self.passed_to(walk, site, index, block, tracked)
                }
                Responder::Caveat(Caveat::Unknown | Caveat::Observed) => walk.escape(),
                _ => {}
            }
        }
        if responders.iter().any(|responder| responder.is_native()) {
            self.passed_natively(walk, site, index, tracked);
        }
    }

    fn passed_to(&mut self, walk: &mut Walk, site: Place, index: usize, callee: Callable, tracked: Tracked) {
        if self.escapes_into(walk.unit, callee.unit) {
            return walk.escape();
        }
        let (call, routine) = (self.call(site), self.routine(callee));
        let is_keywords = call.has_keywords && index + 1 == call.arguments.len();
        let given = call.arguments.len() - usize::from(call.has_keywords && routine.takes_keywords());
        let is_spread = given == 1 && arguments::spreads_an_array(routine);
        let has_a_place = !is_keywords && !is_spread && !call.arguments.iter().any(|item| item.is_splat);
        if is_symbol_block(routine) && (given > 1 || !has_a_place) {
            walk.escape();
        }
        if !has_a_place {
            return self.taken_by_parameters(walk, callee, tracked);
        }
        if let Some(taker) = Positionals::of_routine(routine).parameter_for(index, given) {
            let parameter = routine.parameters[taker];
            let is_collected = matches!(parameter.kind, ParameterKind::Rest | ParameterKind::Forwarding);
            self.go(
                walk,
                Place { unit: callee.unit, op: parameter.op },
                if is_collected { tracked.within() } else { tracked },
            );
        }
    }

    /// Any parameter of the routine may get the object, or something that holds it.
    pub(super) fn taken_by_parameters(&mut self, walk: &mut Walk, callee: Callable, tracked: Tracked) {
        for parameter in
            self.routine(callee).parameters.iter().filter(|parameter| parameter.kind != ParameterKind::Block)
        {
            self.go_if_object(walk, Place { unit: callee.unit, op: parameter.op }, tracked);
        }
    }

    pub(super) fn routine_of(&mut self, closure: Place) -> Option<Callable> {
        let Op::Closure { routine, .. } = self.body(closure.unit)[closure.op] else { return None };
        Some(Callable { unit: closure.unit, routine })
    }
}

/// The outline of `&:name` leaves out the further arguments, which Ruby passes on to the method.
pub(super) fn is_symbol_block(routine: &Routine) -> bool {
    let is_nameless = matches!(routine.parameters[..], [only] if only.name == Sym::default());
    is_nameless && routine.closure.is_some() && routine.parameters[0].kind == ParameterKind::Required
}

/// Each once, whatever its receivers.
fn methods_among(responders: &[Responder]) -> smallvec::SmallVec<[Callable; 4]> {
    let mut methods: smallvec::SmallVec<_> = responders.iter().filter_map(|responder| responder.method()).collect();
    methods.dedup();
    methods
}
