//! The IR of many files, in which each call leads to the functions that it may run.

mod classes;
mod linking;
mod specializing;

pub use classes::{Class, ClassNumber, Sort, Writer};

use ril_index::outline::Expanded;
use ril_index::symbol::Sym;
use ril_infer::{Accessor, Detour};
use ril_ir::{Id, List, Node, Program};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Whatever keeps a program alive.
pub type SharedProgram = Arc<dyn AsRef<Program> + Send + Sync>;

pub type FunctionId = u32;

#[derive(Default)]
pub struct Code {
    pub(crate) files: Vec<File>,
    pub(crate) functions: Vec<Function>,
    pub(crate) classes: Vec<Class>,
}

/// A node of one of the files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub file: u32,
    pub node: Id,
}

pub(crate) struct File {
    written: SharedProgram,
    expanded: Option<Arc<Expanded>>,
    /// The inserted nodes that are copies of written ones.
    copies: FxHashMap<Id, Id>,
    /// A call that is missing here is unresolved.
    calls: FxHashMap<Id, Arc<Call>>,
    /// The constants that stand for one class or module.
    pub modules: FxHashMap<Id, Module>,
    pub functions: FxHashMap<Id, FunctionId>,
    /// For each instance variable, the scope that reads it. None if several do.
    readers: FxHashMap<Sym, Option<Id>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Module {
    pub name: Sym,
    pub instances: ClassNumber,
}

/// A scope or a block, or a [copy](specializing) of a method.
#[derive(Clone)]
pub(crate) struct Function {
    pub site: Site,
    /// Of its own calls and those of its blocks.
    pub callees: Vec<FunctionId>,
    /// Of a method that is written with `def`.
    pub owner: Option<ClassNumber>,
    pub is_called: bool,
    /// It runs beside the method that is called, and its value is dropped.
    pub is_hook: bool,
    /// Its only parameter is the Hash of its locals.
    pub is_template: bool,
    pub runs_on_instance: bool,
    /// In a copy, the calls that lead to less than their file says.
    own_calls: FxHashMap<Id, Arc<Call>>,
}

/// See [`ril_infer::CallLinks`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub functions: Vec<FunctionId>,
    pub accessors: Vec<Accessor>,
    pub named: Vec<FunctionId>,
    pub detour: Detour,
    pub runs_library: bool,
    pub is_unresolved: bool,
    pub allocates: bool,
    pub is_sent: bool,
    pub receivers: Vec<ClassNumber>,
    pub results: Vec<ClassNumber>,
    /// What all the known classes of the result have in common.
    pub result_sort: Sort,
    pub has_complete_results: bool,
}

static UNRESOLVED: Call = Call {
    functions: Vec::new(),
    accessors: Vec::new(),
    named: Vec::new(),
    detour: Detour::None,
    runs_library: false,
    is_unresolved: true,
    allocates: false,
    is_sent: false,
    receivers: Vec::new(),
    results: Vec::new(),
    result_sort: Sort::Other,
    has_complete_results: false,
};

impl Call {
    /// Whether not even a namesake is known of what it runs.
    pub fn is_unknown(&self) -> bool {
        self.is_unresolved && !self.runs_library && self.functions.is_empty() && self.accessors.is_empty()
    }

    /// Or booleans. A call that seems to give only nil does not count: a source that no code defines has no type.
    pub fn gives_only_numbers(&self) -> bool {
        self.has_complete_results && self.result_sort == Sort::Inert && !self.results.is_empty()
    }

    /// Whether code may run that is not the project's.
    pub fn is_open(&self) -> bool {
        self.runs_library || self.is_unresolved || (self.functions.is_empty() && self.accessors.is_empty())
    }
}

impl Code {
    /// The node of the written program that stands for the site.
    pub fn written(&self, site: Site) -> Site {
        Site { node: self.files[site.file as usize].written_node(site.node), ..site }
    }

    /// None if it cannot be told, since the ancestors of the class are not all known.
    pub(crate) fn is_a(&self, class: ClassNumber, ancestor: ClassNumber) -> Option<bool> {
        let ancestors = &self.classes[class as usize].ancestors;
        let is_a = ancestors.contains_key(&self.classes[ancestor as usize].name);
        (is_a || ancestors.contains_key(&ril_index::symbol::sym("Exception#"))).then_some(is_a)
    }

    /// False for a method that is added to one of Ruby's classes or a library's.
    pub(crate) fn is_of_own_class(&self, function: FunctionId) -> bool {
        self.function(function).owner.is_none_or(|owner| self.classes[owner as usize].is_own())
    }

    pub(crate) fn file(&self, site: Site) -> &File {
        &self.files[site.file as usize]
    }

    pub(crate) fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id as usize]
    }

    /// A call that stands in the function, or in one of its blocks.
    pub(crate) fn call_in(&self, id: FunctionId, node: Id) -> &Call {
        let function = self.function(id);
        function.own_calls.get(&node).map_or_else(|| self.file(function.site).call(node), Arc::as_ref)
    }

    /// The nodes that the function takes its arguments in, and its statements.
    pub(crate) fn lists(&self, id: FunctionId) -> (List, List) {
        let site = self.function(id).site;
        match self.file(site).program()[site.node] {
            Node::Def { parameters, body, .. } | Node::Block { parameters, body, .. } => (parameters, body),
            Node::Main { body }
            | Node::ClassDef { body, .. }
            | Node::ModuleDef { body, .. }
            | Node::SingletonClassDef { body, .. } => (List::EMPTY, body),
            _ => unreachable!("only these nodes are functions"),
        }
    }
}

impl File {
    /// With the code that macros have inserted.
    pub fn program(&self) -> &Program {
        self.expanded.as_ref().map_or_else(|| (*self.written).as_ref(), |expanded| &expanded.program)
    }

    /// Whether no other scope of the file reads the instance variable.
    pub fn is_only_reader(&self, scope: Id, variable: Sym) -> bool {
        self.readers.get(&variable) == Some(&Some(scope))
    }

    pub fn call(&self, node: Id) -> &Call {
        self.calls.get(&node).map_or(&UNRESOLVED, Arc::as_ref)
    }

    pub fn has_insertions(&self) -> bool {
        self.expanded.is_some()
    }

    /// The place of the insertion that the node is a part of.
    pub fn insertion(&self, node: Id) -> Option<u32> {
        self.expanded.as_ref()?.origin(node).insertion
    }

    /// The node of the written program that is the same code. None for what a macro has made up.
    pub fn counterpart(&self, node: Id) -> Option<Id> {
        if self.insertion(node).is_some() { self.copies.get(&node).copied() } else { Some(self.written_node(node)) }
    }

    fn written_node(&self, node: Id) -> Id {
        let Some(expanded) = &self.expanded else { return node };
        self.copies.get(&node).copied().unwrap_or(expanded.origin(node).node)
    }
}
