//! Where in the source an operation or a declaration stands.

use super::World;
use crate::index::{Place, UnitId};
use ril_ir::{Source, Span};
use std::sync::Arc;

/// A range of one file.
#[derive(Clone)]
pub struct Location {
    pub source: Arc<Source>,
    pub span: Span,
}

impl World {
    pub fn locate(&self, unit: UnitId, span: Span) -> Location {
        Location { source: self.source(unit).clone(), span }
    }

    pub fn location(&self, place: Place) -> Location {
        self.locate(place.unit, self.unit(place.unit).spans[place.op as usize])
    }

    /// Where the name of one of the unit's declarations is written.
    pub fn name_location(&self, unit: UnitId, ordinal: usize) -> Location {
        let in_unit = || self.locate(unit, self.unit(unit).name_spans[ordinal]);
        self.location_elsewhere(unit, ordinal).unwrap_or_else(in_unit)
    }

    fn location_elsewhere(&self, unit: UnitId, ordinal: usize) -> Option<Location> {
        let all = &self.unit(unit).defined_elsewhere;
        let (_, key, span) = &all[all.binary_search_by_key(&ordinal, |(other, ..)| *other).ok()?];
        let source = self.files.get(&**key).map(|file| &file.source).or_else(|| self.other_sources.get(&**key))?;
        (span.end as usize <= source.bytes.len()).then(|| Location { source: source.clone(), span: *span })
    }
}

impl Location {
    pub fn key(&self) -> (&[u8], Span) {
        (&self.source.path, self.span)
    }
}

/// As the command line spells it, with columns from 1.
impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let position = self.source.position(self.span.start);
        write!(f, "{}:{}:{}", String::from_utf8_lossy(&self.source.path), position.line, position.column + 1)
    }
}
