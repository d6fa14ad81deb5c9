//! What inference needs of a file. Nothing else in this crate reads the IR.
//!
//! Each scope becomes a [`Body`]: a graph of operations, in which a read of a local is already joined to the writes that
//! reach it. A body holds no positions and names other scopes by keys that survive edits. So an edit changes only the
//! bodies that it touches, and only the goals that read those are wiped.

mod annotations;
mod builder;
mod calls;
mod declarations;
mod generated;
mod graph;
mod joins;
mod locals;
mod nodes;
mod operands;
mod parameters;
mod print;
mod reflection;
mod structure;

pub use builder::outline_of;
pub use graph::Graph;
pub use reflection::ANY_VARIABLE;
pub use structure::*;

use crate::signatures::Overload;
use crate::symbol::{ClassId, Sym, Texts};
use ril_ir::{Id, ParameterKind, ScopeId, Source, Span};
use std::sync::Arc;

pub struct Outline {
    pub source: Arc<Source>,
    pub units: Vec<Unit>,
    pub structure: Structure,
    pub marks: Vec<Mark>,
    pub requires: Vec<Require>,
    pub texts: Texts,
}

/// A file's top level, a class or module body, or a method.
#[derive(Clone)]
pub struct Unit {
    pub key: Sym,
    pub body: Body,
    pub span: Span,
    /// For each operation, where its name is written.
    pub spans: Vec<Span>,
    /// The same for each declaration.
    pub name_spans: Vec<Span>,
    /// The `return` statements, those that lowering added too.
    pub returns: Vec<Span>,
    /// None for a unit that is generated.
    pub scope: Option<ScopeId>,
    /// The operation that has the type of each operand, parameter and statement with a value. Sorted by node.
    pub values: Vec<(Id, OpId)>,
    /// The statement that spells or implies each call. Sorted by operation.
    pub calls: Vec<(OpId, Id)>,
    /// The `Block` of each routine but the first, or the symbol of `&:name`. Sorted by routine.
    pub blocks: Vec<(RoutineId, Id)>,
}

pub type OpId = u32;
pub type RoutineId = u32;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    /// The key of the unit around it.
    pub parent: Option<Sym>,
    pub kind: UnitKind,
    /// The opening in which constants are looked up.
    pub lexical: Sym,
    pub ops: Vec<Op>,
    /// The routine of each operation.
    pub homes: Vec<RoutineId>,
    /// The first is the unit itself, and the others are its blocks.
    pub routines: Vec<Routine>,
    pub declarations: Vec<Declaration>,
    /// The names that stand in literals, through which reflection may call a method.
    pub mentions: Vec<Sym>,
    /// A `Narrow` may take `nil` from a value because one of these has been called on it. That is wrong if the
    /// project gives `nil` such a method.
    pub lacked_by_nil: Box<[Sym]>,
    /// The last effect before the unit ends.
    pub exit: OpId,
    pub annotation: Option<Arc<[Overload]>>,
    /// `attr_reader` or its kin made it, and it has no source of its own.
    pub is_generated: bool,
    /// Only a contract tells of it.
    pub is_observed: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UnitKind {
    #[default]
    Main,
    Module,
    Method,
}

/// A method or a block.
#[derive(Clone, Debug, PartialEq)]
pub struct Routine {
    pub parameters: Vec<Parameter>,
    /// A `Leave`.
    pub result: OpId,
    pub this: This,
    /// For a block, its `Closure`.
    pub closure: Option<OpId>,
    /// The method that it is the body of.
    pub name: Option<Sym>,
    pub is_lambda: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    pub kind: ParameterKind,
    pub name: Sym,
    pub op: OpId,
}

/// What `self` is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum This {
    Main,
    /// The class or module itself.
    Module(Owner),
    /// Whatever has the owner's methods. After `module_function`, also the module.
    Instance(Owner, bool),
    /// As around the block, unless its callee changes that.
    Outer,
    /// The value of an operation of this unit.
    Value(OpId),
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Unknown,
    /// The effect that comes before all others of the unit.
    Start,
    Literal {
        class: ClassId,
        key: Option<Key>,
    },
    /// A string or a symbol of which the start and the end are known.
    Pattern {
        class: ClassId,
        prefix: Sym,
        suffix: Sym,
    },
    SelfValue,
    /// By its place among those of its routine.
    Parameter(usize),
    /// The value, if a caller omits the parameter.
    Default {
        parameter: OpId,
        value: OpId,
    },
    Join(Box<[OpId]>),
    /// What its routine gives back.
    Leave(Box<[OpId]>),
    Narrow {
        value: OpId,
        test: Test,
        truth: bool,
    },
    /// Of an instance, class or global variable. When `is_assigned`, a write of this unit has surely run.
    Read {
        name: Sym,
        storage: Storage,
        is_assigned: bool,
    },
    /// When `is_certain`, every run of the unit comes here.
    Write {
        name: Sym,
        storage: Storage,
        value: OpId,
        is_certain: bool,
    },
    Constant {
        namespace: Option<OpId>,
        name: Sym,
    },
    SetConstant {
        namespace: Option<OpId>,
        name: Sym,
        value: OpId,
    },
    /// The class or module of an opening.
    Module(Sym),
    Array(Box<[Item]>),
    /// An entry without a key is a double splat.
    Hash(Box<[(Option<OpId>, OpId)]>),
    Range(Box<[OpId]>),
    /// What unpacking takes from the value. Without a key, any element.
    Element {
        of: OpId,
        key: Option<Key>,
    },
    Call(Box<Call>),
    Closure {
        routine: RoutineId,
        call: Option<OpId>,
    },
    Rescued(Box<[Item]>),
    /// A definition runs, or the body of a class does.
    Effect {
        previous: OpId,
        enters: Option<Sym>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Instance,
    Class,
    Global,
}

/// A constant index or key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    Index(i32),
    Symbol(Sym),
    String(Sym),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    pub value: OpId,
    pub is_splat: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Truthy,
    Nil,
    /// One of these is `===` to the value. Unless `is_exact`, a failed test proves nothing.
    Case {
        values: Box<[OpId]>,
        is_exact: bool,
    },
    RespondsTo(Sym),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub kind: CallKind,
    pub name: Sym,
    pub receiver: OpId,
    /// Keywords come last, as a hash.
    pub arguments: Box<[Item]>,
    pub has_keywords: bool,
    pub block: Option<OpId>,
    /// What its block gives to `break`.
    pub breaks: Option<OpId>,
    /// The effects that may come right before it.
    pub previous: OpId,
    pub may_be_private: bool,
    /// The source spells it as a call of this name, where nothing guards against a missing method.
    pub is_checkable: bool,
    /// Ruby makes it, and the source does not spell it.
    pub is_implied: bool,
    /// Every run of the unit comes here.
    pub is_certain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Method,
    Super,
    Yield,
    /// `send` with a name that is computed by the operation.
    Dynamic(OpId),
}

/// A method that comes into being.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub key: Sym,
    pub name: Sym,
    pub owner: Option<Owner>,
    /// Where the owner is no class, the object that gets the method.
    pub object: Option<OpId>,
    pub meaning: Meaning,
    pub is_private: bool,
    /// It stands in a class body or at the top level, under no condition.
    pub is_certain: bool,
    /// The effect that makes it.
    pub op: OpId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    /// By the key of its unit.
    Routine(Sym, RoutineId),
    Alias(Sym),
    Undefined,
    /// `define_method` with something else than a block.
    Opaque,
}

/// A local variable in the source.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub span: Span,
    /// Its place among the units of the file.
    pub unit: u32,
    pub op: OpId,
    pub variable: u32,
    /// Of the method or the block that the variable belongs to.
    pub scope: Span,
    pub is_write: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Require {
    pub feature: String,
    pub is_relative: bool,
}

impl Outline {
    /// For text that stands in for methods made at run time. All that it defines is placed where its line's code starts.
    pub fn into_observed(mut self) -> Self {
        let source = &self.source;
        for unit in &mut self.units {
            unit.body.is_generated = true;
            unit.body.is_observed = true;
            for span in unit.spans.iter_mut().chain(&mut unit.name_spans).chain([&mut unit.span]) {
                let line = source.line_span(source.line(span.start));
                let start = line.end - source.slice(line).trim_ascii_start().len() as u32;
                *span = Span { start, end: start };
            }
        }
        self
    }
}

impl Op {
    /// The operations whose values it uses.
    pub fn operands(&self, mut visit: impl FnMut(OpId)) {
        match self {
            Op::Join(values) | Op::Leave(values) | Op::Range(values) => values.iter().copied().for_each(visit),
            Op::Default { parameter, value } => [*parameter, *value].into_iter().for_each(visit),
            Op::Narrow { value, .. } | Op::Write { value, .. } | Op::Element { of: value, .. } => visit(*value),
            Op::Constant { namespace, .. } => namespace.iter().copied().for_each(visit),
            Op::SetConstant { value, .. } => visit(*value),
            Op::Array(items) | Op::Rescued(items) => items.iter().for_each(|it| visit(it.value)),
            Op::Hash(entries) => {
                entries.iter().flat_map(|&(key, value)| key.into_iter().chain([value])).for_each(visit)
            }
            Op::Call(call) => {
                let arguments = call.arguments.iter().map(|it| it.value);
                arguments.chain([call.receiver]).chain(call.block).chain(call.breaks).for_each(visit);
            }
            _ => {}
        }
    }
}

impl Routine {
    /// How many positional arguments it takes at least and at most.
    pub fn arity(&self) -> (usize, Option<usize>) {
        let positionals = crate::binding::Positionals::of_routine(self);
        (positionals.least(), positionals.most())
    }

    pub fn takes_keywords(&self) -> bool {
        use ParameterKind::*;
        self.parameters.iter().any(|it| matches!(it.kind, Keyword | OptionalKeyword | KeywordRest))
    }

    pub fn is_required(&self, parameter: OpId) -> bool {
        self.parameters.iter().any(|it| it.op == parameter && it.kind == ParameterKind::Required)
    }
}

impl Body {
    /// `super` and `...` pass the method's block on without naming it.
    pub fn passes_own_block(&self, call: &Call) -> bool {
        let forwarded = self.routines[0].parameters.last().filter(|it| it.kind == ParameterKind::Forwarding);
        let forwards =
            forwarded.zip(call.arguments.last()).is_some_and(|(own, last)| self.resolve(last.value) == own.op);
        call.block.is_none() && self.kind == UnitKind::Method && (call.kind == CallKind::Super || forwards)
    }

    pub fn call(&self, op: OpId) -> Option<&Call> {
        if let Op::Call(call) = &self[op] { Some(call) } else { None }
    }

    pub fn home(&self, op: OpId) -> &Routine {
        &self.routines[self.homes[op as usize] as usize]
    }

    /// The operation itself, or the only one that it joins.
    pub fn resolve(&self, mut op: OpId) -> OpId {
        while let Op::Join(values) = &self[op]
            && let [only] = **values
            && only < op
        {
            op = only;
        }
        op
    }

    /// The operation, and those whose values reach it unchanged.
    pub fn sources(&self, op: OpId) -> rustc_hash::FxHashSet<OpId> {
        let (mut all, mut pending) = (rustc_hash::FxHashSet::default(), vec![op]);
        while let Some(op) = pending.pop() {
            if all.insert(op) && matches!(self[op], Op::Join(_) | Op::Narrow { .. }) {
                self[op].operands(|it| pending.push(it));
            }
        }
        all
    }

    pub fn key(&self, op: OpId) -> Option<Key> {
        if let Op::Literal { key, .. } = self[self.resolve(op)] { key } else { None }
    }

    /// The block that is written at the call.
    pub fn block_of(&self, call: &Call) -> Option<RoutineId> {
        if let Op::Closure { routine, call: Some(_) } = self[call.block?] { Some(routine) } else { None }
    }

    /// The routine, the one around it, and so on.
    pub fn nesting(&self, routine: RoutineId) -> impl Iterator<Item = RoutineId> {
        std::iter::successors(Some(routine), |&it| Some(self.homes[self.routines[it as usize].closure? as usize]))
    }

    /// What `self` is at the operation, if no callee changes it.
    pub fn this_at(&self, op: OpId) -> This {
        let mut around = self.nesting(self.homes[op as usize]).map(|it| self.routines[it as usize].this);
        around.find(|&it| it != This::Outer).unwrap_or(This::Unknown)
    }

    pub fn ids(&self) -> std::ops::Range<OpId> {
        0..self.ops.len() as OpId
    }
}

impl std::ops::Index<OpId> for Body {
    type Output = Op;

    fn index(&self, op: OpId) -> &Op {
        &self.ops[op as usize]
    }
}
