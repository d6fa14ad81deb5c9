//! What a contract says of one call.

use crate::{Contract, Kind, Symbol};
use std::collections::BTreeSet;

/// The classes that one argument may have. None is any.
pub type Classes = Option<Vec<String>>;

#[derive(Default)]
pub struct Arguments {
    pub positional: Vec<Classes>,
    pub keywords: Vec<(String, Classes)>,
}

impl Contract {
    /// How the calls with such arguments have ended. It is empty if none was seen.
    pub fn outcomes(&self, arguments: &Arguments) -> BTreeSet<Symbol> {
        let mut outcomes = BTreeSet::new();
        if let Some(bound) = self.bind(arguments) {
            let test = |layer: usize, symbol: &Symbol| bound.get(layer).is_none_or(|given| matches(given, symbol));
            self.automaton.walk(&test, &mut |tuple| outcomes.extend(tuple.last().cloned()));
        }
        outcomes
    }

    /// All that was seen in one layer.
    pub fn layer(&self, layer: usize) -> BTreeSet<Symbol> {
        let mut seen = BTreeSet::new();
        self.automaton.walk(&|_, _| true, &mut |tuple| seen.extend(tuple.get(layer).cloned()));
        seen
    }

    /// The arguments that each parameter gets. None if Ruby would refuse them.
    fn bind(&self, arguments: &Arguments) -> Option<Vec<Vec<Classes>>> {
        let parameters = &self.definition.parameters;
        let count = |kind| parameters.iter().filter(|it| it.kind == kind).count();
        let (mut positional, mut keywords) = (arguments.positional.clone(), arguments.keywords.clone());
        if count(Kind::Keyword) + count(Kind::OptionalKeyword) + count(Kind::KeywordRest) == 0 && !keywords.is_empty() {
            positional.push(Some(vec!["Hash".into()]));
            keywords.clear();
        }
        let mut spare = positional.len().checked_sub(count(Kind::Required))?;
        let mut bound = Vec::new();
        for parameter in parameters {
            let taken = match parameter.kind {
                Kind::Required => 1,
                Kind::Optional => spare.min(1),
                Kind::Rest => spare,
                kind => {
                    let own = keywords.extract_if(.., |it| kind == Kind::KeywordRest || it.0 == parameter.name);
                    bound.push(own.map(|it| it.1).collect());
                    continue;
                }
            };
            spare -= if parameter.kind == Kind::Required { 0 } else { taken };
            bound.push(positional.drain(..taken).collect());
        }
        (positional.is_empty() && keywords.is_empty()).then_some(bound)
    }
}

/// Whether the arguments can have exactly the classes of the symbol.
fn matches(given: &[Classes], symbol: &Symbol) -> bool {
    let (seen, may_be) = (symbol.classes(), |it: &Classes, class| it.as_ref().is_none_or(|it| it.contains(class)));
    *symbol == Symbol::Unread
        || seen.len() <= given.len()
            && given.iter().all(|it| seen.iter().any(|class| may_be(it, class)))
            && seen.iter().all(|class| given.iter().any(|it| may_be(it, class)))
}
