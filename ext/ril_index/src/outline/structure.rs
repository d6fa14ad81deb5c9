//! What a file says about classes, modules and constants.

use crate::loading::ComputedRequire;
use crate::symbol::{Path, Sym};
use serde::{Deserialize, Serialize};

/// The opening of code that is in no class.
pub const TOP: Sym = crate::symbol::sym("Object");

/// Openings are named by keys, and parents come before their children.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Structure {
    pub openings: Vec<Opening>,
    pub mixins: Vec<Mixin>,
    /// The constants that are passed to a call while the file loads, each with the opening in which it is looked up.
    pub handed_constants: Vec<(Sym, Path)>,
    pub constants: Vec<Assignment>,
    /// The openings in which methods are made by code that cannot be read.
    pub dynamic: Vec<Sym>,
    /// The same where that code is a class method, with its name. It makes them for whichever class it is called on.
    pub method_makers: Vec<(Sym, Sym)>,
    /// The file loads a compiled library, which may add methods to its classes and to all within them.
    pub has_extension: bool,
    /// What is known of the files that it loads by a path that is not spelled out, if it does.
    pub computed_require: Option<ComputedRequire>,
    /// The methods that class bodies call on themselves.
    pub macros: Vec<(Sym, Sym)>,
    pub notes: Vec<(Owner, Note)>,
}

/// What a macro says of the methods that a class has without defining them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Note {
    /// What its libraries give it at run time is all declared.
    Described,
    /// It may have any method whose name starts and ends so.
    Answers(Sym, Sym),
    /// It hands the calls that it has no method for to an object of that side.
    Forwards(Owner),
}

/// A place that defines or reopens a class or a module.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opening {
    pub key: Sym,
    pub lexical: Sym,
    /// None for an anonymous class.
    pub path: Option<Path>,
    pub kind: OpeningKind,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum OpeningKind {
    Class(Superclass),
    Module,
    /// It only names a class, as in `def Cart.build` or `Cart.class_eval`.
    Reference,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Superclass {
    Omitted,
    Named(Path),
    Opening(Sym),
    Unknown,
}

/// A side of the class of an opening.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Owner {
    pub opening: Sym,
    pub singleton: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mixin {
    /// None for an object that is no class.
    pub owner: Option<Owner>,
    pub kind: MixinKind,
    pub lexical: Sym,
    /// None if it is computed.
    pub module: Option<Path>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MixinKind {
    /// To a singleton class, this is `extend`.
    Include,
    Prepend,
    /// Whatever includes the owner is extended with the module.
    ExtendIncluder,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assignment {
    pub lexical: Sym,
    pub path: Path,
    /// If the value is another constant.
    pub value: Option<Path>,
    /// The value is a constant, and it is assigned under no condition and before its body opens a class of the name.
    pub is_certain_alias: bool,
}

impl Structure {
    /// Openings and assignments of one body must be added in the order of the source.
    pub fn assign(&mut self, lexical: Sym, path: Path, value: Option<Path>, is_unconditional: bool) {
        let opens_it = |opening: &Opening| opening.lexical == lexical && opening.path.as_ref() == Some(&path);
        let is_certain_alias = is_unconditional && value.is_some() && !self.definitions().any(opens_it);
        self.constants.push(Assignment { lexical, path, value, is_certain_alias });
    }

    pub fn note_computed_require(&mut self, program: &ril_ir::Program) {
        self.computed_require.get_or_insert_with(|| ComputedRequire::of(program));
    }

    /// The openings that make their class if it does not exist yet.
    pub fn definitions(&self) -> impl Iterator<Item = &Opening> {
        self.openings.iter().filter(|opening| opening.kind != OpeningKind::Reference)
    }
}

impl Opening {
    pub fn is_module(&self) -> bool {
        self.kind == OpeningKind::Module
    }
}

impl Owner {
    pub const OBJECT: Self = Self::instances(TOP);

    pub const fn instances(opening: Sym) -> Self {
        Self { opening, singleton: false }
    }

    /// None for the singleton class of a singleton class.
    pub fn singleton_class(self) -> Option<Self> {
        (!self.singleton).then_some(Self { singleton: true, ..self })
    }
}
