//! `Native::HeldFile`: one version of a file of a project, and the one program that the project gives for it.
//!
//! A project keeps the text, and may drop the IR. So it also keeps a fingerprint, which tells whether the nodes of some
//! program have the numbers that its outline knows.

use crate::errors::catch_panic;
use crate::node::Node;
use crate::program::{self, Program, read_target};
use crate::records::{field, list};
use crate::reply::array_of;
use crate::scope::Scope;
use crate::values::utf8;
use crate::workers::{Cancellation, Job};
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, RString, Ruby, Value, function, method};
use rayon::prelude::*;
use ril_ir::{Id, ScopeId, Source};
use ril_lower::Target;
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

#[derive(Clone)]
#[magnus::wrap(class = "RIL::Internal::Native::HeldFile", free_immediately)]
pub struct HeldFile(Arc<Version>);

struct Version {
    key: Vec<u8>,
    source: Arc<Source>,
    fingerprint: u64,
    /// It is locked only under the GVL.
    program: Mutex<Holding>,
    /// The IR from loading, until the file has a program.
    spare: Mutex<Option<Box<ril_flow::File>>>,
}

enum Holding {
    /// It is the project's program as long as somebody else has a node of it.
    Borrowed(Weak<program::Shared>),
    Kept(Arc<program::Shared>),
}

/// A file to lower again.
struct Request {
    file: HeldFile,
    target: Target,
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<HeldFile>(ruby, native, "HeldFile")?;
    class.define_method("key", method!(|ruby: &Ruby, file: &HeldFile| ruby.str_from_slice(file.key()), 0))?;
    class.define_method("path", method!(HeldFile::path, 0))?;
    class.define_method("program", method!(HeldFile::program, 0))?;
    class.define_method("given", method!(HeldFile::given, 0))?;
    class.define_method("same_source?", method!(HeldFile::has_source_of, 1))?;
    class.define_method("same_nodes?", method!(HeldFile::has_nodes_of, 1))?;
    class.define_method("keep", method!(HeldFile::keep, 1))?;
    class.define_method("borrow", method!(HeldFile::borrow, 1))?;
    native.define_singleton_method("lower_again", function!(lower_again, 1))?;
    native.define_singleton_method("node_at", function!(node_at, 2))?;
    native.define_singleton_method("scope_at", function!(scope_at, 2))?;
    native.define_singleton_method("counterpart", function!(counterpart, 2))
}

impl HeldFile {
    pub fn new(key: &[u8], program: &ril_ir::Program) -> Self {
        Self(Arc::new(Version {
            key: key.to_vec(),
            source: program.source.clone(),
            fingerprint: fingerprint(program),
            program: Mutex::new(Holding::Borrowed(Weak::new())),
            spare: Mutex::default(),
        }))
    }

    pub fn key(&self) -> &[u8] {
        &self.0.key
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.0.source
    }

    /// Saves it from being lowered again when it is asked for.
    pub fn set_aside(&self, lowered: ril_flow::File) {
        *self.spare() = Some(Box::new(lowered));
    }

    fn spare(&self) -> MutexGuard<'_, Option<Box<ril_flow::File>>> {
        self.0.spare.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs on a worker.
    fn lower(&self, target: Target) -> Result<ril_flow::File, ril_lower::Error> {
        if let Some(spare) = self.spare().take() {
            return Ok(*spare);
        }
        ril_lower::lower(&self.source().path, self.source().bytes.clone(), target).map(ril_flow::File::new)
    }

    fn path(ruby: &Ruby, file: &Self) -> RString {
        utf8(ruby, &file.source().path)
    }

    /// None if it has yet to be lowered again. What was borrowed is kept from now on.
    fn program(&self) -> Option<Program> {
        self.given().inspect(|program| self.keep(program))
    }

    /// The same, and what was borrowed stays so.
    fn given(&self) -> Option<Program> {
        match &*self.holding() {
            Holding::Borrowed(program) => program.upgrade().map(Program),
            Holding::Kept(program) => Some(Program(program.clone())),
        }
    }

    fn has_source_of(&self, program: &Program) -> bool {
        self.source().bytes == program.0.program.source.bytes
    }

    pub fn has_nodes_of(&self, program: &Program) -> bool {
        let is_given = self.given().is_some_and(|given| Arc::ptr_eq(&given.0, &program.0));
        is_given || (self.has_source_of(program) && self.0.fingerprint == fingerprint(&program.0.program))
    }

    fn keep(&self, program: &Program) {
        self.spare().take();
        *self.holding() = Holding::Kept(program.0.clone());
    }

    fn borrow(&self, program: &Program) {
        self.spare().take();
        let mut holding = self.holding();
        *holding = match *holding {
            Holding::Borrowed(_) => Holding::Borrowed(Arc::downgrade(&program.0)),
            Holding::Kept(_) => Holding::Kept(program.0.clone()),
        };
    }

    fn holding(&self) -> MutexGuard<'_, Holding> {
        self.0.program.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn fingerprint(program: &ril_ir::Program) -> u64 {
    let mut hasher = FxHasher::default();
    for node in program.ids() {
        looks(program, node).hash(&mut hasher);
    }
    hasher.finish()
}

/// What a node has in common with its counterpart in another lowering of the same text.
#[derive(Hash, PartialEq)]
struct Looks<'a> {
    kind: u32,
    bytes: std::ops::Range<u32>,
    called_name: Option<&'a str>,
}

fn looks(program: &ril_ir::Program, node: Id) -> Looks<'_> {
    let span = program.span(node);
    let called_name = if let ril_ir::Node::Call { name, .. } = program[node] { Some(&program[name]) } else { None };
    Looks { kind: program[node].kind() as u32, bytes: span.start..span.end, called_name }
}

/// The node that stands for the same code in a program that has been rewritten otherwise.
fn counterpart(node: &Node, other: &Program) -> Option<Node> {
    let wanted = looks(node.ir(), node.id);
    let earlier = node.ir().ids().take_while(|&id| id < node.id).filter(|&id| looks(node.ir(), id) == wanted).count();
    let program = &other.0.program;
    let found = program.ids().filter(|&id| looks(program, id) == wanted).take(earlier + 1).last()?;
    Some(Node::new(&other.0, found))
}

/// The program of each `FileToLower`, made in parallel.
fn lower_again(ruby: &Ruby, requests: RArray) -> Result<RArray, Error> {
    let requests = list(requests, read_request)?;
    let sources: Vec<Arc<Source>> = requests.iter().map(|request| request.file.source().clone()).collect();
    let cancellation = Cancellation::default();
    let cancelled = cancellation.flag();
    let lower = move |Request { file, target }: &Request| {
        let is_wanted = !cancelled.load(Ordering::Relaxed);
        is_wanted.then(|| catch_panic(|| file.lower(*target)))
    };
    let job = Job::start(ruby, move || requests.par_iter().with_max_len(1).filter_map(lower).collect::<Vec<_>>())?;
    array_of(ruby, job.wait(ruby)?.into_iter().zip(sources), |(lowered, source)| match lowered {
        Ok(file) => Ok(ruby.into_value(Program::new(ruby, file))),
        Err(failure) => Err(failure.into_error(ruby, &source.path)),
    })
}

fn read_request(request: Value) -> Result<Request, Error> {
    let file: &HeldFile = field(request, "file")?;
    Ok(Request { file: file.clone(), target: read_target(field(request, "version")?)? })
}

fn node_at(program: &Program, index: usize) -> Option<Node> {
    (index < program.0.program.end(Id::ROOT).index()).then(|| Node::new(&program.0, Id::new(index)))
}

fn scope_at(program: &Program, index: u32) -> Option<Scope> {
    ((index as usize) < program.0.program.scopes.len()).then(|| Scope { file: program.0.clone(), id: ScopeId(index) })
}
