//! Which constant a name means. Ruby looks in the bodies around it, then in the ancestors of the innermost, and then in
//! `Object`. RBS looks in the classes that the name of its class is within.

use super::Namespace;
use crate::outline::TOP;
use crate::symbol::{ClassId, Path, Sym};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Module(ClassId),
    Value,
}

impl Constant {
    pub fn module(self) -> Option<ClassId> {
        if let Constant::Module(class) = self { Some(class) } else { None }
    }
}

/// In Ruby source.
impl Namespace {
    /// `Name`: the class that holds it, and what it is.
    pub fn lexical_constant(&self, lexical: Sym, name: Sym) -> Option<(ClassId, Constant)> {
        let own = self.nesting(lexical).find_map(|class| Some((class, self.own_constant(class, name)?)));
        let inherited = || self.member_constant(self.nesting(lexical).next()?, name);
        own.or_else(inherited).or_else(|| self.member_constant(ClassId::OBJECT, name))
    }

    /// The same for `Class::Name`.
    pub fn member_constant(&self, class: ClassId, name: Sym) -> Option<(ClassId, Constant)> {
        let holders = self.constants.get(&name)?;
        let held_by = |class: ClassId| holders.iter().copied().find(|&(holder, _)| holder == class);
        let inherited = || self.ancestors(class.instances()).iter().flatten().find_map(|side| held_by(side.class));
        held_by(class).or_else(inherited)
    }

    /// The class or module that the path names, as seen from the opening.
    pub fn module_at(&self, lexical: Sym, path: &Path) -> Option<ClassId> {
        self.module_through(lexical, path.absolute, &path.names)
    }

    /// The class in which a definition or an assignment of the path puts its constant.
    pub(super) fn holder_of(&self, lexical: Sym, path: &Path) -> Option<ClassId> {
        match path.names.split_last()? {
            (_, []) if path.absolute => Some(ClassId::OBJECT),
            (_, outer) => self.module_through(lexical, path.absolute, outer),
        }
    }

    fn module_through(&self, lexical: Sym, absolute: bool, names: &[Sym]) -> Option<ClassId> {
        let Some((&first, rest)) = names.split_first() else { return self.class_of(lexical) };
        let (_, mut constant) = match absolute {
            true => self.member_constant(ClassId::OBJECT, first)?,
            false => self.lexical_constant(lexical, first)?,
        };
        for &name in rest {
            (_, constant) = self.member_constant(constant.module()?, name)?;
        }
        constant.module()
    }

    /// The classes whose bodies are around the opening, innermost first and without `Object`.
    pub fn nesting(&self, lexical: Sym) -> impl Iterator<Item = ClassId> {
        self.openings_around(lexical).take_while(|&key| key != TOP).filter_map(|key| self.class_of(key))
    }

    /// The opening itself, the one around it, and so on up to the top level.
    pub(super) fn openings_around(&self, opening: Sym) -> impl Iterator<Item = Sym> {
        let outer = |&key: &Sym| if key == TOP { None } else { Some(self.openings.get(&key)?.lexical) };
        std::iter::successors(Some(opening), outer)
    }

    /// Whether a constant of the name may hold something else than a class that is known here.
    pub fn names_a_value(&self, name: Sym) -> bool {
        self.constants.get(&name).into_iter().flatten().any(|&(_, constant)| constant == Constant::Value)
    }

    pub(super) fn own_constant(&self, class: ClassId, name: Sym) -> Option<Constant> {
        let holders = self.constants.get(&name)?;
        holders.iter().find(|&&(holder, _)| holder == class).map(|&(_, constant)| constant)
    }
}

/// In signatures.
impl Namespace {
    /// The full names that a name in the signature of `context` may stand for, innermost first.
    pub fn candidates(&self, context: ClassId, path: &Path) -> impl Iterator<Item = ClassId> {
        self.signature_scopes(context, path).map(|scope| scope.descend(&path.names))
    }

    /// The class or module that such a name stands for.
    pub fn written_in_signature(&self, context: ClassId, path: &Path) -> Option<ClassId> {
        let step = |class, &name| self.own_constant(class, name)?.module();
        self.signature_scopes(context, path).find_map(|scope| path.names.iter().try_fold(scope, step))
    }

    fn signature_scopes(&self, context: ClassId, path: &Path) -> impl Iterator<Item = ClassId> {
        let innermost = if path.absolute { ClassId::OBJECT } else { context };
        self.outward(innermost).filter(|&scope| scope != ClassId::OBJECT).chain([ClassId::OBJECT])
    }
}
