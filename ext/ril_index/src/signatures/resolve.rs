//! Gives the names in a signature their meaning, as seen from one class of receivers.

use super::*;
use crate::namespace::Namespace;
use crate::symbol::Side;

/// Aliases may refer to themselves.
const MAX_EXPANSIONS: usize = 4;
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

type Bindings = [(Sym, Type)];

impl Resolver<'_> {
    /// The method that `owner` declares, for a receiver that has it as an ancestor.
    pub fn method(self, receiver: Side, owner: Side, mut name: Sym) -> Option<Signature> {
        let mut owner = owner;
        for _ in 0..MAX_EXPANSIONS {
            match &self.library.members.get(&(owner, name))?.0 {
                Member::Method { overloads, is_private, .. } => {
                    let overloads = self.overloads(overloads, owner.class, &self.bindings(receiver, owner));
                    return Some(Signature { name, owner, overloads, is_private: *is_private });
                }
                Member::Alias(old) => {
                    let declares = |it: &Side| self.library.members.contains_key(&(*it, *old));
                    (name, owner) = (*old, self.namespace.ancestors(owner).iter().flatten().copied().find(declares)?);
                }
                Member::Variable(_) => return None,
            }
        }
        None
    }

    pub fn overloads(self, written: &[Overload], context: ClassId, bindings: &Bindings) -> Vec<Arc<Overload>> {
        let resolve = |overload: &Overload| {
            let own = overload.variables.iter().map(|&it| (it, Type::Variable(it)));
            let bindings: Vec<_> = own.chain(bindings.iter().cloned()).collect();
            let function = |function: &Function| function.map(|it| self.resolve(it, context, &bindings, 0));
            let block = overload.block.as_ref().map(|(block, is_required)| (function(block), *is_required));
            Overload { variables: overload.variables.clone(), function: function(&overload.function), block }
        };
        written.iter().map(resolve).map(Arc::new).collect()
    }

    pub fn closed(self, written: &Type, context: ClassId) -> Type {
        self.resolve(written, context, &[], 0)
    }

    /// The parameters of the owner, in terms of those of the receiver's class.
    fn bindings(self, receiver: Side, owner: Side) -> Vec<(Sym, Type)> {
        let Some(parameters) = self.library.declared(owner.class).map(|it| &it.parameters).filter(|it| !it.is_empty())
        else {
            return Vec::new();
        };
        let own = self.library.declared(receiver.class).map_or(0, |it| it.parameters.len());
        let held: Vec<Type> = (0..own as u8).map(Type::Held).collect();
        let passed = if receiver.singleton { None } else { self.passed_up(receiver.class, held, owner.class, 0) };
        let passed = passed
            .unwrap_or_else(|| if owner.class == ClassId::ENUMERABLE { vec![Type::Enumerated] } else { Vec::new() });
        parameters.iter().copied().zip(passed).collect()
    }

    fn passed_up(self, class: ClassId, arguments: Vec<Type>, wanted: ClassId, depth: usize) -> Option<Vec<Type>> {
        if class == wanted {
            return Some(arguments);
        }
        let declared = self.library.declared(class).filter(|_| depth < MAX_ANCESTRY)?;
        let bindings: Vec<_> = declared.parameters.iter().copied().zip(arguments).collect();
        declared.mixins.iter().map(|it| &it.1).chain(&declared.superclass).find_map(|parent| {
            let Type::Class(parent, arguments) = self.resolve(parent, class, &bindings, 0) else { return None };
            let is_on_way = parent != class && self.namespace.is_a(parent.instances(), wanted.instances());
            is_on_way.then(|| self.passed_up(parent, arguments.to_vec(), wanted, depth + 1))?
        })
    }

    fn resolve(self, written: &Type, context: ClassId, bindings: &Bindings, expansions: usize) -> Type {
        let all = |parts: &[Type]| {
            parts.iter().map(|it| self.resolve(it, context, bindings, expansions)).collect::<Arc<[_]>>()
        };
        let bound = |name: Sym| bindings.iter().find(|it| it.0 == name).map(|it| it.1.clone());
        match written {
            Type::Union(parts) => Type::Union(all(parts)),
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            Type::Class(class, parts) => Type::Class(*class, all(parts)),
            Type::Variable(name) => bound(*name).unwrap_or(Type::Any),
            Type::NamedSingleton(path) => {
                self.namespace.written_in_signature(context, path).map_or(Type::Any, Type::Singleton)
            }
            Type::Named(path, arguments) => {
                for candidate in self.namespace.candidates(context, path) {
                    if let Some(names) = self.library.interfaces.get(&candidate) {
                        return Type::Interface(names.clone(), all(arguments));
                    } else if let Some((home, parameters, meaning)) = self.library.aliases.get(&candidate) {
                        let bindings: Vec<_> = parameters.iter().copied().zip(all(arguments).iter().cloned()).collect();
                        return if expansions < MAX_EXPANSIONS {
                            self.resolve(meaning, *home, &bindings, expansions + 1)
                        } else {
                            Type::Any
                        };
                    }
                }
                self.namespace
                    .written_in_signature(context, path)
                    .map_or(Type::Any, |class| Type::Class(class, all(arguments)))
            }
            other => other.clone(),
        }
    }
}
