//! What contracts add where the code leaves a type unknown. The answer stays incomplete, and says that it was observed.

use super::lookup::Identity;
use super::*;
use ril_contracts::{Arguments, Classes, Contract, Symbol};
use ril_index::outline::{CallKind, Op};
use ril_index::symbol::class_named;

impl<'a> Solver<'a> {
    pub fn observed_argument(&mut self, parameter: Place, out: &mut Facts) {
        let body = self.body(parameter.unit);
        let Op::Parameter(index) = body[parameter.op] else { return };
        let name = &self.world.texts[body.home(parameter.op).parameters[index].name];
        for contract in self.contracts(Callable::around(body, parameter)) {
            if contract.definition.parameters.get(index).is_some_and(|observed| observed.name == name) {
                observe(contract.layer(index), out);
            }
        }
    }

    /// Without a call, what the method has returned for any arguments.
    pub fn observed_result(&mut self, method: Callable, call: Option<(Place, Context)>, out: &mut Facts) {
        for contract in self.contracts(method) {
            match call.and_then(|(site, context)| self.classes_passed(site, context)) {
                Some(arguments) => observe(contract.outcomes(&arguments), out),
                None => observe(contract.layer(contract.definition.parameters.len()), out),
            }
        }
    }

    fn contracts(&mut self, method: Callable) -> Vec<&'a Contract> {
        let world = self.world;
        if world.contracts.iter().next().is_none() {
            return Vec::new();
        }
        let Some(Identity { owner: Some(side), name }) = self.identity(method) else { return Vec::new() };
        world.contracts.named(&world.method_name(side, name)).collect()
    }

    /// None if a splat hides which arguments there are.
    fn classes_passed(&mut self, site: Place, context: Context) -> Option<Arguments> {
        let (body, call, mut arguments) = (self.body(site.unit), self.call(site), Arguments::default());
        for (index, item) in call.arguments.iter().enumerate() {
            match &body[item.value] {
                _ if item.is_splat || matches!(call.kind, CallKind::Dynamic(_)) => return None,
                Op::Hash(entries) if call.has_keywords && index + 1 == call.arguments.len() => {
                    for &(key, value) in entries {
                        let Key::Symbol(name) = body.key(key?)? else { return None };
                        arguments.keywords.push((self.world.texts[name].into(), self.classes(site.at(value), context)));
                    }
                }
                _ => arguments.positional.push(self.classes(site.at(item.value), context)),
            }
        }
        Some(arguments)
    }

    fn classes(&mut self, place: Place, context: Context) -> Classes {
        let facts = self.values(place, context);
        (!facts.contains(&UNKNOWN))
            .then(|| facts.iter().filter_map(|fact| Some(self.world.class_name(fact.side()?))).collect())
    }
}

fn observe(symbols: impl IntoIterator<Item = Symbol>, out: &mut Facts) {
    for symbol in symbols {
        if symbol == Symbol::Omitted {
            out.push(Fact::Absent);
        }
        out.extend(symbol.classes().iter().flat_map(|name| [Fact::Instance(class_named(name)), OBSERVED]));
    }
}
