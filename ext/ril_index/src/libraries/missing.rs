//! The libraries that a project asks for and that are not installed.

/// Modules are top-level ones, spelled as gems and features are: `active_support` stands for `ActiveSupport`.
#[derive(Clone, Default, PartialEq)]
pub struct Missing {
    pub is_any: bool,
    /// Those that the missing libraries are named after.
    pub modules: Vec<String>,
    /// The same where the module is the project's own, so that they only add to it, as `shop-pro` does to `Shop`.
    pub extended_modules: Vec<String>,
}

impl Missing {
    pub(crate) fn may_define(&self, module: &str) -> bool {
        is_among(&self.modules, module)
    }

    pub fn may_extend(&self, module: &str) -> bool {
        is_among(&self.extended_modules, module)
    }
}

fn is_among(spellings: &[String], module: &str) -> bool {
    spellings.iter().any(|spelling| letters_of(spelling).eq(letters_of(module)))
}

fn letters_of(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(u8::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase())
}
