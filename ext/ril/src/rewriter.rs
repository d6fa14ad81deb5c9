//! The native half of `RIL::Rewriter`.

use crate::errors::{catch_panic, usage_error};
use crate::node::Node;
use crate::program::Program;
use crate::records::{RecordClass, field, list};
use crate::values::bytes_of;
use crate::workers::Job;
use magnus::prelude::*;
use magnus::value::{Qfalse, Qtrue};
use magnus::{Error, RArray, RModule, Ruby, Value, function};
use ril_flow::File;
use ril_ir::Id;
use ril_lower::{Edit, Hole, Template};
use std::sync::Arc;

static CODE: RecordClass = RecordClass::new("CodeHole", &["text", "shown", "holes"]);
static SEQUENCE: RecordClass = RecordClass::new("SequenceHole", &["holes"]);
static ARRAY: RecordClass = RecordClass::new("ArrayHole", &["holes"]);
static HASH: RecordClass = RecordClass::new("HashHole", &["key_holes", "value_holes"]);
static INTEGER: RecordClass = RecordClass::new("IntegerHole", &["spelling"]);
static FLOAT: RecordClass = RecordClass::new("FloatHole", &["spelling"]);
static TEXT: RecordClass = RecordClass::new("TextHole", &["text", "symbol", "utf8"]);

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("rewrite", function!(rewrite, 2))
}

/// Makes the `NodeEdit`s.
fn rewrite(ruby: &Ruby, program: &Program, edits: RArray) -> Result<Program, Error> {
    let reader = Reader { ruby, program };
    let edits = list(edits, |edit| {
        Ok(Edit { node: reader.node(field(edit, "node")?)?, replacements: reader.holes(edit, "replacements")? })
    })?;
    let file = program.0.clone();
    // The old program comes back too, so that its last owner is a thread of Ruby's.
    let job =
        Job::start(ruby, move || (catch_panic(|| ril_lower::rewrite(&file.program, edits).map(File::new)), file))?;
    let (result, old) = job.wait(ruby)?;
    result.map(|file| Program::new(ruby, file)).map_err(|failure| failure.into_error(ruby, &old.program.source.path))
}

/// Reads the nodes and the holes that are meant for one program.
pub struct Reader<'a> {
    pub ruby: &'a Ruby,
    pub program: &'a Program,
}

impl Reader<'_> {
    pub fn node(&self, node: &Node) -> Result<Id, Error> {
        if !Arc::ptr_eq(&node.file, &self.program.0) {
            return Err(usage_error(self.ruby, "a replacement holds a node of another program"));
        }
        Ok(node.id)
    }

    /// The holes that one member of a record lists.
    fn holes(&self, record: Value, member: &str) -> Result<Vec<Hole>, Error> {
        list(field(record, member)?, |hole| self.hole(hole))
    }

    /// A node, `nil`, `true` and `false` stand for themselves. All else is a record.
    pub fn hole(&self, hole: Value) -> Result<Hole, Error> {
        let is = |class: &RecordClass| class.is_class_of(self.ruby, hole);
        Ok(if hole.is_nil() {
            Hole::Nil
        } else if Qtrue::from_value(hole).is_some() || Qfalse::from_value(hole).is_some() {
            Hole::Boolean(hole.to_bool())
        } else if is(&CODE)? {
            let holes = self.holes(hole, "holes")?;
            Hole::Template(Template { holes, text: field(hole, "text")?, shown: field(hole, "shown")? })
        } else if is(&SEQUENCE)? {
            Hole::Sequence(self.holes(hole, "holes")?)
        } else if is(&ARRAY)? {
            Hole::Array(self.holes(hole, "holes")?)
        } else if is(&HASH)? {
            let keys = self.holes(hole, "key_holes")?;
            let values = self.holes(hole, "value_holes")?;
            Hole::Hash(keys.into_iter().zip(values).collect())
        } else if is(&INTEGER)? {
            Hole::Integer(field(hole, "spelling")?)
        } else if is(&FLOAT)? {
            Hole::Float(field(hole, "spelling")?)
        } else if is(&TEXT)? {
            let bytes = bytes_of(field(hole, "text")?);
            Hole::Text { bytes, is_symbol: field(hole, "symbol")?, is_utf8: field(hole, "utf8")? }
        } else {
            Hole::Node(self.node(<&Node>::try_convert(hole)?)?)
        })
    }
}
