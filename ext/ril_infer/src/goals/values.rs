//! The type of an operation.

use super::*;
use ril_index::outline::Op;
use ril_index::symbol::sym;

pub(super) const TO_A: Sym = sym("to_a");
pub(super) const TO_ARY: Sym = sym("to_ary");

impl Solver<'_> {
    /// What needs no other goal gets none of its own.
    pub(super) fn value(&mut self, place: Place, context: Context, out: &mut Facts) {
        let body = self.body(place.unit);
        let place = place.at(body.resolve(place.op));
        match body[place.op] {
            Op::Unknown | Op::Literal { .. } | Op::Pattern { .. } | Op::Closure { .. } | Op::SelfValue => {
                self.operation(place, context, out)
            }
            Op::Array(_) | Op::Hash(_) | Op::Range(_) | Op::Constant { namespace: None, .. } => {
                self.operation(place, context, out)
            }
            _ => self.include(Goal::Value(place, self.relevant(place, context)), out),
        }
    }

    /// Sorted, and each fact once.
    pub(super) fn values(&mut self, place: Place, context: Context) -> Facts {
        let mut facts = Facts::new();
        self.value(place, context, &mut facts);
        if !facts.is_sorted() {
            facts.sort_unstable();
        }
        facts.dedup();
        facts
    }

    /// The part of the context that the value depends on, so that runs share their goals.
    pub(super) fn relevant(&self, place: Place, context: Context) -> Context {
        if context == Context::default() {
            return context;
        }
        let graph = self.world.graph(place.unit);
        let sites = if graph.depends_on_arguments(place.op) { context.sites } else { Default::default() };
        Context { receiver: context.receiver.filter(|_| graph.depends_on_receiver(place.op)), sites }
    }

    pub(super) fn operation(&mut self, place: Place, context: Context, out: &mut Facts) {
        let body = self.body(place.unit);
        let made = |class| Fact::Made(Object { class, place, shape: 0 });
        match &body[place.op] {
            Op::Unknown | Op::Start | Op::Effect { .. } => out.push(Fact::Unknown),
            Op::Literal { class, .. } | Op::Pattern { class, .. } => out.push(Fact::Instance(*class)),
            Op::SelfValue => self.this(Callable::around(body, place), context, out),
            Op::Parameter(_) => self.parameter(place, context, out),
            &Op::Default { parameter, value } => {
                if self.ask(Goal::Argument(place.at(parameter), None, context)).contains(&Fact::Absent) {
                    self.value(place.at(value), context, out);
                }
            }
            Op::Join(values) | Op::Leave(values) => {
                values.iter().for_each(|&it| self.value(place.at(it), context, out))
            }
            Op::Narrow { value, test, truth } => self.narrow(place.at(*value), context, test, *truth, out),
            Op::Read { .. } => self.variable(place, context, out),
            Op::Write { value, .. } | Op::SetConstant { value, .. } => self.value(place.at(*value), context, out),
            &Op::Constant { namespace, name } => self.constant(place, namespace, name, context, out),
            Op::Module(opening) => {
                out.push(self.world.namespace.class_of(*opening).map_or(Fact::Unknown, Fact::Module))
            }
            Op::Array(_) => out.push(made(ClassId::ARRAY)),
            Op::Hash(_) => out.push(made(ClassId::HASH)),
            Op::Range(_) => out.push(made(ClassId::RANGE)),
            &Op::Element { of, key } => {
                let wholes = self.values(place.at(of), context);
                match key {
                    Some(Key::Symbol(_)) => wholes.into_iter().for_each(|it| self.element(it, 1, key, out)),
                    _ => self.unpack(&wholes, key, TO_ARY, out),
                }
                // Only after a splat is there no key, and then too few elements may be left.
                out.extend(key.is_none().then_some(NIL));
                out.iter_mut().for_each(|it| *it = it.or_nil());
            }
            Op::Call(_) => self.call_result(place, context, out),
            Op::Closure { .. } => out.push(Fact::Closure(place)),
            Op::Rescued(classes) => {
                for item in classes {
                    let mut given = self.values(place.at(item.value), context);
                    if item.is_splat {
                        self.unpack(&std::mem::take(&mut given), None, TO_A, &mut given);
                    }
                    for fact in given {
                        match fact {
                            Fact::Module(class) => self.instances_of(class, true, out),
                            _ => out.extend(fact.is_caveat().then_some(fact)),
                        }
                    }
                }
            }
        }
    }
}
