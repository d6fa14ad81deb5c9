//! Checks the rules that printers and analyses rely on.

use crate::{CallForm, Category, Field, Id, Kind, List, Node, ParameterKind, Program};

/// A broken rule, and the node that breaks it.
#[derive(Debug, PartialEq, Eq)]
pub struct Violation {
    pub node: Id,
    pub rule: &'static str,
}

pub fn verify(program: &Program) -> Result<(), Violation> {
    program.with_stack(|| {
        let mut written = vec![false; program.variables.len()];
        program.ids().try_for_each(|node| check(program, node, &mut written).map_err(|rule| Violation { node, rule }))
    })
}

fn require(holds: bool, rule: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(rule) }
}

fn check(program: &Program, id: Id, written: &mut [bool]) -> Result<(), &'static str> {
    let span = program.span(id);
    require(span.start <= span.end && span.end as usize <= program.source.bytes.len(), "a node lies within its file")?;
    fields_fit(program, id)?;
    match program[id] {
        Node::Local { name } => {
            require(program.encloses(program[name].owner, id), "a variable is used within its block")?;
            written[name.index()] |= program.is_stored(id);
            require(!program.is_temporary(name) || written[name.index()], "a temporary is written before it is read")
        }
        Node::Def { body, .. } => require(leaves(program, body), "every path through a method ends in a jump"),
        Node::Block { body, .. } if program.parent(id).is_some_and(|it| program[it].kind() != Kind::EndBlock) => {
            require(leaves(program, body), "every path through a block ends in a jump")
        }
        Node::Rescue { classes, .. } => require(!classes.is_empty(), "a rescue clause names its classes"),
        Node::Match { clauses, .. } => require(!clauses.is_empty(), "a match has a clause"),
        Node::Begin { rescues, else_body, .. } => {
            require(else_body.is_empty() || !rescues.is_empty(), "an else body follows a rescue clause")
        }
        Node::Parameter { role, variable, default, .. } => {
            let optional = matches!(role, ParameterKind::Optional | ParameterKind::OptionalKeyword);
            let last = program[default].last().and_then(|&last| program[last].target());
            let stores = last.is_some_and(|last| program.local(last) == variable.and_then(|it| program.local(it)));
            require(if optional { stores } else { default.is_empty() }, "a default ends by writing its parameter")
        }
        Node::Call { form: CallForm::Assignment, receiver, arguments, .. } => {
            require(receiver.is_some() && !arguments.is_empty(), "a setter has a receiver and a value")
        }
        Node::Lazy { value: Some(value), .. } if program.temporary(value).is_none() => {
            Err("the value of a lazy body is a temporary")
        }
        Node::Lazy { .. } => require(may_be_lazy(program, id), "only code that Ruby runs lazily is a nested body"),
        _ => Ok(()),
    }
}

fn fields_fit(program: &Program, id: Id) -> Result<(), &'static str> {
    let holder = program[id].kind();
    let (mut fields, mut fit) = (holder.schema().fields.iter(), true);
    program[id].each_field(|field| {
        let name = fields.next().map_or("", |field| field.name);
        let children = match &field {
            Field::Node(child) => child.as_slice(),
            Field::Nodes(list) => &program[*list],
            _ => &[],
        };
        fit &= children.iter().all(|&child| fits(holder, name, program[child].kind()));
    });
    require(fit, "each field holds a node of its kind, and no operand holds a statement")
}

fn fits(holder: Kind, field: &str, child: Kind) -> bool {
    let category = child.schema().category;
    let is_operand = category == Category::Operand;
    let is_variable = matches!(
        child,
        Kind::Local | Kind::InstanceVariable | Kind::ClassVariable | Kind::GlobalVariable | Kind::Constant
    );
    match (holder, field) {
        (_, "body" | "then_body" | "else_body" | "ensure_body" | "default") => {
            category == Category::Statement && !matches!(child, Kind::Block | Kind::In | Kind::Rescue)
        }
        (Kind::CapturePattern, "target") | (_, "variable") => child == Kind::Local,
        (_, "target") => is_variable,
        (Kind::Parameter, "pattern") | (_, "targets") => child == Kind::Targets,
        (Kind::Targets, _) => is_variable || matches!(child, Kind::Splat | Kind::Targets),
        (Kind::Block, _) => is_variable || matches!(child, Kind::Parameter | Kind::Targets),
        (_, "parameters") => child == Kind::Parameter,
        (Kind::Call | Kind::Super, "block") => matches!(child, Kind::Block | Kind::BlockPass),
        (_, "block") => child == Kind::Block,
        (_, "clauses") => child == Kind::In,
        (_, "rescues") => child == Kind::Rescue,
        (Kind::ArrayPattern, "elements") => category == Category::Pattern || child == Kind::Splat,
        (_, "pattern" | "alternatives") => category == Category::Pattern,
        (Kind::Pair, "value") => is_operand || category == Category::Pattern,
        (_, "entries") => matches!(child, Kind::Pair | Kind::DoubleSplat),
        (_, "arguments" | "elements") => is_operand || matches!(child, Kind::Splat | Kind::Keywords),
        (_, "classes" | "values") => is_operand || child == Kind::Splat,
        (Kind::ClassDef | Kind::ModuleDef, "constant") => child == Kind::Constant,
        _ => is_operand,
    }
}

fn may_be_lazy(program: &Program, lazy: Id) -> bool {
    let holder = program.ancestors(lazy).find(|&it| program[it].is_statement());
    let parent = program.parent(lazy).map(|it| program[it]);
    holder.is_some_and(|it| matches!(program[it].kind(), Kind::Rescue | Kind::In | Kind::While | Kind::FlipFlop))
        || matches!(parent, Some(Node::RegexpLiteral { options, .. }) if program[options].contains('o'))
        || program.ancestors(lazy).any(|it| program[it].kind() == Kind::Defined)
}

/// Whether no path falls off the end of the body.
pub fn leaves(program: &Program, body: List) -> bool {
    let clause_leaves = |&clause: &Id| match program[clause] {
        Node::In { body, .. } | Node::Rescue { body, .. } => leaves(program, body),
        _ => false,
    };
    program[body].iter().rev().any(|&statement| match program[statement] {
        Node::Return { .. } | Node::Next { .. } | Node::Break { .. } | Node::Redo {} | Node::Retry {} => true,
        Node::If { then_body, else_body, .. } => leaves(program, then_body) && leaves(program, else_body),
        Node::Match { clauses, else_body, exhaustive, .. } => {
            program[clauses].iter().all(clause_leaves) && (exhaustive || leaves(program, else_body))
        }
        Node::Begin { body, rescues, else_body, .. } => {
            (leaves(program, else_body) || leaves(program, body)) && program[rescues].iter().all(clause_leaves)
        }
        _ => false,
    })
}
