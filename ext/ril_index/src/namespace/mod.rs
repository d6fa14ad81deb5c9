//! The classes, modules and constants of a project.
//!
//! Which constant a name means can change when another is added, so this is no growing goal. It is built from the
//! structures of the files when one of them has changed, and compared with the one before.

mod ancestry;
mod build;
mod changes;

pub use ancestry::{Ancestors, Family};
pub use changes::Changes;

use crate::outline::{MixinKind, Owner};
use crate::signatures::{Mixing, Origin};
use crate::symbol::{ClassId, Path, Side, Sym};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Namespace {
    pub classes: FxHashMap<ClassId, Class>,
    /// For each name, the classes that hold a constant of it.
    pub constants: FxHashMap<Sym, Vec<(ClassId, Constant)>>,
    pub openings: FxHashMap<Sym, Opened>,
    /// The methods that the bodies of each class call on it.
    pub macros: FxHashMap<ClassId, Vec<Sym>>,
    /// The openings that name no class that is known.
    pub unresolved: FxHashSet<Sym>,
    /// The modules that are mixed into objects that are not known here.
    pub object_mixins: FxHashSet<ClassId>,
    /// The classes in the order of their first definitions.
    order: Vec<ClassId>,
    ancestry: ancestry::Cache,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub name: String,
    pub parent: ClassId,
    pub is_module: bool,
    pub is_anonymous: bool,
    /// Unless it is the default. The inner None is a class that is not known.
    pub superclass: Option<Option<ClassId>>,
    /// In the order in which they run, with whether the singleton class gets them.
    pub mixins: Vec<(MixinKind, bool, Option<ClassId>)>,
    /// It may have methods that no code here spells out.
    pub is_dynamic: bool,
    pub signature: Option<Origin>,
    pub is_in_source: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Module(ClassId),
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opened {
    pub class: ClassId,
    /// The opening around it.
    pub lexical: Sym,
}

impl Namespace {
    pub fn class_of(&self, opening: Sym) -> Option<ClassId> {
        self.openings.get(&opening).map(|it| it.class)
    }

    pub fn side_of(&self, owner: Owner) -> Option<Side> {
        self.class_of(owner.opening).map(|class| Side { class, singleton: owner.singleton })
    }

    pub fn name(&self, class: ClassId) -> &str {
        self.classes.get(&class).map_or_else(|| core_name(class), |it| &it.name)
    }

    pub fn is_module(&self, class: ClassId) -> bool {
        self.classes.get(&class).is_some_and(|it| it.is_module)
    }

    /// Where its signature is from, if it has one.
    pub fn origin(&self, class: ClassId) -> Option<Origin> {
        self.classes.get(&class)?.signature
    }

    pub fn is_core(&self, class: ClassId) -> bool {
        self.origin(class) == Some(Origin::Core)
    }

    /// Whether it comes with Ruby, in the core or in the standard library.
    pub fn is_bundled(&self, class: ClassId) -> bool {
        matches!(self.origin(class), Some(Origin::Core | Origin::StandardLibrary))
    }

    /// The superclass, if one is written and known.
    pub fn written_superclass(&self, class: ClassId) -> Option<ClassId> {
        self.classes.get(&class)?.superclass?
    }

    pub fn has_unknown_superclass(&self, class: ClassId) -> bool {
        self.classes.get(&class).is_some_and(|class| class.superclass == Some(None))
    }

    /// The known modules that the class itself mixes in, in that order.
    pub fn mixins(&self, class: ClassId) -> impl Iterator<Item = (Mixing, ClassId)> {
        let all = self.classes.get(&class).into_iter().flat_map(|class| &class.mixins);
        all.filter_map(|&(kind, singleton, module)| {
            let mixing = match kind {
                MixinKind::ExtendIncluder => return None,
                _ if singleton => Mixing::Extend,
                MixinKind::Include => Mixing::Include,
                MixinKind::Prepend => Mixing::Prepend,
            };
            Some((mixing, module?))
        })
    }

    /// The class and those that its name is within, innermost first. `A::B` gives itself and `A`, but not `Object`.
    pub fn outward(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let parent = |class: &ClassId| Some(self.classes.get(class)?.parent).filter(|&outer| outer != ClassId::OBJECT);
        std::iter::successors(Some(class), parent)
    }

    fn own_constant(&self, class: ClassId, name: Sym) -> Option<(ClassId, Constant)> {
        self.constants.get(&name)?.iter().copied().find(|it| it.0 == class)
    }

    /// The classes whose bodies are around the opening, innermost first and without `Object`.
    pub fn nesting(&self, lexical: Sym) -> impl Iterator<Item = ClassId> {
        let openings = std::iter::successors(Some(lexical), |it| self.openings.get(it).map(|it| it.lexical));
        openings.take_while(|&it| it != crate::outline::TOP).filter_map(|it| self.class_of(it))
    }

    /// `Name`: the class that holds it, and what it is.
    pub fn lexical_constant(&self, lexical: Sym, name: Sym) -> Option<(ClassId, Constant)> {
        let own = self.nesting(lexical).find_map(|class| self.own_constant(class, name));
        let inherited = || self.member_constant(self.nesting(lexical).next()?, name);
        own.or_else(inherited).or_else(|| self.member_constant(ClassId::OBJECT, name))
    }

    /// `Class::Name`
    pub fn member_constant(&self, class: ClassId, name: Sym) -> Option<(ClassId, Constant)> {
        let holders = self.constants.get(&name)?;
        let held_by = |class: ClassId| holders.iter().copied().find(|it| it.0 == class);
        held_by(class).or_else(|| self.ancestors(class.instances()).iter().flatten().find_map(|it| held_by(it.class)))
    }

    pub fn module_at(&self, lexical: Sym, path: &Path) -> Option<ClassId> {
        let Some((&first, rest)) = path.names.split_first() else { return self.class_of(lexical) };
        let module = |found: Option<(ClassId, Constant)>| {
            if let Constant::Module(class) = found?.1 { Some(class) } else { None }
        };
        let start = if path.absolute {
            self.member_constant(ClassId::OBJECT, first)
        } else {
            self.lexical_constant(lexical, first)
        };
        rest.iter().try_fold(module(start)?, |class, &name| module(self.member_constant(class, name)))
    }

    /// What a name in a signature may stand for, innermost first.
    pub fn candidates(&self, context: ClassId, path: &Path) -> impl Iterator<Item = ClassId> {
        self.homes(context, path).map(|home| path.names.iter().fold(home, |parent, &name| parent.child(name)))
    }

    pub fn written_in_signature(&self, context: ClassId, path: &Path) -> Option<ClassId> {
        let step =
            |class, &name| if let Constant::Module(it) = self.own_constant(class, name)?.1 { Some(it) } else { None };
        self.homes(context, path).find_map(|home| path.names.iter().try_fold(home, step))
    }

    fn homes(&self, context: ClassId, path: &Path) -> impl Iterator<Item = ClassId> {
        let parent = |class: &ClassId| {
            (*class != ClassId::OBJECT).then(|| self.classes.get(class).map_or(ClassId::OBJECT, |it| it.parent))
        };
        std::iter::successors(Some(if path.absolute { ClassId::OBJECT } else { context }), parent)
    }

    /// Whether a constant of the name may hold something else than a class that is known here.
    pub fn names_a_value(&self, name: Sym) -> bool {
        self.constants.get(&name).is_some_and(|all| all.iter().any(|it| it.1 == Constant::Value))
    }
}

/// The classes of literals have their names even where no signature is installed.
fn core_name(class: ClassId) -> &'static str {
    let names = "NilClass TrueClass FalseClass Integer Float Rational Complex String Symbol Regexp Array Hash Range Proc Encoding Class Module";
    names.split(' ').find(|name| ClassId(crate::symbol::sym(name)) == class).unwrap_or("Object")
}
