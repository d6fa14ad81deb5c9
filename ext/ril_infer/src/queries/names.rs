//! The names under which methods, classes and files are shown, and where those are written.

use super::Query;
use crate::goals::DeclarationId;
use ril_index::index::{Callable, Topic};
use ril_index::outline::{Declaration, Meaning, This, UnitKind};
use ril_index::symbol::Side;
use ril_index::world::Location;
use ril_ir::Span;
use std::sync::Arc;

/// A method, a class or a file.
#[derive(Clone)]
pub struct Named {
    pub name: String,
    /// Of the name.
    pub location: Location,
    pub extent: Location,
}

impl Query<'_> {
    pub(super) fn named(&self, callable: Callable) -> Named {
        let world = self.world;
        let unit = world.unit(callable.unit);
        let extent = world.routine(callable).closure.map_or(unit.span, |closure| unit.spans[closure as usize]);
        let at_start = || world.locate(callable.unit, Span { start: extent.start, end: extent.start });
        let location = self.name_location(callable).unwrap_or_else(at_start);
        let is_in_same_file = Arc::ptr_eq(&location.source, world.source(callable.unit));
        let extent =
            if is_in_same_file { world.locate(callable.unit, extent.join(location.span)) } else { location.clone() };
        Named { name: self.name_of(callable), location, extent }
    }

    /// `Cart#total` for a method, `Cart` for the body of a class, and the path for the top level of a file.
    pub(super) fn name_of(&self, callable: Callable) -> String {
        let world = self.world;
        let routine = world.routine(callable);
        let described_owner = routine.description.as_ref().map(|description| This::Instance(description.owner, false));
        match (routine.name, described_owner.unwrap_or(routine.this)) {
            _ if callable.routine == 0 && world.body(callable.unit).is_template() => self.path_of(callable),
            (Some(name), This::Instance(owner, _)) if let Some(side) = world.namespace.side_of(owner) => {
                world.method_name(self.shown_owner(side), name)
            }
            (Some(name), _) => world.texts[name].to_owned(),
            (None, This::Module(owner)) if let Some(class) = world.namespace.class_of(owner.opening) => {
                world.namespace.name(class).to_owned()
            }
            _ if world.body(callable.unit).kind == UnitKind::Main => self.path_of(callable),
            _ => "(singleton class)".into(),
        }
    }

    fn path_of(&self, callable: Callable) -> String {
        String::from_utf8_lossy(&self.world.source(callable.unit).path).into_owned()
    }

    /// The methods of an anonymous class with one named subclass, as `Struct.new` makes it, go by that name.
    fn shown_owner(&self, owner: Side) -> Side {
        let namespace = &self.world.namespace;
        let is_anonymous = |class| namespace.classes.get(&class).is_some_and(|known| known.is_anonymous);
        if !is_anonymous(owner.class) {
            return owner;
        }
        let is_subclass = |side: &&Side| {
            !is_anonymous(side.class) && namespace.written_superclass(side.class).is_some_and(is_anonymous)
        };
        let mut subclasses = namespace.receivers(owner).iter().filter(is_subclass);
        match (subclasses.next(), subclasses.next()) {
            (Some(&only), None) => only,
            _ => owner,
        }
    }

    /// None for what is no method.
    fn name_location(&self, callable: Callable) -> Option<Location> {
        let world = self.world;
        let meaning = Meaning::Routine(world.unit(callable.unit).key, callable.routine);
        let name = world.routine(callable).name?;
        // A `def` is declared in the unit around it, and a block in its own.
        let is_block = callable != Callable::method(callable.unit);
        let declarer = if is_block { callable.unit } else { world.unit_id(world.body(callable.unit).parent?)? };
        let unit = world.unit(declarer);
        let is_own = |declaration: &Declaration| declaration.meaning == meaning && declaration.name == name;
        Some(world.name_location(declarer, unit.body.declarations.iter().position(is_own)?))
    }

    /// Where the name of the declaration with that key is written.
    pub(super) fn declaration_location(&self, DeclarationId { name, key }: DeclarationId) -> Option<Location> {
        let method = self.world.methods(Topic::Methods(name)).find(|method| method.declaration.key == key)?;
        Some(self.world.name_location(method.unit, method.ordinal))
    }
}
