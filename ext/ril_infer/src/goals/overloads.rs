//! Which overloads of a signature a call may use.

use super::*;
use ril_index::index::ArgumentCounts;
use ril_index::signatures::{Overload, Signature, Type};
use smallvec::SmallVec;

pub(super) type Overloads = SmallVec<[Arc<Overload>; 4]>;

/// One overload's type for one argument.
struct Expectation<'a> {
    declared: &'a Type,
    has_block: bool,
}

impl Solver<'_> {
    /// Where the arguments leave that open, a caveat goes to `out`.
    pub(super) fn overloads(
        &mut self,
        signature: &Signature,
        receiver: Fact,
        site: Place,
        context: Context,
        out: &mut Facts,
    ) -> Overloads {
        let call = self.call(site);
        let counts = ArgumentCounts::of(call, 0);
        let fitting = self.overloads_by_form(signature, site, out);
        let is_like_first = |overload: &Arc<Overload>| {
            overload.function.result == fitting[0].function.result
                && overload.block == fitting[0].block
                && overload.variables.is_empty()
        };
        if fitting.len() < 2 || counts.has_splat || fitting.iter().all(is_like_first) {
            return fitting;
        }
        // To a method without keywords, those are one more argument.
        let takes_keywords = fitting.iter().any(|overload| overload.function.takes_keywords());
        let count = usize::from(counts.count) + usize::from(counts.has_keywords && !takes_keywords);
        let expectations_of = |index: usize| -> SmallVec<[Expectation; 8]> {
            let each = fitting.iter().map(|overload| Expectation {
                declared: overload.function.positional(index, count).unwrap_or(&Type::Any),
                has_block: overload.block.is_some(),
            });
            each.collect()
        };
        let tells_apart =
            |&index: &usize| expectations_of(index).windows(2).any(|pair| pair[0].declared != pair[1].declared);
        let telling: SmallVec<[usize; 2]> = (0..count).filter(tells_apart).collect();
        let decides_alone = telling.len() == 1 && !(counts.has_keywords && takes_keywords);
        let mut is_chosen = vec![true; fitting.len()];
        for index in telling {
            let given = self.values(site.at(call.arguments[index].value), context);
            let own_side = receiver.side().unwrap_or(signature.owner);
            let is_taken = self.taken_by(&given, &expectations_of(index), own_side, decides_alone, out);
            for (chosen, taken) in is_chosen.iter_mut().zip(is_taken) {
                *chosen &= taken;
            }
        }
        fitting
            .iter()
            .zip(is_chosen)
            .filter(|(_, is_chosen)| *is_chosen)
            .map(|(overload, _)| overload.clone())
            .collect()
    }

    /// Those that take the number of arguments, and the block or its absence.
    fn overloads_by_form(&mut self, signature: &Signature, site: Place, out: &mut Facts) -> Overloads {
        let form = self.form(site);
        let mut fitting: Overloads =
            signature.overloads.iter().filter(|overload| form.fits_arguments(overload)).cloned().collect();
        if fitting.iter().any(|overload| form.fits_block(overload, signature)) {
            fitting.retain(|overload| form.fits_block(overload, signature));
        } else {
            out.push(UNKNOWN);
        }
        fitting
    }

    /// For each overload, whether it may take the argument.
    fn taken_by(
        &mut self,
        given: &[Fact],
        expectations: &[Expectation],
        receiver: Side,
        decides_alone: bool,
        out: &mut Facts,
    ) -> Vec<bool> {
        let mut is_taken = vec![false; expectations.len()];
        for &fact in given {
            if fact.is_caveat() {
                out.push(fact);
                // An unknown operand is most often of the receiver's own class.
                let own_class = Type::class(receiver.class);
                let likeliest = match expectations.iter().position(|expected| *expected.declared == own_class) {
                    None => {
                        expectations.iter().position(|expected| self.accepts(expected.declared, Fact::of(receiver)))
                    }
                    exact => exact,
                };
                is_taken[likeliest.unwrap_or(0)] |= fact == UNKNOWN;
                continue;
            }
            // The first overload that surely applies hides the later ones, among those with a block and those without.
            let mut is_hidden = [false; 2];
            let mut is_accepted = false;
            for (expected, taken) in expectations.iter().zip(&mut is_taken) {
                let hidden = &mut is_hidden[usize::from(expected.has_block)];
                if self.accepts(expected.declared, fact) && !*hidden {
                    (*taken, is_accepted) = (true, true);
                    *hidden = decides_alone
                        && !expected.declared.any(&|part| matches!(part, Type::Literal(_)))
                        && !matches!(expected.declared, Type::Held(_));
                }
            }
            if !is_accepted && fact != NIL {
                out.push(UNKNOWN);
            }
        }
        is_taken
    }

    pub(super) fn accepts(&mut self, expected: &Type, fact: Fact) -> bool {
        let (namespace, Some(side)) = (&self.world.namespace, fact.side()) else { return false };
        match expected {
            Type::Bottom => false,
            Type::Union(members) => members.iter().any(|member| self.accepts(member, fact)),
            Type::Tuple(_) => namespace.is_a(side, ClassId::ARRAY.instances()),
            Type::Literal(class) | Type::Class(class, _) => namespace.is_a(side, class.instances()),
            Type::Singleton(class) => namespace.is_a(side, class.itself()),
            Type::Interface(names, _) => names.iter().all(|&name| !self.lookup(side, name).providers.is_empty()),
            _ => true,
        }
    }
}
