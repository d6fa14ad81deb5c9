//! What collections hold: what they are made with, and what is put into them later.

use super::declared::{Instantiation, Shape};
use super::values::TO_A;
use super::*;
use ril_index::outline::Op;
use ril_index::signatures::{Signature, Type};
use ril_index::symbol::{INITIALIZE, sym};

impl Solver<'_> {
    /// With a key, [`Fact::Absent`] says that there may be no such element.
    pub(super) fn element(&mut self, collection: Fact, slot: u8, key: Option<Key>, out: &mut Facts) {
        match collection {
            Fact::Made(object) => self.include(Goal::Element(object, slot, key), out),
            NIL => {}
            _ => out.push(if collection.is_caveat() { collection } else { Fact::Unknown }),
        }
    }

    pub(super) fn each_of(&mut self, collection: Fact, out: &mut Facts) {
        match collection {
            Fact::Made(Object { class: ClassId::HASH, .. }) => out.extend([Fact::Instance(ClassId::ARRAY)]),
            Fact::Instance(class) if class != ClassId::NIL => self.include(Goal::Enumerated(class.instances()), out),
            Fact::Module(class) => self.include(Goal::Enumerated(class.itself()), out),
            _ => self.element(collection, 0, None, out),
        }
    }

    /// What a splat or a multiple assignment takes. `conversion` is the method through which it gets an array.
    pub(super) fn unpack(&mut self, wholes: &[Fact], key: Option<Key>, conversion: Sym, out: &mut Facts) {
        for &whole in wholes {
            match whole.side() {
                Some(side) if side == ClassId::ARRAY.instances() => self.element(whole, 0, key, out),
                Some(side) if !self.lookup(side, conversion).providers.is_empty() => {
                    out.extend(key.map(|_| Fact::Absent));
                    if matches!(whole, Fact::Made(_) | NIL) {
                        self.each_of(whole, out)
                    } else {
                        out.push(Fact::Unknown)
                    }
                }
                Some(_) if !matches!(key, None | Some(Key::Index(0))) => out.push(Fact::Absent),
                _ => out.push(whole),
            }
        }
    }

    pub(super) fn contents(&mut self, object: Object, slot: u8, key: Option<Key>, out: &mut Facts) {
        match (self.tables.shape(object.shape), &self.body(object.place.unit)[object.place.op]) {
            (Some(shape), _) => self.declared_contents(&shape, object.place, slot, key, out),
            (None, Op::Parameter(_)) if object.class == ClassId::HASH && slot == 0 => {
                out.push(Fact::Instance(ClassId::SYMBOL))
            }
            (None, Op::Parameter(_)) => self.include(Goal::Argument(object.place, key, Context::default()), out),
            (None, Op::Call(_)) => self.constructed_contents(object, slot, key, out),
            (None, _) => self.literal_contents(object.place, Context::default(), slot, key, out),
        }
        let mut usages = Facts::new();
        let is_inner = self.tables.shape(object.shape).is_some_and(|it| it.is_inner);
        self.include(Goal::Usages(object.place, is_inner), &mut usages);
        let body = self.body(object.place.unit);
        let block = body.call(object.place.op).filter(|_| is_inner).and_then(|it| body.block_of(it));
        for parameter in block.iter().flat_map(|&it| &body.routines[it as usize].parameters) {
            self.include(Goal::Usages(object.place.at(parameter.op), true), &mut usages);
        }
        for usage in usages {
            match usage {
                Fact::Receives(site) => self.change(object, site, slot, key, out),
                _ => out.extend(usage.is_caveat().then_some(usage)),
            }
        }
        out.retain(|&it| key.is_some() || it != Fact::Absent);
    }

    pub(super) fn literal_contents(
        &mut self,
        place: Place,
        context: Context,
        slot: u8,
        key: Option<Key>,
        out: &mut Facts,
    ) {
        let body = self.body(place.unit);
        match &body[place.op] {
            Op::Array(items) => {
                let plain = items.iter().take_while(|it| !it.is_splat).count();
                let index = if let Some(Key::Index(index)) = key { usize::try_from(index).ok() } else { None };
                if let Some(index) = index.filter(|&it| it < plain || plain == items.len()) {
                    out.extend((index >= plain).then_some(Fact::Absent));
                    return items.get(index).into_iter().for_each(|it| self.value(place.at(it.value), context, out));
                }
                let within = index.filter(|_| plain + 1 == items.len()).map(|it| Key::Index((it - plain) as i32));
                out.extend(within.is_none().then_some(Fact::Absent));
                for item in &items[index.map_or(0, |_| plain)..] {
                    let facts = self.values(place.at(item.value), context);
                    if item.is_splat { self.unpack(&facts, within, TO_A, out) } else { out.extend(facts) }
                }
            }
            Op::Hash(entries) => {
                let mut is_there = false;
                for &(own, value) in entries {
                    let own_key = own.filter(|_| key.is_some()).and_then(|it| self.key(place.at(it)));
                    is_there |= key.is_some() && own_key == key;
                    match own {
                        None => self
                            .values(place.at(value), context)
                            .into_iter()
                            .for_each(|it| self.element(it, slot, key, out)),
                        Some(own) if slot == 0 => self.value(place.at(own), context, out),
                        Some(_) if own_key.is_none() || own_key == key => self.value(place.at(value), context, out),
                        Some(_) => {}
                    }
                }
                out.extend((!is_there).then_some(Fact::Absent));
            }
            Op::Range(ends) => ends
                .iter()
                .for_each(|&it| out.extend(self.values(place.at(it), context).into_iter().filter(|&it| it != NIL))),
            _ => out.push(Fact::Unknown),
        }
    }

    fn declared_contents(&mut self, shape: &Shape, place: Place, slot: u8, key: Option<Key>, out: &mut Facts) {
        let all = shape.declared.parts();
        let parts = match (&shape.declared, key) {
            (Type::Tuple(_), Some(Key::Index(index))) if index >= 0 => {
                all.get(index as usize..=index as usize).unwrap_or_default()
            }
            (Type::Tuple(_), _) => all,
            _ => all.get(usize::from(slot)..=usize::from(slot)).unwrap_or(&[Type::Any]),
        };
        out.extend((parts.len() != 1 || !matches!(shape.declared, Type::Tuple(_))).then_some(Fact::Absent));
        let mut receivers = vec![Fact::Unknown];
        if shape.receiver.is_some()
            && let Some(call) = self.body(place.unit).call(place.op)
        {
            receivers = self.values(place.at(call.receiver), Context::default());
            receivers.retain(|it| it.side() == shape.receiver);
        }
        for receiver in receivers {
            let frame = Instantiation {
                receiver,
                overload: shape.overload.clone(),
                is_inner: true,
                ..Instantiation::at(place)
            };
            parts.iter().for_each(|it| self.instantiate(it, &frame, out));
        }
    }

    /// The object is made by `new`.
    fn constructed_contents(&mut self, object: Object, slot: u8, key: Option<Key>, out: &mut Facts) {
        let (place, call, context) = (object.place, self.call(object.place), Context::default());
        out.push(Fact::Absent);
        match (object.class, &*call.arguments, call.block) {
            (_, [], None) => {}
            // The default is no element, but it is what a lookup gives.
            (ClassId::HASH, default, _) => {
                default.iter().filter(|_| slot == 1).for_each(|it| self.value(place.at(it.value), context, out));
                if slot == 1 {
                    self.block_result(place, context, out);
                }
            }
            (class, arguments, block) => {
                out.extend((class == ClassId::ARRAY && arguments.len() == 1 && block.is_none()).then_some(NIL));
                let is_bound = self
                    .native(class.instances(), INITIALIZE)
                    .is_some_and(|it| self.stored(&it, object, place, slot, key, out));
                out.extend((!is_bound).then_some(Fact::Unknown));
            }
        }
    }

    /// What one call on the collection puts into it.
    fn change(&mut self, object: Object, site: Place, slot: u8, key: Option<Key>, out: &mut Facts) {
        let call = self.call(site);
        let (name, signature) = (&self.world.texts[call.name], self.native(object.class.instances(), call.name));
        let gives_self = signature
            .as_ref()
            .is_some_and(|it| it.overloads.iter().any(|it| it.function.result().mentions(&Type::Receiver)));
        let is_store = matches!(name, "[]=" | "store");
        let moves = name.ends_with('!')
            || name.starts_with("delete")
            || "shift unshift prepend insert replace keep_if pop clear".split(' ').any(|it| it == name);
        let is_setter = name.ends_with('=') && !name.ends_with("==") && !matches!(name, "!=" | "<=" | ">=");
        let own_key = call
            .arguments
            .first()
            .filter(|_| is_store && call.arguments.len() == 2)
            .and_then(|it| self.key(site.at(it.value)));
        let is_elsewhere = own_key.zip(key).is_some_and(|(own, key)| own != key && own.min(key) >= Key::Index(0));
        let is_exposed = super::errata::exposes(name, call);
        if is_elsewhere
            || !(gives_self
                || is_exposed
                || moves
                || is_store
                || is_setter
                || matches!(name, "concat" | "update")
                || signature.is_none())
        {
            return;
        }
        let receivers = self.values(site.at(call.receiver), Context::default());
        if !receivers.contains(&Fact::Made(object)) && !receivers.contains(&Fact::Unknown) {
            return;
        }
        out.extend(is_exposed.then_some(Fact::Unknown));
        // A store past the end fills the gap with nil.
        let may_leave_gap =
            object.class == ClassId::ARRAY && matches!(name, "[]=" | "insert") && own_key != Some(Key::Index(0));
        out.extend(may_leave_gap.then_some(NIL));
        let Some(signature) =
            signature.filter(|it| it.name != sym("flatten!") && call.kind == ril_index::outline::CallKind::Method)
        else {
            let is_impossible = self.lookup(object.class.instances(), call.name).providers.is_empty()
                && self.surely_lacks(object.class.instances(), call.name);
            return out.extend((!is_impossible).then_some(Fact::Unknown));
        };
        if moves && key.is_some() {
            out.push(Fact::Absent);
            if object.class == ClassId::ARRAY {
                self.include(Goal::Element(object, slot, None), out);
            }
        }
        if !name.starts_with("delete") {
            self.stored(&signature, object, site, slot, key, out);
        }
    }

    /// False if the signature does not say where the arguments go.
    fn stored(
        &mut self,
        signature: &Signature,
        object: Object,
        site: Place,
        slot: u8,
        key: Option<Key>,
        out: &mut Facts,
    ) -> bool {
        let (receiver, mut is_bound) = (Fact::Made(object), false);
        is_bound |=
            signature.overloads.iter().any(|it| it.function.positionals().any(|it| it.mentions(&Type::Held(slot))));
        for overload in self.overloads(signature, receiver, site, Context::default(), &mut Facts::new()) {
            let frame = Instantiation { key, ..Instantiation::of_call(site, Context::default(), receiver, &overload) };
            self.passed_for(&Type::Held(slot), &frame, out);
            // `merge!` and its kin declare the receiver's new type as their result.
            if let Type::Class(class, parts) = overload.function.result()
                && let Some(part) = parts.get(usize::from(slot)).filter(|_| *class == object.class)
            {
                self.instantiate(part, &frame, out);
            }
        }
        is_bound
    }
}
