//! Which overloads of a signature a call may use.

use super::*;
use ril_index::index::ArgumentCounts;
use ril_index::signatures::{Overload, Signature, Type};
use smallvec::SmallVec;
use std::sync::Arc;

pub(super) type Overloads = SmallVec<[Arc<Overload>; 4]>;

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
        let (body, call) = (self.body(site.unit), self.call(site));
        let counts = ArgumentCounts::of(call, 0);
        let mut fitting: Overloads =
            signature.overloads.iter().filter(|it| it.function.fits(counts)).cloned().collect();
        let (must_have, may_have) =
            (body.block_of(call).is_some(), call.block.is_some() || body.passes_own_block(call));
        let suits = |it: &Overload| it.block.as_ref().map_or(!must_have, |block| may_have || !block.1);
        if fitting.iter().any(|it| suits(it)) {
            fitting.retain(|it| suits(it));
        } else {
            out.push(Fact::Unknown);
        }
        let is_alike = |it: &Arc<Overload>| {
            it.function.result == fitting[0].function.result && it.block == fitting[0].block && it.variables.is_empty()
        };
        if fitting.len() < 2 || counts.has_splat || fitting.iter().all(is_alike) {
            return fitting;
        }
        let (count, mut is_chosen) = (usize::from(counts.count), vec![true; fitting.len()]);
        let types =
            |index: usize| fitting.iter().map(move |it| it.function.positional(index, count).unwrap_or(&Type::Any));
        let telling: SmallVec<[usize; 2]> =
            (0..count).filter(|&index| !types(index).all(|it| Some(it) == types(index).next())).collect();
        for &index in &telling {
            let mut is_taken = vec![false; fitting.len()];
            for fact in self.values(site.at(call.arguments[index].value), context) {
                if fact.is_caveat() {
                    out.push(fact);
                    let own =
                        types(index).position(|it| receiver.side().is_some_and(|side| *it == Type::class(side.class)));
                    is_taken[own.unwrap_or(0)] |= fact == Fact::Unknown;
                    continue;
                }
                let mut is_accepted = false;
                for (at, expected) in types(index).enumerate() {
                    // The first overload that surely applies hides the later ones.
                    let is_hidden = |earlier: (&Arc<Overload>, &Type)| {
                        earlier.0.block.is_some() == fitting[at].block.is_some()
                            && !earlier.1.any(&|it| matches!(it, Type::Literal(_)))
                    };
                    let mut earlier = fitting
                        .iter()
                        .zip(types(index))
                        .take(if telling.len() == 1 && !counts.has_keywords { at } else { 0 });
                    if self.accepts(expected, fact) && !earlier.any(|it| is_hidden(it) && self.accepts(it.1, fact)) {
                        (is_taken[at], is_accepted) = (true, true);
                    }
                }
                out.extend((!is_accepted && fact != NIL).then_some(Fact::Unknown));
            }
            is_chosen.iter_mut().zip(is_taken).for_each(|(chosen, taken)| *chosen &= taken);
        }
        fitting.iter().zip(is_chosen).filter(|it| it.1).map(|it| it.0.clone()).collect()
    }

    pub(super) fn accepts(&mut self, expected: &Type, fact: Fact) -> bool {
        let (namespace, Some(side)) = (&self.world.namespace, fact.side()) else { return false };
        match expected {
            Type::Bottom => false,
            Type::Union(parts) => parts.iter().any(|it| self.accepts(it, fact)),
            Type::Tuple(_) => namespace.is_a(side, ClassId::ARRAY.instances()),
            Type::Literal(class) | Type::Class(class, _) => namespace.is_a(side, class.instances()),
            Type::Singleton(class) => namespace.is_a(side, class.itself()),
            Type::Interface(names, _) => names.iter().all(|&it| !self.lookup(side, it).providers.is_empty()),
            _ => true,
        }
    }
}
