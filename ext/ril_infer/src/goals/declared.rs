//! What the types of signatures stand for at one call.

use super::lookup::Identity;
use super::values::TO_ARY;
use super::*;
use ril_index::outline::Op;
use ril_index::signatures::{Function, Origin, Overload, Signature, Type};
use ril_index::symbol::sym;
use ril_ir::ParameterKind;

/// What gives `self` and the variables of a type their meaning.
#[derive(Clone)]
pub(super) struct Instantiation {
    pub place: Place,
    pub context: Context,
    pub receiver: Fact,
    pub overload: Option<Arc<Overload>>,
    /// The one element that the call takes from its receiver.
    pub key: Option<Key>,
    /// What it makes is not the value of the call, but is within that or is given to the block.
    pub is_inner: bool,
}

/// The type of a collection that a signature makes. Its parts are read when its elements are asked for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct DeclaredCollection {
    pub declared: Type,
    pub is_inner: bool,
    /// The class of the call's receiver.
    pub receiver: Option<Side>,
    pub overload: Option<Arc<Overload>>,
}

/// What the arguments of an interface stand for. Its methods tell that, as its name differs between versions of rbs.
enum Protocol {
    /// The first is what `each` yields.
    Each,
    /// The only one is the elements of a collection or the ends of a range.
    Elements,
    /// The two elements of an array.
    Pair,
    /// The keys and the values of a hash.
    Entries,
    Other,
}

impl Protocol {
    fn of(methods: &[Sym], argument_count: usize) -> Self {
        let has_any = |names: &[&str]| names.iter().any(|name| methods.contains(&sym(name)));
        match argument_count {
            _ if has_any(&["each"]) => Self::Each,
            1 if has_any(&["to_a", "to_ary", "each_entry", "begin"]) => Self::Elements,
            2 if has_any(&["to_ary"]) => Self::Pair,
            2 if has_any(&["to_h", "to_hash", "each_pair"]) => Self::Entries,
            _ => Self::Other,
        }
    }
}

impl Instantiation {
    pub fn at(place: Place) -> Self {
        Self { place, context: Context::ALL_RUNS, receiver: UNKNOWN, overload: None, key: None, is_inner: false }
    }

    pub fn of_call(place: Place, context: Context, receiver: Fact, overload: &Arc<Overload>) -> Self {
        Self { place, context, receiver, overload: Some(overload.clone()), key: None, is_inner: false }
    }
}

impl Solver<'_> {
    pub(super) fn instantiate(&mut self, declared: &Type, at: &Instantiation, out: &mut Facts) {
        let receiver_class = at.receiver.side().map(|side| side.class);
        match declared {
            Type::Bottom => {}
            Type::Receiver => out.push(at.receiver),
            Type::OwnInstance => out.push(receiver_class.map_or(UNKNOWN, Fact::Instance)),
            Type::OwnClass => out.push(receiver_class.map_or(UNKNOWN, Fact::Module)),
            Type::Union(parts) => {
                for part in parts.iter() {
                    self.instantiate(part, at, out);
                }
            }
            &Type::Literal(class) => out.push(Fact::Instance(class)),
            &Type::Singleton(class) => {
                out.push(Fact::Module(class));
                if self.receivers(class.itself()).len() > 1 {
                    out.push(UNKNOWN);
                }
            }
            Type::Tuple(_) => out.push(self.made(ClassId::ARRAY, declared, at)),
            &Type::Class(class, ref parts) => {
                let tells_elements = parts.iter().any(|part| *part != Type::Any);
                if tells_elements && matches!(self.allocated(class, at.place), Fact::Made(_)) {
                    out.push(self.made(class, declared, at));
                } else {
                    self.instances_of(class, false, out);
                }
            }
            &Type::Held(slot) => self.held(slot, at, out),
            Type::Enumerated => self.each_of(at.receiver, out),
            Type::Variable(_) => {
                if !self.passed_for(declared, at, out) {
                    out.push(UNKNOWN);
                }
            }
            _ => out.push(UNKNOWN),
        }
    }

    /// A type parameter of the receiver's class.
    fn held(&mut self, slot: u8, at: &Instantiation, out: &mut Facts) {
        let is_keyed = at.receiver.side().is_some_and(|side| side.class != ClassId::HASH || slot == elements::VALUES);
        let mut held = Facts::new();
        self.element(at.receiver, slot, if is_keyed { at.key } else { None }, &mut held);
        out.extend(held.into_iter().filter(|&fact| fact != Fact::Absent));
        // `inject` declares that its block gives an element.
        let block = at.overload.as_ref().and_then(|overload| overload.block.as_ref());
        if block.is_some_and(|(block, _)| *block.result() == Type::Held(slot)) {
            self.block_result(at.place, at.context, out);
        }
    }

    fn made(&mut self, class: ClassId, declared: &Type, at: &Instantiation) -> Fact {
        let mut collection =
            DeclaredCollection { declared: declared.clone(), is_inner: at.is_inner, receiver: None, overload: None };
        if !declared.is_closed() {
            collection.receiver = at.receiver.side();
            collection.overload = at.overload.clone();
        }
        Fact::Made(Object { class, place: at.place, declared: Some(self.tables.intern(collection)) })
    }

    /// What the arguments and the block put where the overload has `wanted`. False if it has that nowhere.
    pub(super) fn passed_for(&mut self, wanted: &Type, at: &Instantiation, out: &mut Facts) -> bool {
        let Some(overload) = &at.overload else { return false };
        let (call, function) = (self.call(at.place), &overload.function);
        let count = call.arguments.len() - usize::from(call.has_keywords && function.takes_keywords());
        let has_splat = call.arguments.iter().any(|item| item.is_splat);
        for (index, &item) in call.arguments[..count].iter().enumerate() {
            let possible: smallvec::SmallVec<[&Type; 4]> = if has_splat {
                function.positionals().collect()
            } else {
                function.positional(index, count).into_iter().collect()
            };
            for expected in possible.into_iter().filter(|expected| expected.mentions(wanted)) {
                let given = self.item_values(at.place, item, at.context);
                self.extract(expected, wanted, &given, out);
            }
        }
        let from_block =
            overload.block.as_ref().map(|(block, _)| block.result()).filter(|result| result.mentions(wanted));
        if let Some(expected) = from_block {
            let mut given = Facts::new();
            self.block_result(at.place, at.context, &mut given);
            self.extract(expected, wanted, &given, out);
        }
        // Which keyword has which value is not followed.
        let mut keywords = function.keywords.iter().map(|(_, expected, _)| expected).chain(&function.keyword_rest);
        if call.has_keywords && keywords.any(|expected| expected.mentions(wanted)) {
            out.push(UNKNOWN);
        }
        from_block.is_some() || function.positionals().any(|parameter| parameter.mentions(wanted))
    }

    /// The part of the values that stands where `expected` has `wanted`.
    fn extract(&mut self, expected: &Type, wanted: &Type, facts: &[Fact], out: &mut Facts) {
        for &fact in facts.iter().filter(|&&fact| fact != Fact::Absent) {
            if expected == wanted || fact.is_caveat() {
                out.push(fact);
            } else if let Type::Union(members) = expected {
                let is_specific = |member: &Type| {
                    member != wanted && !matches!(member, Type::Any | Type::Variable(_) | Type::Held(_))
                };
                let specific = members.iter().find(|member| is_specific(member) && self.accepts(member, fact));
                // As in `flat_map`, which takes the elements of whatever has a `to_ary`.
                let takes_array = members.iter().any(|member| matches!(member, Type::Class(ClassId::ARRAY, _)));
                if specific.is_none() && takes_array && self.has_own_conversion(fact, &[TO_ARY]) {
                    self.each_of(fact, out);
                    out.push(UNKNOWN);
                } else if let Some(member) = specific.or(members.iter().find(|&member| member == wanted)) {
                    self.extract(member, wanted, &[fact], out);
                }
            } else {
                for (position, part) in expected.parts().iter().enumerate().filter(|(_, part)| part.mentions(wanted)) {
                    let within = self.part_of(fact, expected, position);
                    self.extract(part, wanted, &within, out);
                }
            }
        }
    }

    /// What the value holds where the type has its part at that position.
    fn part_of(&mut self, whole: Fact, expected: &Type, position: usize) -> Facts {
        let mut part = Facts::new();
        let is_hash = whole.side() == Some(ClassId::HASH.instances());
        let index = Some(Key::Index(position as i32));
        match expected {
            _ if whole == NIL => {}
            _ if !self.accepts(expected, whole) => part.push(UNKNOWN),
            Type::Tuple(_) => self.element(whole, elements::ELEMENTS, index, &mut part),
            Type::Class(class, _) if *class != ClassId::ENUMERABLE => {
                self.element(whole, position as u8, None, &mut part)
            }
            Type::Interface(methods, arguments) => match Protocol::of(methods, arguments.len()) {
                Protocol::Each if position == 0 => self.each_of(whole, &mut part),
                Protocol::Elements if whole.object().is_some() => self.each_of(whole, &mut part),
                Protocol::Pair => self.element(whole, elements::ELEMENTS, index, &mut part),
                Protocol::Entries if is_hash => self.element(whole, position as u8, None, &mut part),
                _ => part.push(UNKNOWN),
            },
            _ if position == 0 => self.each_of(whole, &mut part),
            _ => part.push(UNKNOWN),
        }
        part
    }

    /// The value to which a comment gives a type. What is inferred and agrees with the type is more exact, and stays.
    pub(super) fn as_declared(&mut self, place: Place, value: OpId, written: &Type, context: Context, out: &mut Facts) {
        self.touch(Topic::ConstantNames);
        let declared = self.world.resolver().closed(written, ClassId::OBJECT);
        if !declared.is_informative() || !declared.is_closed() {
            return self.value(place.at(value), context, out);
        }
        let mut needs_type = false;
        for fact in self.values(place.at(value), context) {
            let is_described = fact.object().is_some_and(|object| tells_contents(&declared, object.class));
            if self.accepts(&declared, fact) && !is_described {
                out.push(fact);
            } else {
                needs_type = true;
            }
        }
        if needs_type {
            self.instantiate(&declared, &Instantiation::at(place), out);
        }
    }

    /// What a comment or the project's own RBS says of a method.
    pub fn declaration(&mut self, method: Callable) -> Option<Arc<Signature>> {
        let (world, Identity { owner, name }) = (self.world, self.identity(method)?);
        if let Some(written) = self.routine(method).description.as_ref().and_then(|known| known.signature.as_ref()) {
            let owner = owner?;
            self.touch(Topic::ConstantNames);
            let overloads = world.resolver().described(written, owner.class);
            return Some(Arc::new(Signature { name, owner, overloads, is_private: false }));
        }
        if let Some(written) = self.body(method.unit).annotation.as_ref().filter(|_| method.routine == 0) {
            let owner = owner.unwrap_or(ClassId::OBJECT.instances());
            self.touch(Topic::ConstantNames);
            let overloads = world.resolver().overloads(written, owner.class, &[]);
            return Some(Arc::new(Signature { name, owner, overloads, is_private: false }));
        }
        let owner = owner?;
        if !matches!(world.library.members.get(&(owner, name)), Some((_, Origin::Project))) {
            return None;
        }
        let lookup = self.lookup(owner, name);
        self.signature(owner, lookup.providers.iter().find(|provider| provider.side == owner)?, name)
    }

    /// What a macro's signature says that the method gives, if that tells its classes.
    pub fn described_result(&mut self, method: Callable) -> Option<Facts> {
        let routine = self.routine(method);
        routine.description.as_ref()?.signature.as_ref()?;
        let at = Instantiation::at(Place { unit: method.unit, op: routine.result });
        let mut facts = Facts::new();
        for overload in self.declaration(method)?.overloads.iter() {
            let result = overload.function.result();
            if !result.is_informative() || !result.is_closed() {
                return None;
            }
            self.instantiate(result, &at, &mut facts);
        }
        facts.sort_unstable();
        facts.dedup();
        Some(facts)
    }

    /// False unless every overload gives the parameter a type that tells its classes.
    pub(super) fn declared_parameter(&mut self, parameter: Place, out: &mut Facts) -> bool {
        let body = self.body(parameter.unit);
        let Op::Parameter(index) = body[parameter.op] else { return false };
        let Some(signature) = self.declaration(Callable::around(body, parameter)) else { return false };
        let own = body.home(parameter.op).parameters[index];
        let types: Vec<&Type> = signature
            .overloads
            .iter()
            .filter_map(|overload| type_of_parameter(&overload.function, index, own.kind, own.name))
            .collect();
        if types.is_empty() || !types.iter().all(|declared| declared.is_informative() && declared.is_closed()) {
            return false;
        }
        for declared in types {
            self.instantiate(declared, &Instantiation::at(parameter), out);
        }
        true
    }
}

/// Whether the type says all that a collection of the class holds.
fn tells_contents(declared: &Type, class: ClassId) -> bool {
    let is_told = !declared.any(&|part| !part.is_informative());
    match declared {
        Type::Union(members) => members.iter().any(|member| tells_contents(member, class)),
        Type::Tuple(_) => class == ClassId::ARRAY && is_told,
        Type::Class(own, arguments) => *own == class && !arguments.is_empty() && is_told,
        _ => false,
    }
}

fn type_of_parameter(function: &Function, index: usize, kind: ParameterKind, name: Sym) -> Option<&Type> {
    match kind {
        ParameterKind::Required | ParameterKind::Optional => function.positionals().nth(index),
        ParameterKind::Rest => function.rest.as_ref(),
        ParameterKind::KeywordRest => function.keyword_rest.as_ref(),
        _ => function.keywords.iter().find(|(keyword, ..)| *keyword == name).map(|(_, declared, _)| declared),
    }
}
