//! Definitions and references.

use super::subject::Subject;
use super::{Cursor, Query, sorted};
use crate::goals::{DeclarationId, Definition, Goal, Responder};
use ril_index::index::{Callable, Entry, Place, Topic, UnitId, holder};
use ril_index::libraries::is_library_unit;
use ril_index::outline::{Mark, Op, Storage};
use ril_index::symbol::{ClassId, INITIALIZE, Side, Sym};
use ril_index::world::{File, Location};

impl Query<'_> {
    /// Of a variable these are its writes, and of a local those that reach the read.
    pub fn definitions_at(&mut self, cursor: &Cursor) -> Vec<Location> {
        let Some(subject) = self.subject(cursor) else { return Vec::new() };
        sorted(match subject {
            Subject::Local(file, mark) => self.reaching_writes(file, mark),
            Subject::Declaration(unit, ordinal) => vec![self.world.name_location(unit, ordinal)],
            Subject::Naming(unit, ordinal) => {
                let definitions = self.named_definitions(unit, ordinal);
                definitions.iter().filter_map(|definition| self.declaration_location(definition.id())).collect()
            }
            Subject::Operation(site) if self.world.call(site).is_some() => self.called_declarations(site),
            Subject::Operation(place) => self.accesses(place, Topic::Writes),
        })
    }

    /// The reads and writes of a variable, the reads of a constant, or the places that spell a method's name.
    pub fn references_at(&mut self, cursor: &Cursor) -> Vec<Location> {
        let world = self.world;
        let Some(subject) = self.subject(cursor) else { return Vec::new() };
        sorted(match subject {
            Subject::Local(file, mark) => {
                let marks = file.marks.iter().filter(|other| other.variable == mark.variable);
                marks.map(|other| world.locate(other.place(file).unit, other.span)).collect()
            }
            Subject::Declaration(unit, ordinal) => self.uses_of_declaration(unit, ordinal),
            Subject::Naming(unit, ordinal) => self.uses_named(subject, world.unit(unit).method_names[ordinal].name),
            Subject::Operation(place) => match &world.body(place.unit)[place.op] {
                Op::Call(call) => self.uses_named(subject, call.name),
                Op::Constant { .. } | Op::SetConstant { .. } => self.accesses(place, Topic::Reads),
                _ => [self.accesses(place, Topic::Reads), self.accesses(place, Topic::Writes)].concat(),
            },
        })
    }

    /// The writes of a local that reach the mark, or all of them if none does.
    fn reaching_writes(&self, file: &File, mark: Mark) -> Vec<Location> {
        let place = mark.place(file);
        let sources = self.world.body(place.unit).sources(place.op);
        let reaches = |write: &&Mark| if mark.is_write { write.span == mark.span } else { sources.contains(&write.op) };
        let mut writes: Vec<&Mark> =
            file.marks.iter().filter(|other| other.variable == mark.variable && other.is_write).collect();
        if writes.iter().any(reaches) {
            writes.retain(reaches);
        }
        writes.iter().map(|write| self.world.locate(place.unit, write.span)).collect()
    }

    /// Namesakes count only where no class of the receiver has the method, and then the likeliest of them.
    fn called_declarations(&mut self, site: Place) -> Vec<Location> {
        let responders = self.solve(Goal::Responders(site));
        let (mut known, mut guessed) = (Vec::new(), Vec::new());
        for &responder in &responders {
            match responder {
                Responder::Declaration(declaration, false) => known.push(declaration),
                Responder::Declaration(declaration, true) => guessed.push(declaration),
                Responder::Method(method, Some(_)) => known.extend(self.library_method_behind(method)),
                Responder::Method(method, None) => guessed.extend(self.library_method_behind(method)),
                _ => {}
            }
        }
        if known.is_empty() {
            known = self.solver().likeliest_among(site, &guessed);
        }
        let declarations = if known.is_empty() { guessed } else { known };
        declarations.into_iter().filter_map(|declaration| self.declaration_location(declaration)).collect()
    }

    /// A macro may give only the type of a method that a library has written.
    fn library_method_behind(&mut self, method: Callable) -> Option<DeclarationId> {
        let (namespace, routine) = (&self.world.namespace, self.world.routine(method));
        let description = routine.description.as_ref().filter(|description| description.signature.is_some())?;
        let &receiver = namespace.receivers(namespace.side_of(description.owner)?).first()?;
        let lookup = self.solver().lookup(receiver, routine.name?);
        let specific =
            lookup.providers.iter().take_while(|provider| provider.position < namespace.specific_ancestors(receiver));
        let mut definitions = specific.flat_map(|provider| &provider.definitions);
        definitions.find(|definition| is_library_unit(definition.unit) && !definition.is_private).map(Definition::id)
    }

    /// `attr_accessor` names two methods at once, and both are meant.
    fn uses_of_declaration(&mut self, id: UnitId, ordinal: usize) -> Vec<Location> {
        let unit = self.world.unit(id);
        let mut uses = Vec::new();
        for (other, declaration) in unit.body.declarations.iter().enumerate() {
            if unit.name_spans[other] == unit.name_spans[ordinal] {
                uses.extend(self.uses_named(Subject::Declaration(id, other), declaration.name));
            }
        }
        uses
    }

    /// Where the subject's methods are called or named by that name. The calls of `initialize` are spelled `new`.
    fn uses_named(&mut self, subject: Subject, name: Sym) -> Vec<Location> {
        let world = self.world;
        let spells_name = |site: &Place| world.call(*site).is_some_and(|call| call.name == name || name == INITIALIZE);
        let methods = self.methods(subject);
        let sites = methods.iter().flat_map(|&method| self.callers(method));
        let mut uses: Vec<Location> = sites.filter(spells_name).map(|site| world.location(site)).collect();
        uses.retain(|location| location.span.start < location.span.end);
        uses.extend(self.namings(&methods, name));
        uses
    }

    /// Libraries count for where something is defined, but not for where it is used.
    fn listed_accesses(&self, topic: Topic) -> Vec<Entry> {
        match topic {
            Topic::Writes(_) => self.world.entries(topic).copied().collect(),
            _ => self.world.index.entries(topic).to_vec(),
        }
    }

    /// The reads or the writes of the variable or constant of the operation.
    fn accesses(&mut self, place: Place, topic: fn(Sym) -> Topic) -> Vec<Location> {
        let world = self.world;
        let body = world.body(place.unit);
        let mut solver = self.solver();
        match body[place.op] {
            Op::Read { name, storage, .. } | Op::Write { name, storage, .. } => {
                let own_side = solver.own_side(holder(body, place.op, storage));
                let lenders = body.variable_lenders.iter().filter_map(|&lender| world.namespace.class_of(lender));
                let sides: Vec<Side> = own_side.into_iter().chain(lenders.map(ClassId::instances)).collect();
                let namesakes = self.listed_accesses(topic(name)).into_iter();
                let same = namesakes.filter(|entry| {
                    let is_tied_to_class = own_side.is_some() && solver.own_side(entry.hint).is_some();
                    let is_ours = is_tied_to_class || storage == Storage::Global || !is_library_unit(entry.place.unit);
                    is_ours && (own_side.is_none() || sides.iter().any(|&side| solver.may_share(side, entry.hint)))
                });
                same.map(|entry| world.location(entry.place)).collect()
            }
            Op::Constant { name, .. } | Op::SetConstant { name, .. } => {
                let namesakes = self.listed_accesses(topic(name)).into_iter();
                let same = namesakes.filter(|entry| solver.is_same_constant(place, entry.place, name));
                same.map(|entry| world.location(entry.place)).collect()
            }
            _ => Vec::new(),
        }
    }
}
