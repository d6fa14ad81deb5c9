//! Every kind of node, declared once. Ruby's classes, `sig/ril/nodes.rbs` and `docs/nodes.md` come from here.

use crate::field::FieldType;
use crate::schema::nodes;
use crate::{CallForm, Category, Field, FieldSchema, Id, KindSchema, List, Mapper, Name, ParameterKind};
use crate::{Span, Value, Var, VarList};

nodes! {
    /// `target = value`. A target is a variable of any sort, or a constant.
    Statement Assign { target: Id, value: Id }
    /// `a, *b = value`. `targets` is a `Targets`.
    Statement Destructure { targets: Id, value: Id }
    /// An operand that stands alone.
    Statement Evaluate { value: Id }
    /// `target = receiver.name(arguments)`, operators too. `block` is a `Block` or a `BlockPass`. `form` is `:plain`,
    /// `:bare` (a name alone), `:assignment` (a setter), `:interpolation` (its `to_s`), `:command` (backticks) or,
    /// under `Defined` only, `:safe_navigation`.
    Statement Call {
        target: Option<Id>, receiver: Option<Id>, name: Name, arguments: List, block: Option<Id>, form: CallForm,
        name_location: Span
    }
    /// `super(arguments)`. When `implicit`, the source had a bare `super` and the arguments are the parameters.
    Statement Super { target: Option<Id>, arguments: List, block: Option<Id>, implicit: bool }
    /// `yield(arguments)`
    Statement Yield { target: Option<Id>, arguments: List }
    /// `-> { }`
    Statement Lambda { target: Option<Id>, block: Id }
    /// The start of one run of a block: it writes the parameters. `locals` are the block's other variables. Under
    /// `For`, the one parameter is the loop's target.
    Statement Block { locals: VarList, parameters: List, body: List }
    /// The one conditional. `unless`, `?:`, `&&`, `||`, `&.` and `case` with `when` become it.
    Statement If { condition: Id, then_body: List, else_body: List }
    /// The test of a `when`: whether `value === subject` for one of the values. With no subject, whether one is truthy.
    Statement When { target: Id, subject: Option<Id>, values: List }
    /// `case subject` with `in` clauses, also `in` and `=>` on their own. When `exhaustive`, no match raises.
    Statement Match { subject: Id, clauses: List, else_body: List, exhaustive: bool }
    /// A clause of a `Match`. It writes the variables of its pattern.
    Statement In { pattern: Id, guard: Option<Id>, body: List }
    /// The one loop. A condition that needs statements moves into the body, before a `Break`. It stays a `Lazy` where
    /// `redo` skips it or where it follows the body. When `body_first`, the body runs before the first test.
    Statement While { condition: Id, body: List, body_first: bool }
    /// `for`. The variables of its block belong to the code around it.
    Statement For { target: Option<Id>, collection: Id, block: Id }
    /// `begin` with `rescue`, `else` or `ensure`.
    Statement Begin { body: List, rescues: List, else_body: List, ensure_body: List }
    /// A clause of a `Begin`. `classes` is never empty. It writes the exception to `target`.
    Statement Rescue { classes: List, target: Option<Id>, body: List }
    /// `return value`. Every path through a method ends in one.
    Statement Return { value: Option<Id> }
    /// `next value`. Every path through a block ends in one.
    Statement Next { value: Option<Id> }
    /// `break value`
    Statement Break { value: Option<Id> }
    /// `redo`
    Statement Redo {}
    /// `retry`
    Statement Retry {}
    /// `def receiver.name(parameters)`
    Statement Def {
        target: Option<Id>, receiver: Option<Id>, name: Name, parameters: List, body: List, name_location: Span
    }
    /// `class constant < superclass`. Its value is that of the last statement that ran.
    Statement ClassDef { target: Option<Id>, constant: Id, superclass: Option<Id>, body: List }
    /// `module constant`
    Statement ModuleDef { target: Option<Id>, constant: Id, body: List }
    /// `class << object`
    Statement SingletonClassDef { target: Option<Id>, object: Id, body: List }
    /// `alias new_name old_name`, of two symbols or two global variables.
    Statement Alias { new_name: Id, old_name: Id }
    /// `undef name`
    Statement Undef { name: Id }
    /// `defined?(subject)`. Each operand below it that needs statements is a `Lazy` of its own.
    Statement Defined { target: Option<Id>, subject: Id }
    /// A range as a condition. It writes `true` or `false`.
    Statement FlipFlop { target: Id, from: Id, to: Id, exclusive: bool }
    /// `BEGIN { }`
    Statement BeginBlock { body: List }
    /// `END { }`
    Statement EndBlock { block: Id }

    /// A local variable or a temporary. Anonymous parameters are named `*`, `**`, `&` and `...`.
    Operand Local { name: Var }
    /// `@name`
    Operand InstanceVariable { name: Name }
    /// `@@name`
    Operand ClassVariable { name: Name }
    /// `$name`, also `$1` and `$&`.
    Operand GlobalVariable { name: Name }
    /// `Name` or `namespace::Name`. When `absolute`, `::Name`.
    Operand Constant { namespace: Option<Id>, name: Name, absolute: bool }
    /// `self`
    Operand SelfValue {}
    /// `nil`, `true`, `false`, a number, a symbol or a string, also `__FILE__`, `__LINE__` and `__ENCODING__`.
    Operand Literal { value: Value }
    /// A string, or when `symbol` a symbol, joined from literal strings and the results of `to_s` calls.
    Operand Interpolation { parts: List, symbol: bool }
    /// `/parts/options`. With the option `o`, each interpolated part is a `Lazy`.
    Operand RegexpLiteral { parts: List, options: Name }
    /// `[elements]`
    Operand ArrayLiteral { elements: List }
    /// `{ entries }`, of `Pair` and `DoubleSplat`.
    Operand HashLiteral { entries: List }
    /// `from..to`
    Operand RangeLiteral { from: Option<Id>, to: Option<Id>, exclusive: bool }
    /// The test of `&.`: whether the value is `nil` itself. No method of the value is asked.
    Operand IsNil { value: Id }
    /// Statements that Ruby runs later or not at all, and the temporary that holds their value.
    Operand Lazy { body: List, value: Option<Id> }

    /// `constant[elements]`. A find pattern has two `Splat` elements.
    Pattern ArrayPattern { constant: Option<Id>, elements: List }
    /// `constant[key: pattern, **rest]`. When `exact`, `**nil`.
    Pattern HashPattern { constant: Option<Id>, entries: List, exact: bool }
    /// `a | b`
    Pattern AlternativePattern { alternatives: List }
    /// `pattern => target`. A name alone has no pattern.
    Pattern CapturePattern { pattern: Option<Id>, target: Id }
    /// Matches when `value === subject`: a literal, a constant or a pin.
    Pattern ValuePattern { value: Id }

    /// The root of a file.
    Part Main { body: List }
    /// A parameter. `variable` is a `Local`. `pattern` is the `Targets` of one that unpacks its argument. `default`
    /// runs when the argument is omitted, and its last statement writes the variable. `role` is `:required`,
    /// `:optional`, `:rest`, `:keyword`, `:optional_keyword`, `:keyword_rest`, `:no_keywords`, `:block`, `:no_block`,
    /// `:forwarding` or `:trailing_comma`.
    Part Parameter { role: ParameterKind, variable: Option<Id>, pattern: Option<Id>, default: List }
    /// The left side of a multiple assignment.
    Part Targets { elements: List }
    /// The keyword arguments of a call, of `Pair` and `DoubleSplat`.
    Part Keywords { entries: List }
    /// `key => value`
    Part Pair { key: Id, value: Id }
    /// `*value`
    Part Splat { value: Option<Id> }
    /// `**value`
    Part DoubleSplat { value: Option<Id> }
    /// `&value`
    Part BlockPass { value: Id }
}

impl Kind {
    pub fn schema(self) -> &'static KindSchema {
        &KINDS[self as usize]
    }
}

impl Node {
    pub fn is_statement(&self) -> bool {
        self.kind() as usize <= Kind::EndBlock as usize
    }

    /// Whether the lists of this node form a scope of their own. Its other fields belong to the scope around it.
    pub fn opens_scope(&self) -> bool {
        matches!(self.kind(), Kind::Main | Kind::Def | Kind::ClassDef | Kind::ModuleDef | Kind::SingletonClassDef)
    }

    /// Where the statement stores its result.
    pub fn target(&self) -> Option<Id> {
        match *self {
            Node::Assign { target, .. } | Node::When { target, .. } | Node::FlipFlop { target, .. } => Some(target),
            Node::Rescue { target, .. } => target,
            mut other => other.optional_target().and_then(|target| *target),
        }
    }

    /// The `target` field of a statement that is an expression with or without it.
    pub fn optional_target(&mut self) -> Option<&mut Option<Id>> {
        match self {
            Node::Call { target, .. }
            | Node::Super { target, .. }
            | Node::Yield { target, .. }
            | Node::Lambda { target, .. }
            | Node::For { target, .. }
            | Node::Def { target, .. }
            | Node::ClassDef { target, .. }
            | Node::ModuleDef { target, .. }
            | Node::SingletonClassDef { target, .. }
            | Node::Defined { target, .. } => Some(target),
            _ => None,
        }
    }

    /// The `Block` or `BlockPass` of the statement.
    pub fn block(&self) -> Option<Id> {
        match *self {
            Node::Call { block, .. } | Node::Super { block, .. } => block,
            Node::Lambda { block, .. } | Node::For { block, .. } | Node::EndBlock { block } => Some(block),
            _ => None,
        }
    }

    pub fn field(&self, index: usize) -> Option<Field> {
        let (mut at, mut found) = (0, None);
        self.each_field(|field| {
            if at == index {
                found = Some(field);
            }
            at += 1;
        });
        found
    }
}
