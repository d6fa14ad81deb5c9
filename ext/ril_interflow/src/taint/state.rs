//! What holds at one point of a function. The heap is not here: it only grows, and all points share it.

use super::place::{Key, Place};
use super::value::Value;
use ril_index::symbol::Sym;
use ril_ir::Var;
use smallvec::SmallVec;

#[derive(Clone, Default)]
pub struct State {
    /// Otherwise the rest means nothing.
    pub is_reached: bool,
    /// Sorted.
    variables: Vec<(Var, Binding)>,
    /// The parts of single objects whose last write is known. They hide what the heap says.
    pub overrides: Vec<((Place, Key), Value)>,
    /// What has passed a test on every way here.
    pub cleaned: Subjects,
    /// `$~`
    pub last_match: Value,
}

#[derive(Clone, Default)]
pub struct Binding {
    pub value: Value,
    pub verdict: Verdict,
}

/// An expression that gives the same each time, such as `options[:order]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subject {
    pub base: Base,
    /// One for each instance variable, and for each call with its literal arguments.
    pub steps: SmallVec<[Sym; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    This,
    Variable(Var),
    /// Only in a summary.
    Parameter(u32),
}

pub type Subjects = Vec<Subject>;

/// What is clean if a value is truthy, and what if it is not. None for what it never is.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub if_true: Option<Subjects>,
    pub if_false: Option<Subjects>,
}

impl Default for Verdict {
    fn default() -> Self {
        Self { if_true: Some(Vec::new()), if_false: Some(Vec::new()) }
    }
}

impl Verdict {
    pub const NEVER: Verdict = Verdict { if_true: None, if_false: None };

    pub fn always(truth: bool) -> Self {
        Self { if_true: truth.then(Vec::new), if_false: (!truth).then(Vec::new) }
    }

    pub fn cleaning(subjects: Subjects) -> Self {
        Self { if_true: Some(subjects), ..Self::default() }
    }

    pub fn negated(self) -> Self {
        Self { if_true: self.if_false, if_false: self.if_true }
    }

    pub fn on(&self, truth: bool) -> &[Subject] {
        (if truth { &self.if_true } else { &self.if_false }).as_deref().unwrap_or_default()
    }

    pub fn lists(&mut self) -> impl Iterator<Item = &mut Subjects> {
        self.if_true.iter_mut().chain(&mut self.if_false)
    }

    /// Keeps what both say. Gives whether that is less.
    pub fn meet(&mut self, other: &Verdict) -> bool {
        meet(&mut self.if_true, &other.if_true) | meet(&mut self.if_false, &other.if_false)
    }
}

/// None stands for all subjects.
pub fn meet(own: &mut Option<Subjects>, other: &Option<Subjects>) -> bool {
    match (own, other) {
        (_, None) => false,
        (Some(own), Some(other)) => keep_common(own, other),
        (own @ None, other) => {
            own.clone_from(other);
            true
        }
    }
}

fn keep_common(own: &mut Subjects, other: &Subjects) -> bool {
    let count = own.len();
    own.retain(|subject| other.contains(subject));
    own.len() < count
}

impl State {
    pub fn reached() -> Self {
        Self { is_reached: true, ..Self::default() }
    }

    pub fn get(&self, variable: Var) -> Option<&Binding> {
        self.position(variable).ok().map(|position| &self.variables[position].1)
    }

    pub fn set(&mut self, variable: Var, binding: Binding) {
        match self.position(variable) {
            Ok(position) => self.variables[position].1 = binding,
            Err(position) => self.variables.insert(position, (variable, binding)),
        }
    }

    fn position(&self, variable: Var) -> Result<usize, usize> {
        self.variables.binary_search_by_key(&variable, |&(other, _)| other)
    }

    pub fn drop_variables(&mut self, is_gone: impl Fn(Var) -> bool) {
        self.variables.retain(|&(variable, _)| !is_gone(variable));
        self.cleaned.retain(|subject| !matches!(subject.base, Base::Variable(variable) if is_gone(variable)));
    }

    pub fn override_of(&self, place: Place, key: Key) -> Option<&Value> {
        self.overrides.iter().find(|(cell, _)| *cell == (place, key)).map(|(_, value)| value)
    }

    pub fn set_override(&mut self, place: Place, key: Key, value: Value) {
        self.overrides.retain(|(cell, _)| *cell != (place, key));
        self.overrides.push(((place, key), value));
    }

    /// For the subjects that may be something else now.
    pub fn forget(&mut self, is_changed: impl Fn(&Subject) -> bool) {
        let of_variables = self.variables.iter_mut().flat_map(|(_, binding)| binding.verdict.lists());
        for subjects in of_variables.chain([&mut self.cleaned]) {
            subjects.retain(|subject| !is_changed(subject));
        }
    }

    /// Gives whether it has changed.
    pub fn join(&mut self, other: &State) -> bool {
        if !self.is_reached || !other.is_reached {
            if other.is_reached {
                self.clone_from(other);
            }
            return other.is_reached;
        }
        let mut has_changed = self.last_match.add(&other.last_match) | keep_common(&mut self.cleaned, &other.cleaned);
        has_changed |= self.join_variables(other);
        let count = self.overrides.len();
        self.overrides.retain_mut(|((place, key), value)| {
            other.override_of(*place, *key).inspect(|theirs| has_changed |= value.add(theirs)).is_some()
        });
        has_changed || self.overrides.len() < count
    }

    /// A variable that one side lacks is nil there.
    fn join_variables(&mut self, other: &State) -> bool {
        let (nil, mut has_changed) = (Verdict::always(false), false);
        for (variable, own) in &mut self.variables {
            if other.get(*variable).is_none() {
                has_changed |= own.verdict.meet(&nil);
            }
        }
        for (variable, theirs) in &other.variables {
            let position = self.position(*variable).unwrap_or_else(|position| {
                self.variables.insert(position, (*variable, Binding { value: Value::default(), verdict: nil.clone() }));
                position
            });
            let own = &mut self.variables[position].1;
            has_changed |= own.value.add(&theirs.value) | own.verdict.meet(&theirs.verdict);
        }
        has_changed
    }
}
