//! The worklist solver against a naive round-robin fixpoint, on generated programs.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ril_flow::{BitSet, Cfg, Direction, File, GenKill, Label, Meet};
use ril_ir::{RubyVersion, ScopeId};
use ril_lower::Target;

/// In each shape, `@` stands for a smaller program.
const SHAPES: &[&str] = &[
    "@\n@",
    "if a && b\n@\nelse\n@\nend",
    "while f(c)\n@\nbreak if a\nnext if b\nredo if c\n@\nend",
    "while true\n@\nend",
    "begin\n@\nend until b",
    "begin\n@\nrescue A => a\n@\nretry if b\nelse\n@\nend",
    "begin\n@\nensure\n@\nend",
    "c = f(a) do |b|\n@\nbreak if b\n@\nend",
    "for a in b\n@\nend",
    "case c\nin [a, ^b] if c\n@\nelse\n@\nend",
];
const LEAVES: &[&str] = &["a = 1", "b = a", "c = f(b)", "a, b = c", "f(a, c)", "return b", "raise c", "c ||= a&.b"];

fn programs() -> impl Strategy<Value = String> {
    prop::sample::select(LEAVES).prop_map(String::from).prop_recursive(4, 30, 3, |inner| {
        (prop::sample::select(SHAPES), [inner.clone(), inner.clone(), inner])
            .prop_map(|(shape, parts)| parts.iter().fold(shape.to_owned(), |text, part| text.replacen('@', part, 1)))
    })
}

type Facts = Vec<Option<BitSet>>;

/// Visits every vertex in turn until nothing changes, and gives the facts before each.
fn round_robin(cfg: &Cfg, direction: Direction, meet: Meet, transfer: impl Fn(&mut BitSet, usize)) -> Facts {
    let applied = |mut fact: BitSet, vertex| {
        transfer(&mut fact, vertex);
        fact
    };
    let combine = |mut a: BitSet, b: BitSet| {
        if meet == Meet::Union {
            a.union(&b)
        } else {
            a.intersect(&b)
        }
        a
    };
    let mut before: Facts = vec![None; cfg.vertices.len()];
    loop {
        let old = before.clone();
        for vertex in (0..before.len()).filter(|&it| cfg.reachable[it]) {
            let mut inputs = Vec::new();
            for edge in cfg.edges() {
                let raises = edge.label == Label::Exception;
                if direction == Direction::Forward && edge.to == vertex {
                    inputs.extend(before[edge.from].clone().map(|it| if raises { it } else { applied(it, edge.from) }));
                } else if direction == Direction::Backward && edge.from == vertex {
                    let only_raises = cfg.outgoing(vertex).all(|it| it.label == Label::Exception);
                    inputs.extend(before[edge.to].clone().filter(|_| raises));
                    inputs.extend(
                        before[edge.to].clone().filter(|_| !raises || only_raises).map(|it| applied(it, vertex)),
                    );
                }
            }
            let is_boundary = if direction == Direction::Forward { vertex == Cfg::ENTRY } else { cfg.is_exit(vertex) };
            inputs.extend(is_boundary.then(BitSet::default));
            before[vertex] = inputs.into_iter().reduce(combine);
        }
        if before == old {
            return before;
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn agrees_with_round_robin(body in programs(), backward: bool, intersect: bool) {
        let source = format!("def m(a, b, c)\n{body}\nend").into_bytes();
        let file = File::new(ril_lower::lower(b"a.rb", source, Target { ruby: RubyVersion(3, 1), chosen: true }).unwrap());
        let (program, cfg) = (&file.program, file.cfg(ScopeId(1)));
        let transfer = |fact: &mut BitSet, vertex: usize| {
            if let Some(statement) = cfg.vertices[vertex].statement.filter(|_| cfg.vertices[vertex].transfers) {
                program.writes(statement).iter().for_each(|&it| fact.remove(program[it].slot));
                fact.extend(program.reads(statement).iter().map(|&it| program[it].slot));
            }
        };
        let direction = if backward { Direction::Backward } else { Direction::Forward };
        let meet = if intersect { Meet::Intersection } else { Meet::Union };
        let solution = GenKill { meet, ..GenKill::may(direction, transfer) }.solve(cfg);
        prop_assert_eq!(&solution.before, &round_robin(cfg, direction, meet, transfer));
        prop_assert_eq!(solution.before.iter().map(Option::is_some).collect::<Vec<_>>(), cfg.reachable.clone());
    }
}
