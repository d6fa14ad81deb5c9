//! The values of operands, and the variables that statements write.

use super::{Run, with_stack};
use crate::code::Sort;
use crate::taint::place::{Key, Root};
use crate::taint::state::{Base, Binding, Verdict};
use crate::taint::summary::bound;
use crate::taint::value::{Atom, Reach, Value};
use ril_index::symbol::sym;
use ril_ir::{Id, List, Node, Value as Literal, Var};

impl Run<'_, '_> {
    pub(super) fn operand(&mut self, node: Id) -> Value {
        self.binding(node).value
    }

    pub(super) fn binding(&mut self, node: Id) -> Binding {
        let program = self.program;
        let mut binding = with_stack(|| self.plain_binding(node));
        let name = match program[node] {
            Node::Constant { name, .. }
            | Node::GlobalVariable { name }
            | Node::InstanceVariable { name }
            | Node::ClassVariable { name } => Some(&program[name]),
            _ => None,
        };
        let (rules, site) = (self.analysis.rules, self.site(node));
        if !rules.sanitizers.of_node(self.code, site).is_empty() {
            binding.value = Value::default();
        } else if rules.sources.has(self.code, site, name) && !self.is_cleaned(node) {
            binding.value.add(&Value::of(Atom::Source(site)));
        }
        binding
    }

    fn plain_binding(&mut self, node: Id) -> Binding {
        let program = self.program;
        let value = match program[node] {
            Node::Local { name } => return self.variable(name),
            Node::Literal { value: Literal::String(_) } => self.allocate(node, 0, Sort::Text),
            Node::Literal { value } => {
                return Binding { value: Value::default(), verdict: Verdict::always(value.is_truthy()) };
            }
            Node::Lazy { body, value } => {
                self.run_list(body);
                return value.map(|value| self.binding(value)).unwrap_or_default();
            }
            Node::SelfValue {} => self.this.clone(),
            Node::InstanceVariable { name } => self.read(&self.this.clone(), Key::Field(sym(&program[name]))),
            Node::GlobalVariable { name } => self.global(&program[name]),
            Node::ClassVariable { name } => self.read_shared(sym(&program[name])),
            Node::Constant { name, .. } => self.constant(node, &program[name]),
            Node::Interpolation { parts, .. } => self.text_of(parts).with(&self.allocate(node, 0, Sort::Text)),
            Node::RegexpLiteral { parts, .. } => self.text_of(parts).with(&Value::of(Atom::Pattern(self.site(node)))),
            Node::ArrayLiteral { elements } => self.array(node, elements),
            Node::HashLiteral { entries } | Node::Keywords { entries } => self.hash(node, entries),
            Node::RangeLiteral { from, to, .. } => {
                let ends = [from, to].map(|end| end.map(|end| self.operand(end)).unwrap_or_default());
                self.flatten(&ends[0].clone().with(&ends[1]), Reach::Content)
            }
            _ => Value::default(),
        };
        value.into()
    }

    pub(super) fn variable(&mut self, variable: Var) -> Binding {
        if let Some(binding) = self.state.get(variable).or_else(|| self.temporaries.get(&variable)) {
            let value = binding.value.clone();
            return Binding { value: value.with(&self.captured(variable)), verdict: self.verdict_of(variable) };
        }
        if self.program.may_be_passed_in(variable) {
            return self.template_local(self.program.variable_name(variable)).into();
        }
        self.captured(variable).into()
    }

    fn verdict_of(&self, variable: Var) -> Verdict {
        let binding = self.state.get(variable).or_else(|| self.temporaries.get(&variable));
        binding.map(|binding| binding.verdict.clone()).unwrap_or_default()
    }

    /// What a template is given under the name.
    pub(super) fn template_local(&mut self, name: &str) -> Value {
        if !self.code.function(self.function).is_template {
            return Value::default();
        }
        let locals = self.input(Root::Parameter(0));
        if name == "local_assigns" { locals } else { self.read(&locals, Key::Named(sym(name))) }
    }

    fn global(&mut self, name: &str) -> Value {
        match name {
            "$!" => self.exception.clone(),
            _ if let Some(part) = self.part_of_last_match(name) => part,
            _ => self.read_shared(sym(name)),
        }
    }

    /// Constants of one name are taken for one, whatever their namespaces.
    fn constant(&mut self, node: Id, name: &str) -> Value {
        if let Some(&module) = self.file.modules.get(&node) {
            return Value::of(Atom::Object(self.analysis.places.root(Root::Module(module.name))));
        }
        let value = self.read_shared(sym(name));
        // Most likely it is the class of a gem that is missing.
        if value.len() == 1 && name.contains(char::is_lowercase) {
            return Value::of(Atom::Object(self.analysis.places.root(Root::Module(sym(name)))));
        }
        value
    }

    fn text_of(&mut self, parts: List) -> Value {
        let (program, mut all) = (self.program, Value::default());
        for &part in program[parts].iter().filter(|&&part| !matches!(program[part], Node::Literal { .. })) {
            all.add(&self.operand(part));
        }
        self.flatten(&all, Reach::Content)
    }

    fn array(&mut self, node: Id, elements: List) -> Value {
        let (program, array) = (self.program, self.allocate(node, 0, Sort::List));
        let mut has_positions = true;
        for (&element, index) in program[elements].iter().zip(0..) {
            let value = match program[element] {
                Node::Splat { value } => {
                    has_positions = false;
                    let list = value.map(|value| self.operand(value)).unwrap_or_default();
                    self.elements_or_itself(&list)
                }
                _ => self.operand(element),
            };
            let key = match program[program[elements][0]] {
                _ if has_positions && index < MAX_POSITIONS => Key::Index(index),
                Node::Splat { .. } => Key::Any,
                _ => Key::Later,
            };
            let value = self.passed(value, self.statement);
            self.write(&array, key, &value);
        }
        array
    }

    /// What a splat gives, which for an object that is no list is that object.
    pub(super) fn elements_or_itself(&mut self, value: &Value) -> Value {
        let places = &self.analysis.places;
        let is_single = |atom| !matches!(atom, Atom::Object(place) if places.sort(place) == Some(Sort::List));
        value.only(is_single).with(&self.read(value, Key::Each))
    }

    fn hash(&mut self, node: Id, entries: List) -> Value {
        let (program, hash) = (self.program, self.allocate(node, 0, Sort::Table));
        for &entry in &program[entries] {
            match program[entry] {
                Node::Pair { key, value } => {
                    let (key_value, value) = (self.operand(key), self.operand(value));
                    let value = self.passed(value, self.statement);
                    self.write_entry(&hash, self.key_of(key), &key_value, &value);
                }
                Node::DoubleSplat { value: Some(other) } => {
                    let other = self.operand(other);
                    self.write(&hash, Key::Original, &other);
                }
                _ => {}
            }
        }
        hash
    }

    pub(super) fn write_entry(&mut self, hash: &Value, key: Key, key_value: &Value, value: &Value) {
        self.write(hash, key, value);
        if key == Key::Any {
            self.write(hash, Key::Keys, key_value);
        }
    }

    pub(super) fn key_of(&self, node: Id) -> Key {
        let program = self.program;
        match program[program.resolve(node)] {
            Node::Literal { value: Literal::Symbol(text) | Literal::String(text) } => {
                str::from_utf8(&program[text]).map_or(Key::Any, |text| Key::Named(sym(text)))
            }
            Node::Literal { value: Literal::Integer(digits) } => match program[digits].parse() {
                Ok(index) if index < MAX_POSITIONS => Key::Index(index),
                _ => Key::Any,
            },
            _ => Key::Any,
        }
    }

    pub(super) fn assign(&mut self, target: Id, mut binding: Binding) {
        let program = self.program;
        bound(&mut binding.value, &self.analysis.places);
        match program[target] {
            Node::Local { name } => self.assign_variable(name, binding),
            Node::InstanceVariable { name } => self.assign_field(&self.this.clone(), &program[name], &binding.value),
            Node::GlobalVariable { name } | Node::ClassVariable { name } | Node::Constant { name, .. } => {
                self.write_shared(sym(&program[name]), &binding.value);
            }
            Node::Targets { elements } => with_stack(|| self.unpack(target, &program[elements], &binding.value)),
            _ => {}
        }
    }

    pub(super) fn assign_field(&mut self, object: &Value, variable: &str, value: &Value) {
        self.state.forget(|subject| subject.steps.contains(&sym(variable)));
        self.overwrite(object, field_key(variable), value);
    }

    fn assign_variable(&mut self, variable: Var, mut binding: Binding) {
        let program = self.program;
        if program.is_temporary(variable) {
            if program.definition(variable).is_some() {
                self.temporaries.insert(variable, binding);
            } else {
                self.state.set(variable, binding);
            }
            return;
        }
        self.ever_held.entry(variable).or_default().add(&binding.value);
        self.write_captured(variable, &binding.value);
        for subjects in binding.verdict.lists() {
            subjects.retain(|subject| subject.base != Base::Variable(variable));
        }
        self.state.forget(|subject| subject.base == Base::Variable(variable));
        self.state.set(variable, binding);
    }

    /// The targets are those of a multiple assignment.
    fn unpack(&mut self, node: Id, targets: &[Id], value: &Value) {
        let mut has_positions = true;
        for (&target, index) in targets.iter().zip(0..) {
            if let Node::Splat { value: rest } = self.program[target] {
                has_positions = false;
                let list = self.copy_of(node, index, Sort::List, value);
                rest.into_iter().for_each(|rest| self.assign(rest, list.clone().into()));
            } else {
                let element = self.unpacked(value, if has_positions { Key::Index(index) } else { Key::Any });
                self.assign(target, element.into());
            }
        }
    }

    /// What is no list goes to the first variable as it is.
    pub(super) fn unpacked(&mut self, value: &Value, key: Key) -> Value {
        let places = &self.analysis.places;
        let is_single = |atom| match atom {
            Atom::Object(place) => places.sort(place).is_some_and(|sort| sort != Sort::List),
            _ => true,
        };
        let itself = if matches!(key, Key::Index(1..)) { Value::default() } else { value.only(is_single) };
        itself.with(&self.read(value, key))
    }

    pub(super) fn copy_of(&mut self, node: Id, part: u32, sort: Sort, original: &Value) -> Value {
        let copy = self.allocate(node, part, sort);
        self.write(&copy, Key::Original, original);
        copy
    }
}

/// The elements of an Array beyond this are not told apart.
pub const MAX_POSITIONS: u32 = 16;

/// For `@name`, and for `:name`, which is a member of a Struct.
pub(super) fn field_key(variable: &str) -> Key {
    variable.strip_prefix(':').map_or_else(|| Key::Field(sym(variable)), |member| Key::Named(sym(member)))
}
