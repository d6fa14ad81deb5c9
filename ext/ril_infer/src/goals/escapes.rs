//! What becomes of a collection or a closure that is handed to one of Ruby's own methods.
//!
//! A signature with type variables says where a value goes, and that is followed. A parameter of a definite type is
//! only read. Everything else escapes: nothing is then sure of what the collection holds, or of what the closure is
//! given. So no method needs to be listed for an answer to be true. The lists here only keep some answers complete.

use super::conduct::{Conduct, is_untyped, is_variable, members};
use super::responders::{Callee, Target, is_invocation};
use super::usages::{Tracked, Walk};
use super::*;
use ril_index::outline::CallKind;
use ril_index::signatures::{Overload, Signature, Type};
use ril_index::symbol::sym;

/// Methods whose untyped arguments are only printed, or given back.
const PRINTERS: &str = "puts print p pp warn printf format sprintf % write";
/// Methods whose untyped arguments are only compared, as are those of most methods that end in `?`.
const COMPARERS: &str = "== != === =~ <=> count index rindex - & delete dig include? member? eql? equal? cover?";
/// What Ruby calls on one object to compare it with another.
const COMPARISONS: [Sym; 4] = [sym("=="), sym("==="), sym("eql?"), sym("<=>")];
/// Methods of collections whose untyped result is an element or holds nothing, so that following it is enough.
const READERS: [Sym; 3] = [sym("dig"), sym("default"), sym("class")];

/// What the parameters that an argument may meet do with the object.
#[derive(Default)]
struct Reception {
    is_untyped: bool,
    /// A type variable of the method or of the receiver's class stands for it.
    is_variable: bool,
    /// One of the receiver's class does.
    is_held: bool,
    /// The first of those does, which in a hash is that of the keys.
    is_key: bool,
}

/// The receiver of the call is the object, or holds it.
impl Solver<'_> {
    pub(super) fn called_upon(&mut self, walk: &mut Walk, site: Place, tracked: Tracked) {
        let (call, conduct) = (self.call(site), self.conduct(site));
        let is_invoked = is_invocation(call.name) || blocks::COMBINATORS.contains(&call.name);
        let is_unseen = self.runs_unseen_code(site, conduct) && !(tracked.is_closure && is_invoked);
        let matters = if tracked.is_closure { is_invoked } else { conduct.changes_it || is_unseen };
        if matters {
            walk.usages.push(Usage::Receiver(site));
        }
        // Whether a collection itself is exposed depends on its class, which only its stores know.
        let is_exposed = is_unseen || errata::exposes(&self.world.texts[call.name], call);
        if is_exposed && tracked != Tracked::COLLECTION {
            walk.escape();
        }
        if tracked.is_within {
            self.called_upon_holder(walk, site, conduct, tracked);
        } else if conduct.yields_it {
            self.go(walk, site, tracked);
            self.spread(walk, site, tracked);
        } else if conduct.wraps_it {
            self.go(walk, site, tracked.within());
        } else if conduct.gives_it_back || conduct.is_opaque && !READERS.contains(&call.name) {
            self.go(walk, site, tracked);
        }
    }

    fn called_upon_holder(&mut self, walk: &mut Walk, site: Place, conduct: Conduct, tracked: Tracked) {
        let call = self.call(site);
        let is_reader = READERS.contains(&call.name);
        if conduct.may_call_by_name && !is_reader {
            walk.escape();
        }
        if conduct.takes_untyped && !is_reader {
            for &item in &call.arguments {
                let mut patterns = self.item_values(site, item, Context::ALL_RUNS);
                if is_among(COMPARERS, &self.world.texts[call.name]) {
                    patterns.retain(|pattern| !pattern.is_caveat());
                }
                self.compared_with(walk, &patterns, tracked);
            }
        }
        if conduct.is_declared && call.name != sym("class") {
            self.spread(walk, site, tracked);
        }
    }

    /// Whether the call may do something to a collection that no signature describes.
    fn runs_unseen_code(&mut self, site: Place, conduct: Conduct) -> bool {
        let call = self.call(site);
        let definitions = self.definitions(call.name);
        let is_of_other_classes = !definitions.is_empty() || self.world.library.declarers.contains_key(&call.name);
        let is_undescribed = if conduct.is_declared { !conduct.is_described } else { !is_of_other_classes };
        call.kind != CallKind::Method
            || is_undescribed
            || !definitions.is_empty() && self.is_written_for_collections(call.name)
            || self.runs_added_method(site)
    }

    /// Whether some collection has a method of the name for which no signature speaks.
    fn is_written_for_collections(&mut self, name: Sym) -> bool {
        let definitions = self.definitions(name);
        let mut owners = self.tables.ancestors_of_collections(self.world).iter();
        owners.any(|&side| !definitions.of(side).is_empty() && !self.lookup(side, name).is_native())
    }

    /// Whether the call may run a method that a refinement gives to its receiver, or that this has for itself alone.
    pub(super) fn runs_added_method(&mut self, site: Place) -> bool {
        let call = self.call(site);
        if self.may_be_refined(call) {
            return true;
        }
        let definitions = self.definitions(call.name);
        let is_added = |responder: &Responder| {
            let Responder::Declaration(declaration, _) = *responder else { return false };
            definitions.on_objects.iter().any(|definition| definition.id() == declaration)
        };
        !definitions.on_objects.is_empty() && self.responders_of(site).iter().any(is_added)
    }

    /// To the result of the call, and to the parameters of its block.
    fn spread(&mut self, walk: &mut Walk, site: Place, tracked: Tracked) {
        self.go_if_object(walk, site, tracked);
        let mut blocks = Facts::new();
        self.blocks_at(site, Context::ALL_RUNS, &mut blocks);
        for block in blocks {
            match block {
                NIL => {}
                Fact::Closure(closure) if let Some(routine) = self.routine_of(closure) => {
                    if usages::is_symbol_block(self.routine(routine)) && self.yields_several(site) {
                        walk.escape();
                    }
                    self.taken_by_parameters(walk, routine, tracked)
                }
                Fact::Caveat(caveat) => walk.usages.push(Usage::Caveat(caveat)),
                _ => walk.escape(),
            }
        }
    }

    fn yields_several(&mut self, site: Place) -> bool {
        let gives_several = |overload: &Arc<Overload>| {
            overload.block.as_ref().is_some_and(|(block, _)| block.positionals().count() > 1 || block.rest.is_some())
        };
        self.targets(site, Context::ALL_RUNS).iter().any(|target| match &target.callee {
            Callee::Native(signature) => signature.overloads.iter().any(gives_several),
            _ => false,
        })
    }

    /// Ruby hands the object to a comparison of the others, which may be a method of the project or a closure.
    fn compared_with(&mut self, walk: &mut Walk, others: &[Fact], tracked: Tracked) {
        for &other in others {
            match other.side() {
                Some(side) if is_callable(side) => walk.escape(),
                Some(side) => self.given_to_comparisons(walk, side, tracked),
                None if let Fact::Caveat(caveat) = other => walk.usages.push(Usage::Caveat(caveat)),
                None => {}
            }
        }
    }

    fn given_to_comparisons(&mut self, walk: &mut Walk, side: Side, tracked: Tracked) {
        for name in COMPARISONS {
            for definition in self.lookup(side, name).providers.iter().flat_map(|provider| &provider.definitions) {
                if let Some(method) = self.callable(definition) {
                    self.taken_by_parameters(walk, method, tracked);
                }
            }
        }
    }
}

/// An argument of the call is the object, or holds it.
impl Solver<'_> {
    pub(super) fn passed_natively(&mut self, walk: &mut Walk, site: Place, index: usize, tracked: Tracked) {
        let mut may_come_out = false;
        for target in self.targets(site, Context::ALL_RUNS) {
            let Callee::Native(signature) = &target.callee else { continue };
            let reception = self.reception(signature, site, index, tracked);
            if reception.is_untyped || reception.is_variable {
                may_come_out = true;
                self.received(walk, site, signature, &target, &reception, tracked);
            }
        }
        if may_come_out {
            self.spread(walk, site, tracked);
        }
    }

    fn received(
        &mut self,
        walk: &mut Walk,
        site: Place,
        signature: &Signature,
        target: &Target,
        reception: &Reception,
        tracked: Tracked,
    ) {
        let (call, name) = (self.call(site), &self.world.texts[signature.name]);
        let may_change = target.is_aside || stores::may_change(name, signature);
        let runs_receiver = is_invocation(call.name) && target.receiver.side().is_some_and(is_callable);
        // A predicate such as `any?` runs a closure that it is given.
        let is_predicate = name.ends_with('?') && !may_change && !tracked.is_closure;
        if is_among(PRINTERS, name) {
            return;
        }
        if let Some(hash) = target.receiver.object().filter(|_| reception.is_key && !may_change) {
            self.looked_up_in(walk, hash, tracked);
        }
        if (is_among(COMPARERS, name) || is_predicate) && !runs_receiver {
            if let Fact::Made(_) = target.receiver {
                let mut elements = Facts::new();
                self.element(target.receiver, elements::ELEMENTS, None, &mut elements);
                elements.retain(|element| !element.is_caveat());
                self.compared_with(walk, &elements, tracked);
            }
        } else if reception.is_untyped || errata::may_raise_with_argument(name, call) {
            walk.escape();
        } else if reception.is_held || may_change {
            self.kept_by(walk, target.receiver, tracked);
        }
    }

    /// The block of `Hash.new` is given each key that is missing.
    fn looked_up_in(&mut self, walk: &mut Walk, hash: Object, tracked: Tracked) {
        let has_default_block = hash.class == ClassId::HASH
            && hash.declared.is_none()
            && self.body(hash.place.unit).call(hash.place.op).is_some_and(|call| call.block.is_some());
        if has_default_block {
            self.spread(walk, hash.place, tracked);
        }
    }

    fn reception(&mut self, signature: &Signature, site: Place, index: usize, tracked: Tracked) -> Reception {
        let (call, form) = (self.call(site), self.form(site));
        let is_undescribed = form.overloads(signature).next().is_none();
        let mut reception = Reception { is_untyped: is_undescribed, ..Reception::default() };
        for overload in form.overloads(signature) {
            for member in parameters_for(overload, call, index).into_iter().flat_map(members) {
                // The parts of a type are about what the argument holds.
                let meets = |test: fn(&Type) -> bool| if tracked.is_within { member.any(&test) } else { test(&member) };
                let may_be_run = matches!(member, Type::Interface(..) | Type::Class(ClassId::PROC, _));
                reception.is_untyped |= meets(is_untyped) || meets(may_be_filled) || tracked.is_closure && may_be_run;
                reception.is_variable |= meets(is_variable) || tracked.is_within && member == Type::Receiver;
                reception.is_key |= meets(|part| *part == Type::Held(elements::KEYS));
                reception.is_held |= meets(|part| matches!(part, Type::Held(_)));
            }
        }
        reception
    }

    fn kept_by(&mut self, walk: &mut Walk, receiver: Fact, tracked: Tracked) {
        let Some(keeper) = receiver.object().filter(|keeper| !self.is_enumerator(keeper.class)) else {
            return walk.escape();
        };
        for (origin, _) in self.origins(keeper) {
            self.go(walk, origin, tracked.within());
        }
    }
}

/// The object is the result of the block of the call.
impl Solver<'_> {
    /// Tells whether the call makes a closure of that block.
    pub(super) fn given_back_natively(&mut self, walk: &mut Walk, site: Place, tracked: Tracked) -> bool {
        let mut makes_closure = false;
        for target in self.targets(site, Context::ALL_RUNS) {
            match (&target.callee, target.receiver) {
                (Callee::Allocation, Fact::Module(ClassId::PROC)) => makes_closure = true,
                (Callee::Native(_), Fact::Instance(ClassId::PROC)) if target.is_aside => {}
                (Callee::Native(signature), _) if Self::makes_closure(signature) => makes_closure = true,
                (Callee::Native(_), receiver) if target.is_aside => self.kept_by(walk, receiver, tracked),
                (Callee::Native(signature), receiver) => {
                    self.given_back_by_signature(walk, site, signature, receiver, tracked)
                }
                _ => {}
            }
        }
        makes_closure
    }

    fn given_back_by_signature(
        &mut self,
        walk: &mut Walk,
        site: Place,
        signature: &Signature,
        receiver: Fact,
        tracked: Tracked,
    ) {
        let mut is_described = false;
        for overload in self.form(site).overloads(signature) {
            let Some((block, _)) = &overload.block else { continue };
            let result = overload.function.result();
            is_described = true;
            if block.result().any(&is_variable) {
                self.spread(walk, site, tracked);
                if stores::may_change(&self.world.texts[signature.name], signature) {
                    self.kept_by(walk, receiver, tracked);
                }
            } else if receiver.side().is_some_and(|side| self.is_enumerator(side.class)) {
                self.fed_to_enumerator(walk, site, receiver, tracked);
            } else if *result == Type::Any {
                self.go_if_object(walk, site, tracked);
            }
            // Such an object keeps the block, as a Thread does.
            if self.is_closed_box(result) || blocks::DEFINERS.contains(&signature.name) {
                walk.escape();
            }
        }
        if !is_described {
            walk.escape();
        }
    }

    /// An enumerator hands the result of the block to the method that has made it, such as `map` or `map!`.
    fn fed_to_enumerator(&mut self, walk: &mut Walk, site: Place, enumerator: Fact, tracked: Tracked) {
        let is_harmless = enumerator.object().is_some_and(|object| {
            let source = object.declared.and_then(|id| self.tables.collection(id).receiver);
            source.is_some_and(|source| !self.is_enumerator(source.class)) && !self.conduct(object.place).changes_it
        });
        if is_harmless { self.go_if_object(walk, site, tracked) } else { walk.escape() }
    }
}

/// Such as the `into:` of OptionParser, which takes anything with `[]=`.
fn may_be_filled(declared: &Type) -> bool {
    matches!(declared, Type::Interface(names, _) if names.contains(&sym("[]=")) || names.contains(&sym("<<")))
}

fn is_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|listed| listed == name)
}

/// Whether `===` runs code that the object stands for.
fn is_callable(side: Side) -> bool {
    !side.singleton && [ClassId::PROC, ClassId(sym("Method"))].contains(&side.class)
}

/// The types of the parameters that may take the argument.
fn parameters_for<'a>(overload: &'a Overload, call: &Call, index: usize) -> Vec<&'a Type> {
    let function = &overload.function;
    let has_keywords = call.has_keywords && function.takes_keywords();
    let count = call.arguments.len() - usize::from(has_keywords);
    if index == count {
        function.keywords.iter().map(|(_, declared, _)| declared).chain(&function.keyword_rest).collect()
    } else if call.arguments.iter().any(|item| item.is_splat) {
        function.positionals().collect()
    } else {
        vec![function.positional(index, count).unwrap_or(&Type::Any)]
    }
}
