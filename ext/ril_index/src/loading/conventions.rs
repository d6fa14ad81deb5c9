//! The files that may be loaded though no file of the project requires them.

use super::{Located, folder_of, name_of, parts_of, without_rb};
use crate::symbol::Texts;
use crate::world::File;

/// Their files are required by other projects, or autoloaded.
const LIBRARY_FOLDERS: [&str; 3] = ["lib", "app", "config"];

/// Their files are loaded by Rake, Rails or a test framework.
const TOOL_FOLDERS: [&str; 9] =
    ["tasks", "rakelib", "db", "support", "helpers", "factories", "matchers", "shared_examples", "step_definitions"];

/// The endings of the names of tests, of their helpers, and of the entry points of plugins.
const TOOL_ENDINGS: [&str; 5] = ["_test.rb", "_spec.rb", "helper.rb", "helpers.rb", "init.rb"];
const TOOL_BEGINNINGS: [&str; 2] = ["test_", "spec_"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Convention {
    /// An autoloader or another project may load it at any time.
    Library,
    /// A tool loads it, along with others of its kind.
    Tool,
}

impl Convention {
    pub(super) fn of(file: &Located, texts: &Texts) -> Option<Self> {
        let name = name_of(file.path);
        if is_written_for_a_tool(name) || is_unsaved(file) {
            Some(Convention::Tool)
        } else if lies_in(file, &LIBRARY_FOLDERS) {
            Some(Convention::Library)
        } else if lies_in(file, &TOOL_FOLDERS) || is_named_for_a_tool(name) {
            Some(Convention::Tool)
        } else if defines_its_namesake(file.file, texts) {
            Some(Convention::Library)
        } else {
            None
        }
    }
}

/// Such as `Rakefile`, `db.rake`, `config.ru`, `.irbrc` or a template. A script is `name.rb`, or has no extension.
pub fn is_written_for_a_tool(path: &[u8]) -> bool {
    let name = name_of(path);
    let has_other_extension = name.contains(&b'.') && !name.ends_with(b".rb");
    let is_like_rakefile = without_rb(name).ends_with(b"file") && name[0].is_ascii_uppercase();
    has_other_extension || is_like_rakefile
}

/// An editor's new buffer may yet become any file. The language server names it `/(digest).rb`.
fn is_unsaved(file: &Located) -> bool {
    file.path.starts_with(b"/(") && file.path.ends_with(b").rb")
}

fn is_named_for_a_tool(name: &[u8]) -> bool {
    TOOL_ENDINGS.iter().any(|ending| name.ends_with(ending.as_bytes()))
        || TOOL_BEGINNINGS.iter().any(|beginning| name.starts_with(beginning.as_bytes()))
}

/// The folders above the project, such as `/app` or `/var/lib`, count only if the user's path for the file names them.
/// That path tells of `lib` when the project is that folder alone.
fn lies_in(file: &Located, folders: &[&str]) -> bool {
    let mut around = parts_of(folder_of(file.inner_path)).chain(parts_of(folder_of(&file.file.source.path)));
    around.any(|folder| folders.iter().any(|name| name.as_bytes() == folder))
}

/// Whether `line_item.rb` defines `LineItem`, as an autoloader expects.
pub(super) fn defines_its_namesake(file: &File, texts: &Texts) -> bool {
    let Some(stem) = name_of(&file.source.path).strip_suffix(b".rb") else { return false };
    let opened = file.structure.definitions().filter_map(|opening| opening.path.as_ref());
    let assigned = file.structure.constants.iter().map(|assignment| &assignment.path);
    let mut names = opened.chain(assigned).filter_map(|path| path.names.last());
    names.any(|&name| letters_of(texts[name].as_bytes()).eq(letters_of(stem)))
}

fn letters_of(name: &[u8]) -> impl Iterator<Item = u8> {
    name.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase)
}
