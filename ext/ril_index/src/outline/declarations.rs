//! Definitions of classes and methods, and the calls that amount to them.

use super::builder::{Builder, Frame, START, Seed};
use super::*;
use crate::symbol::{INITIALIZE, Path, sym};
use ril_ir::{Id, Kind, Node};

impl Builder<'_> {
    pub fn class_body(&mut self, id: Id) -> OpId {
        let (program, mut lexical) = (self.program, self.seed.lexical);
        let (owner, name, span) = match program[id] {
            Node::ClassDef { constant, .. } | Node::ModuleDef { constant, .. } => {
                let kind = match program[id] {
                    Node::ClassDef { superclass, .. } => OpeningKind::Class(self.superclass(superclass)),
                    _ => OpeningKind::Module,
                };
                if let Node::Constant { namespace: Some(namespace), .. } = program[constant] {
                    self.operand(namespace);
                }
                let path = self.path(constant);
                let name = path.as_ref().and_then(|it| it.names.last().copied()).unwrap_or_default();
                lexical = self.opening(path, kind);
                let (span, value) = (self.last_name_span(constant), self.add(Op::Module(lexical), constant));
                self.note_value(constant, value);
                self.add_at(Op::SetConstant { namespace: None, name, value }, span);
                (Some(Owner::instances(lexical)), lexical, span)
            }
            Node::SingletonClassDef { object, .. } => {
                self.operand(object);
                (self.module_named(Some(object)).and_then(Owner::singleton_class), sym("<<"), program.span(object))
            }
            _ => return self.add(Op::Unknown, id),
        };
        let (key, this) = (self.fresh_key(name), owner.map_or(This::Unknown, This::Module));
        let frame = Frame { definee: owner, module: owner, ..Frame::default() };
        self.shared.seeds.insert(id, Seed { key, parent: Some(self.seed.key), lexical, this, name: None, frame });
        self.effect(Op::Effect { previous: START, enters: Some(key) }, span);
        self.add(Op::Unknown, id)
    }

    pub fn superclass(&mut self, written: Option<Id>) -> Superclass {
        let Some(written) = written else { return Superclass::Omitted };
        let op = self.operand(written);
        match self.unit.body[op] {
            Op::Module(opening) => Superclass::Opening(opening),
            _ => self.path(written).map_or(Superclass::Unknown, Superclass::Named),
        }
    }

    pub fn opening(&mut self, path: Option<Path>, kind: OpeningKind) -> Sym {
        let name = path.iter().flat_map(|it| &it.names).fold(sym("class"), |name, &part| name.and(part));
        let (key, lexical) = (self.fresh_key(name), self.seed.lexical);
        self.shared.outline.structure.openings.push(Opening { key, lexical, path, kind });
        key
    }

    /// The class or module that a receiver plainly is.
    pub fn module_named(&mut self, receiver: Option<Id>) -> Option<Owner> {
        let program = self.program;
        let Some(receiver) = receiver.map(|it| program.resolve(it)) else { return self.top().frame.module };
        match program[receiver] {
            Node::SelfValue {} => self.top().frame.module,
            Node::Call { receiver, name, .. } if &program[name] == "singleton_class" => {
                self.module_named(receiver)?.singleton_class()
            }
            Node::Local { .. } => self.is_includer(receiver).then_some(self.open[0].frame.module?),
            Node::Constant { .. } => {
                let path = self.path(receiver)?;
                Some(Owner::instances(self.opening(Some(path), OpeningKind::Reference)))
            }
            _ => None,
        }
    }

    /// Whether the operand is the parameter of a module's `included` hook.
    fn is_includer(&self, operand: Id) -> bool {
        let is_hook =
            [Some(sym("included")), Some(sym("prepended")), Some(sym("append_features"))].contains(&self.seed.name);
        let local = self.program.local(self.program.resolve(operand));
        is_hook
            && local.is_some_and(|it| {
                self.program[it].is_parameter && self.program[it].owner == self.program[self.scope].node
            })
    }

    pub fn definition(&mut self, id: Id) -> OpId {
        let Node::Def { receiver, name, name_location, .. } = self.program[id] else {
            return self.add(Op::Unknown, id);
        };
        let (name, frame) = (self.name(&self.program[name]), self.top().frame);
        let object = receiver.map(|it| self.operand(it));
        let owner = if receiver.is_some() {
            self.module_named(receiver).and_then(Owner::singleton_class)
        } else {
            frame.definee
        };
        let is_function = receiver.is_none() && frame.is_module_function;
        let key = self.fresh_key(if receiver.is_some() { name.nth(0) } else { name });
        let op = self.effect(Op::Effect { previous: START, enters: None }, name_location);
        let is_private = receiver.is_none() && (frame.is_private || is_function || name == INITIALIZE);
        let declaration = Declaration {
            key,
            name,
            owner,
            object,
            meaning: Meaning::Routine(key, 0),
            is_private,
            is_certain: false,
            op,
        };
        self.add_declaration(declaration, name_location);
        let this = owner.map_or(This::Unknown, |owner| This::Instance(owner, false));
        let module = owner.filter(|it| it.singleton).map(|it| Owner::instances(it.opening));
        let frame = Frame { definee: frame.definee, module, ..Frame::default() };
        let (parent, lexical) = (Some(self.seed.key), self.seed.lexical);
        self.shared.seeds.insert(id, Seed { key, parent, lexical, this, name: Some(name), frame });
        if is_function {
            self.module_function(name);
        }
        self.literal(ClassId::SYMBOL, Some(Key::Symbol(name)))
    }

    fn add_declaration(&mut self, declaration: Declaration, span: Span) {
        let is_in_body = self.unit.body.kind != UnitKind::Method || self.open.len() > 1;
        let is_certain = is_in_body && self.program.parent(self.statement) == Some(self.top().node);
        self.unit.body.declarations.push(Declaration { is_certain, ..declaration });
        self.unit.name_spans.push(span);
    }

    pub fn declare_method(&mut self, owner: Owner, name: Sym, meaning: Meaning, op: OpId, span: Span) {
        let (key, is_private) =
            (self.fresh_key(name.nth(1)), self.top().frame.is_private && self.top().frame.module.is_some());
        self.add_declaration(
            Declaration { key, name, owner: Some(owner), object: None, meaning, is_private, is_certain: false, op },
            span,
        );
    }

    /// `alias`, or without a new name `undef`.
    pub fn alias(&mut self, new_name: Option<Id>, old_name: Id) {
        let named = new_name.unwrap_or(old_name);
        let op = self.effect(Op::Effect { previous: START, enters: None }, self.program.span(named));
        if let Some(owner) = self.top().frame.definee.filter(|_| self.program[named].kind() != Kind::GlobalVariable) {
            self.rename(owner, op, new_name, old_name);
        }
    }

    fn rename(&mut self, owner: Owner, op: OpId, new_name: Option<Id>, old_name: Id) {
        let named = new_name.unwrap_or(old_name);
        let Some(name) = self.text_of(named) else { return self.mark_dynamic(Some(owner)) };
        let meaning = match (new_name, self.text_of(old_name)) {
            (None, _) => Meaning::Undefined,
            (_, Some(old)) => Meaning::Alias(self.name(&old)),
            _ => Meaning::Opaque,
        };
        let name = self.name(&name);
        self.declare_method(owner, name, meaning, op, self.program.span(named));
        self.unit.body.declarations.last_mut().into_iter().for_each(|it| it.is_private = false);
    }

    pub fn constant_assignment(&mut self, target: Id, value: OpId) {
        let assigned =
            if let Node::Assign { value, .. } = self.program[self.statement] { self.path(value) } else { None };
        let is_named = |opening| {
            self.shared.outline.structure.openings.iter().rev().any(|it| it.key == opening && it.path.is_some())
        };
        if !matches!(self.unit.body[value], Op::Module(opening) if is_named(opening))
            && let Some(path) = self.path(target)
        {
            self.shared.outline.structure.constants.push(Assignment {
                lexical: self.seed.lexical,
                path,
                value: assigned,
            });
        }
    }

    /// Reads a call as a declaration. Gives its value, if that is a new class.
    pub fn declare(&mut self, op: OpId, name: &str, receiver: Option<Id>, arguments: &[Id]) -> Option<OpId> {
        match name {
            "new" | "define" => return self.new_class(op, name, receiver?, arguments),
            "include" | "prepend" | "extend" => self.mix_in(name, receiver, arguments),
            "class_eval" | "module_eval" | "class_exec" | "module_exec" | "instance_eval" | "instance_exec"
            | "eval" => {
                self.evaluation(op, name, receiver);
            }
            "define_method" | "define_singleton_method" => {
                self.define_method(op, name != "define_method", receiver, *arguments.first()?)
            }
            "alias_method" | "undef_method" => match (self.module_named(receiver), arguments) {
                (Some(owner), &[new_name, old_name]) if name == "alias_method" => {
                    self.rename(owner, op, Some(new_name), old_name)
                }
                (Some(owner), _) if name == "undef_method" => {
                    arguments.iter().for_each(|&it| self.rename(owner, op, None, it))
                }
                (owner, _) => self.mark_dynamic(owner),
            },
            "attr" | "attr_reader" | "attr_writer" | "attr_accessor" => self.attributes(op, name, receiver, arguments),
            "def_delegator" | "def_delegators" | "delegate" if receiver.is_none() => {
                self.delegators(op, name, arguments)
            }
            "private" | "public" | "protected" | "module_function" | "private_class_method" if receiver.is_none() => {
                self.visibility(op, name)
            }
            "lambda" if receiver.is_none() => self.block_routine(op)?.is_lambda = true,
            _ if receiver.is_none() && self.unit.body.kind == UnitKind::Module => {
                let called = (self.top().frame.module?.opening, sym(name));
                let macros = &mut self.shared.outline.structure.macros;
                macros.extend((!macros.iter().rev().take(8).any(|&it| it == called)).then_some(called));
            }
            _ => {}
        }
        None
    }

    pub fn block_routine(&mut self, op: OpId) -> Option<&mut Routine> {
        let routine = self.unit.body.block_of(self.unit.body.call(op)?)?;
        self.unit.body.routines.get_mut(routine as usize)
    }

    /// Sets what `self` and definitions mean in the block of the call.
    pub fn rebind(&mut self, op: OpId, this: This, frame: Frame) -> Option<()> {
        self.block_routine(op)?.this = this;
        let routine = self.unit.body.block_of(self.unit.body.call(op)?)?;
        self.waiting.iter_mut().rfind(|it| it.routine == routine)?.frame = frame;
        Some(())
    }

    /// Without an owner it marks the class around the code, since a module's methods may act on whatever it extends.
    pub fn mark_dynamic(&mut self, owner: Option<Owner>) {
        let around = self.top().frame.definee.map_or(self.seed.lexical, |it| it.opening);
        let dynamic = &mut self.shared.outline.structure.dynamic;
        let opening = owner.map_or(around, |it| it.opening);
        dynamic.extend((dynamic.last() != Some(&opening) && (owner.is_some() || opening != TOP)).then_some(opening));
    }

    fn mix_in(&mut self, name: &str, receiver: Option<Id>, modules: &[Id]) {
        let is_main = receiver.is_none() && self.unit.body.kind == UnitKind::Main && self.open.len() == 1;
        let module = self.module_named(receiver).or(is_main.then_some(Owner::OBJECT));
        let is_for_includer = receiver.map_or(self.top().frame.is_for_includer, |it| self.is_includer(it));
        let (owner, kind) = match name {
            "extend" if is_for_includer => (module, MixinKind::ExtendIncluder),
            "extend" => (module.filter(|_| !is_main).and_then(Owner::singleton_class).or(module), MixinKind::Include),
            "include" => (module, MixinKind::Include),
            _ => (module, MixinKind::Prepend),
        };
        for &argument in modules.iter().rev() {
            let (module, lexical) = (self.path(argument), self.seed.lexical);
            let is_concern = module.as_ref().is_some_and(|it| it.names.last() == Some(&sym("Concern")));
            let mixins = &mut self.shared.outline.structure.mixins;
            // Arrays and strings have a `prepend` too.
            if module.is_some() || owner.is_some() && (receiver.is_none() || name != "prepend") {
                mixins.push(Mixin { owner, kind, lexical, module });
            }
            if is_concern && let Some(owner) = owner {
                let module = Some(Path { absolute: false, names: vec![sym("ClassMethods")] });
                mixins.push(Mixin {
                    owner: Some(Owner::instances(owner.opening)),
                    kind: MixinKind::ExtendIncluder,
                    lexical,
                    module,
                });
            }
        }
    }

    fn evaluation(&mut self, op: OpId, name: &str, receiver: Option<Id>) {
        let module = if name == "eval" { self.top().frame.module } else { self.module_named(receiver) };
        let definee = if name.starts_with("instance") { module.and_then(Owner::singleton_class) } else { module };
        let is_for_includer = receiver.is_some_and(|it| self.is_includer(it));
        let this = self.unit.body.call(op).map_or(This::Unknown, |it| This::Value(it.receiver));
        let has_block = self.rebind(op, this, Frame { definee, module, is_for_includer, ..Frame::default() }).is_some();
        if !has_block && (module.is_some() || !name.starts_with("instance") && name != "eval") {
            self.mark_dynamic(module);
        }
    }

    fn define_method(&mut self, op: OpId, is_singleton: bool, receiver: Option<Id>, named: Id) {
        let module = self.module_named(receiver);
        let owner = if is_singleton { module.and_then(Owner::singleton_class) } else { module };
        let (name, frame) = (self.text_of(named).map(|it| self.name(&it)), self.top().frame);
        let this = owner.map_or(This::Unknown, |owner| This::Instance(owner, false));
        self.rebind(op, this, Frame { definee: frame.definee, ..Frame::default() });
        if let Some(routine) = self.block_routine(op) {
            (routine.name, routine.is_lambda) = (name, true);
        }
        let Some(name) = name else { return self.mark_dynamic(owner) };
        let Some(call) = self.unit.body.call(op) else { return };
        let meaning = self.unit.body.block_of(call).map_or(Meaning::Opaque, |it| Meaning::Routine(self.seed.key, it));
        let (object, key) = (is_singleton.then_some(call.receiver), self.fresh_key(name.nth(1)));
        self.add_declaration(
            Declaration { key, name, owner, object, meaning, is_private: false, is_certain: false, op },
            self.program.span(named),
        );
    }

    fn visibility(&mut self, op: OpId, word: &str) {
        let body = &self.unit.body;
        let keys = body.call(op).into_iter().flat_map(|call| &call.arguments).map(|it| body.key(it.value));
        let names: Vec<Option<Key>> = keys.collect();
        if names.is_empty() {
            let frame = &mut self.top_mut().frame;
            (frame.is_private, frame.is_module_function) = (word == "private", word == "module_function");
        }
        for key in names.into_iter().flatten() {
            let (Key::Symbol(name) | Key::String(name)) = key else { continue };
            let definee = self.top().frame.definee;
            let owner = if word == "private_class_method" { definee.and_then(Owner::singleton_class) } else { definee };
            if let Some(declaration) =
                self.unit.body.declarations.iter_mut().rfind(|it| it.name == name && it.owner == owner)
            {
                declaration.is_private = !matches!(word, "public" | "protected");
            }
            if word == "module_function" {
                self.module_function(name);
            }
        }
    }

    /// Gives the module a public copy of the instance method.
    fn module_function(&mut self, name: Sym) {
        let owner = self.top().frame.definee;
        let Some(at) = self.unit.body.declarations.iter().rposition(|it| it.name == name && it.owner == owner) else {
            return self.mark_dynamic(owner);
        };
        let original = self.unit.body.declarations[at].clone();
        for seed in self.shared.seeds.values_mut().filter(|it| Meaning::Routine(it.key, 0) == original.meaning) {
            seed.this = owner.map_or(seed.this, |owner| This::Instance(owner, true));
        }
        let (key, owner) = (self.fresh_key(name.nth(2)), owner.and_then(Owner::singleton_class));
        self.add_declaration(Declaration { key, owner, is_private: false, ..original }, self.unit.name_spans[at]);
    }
}
