//! What the types of signatures stand for at one call.

use super::*;
use ril_index::outline::Op;
use ril_index::signatures::{Origin, Overload, Signature, Type};
use ril_ir::ParameterKind;
use std::sync::Arc;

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
pub(super) struct Shape {
    pub declared: Type,
    pub is_inner: bool,
    /// The class of the call's receiver.
    pub receiver: Option<Side>,
    pub overload: Option<Arc<Overload>>,
}

impl Instantiation {
    pub fn at(place: Place) -> Self {
        Self { place, context: Context::default(), receiver: Fact::Unknown, overload: None, key: None, is_inner: false }
    }

    pub fn of_call(place: Place, context: Context, receiver: Fact, overload: &Arc<Overload>) -> Self {
        Self { place, context, receiver, overload: Some(overload.clone()), key: None, is_inner: false }
    }
}

impl Solver<'_> {
    pub(super) fn instantiate(&mut self, declared: &Type, frame: &Instantiation, out: &mut Facts) {
        let side = frame.receiver.side();
        match declared {
            Type::Bottom => {}
            Type::Receiver => out.push(frame.receiver),
            Type::OwnInstance => out.push(side.map_or(Fact::Unknown, |it| Fact::Instance(it.class))),
            Type::OwnClass => out.push(side.map_or(Fact::Unknown, |it| Fact::Module(it.class))),
            Type::Union(parts) => parts.iter().for_each(|it| self.instantiate(it, frame, out)),
            Type::Literal(class) => out.push(Fact::Instance(*class)),
            Type::Singleton(class) => {
                out.push(Fact::Module(*class));
                out.extend((self.receivers(class.itself()).len() > 1).then_some(Fact::Unknown));
            }
            Type::Tuple(_) => out.push(self.made(ClassId::ARRAY, declared, frame)),
            Type::Class(class, parts)
                if parts.iter().any(|it| *it != Type::Any)
                    && matches!(self.allocated(*class, frame.place), Fact::Made(_)) =>
            {
                out.push(self.made(*class, declared, frame));
            }
            Type::Class(class, _) => self.instances_of(*class, false, out),
            &Type::Held(slot) => {
                let mut held = Facts::new();
                let is_value = side.is_some_and(|it| it.class != ClassId::HASH || slot == 1);
                self.element(frame.receiver, slot, frame.key.filter(|_| is_value), &mut held);
                out.extend(held.into_iter().filter(|&it| it != Fact::Absent));
                // `inject` declares that its block gives an element.
                if frame.overload.as_ref().and_then(|it| it.block.as_ref()).is_some_and(|it| it.0.result() == declared)
                {
                    self.block_result(frame.place, frame.context, out);
                }
            }
            Type::Enumerated => self.each_of(frame.receiver, out),
            Type::Variable(_) => {
                let is_bound = self.passed_for(declared, frame, out);
                out.extend((!is_bound).then_some(Fact::Unknown));
            }
            _ => out.push(Fact::Unknown),
        }
    }

    fn made(&mut self, class: ClassId, declared: &Type, frame: &Instantiation) -> Fact {
        let (receiver, overload) =
            if declared.is_closed() { (None, None) } else { (frame.receiver.side(), frame.overload.clone()) };
        let shape =
            self.tables.intern(Shape { declared: declared.clone(), is_inner: frame.is_inner, receiver, overload });
        Fact::Made(Object { class, place: frame.place, shape })
    }

    /// What the arguments and the block put where the overload has `wanted`. False if it has that nowhere.
    pub(super) fn passed_for(&mut self, wanted: &Type, frame: &Instantiation, out: &mut Facts) -> bool {
        let Some(overload) = &frame.overload else { return false };
        let (call, mut facts) = (self.call(frame.place), Facts::new());
        let count = call.arguments.len() - usize::from(call.has_keywords && overload.function.takes_keywords());
        let has_splat = call.arguments.iter().any(|it| it.is_splat);
        for (index, item) in call.arguments[..count].iter().enumerate() {
            let exact = overload.function.positional(index, count).filter(|_| !has_splat);
            for expected in exact
                .into_iter()
                .chain(overload.function.positionals().filter(|_| has_splat))
                .filter(|it| it.mentions(wanted))
            {
                facts = self.values(frame.place.at(item.value), frame.context);
                if item.is_splat {
                    self.unpack(&std::mem::take(&mut facts), None, super::values::TO_A, &mut facts);
                }
                self.extract(expected, wanted, &facts, out);
            }
        }
        let result = overload.block.as_ref().map(|it| it.0.result()).filter(|it| it.mentions(wanted));
        if let Some(expected) = result {
            facts.clear();
            self.block_result(frame.place, frame.context, &mut facts);
            self.extract(expected, wanted, &facts, out);
        }
        result.is_some() || overload.function.positionals().any(|it| it.mentions(wanted))
    }

    /// The part of the values that stands where `expected` has `wanted`.
    fn extract(&mut self, expected: &Type, wanted: &Type, facts: &[Fact], out: &mut Facts) {
        for &fact in facts.iter().filter(|&&it| it != Fact::Absent) {
            if expected == wanted || fact.is_caveat() {
                out.push(fact);
                continue;
            }
            if let Type::Union(parts) = expected {
                let narrower = parts.iter().find(|it| {
                    *it != wanted
                        && !matches!(it, Type::Any | Type::Variable(_) | Type::Held(_))
                        && self.accepts(it, fact)
                });
                narrower
                    .or(parts.iter().find(|it| *it == wanted))
                    .into_iter()
                    .for_each(|it| self.extract(it, wanted, &[fact], out));
                continue;
            }
            for (at, part) in expected.parts().iter().enumerate().filter(|it| it.1.mentions(wanted)) {
                let mut inner = Facts::new();
                match expected {
                    _ if !self.accepts(expected, fact) => inner.extend((fact != NIL).then_some(Fact::Unknown)),
                    Type::Tuple(_) => self.element(fact, 0, Some(Key::Index(at as i32)), &mut inner),
                    Type::Class(class, _) if *class != ClassId::ENUMERABLE => {
                        self.element(fact, at as u8, None, &mut inner)
                    }
                    Type::Interface(_, parts) if parts.len() == 2 && fact.side() == Some(ClassId::HASH.instances()) => {
                        self.element(fact, at as u8, None, &mut inner)
                    }
                    _ if at == 0 => self.each_of(fact, &mut inner),
                    _ => inner.push(Fact::Unknown),
                }
                self.extract(part, wanted, &inner, out);
            }
        }
    }

    /// What a `#:` comment or the project's own RBS says of a method.
    pub fn declaration(&mut self, method: Callable) -> Option<Arc<Signature>> {
        let (world, (owner, name)) = (self.world, self.identity(method)?);
        if let Some(written) = self.body(method.unit).annotation.as_ref().filter(|_| method.routine == 0) {
            let owner = owner.unwrap_or(ClassId::OBJECT.instances());
            self.touch(Topic::ConstantNames);
            let overloads = world.resolver().overloads(written, owner.class, &[]);
            return Some(Arc::new(Signature { name, owner, overloads, is_private: false }));
        }
        let owner =
            owner.filter(|&it| world.library.members.get(&(it, name)).is_some_and(|it| it.1 == Origin::Project))?;
        let lookup = self.lookup(owner, name);
        self.signature(owner, lookup.providers.iter().find(|it| it.side == owner)?, name)
    }

    /// False unless every overload gives the parameter a type that tells its classes.
    pub(super) fn declared_parameter(&mut self, parameter: Place, out: &mut Facts) -> bool {
        let body = self.body(parameter.unit);
        let (Some(signature), &Op::Parameter(index)) =
            (self.declaration(Callable::around(body, parameter)), &body[parameter.op])
        else {
            return false;
        };
        let own = body.home(parameter.op).parameters[index];
        let types = signature.overloads.iter().filter_map(|overload| match (&overload.function, own.kind) {
            (function, ParameterKind::Required | ParameterKind::Optional) => function.positionals().nth(index),
            (function, ParameterKind::Rest) => function.rest.as_ref(),
            (function, ParameterKind::KeywordRest) => function.keyword_rest.as_ref(),
            (function, _) => function.keywords.iter().find(|it| it.0 == own.name).map(|it| &it.1),
        });
        let is_telling =
            types.clone().next().is_some() && types.clone().all(|it| it.is_informative() && it.is_closed());
        types.filter(|_| is_telling).for_each(|it| self.instantiate(it, &Instantiation::at(parameter), out));
        is_telling
    }
}
