//! Which nodes are sources, sinks and sanitizers.

use super::value::Reach;
use crate::Site;
use crate::code::{Call, Code};
use ril_index::symbol::{INITIALIZE, Sym, sym};
use ril_ir::{Id, Node, Program};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Rules {
    pub sources: Matchers,
    pub sinks: Matchers,
    /// For each matcher of `sinks`.
    pub positions: Vec<Vec<Position>>,
    pub sanitizers: Matchers,
    /// The ASCII characters of which a text may consist and still be clean.
    pub harmless: u128,
    /// A taint whose way is longer does not go into or out of a method.
    pub max_steps: u32,
}

pub enum Matcher {
    /// Calls, parameters, constants and variables that are not local.
    Name(String),
    /// `owner` is as in `Cart#` or `Cart.`, or `#` for any. The name may have one `*`.
    Method { owner: String, name: String },
    /// The calls of libraries that give only objects of the class.
    Class(String),
    /// Of the written programs.
    Nodes(FxHashSet<Site>),
}

/// What a sink is reached through.
#[derive(Clone)]
pub struct Position {
    pub operand: Operand,
    pub reach: Reach,
}

#[derive(Clone)]
pub enum Operand {
    /// All of them, the keywords too.
    Arguments,
    /// From the first to the last, with both.
    Positional(usize, usize),
    Keyword(Sym),
    Receiver,
}

/// Each has the number of its place in the list that it came in.
#[derive(Default)]
pub struct Matchers {
    names: FxHashMap<Sym, Vec<usize>>,
    methods: FxHashMap<Sym, Vec<(Owner, usize)>>,
    globs: Vec<Glob>,
    classes: Vec<Sym>,
    nodes: FxHashMap<Site, Vec<usize>>,
}

struct Glob {
    prefix: String,
    suffix: String,
    owner: Owner,
    number: usize,
}

enum Owner {
    Any,
    /// Every object has its methods.
    Universal(Sym),
    Named(Sym),
}

/// A call as matchers see it.
pub struct CallSite<'a> {
    pub site: Site,
    pub name: &'a str,
    /// None for `self`.
    pub receiver: Option<Id>,
    pub links: &'a Call,
}

impl Matchers {
    pub fn new(matchers: Vec<Matcher>) -> Self {
        let mut all = Self::default();
        for (number, matcher) in matchers.into_iter().enumerate() {
            match matcher {
                Matcher::Name(name) => all.names.entry(sym(&name)).or_default().push(number),
                Matcher::Method { owner, name } => all.add_method(Owner::new(&owner), &name, number),
                Matcher::Class(name) => all.classes.push(sym(&format!("{name}#"))),
                Matcher::Nodes(sites) => {
                    for site in sites {
                        all.nodes.entry(site).or_default().push(number);
                    }
                }
            }
        }
        all
    }

    fn add_method(&mut self, owner: Owner, name: &str, number: usize) {
        match name.split_once('*') {
            Some((prefix, suffix)) => {
                self.globs.push(Glob { prefix: prefix.into(), suffix: suffix.into(), owner, number });
            }
            None => self.methods.entry(sym(name)).or_default().push((owner, number)),
        }
    }

    /// The numbers of those that were given the node itself.
    pub(super) fn of_node(&self, code: &Code, site: Site) -> &[usize] {
        if self.nodes.is_empty() {
            return &[];
        }
        let written = code.file(site).counterpart(site.node).map(|node| Site { node, ..site });
        written.and_then(|written| self.nodes.get(&written)).map_or(&[], Vec::as_slice)
    }

    /// For what is no call.
    pub(super) fn has(&self, code: &Code, site: Site, name: Option<&str>) -> bool {
        let has_name = !self.names.is_empty() && name.is_some_and(|name| self.names.contains_key(&sym(name)));
        has_name || !self.of_node(code, site).is_empty()
    }

    /// The numbers of those that match, but for classes.
    pub(super) fn of_call(&self, code: &Code, call: &CallSite) -> Vec<usize> {
        let name = sym(call.name);
        let mut numbers = self.of_node(code, call.site).to_vec();
        numbers.extend(self.names.get(&name).into_iter().flatten());
        for (owner, number) in self.methods.get(&name).into_iter().flatten() {
            if owner.has(code, call) {
                numbers.push(*number);
            }
        }
        if call.links.allocates {
            let initializers = self.methods.get(&INITIALIZE).into_iter().flatten();
            numbers.extend(initializers.filter(|(owner, _)| owner.has_callee(code, call)).map(|&(_, number)| number));
        }
        for glob in &self.globs {
            if glob.fits(call.name) && glob.owner.has(code, call) {
                numbers.push(glob.number);
            }
        }
        numbers
    }

    /// Whether there are some classes, and all descend from those of the matchers.
    pub(super) fn has_all(&self, code: &Code, classes: &[u32]) -> bool {
        let is_listed =
            |&class: &u32| self.classes.iter().any(|name| code.classes[class as usize].ancestors.contains_key(name));
        !self.classes.is_empty() && !classes.is_empty() && classes.iter().all(is_listed)
    }

    /// False if the node surely matches none, whatever the types are.
    pub(super) fn may_have(&self, code: &Code, site: Site) -> bool {
        let program = code.file(site).program();
        let name = name_of(program, site.node);
        let is_listed = |name: Sym| self.methods.contains_key(&name);
        let is_method = |name: &str| {
            let may_initialize = name == "new" && is_listed(INITIALIZE);
            !self.globs.is_empty() || !self.classes.is_empty() || is_listed(sym(name)) || may_initialize
        };
        self.has(code, site, name) || name.is_some_and(is_method)
    }
}

impl Glob {
    /// Nearly every name differs in its first or its last byte, which is quicker to see than by `starts_with`.
    fn fits(&self, name: &str) -> bool {
        let starts_alike = name.bytes().zip(self.prefix.bytes()).all(|(one, other)| one == other);
        let ends_alike = || name.bytes().rev().zip(self.suffix.bytes().rev()).all(|(one, other)| one == other);
        name.len() >= self.prefix.len() + self.suffix.len() && starts_alike && ends_alike()
    }
}

impl Owner {
    fn new(text: &str) -> Self {
        match text {
            "#" => Owner::Any,
            "Kernel#" | "Object#" | "BasicObject#" => Owner::Universal(sym(text)),
            _ => Owner::Named(sym(text)),
        }
    }

    /// A method of the project stands for one of its own class above it, but not for a library's.
    fn has(&self, code: &Code, call: &CallSite) -> bool {
        let links = call.links;
        let is_ancestor = |name: &Sym| {
            let mut found =
                links.receivers.iter().filter_map(|&class| code.classes[class as usize].ancestors.get(name));
            found.any(|&is_own| is_own || links.is_open())
        };
        let is_spelled = |name: &Sym| {
            let program = code.file(call.site).program();
            call.receiver.and_then(|receiver| spelled_owner(program, receiver)) == Some(*name)
        };
        // A constant such as `ENV` holds an object that is no class.
        let is_on_no_class = || {
            let mut classes = links.receivers.iter().map(|&class| &code.classes[class as usize]);
            classes.all(|class| class.name == class.name_of_instances)
        };
        match self {
            Owner::Any => links.is_open(),
            // The methods of Kernel are private.
            Owner::Universal(_) => (call.receiver.is_none() && links.is_open()) || self.has_callee(code, call),
            Owner::Named(name) if links.receivers.is_empty() => is_spelled(name),
            Owner::Named(name) => {
                is_ancestor(name) || self.has_callee(code, call) || (is_on_no_class() && is_spelled(name))
            }
        }
    }

    /// Whether the call runs a method that the project has written there.
    fn has_callee(&self, code: &Code, call: &CallSite) -> bool {
        let (Owner::Universal(name) | Owner::Named(name)) = self else { return false };
        let mut owners = call.links.functions.iter().filter_map(|&function| code.function(function).owner);
        owners.any(|owner| code.classes[owner as usize].name == *name)
    }
}

/// `Net::HTTP.` for that constant, and `Net::HTTP#` for a `new` on it.
fn spelled_owner(program: &Program, receiver: Id) -> Option<Sym> {
    let (constant, separator) = match program[program.resolve(receiver)] {
        Node::Call { receiver: Some(class), name, .. } if &program[name] == "new" => (class, '#'),
        _ => (receiver, '.'),
    };
    Some(sym(&format!("{}{separator}", constant_path(program, constant)?)))
}

/// Whether the node is `Thread.current` or `Fiber.current`.
pub(super) fn is_current_thread(program: &Program, node: Id) -> bool {
    let Node::Call { receiver: Some(class), name, .. } = program[program.resolve(node)] else { return false };
    &program[name] == "current" && matches!(constant_path(program, class).as_deref(), Some("Thread" | "Fiber"))
}

/// Such as `Net::HTTP`.
pub(super) fn constant_path(program: &Program, node: Id) -> Option<String> {
    let mut names = Vec::new();
    let mut next = Some(node);
    while let Some(node) = next {
        let Node::Constant { namespace, name, .. } = program[program.resolve(node)] else { return None };
        names.push(&program[name]);
        next = namespace;
    }
    names.reverse();
    Some(names.join("::"))
}

/// The name by which a matcher may know the node.
pub(super) fn name_of(program: &Program, node: Id) -> Option<&str> {
    match program[node] {
        Node::Call { name, .. }
        | Node::Constant { name, .. }
        | Node::GlobalVariable { name }
        | Node::InstanceVariable { name }
        | Node::ClassVariable { name } => Some(&program[name]),
        Node::Literal { value: ril_ir::Value::Symbol(text) } => str::from_utf8(&program[text]).ok(),
        Node::Parameter { variable, .. } => {
            variable.and_then(|local| program.local(local)).map(|variable| program.variable_name(variable))
        }
        _ => None,
    }
}
