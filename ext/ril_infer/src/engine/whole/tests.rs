//! The engine on goals that know no Ruby: which vertices of a graph each one reaches.

use super::*;
use crate::engine::Set;

const SHARDS: u32 = 7;

/// The edges from each vertex. A vertex whose number ends in 9 belongs to a later tier.
struct Graph {
    edges: Vec<Vec<u32>>,
    /// An answer of this size grows no further, so it shows in which order its members came.
    limit: usize,
}

impl Graph {
    fn random(size: u32, limit: usize) -> Self {
        let target = |vertex: u32, factor: u32| (vertex * factor + factor / 2) % size;
        Self { edges: (0..size).map(|vertex| vec![target(vertex, 31), target(vertex, 47)]).collect(), limit }
    }

    fn solve(&self, threads: usize, progress: &Progress) -> Result<Vec<Vec<u32>>, Cancelled> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start");
        let mut engine = Engine::new(self, SHARDS, progress);
        let ask_for_own = |graph: &Graph, shard: &mut ShardOf<Graph>| {
            for vertex in (shard.id()..graph.edges.len() as u32).step_by(SHARDS as usize) {
                shard.ask(graph, vertex);
            }
        };
        pool.install(|| engine.solve(|graph, shard| ask_for_own(graph, shard)))?;
        let mut answers = vec![Vec::new(); self.edges.len()];
        for (vertex, answer) in engine.into_shards().iter().flat_map(Shard::answers) {
            answers[vertex as usize] = answer.to_vec();
        }
        Ok(answers)
    }

    fn reached_from(&self, start: u32) -> Vec<u32> {
        let (mut reached, mut pending) = (std::collections::BTreeSet::new(), vec![start]);
        while let Some(vertex) = pending.pop() {
            if reached.insert(vertex) {
                pending.extend(&self.edges[vertex as usize]);
            }
        }
        reached.into_iter().collect()
    }
}

/// Only the even vertices are spelled out, so that goals are kept in both ways.
impl Fingerprinted for u32 {
    fn fingerprint(self) -> u64 {
        self.into()
    }

    fn from_fingerprint(fingerprint: u64) -> Option<Self> {
        fingerprint.is_multiple_of(2).then_some(fingerprint as u32)
    }
}

impl Rules for Graph {
    type Goal = u32;
    type Answer = Set<u32>;
    type History = ();

    fn evaluate(&self, shard: &mut ShardOf<Self>, vertex: u32, known: &Set<u32>, (): &mut ()) -> Option<Set<u32>> {
        if known.len() >= self.limit {
            return None;
        }
        let mut found = vec![vertex];
        for &next in &self.edges[vertex as usize] {
            found.extend_from_slice(shard.ask(self, next));
        }
        known.with(found)
    }

    fn home(&self, vertex: u32) -> Option<ShardId> {
        Some(vertex % SHARDS)
    }

    fn tier(&self, vertex: u32) -> Tier {
        Tier::from(vertex % 10 == 9)
    }

    fn delay(&self, vertex: u32) -> u8 {
        (vertex % 3) as u8
    }
}

impl Workplace for Graph {
    type Goal = u32;
    type Answer = Set<u32>;
    type History = ();
    type Rules<'a> = Graph;

    fn with_rules(&self, work: impl FnOnce(&Graph)) {
        work(self);
    }
}

#[test]
fn finds_the_least_fixpoint_across_shards_cycles_and_tiers() {
    let graph = Graph::random(200, usize::MAX);
    let expected: Vec<_> = (0..200).map(|vertex| graph.reached_from(vertex)).collect();
    assert_eq!(graph.solve(2, &Progress::default()).ok(), Some(expected));
}

#[test]
fn stops_answers_at_the_same_point_on_any_number_of_threads() {
    let graph = Graph::random(500, 5);
    let alone = graph.solve(1, &Progress::default()).ok().expect("nothing cancels it");
    assert!(alone[1].len() < graph.reached_from(1).len(), "the limit is reached");
    for threads in [2, 3, 8] {
        assert_eq!(graph.solve(threads, &Progress::default()).ok().as_ref(), Some(&alone));
    }
}

#[test]
fn lets_the_first_tier_fill_an_answer_before_a_later_one() {
    let mut edges = vec![Vec::new(); 10];
    edges[0] = vec![9, 1];
    edges[1] = vec![2];
    let answers = Graph { edges, limit: 3 }.solve(1, &Progress::default()).ok().expect("nothing cancels it");
    assert_eq!(answers[0], [0, 1, 2]);
}

#[test]
fn gives_no_answers_once_it_is_cancelled() {
    let progress = Progress::default();
    progress.cancelled.store(true, Ordering::Relaxed);
    assert!(Graph::random(50, usize::MAX).solve(2, &progress).is_err());
}
