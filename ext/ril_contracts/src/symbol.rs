//! What one parameter held, or how one call ended, and the spelling of a whole call in a file.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Class(String),
    /// The sorted classes of the values in a rest parameter that is not empty.
    Several(Vec<String>),
    Omitted,
    /// The parameter has no name by which it could be read.
    Unread,
    /// The call did not return.
    Raised,
}

impl Symbol {
    pub fn classes(&self) -> &[String] {
        match self {
            Symbol::Class(name) => std::slice::from_ref(name),
            Symbol::Several(names) => names,
            _ => &[],
        }
    }

    pub fn is_class_name(text: &str) -> bool {
        let is_constant = |part: &str| {
            part.starts_with(char::is_uppercase)
                && part.chars().all(|it| !it.is_ascii() || it.is_alphanumeric() || it == '_')
        };
        text.split("::").all(is_constant)
    }

    fn parse(text: &str) -> Option<Self> {
        let class = |name: &str| Self::is_class_name(name).then(|| name.to_owned());
        match (text, text.strip_prefix('[').and_then(|it| it.strip_suffix(']'))) {
            ("_", _) => Some(Symbol::Omitted),
            ("?", _) => Some(Symbol::Unread),
            ("!", _) => Some(Symbol::Raised),
            (_, Some(list)) => list.split(' ').map(class).collect::<Option<_>>().map(Symbol::Several),
            _ => class(text).map(Symbol::Class),
        }
    }
}

/// `(Integer, _, [String Symbol]) -> Float`
pub(crate) fn spell(tuple: &[Symbol]) -> String {
    let mut words: Vec<String> = tuple.iter().map(Symbol::to_string).collect();
    let outcome = words.pop().unwrap_or_default();
    format!("({}) -> {outcome}", words.join(", "))
}

pub(crate) fn parse(text: &str) -> Option<Vec<Symbol>> {
    let (arguments, outcome) = text.strip_prefix('(')?.split_once(") -> ")?;
    let arguments = arguments.split_terminator(", ").map(|it| Symbol::parse(it).filter(|it| *it != Symbol::Raised));
    arguments.chain([Symbol::parse(outcome).filter(|it| matches!(it, Symbol::Class(_) | Symbol::Raised))]).collect()
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Symbol::Class(name) => f.write_str(name),
            Symbol::Several(names) => write!(f, "[{}]", names.join(" ")),
            Symbol::Omitted => f.write_str("_"),
            Symbol::Unread => f.write_str("?"),
            Symbol::Raised => f.write_str("!"),
        }
    }
}
