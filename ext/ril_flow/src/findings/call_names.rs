//! What the name of a call suggests about it. That is only ever a reason to stay silent.

use ril_ir::{Id, Node, Program};

/// Methods that read or convert what is already there.
const QUERIES: &str = "
    current now today clock_gettime pid class name dup clone freeze size length count first last keys values dig fetch_values
    to_s to_a to_h to_i to_f to_sym inspect join split strip chomp upcase downcase sub gsub tr slice merge compact flatten
    uniq sort reverse min max sum round format sprintf dirname basename extname expand_path
    lambda proc instance_variable_get";

/// Methods that may run a block or a query, but that nobody calls for that alone.
const BUILDERS: &str = "
    map collect flat_map filter_map select filter reject detect sort_by group_by inject reduce
    where order includes preload joins limit pluck find_by";

/// How variables start that keep a setting in order to restore it.
const KEEPERS: [&str; 6] = ["old", "orig", "prev", "saved", "last", "was"];

/// Whether the statement is a call that is made for its value, and does no work of its own.
pub(super) fn is_query(program: &Program, statement: Id) -> bool {
    let Node::Call { target, receiver, name, arguments, block, .. } = program[statement] else { return false };
    let name = &program[name];
    let is_operator =
        !name.starts_with(|first: char| first.is_alphabetic() || first == '_') && !matches!(name, "`" | "<<");
    if is_operator || name.ends_with('?') {
        return true;
    }
    // `thread.join` does work, and `parts.join(", ")` does not.
    let waits = name == "join" && arguments.is_empty();
    if !waits && QUERIES.split_whitespace().any(|query| query == name) {
        return block.is_none() || matches!(name, "lambda" | "proc");
    }
    let variable = target.and_then(|target| program.local(target)).map(|variable| program.variable_name(variable));
    let reads_attribute = variable.is_some_and(|variable| {
        variable == name && receiver.is_some() || KEEPERS.iter().any(|keeper| variable.starts_with(keeper))
    });
    reads_attribute && arguments.is_empty() && block.is_none()
}

/// Whether the statement is a call that would look like a mistake if nothing used its value.
pub(super) fn builds_a_value(program: &Program, statement: Id) -> bool {
    let Node::Call { receiver: Some(receiver), name, .. } = program[statement] else { return false };
    let is_core_class = matches!(program[program.resolve(receiver)], Node::Constant { name, .. }
        if matches!(&program[name], "Array" | "Hash" | "Set" | "String" | "StringIO" | "Mutex" | "Queue" | "Object"));
    is_core_class || BUILDERS.split_whitespace().any(|builder| builder == &program[name])
}

/// The words of a name in snake case or camel case, in lower case.
pub(super) fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower_case = false;
    for letter in name.chars() {
        if letter.is_uppercase() && follows_lower_case {
            spaced.push(' ');
        }
        follows_lower_case = letter.is_lowercase();
        spaced.push(if letter.is_alphanumeric() { letter.to_ascii_lowercase() } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}
