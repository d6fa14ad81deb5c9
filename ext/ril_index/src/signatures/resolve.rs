//! Gives the names in a signature their meaning, as seen from one class of receivers.

use super::{Function, Library, Member, Mixing, Name, Overload, Type};
use crate::namespace::Namespace;
use crate::symbol::{ClassId, Side, Sym, sym};
use std::cell::Cell;
use std::sync::Arc;

/// How many aliases in a row are followed, of methods or of types. They may refer to themselves.
const MAX_EXPANSIONS: usize = 4;
/// How many parts of aliases are resolved for one type. Aliases of aliases may stand for a type of any size.
const MAX_EXPANDED_PARTS: usize = 2000;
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
    /// What is left of [`MAX_EXPANDED_PARTS`].
    parts_left: &'a Cell<usize>,
}

impl Resolver<'_> {
    /// The method that `owner` declares, for a receiver that has it as an ancestor.
    pub fn method(self, receiver: Side, mut owner: Side, mut name: Sym) -> Option<Signature> {
        for _ in 0..MAX_EXPANSIONS {
            let (member, _) = self.library.members.get(&(owner, name))?;
            match *member {
                Member::Method { is_private, .. } => {
                    let overloads = self.overloads_from(receiver, owner, name);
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

    /// Those of the owner, and for as long as a declaration ends in `...` those of its next ancestor.
    fn overloads_from(self, receiver: Side, owner: Side, name: Sym) -> Vec<Arc<Overload>> {
        let ancestors = self.namespace.ancestors(owner);
        let above = ancestors.iter().flatten().copied().skip_while(|&side| side != owner).skip(1);
        let mut all = Vec::new();
        for side in std::iter::once(owner).chain(above) {
            let mut member = self.library.members.get(&(side, name));
            if let Some(&(Member::Alias(old_name), _)) = member {
                member = self.library.members.get(&(side, old_name));
            }
            let Some((Member::Method { overloads, extends_earlier, .. }, origin)) = member else { continue };
            let resolved = self.overloads(overloads, side.class, &self.bindings(receiver, side));
            all.extend(if origin.is_of_macro() { with_exact_dates(resolved) } else { resolved });
            if !extends_earlier {
                break;
            }
        }
        all
    }

    /// `bindings` are those of the parameters of the class `context`.
    pub fn overloads(self, written: &[Overload], context: ClassId, bindings: &[Binding]) -> Vec<Arc<Overload>> {
        written.iter().map(|overload| Arc::new(self.overload(overload, context, bindings))).collect()
    }

    /// Those that a macro gives to a method.
    pub fn described(self, written: &[Overload], context: ClassId) -> Vec<Arc<Overload>> {
        with_exact_dates(self.overloads(written, context, &[]))
    }

    /// A type in which no parameter stands for anything, such as that of a constant.
    pub fn closed(self, written: &Type, context: ClassId) -> Type {
        self.whole(written, context, &[])
    }

    fn whole(self, written: &Type, class: ClassId, bindings: &[Binding]) -> Type {
        self.resolve(written, Scope { class, bindings, expansions: 0, parts_left: &Cell::new(MAX_EXPANDED_PARTS) })
    }

    fn overload(self, written: &Overload, context: ClassId, of_class: &[Binding]) -> Overload {
        let of_method = written.variables.iter().map(|&name| (name, Type::Variable(name)));
        let bindings: Vec<Binding> = of_method.chain(of_class.iter().cloned()).collect();
        let resolve = |function: &Function| function.map(|part| self.whole(part, context, &bindings));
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
        let passed = if receiver.singleton {
            self.extended_with(receiver, owner.class)
        } else {
            self.passed_up(receiver.class, held, owner.class)
        };
        match passed {
            Some(arguments) => bind(parameters, &arguments),
            None if owner.class == ClassId::ENUMERABLE => bind(parameters, &[Type::Enumerated]),
            None => Vec::new(),
        }
    }

    /// The arguments with which the nearest class extends itself by the module.
    fn extended_with(self, receiver: Side, module: ClassId) -> Option<Vec<Type>> {
        for side in self.namespace.ancestors(receiver).iter().flatten().filter(|side| side.singleton) {
            let mixins = self.library.declared(side.class).into_iter().flat_map(|declared| &declared.mixins);
            for (_, written) in mixins.filter(|(mixing, _)| *mixing == Mixing::Extend) {
                if let Type::Class(class, arguments) = self.closed(written, side.class)
                    && class == module
                {
                    return Some(arguments.to_vec());
                }
            }
        }
        None
    }

    fn parameters(&self, class: ClassId) -> &[Sym] {
        self.library.declared(class).map_or(&[], |declared| &declared.parameters)
    }

    /// The arguments that an ancestor gets when the class has these. None if the signatures do not lead to it.
    fn passed_up(self, class: ClassId, arguments: Vec<Type>, ancestor: ClassId) -> Option<Vec<Type>> {
        let mut pending = vec![(class, arguments)];
        for _ in 0..MAX_ANCESTRY {
            let (class, arguments) = pending.pop()?;
            if class == ancestor {
                return Some(arguments);
            }
            let Some(declared) = self.library.declared(class) else { continue };
            let bindings = bind(&declared.parameters, &arguments);
            for written in declared.mixins.iter().map(|(_, module)| module).chain(&declared.superclass).rev() {
                if let Type::Class(above, arguments) = self.whole(written, class, &bindings)
                    && above != class
                    && self.namespace.is_a(above.instances(), ancestor.instances())
                {
                    pending.push((above, arguments.to_vec()));
                }
            }
        }
        None
    }

    fn resolve(self, written: &Type, scope: Scope) -> Type {
        if scope.expansions > 0 && !scope.spend_part() {
            return Type::Any;
        }
        match written {
            Type::Union(parts) => Type::Union(self.resolve_all(parts, scope)),
            Type::Tuple(parts) => Type::Tuple(self.resolve_all(parts, scope)),
            Type::Class(class, arguments) => Type::Class(*class, self.resolve_all(arguments, scope)),
            Type::Variable(name) => scope.meaning_of(*name),
            Type::NamedSingleton(name) => {
                self.namespace.class_in_signature(scope.class, name).map_or(Type::Any, Type::Singleton)
            }
            Type::Named(name, arguments) => self.resolve_name(name, self.resolve_all(arguments, scope), scope),
            other => other.clone(),
        }
    }

    fn resolve_all(self, written: &[Type], scope: Scope) -> Arc<[Type]> {
        written.iter().map(|part| self.resolve(part, scope)).collect()
    }

    /// The name of an interface, a type alias or a class.
    fn resolve_name(self, name: &Name, arguments: Arc<[Type]>, scope: Scope) -> Type {
        for candidate in self.namespace.full_names(scope.class, name) {
            if self.library.interfaces.contains_key(&candidate) {
                return Type::Interface(self.methods_of(candidate), arguments);
            }
            if let Some(alias) = self.library.aliases.get(&candidate) {
                if scope.expansions >= MAX_EXPANSIONS {
                    return Type::Any;
                }
                let class = ClassId::OBJECT.descend(&alias.names[..alias.names.len() - 1]);
                let bindings = &bind(&alias.parameters, &arguments);
                return self
                    .resolve(&alias.meaning, Scope { class, bindings, expansions: scope.expansions + 1, ..scope });
            }
        }
        match self.namespace.class_in_signature(scope.class, name) {
            Some(class) => Type::Class(class, arguments),
            None => Type::Any,
        }
    }

    /// The names of the methods of an interface, and of those that it includes.
    fn methods_of(self, interface: ClassId) -> Arc<[Sym]> {
        let mut all = vec![interface];
        let mut methods = Vec::new();
        let mut next = 0;
        while let Some(&id) = all.get(next) {
            next += 1;
            let declared = &self.library.interfaces[&id];
            methods.extend_from_slice(&declared.methods);
            for written in &declared.included {
                let Type::Named(name, _) = written else { continue };
                let mut candidates = self.namespace.full_names(id, name).into_iter();
                if let Some(included) = candidates.find(|candidate| self.library.interfaces.contains_key(candidate))
                    && !all.contains(&included)
                {
                    all.push(included);
                }
            }
        }
        methods.into()
    }
}

impl Scope<'_> {
    /// False if none is left.
    fn spend_part(self) -> bool {
        self.parts_left.replace(self.parts_left.get().saturating_sub(1)) > 0
    }

    /// Each use of a parameter is a copy of its meaning, whose parts count as expanded ones.
    fn meaning_of(self, parameter: Sym) -> Type {
        match self.bindings.iter().find(|(name, _)| *name == parameter) {
            Some((_, meaning)) if !meaning.any(&|_| !self.spend_part()) => meaning.clone(),
            _ => Type::Any,
        }
    }
}

fn bind(parameters: &[Sym], arguments: &[Type]) -> Vec<Binding> {
    parameters.iter().copied().zip(arguments.iter().cloned()).collect()
}

/// Where a macro says that a result is a `Date`, it means a day, and no `DateTime`.
fn with_exact_dates(mut overloads: Vec<Arc<Overload>>) -> Vec<Arc<Overload>> {
    fn exact(result: &Type) -> Type {
        match result {
            &Type::Class(class, _) if class == ClassId(sym("Date")) => Type::Literal(class),
            Type::Union(parts) => Type::Union(parts.iter().map(exact).collect()),
            other => other.clone(),
        }
    }
    for overload in &mut overloads {
        let function = &mut Arc::make_mut(overload).function;
        function.result = function.result.as_ref().map(exact);
    }
    overloads
}
