//! The layered automaton of one method. Its words are tuples: a symbol for each parameter, and then the outcome.

use crate::Symbol;
use std::collections::{BTreeMap, HashMap};

/// Two that are minimal and accept the same tuples are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// The first is the start. The one without edges is the end.
    states: Vec<Edges>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Label {
    Is(Symbol),
    /// The class is that of the earlier layers whose bits are set, and of no other.
    Same(u64),
}

type Edges = BTreeMap<Label, usize>;

impl Default for Automaton {
    fn default() -> Self {
        Self { states: vec![Edges::new()] }
    }
}

impl Automaton {
    /// All tuples have one length. Other tuples may share the states on its path, so it gets copies of them.
    pub fn insert(&mut self, tuple: &[Symbol]) {
        let mut state = 0;
        for (layer, symbol) in tuple.iter().enumerate() {
            let copy = self.states.len();
            let shared = self.states[state].insert(Label::after(&tuple[..layer], symbol), copy);
            self.states.push(shared.map(|it| self.states[it].clone()).unwrap_or_default());
            state = copy;
        }
    }

    pub fn accepts(&self, tuple: &[Symbol]) -> bool {
        let step = |state: usize, layer| self.states[state].get(&Label::after(&tuple[..layer], &tuple[layer])).copied();
        (0..tuple.len()).try_fold(0, step).is_some_and(|end| end != 0 && self.states[end].is_empty())
    }

    /// Joins the states that have the same edges, from the last layer up. It is also the union with no other.
    pub fn minimise(&mut self) {
        self.merge(&Self::default());
    }

    /// Adds the other's tuples, by walking both at once. The result is minimal.
    pub fn merge(&mut self, other: &Self) {
        let mut union =
            Union { sides: [self, other], states: vec![Edges::new()], done: HashMap::new(), known: HashMap::new() };
        union.states[0] = union.edges([Some(0), Some(0)]);
        self.states = union.states;
    }

    /// Visits in order the tuples whose every symbol passes the test of its layer.
    pub fn walk(&self, test: &impl Fn(usize, &Symbol) -> bool, visit: &mut impl FnMut(&[Symbol])) {
        self.walk_from(0, &mut Vec::new(), test, visit);
    }

    pub fn tuples(&self) -> Vec<Vec<Symbol>> {
        let mut all = Vec::new();
        self.walk(&|_, _| true, &mut |tuple| all.push(tuple.to_vec()));
        all
    }

    /// For each state, the states that it leads to, each with the labels of its parallel edges.
    pub fn bundles(&self) -> Vec<Vec<(usize, Vec<Label>)>> {
        let bundle = |edges: &Edges| {
            let mut by_target = BTreeMap::<usize, Vec<Label>>::new();
            edges.iter().for_each(|(label, &target)| by_target.entry(target).or_default().push(label.clone()));
            by_target.into_iter().collect()
        };
        self.states.iter().map(bundle).collect()
    }

    fn walk_from(
        &self,
        state: usize,
        tuple: &mut Vec<Symbol>,
        test: &impl Fn(usize, &Symbol) -> bool,
        visit: &mut impl FnMut(&[Symbol]),
    ) {
        if state != 0 && self.states[state].is_empty() {
            visit(tuple);
        }
        for (label, &next) in &self.states[state] {
            let symbol = match label {
                Label::Is(symbol) => symbol,
                Label::Same(mask) => &tuple[mask.trailing_zeros() as usize],
            };
            if test(tuple.len(), symbol) {
                tuple.push(symbol.clone());
                self.walk_from(next, tuple, test, visit);
                tuple.pop();
            }
        }
    }
}

impl Label {
    pub(crate) fn after(earlier: &[Symbol], symbol: &Symbol) -> Self {
        let equal =
            earlier.iter().take(64).enumerate().filter(|it| it.1 == symbol && matches!(symbol, Symbol::Class(_)));
        match equal.fold(0, |mask, (layer, _)| mask | 1 << layer) {
            0 => Label::Is(symbol.clone()),
            mask => Label::Same(mask),
        }
    }
}

struct Union<'a> {
    sides: [&'a Automaton; 2],
    states: Vec<Edges>,
    done: HashMap<[Option<usize>; 2], usize>,
    known: HashMap<Edges, usize>,
}

impl Union<'_> {
    fn edges(&mut self, pair: [Option<usize>; 2]) -> Edges {
        let both = [0, 1].map(|side| pair[side].map(|it| &self.sides[side].states[it]));
        let labels: std::collections::BTreeSet<&Label> = both.iter().flatten().flat_map(|it| it.keys()).collect();
        labels.into_iter().map(|label| (label.clone(), self.state(both.map(|it| it?.get(label).copied())))).collect()
    }

    fn state(&mut self, pair: [Option<usize>; 2]) -> usize {
        if let Some(&done) = self.done.get(&pair) {
            return done;
        }
        let edges = self.edges(pair);
        let state = *self.known.entry(edges).or_insert_with_key(|edges| {
            self.states.push(edges.clone());
            self.states.len() - 1
        });
        self.done.insert(pair, state);
        state
    }
}
