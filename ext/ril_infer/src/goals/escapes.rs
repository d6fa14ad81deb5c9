//! What becomes of a collection or a closure that is handed to one of Ruby's own methods.
//!
//! A signature with type variables says where a value goes, and that is followed. A parameter of a definite type is only
//! read. Everything else escapes: nothing is then sure of what the collection holds, or of what the closure is given.
//! So no method needs to be listed for an answer to be true. The lists here only keep some answers complete.

use super::responders::{Callee, is_invocation};
use super::usages::{Tracked, Walk};
use super::*;
use ril_index::outline::CallKind;
use ril_index::signatures::{Signature, Type};
use ril_index::symbol::sym;

/// Methods whose untyped arguments are only looked at, or given back.
const ONLOOKERS: &str =
    "puts print p pp warn printf format sprintf % write == != === =~ <=> count index rindex - & delete dig";
/// Methods of collections whose untyped result is an element, so that following it is enough.
const READERS: [Sym; 2] = [sym("dig"), sym("default")];
/// Classes whose objects hold nothing that could be taken out again.
const PLAIN_CLASSES: [ClassId; 7] = [
    ClassId::NIL,
    ClassId::TRUE,
    ClassId::FALSE,
    ClassId::INTEGER,
    ClassId::STRING,
    ClassId::SYMBOL,
    ClassId(sym("Float")),
];

/// What the methods of one name may do with a collection or a closure that is their receiver.
#[derive(Clone, Copy, Default)]
pub(super) struct Conduct {
    is_declared: bool,
    changes_it: bool,
    gives_it_back: bool,
    yields_it: bool,
    /// The signature does not say what becomes of the elements.
    is_opaque: bool,
}

impl Solver<'_> {
    /// The receiver of the call is the object, or holds it.
    pub(super) fn called_upon(&mut self, walk: &mut Walk, site: Place, tracked: Tracked) {
        let call = self.call(site);
        let conduct = self.conduct(call.name);
        let is_unseen = call.kind != CallKind::Method || self.is_added_to_collections(call.name, conduct);
        let matters = if tracked.is_closure {
            is_invocation(call.name) || blocks::COMBINATORS.contains(&call.name)
        } else {
            conduct.changes_it || is_unseen
        };
        if matters {
            walk.usages.push(Usage::Receiver(site));
        }
        if tracked.is_closure && (is_unseen || errata::exposes(&self.world.texts[call.name], call)) {
            walk.escape();
        }
        if tracked.is_within {
            let is_followed = READERS.contains(&call.name) || call.block.is_some() && !conduct.yields_it;
            if is_unseen || conduct.is_opaque && !is_followed || errata::exposes(&self.world.texts[call.name], call) {
                walk.escape();
            }
            if conduct.is_declared {
                self.spread(walk, site, tracked);
            }
        } else if conduct.yields_it {
            self.go(walk, site, tracked);
            self.spread(walk, site, tracked);
        } else if conduct.gives_it_back {
            self.go(walk, site, tracked);
        }
    }

    /// Whether a collection may have the method from the project, or from a library that is not seen.
    fn is_added_to_collections(&mut self, name: Sym, conduct: Conduct) -> bool {
        let definitions = self.definitions(name);
        let is_known_elsewhere = !definitions.is_empty() || self.world.library.declarers.contains_key(&name);
        let is_inherited_by_collections = |side: &Side| !definitions.of(*side).is_empty();
        !conduct.is_declared && !is_known_elsewhere
            || !definitions.is_empty()
                && self.tables.ancestors_of_collections(self.world).iter().any(is_inherited_by_collections)
    }

    fn conduct(&self, name: Sym) -> Conduct {
        let world = self.world;
        self.tables.conducts.get(name, || {
            let text = &world.texts[name];
            let mut conduct = Conduct { gives_it_back: errata::is_conversion(name), ..Conduct::default() };
            for &side in self.tables.ancestors_of_collections(world).iter() {
                let Some(signature) = world.resolver().method(side, side, name) else { continue };
                conduct.is_declared = true;
                conduct.changes_it |= stores::may_change(text, &signature) || errata::may_expose(text);
                for overload in &signature.overloads {
                    let mut block_parameters = overload.block.iter().flat_map(|(block, _)| block.positionals());
                    conduct.gives_it_back |= overload.function.result().mentions(&Type::Receiver);
                    conduct.yields_it |= block_parameters.any(|parameter| parameter.mentions(&Type::Receiver));
                    conduct.is_opaque |=
                        *overload.function.result() == Type::Any && side.class != ClassId::PROC && !text.ends_with('=');
                }
            }
            conduct
        })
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
                    self.taken_by_parameters(walk, routine, tracked)
                }
                Fact::Caveat(caveat) => walk.usages.push(Usage::Caveat(caveat)),
                _ => walk.escape(),
            }
        }
    }

    /// An argument of the call is the object, or holds it.
    pub(super) fn passed_natively(&mut self, walk: &mut Walk, site: Place, tracked: Tracked) {
        let name = &self.world.texts[self.call(site).name];
        let only_looks =
            name.ends_with('?') && name != "add?" || ONLOOKERS.split_whitespace().any(|onlooker| onlooker == name);
        let mut may_come_out = false;
        for target in self.targets(site, Context::ALL_RUNS) {
            let Callee::Native(signature) = &target.callee else { continue };
            let is_untyped = takes(signature, |part| {
                *part == Type::Any
                    || *part == Type::class(ClassId::OBJECT)
                    || *part == Type::class(ClassId::BASIC_OBJECT)
            });
            let is_generic = takes(signature, |part| matches!(part, Type::Held(_) | Type::Variable(_)));
            if is_untyped && !only_looks || tracked.is_closure && !is_generic && !only_looks {
                walk.escape();
            }
            may_come_out |= is_generic || is_untyped;
            if is_generic && !only_looks {
                self.may_be_kept_by(
                    walk,
                    target.receiver,
                    takes(signature, |part| matches!(part, Type::Held(_))),
                    tracked,
                );
            }
        }
        if may_come_out {
            self.spread(walk, site, tracked);
        }
    }

    /// The object is the result of the block of the call. Tells whether the call makes a closure of that block.
    pub(super) fn given_back_natively(&mut self, walk: &mut Walk, site: Place, tracked: Tracked) -> bool {
        let mut makes_closure = false;
        for target in self.targets(site, Context::ALL_RUNS) {
            match (&target.callee, target.receiver) {
                (Callee::Allocation, Fact::Module(ClassId::PROC)) => makes_closure = true,
                (Callee::Native(_), Fact::Instance(ClassId::PROC)) if target.constructs => {}
                (Callee::Native(signature), _) if Self::makes_closure(signature) => makes_closure = true,
                (Callee::Native(_), receiver) if target.constructs => {
                    self.may_be_kept_by(walk, receiver, true, tracked)
                }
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
        for overload in &signature.overloads {
            let Some((block, _)) = &overload.block else { continue };
            let is_generic = block.result().any(&|part| matches!(part, Type::Held(_) | Type::Variable(_)));
            if is_generic {
                self.spread(walk, site, tracked);
                if stores::may_change(&self.world.texts[signature.name], signature) {
                    self.may_be_kept_by(walk, receiver, true, tracked);
                }
            } else if *overload.function.result() == Type::Any {
                self.go_if_object(walk, site, tracked);
            }
            // Such an object keeps the block, as a Thread does.
            let keeps = |part: &Type| matches!(part, &Type::Class(class, _) if !PLAIN_CLASSES.contains(&class) && !self.is_generic(class));
            let result = overload.function.result();
            if keeps(result) || *result == Type::OwnInstance || blocks::DEFINERS.contains(&signature.name) {
                walk.escape();
            }
        }
    }

    /// `is_sure` says that the receiver holds what it is given, also if it is not a collection that is followed.
    fn may_be_kept_by(&mut self, walk: &mut Walk, receiver: Fact, is_sure: bool, tracked: Tracked) {
        let Fact::Made(keeper) = receiver else {
            if is_sure {
                walk.escape();
            }
            return;
        };
        for (origin, _) in self.origins(keeper) {
            self.go(walk, origin, tracked.within());
        }
    }
}

/// Whether the type of some parameter has a part that passes the test.
fn takes(signature: &Signature, test: impl Fn(&Type) -> bool) -> bool {
    signature.overloads.iter().any(|overload| {
        let keywords =
            overload.function.keywords.iter().map(|(_, declared, _)| declared).chain(&overload.function.keyword_rest);
        overload.function.positionals().chain(keywords).any(|parameter| parameter.any(&test))
    })
}
