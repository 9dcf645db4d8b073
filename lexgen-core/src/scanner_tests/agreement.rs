//! The slice scanner, the streaming scanner and the oracle give the same tokens.

use fastrand::Rng;

use super::random::{self, Features};
use super::{Case, Item, oracle, rule, spec};
use crate::inspect::Fired;
use crate::runtime::Scanner;

/// More seeds for a longer search: `LEXGEN_SEEDS=100 cargo test --release -p lexgen-core`.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("LEXGEN_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

fn check(case: &Case, input: &str, random: &mut Rng) {
    let context = || {
        format!(
            "\n{}bytes: {}, input: {input:?}",
            case.describe(),
            case.spec.reads_bytes
        )
    };
    let mut expected = oracle::tokenize(&case.spec, input);
    let is_plain_skip = |item: &Item| {
        item.0
            .is_ok_and(|id| case.spec.rule(id).effect == Default::default())
    };
    expected.retain(|item| case.spec.reports_every_match || !is_plain_skip(item));
    let sliced = case.lex_slice(input);
    let items: Vec<Item> = sliced.iter().map(|(item, _)| item.clone()).collect();
    assert!(
        items == expected,
        "found and expected: {:?}{}",
        first_difference(&items, &expected),
        context()
    );
    if case.spec.reports_every_match {
        let end = items
            .iter()
            .try_fold(0, |at, (_, span)| (span.start == at).then_some(span.end));
        assert_eq!(
            end,
            Some(input.len()),
            "spans must tile the input{}",
            context()
        );
    }
    let longest_read = *random.choice(&[1, 3, 40, 3000]).unwrap();
    let streamed = case.lex_stream(input, || random.usize(1..=longest_read));
    assert!(
        streamed == sliced,
        "streamed and sliced: {:?}{}",
        first_difference(&streamed, &sliced),
        context()
    );
}

fn first_difference<'a, T: PartialEq>(a: &'a [T], b: &'a [T]) -> Option<(&'a T, &'a T)> {
    a.iter().zip(b).find(|(a, b)| a != b)
}

#[test]
fn on_short_inputs_of_every_length() {
    for seed in seeds(600) {
        let mut random = Rng::with_seed(seed);
        let features = Features::some(&mut random);
        let case = random::case(&mut random, features);
        for len in (seed as usize % 10..100).step_by(10) {
            check(&case, &random::input(&mut random, len), &mut random);
        }
    }
}

#[test]
fn around_the_ends_of_blocks() {
    for seed in seeds(60) {
        let mut random = Rng::with_seed(seed);
        let features = Features {
            modes: seed % 4 == 0,
            bounded_context: seed % 5 == 0,
            ..Features::default()
        };
        let case = random::case(&mut random, features);
        let boundary = *random.choice(&[400, 7000]).unwrap();
        let len = boundary - 4 + random.usize(..24);
        check(&case, &random::input(&mut random, len), &mut random);
    }
}

#[test]
fn on_long_runs_and_inputs_long_enough_for_the_table_of_pairs() {
    for seed in seeds(12) {
        let mut random = Rng::with_seed(seed);
        let mut rules: Vec<_> = [" +", "[ab]+", "ab", "c[^c]*c", r"\n", "é+漢", "(?s:.)"]
            .map(rule)
            .into();
        rules[0].effect = Default::default();
        rules.remove(random.usize(1..rules.len()));
        let case = Case::new(spec(rules, 1)).unwrap();
        let input: String = (0..8)
            .map(|_| {
                random::input(&mut random, 3000)
                    + &" ".repeat(random.usize(..3) * random.usize(..40_000))
            })
            .collect();
        let sliced = case.lex_slice(&input);
        // One byte a read leaves the exact scanner to find every token.
        assert!(case.lex_stream(&input, || 1) == sliced, "seed {seed}");
    }
}

#[test]
fn where_matches_run_into_a_character_and_back_out() {
    for seed in seeds(20) {
        let mut random = Rng::with_seed(seed);
        // `è` and `漣` start as `é` and `漢` do.
        let patterns = [
            ["[aé漢]+", "aé(?:bb)?", "(?:é|漢)+c{4}"],
            ["[è漣]", "(?s:.)", "[^a]{2}"],
            [" +", "c[^c]*c", "b+"],
        ];
        let mut spec = spec(
            patterns
                .map(|choices| rule(random.choice(choices).unwrap()))
                .into(),
            1,
        );
        spec.reads_bytes = seed % 4 == 0;
        let input: String = (0..9000)
            .map(|_| {
                *random
                    .choice(&["a", "é", "é", "è", "漢", "漣", "b", "c", "cccccc", " "])
                    .unwrap()
            })
            .collect();
        check(&Case::new(spec).unwrap(), &input, &mut random);
    }
}

#[test]
fn on_a_block_that_opens_with_a_run() {
    let case = Case::new(spec(["a{3,}", "aa", "b"].map(rule).into(), 1)).unwrap();
    for lead in 120..140 {
        check(
            &case,
            &("b".repeat(lead) + &"aaab".repeat(100)),
            &mut Rng::with_seed(0),
        );
    }
}

#[test]
fn with_more_states_than_sixteen_bits_can_number() {
    let case = Case::new(spec(
        vec![rule("(?:a{1000}){70}b"), rule("a+"), rule("b")],
        1,
    ))
    .unwrap();
    assert!(!case.compiled.layout.tables().wide.is_empty());
    let input = "a".repeat(70_000) + "baab";
    let spans: Vec<_> = case
        .lex_slice(&input)
        .into_iter()
        .map(|((rule, span), _)| (rule.unwrap().0, span))
        .collect();
    assert_eq!(
        spans,
        [(0, 0..70_001), (1, 70_001..70_003), (2, 70_003..70_004)]
    );
}

#[test]
fn peeking_changes_nothing() {
    for seed in seeds(100) {
        let mut random = Rng::with_seed(seed);
        let features = Features::some(&mut random);
        let case = random::case(&mut random, features);
        let (input, program) = (random::input(&mut random, 2000), case.program());
        if case.spec.reads_bytes {
            continue;
        }
        let mut lex = Scanner::<Fired<'_, str>>::with_extras(&input, &program);
        for ((expected, span), _) in case.lex_slice(&input) {
            if random.bool() {
                let before = (lex.span(), lex.mode());
                assert_eq!(
                    lex.peek()
                        .unwrap()
                        .as_ref()
                        .map(|fired| fired.0)
                        .map_err(|error| error.kind()),
                    expected
                );
                assert_eq!((lex.span(), lex.mode()), before);
            }
            assert_eq!(
                (
                    lex.next()
                        .unwrap()
                        .map(|fired| fired.0)
                        .map_err(|error| error.kind()),
                    lex.span()
                ),
                (expected, span)
            );
        }
        assert!(lex.peek().is_none() && lex.next().is_none());
    }
}
