//! What stands at a place in a file.

use super::Query;
use ril_index::index::{Place, UnitId};
use ril_index::outline::{CallKind, Mark, Op, Unit};
use ril_index::world::File;
use ril_ir::Span;

/// The name of a method may be written as `:"name"`. A longer span is code that computes the name.
const MAX_QUOTING: usize = 3;

/// The line counts from 1, and the column counts characters from 0.
#[derive(Clone)]
pub struct Cursor {
    pub path: Vec<u8>,
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Local(&'a File, Mark),
    /// A call, a constant, or a variable that is not local.
    Operation(Place),
    /// By its place among those of the unit.
    Declaration(UnitId, usize),
    /// A symbol that names a method, by its place among those of the unit.
    Naming(UnitId, usize),
}

impl<'a> Query<'a> {
    /// None if the project has no such file, or the file no such position.
    pub(super) fn offset(&self, cursor: &Cursor) -> Option<(&'a File, u32)> {
        let file = self.world.files.get(&cursor.path)?;
        let offset = file.source.offset(cursor.line, cursor.column)?;
        (file.source.position(offset).column == cursor.column).then_some((file, offset))
    }

    /// The smallest thing whose name the cursor is on, or else right after.
    pub(super) fn subject(&self, cursor: &Cursor) -> Option<Subject<'a>> {
        let (file, offset) = self.offset(cursor)?;
        // In `x += 1` and `@x ||= 1`, the write is meant.
        let rank = |&(span, subject): &(Span, Subject)| (span.end == offset, length(span), self.is_read(subject));
        self.subjects_touching(file, offset).into_iter().min_by_key(rank).map(|(_, subject)| subject)
    }

    /// The innermost unit around the cursor.
    pub(super) fn unit_at(&self, cursor: &Cursor) -> Option<UnitId> {
        let (file, offset) = self.offset(cursor)?;
        let around = self.written_units(file).filter(|(_, unit)| (unit.span.start..unit.span.end).contains(&offset));
        match around.min_by_key(|(_, unit)| length(unit.span)) {
            Some((innermost, _)) => Some(innermost),
            None => file.units.first().copied(),
        }
    }

    /// Each with the span of its name.
    fn subjects_touching(&self, file: &'a File, offset: u32) -> Vec<(Span, Subject<'a>)> {
        // What macros insert has empty spans.
        let touches = |span: Span| span.start <= offset && offset <= span.end && span.start < span.end;
        let mut found = Vec::new();
        for &mark in file.marks.iter().filter(|mark| touches(mark.span)) {
            found.push((mark.span, Subject::Local(file, mark)));
        }
        for (id, unit) in self.written_units(file) {
            for (ordinal, &span) in unit.name_spans.iter().enumerate() {
                let name = unit.body.declarations[ordinal].name;
                if touches(span) && length(span) <= self.world.texts[name].len() + MAX_QUOTING {
                    found.push((span, Subject::Declaration(id, ordinal)));
                }
            }
            for (ordinal, naming) in unit.method_names.iter().enumerate() {
                if touches(naming.span) {
                    found.push((naming.span, Subject::Naming(id, ordinal)));
                }
            }
            for op in unit.body.ids() {
                let span = unit.spans[op as usize];
                if touches(span) && is_written_by_name(&unit.body[op]) {
                    found.push((span, Subject::Operation(Place { unit: id, op })));
                }
            }
        }
        found
    }

    /// Those that have source of their own.
    fn written_units(&self, file: &'a File) -> impl Iterator<Item = (UnitId, &'a Unit)> {
        let units = file.units.iter().map(|&id| (id, self.world.unit(id)));
        units.filter(|(_, unit)| !unit.body.is_generated)
    }

    fn is_read(&self, subject: Subject) -> bool {
        match subject {
            Subject::Local(_, mark) => !mark.is_write,
            Subject::Operation(place) => {
                matches!(self.world.body(place.unit)[place.op], Op::Read { .. } | Op::Constant { .. })
            }
            Subject::Declaration(..) => false,
            Subject::Naming(..) => true,
        }
    }
}

fn is_written_by_name(op: &Op) -> bool {
    match op {
        Op::Call(call) => call.kind != CallKind::Method || !call.is_implied,
        Op::Read { .. } | Op::Write { .. } | Op::Constant { .. } | Op::SetConstant { .. } => true,
        _ => false,
    }
}

fn length(span: Span) -> usize {
    (span.end - span.start) as usize
}
