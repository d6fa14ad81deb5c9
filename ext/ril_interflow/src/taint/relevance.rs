//! Which functions lead to a source, and which to a sink, by the call graph alone. The analysis starts from the first.

use super::place::THREAD;
use super::rules::{CallSite, Matchers, Rules, is_current_thread, name_of};
use crate::code::FunctionId;
use crate::{Code, Site};
use ril_index::symbol::{Sym, sym};
use ril_ir::{Id, Node, Program, Value};
use rustc_hash::FxHashSet;

/// In methods and blocks.
const MAX_SMALL_PROJECT: usize = 2000;

pub struct Relevance<'a> {
    code: &'a Code,
    /// By function.
    to_source: Vec<bool>,
    to_sink: Vec<bool>,
    with_source: FxHashSet<FunctionId>,
    callers: Vec<Vec<FunctionId>>,
}

impl<'a> Relevance<'a> {
    pub fn new(code: &'a Code, rules: &Rules) -> Self {
        let mut callers = vec![Vec::new(); code.functions.len()];
        for (function, caller) in code.functions.iter().zip(0..) {
            for &callee in &function.callees {
                callers[callee as usize].push(caller);
            }
        }
        let mut relevance =
            Self { code, to_source: Vec::new(), to_sink: Vec::new(), with_source: FxHashSet::default(), callers };
        let with_source = relevance.scopes_with(|site| is_match(code, &rules.sources, site));
        relevance.with_source = with_source.iter().copied().collect();
        relevance.to_source = relevance.leading_to(with_source);
        relevance.to_sink = relevance.leading_to(relevance.scopes_with(|site| is_match(code, &rules.sinks, site)));
        relevance
    }

    pub fn has_sink(&self) -> bool {
        self.to_sink.contains(&true)
    }

    /// Whether the project is small enough to follow all. In a large one, the analysis leaves out what costs much and
    /// would soon taint everything.
    pub fn is_small(&self) -> bool {
        self.code.functions.len() <= MAX_SMALL_PROJECT
    }

    /// False for one that gives nothing back and leads to no sink.
    pub fn matters(&self, id: FunctionId) -> bool {
        let function = self.code.function(id);
        let is_dispensable = function.is_template || (function.is_hook && !self.is_small() && !self.has_own_source(id));
        self.to_sink[id as usize] || !is_dispensable
    }

    /// For the top of a file that macros have filled with calls, as one of routes. Each callee is a start itself.
    fn only_lists_calls(&self, id: FunctionId) -> bool {
        let function = self.code.function(id);
        function.site.node == Id::ROOT && !function.is_template && self.code.file(function.site).has_insertions()
    }

    fn has_own_source(&self, function: FunctionId) -> bool {
        self.with_source.contains(&function)
    }

    /// In a large project, a scope without a source of its own must lead to a sink too, and be no test.
    fn is_start(&self, function: FunctionId) -> bool {
        if self.is_small() || self.has_own_source(function) {
            return self.matters(function);
        }
        let path = &self.code.file(self.code.function(function).site).program().source.path;
        let is_test = path.ends_with(b"_test.rb") || path.ends_with(b"_spec.rb");
        self.to_sink[function as usize] && !is_test && !self.only_lists_calls(function)
    }

    /// The scopes that lead to a source. Before them come those that fill constants, with patterns and closures.
    pub fn starts(&self) -> Vec<FunctionId> {
        let fills_constant = |site: Site| {
            let program = self.code.file(site).program();
            program[site.node].target().is_some_and(|target| matches!(program[target], Node::Constant { .. }))
                && holds_code(program, site.node)
        };
        let mut starts = self.scopes_with(fills_constant);
        starts.extend(self.scopes_among(&self.to_source).filter(|&function| self.is_start(function)));
        starts
    }

    /// The scopes that lead to a read of one of the shared names. For a field of a class, only its reader's name tells.
    pub fn readers_of(&self, is_wanted: impl Fn(Sym) -> bool) -> Vec<FunctionId> {
        let is_read = |site: Site| {
            let (file, program) = (self.code.file(site), self.code.file(site).program());
            match program[site.node] {
                Node::Constant { name, .. } | Node::GlobalVariable { name } | Node::ClassVariable { name } => {
                    is_wanted(sym(&program[name]))
                }
                Node::Call { receiver: Some(receiver), name, arguments, .. }
                    if &program[name] == "[]" && is_current_thread(program, receiver) =>
                {
                    let key = program[arguments].first().and_then(|&key| name_of(program, key));
                    key.is_none_or(|key| is_wanted(THREAD.and(sym(key))))
                }
                Node::Call { receiver: Some(receiver), name, .. } if let Some(module) = file.modules.get(&receiver) => {
                    is_wanted(module.name.and(sym(&format!("@{}", &program[name]))))
                }
                _ => false,
            }
        };
        self.scopes_among(&self.leading_to(self.scopes_with(is_read)))
            .filter(|&function| self.is_start(function))
            .collect()
    }

    pub fn all_scopes(&self) -> Vec<FunctionId> {
        self.scopes_among(&vec![true; self.code.functions.len()]).collect()
    }

    fn scopes_among<'f>(&'f self, flags: &'f [bool]) -> impl Iterator<Item = FunctionId> + 'f {
        let is_scope = |site: Site| self.code.file(site).program()[site.node].opens_scope();
        let flagged = self.code.functions.iter().zip(flags).zip(0..);
        flagged.filter(move |&((function, &flag), _)| flag && is_scope(function.site)).map(|(_, id)| id)
    }

    fn scopes_with(&self, is_wanted: impl Fn(Site) -> bool) -> Vec<FunctionId> {
        let mut found = Vec::new();
        for (file, number) in self.code.files.iter().zip(0..) {
            let program = file.program();
            for node in program.ids().filter(|&node| is_wanted(Site { file: number, node })) {
                found.push(file.functions[&program[program.scope_of(node)].node]);
                // A block may be the body of a method.
                let blocks = program.ancestors(node).take_while(|&around| !program[around].opens_scope());
                found.extend(
                    blocks
                        .filter_map(|around| file.functions.get(&around))
                        .filter(|&&block| self.code.function(block).is_called),
                );
            }
        }
        found
    }

    fn leading_to(&self, mut pending: Vec<FunctionId>) -> Vec<bool> {
        let mut flags = vec![false; self.code.functions.len()];
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut flags[function as usize], true) {
                pending.extend(&self.callers[function as usize]);
            }
        }
        flags
    }
}

/// Whether the statement has a regular expression, a block, or a variable that may hold one.
fn holds_code(program: &Program, assignment: Id) -> bool {
    program
        .subtree(assignment)
        .any(|node| matches!(program[node], Node::RegexpLiteral { .. } | Node::Block { .. } | Node::Local { .. }))
}

fn is_match(code: &Code, matchers: &Matchers, site: Site) -> bool {
    let (file, program) = (code.file(site), code.file(site).program());
    match program[site.node] {
        Node::Call { receiver, name, .. } => {
            let receiver = receiver.filter(|&receiver| !matches!(program[receiver], Node::SelfValue {}));
            let links = file.call(site.node);
            !matchers.of_call(code, &CallSite { site, name: &program[name], receiver, links }).is_empty()
                || matchers.has_all(code, &links.results)
        }
        Node::Literal { value: Value::Symbol(_) } => is_sent(program, site.node) && matchers.may_have(code, site),
        Node::Parameter { .. }
        | Node::Constant { .. }
        | Node::GlobalVariable { .. }
        | Node::InstanceVariable { .. }
        | Node::ClassVariable { .. } => matchers.has(code, site, name_of(program, site.node)),
        _ => !matchers.of_node(code, site).is_empty(),
    }
}

fn is_sent(program: &Program, symbol: Id) -> bool {
    match program.parent(symbol).map(|parent| program[parent]) {
        Some(Node::Call { name, .. }) => matches!(&program[name], "send" | "public_send"),
        Some(Node::BlockPass { .. }) => true,
        _ => false,
    }
}
