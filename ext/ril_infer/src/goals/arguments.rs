//! How arguments bind to parameters.

use super::declared::Instantiation;
use super::values::{TO_A, TO_ARY};
use super::*;
use ril_index::outline::{CallKind, Op, Routine};
use ril_index::signatures::Type;
use ril_index::symbol::sym;
use ril_ir::ParameterKind as Kind;
use smallvec::SmallVec;

/// The hooks to which Ruby passes a Symbol first.
const GIVEN_A_NAME: [Sym; 5] = [
    sym("method_missing"),
    sym("respond_to_missing?"),
    sym("const_missing"),
    sym("method_added"),
    sym("singleton_method_added"),
];

/// What a call passes, or what a signature says that a block is given.
pub(super) struct Arguments<'a> {
    /// With whether it is a splat.
    pub items: SmallVec<[(Source<'a>, bool); 4]>,
    pub has_keywords: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Op(Place, Context),
    Typed(&'a Type, &'a Instantiation),
}

impl Solver<'_> {
    pub(super) fn parameter(&mut self, place: Place, context: Context, out: &mut Facts) {
        let body = self.body(place.unit);
        let (Op::Parameter(index), routine) = (&body[place.op], body.home(place.op)) else { return };
        let made = |class| Fact::Made(Object { class, place, shape: 0 });
        match routine.parameters[*index].kind {
            Kind::Rest | Kind::Forwarding => out.push(made(ClassId::ARRAY)),
            Kind::KeywordRest => out.push(made(ClassId::HASH)),
            Kind::Block if routine.name.is_some() => {
                self.include(Goal::Block(Callable::around(body, place), Context { receiver: None, ..context }), out)
            }
            Kind::Block => out.push(Fact::Unknown),
            kind => {
                let given = self.ask(Goal::Argument(place, None, context));
                let fills = kind == Kind::Required && !routine.is_lambda;
                out.extend(given.iter().filter(|&&it| fills || it != Fact::Absent).map(|it| it.or_nil()));
            }
        }
    }

    pub(super) fn argument(&mut self, parameter: Place, key: Option<Key>, context: Context, out: &mut Facts) {
        let body = self.body(parameter.unit);
        let (routine, callable) = (body.home(parameter.op), Callable::around(body, parameter));
        let want = Want::Parameter(parameter, key);
        match routine.closure.filter(|_| routine.name.is_none()).map(|it| (it, &body[it])) {
            Some((_, &Op::Closure { call: Some(call), .. })) => self.yielded(parameter.at(call), context, want, out),
            Some((closure, _)) => self.invocations(parameter.at(closure), context, want, out),
            None if context.sites[0].is_none() && self.declared_parameter(parameter, out) => out.push(Fact::Absent),
            None => {
                let is_first = routine.parameters.first().is_some_and(|it| it.op == parameter.op) && key.is_none();
                let is_named = is_first && routine.name.is_some_and(|it| GIVEN_A_NAME.contains(&it));
                out.extend(is_named.then_some(Fact::Instance(ClassId::SYMBOL)));
                for (site, outer) in self.sites(callable, context, out) {
                    let arguments = self.arguments_at(site, outer);
                    self.bind(parameter, key, &arguments, out);
                }
            }
        }
        if out.contains(&Fact::Unknown)
            && (routine.name.is_some() && context.sites[0].is_none() || !routine.is_required(parameter.op))
        {
            let is_open = routine.name.is_none()
                || context.sites[0].is_none() && self.ask(Goal::Callers(callable)).contains(&Fact::Unknown);
            out.extend(is_open.then_some(Fact::Absent));
        }
        if out.contains(&Fact::Unknown) && context.sites[0].is_none() {
            self.observed_argument(parameter, out);
        }
    }

    pub(super) fn arguments_at(&mut self, site: Place, context: Context) -> Arguments<'static> {
        let call = self.call(site);
        let passed = call.arguments.iter().skip(usize::from(matches!(call.kind, CallKind::Dynamic(_))));
        Arguments {
            items: passed.map(|it| (Source::Op(site.at(it.value), context), it.is_splat)).collect(),
            has_keywords: call.has_keywords,
        }
    }

    pub(super) fn read(&mut self, source: Source, out: &mut Facts) {
        match source {
            Source::Op(place, context) => self.value(place, context, out),
            Source::Typed(declared, frame) => self.instantiate(declared, frame, out),
        }
    }

    pub(super) fn bind(&mut self, parameter: Place, key: Option<Key>, arguments: &Arguments, out: &mut Facts) {
        let body = self.body(parameter.unit);
        let (&Op::Parameter(index), routine) = (&body[parameter.op], body.home(parameter.op)) else { return };
        let (items, keywords) = match arguments.items.split_last() {
            Some((last, items)) if arguments.has_keywords && routine.takes_keywords() => (items, Some(last.0)),
            _ => (&arguments.items[..], None),
        };
        let own = routine.parameters[index];
        match (own.kind, keywords) {
            (Kind::Required | Kind::Optional | Kind::Rest | Kind::Forwarding, _) => {
                self.bind_positional(routine, index, key, items, out)
            }
            (kind, Some(Source::Op(hash, context))) => {
                let key = if kind == Kind::KeywordRest { key } else { Some(Key::Symbol(own.name)) };
                self.literal_contents(hash, context, 1, key, out);
            }
            // A splat may end in keywords that `...` or `ruby2_keywords` has kept.
            _ => out
                .extend([Fact::Absent].into_iter().chain(items.last().is_some_and(|it| it.1).then_some(Fact::Unknown))),
        }
    }

    fn bind_positional(
        &mut self,
        routine: &Routine,
        index: usize,
        key: Option<Key>,
        items: &[(Source, bool)],
        out: &mut Facts,
    ) {
        let count =
            |range: std::ops::Range<usize>, kind| routine.parameters[range].iter().filter(|it| it.kind == kind).count();
        let all = routine.parameters.len();
        let leading = routine.parameters.iter().take_while(|it| it.kind == Kind::Required).count();
        let (optional, trailing) = (count(0..all, Kind::Optional), count(leading..all, Kind::Required));
        let has_rest = count(0..all, Kind::Rest) + count(0..all, Kind::Forwarding) > 0;
        let spreads = !routine.is_lambda
            && matches!(items, [(_, false)])
            && (leading + optional + trailing + usize::from(has_rest) + count(0..all, Kind::TrailingComma) > 1);
        let kind = routine.parameters[index].kind;
        let is_rest = matches!(kind, Kind::Rest | Kind::Forwarding);
        let offset = match key {
            Some(Key::Index(offset)) => usize::try_from(offset).ok(),
            _ => (!is_rest).then_some(0),
        };
        let Some(splat) = items.iter().position(|it| it.1).or(spreads.then_some(0)) else {
            let given = optional.min(items.len().saturating_sub(leading + trailing));
            let end =
                if has_rest { items.len().saturating_sub(trailing).max(leading + given) } else { leading + given };
            let range = match kind {
                Kind::Required if index >= leading => end + count(leading..index, Kind::Required)..usize::MAX,
                Kind::Required => index..usize::MAX,
                Kind::Optional => index..leading + given,
                _ => leading + given..end,
            };
            let mut chosen = items
                .iter()
                .take(range.end)
                .skip(range.start + offset.unwrap_or(0))
                .take(offset.map_or(usize::MAX, |_| 1))
                .peekable();
            out.extend((chosen.peek().is_none() || key.is_some() && offset.is_none()).then_some(Fact::Absent));
            return chosen.for_each(|it| self.read(it.0, out));
        };
        let wanted = offset.filter(|_| index < leading || trailing == 0).map(|it| index + it);
        if let Some(wanted) = wanted.filter(|&it| it < splat) {
            return self.read(items[wanted].0, out);
        }
        let within = wanted.filter(|_| splat + 1 == items.len()).map(|it| Key::Index((it - splat) as i32));
        out.extend(within.is_none().then_some(Fact::Absent));
        for &(source, is_splat) in &items[if wanted.is_some() { splat } else { splat.min(leading) }..] {
            let mut facts = Facts::new();
            self.read(source, &mut facts);
            if is_splat || spreads {
                self.unpack(&facts, within, if spreads { TO_ARY } else { TO_A }, out)
            } else {
                out.extend(facts)
            }
        }
    }
}
