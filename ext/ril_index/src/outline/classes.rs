//! Classes, modules and constants: where they are opened, and what is mixed into them.

use super::builder::{Builder, DefinitionContext, Seed};
use super::calls::WrittenCall;
use super::op::START;
use super::{Mixin, MixinKind, Op, OpId, Opening, OpeningKind, Owner, Setting, Superclass, TOP, This, UnitKind};
use crate::symbol::{Path, Sym, sym};
use ril_ir::{Id, Node, Span};

/// The methods that Ruby calls on a module with whatever includes it.
const INCLUSION_HOOKS: [Sym; 3] = [sym("included"), sym("prepended"), sym("append_features")];

impl Builder<'_> {
    pub fn class_def(&mut self, constant: Id, superclass: Option<Id>) -> OpId {
        let kind = OpeningKind::Class(self.superclass(superclass));
        self.named_body(constant, kind)
    }

    pub fn module_def(&mut self, constant: Id) -> OpId {
        self.named_body(constant, OpeningKind::Module)
    }

    pub fn singleton_class_def(&mut self, object: Id) -> OpId {
        self.operand(object);
        let owner = self.module_named(Some(object)).and_then(|module| self.class_side_of(module));
        self.enter_body(sym("<<"), owner, self.seed.lexical, self.program.span(object))
    }

    fn named_body(&mut self, constant: Id, kind: OpeningKind) -> OpId {
        if let Node::Constant { namespace: Some(namespace), .. } = self.program[constant] {
            self.operand(namespace);
        }
        let path = self.path(constant);
        let name = path.as_ref().and_then(|path| path.names.last().copied()).unwrap_or_default();
        let has_superclass = matches!(&kind, OpeningKind::Class(superclass) if *superclass != Superclass::Omitted);
        let opening = self.opening(path, kind);
        let setting = if has_superclass { Setting::Subclass } else { Setting::Opening };
        self.note_macro_site(None, Owner::instances(opening), setting);
        let value = self.add(Op::Module(opening), constant);
        self.note_value(constant, value);
        let span = self.last_name_span(constant);
        self.add_at(Op::SetConstant { namespace: None, name, value }, span);
        self.enter_body(opening, Some(Owner::instances(opening)), opening, span)
    }

    /// Leaves a seed for the statement's body, which is a unit of its own. What that body gives back is not followed.
    fn enter_body(&mut self, name: Sym, owner: Option<Owner>, lexical: Sym, span: Span) -> OpId {
        let key = self.fresh_key(name);
        let seed = Seed {
            key,
            parent: Some(self.seed.key),
            lexical,
            this: owner.map_or(This::Unknown, This::Module),
            name: None,
            context: DefinitionContext::of_class_body(owner),
            activation: self.routine().activation,
        };
        self.tables.seeds.insert(self.statement, seed);
        self.add_effect(Op::Effect { previous: START, enters: Some(key) }, span);
        self.add(Op::Unknown, self.statement)
    }

    /// The value of `Class.new`, `Module.new`, `Struct.new` or `Data.define`.
    pub fn new_class(&mut self, call: &WrittenCall<'_>) -> Option<OpId> {
        let program = self.program;
        let Node::Constant { namespace: None, name: maker, .. } = program[program.resolve(call.receiver?)] else {
            return None;
        };
        let kind = match (&program[maker], call.name) {
            ("Class", "new") => OpeningKind::Class(self.superclass(call.arguments.first().copied())),
            ("Module", "new") => OpeningKind::Module,
            (maker @ "Struct", "new") | (maker @ "Data", "define") => {
                OpeningKind::Class(Superclass::Opening(self.record_class(call, maker)))
            }
            _ => return None,
        };
        let path = program[self.statement].target().and_then(|target| self.path(target));
        let opening = self.opening(path, kind);
        let owner = Owner::instances(opening);
        self.rebind_block(call.op, This::Module(owner), DefinitionContext::of_class_body(Some(owner)));
        Some(self.add(Op::Module(opening), self.statement))
    }

    fn superclass(&mut self, written: Option<Id>) -> Superclass {
        let Some(written) = written else { return Superclass::Omitted };
        let op = self.operand(written);
        match self.unit.body[op] {
            Op::Module(opening) => Superclass::Opening(opening),
            // In a module's method, it is whatever the module extends.
            Op::SelfValue if self.context().module.is_none() => Superclass::Unknown,
            _ => self.path(written).map_or(Superclass::Unknown, Superclass::Named),
        }
    }

    /// Adds an opening, and gives its key.
    pub fn opening(&mut self, path: Option<Path>, kind: OpeningKind) -> Sym {
        let name = path.iter().flat_map(|path| &path.names).fold(sym("class"), |name, &part| name.and(part));
        let key = self.fresh_key(name);
        self.outline.structure.openings.push(Opening { key, lexical: self.seed.lexical, path, kind });
        key
    }

    /// The class or module that a receiver plainly is.
    pub fn module_named(&mut self, receiver: Option<Id>) -> Option<Owner> {
        let program = self.program;
        let Some(receiver) = receiver.map(|receiver| program.resolve(receiver)) else { return self.context().module };
        match program[receiver] {
            Node::SelfValue {} => self.context().module,
            Node::Call { receiver, name, .. } if &program[name] == "singleton_class" => {
                self.module_named(receiver)?.singleton_class()
            }
            Node::Local { .. } if self.is_includer(receiver) => self.seed.context.module,
            Node::Constant { .. } => {
                let path = self.path(receiver)?;
                Some(Owner::instances(self.opening(Some(path), OpeningKind::Reference)))
            }
            _ => None,
        }
    }

    /// Whether the operand is the parameter of a module's `included` hook.
    pub fn is_includer(&self, operand: Id) -> bool {
        let program = self.program;
        let Some(local) = program.local(program.resolve(operand)) else { return false };
        self.seed.name.is_some_and(|name| INCLUSION_HOOKS.contains(&name))
            && program[local].is_parameter
            && program[local].owner == program[self.scope].node
    }

    /// Notes an assignment to a constant, unless it only gives a new class the name that its opening already has.
    pub fn note_constant(&mut self, target: Id, value: OpId) {
        let other_constant = match self.program[self.statement] {
            Node::Assign { value, .. } => self.path(value),
            _ => None,
        };
        if let Op::Module(key) = self.unit.body[value]
            && self.outline.structure.openings.iter().rev().any(|opening| opening.key == key && opening.path.is_some())
        {
            return;
        }
        if let Some(path) = self.path(target) {
            let is_unconditional = self.program.parent(self.statement) == Some(self.routine().node);
            self.outline.structure.assign(self.seed.lexical, path, other_constant, is_unconditional);
        }
    }

    /// Notes that the owner gets methods from code that cannot be read. Without an owner it marks the class around the
    /// code, since a module's methods may act on whatever it extends.
    pub fn mark_dynamic(&mut self, owner: Option<Owner>) {
        if let (Some(owner), Some(name)) = (owner, self.seed.name)
            && self.seed.context.module.is_some_and(|module| module.opening == owner.opening)
            && !INCLUSION_HOOKS.contains(&name)
        {
            return self.outline.structure.method_makers.push((owner.opening, name));
        }
        let opening = owner.or(self.context().definee).map_or(self.seed.lexical, |owner| owner.opening);
        let is_outside_classes = owner.is_none() && opening == TOP;
        let dynamic = &mut self.outline.structure.dynamic;
        if !is_outside_classes && dynamic.last() != Some(&opening) {
            dynamic.push(opening);
        }
    }

    /// `include`, `prepend` or `extend`.
    pub fn mix_in(&mut self, call: &WrittenCall<'_>) {
        let is_on_main = call.receiver.is_none() && self.unit.body.kind == UnitKind::Main && !self.is_in_block();
        let receiver = self.module_named(call.receiver).or(is_on_main.then_some(Owner::OBJECT));
        let is_for_includer = match call.receiver {
            Some(receiver) => self.is_includer(receiver),
            None => self.context().is_for_includer,
        };
        let (owner, kind) = match call.name {
            "extend" if is_for_includer => (receiver, MixinKind::ExtendIncluder),
            "extend" if !is_on_main => (receiver.and_then(Owner::singleton_class).or(receiver), MixinKind::Include),
            "prepend" => (receiver, MixinKind::Prepend),
            _ => (receiver, MixinKind::Include),
        };
        let listed = if let [only] = *call.arguments { self.elements_in_turn(only) } else { None };
        for argument in listed.unwrap_or_else(|| call.arguments.iter().rev().copied().collect()) {
            let (lexical, module) = self.module_given(argument);
            if let Some(owner) = owner.filter(|_| !self.is_understood()) {
                self.note_concern(owner.opening, module.as_ref());
            }
            if module.is_some() || owner.is_some() {
                self.outline.structure.mixins.push(Mixin { owner, kind, lexical, module });
            }
        }
    }

    /// A call such as `helpers Links` or `App.register(Links)` may mix the module into any class. One with a block
    /// is more like `describe Links do`.
    pub fn note_modules_handed_to(&mut self, call: &WrittenCall<'_>) {
        let is_loading = self.unit.body.kind != UnitKind::Method && !self.is_in_block();
        let is_test = call.name.ends_with(['?', '=', '<', '>']);
        if !is_loading || is_test || self.tables.is_library || self.block_at(call.op).is_some() {
            return;
        }
        for &argument in call.arguments {
            if let Some(path) = self.path(argument).filter(|path| !path.names.is_empty()) {
                self.outline.structure.handed_constants.push((self.seed.lexical, path));
            }
        }
    }

    /// What the parameter of the block holds, in `[A, B].each { |part| include part }`. The list may be a constant that
    /// the same body assigns.
    fn elements_in_turn(&self, operand: Id) -> Option<Vec<Id>> {
        let (program, block) = (self.program, self.routine().node);
        let local = program.local(program.resolve(operand))?;
        let Node::Call { receiver: Some(list), name, .. } = program[program.parent(block)?] else { return None };
        if !program[local].is_parameter || program[local].owner != block || &program[name] != "each" {
            return None;
        }
        let mut list = program.resolve(list);
        if let Node::Constant { namespace: None, .. } = program[list] {
            let assigns_it =
                |statement: &Id| program[*statement].target().is_some_and(|target| program[target] == program[list]);
            list = match program[program[self.scope].statements.iter().copied().find(assigns_it)?] {
                Node::Assign { value, .. } => program.resolve(value),
                Node::Call { receiver: Some(value), name, .. } if &program[name] == "freeze" => program.resolve(value),
                _ => return None,
            };
        }
        let Node::ArrayLiteral { elements } = program[list] else { return None };
        Some(program[elements].to_vec())
    }

    /// An opening, and the path to the module from there. That of a `Module.new` is its own opening and no names.
    pub fn module_given(&mut self, argument: Id) -> (Sym, Option<Path>) {
        let body = &self.unit.body;
        match self.value_of(argument).map(|value| &body[body.resolve(value)]) {
            Some(&Op::Module(opening)) => (opening, Some(Path::default())),
            _ => (self.seed.lexical, self.path(argument)),
        }
    }
}
