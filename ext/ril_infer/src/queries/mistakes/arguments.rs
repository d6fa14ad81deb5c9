//! Whether a method surely refuses the arguments of a call.

use ril_index::binding::Positionals;
use ril_index::index::ArgumentCounts;
use ril_index::outline::{Body, Call, Key, Op, OpId, Routine};
use ril_index::signatures::Signature;
use ril_index::symbol::{Sym, Texts};
use ril_ir::ParameterKind;

/// What is wrong, in the words of Ruby's `ArgumentError`. None if the arguments may fit. `body` holds the call.
pub(super) fn misfit(callee: &Routine, body: &Body, call: &Call, texts: &Texts) -> Option<String> {
    let given = Given::of(body, call);
    wrong_count(callee, &given)
        .or_else(|| list_keywords("missing", &missing_keywords(callee, &given), texts))
        .or_else(|| list_keywords("unknown", &unknown_keywords(callee, &given), texts))
}

/// The same for a signature, by the number of plain arguments alone.
pub(super) fn misfit_of_signature(signature: &Signature, call: &Call) -> Option<String> {
    let given = ArgumentCounts::of(call, 0);
    let count = usize::from(given.count);
    let each = signature.overloads.iter().map(|overload| Positionals::of_signature(&overload.function));
    let least = each.clone().map(Positionals::least).min()?;
    let most = each.map(Positionals::most).try_fold(0, |most, own| Some(own?.max(most)));
    if given.has_splat || given.has_keywords || given.fits(least, most) {
        return None;
    }
    Some(format!("given {count}, expected {}", spell_range(least, most)))
}

fn spell_range(least: usize, most: Option<usize>) -> String {
    match most {
        Some(most) if most == least => least.to_string(),
        Some(most) => format!("{least}..{most}"),
        None => format!("{least}+"),
    }
}

/// What the text of a call says about its arguments.
struct Given {
    counts: ArgumentCounts,
    keys: Vec<GivenKey>,
}

#[derive(Clone, Copy, PartialEq)]
enum GivenKey {
    Symbol(Sym),
    /// A key that is computed, or no symbol.
    Other,
    /// Any keys, or none.
    DoubleSplat,
}

impl Given {
    fn of(body: &Body, call: &Call) -> Self {
        let entries = match call.arguments.last().map(|last| &body[last.value]) {
            Some(Op::Hash(entries)) if call.has_keywords => &entries[..],
            _ => &[],
        };
        let given_key = |key: Option<OpId>| match key {
            Some(key) if let Some(Key::Symbol(name)) = body.key(key) => GivenKey::Symbol(name),
            Some(_) => GivenKey::Other,
            None => GivenKey::DoubleSplat,
        };
        Self { counts: ArgumentCounts::of(call, 0), keys: entries.iter().map(|&(key, _)| given_key(key)).collect() }
    }
}

fn wrong_count(callee: &Routine, given: &Given) -> Option<String> {
    let mut count = usize::from(given.counts.count);
    let mut may_be_more = given.counts.has_splat;
    // A method without keywords gets them as one more argument, unless there are none.
    if given.counts.has_keywords && !callee.takes_keywords() {
        if given.keys.iter().any(|&key| key != GivenKey::DoubleSplat) {
            count += 1;
        } else {
            may_be_more = true;
        }
    }
    let (least, most) = callee.arity();
    let are_too_few = count < least && !may_be_more;
    let are_too_many = most.is_some_and(|most| count > most);
    if !are_too_few && !are_too_many {
        return None;
    }
    let expected = spell_range(least, most);
    Some(format!("given {count}{}, expected {expected}", if may_be_more { " or more" } else { "" }))
}

fn missing_keywords(callee: &Routine, given: &Given) -> Vec<Sym> {
    let are_all_spelled = given.keys.iter().all(|key| matches!(key, GivenKey::Symbol(_)));
    if given.counts.has_splat || !are_all_spelled {
        return Vec::new();
    }
    let required = callee.parameters.iter().filter(|parameter| parameter.kind == ParameterKind::Keyword);
    required.map(|parameter| parameter.name).filter(|&name| !given.keys.contains(&GivenKey::Symbol(name))).collect()
}

fn unknown_keywords(callee: &Routine, given: &Given) -> Vec<Sym> {
    let is_accepted = |name: Sym| {
        callee.parameters.iter().any(|parameter| match parameter.kind {
            ParameterKind::Keyword | ParameterKind::OptionalKeyword => parameter.name == name,
            ParameterKind::KeywordRest => true,
            _ => false,
        })
    };
    let mut unknown = Vec::new();
    for &key in &given.keys {
        if let GivenKey::Symbol(name) = key
            && callee.takes_keywords()
            && !is_accepted(name)
        {
            unknown.push(name);
        }
    }
    unknown
}

fn list_keywords(adjective: &str, names: &[Sym], texts: &Texts) -> Option<String> {
    let noun = match names {
        [] => return None,
        [_] => "keyword",
        _ => "keywords",
    };
    let symbols: Vec<String> = names.iter().map(|&name| format!(":{}", &texts[name])).collect();
    Some(format!("{adjective} {noun}: {}", symbols.join(", ")))
}
