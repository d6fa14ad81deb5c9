//! What the calls on a collection put into it.

use super::declared::Instantiation;
use super::*;
use ril_index::outline::CallKind;
use ril_index::signatures::{Signature, Type};
use ril_index::symbol::sym;

impl Solver<'_> {
    /// When `is_inner`, the object is not the value of its place, but is within that or is given to the block there.
    pub(super) fn stored_contents(
        &mut self,
        object: Object,
        is_inner: bool,
        slot: u8,
        key: Option<Key>,
        out: &mut Facts,
    ) {
        let mut usages = Vec::new();
        self.include(Goal::Usages(object.place, is_inner), &mut usages);
        let body = self.body(object.place.unit);
        if is_inner && let Some(block) = body.call(object.place.op).and_then(|call| body.block_of(call)) {
            for parameter in &body.routines[block as usize].parameters {
                self.include(Goal::Usages(object.place.at(parameter.op), true), &mut usages);
            }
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
        let is_exposed = errata::exposes(name, call);
        if is_elsewhere || !is_exposed && signature.as_deref().is_some_and(|signature| !may_change(name, signature)) {
            return;
        }
        let receivers = self.values(site.at(call.receiver), Context::ALL_RUNS);
        if !receivers.contains(&Fact::Made(object)) && !receivers.contains(&UNKNOWN) {
            return;
        }
        if is_exposed {
            out.push(UNKNOWN);
        }
        // A store past the end fills the gap with nil.
        if object.class == ClassId::ARRAY && matches!(name, "[]=" | "insert") && own_key != Some(Key::Index(0)) {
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
        if moves_elements(name) && key.is_some() {
            out.push(Fact::Absent);
            if object.class == ClassId::ARRAY {
                self.include(Goal::Element(object, slot, None), out);
            }
        }
        if !name.starts_with("delete") {
            self.stored(&signature, object, site, slot, key, out);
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
        for overload in self.overloads(signature, receiver, site, Context::ALL_RUNS, &mut Facts::new()) {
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

fn may_change(name: &str, signature: &Signature) -> bool {
    let gives_self = signature.overloads.iter().any(|overload| overload.function.result().mentions(&Type::Receiver));
    let is_setter = name.ends_with('=') && !name.ends_with("==") && !matches!(name, "!=" | "<=" | ">=");
    gives_self || is_setter || moves_elements(name) || matches!(name, "store" | "concat" | "update")
}

/// Whether an element may afterwards be under another key, or gone.
fn moves_elements(name: &str) -> bool {
    name.ends_with('!')
        || name.starts_with("delete")
        || matches!(name, "shift" | "unshift" | "prepend" | "insert" | "replace" | "keep_if" | "pop" | "clear")
}
