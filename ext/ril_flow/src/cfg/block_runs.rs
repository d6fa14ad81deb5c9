//! When the block of a call runs, as far as the name of the method tells.
//!
//! These are assumptions. The graph for users' problems starts from them, and the built-in analyses do not.

use crate::File;
use ril_ir::{Id, Kind, Node, Program};
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockRuns {
    /// Exactly once, during the call, which rescues nothing.
    Once,
    /// Any number of times, during the call.
    During,
    /// Also during any later call.
    Later,
}

const RUN_ONCE: &str = "
    tap then yield_self synchronize mon_synchronize instance_eval instance_exec class_eval class_exec module_eval
    module_exec";

/// Methods whose names say too little without their class.
const RUN_ONCE_IN_CLASS: &str = "
    File.open IO.open IO.popen IO.pipe Dir.open Dir.chdir Dir.mktmpdir StringIO.open Tempfile.open Tempfile.create
    CSV.open GzipReader.open GzipWriter.open GzipReader.wrap GzipWriter.wrap TCPSocket.open UNIXSocket.open Socket.tcp
    Benchmark.measure Benchmark.realtime Class.new Module.new Struct.new Data.define Thread.handle_interrupt";

const RUN_DURING: &str = "
    each each_with_index each_with_object each_index each_key each_value each_pair each_entry each_slice each_cons
    each_line each_char each_byte each_codepoint each_grapheme_cluster each_child each_object reverse_each foreach
    with_index with_object cycle loop times upto downto step
    map map! collect collect! flat_map collect_concat filter_map select select! filter filter! find_all reject reject!
    keep_if delete_if grep grep_v partition group_by tally_by take_while drop_while uniq uniq! zip to_h to_set
    find detect find_index index rindex bsearch bsearch_index count any? all? none? one? inject reduce sum
    sort sort! sort_by sort_by! min max minmax min_by max_by minmax_by product combination permutation fill
    transform_keys transform_keys! transform_values transform_values! merge merge! update fetch fetch_values delete
    sub sub! gsub gsub! scan match glob catch transaction
    find_each find_in_batches in_batches index_by index_with";

const RUN_DURING_IN_CLASS: &str = "Array.new Set.new Timeout.timeout";

/// A chain longer than this is taken to start at a lazy enumerator.
const MAX_CHAIN: usize = 256;

impl BlockRuns {
    pub const ALL: [BlockRuns; 3] = [BlockRuns::Once, BlockRuns::During, BlockRuns::Later];

    pub fn name(self) -> &'static str {
        match self {
            BlockRuns::Once => "once",
            BlockRuns::During => "during",
            BlockRuns::Later => "later",
        }
    }

    /// What is assumed of the block of the statement.
    pub fn usually(file: &File, statement: Id) -> Self {
        let program = &file.program;
        let (receiver, name) = match program[statement] {
            Node::Call { receiver, name, .. } => (receiver, name),
            Node::For { .. } => return BlockRuns::During,
            _ => return BlockRuns::Later,
        };
        if file.defines_method(name) {
            return BlockRuns::Later;
        }
        let class = receiver.and_then(|receiver| match program[program.resolve(receiver)] {
            Node::Constant { name, .. } => Some(&program[name]),
            _ => None,
        });
        let qualified = class.map(|class| format!("{class}.{}", &program[name]));
        let is_listed = |names: &FxHashSet<&str>| {
            names.contains(&program[name]) || qualified.as_deref().is_some_and(|it| names.contains(it))
        };

        static ONCE: LazyLock<FxHashSet<&str>> = LazyLock::new(|| words(&[RUN_ONCE, RUN_ONCE_IN_CLASS]));
        static DURING: LazyLock<FxHashSet<&str>> = LazyLock::new(|| words(&[RUN_DURING, RUN_DURING_IN_CLASS]));
        if is_listed(&ONCE) {
            BlockRuns::Once
        } else if is_listed(&DURING) && !receiver.is_some_and(|receiver| is_lazy(file, receiver)) {
            BlockRuns::During
        } else {
            BlockRuns::Later
        }
    }
}

fn words(lists: &[&'static str]) -> FxHashSet<&'static str> {
    lists.iter().flat_map(|list| list.split_whitespace()).collect()
}

/// Whether the scope shows that the operand may come from `lazy`, through calls and variables.
fn is_lazy(file: &File, operand: Id) -> bool {
    let program = &file.program;
    if program.names.find("lazy").is_none() && program.names.find("Lazy").is_none() {
        return false;
    }
    let mut seen = FxHashSet::default();
    let mut pending = vec![operand];
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        if seen.len() > MAX_CHAIN {
            return true;
        }
        match program[id] {
            Node::Call { name, .. } if &program[name] == "lazy" => return true,
            Node::Constant { name, .. } if &program[name] == "Lazy" => return true,
            Node::Call { name, .. } if matches!(&program[name], "force" | "to_a" | "eager" | "first") => {}
            Node::Call { receiver, .. } => pending.extend(receiver),
            Node::Assign { value, .. } => pending.push(value),
            _ if matches!(program[id].kind(), Kind::Local | Kind::InstanceVariable) => {
                pending.extend(stores_into(program, id));
            }
            _ => {}
        }
    }
    false
}

/// The statements of the scope that store into the same variable.
fn stores_into(program: &Program, variable: Id) -> impl Iterator<Item = Id> {
    let statements = program[program.scope_of(variable)].statements.iter().copied();
    statements.filter(move |&statement| {
        program[statement].target().is_some_and(|target| program[target] == program[variable])
    })
}
