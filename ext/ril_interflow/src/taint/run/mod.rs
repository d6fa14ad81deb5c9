//! One run of one function on symbolic inputs. It follows the nesting of the statements, and repeats each loop and
//! block until nothing changes. The function's own blocks run in place, wherever they are called.

mod application;
mod arguments;
mod attributes;
mod calls;
mod closures;
mod collections;
mod contents;
mod detours;
mod exceptions;
mod export;
mod exposing;
mod guards;
mod iterators;
mod library;
mod matching;
mod operands;
mod reading;
mod regexps;
mod renaming;
mod shared;
mod shifting;
mod statements;
mod unknown;
mod writing;

use super::Analysis;
use super::place::{Allocation, Key, Place, Root};
use super::state::{Binding, State, Verdict};
use super::summary::Summary;
use super::value::{Atom, Value};
use crate::Site;
use crate::code::{Code, File, FunctionId, Sort};
use exceptions::Handler;
use ril_index::symbol::Sym;
use ril_ir::{Id, Node, Program, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A loop whose values still grow after so many rounds is left as it is. Each round moves a value one step back.
const MAX_ROUNDS: usize = 64;
/// When a run has done so much more work than its function has nodes, its loops are no longer repeated, and
/// of its callees' writes only those of sources count.
const WORK_FOR_NODE: usize = 4;
const BASE_WORK: usize = 4_000;
const BASE_WORK_IN_SMALL_PROJECT: usize = 40_000;
const STACK_RED_ZONE: usize = 256 << 10;
const STACK_SEGMENT: usize = 8 << 20;

/// What each part of each object holds.
type Heap = FxHashMap<Place, BTreeMap<Key, Value>>;

pub(super) struct Run<'r, 'a> {
    analysis: &'r mut Analysis<'a>,
    code: &'a Code,
    function: FunctionId,
    /// The node of the function.
    root: Site,
    file: &'a File,
    program: &'a Program,
    /// The statement that is running.
    statement: Id,
    state: State,
    /// Everything that has been written so far, on any way.
    heap: Heap,
    /// Counts the times that the heap has grown.
    growth: usize,
    /// Those with a single write, which need no place in the state.
    temporaries: FxHashMap<Var, Binding>,
    /// All that each variable has held, for the closures that outlive the run.
    ever_held: FxHashMap<Var, Value>,
    /// The objects that are made more than once in a run.
    repeated: FxHashSet<Place>,
    /// The blocks that have run at least once.
    visited_blocks: FxHashSet<Id>,
    /// The fields that are taken to be clean in all inputs.
    trusted: FxHashSet<Sym>,
    /// The cells of the heap that are fields, and have held no taint so far.
    unexposed_fields: Vec<(Place, Key)>,
    growth_at_exposure: usize,
    this: Value,
    /// `$!`
    exception: Value,
    /// The function, and the loops and blocks that are running.
    frames: Vec<Frame>,
    /// The `begin`s that are running.
    handlers: Vec<Handler>,
    /// What has left each block by `break`, until its call is over.
    breaks: FxHashMap<Id, Exit>,
    summary: Summary,
    /// Counts down, by one for each statement and for each atom of an applied summary.
    budget: usize,
    /// What the budget was at the start.
    allowance: usize,
    /// How many summaries are calling closures.
    nesting: usize,
}

/// What `next`, `break` and `return` lead to.
struct Frame {
    node: Id,
    /// Where `next` leads, or `return` in a method or a lambda.
    next: Exit,
    broken: Exit,
    wants_redo: bool,
}

/// All the ways that lead to one point, with the value that they bring.
struct Exit {
    state: State,
    binding: Binding,
}

impl Default for Exit {
    fn default() -> Self {
        Self { state: State::default(), binding: Binding { value: Value::default(), verdict: Verdict::NEVER } }
    }
}

impl Exit {
    fn add(&mut self, state: &State, binding: &Binding) {
        self.state.join(state);
        self.binding.value.add(&binding.value);
        self.binding.verdict.meet(&binding.verdict);
    }
}

impl Frame {
    fn new(node: Id) -> Self {
        Self { node, next: Exit::default(), broken: Exit::default(), wants_redo: false }
    }
}

impl From<Value> for Binding {
    fn from(value: Value) -> Self {
        Self { value, verdict: Verdict::default() }
    }
}

impl<'r, 'a> Run<'r, 'a> {
    pub fn new(analysis: &'r mut Analysis<'a>, function: FunctionId) -> Self {
        let code = analysis.code;
        let root = code.function(function).site;
        let this = Value::of(Atom::Object(analysis.places.root(Root::This)));
        let base = if analysis.is_small() { BASE_WORK_IN_SMALL_PROJECT } else { BASE_WORK };
        let allowance = base + WORK_FOR_NODE * code.file(root).program().subtree(root.node).count();
        Self {
            analysis,
            code,
            function,
            root,
            file: code.file(root),
            program: code.file(root).program(),
            statement: root.node,
            state: State::reached(),
            heap: FxHashMap::default(),
            growth: 0,
            temporaries: FxHashMap::default(),
            ever_held: FxHashMap::default(),
            repeated: FxHashSet::default(),
            visited_blocks: FxHashSet::default(),
            trusted: FxHashSet::default(),
            unexposed_fields: Vec::new(),
            growth_at_exposure: 0,
            this,
            exception: Value::default(),
            frames: vec![Frame::new(root.node)],
            handlers: Vec::new(),
            breaks: FxHashMap::default(),
            summary: Summary::default(),
            budget: allowance,
            allowance,
            nesting: 0,
        }
    }

    pub fn summarize(mut self) -> Summary {
        let (parameters, body) = self.code.lists(self.function);
        let program = self.program;
        for (&parameter, index) in program[parameters].iter().zip(0..) {
            let root = if self.is_block_parameter(parameter) { Root::Block } else { Root::Parameter(index) };
            let value = self.input(root);
            self.bind_parameter(parameter, value);
        }
        let run_body = |run: &mut Self| {
            run.run_list(body);
            run.jump_to(0, false, &Binding::default());
        };
        // A thread sees what is written after its start, and the code after that sees what it does then.
        if self.starts_thread() {
            self.repeat(run_body)
        } else {
            run_body(&mut self)
        }
        let mut frame = self.frames.swap_remove(0);
        frame.next.add(&frame.broken.state, &frame.broken.binding);
        self.export(frame.next)
    }

    fn starts_thread(&self) -> bool {
        let program = self.program;
        program.subtree(self.root.node).any(|node| {
            let Node::Call { receiver: Some(receiver), block: Some(_), .. } = program[node] else { return false };
            matches!(program[receiver], Node::Constant { name, .. } if matches!(&program[name], "Thread" | "Fiber"))
        })
    }

    fn site(&self, node: Id) -> Site {
        Site { node, ..self.root }
    }

    fn input(&mut self, root: Root) -> Value {
        Value::of(Atom::Object(self.analysis.places.root(root)))
    }

    /// The object that the node makes.
    fn allocate(&mut self, node: Id, part: u32, sort: Sort) -> Value {
        let node = node.index() as u32;
        let place = self.analysis.places.root(Root::Made(Allocation { node, part, is_own: true, sort }));
        if self.frames.len() > 1 || !self.handlers.is_empty() {
            self.repeated.insert(place);
        }
        Value::of(Atom::Object(place))
    }

    /// Adds a step to the way of all in the value that is or may be tainted.
    fn passed(&mut self, mut value: Value, node: Id) -> Value {
        let (site, traces) = (self.site(node), &mut self.analysis.traces);
        value.retrace(|atom, trace| match atom {
            Atom::Object(place) if place.is_input() => traces.step(trace, site),
            _ if atom.is_taint() => traces.step(trace, site),
            _ => trace,
        });
        value
    }

    /// Runs `round` until neither the state nor the heap changes. The state is then that after any number of rounds.
    fn repeat(&mut self, mut round: impl FnMut(&mut Self)) {
        self.repeat_while(|run| {
            round(run);
            false
        });
    }

    /// The same, and also as long as `round` gives true.
    fn repeat_while(&mut self, mut round: impl FnMut(&mut Self) -> bool) {
        let mut head = self.state.clone();
        for _ in 0..MAX_ROUNDS {
            let growth = self.growth;
            let has_changed = round(self) | head.join(&self.state) | (self.growth > growth);
            self.state.clone_from(&head);
            if !has_changed || self.budget == 0 {
                return;
            }
        }
    }

    /// Runs what may or may not run.
    fn perhaps<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.state.clone();
        let result = work(self);
        self.state.join(&before);
        result
    }
}

/// For each function that recurses as deep as the code nests.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_RED_ZONE, STACK_SEGMENT, work)
}
