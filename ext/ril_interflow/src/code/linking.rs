//! Makes the `Code` of a project from its solution, or that of one program in which no call is resolved.

use super::{Call, Class, ClassNumber, Code, File, Function, FunctionId, SharedProgram, Site, Sort};
use ril_index::index::Callable;
use ril_index::outline::Expanded;
use ril_index::symbol::{Side, Sym, sym};
use ril_infer::{CallLinks, FileLinks, LinkedCallee, Query};
use ril_ir::{Id, Kind, Node, Program, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

struct Linker<'a, 'q> {
    code: Code,
    query: &'a Query<'q>,
    functions: FxHashMap<Callable, FunctionId>,
    classes: FxHashMap<Side, ClassNumber>,
    /// Most calls have the same links as many others, and share them.
    distinct_calls: FxHashSet<Arc<Call>>,
}

impl Code {
    /// The files keep their places.
    pub fn of_project(query: &Query, files: Vec<(SharedProgram, FileLinks)>) -> Self {
        let mut linker = Linker {
            code: Code::default(),
            query,
            functions: FxHashMap::default(),
            classes: FxHashMap::default(),
            distinct_calls: FxHashSet::default(),
        };
        for (program, links) in &files {
            linker.add_file(program.clone(), links);
        }
        // A class names its functions, so all of those come first.
        for (number, (_, links)) in files.iter().enumerate() {
            linker.add_classes(number, links);
        }
        for (number, (_, links)) in files.into_iter().enumerate() {
            for (node, call) in links.calls {
                linker.add_call(Site { file: number as u32, node }, call);
            }
        }
        linker.code.specialize();
        linker.code
    }

    pub fn unlinked(program: SharedProgram) -> Self {
        let mut code = Self::default();
        code.add_file(program, None);
        code
    }

    fn add_file(&mut self, written: SharedProgram, expanded: Option<Arc<Expanded>>) {
        let copies = expanded.as_ref().map(|expanded| copies(expanded, (*written).as_ref())).unwrap_or_default();
        let mut file = File {
            written,
            expanded,
            copies,
            calls: FxHashMap::default(),
            modules: FxHashMap::default(),
            functions: FxHashMap::default(),
            readers: FxHashMap::default(),
        };
        file.readers = readers(file.program());
        let program = file.program();
        let is_function = |&node: &Id| program[node].opens_scope() || program[node].kind() == Kind::Block;
        for node in program.ids().filter(is_function).collect::<Vec<_>>() {
            file.functions.insert(node, self.functions.len() as FunctionId);
            self.functions.push(Function {
                site: Site { file: self.files.len() as u32, node },
                callees: Vec::new(),
                owner: None,
                is_called: false,
                is_hook: false,
                is_template: false,
                runs_on_instance: false,
                own_calls: FxHashMap::default(),
            });
        }
        self.files.push(file);
    }
}

/// The symbol of `attr_reader` counts as a read too.
fn readers(program: &Program) -> FxHashMap<Sym, Option<Id>> {
    let mut readers = FxHashMap::default();
    for node in program.ids() {
        let variable = match program[node] {
            Node::InstanceVariable { name } if !program.is_stored(node) => sym(&program[name]),
            Node::Literal { value: Value::Symbol(text) } if is_attribute(program, node) => {
                sym(&format!("@{}", String::from_utf8_lossy(&program[text])))
            }
            _ => continue,
        };
        let scope = Some(program[program.scope_of(node)].node);
        readers.entry(variable).and_modify(|known| *known = scope.filter(|_| *known == scope)).or_insert(scope);
    }
    readers
}

fn is_attribute(program: &Program, symbol: Id) -> bool {
    let Some(parent) = program.parent(symbol) else { return false };
    let Node::Call { name, .. } = program[parent] else { return false };
    program[name].starts_with("attr")
}

/// A copy has the kind and the range of its original.
fn copies(expanded: &Expanded, written: &Program) -> FxHashMap<Id, Id> {
    let looks = |program: &Program, node: Id| {
        let span = program.span(node);
        (program[node].kind() as u32, span.start, span.end)
    };
    let program = &expanded.program;
    let is_copy =
        |&node: &Id| expanded.origin(node).insertion.is_some() && program.span(node).start < program.span(node).end;
    let mut copies = program.ids().filter(is_copy).peekable();
    if copies.peek().is_none() {
        return FxHashMap::default();
    }
    let originals: FxHashMap<_, Id> = written.ids().map(|node| (looks(written, node), node)).collect();
    copies.filter_map(|node| Some((node, *originals.get(&looks(program, node))?))).collect()
}

impl Linker<'_, '_> {
    fn add_file(&mut self, program: SharedProgram, links: &FileLinks) {
        let number = self.code.files.len();
        self.code.add_file(program, links.expanded.clone());
        for body in &links.bodies {
            let Some(&id) = self.code.files[number].functions.get(&body.node) else { continue };
            self.functions.insert(body.method, id);
            let function = &mut self.code.functions[id as usize];
            function.is_hook = body.is_hook;
            function.is_template = body.is_template;
            function.runs_on_instance = body.runs_on_instance;
        }
    }

    fn add_classes(&mut self, file: usize, links: &FileLinks) {
        for &(node, module) in &links.modules {
            let module = super::Module { name: module.0, instances: self.class(module.instances()) };
            self.code.files[file].modules.insert(node, module);
        }
        for body in &links.bodies {
            if let Some(&id) = self.functions.get(&body.method) {
                self.code.functions[id as usize].owner = body.owner.map(|side| self.class(side));
            }
        }
    }

    fn add_call(&mut self, site: Site, links: CallLinks) {
        let results: Vec<ClassNumber> = links.results.iter().map(|&side| self.class(side)).collect();
        let is_known = links.has_complete_results || !results.is_empty();
        let common = Sort::common(results.iter().map(|&class| self.code.classes[class as usize].sort));
        let mut call = Call {
            functions: Vec::new(),
            accessors: Vec::new(),
            named: links.named.iter().filter_map(|method| self.functions.get(method)).copied().collect(),
            detour: links.detour,
            runs_library: links.runs_library,
            is_unresolved: links.is_unresolved,
            allocates: links.allocates,
            is_sent: links.is_sent,
            receivers: links.receivers.iter().map(|&side| self.class(side)).collect(),
            results,
            result_sort: if is_known { common } else { Sort::Other },
            has_complete_results: links.has_complete_results,
        };
        for callee in links.callees {
            match callee {
                LinkedCallee::Body(method) if let Some(&id) = self.functions.get(&method) => call.functions.push(id),
                LinkedCallee::Body(_) => call.runs_library = true,
                LinkedCallee::Accessor(accessor) => call.accessors.push(accessor),
            }
        }
        // A hook runs beside a method, which is a library's if no other is known.
        let is_hook = |&id: &FunctionId| self.code.function(id).is_hook;
        let has_only_hooks = !call.functions.is_empty() && call.functions.iter().all(is_hook);
        call.runs_library |= has_only_hooks && call.accessors.is_empty() && !call.allocates;
        if call.is_unresolved {
            self.drop_strangers(site, &mut call);
        }
        self.note_callees(site, &call.functions);
        self.note_callees(site, &call.named);
        let shared = self.share(call);
        self.code.files[site.file as usize].calls.entry(site.node).or_insert(shared);
    }

    fn share(&mut self, call: Call) -> Arc<Call> {
        if let Some(known) = self.distinct_calls.get(&call) {
            return known.clone();
        }
        let new = Arc::new(call);
        self.distinct_calls.insert(new.clone());
        new
    }

    /// Where a class calls a method of its own on `self`, the namesakes in unrelated classes are wrong guesses.
    fn drop_strangers(&self, site: Site, call: &mut Call) {
        let (code, file) = (&self.code, self.code.file(site));
        let program = file.program();
        let caller = file.functions[&program[program.scope_of(site.node)].node];
        let (Node::Call { receiver: None, .. }, Some(class)) = (program[site.node], code.function(caller).owner) else {
            return;
        };
        let is_related = |&callee: &FunctionId| {
            code.function(callee).owner.is_none_or(|owner| {
                let descends = |&class: &ClassNumber| code.is_a(class, owner) == Some(true);
                call.receivers.iter().chain([&class]).any(descends) || code.is_a(owner, class) == Some(true)
            })
        };
        let related: Vec<FunctionId> = call.functions.iter().copied().filter(is_related).collect();
        if !related.is_empty() {
            call.functions = related;
        }
    }

    fn note_callees(&mut self, site: Site, callees: &[FunctionId]) {
        if callees.is_empty() {
            return;
        }
        let Code { files, functions, .. } = &mut self.code;
        let (file, program) = (&files[site.file as usize], files[site.file as usize].program());
        let scope = program[program.scope_of(site.node)].node;
        for around in program.ancestors(site.node).take_while(|&around| around >= scope) {
            if let Some(&caller) = file.functions.get(&around) {
                functions[caller as usize].callees.extend(callees);
            }
        }
        for &callee in callees {
            functions[callee as usize].is_called |= functions[callee as usize].site != Site { node: scope, ..site };
        }
    }

    fn class(&mut self, side: Side) -> ClassNumber {
        *self.classes.entry(side).or_insert_with(|| {
            self.code.classes.push(Class::new(&self.query.lineage(side), &self.functions));
            self.code.classes.len() as ClassNumber - 1
        })
    }
}
