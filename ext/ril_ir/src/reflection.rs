//! The calls through which code that is not in the file can reach local variables.

use crate::{Id, List, Name, Node, Text, Value};
use std::ops::Index;

/// Whether the statement is `binding`, an `eval` of a string, or one of their kin.
pub fn exposes_locals<A>(arena: &A, statement: &Node) -> bool
where
    A: Index<Id, Output = Node> + Index<List, Output = [Id]> + Index<Name, Output = str> + Index<Text, Output = [u8]>,
{
    let Node::Call { name, arguments, .. } = *statement else { return false };
    let (mut name, mut arguments) = (arena[name].as_bytes(), &arena[arguments]);
    if let (b"send" | b"__send__" | b"public_send", [first, rest @ ..]) = (name, arguments)
        && let Node::Literal { value: Value::Symbol(sent) | Value::String(sent) } = arena[*first]
    {
        (name, arguments) = (&arena[sent], rest);
    }
    match (name, arguments) {
        (b"binding", []) => true,
        // Any other second argument may be `nil`, which means the caller's binding.
        (b"eval", [_, binding, ..]) => !matches!(arena[*binding], Node::Constant { .. }),
        (b"eval" | b"instance_eval" | b"class_eval" | b"module_eval", [_, ..]) => true,
        _ => false,
    }
}
