use super::*;
use crate::engine::Set;
use std::cell::Cell;

/// A goal is a vertex, and its answer is the vertices that it reaches. A negative goal is the edges of a vertex.
struct Graph {
    edges: Vec<Vec<i32>>,
    runs: Cell<usize>,
}

impl Rules for Graph {
    type Goal = i32;
    type Answer = Set<i32>;

    fn evaluate(&self, engine: &mut Engine<i32, Set<i32>>, goal: i32, known: &Set<i32>) -> Option<Set<i32>> {
        self.runs.set(self.runs.get() + 1);
        engine.touch(!goal);
        let below = self.edges[goal as usize].iter().flat_map(|&next| engine.ask(self, next).to_vec());
        known.with(below.chain([goal]).collect())
    }

    fn remoteness(&self, _: i32) -> u32 {
        1
    }

    fn best(&self, rounds: &[Set<i32>]) -> usize {
        rounds.len() - 1
    }

    fn is_enough(&self, _: &[Set<i32>]) -> bool {
        false
    }
}

fn graph(edges: Vec<Vec<i32>>) -> Graph {
    Graph { edges, runs: Cell::new(0) }
}

fn ring(size: i32) -> Graph {
    graph((0..size).map(|it| vec![(it + 1) % size]).collect())
}

fn budget(goals: usize) -> Budget {
    Budget { goals, deadline: None, cancelled: Arc::default() }
}

#[test]
fn a_cycle_is_solved_once() {
    let (ring, mut engine) = (ring(40), Engine::default());
    assert_eq!(engine.solve(&ring, 0, &budget(usize::MAX)), ((0..40).collect(), true));
    ring.runs.set(0);
    assert_eq!(engine.solve(&ring, 7, &budget(usize::MAX)), ((0..40).collect(), true));
    assert_eq!(ring.runs.get(), 0);
}

#[test]
fn a_pruned_answer_is_a_part_and_is_not_kept() {
    let (ring, mut engine) = (ring(40), Engine::default());
    let (first, is_final) = engine.solve(&ring, 0, &budget(10));
    assert!(!is_final && first.contains(&0) && first.len() < 40);
    assert_eq!(engine.solve(&ring, 0, &budget(10)), (first, false));
    assert_eq!(engine.solve(&ring, 0, &budget(usize::MAX)), ((0..40).collect(), true));
}

#[test]
fn a_pruned_query_keeps_the_goals_that_it_finished() {
    let edges = [vec![1, 2], vec![]].into_iter().chain((3..40).map(|it| vec![it])).chain([vec![]]);
    let (graph, mut engine) = (graph(edges.collect()), Engine::default());
    assert!(!engine.solve(&graph, 0, &budget(10)).1);
    graph.runs.set(0);
    assert_eq!(engine.solve(&graph, 1, &budget(10)), (Set::from_iter([1]), true));
    assert_eq!(graph.runs.get(), 0);
}

#[test]
fn a_deadline_prunes() {
    let late = Budget { deadline: Some(Instant::now()), ..budget(usize::MAX) };
    assert!(!Engine::default().solve(&ring(40), 0, &late).1);
}

#[test]
fn an_edit_wipes_only_what_depended_on_it() {
    let (mut graph, mut engine) = (graph(vec![vec![1, 2], vec![], vec![3], vec![], vec![]]), Engine::default());
    engine.solve(&graph, 0, &budget(100));
    graph.edges[1] = vec![4];
    engine.wipe([!1]);
    graph.runs.set(0);
    assert_eq!(engine.solve(&graph, 0, &budget(100)), ((0..5).collect(), true));
    // Goals 0, 1 and 4 run, and the first two again once the farthest has an answer.
    assert_eq!(graph.runs.get(), 5);
}
