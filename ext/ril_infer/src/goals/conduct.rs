//! What Ruby's own methods of one name may do with a collection or a closure that is their receiver.
//!
//! It is read off the signatures of all generic classes at once, so that a search need not know what it follows.

use super::*;
use ril_index::index::ArgumentCounts;
use ril_index::signatures::{Overload, Signature, Type};
use ril_index::symbol::sym;

pub(super) const ENUMERATOR: ClassId = ClassId(sym("Enumerator"));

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

/// What the text of a call says about the overloads that it may use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Form {
    counts: ArgumentCounts,
    surely_has_block: bool,
    /// It has a block or an argument with `&`, which may be nil.
    spells_block: bool,
    may_have_block: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Conduct {
    pub is_declared: bool,
    /// Some overload takes the arguments of the call.
    pub is_described: bool,
    pub changes_it: bool,
    pub gives_it_back: bool,
    /// The result may hold the receiver, as an enumerator does.
    pub wraps_it: bool,
    pub yields_it: bool,
    /// The signature does not say what the result is.
    pub is_opaque: bool,
    /// It is opaque and has no block to do its work, so it may call any method of the elements, as `inject` does.
    pub may_call_by_name: bool,
    /// An argument may be a pattern, to which the elements are handed.
    pub takes_untyped: bool,
}

impl Form {
    pub fn of(body: &Body, call: &Call) -> Self {
        Self {
            counts: ArgumentCounts::of(call, 0),
            surely_has_block: body.block_of(call).is_some(),
            spells_block: call.block.is_some(),
            may_have_block: call.block.is_some() || body.passes_own_block(call),
        }
    }

    pub fn fits_arguments(self, overload: &Overload) -> bool {
        overload.function.fits(self.counts)
    }

    pub fn fits_arguments_of(self, signature: &Signature) -> bool {
        signature.overloads.iter().any(|overload| self.fits_arguments(overload))
    }

    pub fn fits_block(self, overload: &Overload, signature: &Signature) -> bool {
        let takes_block = |other: &Arc<Overload>| other.block.is_some() && self.fits_arguments(other);
        match overload.block {
            Some((_, is_required)) => self.may_have_block || !is_required,
            None => !self.spells_block || !self.surely_has_block && signature.overloads.iter().any(takes_block),
        }
    }

    /// The overloads that a call of this form may use.
    pub fn overloads(self, signature: &Signature) -> impl Iterator<Item = &Overload> + Clone {
        let all = signature.overloads.iter().map(|overload| &**overload);
        all.filter(move |overload| self.fits_arguments(overload) && self.fits_block(overload, signature))
    }
}

impl Solver<'_> {
    pub(super) fn form(&mut self, site: Place) -> Form {
        Form::of(self.body(site.unit), self.call(site))
    }

    pub(super) fn conduct(&mut self, site: Place) -> Conduct {
        let (name, form) = (self.call(site).name, self.form(site));
        self.tables.conducts.get((name, form), || self.read_conduct(name, form))
    }

    fn read_conduct(&self, name: Sym, form: Form) -> Conduct {
        let text = &self.world.texts[name];
        let sides = self.tables.ancestors_of_collections(self.world).iter();
        let signatures: Vec<Signature> =
            sides.filter_map(|&side| self.world.resolver().method(side, side, name)).collect();
        let is_block_described = signatures.iter().any(|signature| form.overloads(signature).next().is_some());
        let mut conduct = Conduct {
            is_declared: !signatures.is_empty(),
            gives_it_back: errata::is_conversion(name),
            // Given a block that it does not declare, or none where it wants one, it may hand the receiver anywhere.
            yields_it: !is_block_described,
            ..Conduct::default()
        };
        for signature in &signatures {
            conduct.changes_it |= stores::may_change(text, signature) || errata::may_expose(text);
            for overload in signature.overloads.iter().filter(|overload| form.fits_arguments(overload)) {
                if !is_block_described || form.fits_block(overload, signature) {
                    self.add_conduct(&mut conduct, overload, signature);
                }
            }
        }
        conduct.yields_it &= conduct.is_described;
        conduct
    }

    fn add_conduct(&self, conduct: &mut Conduct, overload: &Overload, signature: &Signature) {
        let result = overload.function.result();
        let mut block_parameters = overload.block.iter().flat_map(|(block, _)| block.positionals());
        conduct.is_described = true;
        conduct.gives_it_back |= members(result).contains(&Type::Receiver);
        conduct.wraps_it |= members(result).iter().any(|member| self.may_wrap_receiver(member));
        conduct.yields_it |= block_parameters.any(|parameter| parameter.mentions(&Type::Receiver));
        // What a closure takes and gives is followed through its own code.
        if signature.owner.class == ClassId::PROC {
            return;
        }
        let is_opaque = *result == Type::Any && !self.world.texts[signature.name].ends_with('=');
        conduct.is_opaque |= is_opaque;
        conduct.may_call_by_name |= is_opaque && overload.block.is_none();
        conduct.takes_untyped |= overload.function.positionals().any(|parameter| self.may_be_pattern(parameter));
    }

    fn may_wrap_receiver(&self, result: &Type) -> bool {
        let is_enumerator = matches!(result, &Type::Class(class, _) if self.is_enumerator(class));
        is_enumerator || result.parts().iter().any(|part| part.mentions(&Type::Receiver))
    }

    fn may_be_pattern(&self, parameter: &Type) -> bool {
        let is_pattern = |member: &Type| matches!(member, Type::Interface(names, _) if names.contains(&sym("===")));
        members(parameter).iter().any(|member| is_untyped(member) || is_pattern(member))
    }

    pub(super) fn is_enumerator(&self, class: ClassId) -> bool {
        self.world.namespace.is_a(class.instances(), ENUMERATOR.instances())
    }

    /// Whether objects of the type may keep something, by ways that their signatures do not show.
    pub(super) fn is_closed_box(&self, declared: &Type) -> bool {
        match *declared {
            Type::Class(class, _) => !PLAIN_CLASSES.contains(&class) && !self.is_generic(class),
            Type::OwnInstance => true,
            _ => false,
        }
    }
}

/// The alternatives of a union, or else the type itself.
pub(super) fn members(declared: &Type) -> Vec<Type> {
    match declared {
        Type::Union(parts) => parts.iter().flat_map(members).collect(),
        _ => vec![declared.clone()],
    }
}

pub(super) fn is_untyped(declared: &Type) -> bool {
    matches!(declared, Type::Any | Type::Class(ClassId::OBJECT | ClassId::BASIC_OBJECT, _))
}

pub(super) fn is_variable(declared: &Type) -> bool {
    matches!(declared, Type::Held(_) | Type::Variable(_) | Type::Enumerated)
}
