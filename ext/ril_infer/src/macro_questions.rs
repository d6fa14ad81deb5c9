//! What macros ask of a project. They run between its edits, so these take the classes as they were last resolved.

use crate::Project;
use ril_index::namespace::Class;
use ril_index::outline::{MacroSite, Setting};
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, Sym, class_named, sym};
use ril_ir::Id;
use rustc_hash::FxHashMap;

/// The statements that open each class, with the keys of their files.
pub(crate) type Openings = FxHashMap<ClassId, Vec<(Vec<u8>, Id)>>;

/// What one macro handles.
pub struct MacroRule {
    /// With none, it handles the classes themselves.
    pub names: Vec<String>,
    pub within: Option<String>,
}

/// A statement that a macro handles.
pub struct MacroMatch {
    pub key: Vec<u8>,
    pub statement: Id,
    /// The place of the rule.
    pub rule: usize,
    /// None if it is anonymous.
    pub class: Option<String>,
}

impl Project {
    /// In the files of the keys, or else in all. They come in the order of the files.
    pub fn macro_matches(&self, rules: &[MacroRule], keys: Option<&[Vec<u8>]>) -> Vec<MacroMatch> {
        let mut files: Vec<(&[u8], &[MacroSite])> = Vec::new();
        match keys {
            Some(keys) => {
                files.extend(keys.iter().filter_map(|key| Some((&key[..], &self.written.get(key)?.sites[..]))))
            }
            None => files.extend(self.written.iter().map(|(key, written)| (&key[..], &written.sites[..]))),
        }
        self.matches_among(rules, &files)
    }

    /// For the sites of files that need not be the project's.
    pub fn matches_among(&self, rules: &[MacroRule], files: &[(&[u8], &[MacroSite])]) -> Vec<MacroMatch> {
        let namespace = &self.world.namespace;
        let mut by_name = FxHashMap::<Option<Sym>, Vec<usize>>::default();
        for (index, rule) in rules.iter().enumerate() {
            let names = rule.names.iter().map(|name| Some(sym(name)));
            for name in names.chain(rule.names.is_empty().then_some(None)) {
                by_name.entry(name).or_default().push(index);
            }
        }
        let mut matches = Vec::new();
        for &(key, sites) in files {
            for site in sites {
                let Some(class) = namespace.class_of(site.owner.opening) else { continue };
                for &rule in by_name.get(&site.name).into_iter().flatten() {
                    if self.applies(&rules[rule], site, class) {
                        let known = &namespace.classes[&class];
                        let class = (!known.is_anonymous).then(|| known.name.clone());
                        matches.push(MacroMatch { key: key.to_vec(), statement: site.statement, rule, class });
                    }
                }
            }
        }
        matches
    }

    fn applies(&self, rule: &MacroRule, site: &MacroSite, class: ClassId) -> bool {
        let namespace = &self.world.namespace;
        let Some(within) = &rule.within else { return site.setting != Setting::Opening };
        let has_it = |class: ClassId| {
            namespace.may_be_a(class.instances(), within) || namespace.may_be_a(class.itself(), within)
        };
        match site.setting {
            _ if site.owner.singleton || namespace.classes[&class].is_anonymous => false,
            Setting::Opening | Setting::Method => false,
            Setting::Subclass => has_it(class) && namespace.name(class) != within,
            Setting::Body => has_it(class),
            Setting::Block => {
                has_it(class) || namespace.receivers(class.instances()).iter().any(|side| has_it(side.class))
            }
        }
    }

    /// The `class` and `module` statements that open it, each with the key of its file.
    pub fn openings_of(&self, name: &str) -> Vec<(Vec<u8>, Id)> {
        let all = self.openings.get_or_init(|| self.gather_openings());
        all.get(&class_named(name)).cloned().unwrap_or_default()
    }

    fn gather_openings(&self) -> Openings {
        let mut openings = Openings::default();
        for (key, written) in &self.written {
            for site in &written.openings {
                if let Some(class) = self.world.namespace.class_of(site.owner.opening) {
                    openings.entry(class).or_default().push((key.clone(), site.statement));
                }
            }
        }
        openings
    }

    /// Empty for what is no class or module. What macros have declared is left out, so that they need not run twice.
    pub fn ancestors_of(&self, name: &str) -> Vec<String> {
        let namespace = &self.world.namespace;
        let is_of_macro = |class: &Class| class.signature == Some(Origin::Generated) && !class.is_written();
        let mut names = namespace.ancestor_names(class_named(name));
        names.retain(|name| !namespace.classes.get(&class_named(name)).is_some_and(is_of_macro));
        names
    }

    /// The named classes of the project that inherit from it or include it. Sorted.
    pub fn descendants_of(&self, name: &str) -> Vec<String> {
        let namespace = &self.world.namespace;
        let mut names = Vec::new();
        for (id, class) in &namespace.classes {
            let is_listed = class.is_in_source && !class.is_anonymous && !class.is_module && class.name != name;
            if is_listed && namespace.may_be_a(id.instances(), name) {
                names.push(class.name.clone());
            }
        }
        names.sort_unstable();
        names
    }
}
