//! The native half of `RIL::Rewriter`.

use crate::errors::{catch_panic, usage_error};
use crate::node::Node;
use crate::program::Program;
use crate::values::bytes_of;
use crate::workers::Job;
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, RString, Ruby, Symbol, Value, function};
use ril_flow::File;
use ril_ir::Id;
use ril_lower::{Edit, Hole, Template};
use std::sync::Arc;

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("rewrite", function!(rewrite, 2))
}

/// Each edit is a node and its replacements, which `RIL::Template` has encoded.
fn rewrite(ruby: &Ruby, program: &Program, edits: RArray) -> Result<Program, Error> {
    let reader = Reader { ruby, program };
    let edit = |edit| {
        let (node, replacements) = <(Value, Value)>::try_convert(edit)?;
        Ok(Edit { node: reader.node(node)?, replacements: reader.holes(replacements)? })
    };
    let edits = edits.into_iter().map(edit).collect::<Result<Vec<_>, Error>>()?;
    let file = program.0.clone();
    // The old program comes back too, so that its last owner is a thread of Ruby's.
    let job =
        Job::start(ruby, move || (catch_panic(|| ril_lower::rewrite(&file.program, edits).map(File::new)), file))?;
    let (result, old) = job.wait(ruby)?;
    result.map(|file| Program::new(ruby, file)).map_err(|failure| failure.into_error(ruby, &old.program.source.path))
}

struct Reader<'a> {
    ruby: &'a Ruby,
    program: &'a Program,
}

impl Reader<'_> {
    fn node(&self, value: Value) -> Result<Id, Error> {
        let node = <&Node>::try_convert(value)?;
        let is_own = Arc::ptr_eq(&node.file, &self.program.0);
        is_own.then_some(node.id).ok_or_else(|| usage_error(self.ruby, "a replacement holds a node of another program"))
    }

    fn holes(&self, list: Value) -> Result<Vec<Hole>, Error> {
        RArray::try_convert(list)?.into_iter().map(|hole| self.hole(hole)).collect()
    }

    /// A hole is an array that starts with its sort.
    fn hole(&self, hole: Value) -> Result<Hole, Error> {
        let hole = RArray::try_convert(hole)?;
        let (sort, first) = (hole.entry::<Symbol>(0)?.name()?, hole.entry::<Value>(1)?);
        Ok(match &*sort {
            "node" => Hole::Node(self.node(first)?),
            "template" => {
                Hole::Template(Template { holes: self.holes(first)?, text: hole.entry(2)?, shown: hole.entry(3)? })
            }
            "sequence" => Hole::Sequence(self.holes(first)?),
            "array" => Hole::Array(self.holes(first)?),
            "hash" => Hole::Hash(self.holes(first)?.into_iter().zip(self.holes(hole.entry(2)?)?).collect()),
            "boolean" => Hole::Boolean(first.to_bool()),
            "integer" => Hole::Integer(String::try_convert(first)?),
            "float" => Hole::Float(String::try_convert(first)?),
            "string" | "symbol" => Hole::Text {
                bytes: bytes_of(RString::try_convert(first)?),
                is_symbol: sort == "symbol",
                is_utf8: hole.entry(2)?,
            },
            _ => Hole::Nil,
        })
    }
}
