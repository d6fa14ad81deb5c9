//! The signature of a method, with one overload for each of its definitions.

use super::{is_plain_word, receiver_prefix};
use crate::goals::{Context, Facts, Goal};
use crate::queries::spelling::Style;
use crate::queries::subject::Subject;
use crate::queries::{Query, distinct};
use ril_index::index::{Callable, Place};
use ril_index::outline::{CallKind, Op, Parameter};
use ril_index::signatures::Origin;
use ril_index::symbol::{INITIALIZE, Side, Sym};
use ril_ir::ParameterKind;

impl Query<'_> {
    pub(super) fn method_line(&mut self, side: Side, name: Sym, declarations: &[Subject]) -> Option<String> {
        let world = self.world;
        if let Some((_, Origin::Core)) = world.library.members.get(&(side, name)) {
            return None;
        }
        let spelled = spell_method_name(&world.texts[name])?;
        let methods: Vec<Callable> = declarations.iter().flat_map(|&declaration| self.methods(declaration)).collect();
        let mut overloads = distinct(methods.into_iter().map(|method| self.overload(method)));
        if overloads.is_empty() {
            overloads.push("(*untyped) -> untyped".into());
        }
        Some(format!("def {}{spelled}: {}", receiver_prefix(side), overloads.join(" | ")))
    }

    fn overload(&mut self, method: Callable) -> String {
        let parameters = self.world.routine(method).parameters.iter();
        let parameters: Vec<String> = parameters.filter_map(|parameter| self.parameter(method, parameter)).collect();
        let block = if self.takes_block(method) { " ?{ (*untyped) -> untyped }" } else { "" };
        format!("({}){block} -> {}", parameters.join(", "), self.result(method))
    }

    fn takes_block(&self, method: Callable) -> bool {
        let names_block =
            |parameter: &Parameter| matches!(parameter.kind, ParameterKind::Block | ParameterKind::Forwarding);
        let is_yield = |op: &Op| matches!(op, Op::Call(call) if call.kind == CallKind::Yield);
        // In the block of `define_method`, `yield` belongs to the method around it.
        let has_own_yields = method == Callable::method(method.unit);
        self.world.routine(method).parameters.iter().any(names_block)
            || (has_own_yields && self.world.body(method.unit).ops.iter().any(is_yield))
    }

    fn result(&mut self, method: Callable) -> String {
        let routine = self.world.routine(method);
        self.renew();
        let described = self.solver().described_result(method);
        let facts = described.unwrap_or_else(|| self.value(Place { unit: method.unit, op: routine.result }));
        if routine.name == Some(INITIALIZE) {
            return "void".into();
        }
        let spelled = self.spell(&facts, Style::Signature);
        // A bare bar would start the next overload.
        if spelled.contains(" | ") { format!("({spelled})") } else { spelled }
    }

    /// None for a block, and for a keyword that RBS cannot spell.
    fn parameter(&mut self, method: Callable, parameter: &Parameter) -> Option<String> {
        self.renew();
        let facts = self.parameter_type(Place { unit: method.unit, op: parameter.op });
        let spelled = self.spell(&facts, Style::Signature);
        let name = &self.world.texts[parameter.name];
        let label = if is_plain_word(name) { format!(" {name}") } else { String::new() };
        Some(match parameter.kind {
            ParameterKind::Required => format!("{spelled}{label}"),
            ParameterKind::Optional => format!("?{spelled}{label}"),
            ParameterKind::Rest | ParameterKind::Forwarding => format!("*{spelled}{label}"),
            ParameterKind::Keyword if is_plain_word(name) => format!("{name}: {spelled}"),
            ParameterKind::OptionalKeyword if is_plain_word(name) => format!("?{name}: {spelled}"),
            ParameterKind::KeywordRest => format!("**{spelled}{label}"),
            _ => return None,
        })
    }

    /// What callers pass, and its default.
    fn parameter_type(&mut self, place: Place) -> Facts {
        let mut facts = self.solve(Goal::Argument(place, None, Context::ALL_RUNS));
        for op in &self.world.body(place.unit).ops {
            if let Op::Default { parameter, value } = *op
                && parameter == place.op
            {
                facts.extend(self.value(place.at(value)));
            }
        }
        facts
    }
}

/// In backquotes where RBS needs them, and None where even those do not help.
fn spell_method_name(name: &str) -> Option<String> {
    if name.is_empty() || name.contains(['`', '\\', '\n', '\0']) {
        return None;
    }
    let needs_quotes = !ril_ir::is_method_name(name) || !name.is_ascii() || name.starts_with("self");
    Some(if needs_quotes { format!("`{name}`") } else { name.to_owned() })
}
