//! The classes, modules and constants of a project.
//!
//! Which constant a name means can change when another is added, so this is no growing goal. It is built from the
//! structures of the files when one of them has changed, and compared with the one before.

mod ancestors;
mod build;
mod changes;
mod constants;
mod descendants;
mod display;
mod names;
mod notes;
mod signature_names;

pub use ancestors::Ancestors;
pub use changes::Changes;
pub use constants::Constant;
pub use descendants::Family;

use crate::outline::{MixinKind, Owner};
use crate::signatures::{Mixing, Origin};
use crate::symbol::{ClassId, Side, Sym, class_named};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The classes of literals have their names even where no signature is installed.
const CLASSES_OF_LITERALS: [&str; 17] = [
    "NilClass",
    "TrueClass",
    "FalseClass",
    "Integer",
    "Float",
    "Rational",
    "Complex",
    "String",
    "Symbol",
    "Regexp",
    "Array",
    "Hash",
    "Range",
    "Proc",
    "Encoding",
    "Class",
    "Module",
];

#[derive(Default)]
pub struct Namespace {
    pub classes: FxHashMap<ClassId, Class>,
    /// For each name, the classes that hold a constant of it.
    pub constants: FxHashMap<Sym, Vec<(ClassId, Constant)>>,
    /// The methods that the bodies of each class call on it.
    pub macros: FxHashMap<ClassId, Vec<Sym>>,
    /// The modules that are mixed into objects that are not known here.
    pub object_mixins: FxHashSet<ClassId>,
    openings: FxHashMap<Sym, Opened>,
    /// The openings that name no class that is known.
    unresolved: FxHashSet<Sym>,
    /// The classes in the order of their first definitions.
    order: Vec<ClassId>,
    /// Whether a macro has said anything of any class.
    has_notes: bool,
    forwarders: FxHashMap<Side, Vec<Side>>,
    lineages: ancestors::Lineages,
    descendants: descendants::Descendants,
}

/// A class or a module.
#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub name: String,
    /// The class that holds its constant, or for an anonymous class the one in which it is made.
    pub parent: ClassId,
    pub is_module: bool,
    pub is_anonymous: bool,
    /// It may have methods that no code here spells out.
    pub is_dynamic: bool,
    /// The class methods that make those, unless it has some from elsewhere too.
    pub method_makers: Vec<Sym>,
    pub signature: Option<Origin>,
    /// The project opens it, or something within it.
    pub holds_source: bool,
    pub is_in_source: bool,
    pub is_in_library: bool,
    /// A missing library or a compiled extension may add to it.
    pub is_open: bool,
    notes: notes::Notes,
    links: Links,
}

/// What a class inherits from.
#[derive(Clone, Debug, Default, PartialEq)]
struct Links {
    /// None if it is never written, which for a class means `Object`.
    superclass: Option<Link>,
    /// In the order in which they run.
    mixins: Vec<MixedIn>,
}

/// A superclass or a mixin.
#[derive(Clone, Debug, PartialEq)]
enum Link {
    Known(ClassId),
    Outside(OutsideName),
    /// It is computed.
    Unknown,
}

/// A constant that names no class of the project or of its signatures.
#[derive(Clone, Debug, PartialEq)]
struct OutsideName {
    /// Without a leading `::`.
    written: Arc<str>,
    /// The class in whose body it is looked up, which for an absolute name is `Object`.
    context: ClassId,
}

#[derive(Clone, Debug, PartialEq)]
struct MixedIn {
    kind: MixinKind,
    /// The singleton class gets it.
    singleton: bool,
    module: Link,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Opened {
    class: ClassId,
    /// The opening around it.
    lexical: Sym,
}

impl Namespace {
    pub fn class_of(&self, opening: Sym) -> Option<ClassId> {
        self.openings.get(&opening).map(|opened| opened.class)
    }

    pub fn side_of(&self, owner: Owner) -> Option<Side> {
        self.class_of(owner.opening).map(|class| Side { class, singleton: owner.singleton })
    }

    /// All for which `side_of` gives one of the sides.
    pub(crate) fn owners_of(&self, sides: &FxHashSet<Side>) -> FxHashSet<Owner> {
        let mut owners = FxHashSet::default();
        for (&opening, opened) in &self.openings {
            for singleton in [false, true] {
                if sides.contains(&Side { class: opened.class, singleton }) {
                    owners.insert(Owner { opening, singleton });
                }
            }
        }
        owners
    }

    pub fn name(&self, id: ClassId) -> &str {
        match self.classes.get(&id) {
            Some(class) => &class.name,
            None => CLASSES_OF_LITERALS.into_iter().find(|name| class_named(name) == id).unwrap_or("Object"),
        }
    }

    pub fn is_module(&self, id: ClassId) -> bool {
        self.classes.get(&id).is_some_and(|class| class.is_module)
    }

    /// Whether it has no methods but those that are spelled out.
    pub fn is_plain(&self, id: ClassId) -> bool {
        self.classes.get(&id).is_some_and(|class| !class.is_dynamic || class.signature == Some(Origin::Core))
    }

    pub fn is_in_library(&self, class: ClassId) -> bool {
        self.classes.get(&class).is_some_and(|known| known.is_in_library)
    }

    /// Those that come before the ancestors of every object, as far as they are known.
    pub fn specific_classes(&self, side: Side) -> impl Iterator<Item = &Class> {
        let ancestors = self.ancestors(side);
        (0..self.specific_ancestors(side)).filter_map(move |position| self.classes.get(&ancestors[position]?.class))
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
        self.classes.get(&class)?.links.superclass.as_ref()?.class()
    }

    pub fn has_unknown_superclass(&self, id: ClassId) -> bool {
        let written = self.classes.get(&id).and_then(|class| class.links.superclass.as_ref());
        written.is_some_and(|superclass| superclass.class().is_none())
    }

    /// The known modules that the class itself mixes in, in that order.
    pub fn mixins(&self, id: ClassId) -> impl Iterator<Item = (Mixing, ClassId)> {
        let all = self.classes.get(&id).into_iter().flat_map(|class| &class.links.mixins);
        all.filter_map(|mixin| Some((mixin.mixing()?, mixin.module.class()?)))
    }

    /// The class and those that its name is within, innermost first. `A::B` gives itself and `A`, but not `Object`.
    pub fn outward(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let parent = |class: &ClassId| Some(self.classes.get(class)?.parent).filter(|&outer| outer != ClassId::OBJECT);
        std::iter::successors(Some(class), parent)
    }
}

impl Class {
    /// Whether the project or a library opens it.
    pub fn is_written(&self) -> bool {
        self.is_in_source || self.is_in_library
    }

    /// Whether a library makes it, and does not merely add to one of Ruby's core.
    pub fn is_of_library(&self) -> bool {
        self.is_in_library && self.signature != Some(Origin::Core)
    }
}

impl Link {
    fn class(&self) -> Option<ClassId> {
        if let Link::Known(class) = *self { Some(class) } else { None }
    }
}

impl MixedIn {
    /// None for a module that goes to whatever includes the class.
    fn mixing(&self) -> Option<Mixing> {
        match self.kind {
            MixinKind::ExtendIncluder => None,
            _ if self.singleton => Some(Mixing::Extend),
            MixinKind::Include => Some(Mixing::Include),
            MixinKind::Prepend => Some(Mixing::Prepend),
        }
    }
}
