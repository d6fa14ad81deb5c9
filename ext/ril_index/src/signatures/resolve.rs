//! Gives the names in a signature their meaning, as seen from one class of receivers.

use super::{Function, Library, Member, Overload, Type};
use crate::namespace::Namespace;
use crate::symbol::{ClassId, Path, Side, Sym};
use std::sync::Arc;

/// How many aliases in a row are followed, of methods or of types. They may refer to themselves.
const MAX_EXPANSIONS: usize = 4;
/// Through how many superclasses and mixins type arguments are passed up.
const MAX_ANCESTRY: usize = 16;

pub struct Signature {
    /// Behind any alias.
    pub name: Sym,
    pub owner: Side,
    pub overloads: Vec<Arc<Overload>>,
    pub is_private: bool,
}

#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub library: &'a Library,
    pub namespace: &'a Namespace,
}

/// A type parameter, and what it stands for.
type Binding = (Sym, Type);

/// Where a type is written.
#[derive(Clone, Copy)]
struct Scope<'a> {
    class: ClassId,
    /// Of two with one name, the first counts.
    bindings: &'a [Binding],
    /// How many type aliases have led here.
    expansions: usize,
}

impl Resolver<'_> {
    /// The method that `owner` declares, for a receiver that has it as an ancestor.
    pub fn method(self, receiver: Side, mut owner: Side, mut name: Sym) -> Option<Signature> {
        for _ in 0..MAX_EXPANSIONS {
            let (member, _) = self.library.members.get(&(owner, name))?;
            match *member {
                Member::Method { ref overloads, is_private, .. } => {
                    let overloads = self.overloads(overloads, owner.class, &self.bindings(receiver, owner));
                    return Some(Signature { name, owner, overloads, is_private });
                }
                Member::Alias(old_name) => {
                    let declares = |side: &Side| self.library.members.contains_key(&(*side, old_name));
                    owner = self.namespace.ancestors(owner).iter().flatten().copied().find(declares)?;
                    name = old_name;
                }
                Member::Variable(_) => return None,
            }
        }
        None
    }

    /// `bindings` are those of the parameters of the class `context`.
    pub fn overloads(self, written: &[Overload], context: ClassId, bindings: &[Binding]) -> Vec<Arc<Overload>> {
        written.iter().map(|overload| Arc::new(self.overload(overload, context, bindings))).collect()
    }

    /// A type in which no parameter stands for anything, such as that of a constant.
    pub fn closed(self, written: &Type, context: ClassId) -> Type {
        self.resolve(written, Scope::new(context, &[]))
    }

    fn overload(self, written: &Overload, context: ClassId, of_class: &[Binding]) -> Overload {
        let of_method = written.variables.iter().map(|&name| (name, Type::Variable(name)));
        let bindings: Vec<Binding> = of_method.chain(of_class.iter().cloned()).collect();
        let resolve = |function: &Function| function.map(|part| self.resolve(part, Scope::new(context, &bindings)));
        Overload {
            variables: written.variables.clone(),
            function: resolve(&written.function),
            block: written.block.as_ref().map(|(block, is_required)| (resolve(block), *is_required)),
        }
    }

    /// The parameters of the owner, in terms of those of the receiver's class.
    fn bindings(self, receiver: Side, owner: Side) -> Vec<Binding> {
        let parameters = self.parameters(owner.class);
        if parameters.is_empty() {
            return Vec::new();
        }
        let held = (0..self.parameters(receiver.class).len() as u8).map(Type::Held).collect();
        let passed = if receiver.singleton { None } else { self.passed_up(receiver.class, held, owner.class, 0) };
        match passed {
            Some(arguments) => bind(parameters, &arguments),
            None if owner.class == ClassId::ENUMERABLE => bind(parameters, &[Type::Enumerated]),
            None => Vec::new(),
        }
    }

    fn parameters(&self, class: ClassId) -> &[Sym] {
        self.library.declared(class).map_or(&[], |declared| &declared.parameters)
    }

    /// The arguments that an ancestor gets when the class has these. None if the signatures do not lead to it.
    fn passed_up(self, class: ClassId, arguments: Vec<Type>, ancestor: ClassId, depth: usize) -> Option<Vec<Type>> {
        if class == ancestor {
            return Some(arguments);
        }
        if depth >= MAX_ANCESTRY {
            return None;
        }
        let declared = self.library.declared(class)?;
        let bindings = bind(&declared.parameters, &arguments);
        for written in declared.mixins.iter().map(|(_, module)| module).chain(&declared.superclass) {
            if let Type::Class(above, arguments) = self.resolve(written, Scope::new(class, &bindings))
                && above != class
                && self.namespace.is_a(above.instances(), ancestor.instances())
                && let Some(passed) = self.passed_up(above, arguments.to_vec(), ancestor, depth + 1)
            {
                return Some(passed);
            }
        }
        None
    }

    fn resolve(self, written: &Type, scope: Scope) -> Type {
        match written {
            Type::Union(parts) => Type::Union(self.resolve_all(parts, scope)),
            Type::Tuple(parts) => Type::Tuple(self.resolve_all(parts, scope)),
            Type::Class(class, arguments) => Type::Class(*class, self.resolve_all(arguments, scope)),
            Type::Variable(name) => scope.meaning_of(*name),
            Type::NamedSingleton(path) => {
                self.namespace.written_in_signature(scope.class, path).map_or(Type::Any, Type::Singleton)
            }
            Type::Named(path, arguments) => self.resolve_name(path, self.resolve_all(arguments, scope), scope),
            other => other.clone(),
        }
    }

    fn resolve_all(self, written: &[Type], scope: Scope) -> Arc<[Type]> {
        written.iter().map(|part| self.resolve(part, scope)).collect()
    }

    /// The name of an interface, a type alias or a class.
    fn resolve_name(self, path: &Path, arguments: Arc<[Type]>, scope: Scope) -> Type {
        for candidate in self.namespace.candidates(scope.class, path) {
            if let Some(methods) = self.library.interfaces.get(&candidate) {
                return Type::Interface(methods.clone(), arguments);
            }
            if let Some(alias) = self.library.aliases.get(&candidate) {
                if scope.expansions >= MAX_EXPANSIONS {
                    return Type::Any;
                }
                let class = ClassId::OBJECT.descend(&alias.names[..alias.names.len() - 1]);
                let bindings = &bind(&alias.parameters, &arguments);
                return self.resolve(&alias.meaning, Scope { class, bindings, expansions: scope.expansions + 1 });
            }
        }
        match self.namespace.written_in_signature(scope.class, path) {
            Some(class) => Type::Class(class, arguments),
            None => Type::Any,
        }
    }
}

impl<'a> Scope<'a> {
    fn new(class: ClassId, bindings: &'a [Binding]) -> Self {
        Self { class, bindings, expansions: 0 }
    }

    fn meaning_of(self, parameter: Sym) -> Type {
        let binding = self.bindings.iter().find(|(name, _)| *name == parameter);
        binding.map_or(Type::Any, |(_, meaning)| meaning.clone())
    }
}

fn bind(parameters: &[Sym], arguments: &[Type]) -> Vec<Binding> {
    parameters.iter().copied().zip(arguments.iter().cloned()).collect()
}
