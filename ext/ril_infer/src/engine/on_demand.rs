//! The engine for one question at a time.
//!
//! A query works in rounds, each of which starts the goals up to a greater distance. When nothing is left to run, the
//! goals that it reached are final. One that runs out of budget keeps only the goals that it has finished. So a pruned
//! answer is made of what is near its goal.

use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// A new goal runs at once, up to this depth. That spares most second runs.
const MAX_NESTING: usize = 48;
/// A goal that reads this many others counts as one more run.
const READS_OF_RUN: usize = 16;
/// The share of the budget that is spent before a query may give up.
const PATIENT_SHARE: usize = 6;
/// The share of the budget that is kept for carrying what is known to the root.
const SETTLING_SHARE: usize = 5;

/// How far the first round goes.
const FIRST_HORIZON: u32 = 2;
/// How many runs a goal waits on the worklist when it is new, and else for each goal that it has read.
const DELAY_OF_NEW_GOAL: usize = 64;
const DELAY_OF_READ: usize = 8;

/// The distance of a goal that nothing has asked for yet.
const UNREACHED: u32 = u32::MAX;

pub trait Rules: Sized {
    type Goal: Copy + Eq + Hash;
    type Answer: Clone + Default;

    /// The answer, if it is more than the one that is `known`. It must not shrink when the answers that it reads grow.
    fn evaluate(
        &self,
        engine: &mut Engine<Self::Goal, Self::Answer>,
        goal: Self::Goal,
        known: &Self::Answer,
    ) -> Option<Self::Answer>;

    /// How much farther the goal is than the one that asks for it. Near goals run first.
    fn remoteness(&self, goal: Self::Goal) -> u32;

    /// Which of the growing answers of the rounds a pruned query gives.
    fn best(&self, rounds: &[Self::Answer]) -> usize;

    /// Whether more rounds would hardly give a better answer.
    fn is_enough(&self, rounds: &[Self::Answer]) -> bool;
}

#[derive(Clone)]
pub struct Budget {
    /// How many times goals may run.
    pub goals: usize,
    pub deadline: Option<Instant>,
    pub cancelled: Arc<AtomicBool>,
}

pub struct Engine<G, A> {
    indexes: FxHashMap<G, u32>,
    nodes: Vec<Node<G, A>>,
    free: Vec<u32>,
    /// What the running goals have read, innermost last.
    reads: Vec<u32>,
    nesting: usize,
    worklist: BinaryHeap<Reverse<(usize, u32)>>,
    /// The goals that this query has reached and that are not final.
    reached: Vec<u32>,
    runs: usize,
    /// After this many runs no new goal starts.
    last_start: usize,
    /// A new goal that is farther than this waits on the frontier for a later round.
    horizon: u32,
    frontier: BinaryHeap<Reverse<(u32, u32)>>,
    /// The distance of the innermost running goal, and how many new goals it has asked for.
    running: (u32, u32),
}

struct Node<G, A> {
    goal: G,
    answer: A,
    /// Sorted.
    dependencies: Vec<u32>,
    dependents: Vec<u32>,
    state: State,
    /// From the goal of the query that made it.
    distance: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    New,
    /// An answer that it read has grown.
    Stale,
    Current,
    Final,
    Wiped,
}

impl<G, A> Default for Engine<G, A> {
    fn default() -> Self {
        Self {
            indexes: FxHashMap::default(),
            nodes: Vec::new(),
            free: Vec::new(),
            reads: Vec::new(),
            nesting: 0,
            worklist: BinaryHeap::new(),
            reached: Vec::new(),
            runs: 0,
            last_start: 0,
            horizon: 0,
            frontier: BinaryHeap::new(),
            running: (0, 0),
        }
    }
}

impl<G: Copy + Eq + Hash, A: Clone + Default> Engine<G, A> {
    /// The answer, and whether it is final. Otherwise it was pruned, and is a part of the final one.
    pub fn solve(&mut self, rules: &impl Rules<Goal = G, Answer = A>, goal: G, budget: &Budget) -> (A, bool) {
        self.settle();
        self.running = (0, 0);
        (self.runs, self.last_start, self.horizon) = (0, budget.goals - budget.goals / SETTLING_SHARE, FIRST_HORIZON);
        self.ask(rules, goal);
        let root = self.reads.pop().expect("`ask` records its goal") as usize;
        let mut rounds = Vec::new();
        while self.drain(rules, budget) {
            while self
                .frontier
                .peek()
                .is_some_and(|Reverse((_, index))| self.nodes[*index as usize].state != State::New)
            {
                self.frontier.pop();
            }
            let Some(&Reverse((nearest, _))) = self.frontier.peek() else {
                self.reached.drain(..).for_each(|index| self.nodes[index as usize].state = State::Final);
                return (self.nodes[root].answer.clone(), true);
            };
            rounds.push(self.nodes[root].answer.clone());
            if self.runs >= self.last_start || self.runs >= budget.goals / PATIENT_SHARE && rules.is_enough(&rounds) {
                break;
            }
            self.horizon = nearest.max(self.horizon + self.horizon / 4 + 1);
            while let Some(&Reverse((_, index))) =
                self.frontier.peek().filter(|Reverse((distance, _))| *distance <= self.horizon)
            {
                self.frontier.pop();
                self.schedule(index);
            }
        }
        self.worklist.clear();
        self.frontier.clear();
        rounds.push(self.nodes[root].answer.clone());
        (rounds.swap_remove(rules.best(&rounds)), false)
    }

    /// Runs goals until all within the horizon agree. False if the budget ends first.
    fn drain(&mut self, rules: &impl Rules<Goal = G, Answer = A>, budget: &Budget) -> bool {
        while let Some(Reverse((_, index))) = self.worklist.pop() {
            let is_late = || budget.deadline.is_some_and(|deadline| Instant::now() >= deadline);
            if self.runs >= budget.goals || budget.cancelled.load(Ordering::Relaxed) || is_late() {
                return false;
            }
            let node = &self.nodes[index as usize];
            match node.state {
                State::New if self.runs >= self.last_start => self.frontier.push(Reverse((node.distance, index))),
                State::New | State::Stale => self.run(rules, index),
                _ => {}
            }
        }
        true
    }

    /// Wipes the goals that the last query left unfinished, with all that read them. The others are final.
    pub fn settle(&mut self) {
        let mut unfinished = std::mem::take(&mut self.reached);
        unfinished.retain(|&index| {
            let state = &mut self.nodes[index as usize].state;
            std::mem::replace(state, State::Final) != State::Current
        });
        self.wipe_nodes(unfinished);
    }

    /// For a running goal: the answer so far of another, on which it then depends.
    pub fn ask(&mut self, rules: &impl Rules<Goal = G, Answer = A>, goal: G) -> A {
        let index = self.node(goal, State::New);
        let node = &mut self.nodes[index as usize];
        if node.state == State::New {
            if node.distance == UNREACHED {
                self.reached.push(index);
            }
            let (base, breadth) = &mut self.running;
            *breadth += 1;
            let distance = *base + rules.remoteness(goal) + breadth.ilog2();
            let is_nearer = distance < node.distance;
            node.distance = node.distance.min(distance);
            if distance > self.horizon || self.runs >= self.last_start {
                if is_nearer {
                    self.frontier.push(Reverse((distance, index)));
                }
            } else if self.nesting < MAX_NESTING {
                self.run(rules, index);
            } else {
                self.schedule(index);
            }
        }
        self.reads.push(index);
        self.nodes[index as usize].answer.clone()
    }

    /// For a running goal: it depends on an atomic goal, whose answer is kept outside the engine.
    pub fn touch(&mut self, atomic: G) {
        if self.nesting > 0 {
            let index = self.node(atomic, State::Final);
            if self.reads.last() != Some(&index) {
                self.reads.push(index);
            }
        }
    }

    /// Forgets the goals, and all that depended on them.
    pub fn wipe(&mut self, goals: impl IntoIterator<Item = G>) {
        self.settle();
        self.wipe_nodes(goals.into_iter().filter_map(|goal| self.indexes.get(&goal).copied()).collect());
    }

    fn wipe_nodes(&mut self, mut pending: Vec<u32>) {
        let mut survivors = Vec::new();
        while let Some(index) = pending.pop() {
            let node = &mut self.nodes[index as usize];
            if std::mem::replace(&mut node.state, State::Wiped) != State::Wiped {
                pending.extend(std::mem::take(&mut node.dependents));
                survivors.extend(std::mem::take(&mut node.dependencies));
                node.answer = A::default();
                self.indexes.remove(&node.goal);
                self.free.push(index);
            }
        }
        survivors.retain(|&index| self.nodes[index as usize].state != State::Wiped);
        survivors.sort_unstable();
        survivors.dedup();
        for index in survivors {
            let mut dependents = std::mem::take(&mut self.nodes[index as usize].dependents);
            dependents.retain(|&index| self.nodes[index as usize].state != State::Wiped);
            self.nodes[index as usize].dependents = dependents;
        }
    }

    /// The goals that this one has read, with their answers.
    pub fn dependencies(&self, goal: G) -> impl Iterator<Item = (G, &A)> {
        let indexes = self.indexes.get(&goal).into_iter().flat_map(|&index| &self.nodes[index as usize].dependencies);
        indexes.map(|&index| &self.nodes[index as usize]).map(|node| (node.goal, &node.answer))
    }

    /// How many times goals ran for the last query.
    pub fn runs(&self) -> usize {
        self.runs
    }

    /// How many goals are cached.
    pub fn size(&self) -> usize {
        self.indexes.len()
    }

    fn node(&mut self, goal: G, state: State) -> u32 {
        *self.indexes.entry(goal).or_insert_with(|| {
            let (answer, dependencies, dependents) = (A::default(), Vec::new(), Vec::new());
            let node = Node { goal, answer, dependencies, dependents, state, distance: UNREACHED };
            match self.free.pop() {
                Some(index) => {
                    self.nodes[index as usize] = node;
                    index
                }
                None => {
                    self.nodes.push(node);
                    self.nodes.len() as u32 - 1
                }
            }
        })
    }

    /// A goal that reads much waits longer, so that one run of it sees many changes.
    fn schedule(&mut self, index: u32) {
        let node = &self.nodes[index as usize];
        let delay = if node.state == State::New { DELAY_OF_NEW_GOAL } else { DELAY_OF_READ * node.dependencies.len() };
        self.worklist.push(Reverse((self.runs + self.worklist.len().min(delay * 4) + delay, index)));
    }

    fn run(&mut self, rules: &impl Rules<Goal = G, Answer = A>, index: u32) {
        let (goal, start) = (self.nodes[index as usize].goal, self.reads.len());
        self.nodes[index as usize].state = State::Current;
        self.runs += 1;
        self.nesting += 1;
        self.reads.push(index);
        let outer = std::mem::replace(&mut self.running, (self.nodes[index as usize].distance, 0));
        let known = self.nodes[index as usize].answer.clone();
        let grown = rules.evaluate(self, goal, &known);
        self.running = outer;
        self.nesting -= 1;
        self.runs += (self.reads.len() - start) / READS_OF_RUN;
        self.record(index, start);
        let Some(answer) = grown else { return };
        self.nodes[index as usize].answer = answer;
        for at in 0..self.nodes[index as usize].dependents.len() {
            let dependent = self.nodes[index as usize].dependents[at];
            let node = &mut self.nodes[dependent as usize];
            if node.state == State::Current {
                node.state = State::Stale;
                self.schedule(dependent);
            }
        }
    }

    /// The read at `start` only marks where those of the goal begin.
    fn record(&mut self, index: u32, start: usize) {
        self.reads[start + 1..].sort_unstable();
        let mut dependencies = std::mem::take(&mut self.nodes[index as usize].dependencies);
        let known = dependencies.len();
        for &read in &self.reads[start + 1..] {
            if dependencies.last() != Some(&read) && dependencies[..known].binary_search(&read).is_err() {
                dependencies.push(read);
                self.nodes[read as usize].dependents.push(index);
            }
        }
        if known > 0 && dependencies.len() > known {
            dependencies.sort();
        }
        self.reads.truncate(start);
        self.nodes[index as usize].dependencies = dependencies;
    }
}

#[cfg(test)]
mod tests;
