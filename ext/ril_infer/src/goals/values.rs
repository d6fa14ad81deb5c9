//! The type of an operation.

use super::*;
use ril_index::outline::{Item, Op, Test};
use ril_index::symbol::sym;

pub(super) const TO_A: Sym = sym("to_a");
pub(super) const TO_ARY: Sym = sym("to_ary");

impl Solver<'_> {
    pub(super) fn value(&mut self, place: Place, context: Context, out: &mut Facts) {
        let body = self.body(place.unit);
        let place = place.at(body.resolve(place.op));
        if is_immediate(&body[place.op]) {
            self.operation(place, context, out);
        } else {
            self.include(Goal::Value(place, self.relevant(place, context)), out);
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
        if context == Context::ALL_RUNS {
            return context;
        }
        let graph = self.world.graph(place.unit);
        Context {
            receiver: if graph.depends_on_receiver(place.op) { context.receiver } else { None },
            sites: if graph.depends_on_arguments(place.op) { context.sites } else { Context::ALL_RUNS.sites },
        }
    }

    pub(super) fn operation(&mut self, place: Place, context: Context, out: &mut Facts) {
        let body = self.body(place.unit);
        match &body[place.op] {
            Op::Unknown | Op::Start | Op::Effect { .. } => out.push(UNKNOWN),
            Op::Literal { class, .. } | Op::Pattern { class, .. } => out.push(Fact::Instance(*class)),
            Op::SelfValue => self.this(Callable::around(body, place), context, out),
            Op::Parameter(_) => self.parameter(place, context, out),
            &Op::Default { parameter, value } => {
                if self.ask(Goal::Argument(place.at(parameter), None, context)).contains(&Fact::Absent) {
                    self.value(place.at(value), context, out);
                }
            }
            Op::Join(values) | Op::Leave(values) => {
                for &value in values {
                    self.value(place.at(value), context, out);
                }
            }
            Op::Narrow { value, test: Test::Declared(written), .. } => {
                self.as_declared(place, *value, written, context, out)
            }
            Op::Narrow { value, test, truth } => self.narrow(place.at(*value), context, test, *truth, out),
            Op::Read { .. } => self.variable(place, context, out),
            Op::Write { value, .. } | Op::SetConstant { value, .. } => self.value(place.at(*value), context, out),
            &Op::Constant { namespace, name } => self.constant(place, namespace, name, context, out),
            Op::Module(opening) => out.push(self.world.namespace.class_of(*opening).map_or(UNKNOWN, Fact::Module)),
            Op::Array(_) => out.push(Fact::made_at(ClassId::ARRAY, place)),
            Op::Hash(_) => out.push(Fact::made_at(ClassId::HASH, place)),
            Op::Range(_) => out.push(Fact::made_at(ClassId::RANGE, place)),
            &Op::Element { of, key } => self.unpacked(place.at(of), key, context, out),
            Op::Call(_) => self.call_result(place, context, out),
            Op::Closure { .. } => out.push(Fact::Closure(place)),
            Op::Rescued(classes) => self.rescued(place, classes, context, out),
        }
    }

    /// The values of an element of a list, or for a splat those that it spreads.
    pub(super) fn item_values(&mut self, around: Place, item: Item, context: Context) -> Facts {
        let facts = self.values(around.at(item.value), context);
        if !item.is_splat {
            return facts;
        }
        let mut elements = Facts::new();
        self.unpack(&facts, None, TO_A, &mut elements);
        elements
    }

    /// What a multiple assignment or a pattern takes from the whole.
    fn unpacked(&mut self, whole: Place, key: Option<Key>, context: Context, out: &mut Facts) {
        let (wholes, mut parts) = (self.values(whole, context), Facts::new());
        if let Some(Key::Symbol(_)) = key {
            for hash in wholes {
                self.element(hash, elements::VALUES, key, &mut parts);
            }
        } else {
            self.unpack(&wholes, key, TO_ARY, &mut parts);
        }
        out.extend(parts.into_iter().map(Fact::or_nil));
        // Only after a splat is there no key, and then too few elements may be left.
        if key.is_none() {
            out.push(NIL);
        }
    }

    fn rescued(&mut self, place: Place, classes: &[Item], context: Context, out: &mut Facts) {
        for &item in classes {
            for fact in self.item_values(place, item, context) {
                match fact {
                    Fact::Module(class) => self.instances_of(class, true, out),
                    Fact::Caveat(_) => out.push(fact),
                    _ => {}
                }
            }
        }
    }
}

/// Whether the type of the operation needs so little that it gets no goal of its own.
fn is_immediate(op: &Op) -> bool {
    let is_literal = matches!(op, Op::Literal { .. } | Op::Pattern { .. } | Op::Array(_) | Op::Hash(_) | Op::Range(_));
    is_literal || matches!(op, Op::Unknown | Op::Closure { .. } | Op::SelfValue | Op::Constant { namespace: None, .. })
}
