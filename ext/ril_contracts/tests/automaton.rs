use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ril_contracts::*;
use std::collections::BTreeSet;

type Tuples = Vec<Vec<Symbol>>;

fn class() -> impl Strategy<Value = Symbol> {
    prop::sample::select(vec!["A", "B", "C::D"]).prop_map(|it| Symbol::Class(it.into()))
}

fn tuples() -> impl Strategy<Value = Tuples> {
    let optional = prop_oneof![3 => class(), 1 => Just(Symbol::Omitted)];
    let rest = prop::sample::select(vec![Symbol::Omitted, Symbol::Several(vec!["A".into(), "B".into()])]);
    let outcome = prop_oneof![3 => class(), 1 => Just(Symbol::Raised)];
    prop::collection::vec((class(), optional, rest, outcome).prop_map(|it| <[_; 4]>::from(it).to_vec()), 0..24)
}

fn automaton(tuples: &[Vec<Symbol>]) -> Automaton {
    let mut automaton = Automaton::default();
    tuples.iter().for_each(|it| automaton.insert(it));
    automaton
}

fn merged(mut one: Automaton, other: &Automaton) -> Automaton {
    one.merge(other);
    one
}

fn minimal(tuples: &[Vec<Symbol>]) -> Automaton {
    let mut automaton = automaton(tuples);
    automaton.minimise();
    automaton
}

fn contract(automaton: Automaton) -> Contract {
    let parameter = |kind| Parameter { kind, name: "x".into(), uses: Vec::new() };
    let parameters = [Kind::Required, Kind::Optional, Kind::Rest].map(parameter).into();
    Contract { definition: Definition { name: "A#f".into(), parameters, ..Definition::default() }, automaton }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn it_accepts_exactly_the_tuples_that_were_added(added in tuples(), later in tuples(), others in tuples()) {
        let mut automaton = minimal(&added);
        later.iter().for_each(|it| automaton.insert(it));
        let all = BTreeSet::from_iter([added, later].concat());
        prop_assert!(all.iter().chain(&others).all(|it| automaton.accepts(it) == all.contains(it)));
        prop_assert_eq!(BTreeSet::from_iter(automaton.tuples()), all);
    }

    #[test]
    fn minimising_changes_no_answer(added in tuples(), given in prop::collection::vec(prop::option::of(class()), 0..5)) {
        let positional = given.iter().map(|it| it.as_ref().map(|it| it.classes().to_vec())).collect();
        let arguments = Arguments { positional, keywords: Vec::new() };
        prop_assert_eq!(contract(automaton(&added)).outcomes(&arguments), contract(minimal(&added)).outcomes(&arguments));
    }

    #[test]
    fn merging_is_a_union(first in tuples(), second in tuples(), third in tuples()) {
        let [a, b, c] = [&first, &second, &third].map(|it| minimal(it));
        prop_assert_eq!(merged(a.clone(), &b), merged(b.clone(), &a));
        prop_assert_eq!(merged(merged(a.clone(), &b), &c), merged(a.clone(), &merged(b.clone(), &c)));
        prop_assert_eq!(&merged(a.clone(), &a), &a);
        prop_assert_eq!(merged(a, &b), minimal(&[second, first].concat()));
    }

    #[test]
    fn a_file_gives_back_what_was_written(added in tuples()) {
        let mut contracts = Contracts::default();
        contracts.add(contract(automaton(&added)));
        prop_assert_eq!(Contracts::read(&contracts.write()), Ok(contracts));
    }
}

#[test]
fn uses_of_a_block_merge_in_any_order() {
    let all = [BlockUse::Unrecorded, BlockUse::None, BlockUse::Optional, BlockUse::Required];
    for a in all {
        assert_eq!(a.join(a), a);
        for b in all {
            assert_eq!(a.join(b), b.join(a));
            for c in all {
                assert_eq!(a.join(b).join(c), a.join(b.join(c)));
            }
        }
    }
}

#[test]
fn equal_classes_share_their_states() {
    let tuples: Tuples = ["A", "B", "C"].map(|it| vec![Symbol::Class(it.into()); 3]).into();
    let overloads = minimal(&tuples).overloads();
    assert_eq!(overloads.len(), 1);
    assert_eq!(overloads[0][1..], [[Label::Same(0b1)], [Label::Same(0b11)]]);
}
