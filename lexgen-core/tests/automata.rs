//! The public API of the automata, on seeded random expressions.

use fastrand::Rng;
use lexgen_core::automata::{Dfa, Method, Nfa};
use regex_automata::nfa::thompson::pikevm::PikeVM;

fn pattern(random: &mut Rng, depth: u32) -> String {
    let part = |random: &mut Rng| pattern(random, depth - 1);
    match if depth == 0 { 0 } else { random.u8(..6) } {
        0 => random
            .choice([
                "a", "b", "a", "b", "é", r"\+", "[ab]", "[^a]", "(?:)", r"[^\s\S]",
            ])
            .unwrap()
            .into(),
        1 | 2 => format!("(?:{}|{})", part(random), part(random)),
        3 | 4 => part(random) + &part(random),
        _ => format!(
            "(?:{}){}",
            part(random),
            random.choice(["*", "*", "+", "?", "{2}"]).unwrap()
        ),
    }
}

fn dfa(pattern: &str) -> Dfa {
    Nfa::from_regex(pattern).unwrap().determinize().unwrap()
}

/// Every string of up to three of these characters, the shorter first.
fn strings() -> Vec<String> {
    let mut strings = vec![String::new()];
    for shorter in 0..31 {
        strings.extend(
            "abé+z"
                .chars()
                .map(|next| format!("{}{next}", strings[shorter]))
                .collect::<Vec<_>>(),
        );
    }
    strings
}

#[test]
fn round_trips_keep_the_language() {
    for seed in 0..400 {
        let pattern = pattern(&mut Rng::with_seed(seed), 4);
        let (nfa, expected) = (Nfa::from_regex(&pattern).unwrap(), dfa(&pattern));
        assert_eq!(
            nfa.without_epsilon()
                .unwrap()
                .determinize()
                .unwrap()
                .counterexample(&expected)
                .unwrap(),
            None,
            "{pattern}"
        );
        let forms = [expected.minimize().to_nfa(), nfa];
        for (form, method) in forms
            .iter()
            .flat_map(|form| [(form, Method::Eliminate), (form, Method::Kleene)])
        {
            let regex = form
                .to_regex(method)
                .unwrap_or_else(|error| panic!("{pattern} by {method:?}: {error}"));
            let from_textbook = Nfa::from_textbook(&regex.to_textbook())
                .unwrap()
                .determinize()
                .unwrap();
            for found in [dfa(&regex.to_string()), from_textbook] {
                assert_eq!(
                    found.counterexample(&expected).unwrap(),
                    None,
                    "{pattern} became {regex} by {method:?}"
                );
            }
        }
    }
}

#[test]
fn operations_agree_with_the_regex_crate() {
    let strings = strings();
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let patterns = [pattern(&mut random, 3), pattern(&mut random, 3)];
        let [first, second] = patterns.each_ref().map(|pattern| dfa(pattern));
        let [in_first, in_second] = patterns.each_ref().map(|pattern| {
            let oracle = PikeVM::new(&format!("^(?:{pattern})$")).unwrap();
            let mut cache = oracle.create_cache();
            strings
                .iter()
                .map(|text| oracle.is_match(&mut cache, text))
                .collect::<Vec<_>>()
        });
        let results = [
            first.minimize(),
            first.intersection(&second).unwrap(),
            first.difference(&second).unwrap(),
            first.complement(None).unwrap(),
            first.complement(Some("ab")).unwrap(),
        ];
        for ((text, &a), &b) in strings.iter().zip(&in_first).zip(&in_second) {
            let expected = [
                a,
                a && b,
                a && !b,
                !a,
                !a && text.chars().all(|symbol| "ab".contains(symbol)),
            ];
            assert_eq!(
                results.each_ref().map(|result| result.accepts(text)),
                expected,
                "{patterns:?} on {text:?}"
            );
        }
        assert!(
            first.difference(&first).unwrap().is_empty()
                && !(first.is_empty() && in_first.contains(&true))
        );
        if let Some(shortest) =
            (0..strings.len()).find(|&index| in_first[index] != in_second[index])
        {
            let found = first.counterexample(&second).unwrap().unwrap();
            assert!(
                first.accepts(&found) != second.accepts(&found)
                    && found.chars().count() == strings[shortest].chars().count()
            );
        }
    }
}

#[test]
fn errors_say_where_and_which_limit() {
    assert_eq!(Nfa::from_fa("start p\np ab q").unwrap_err().span(), 8..14);
    assert_eq!(Nfa::from_regex("a[").unwrap_err().span(), 1..2);
    let wide = dfa("[ab]*a[ab]{9}").minimize().to_nfa();
    assert_eq!(
        wide.to_regex(Method::Kleene).unwrap_err().limit(),
        lexgen_core::Limit::RegexLength
    );
}
