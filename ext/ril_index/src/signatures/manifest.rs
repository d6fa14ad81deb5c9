//! `manifest.yaml`, in which a folder of signatures names the standard libraries that it builds on:
//!
//! ```yaml
//! dependencies:
//!   - name: uri
//! ```

/// The format has nothing but that list, so each `name:` is a dependency, in YAML's block style or its flow style.
pub(super) fn dependencies(text: &str) -> Vec<String> {
    let is_separator = |letter: char| letter.is_whitespace() || "{}[],:'\"".contains(letter);
    let uncommented = text.lines().filter_map(|line| line.split('#').next());
    let mut words = uncommented.flat_map(|line| line.split(is_separator)).filter(|word| !word.is_empty());
    let mut names = Vec::new();
    while let Some(word) = words.next() {
        if word == "name"
            && let Some(name) = words.next()
        {
            names.push(name.to_owned());
        }
    }
    names
}
