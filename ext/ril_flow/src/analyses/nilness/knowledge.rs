//! What `nil` responds to, and which constants are classes that it does not belong to.

use ril_ir::{CallForm, Id, Kind, Name, Node, Program, Value};
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// Public methods of `nil`: Ruby's own, then those that the standard library, ActiveSupport and test libraries add.
const METHODS_OF_NIL: &str = "
    ! != !~ & <=> == === =~ ^ | __id__ __send__ class clone define_singleton_method display dup enum_for eql? equal?
    extend freeze frozen? hash inspect instance_eval instance_exec instance_of? instance_variable_defined?
    instance_variable_get instance_variable_set instance_variables is_a? itself kind_of? method methods nil? object_id
    private_methods protected_methods public_method public_methods public_send rationalize remove_instance_variable
    respond_to? send singleton_class singleton_method singleton_methods taint tainted? tap then to_a to_c to_enum to_f
    to_h to_i to_r to_s trust untaint untrust untrusted? yield_self
    dclone pretty_inspect pretty_print pretty_print_cycle pretty_print_inspect pretty_print_instance_variables to_d
    to_json to_yaml
    acts_like? as_json blank? class_eval deep_dup duplicable? html_safe? in? instance_values instance_variable_names
    presence presence_in present? to_param to_query try try! with with_options
    as_null_object expects null_object? pry should should_not should_not_receive should_receive stub stub_chain stubs
    unstub";

const ANCESTORS_OF_NIL: [&str; 4] = ["NilClass", "Object", "Kernel", "BasicObject"];

/// That, as far as one file changes it.
#[derive(Default)]
pub(crate) struct Knowledge {
    /// Methods that the file may give to `nil`.
    methods: FxHashSet<Box<[u8]>>,
    /// The file mixes a module into an ancestor of `nil`, or defines `method_missing` there.
    is_open: bool,
    /// Constants that the file assigns, which may hold anything.
    values: FxHashSet<Name>,
}

impl Knowledge {
    pub fn new(program: &Program) -> Self {
        let mut knowledge = Self::default();
        let is_ancestor =
            |id: Id| matches!(program[id], Node::Constant { name, .. } if ANCESTORS_OF_NIL.contains(&&program[name]));
        let is_public_at_top = program.names.find("public").is_some();
        for scope in &program.scopes {
            let adds_to_nil = match program[scope.node] {
                Node::ClassDef { constant, .. } | Node::ModuleDef { constant, .. } => is_ancestor(constant),
                Node::SingletonClassDef { object, .. } => program[object] == Node::Literal { value: Value::Nil },
                ref other => other.kind() == Kind::Main,
            };
            for &statement in &scope.statements {
                if let Some(Node::Constant { name, .. }) = program[statement].target().map(|target| program[target]) {
                    knowledge.values.insert(name);
                }
                // `NilClass.include(M)`, `NilClass.class_eval { }` and `refine(NilClass) { }` add to it from anywhere.
                let changed = match program[statement] {
                    Node::Call { name, arguments, .. } if &program[name] == "refine" => {
                        program[arguments].first().copied()
                    }
                    Node::Call { receiver, .. } => receiver,
                    _ => None,
                };
                let is_sent = changed.is_some_and(|class| is_ancestor(program.resolve(class)));
                if is_sent {
                    program.subtree(statement).for_each(|it| knowledge.note(program, it, true, true));
                } else if adds_to_nil {
                    let is_top = scope.node == Id::ROOT;
                    knowledge.note(
                        program,
                        statement,
                        !is_top || is_public_at_top,
                        !is_top || program.parent(statement) == Some(Id::ROOT),
                    );
                }
            }
        }
        knowledge
    }

    fn note(&mut self, program: &Program, id: Id, defines: bool, mixes: bool) {
        let symbols = || {
            program.parts(id).filter_map(|it| match program[it] {
                Node::Literal { value: Value::Symbol(text) | Value::String(text) } => Some(program[text].into()),
                _ => None,
            })
        };
        match program[id] {
            Node::Def { name, .. } if &program[name] == "method_missing" => self.is_open |= defines || mixes,
            Node::Def { name, .. } if defines => drop(self.methods.insert(program[name].as_bytes().into())),
            Node::Call { name, .. } if matches!(&program[name], "include" | "prepend") => self.is_open |= mixes,
            Node::Call { .. } | Node::Alias { .. } if defines => self.methods.extend(symbols()),
            _ => {}
        }
    }

    pub fn nil_lacks(&self, method: &[u8]) -> bool {
        static KNOWN: LazyLock<FxHashSet<&[u8]>> =
            LazyLock::new(|| METHODS_OF_NIL.split_whitespace().map(str::as_bytes).collect());
        let is_expectation = method.starts_with(b"must_") || method.starts_with(b"wont_");
        !self.is_open && !KNOWN.contains(method) && !is_expectation && !self.methods.contains(method)
    }

    /// Whether the call raises when its receiver is `nil`.
    pub fn fails_on_nil(&self, program: &Program, call: Id) -> bool {
        let Node::Call { name, form, .. } = program[call] else { return false };
        form != CallForm::SafeNavigation && self.nil_lacks(program[name].as_bytes())
    }

    /// Whether the file may have changed what the method of `nil` gives.
    pub fn is_redefined(&self, method: &str) -> bool {
        self.methods.contains(method.as_bytes())
    }

    /// Whether `pattern === nil`, where that is known. A constant in CamelCase is taken to be a class or a module.
    pub fn matches_nil(&self, program: &Program, pattern: Id) -> Option<bool> {
        match program[program.resolve(pattern)] {
            Node::Literal { value } => Some(value == Value::Nil),
            Node::RegexpLiteral { .. } | Node::Interpolation { .. } | Node::ArrayLiteral { .. } => Some(false),
            Node::RangeLiteral { from, to, .. } => {
                let is_bound = |end: &Id| matches!(program[*end], Node::Literal { value } if value != Value::Nil);
                from.iter().chain(&to).any(is_bound).then_some(false)
            }
            Node::Constant { name, .. } if self.values.contains(&name) => None,
            Node::Constant { name, namespace: None, .. } if ANCESTORS_OF_NIL.contains(&&program[name]) => None,
            Node::Constant { name, .. } => {
                let name = &program[name];
                let is_class = name == "IO"
                    || name.contains(char::is_lowercase) && !name.contains("Object") && !name.contains("Nil");
                (is_class && !self.is_open && name != "Kernel").then_some(false)
            }
            _ => None,
        }
    }
}
