//! What parameters are given.

use super::declared::Instantiation;
use super::values::{TO_A, TO_ARY};
use super::*;
use ril_index::binding::Positionals;
use ril_index::outline::{CallKind, Op};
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

/// Further elements of a splat are not told apart. A method that passes its rest on to itself would count for ever.
const MAX_PLACE: usize = 8;

/// What a call passes, or what a signature says that a block is given.
pub(super) struct Arguments<'a> {
    pub items: SmallVec<[Argument<'a>; 4]>,
    pub has_keywords: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    pub source: Source<'a>,
    pub is_splat: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Op(Place, Context),
    Typed(&'a Type, &'a Instantiation),
}

/// Whether a block that is given one array alone takes its elements.
pub(super) fn spreads_an_array(routine: &Routine) -> bool {
    let has_trailing_comma = routine.parameters.iter().any(|parameter| parameter.kind == Kind::TrailingComma);
    !routine.is_lambda && Positionals::of_routine(routine).count() + usize::from(has_trailing_comma) > 1
}

impl Solver<'_> {
    pub(super) fn parameter(&mut self, place: Place, context: Context, out: &mut Facts) {
        let body = self.body(place.unit);
        let (&Op::Parameter(index), routine) = (&body[place.op], body.home(place.op)) else { return };
        match routine.parameters[index].kind {
            Kind::Rest | Kind::Forwarding => out.push(Fact::made_at(ClassId::ARRAY, place)),
            Kind::KeywordRest => out.push(Fact::made_at(ClassId::HASH, place)),
            Kind::Block if routine.name.is_some() => {
                self.include(Goal::Block(Callable::around(body, place), context.on_any_receiver()), out)
            }
            Kind::Block => out.push(UNKNOWN),
            kind => {
                let is_filled_with_nil = kind == Kind::Required && !routine.is_lambda;
                for &fact in self.ask::<Fact>(Goal::Argument(place, None, context)).iter() {
                    if fact != Fact::Absent || is_filled_with_nil {
                        out.push(fact.or_nil());
                    }
                }
            }
        }
    }

    pub(super) fn argument(&mut self, parameter: Place, key: Option<Key>, context: Context, out: &mut Facts) {
        let body = self.body(parameter.unit);
        let routine = body.home(parameter.op);
        let Some(closure) = routine.closure.filter(|_| routine.name.is_none()) else {
            return self.method_argument(parameter, key, context, out);
        };
        let want = Want::Parameter(parameter, key);
        match body[closure] {
            Op::Closure { call: Some(call), .. } => self.yielded(parameter.at(call), context, want, out),
            _ => self.invocations(parameter.at(closure), context, want, out),
        }
        if out.contains(&UNKNOWN) && !routine.is_required(parameter.op) {
            out.push(Fact::Absent);
        }
    }

    fn method_argument(&mut self, parameter: Place, key: Option<Key>, context: Context, out: &mut Facts) {
        let body = self.body(parameter.unit);
        let (routine, method) = (body.home(parameter.op), Callable::around(body, parameter));
        // A block that is a hook is not given what the call passes.
        if routine.is_hook() && routine.closure.is_some() {
            return out.extend([UNKNOWN, Fact::Absent]);
        }
        let is_about_all_calls = context.site().is_none();
        if is_about_all_calls && self.declared_parameter(parameter, out) {
            out.push(Fact::Absent);
        } else {
            let is_first = routine.parameters.first().is_some_and(|first| first.op == parameter.op);
            if is_first && key.is_none() && routine.name.is_some_and(|name| GIVEN_A_NAME.contains(&name)) {
                out.push(Fact::Instance(ClassId::SYMBOL));
            }
            let sites = self.sites(method, context);
            out.extend(sites.caveats.into_iter().map(Fact::Caveat));
            for (site, outer) in sites.calls {
                let arguments = self.arguments_at(site, outer);
                self.bind(parameter, key, &arguments, out);
            }
        }
        if is_about_all_calls && out.contains(&UNKNOWN) {
            if self.callers_of(method).contains(&Caller::UNKNOWN) {
                out.push(Fact::Absent);
            }
            self.observed_argument(parameter, out);
        }
    }

    pub(super) fn arguments_at(&mut self, site: Place, context: Context) -> Arguments<'static> {
        let call = self.call(site);
        let names_its_method = matches!(call.kind, CallKind::Dynamic(_));
        let passed = call.arguments.iter().skip(usize::from(names_its_method));
        let items =
            passed.map(|item| Argument { source: Source::Op(site.at(item.value), context), is_splat: item.is_splat });
        Arguments { items: items.collect(), has_keywords: call.has_keywords }
    }

    pub(super) fn read(&mut self, source: Source, out: &mut Facts) {
        match source {
            Source::Op(place, context) => self.value(place, context, out),
            Source::Typed(declared, instantiation) => self.instantiate(declared, instantiation, out),
        }
    }

    pub(super) fn bind(&mut self, parameter: Place, key: Option<Key>, arguments: &Arguments, out: &mut Facts) {
        let body = self.body(parameter.unit);
        let (&Op::Parameter(index), routine) = (&body[parameter.op], body.home(parameter.op)) else { return };
        let (items, keywords) = match arguments.items.split_last() {
            Some((last, items)) if arguments.has_keywords && routine.takes_keywords() => (items, Some(last.source)),
            _ => (&arguments.items[..], None),
        };
        let own = routine.parameters[index];
        match (own.kind, keywords) {
            (Kind::Required | Kind::Optional | Kind::Rest | Kind::Forwarding, _) => {
                self.bind_positional(routine, index, key, items, out);
                if let Some((last, others)) = items.split_last()
                    && arguments.has_keywords
                    && keywords.is_none()
                    && self.may_pass_no_keywords(last.source)
                {
                    self.bind_positional(routine, index, key, others, out);
                }
            }
            (kind, Some(Source::Op(hash, context))) => {
                let key = if kind == Kind::KeywordRest { key } else { Some(Key::Symbol(own.name)) };
                self.literal_contents(hash, context, elements::VALUES, key, out);
            }
            _ => {
                out.push(Fact::Absent);
                // A splat may end in keywords that `...` or `ruby2_keywords` has kept.
                if items.last().is_some_and(|last| last.is_splat) {
                    out.push(UNKNOWN);
                }
            }
        }
    }

    /// An empty `**options` passes nothing at all.
    fn may_pass_no_keywords(&mut self, keywords: Source) -> bool {
        let Source::Op(place, _) = keywords else { return false };
        matches!(&self.body(place.unit)[place.op], Op::Hash(entries) if entries.iter().all(|(key, _)| key.is_none()))
    }

    fn bind_positional(
        &mut self,
        routine: &Routine,
        index: usize,
        key: Option<Key>,
        items: &[Argument],
        out: &mut Facts,
    ) {
        let positionals = Positionals::of_routine(routine);
        let is_rest = matches!(routine.parameters[index].kind, Kind::Rest | Kind::Forwarding);
        // Which one of the parameter's arguments is wanted. `None` is any.
        let offset = match key {
            Some(Key::Index(offset)) => usize::try_from(offset).ok(),
            _ if is_rest => None,
            _ => Some(0),
        };
        let is_spread = items.len() == 1 && !items[0].is_splat && spreads_an_array(routine);
        let first_splat = if is_spread { Some(0) } else { items.iter().position(|item| item.is_splat) };
        let Some(first_splat) = first_splat else {
            let taken = &items[positionals.arguments_for(index, items.len())];
            let chosen = offset.map_or(taken, |offset| taken.get(offset..=offset).unwrap_or_default());
            if chosen.is_empty() || key.is_some() && offset.is_none() {
                out.push(Fact::Absent);
            }
            for item in chosen {
                self.read(item.source, out);
            }
            return;
        };
        // The number of arguments is not known, so only what is counted from the left has a place.
        let counts_from_left = index < positionals.leading || positionals.trailing == 0;
        let wanted = offset.filter(|_| counts_from_left).map(|offset| index + offset);
        if let Some(wanted) = wanted.filter(|&wanted| wanted < first_splat) {
            return self.read(items[wanted].source, out);
        }
        let ends_in_splat = first_splat + 1 == items.len();
        let within_splat = wanted
            .filter(|&wanted| ends_in_splat && wanted <= MAX_PLACE)
            .map(|wanted| Key::Index((wanted - first_splat) as i32));
        if within_splat.is_none() {
            out.push(Fact::Absent);
        }
        let first_possible = if wanted.is_some() { first_splat } else { first_splat.min(positionals.leading) };
        for item in &items[first_possible..] {
            if item.is_splat || is_spread {
                let mut wholes = Facts::new();
                self.read(item.source, &mut wholes);
                self.unpack(&wholes, within_splat, if is_spread { TO_ARY } else { TO_A }, out);
            } else {
                self.read(item.source, out);
            }
        }
    }
}
