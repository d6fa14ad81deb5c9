//! The libraries that a project asks for and that are not installed.

#[derive(Clone, Default, PartialEq)]
pub struct Missing {
    /// The letters of the top-level modules that they are taken to define.
    modules: Vec<String>,
    is_any: bool,
}

impl Missing {
    /// `modules` are spelled as gems and features are, such as `active_support` for `ActiveSupport`.
    pub fn new(is_any: bool, modules: &[String]) -> Self {
        Self { modules: modules.iter().map(|name| letters_of(name)).collect(), is_any }
    }

    pub fn is_any(&self) -> bool {
        self.is_any
    }

    pub(crate) fn may_define(&self, top_level_module: &str) -> bool {
        !self.modules.is_empty() && self.modules.contains(&letters_of(top_level_module))
    }
}

fn letters_of(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect()
}
