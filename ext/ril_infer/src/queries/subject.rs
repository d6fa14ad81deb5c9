//! What stands at a place in a file.

use super::*;
use ril_index::index::UnitId;
use ril_index::outline::{CallKind, Mark, Op};
use ril_index::world::File;
use ril_ir::Span;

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
}

impl<'a> Query<'a> {
    pub(super) fn offset(&self, cursor: &Cursor) -> Option<(&'a File, u32)> {
        let file = self.world.files.get(&cursor.path)?;
        let offset = file.source.offset(cursor.line, cursor.column)?;
        (file.source.position(offset).column == cursor.column).then_some((file, offset))
    }

    /// The smallest thing whose name the cursor is on, or else right after.
    pub(super) fn subject(&self, cursor: &Cursor) -> Option<Subject<'a>> {
        let (world, (file, offset)) = (self.world, self.offset(cursor)?);
        let touches = |span: Span| span.start <= offset && offset <= span.end;
        let mut found: Vec<_> =
            file.marks.iter().filter(|it| touches(it.span)).map(|&it| (it.span, Subject::Local(file, it))).collect();
        for (id, unit) in file.units.iter().map(|&it| (it, world.unit(it))).filter(|it| !it.1.body.is_generated) {
            for (ordinal, &span) in unit.name_spans.iter().enumerate().filter(|it| touches(*it.1)) {
                let is_spelled =
                    (span.end - span.start) as usize <= world.texts[unit.body.declarations[ordinal].name].len() + 3;
                found.extend(is_spelled.then_some((span, Subject::Declaration(id, ordinal))));
            }
            for op in unit.body.ids().filter(|&it| touches(unit.spans[it as usize])) {
                let is_named = match &unit.body[op] {
                    Op::Call(call) => call.kind != CallKind::Method || !call.is_implied,
                    other => matches!(
                        other,
                        Op::Read { .. } | Op::Write { .. } | Op::Constant { .. } | Op::SetConstant { .. }
                    ),
                };
                found.extend(is_named.then_some((unit.spans[op as usize], Subject::Operation(Place { unit: id, op }))));
            }
        }
        // In `x += 1` and `@x ||= 1`, the write is meant.
        let is_read = |it: &Subject| match *it {
            Subject::Local(_, mark) => !mark.is_write,
            Subject::Operation(place) => {
                matches!(world.body(place.unit)[place.op], Op::Read { .. } | Op::Constant { .. })
            }
            Subject::Declaration(..) => false,
        };
        found
            .into_iter()
            .min_by_key(|(span, it)| (span.end == offset, span.end - span.start, is_read(it)))
            .map(|it| it.1)
    }

    /// The innermost unit around the cursor.
    pub(super) fn unit_at(&self, cursor: &Cursor) -> Option<UnitId> {
        let (file, offset) = self.offset(cursor)?;
        let units = file.units.iter().map(|&it| (it, self.world.unit(it))).filter(|it| !it.1.body.is_generated);
        let around = units.filter(|it| it.1.span.start <= offset && offset < it.1.span.end);
        around.min_by_key(|it| it.1.span.end - it.1.span.start).map(|it| it.0).or(file.units.first().copied())
    }
}
