//! Copies of inherited methods, each for one class of `self`.
//!
//! In `def self.call(...) = new(...).call`, both calls lead to the methods of every subclass. With one summary for all,
//! what is given to one subclass would reach all the others. So a call whose receiver has one known class gets a copy,
//! in which the calls on `self` and on what it makes lead only to the methods of that class.

use super::{Call, ClassNumber, Code, Function, FunctionId, Site};
use ril_ir::{Id, Node, Program};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Through so many calls on `self` a method is searched for one that depends on the class.
const MAX_DEPTH: usize = 3;
/// A receiver is followed back through so many calls of `new`. `made = made.new` would lead on for ever.
const MAX_CHAIN: usize = 3;

/// What is known of the class of `self` where a call stands.
type SelfClass = Option<ClassNumber>;

#[derive(Default)]
struct Specializer {
    copies: FxHashMap<(FunctionId, ClassNumber), FunctionId>,
    /// The copies whose own calls are yet to be narrowed.
    pending: Vec<(FunctionId, ClassNumber)>,
    depends_on_class: FxHashMap<(FunctionId, usize), bool>,
}

impl Code {
    pub(super) fn specialize(&mut self) {
        let mut specializer = Specializer::default();
        for file in 0..self.files.len() {
            let mut nodes: Vec<Id> = self.files[file].calls.keys().copied().collect();
            nodes.sort_unstable();
            for node in nodes {
                if let Some(call) = specializer.narrowed(self, Site { file: file as u32, node }, None) {
                    self.files[file].calls.insert(node, Arc::new(call));
                }
            }
        }
        while let Some((copy, class)) = specializer.pending.pop() {
            let root = self.function(copy).site;
            for node in self.calls_within(root) {
                let site = Site { node, ..root };
                let is_done = self.exact_receiver(site, None, 0).is_some();
                if !is_done && let Some(call) = specializer.narrowed(self, site, Some(class)) {
                    self.functions[copy as usize].own_calls.insert(node, Arc::new(call));
                }
            }
        }
    }

    fn calls_within(&self, root: Site) -> Vec<Id> {
        let file = self.file(root);
        file.program().subtree(root.node).filter(|node| file.calls.contains_key(node)).collect()
    }

    fn has_method(&self, class: ClassNumber, function: FunctionId) -> bool {
        self.function(function).owner.is_none_or(|owner| self.is_a(class, owner) == Some(true))
    }

    /// The one class that the receiver of the call has, if it is a constant, `self`, or made by one of those.
    fn exact_receiver(&self, site: Site, own: SelfClass, chain: usize) -> Option<ClassNumber> {
        let (file, program) = (self.file(site), self.file(site).program());
        if is_on_self(program, site.node) {
            return own;
        }
        let Node::Call { receiver: Some(receiver), .. } = program[site.node] else { return None };
        let origin = origin_of(program, receiver);
        if file.modules.contains_key(&origin) {
            let [only] = file.call(site.node).receivers[..] else { return None };
            return Some(only);
        }
        if !file.call(origin).allocates || chain == MAX_CHAIN {
            return None;
        }
        let maker = Site { node: origin, ..site };
        self.made_by(maker, self.exact_receiver(maker, own, chain + 1)?)
    }

    /// Among the results of a `new`, the instances of that receiver.
    fn made_by(&self, site: Site, receiver: ClassNumber) -> Option<ClassNumber> {
        let name = self.classes[receiver as usize].name_of_instances;
        let mut results = self.file(site).call(site.node).results.iter().copied();
        results.find(|&class| self.classes[class as usize].name == name)
    }
}

impl Specializer {
    /// None if the class of the receiver is not known, or changes nothing.
    fn narrowed(&mut self, code: &mut Code, site: Site, own: SelfClass) -> Option<Call> {
        let written = code.file(site).call(site.node);
        let has_other_receivers = own.is_some() && written.receivers.len() > 1 && !written.functions.is_empty();
        let needs_copy = written.functions.iter().any(|&function| self.depends_on_class(code, function, MAX_DEPTH));
        if !has_other_receivers && !needs_copy {
            return None;
        }
        let receiver = code.exact_receiver(site, own, 0)?;
        let mut call = written.clone();
        let class = if call.allocates { code.made_by(site, receiver)? } else { receiver };
        if has_other_receivers {
            call.functions.retain(|&function| code.has_method(class, function));
            call.receivers = vec![receiver];
            // The project's own method comes before the one that other receivers inherit from a library.
            call.runs_library &= call.functions.iter().all(|&function| code.function(function).is_hook);
            if call.allocates {
                call.results = vec![class];
            }
        }
        for function in &mut call.functions {
            if self.depends_on_class(code, *function, MAX_DEPTH) {
                *function = self.copy(code, *function, class);
            }
        }
        (call != *code.file(site).call(site.node)).then_some(call)
    }

    fn copy(&mut self, code: &mut Code, function: FunctionId, class: ClassNumber) -> FunctionId {
        *self.copies.entry((function, class)).or_insert_with(|| {
            let copy = code.functions.len() as FunctionId;
            // The original stands for it in the call graph.
            code.functions.push(Function { callees: Vec::new(), ..code.function(function).clone() });
            self.pending.push((copy, class));
            copy
        })
    }

    /// Whether it is a written method in which a call on `self` leads to other methods for other classes.
    fn depends_on_class(&mut self, code: &Code, function: FunctionId, depth: usize) -> bool {
        if depth == 0 || code.function(function).owner.is_none() {
            return false;
        }
        if let Some(&known) = self.depends_on_class.get(&(function, depth)) {
            return known;
        }
        let root = code.function(function).site;
        let (file, program) = (code.file(root), code.file(root).program());
        let depends = code.calls_within(root).into_iter().filter(|&node| is_on_self(program, node)).any(|node| {
            let call = file.call(node);
            let methods = call.functions.iter().filter(|&&callee| !code.function(callee).is_hook);
            call.receivers.len() > 1
                && (call.allocates
                    || methods.clone().count() > 1
                    || methods.clone().any(|&callee| self.depends_on_class(code, callee, depth - 1)))
        });
        self.depends_on_class.insert((function, depth), depends);
        depends
    }
}

fn is_on_self(program: &Program, call: Id) -> bool {
    match program[call] {
        Node::Call { receiver: Some(receiver), .. } => matches!(program[receiver], Node::SelfValue {}),
        node => matches!(node, Node::Call { .. } | Node::Super { .. }),
    }
}

/// What the operand resolves to, or for a local that is written once the statement which does that.
fn origin_of(program: &Program, operand: Id) -> Id {
    let resolved = program.resolve(operand);
    let Some(variable) = program.local(resolved) else { return resolved };
    let mut stores = program
        .subtree(program[variable].owner)
        .filter(|&node| program.local(node) == Some(variable) && program.is_stored(node));
    match (stores.next(), stores.next()) {
        (Some(only), None) => program.parent(only).unwrap_or(resolved),
        _ => resolved,
    }
}
