//! What collections hold: what they are made with, and what is [stored](super::stores) in them later.

use super::declared::{DeclaredCollection, Instantiation};
use super::values::TO_A;
use super::*;
use ril_index::outline::{Item, Op};
use ril_index::signatures::Type;
use ril_index::symbol::INITIALIZE;

/// The places of the type parameters of arrays and of hashes.
pub(super) const ELEMENTS: u8 = 0;
pub(super) const KEYS: u8 = 0;
pub(super) const VALUES: u8 = 1;

impl Solver<'_> {
    /// With a key, [`Fact::Absent`] says that there may be no such element.
    pub(super) fn element(&mut self, collection: Fact, slot: u8, key: Option<Key>, out: &mut Facts) {
        match collection {
            Fact::Made(object) => self.include(Goal::Element(object, slot, key), out),
            NIL => {}
            _ => out.push(collection.as_doubt()),
        }
    }

    /// What `each` yields.
    pub(super) fn each_of(&mut self, collection: Fact, out: &mut Facts) {
        match collection {
            Fact::Made(Object { class: ClassId::HASH, .. }) => out.push(Fact::Instance(ClassId::ARRAY)),
            Fact::Instance(class) if collection != NIL => self.include(Goal::Enumerated(class.instances()), out),
            Fact::Module(class) => self.include(Goal::Enumerated(class.itself()), out),
            _ => self.element(collection, ELEMENTS, None, out),
        }
    }

    /// What a splat or a multiple assignment takes. `conversion` is the method through which it gets an array.
    pub(super) fn unpack(&mut self, wholes: &[Fact], key: Option<Key>, conversion: Sym, out: &mut Facts) {
        for &whole in wholes {
            match whole.side() {
                Some(side) if side == ClassId::ARRAY.instances() => self.element(whole, ELEMENTS, key, out),
                Some(side) if !self.lookup(side, conversion).providers.is_empty() => {
                    if key.is_some() {
                        out.push(Fact::Absent);
                    }
                    if matches!(whole, Fact::Made(_) | NIL) { self.each_of(whole, out) } else { out.push(UNKNOWN) }
                }
                Some(_) if !matches!(key, None | Some(Key::Index(0))) => out.push(Fact::Absent),
                _ => out.push(whole),
            }
        }
    }

    pub(super) fn contents(&mut self, object: Object, slot: u8, key: Option<Key>, out: &mut Facts) {
        let declared = object.declared.map(|id| self.tables.collection(id));
        match (&declared, &self.body(object.place.unit)[object.place.op]) {
            (Some(collection), _) => self.declared_contents(collection, object.place, slot, key, out),
            (None, Op::Parameter(_)) if object.class == ClassId::HASH && slot == KEYS => {
                out.push(Fact::Instance(ClassId::SYMBOL))
            }
            (None, Op::Parameter(_)) => self.include(Goal::Argument(object.place, key, Context::ALL_RUNS), out),
            (None, Op::Call(_)) => self.constructed_contents(object, slot, key, out),
            (None, _) => self.literal_contents(object.place, Context::ALL_RUNS, slot, key, out),
        }
        self.stored_contents(object, slot, key, out);
        if key.is_none() {
            out.retain(|&fact| fact != Fact::Absent);
        }
    }

    pub(super) fn literal_contents(
        &mut self,
        place: Place,
        context: Context,
        slot: u8,
        key: Option<Key>,
        out: &mut Facts,
    ) {
        match &self.body(place.unit)[place.op] {
            Op::Array(items) => self.array_contents(place, items, context, key, out),
            Op::Hash(entries) => self.hash_contents(place, entries, context, slot, key, out),
            Op::Range(ends) => {
                for &end in ends {
                    out.extend(self.values(place.at(end), context).into_iter().filter(|&fact| fact != NIL));
                }
            }
            _ => out.push(UNKNOWN),
        }
    }

    fn array_contents(&mut self, place: Place, items: &[Item], context: Context, key: Option<Key>, out: &mut Facts) {
        let before_splat = items.iter().take_while(|item| !item.is_splat).count();
        let index = if let Some(Key::Index(index)) = key { usize::try_from(index).ok() } else { None };
        if let Some(index) = index.filter(|&index| index < before_splat || before_splat == items.len()) {
            return match items.get(index) {
                Some(item) => self.value(place.at(item.value), context, out),
                None => out.push(Fact::Absent),
            };
        }
        let ends_in_splat = before_splat + 1 == items.len() && !items[before_splat].has_unknown_positions;
        let within_splat = index.filter(|_| ends_in_splat).map(|index| Key::Index((index - before_splat) as i32));
        if within_splat.is_none() {
            out.push(Fact::Absent);
        }
        let possible = if index.is_some() { &items[before_splat..] } else { items };
        for item in possible {
            if item.is_splat {
                let wholes = self.values(place.at(item.value), context);
                self.unpack(&wholes, within_splat, TO_A, out);
            } else {
                self.value(place.at(item.value), context, out);
            }
        }
    }

    fn hash_contents(
        &mut self,
        place: Place,
        entries: &[(Option<OpId>, OpId)],
        context: Context,
        slot: u8,
        key: Option<Key>,
        out: &mut Facts,
    ) {
        let mut is_there = false;
        for &(entry_key, value) in entries {
            let Some(entry_key) = entry_key else {
                for splatted in self.values(place.at(value), context) {
                    self.element(splatted, slot, key, out);
                }
                continue;
            };
            let literal = if key.is_some() { self.key(place.at(entry_key)) } else { None };
            is_there |= key.is_some() && literal == key;
            if slot == KEYS {
                self.value(place.at(entry_key), context, out);
            } else if literal.is_none() || literal == key {
                self.value(place.at(value), context, out);
            }
        }
        if !is_there {
            out.push(Fact::Absent);
        }
    }

    fn declared_contents(
        &mut self,
        collection: &DeclaredCollection,
        place: Place,
        slot: u8,
        key: Option<Key>,
        out: &mut Facts,
    ) {
        let (all, is_tuple) = (collection.declared.parts(), matches!(collection.declared, Type::Tuple(_)));
        let parts = match key {
            Some(Key::Index(index)) if is_tuple && index >= 0 => {
                all.get(index as usize..=index as usize).unwrap_or_default()
            }
            _ if is_tuple => all,
            _ => all.get(usize::from(slot)..=usize::from(slot)).unwrap_or(&[Type::Any]),
        };
        if !is_tuple || parts.len() != 1 {
            out.push(Fact::Absent);
        }
        let mut receivers = vec![UNKNOWN];
        if let (Some(side), Some(call)) = (collection.receiver, self.body(place.unit).call(place.op)) {
            receivers = self.values(place.at(call.receiver), Context::ALL_RUNS);
            receivers.retain(|receiver| receiver.side() == Some(side));
        }
        for receiver in receivers {
            let overload = collection.overload.clone();
            let instantiation = Instantiation { receiver, overload, is_inner: true, ..Instantiation::at(place) };
            for part in parts {
                self.instantiate(part, &instantiation, out);
            }
        }
    }

    /// The object is made by `new`.
    fn constructed_contents(&mut self, object: Object, slot: u8, key: Option<Key>, out: &mut Facts) {
        let (place, call) = (object.place, self.call(object.place));
        out.push(Fact::Absent);
        if call.arguments.is_empty() && call.block.is_none() {
            return;
        }
        if object.class == ClassId::HASH {
            // The default is no element, but it is what a lookup gives.
            if slot == VALUES {
                for default in &call.arguments {
                    self.value(place.at(default.value), Context::ALL_RUNS, out);
                }
                self.block_result(place, Context::ALL_RUNS, out);
            }
            return;
        }
        let is_given_only_a_size = object.class == ClassId::ARRAY && call.arguments.len() == 1 && call.block.is_none();
        if is_given_only_a_size {
            out.push(NIL);
        }
        let initialize = self.native(object.class.instances(), INITIALIZE);
        if !initialize.is_some_and(|signature| self.stored(&signature, object, place, slot, key, out)) {
            out.push(UNKNOWN);
        }
    }
}
