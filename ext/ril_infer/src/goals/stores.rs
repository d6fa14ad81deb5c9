//! What the calls on a collection put into it.

use super::declared::Instantiation;
use super::*;
use ril_index::outline::CallKind;
use ril_index::signatures::{Signature, Type};
use ril_index::symbol::sym;
use smallvec::{SmallVec, smallvec};

impl Solver<'_> {
    /// The operations from which the object spreads.
    pub(super) fn origins(&mut self, object: Object) -> SmallVec<[(Place, Tracked); 2]> {
        // Such an object is not the value of its call, but is within that or is given to the block.
        let is_inner = object.declared.is_some_and(|id| self.tables.collection(id).is_inner);
        let tracked = if is_inner { Tracked::COLLECTION.within() } else { Tracked::COLLECTION };
        let mut origins = smallvec![(object.place, tracked)];
        let body = self.body(object.place.unit);
        let block = body.call(object.place.op).and_then(|call| body.block_of(call));
        let is_given_to_default_block = object.declared.is_none() && object.class == ClassId::HASH;
        if let Some(block) = block.filter(|_| is_inner || is_given_to_default_block) {
            let parameters = &body.routines[block as usize].parameters;
            let takers = if is_inner { &parameters[..] } else { &parameters[..parameters.len().min(1)] };
            origins.extend(takers.iter().map(|parameter| (object.place.at(parameter.op), tracked)));
        }
        origins
    }

    pub(super) fn stored_contents(&mut self, object: Object, slot: u8, key: Option<Key>, out: &mut Facts) {
        let is_unchangeable = object.class == ClassId::RANGE || self.is_enumerator(object.class);
        if is_unchangeable {
            return;
        }
        let mut usages = Vec::new();
        for (origin, tracked) in self.origins(object) {
            self.include(Goal::Usages(origin, tracked), &mut usages);
        }
        let call = self.body(object.place.unit).call(object.place.op);
        let has_unseen_block =
            call.is_some_and(|call| call.block.is_some() && self.body(object.place.unit).block_of(call).is_none());
        if has_unseen_block && object.declared.is_none_or(|id| self.tables.collection(id).is_inner) {
            out.push(UNKNOWN);
        }
        for usage in usages {
            match usage {
                Usage::Receiver(site) => self.change(object, site, slot, key, out),
                Usage::Caveat(caveat) => out.push(Fact::Caveat(caveat)),
                Usage::Block(_) => {}
            }
        }
    }

    /// What one call on the collection puts into it.
    fn change(&mut self, object: Object, site: Place, slot: u8, key: Option<Key>, out: &mut Facts) {
        let (call, side) = (self.call(site), object.class.instances());
        let (name, signature) = (&self.world.texts[call.name], self.native(side, call.name));
        let own_key = match &*call.arguments {
            [key, _] if matches!(name, "[]=" | "store") => self.key(site.at(key.value)),
            _ => None,
        };
        // A negative index may be any other.
        let is_elsewhere = own_key.zip(key).is_some_and(|(own, key)| own != key && own.min(key) >= Key::Index(0));
        let is_exposed = self.exposes(site, side, signature.as_deref());
        let only_reads = signature.as_deref().is_some_and(|signature| !may_change(name, signature));
        if !is_exposed && (is_elsewhere || only_reads) {
            return;
        }
        let receivers = self.values(site.at(call.receiver), Context::ALL_RUNS);
        if !receivers
            .iter()
            .any(|receiver| [Fact::Made(object), Fact::Instance(object.class), UNKNOWN].contains(receiver))
        {
            return;
        }
        if is_exposed {
            out.push(UNKNOWN);
        }
        // A store past the end fills the gap with nil.
        if object.class == ClassId::ARRAY && may_leave_gap(name, call) && own_key != Some(Key::Index(0)) {
            out.push(NIL);
        }
        let Some(signature) =
            signature.filter(|signature| signature.name != sym("flatten!") && call.kind == CallKind::Method)
        else {
            let raises = self.lookup(side, call.name).providers.is_empty() && self.surely_lacks(side, call.name);
            if !raises {
                out.push(UNKNOWN);
            }
            return;
        };
        if object.class == ClassId::ARRAY && name == "[]=" {
            return self.assigned(object, site, key, out);
        }
        if moves_elements(name) && key.is_some() {
            out.push(Fact::Absent);
            if object.class == ClassId::ARRAY || name == "transform_keys!" {
                self.include(Goal::Element(object, slot, None), out);
            }
        }
        if !name.starts_with("delete") {
            self.stored(&signature, object, site, slot, key, out);
        }
    }

    /// Whether the call hands an object of the side to code that may put anything into it.
    fn exposes(&mut self, site: Place, side: Side, signature: Option<&Signature>) -> bool {
        let (call, form) = (self.call(site), self.form(site));
        errata::exposes(&self.world.texts[call.name], call)
            || signature.is_some_and(|signature| !form.fits_arguments_of(signature))
            || !self.lookup(side, call.name).is_native()
            || self.runs_added_method(site)
    }

    /// `array[index] = value` stores the value. With a length or a range, it stores the elements of an array.
    fn assigned(&mut self, array: Object, site: Place, key: Option<Key>, out: &mut Facts) {
        let Some((&assigned, place)) = self.call(site).arguments.split_last() else { return };
        let values = self.item_values(site, assigned, Context::ALL_RUNS);
        let indexes = match place {
            [index] if !index.is_splat => self.values(site.at(index.value), Context::ALL_RUNS),
            [_, _] => vec![Fact::Instance(ClassId::RANGE)],
            _ => vec![UNKNOWN],
        };
        for index in indexes {
            let is_range = index.side() == Some(ClassId::RANGE.instances());
            if is_range {
                self.unpack(&values, None, values::TO_ARY, out);
            } else {
                out.extend(&values);
            }
            if index == UNKNOWN && values.iter().any(|value| value.side() == Some(ClassId::ARRAY.instances())) {
                out.push(UNKNOWN);
            }
            if (is_range || index == UNKNOWN) && key.is_some() {
                out.push(Fact::Absent);
                self.include(Goal::Element(array, elements::ELEMENTS, None), out);
            }
        }
    }

    /// What the call puts in by its signature. False if that does not say where the arguments go.
    pub(super) fn stored(
        &mut self,
        signature: &Signature,
        object: Object,
        site: Place,
        slot: u8,
        key: Option<Key>,
        out: &mut Facts,
    ) -> bool {
        let (receiver, held) = (Fact::Made(object), Type::Held(slot));
        for overload in self.overloads(signature, receiver, site, Context::ALL_RUNS, out) {
            let instantiation =
                Instantiation { key, ..Instantiation::of_call(site, Context::ALL_RUNS, receiver, &overload) };
            self.passed_for(&held, &instantiation, out);
            // `merge!` and its kin declare the receiver's new type as their result.
            if let Type::Class(class, parts) = overload.function.result()
                && *class == object.class
                && let Some(part) = parts.get(usize::from(slot))
            {
                self.instantiate(part, &instantiation, out);
            }
        }
        let mut parameters = signature.overloads.iter().flat_map(|overload| overload.function.positionals());
        parameters.any(|parameter| parameter.mentions(&held))
    }
}

pub(super) fn may_change(name: &str, signature: &Signature) -> bool {
    let gives_self = signature.overloads.iter().any(|overload| overload.function.result().mentions(&Type::Receiver));
    let is_held = |part: &Type| matches!(part, Type::Held(_) | Type::Variable(_));
    let takes_elements = signature.overloads.iter().any(|overload| {
        let from_block = overload.block.iter().map(|(block, _)| block.result());
        overload.function.positionals().chain(from_block).any(|taken| taken.any(&is_held))
    });
    let is_setter = name.ends_with('=') && !name.ends_with("==") && !matches!(name, "!=" | "<=" | ">=");
    gives_self && takes_elements || is_setter || moves_elements(name) || matches!(name, "store" | "concat" | "update")
}

fn may_leave_gap(name: &str, call: &Call) -> bool {
    let has_start = call.arguments.len() + usize::from(call.block.is_some()) > 1;
    matches!(name, "[]=" | "insert") || name == "fill" && has_start
}

/// Whether an element may afterwards be under another key, or gone.
fn moves_elements(name: &str) -> bool {
    name.ends_with('!')
        || name.starts_with("delete")
        || matches!(name, "shift" | "unshift" | "prepend" | "insert" | "replace" | "keep_if" | "pop" | "clear")
}
