//! The files that a file loads.

use super::Require;
use super::builder::Builder;
use super::calls::WrittenCall;
use crate::loading::is_indirect_require;
use crate::symbol::sym;
use ril_ir::{Id, Node, Value};

/// The usual spellings of the folder of the current file.
const OWN_FOLDER: [&[u8]; 3] = [b"__dir__", b"#{__dir__}", b"File.dirname(__FILE__)"];

impl Builder<'_> {
    pub fn note_require(&mut self, call: &WrittenCall<'_>) {
        let require = match (call.name, call.receiver, call.arguments) {
            ("require" | "require_relative" | "load", None, &[path, ..]) | ("autoload", _, &[_, path]) => {
                self.required_by(path)
            }
            ("require", Some(receiver), _) if self.is_bundler(receiver) => {
                Some(Require { feature: "Gemfile".into(), is_relative: false })
            }
            // ActiveSupport's `autoload` and Zeitwerk find a file by the name of its constant.
            ("autoload", None, [_]) | ("for_gem" | "for_gem_extension" | "push_dir", Some(_), _) => None,
            (name, receiver, [_, ..]) if is_indirect_require(self.program, receiver, name) => None,
            _ => return,
        };
        let Some(mut require) = require else {
            self.outline.structure.note_computed_require(self.program);
            return;
        };
        require.is_relative |= call.name == "require_relative";
        self.outline.structure.has_extension |= is_compiled(&require.feature);
        self.outline.requires.push(require);
    }

    fn is_bundler(&mut self, operand: Id) -> bool {
        self.path(operand).is_some_and(|path| path.names == [sym("Bundler")])
    }

    /// The path that an operand names. It is relative if it starts at the folder of this file.
    fn required_by(&self, operand: Id) -> Option<Require> {
        match self.text_of(operand) {
            Some(feature) => Some(Require { feature, is_relative: false }),
            None => Some(Require { feature: self.path_from_own_folder(operand)?, is_relative: true }),
        }
    }

    fn path_from_own_folder(&self, operand: Id) -> Option<String> {
        let program = self.program;
        let is_own_folder = |part: Id| OWN_FOLDER.contains(&program.source.slice(program.span(program.resolve(part))));
        match program[program.resolve(operand)] {
            Node::Interpolation { parts, .. } => match program[parts] {
                [folder, rest] if is_own_folder(folder) => Some(format!(".{}", self.text_of(rest)?)),
                _ => None,
            },
            Node::Call { name, arguments, .. } => match (&program[name], &program[arguments]) {
                ("expand_path", &[path, base]) | ("join", &[base, path]) if is_own_folder(base) => self.text_of(path),
                ("expand_path", &[path, base]) if matches!(program[base], Node::Literal { value: Value::File }) => {
                    Some(self.text_of(path)?.strip_prefix("../")?.into())
                }
                _ => None,
            },
            _ => None,
        }
    }
}

/// Whether the feature is named as compiled libraries are.
fn is_compiled(feature: &str) -> bool {
    let is_other_word = feature.ends_with("core_ext") || feature.ends_with("text");
    feature.ends_with(".so") || feature.ends_with("ext") && !is_other_word
}
