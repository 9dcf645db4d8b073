//! Named groups against the regex crate's, on random patterns.

use fastrand::Rng;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Anchored, Input, PatternID};
use regex_syntax::hir::{Hir, Look};

use super::{Case, Chunks, random, regex, rule, seeds, spec};
use lexgen_compiler::interpreter::interpret;
use lexgen_compiler::spec::{ModeId, RuleId};
use lexgen_runtime::Span;

const ATOMS: [&str; 12] = [
    "a", "a", "b", "c", "é", "[ab]", "[^a]", ".", r"\w", "", "ab", "[a-cé]",
];
const ASSERTIONS: [&str; 4] = [r"(?-u:\b)", r"\B", "(?m:^)", "(?m:$)"];
const REPEATS: [&str; 10] = [
    "*", "+", "?", "{2}", "{2,}", "{0,2}", "*?", "+?", "??", "{1,3}?",
];

/// `groups` counts the groups so far, and names the next.
fn pattern(random: &mut Rng, depth: u32, atoms: &[&str], groups: &mut usize) -> String {
    let choice = if depth == 0 { 0 } else { random.u8(..9) };
    let mut part = |random: &mut Rng| pattern(random, depth - 1, atoms, groups);
    match choice {
        0 => random.choice(atoms).unwrap().to_string(),
        1 => format!("(?:{}|{})", part(random), part(random)),
        2..5 => part(random) + &part(random),
        5 | 6 => format!("(?:{}){}", part(random), random.choice(REPEATS).unwrap()),
        _ => {
            let inside = part(random);
            *groups += 1;
            format!("(?<g{groups}>{inside})")
        }
    }
}

/// The pattern, to be matched from one end of a text to the other.
fn regex_crate(pattern: &str) -> PikeVM {
    let whole = Hir::concat(vec![regex(pattern), Hir::look(Look::End)]);
    PikeVM::new_from_nfa(thompson::Compiler::new().build_from_hir(&whole).unwrap()).unwrap()
}

/// Where the regex crate finds the group in `text`. `None` if an assertion needs more than that.
fn expected(peer: &PikeVM, text: &[u8], name: &str, offset: usize) -> Option<Option<Span>> {
    let mut captures = peer.create_captures();
    peer.search(
        &mut peer.create_cache(),
        &Input::new(text).anchored(Anchored::Yes),
        &mut captures,
    );
    let index = captures
        .group_info()
        .to_index(PatternID::ZERO, name)
        .unwrap();
    let span = captures
        .get_group(index)
        .map(|span| offset + span.start..offset + span.end);
    captures.is_match().then_some(span)
}

#[test]
fn they_are_those_of_the_regex_crate() {
    let mut compared = 0;
    for seed in seeds(1200) {
        let mut random = Rng::with_seed(seed);
        let has_assertions = seed % 4 == 0;
        let atoms = [&ATOMS[..], if has_assertions { &ASSERTIONS } else { &[] }].concat();
        let patterns = [5, 3].map(|depth| pattern(&mut random, depth, &atoms, &mut 0));
        let mut spec = spec(patterns.iter().map(|pattern| rule(pattern)).collect(), 1);
        spec.reads_bytes = seed % 16 == 1 && !patterns.concat().contains(r"\w");
        let Some(case) = Case::new(spec) else {
            continue;
        };
        assert_eq!(
            case.compiled.layout.rules_without_their_groups(),
            [],
            "{patterns:?}"
        );
        let peers = patterns.each_ref().map(|pattern| regex_crate(pattern));
        let input = random::input(&mut random, 150);
        let chunks = Chunks {
            rest: input.as_bytes(),
            cut: || random.usize(1..40),
        };
        let check = |lexeme: lexgen_compiler::interpreter::Lexeme<'_>| {
            for (name, span) in &lexeme.groups {
                let RuleId(index) = *lexeme.rule.as_ref().unwrap();
                let text = String::from_utf8_lossy(lexeme.text);
                match expected(&peers[index], lexeme.text, name, lexeme.span.start) {
                    Some(expected) => {
                        assert_eq!(*span, expected, "{name} of {} in {text:?}", patterns[index])
                    }
                    None => assert!(has_assertions),
                }
                compared += 1;
            }
            Ok(())
        };
        interpret(&case.spec, &case.compiled.layout, ModeId(0), chunks, check).unwrap();
    }
    assert!(compared > 20_000, "{compared}");
}

#[test]
fn only_a_group_at_no_fixed_distance_needs_an_automaton() {
    let has_automaton = |pattern| {
        let case = Case::new(spec(vec![rule(pattern)], 1)).unwrap();
        !case.compiled.layout.tables().groups.steps.is_empty()
    };
    assert!(!has_automaton(r#"(?<quote>["'])(?<inside>\w*)""#));
    assert!(!has_automaton("(?<year>[0-9]{4})-[0-9]+-(?<day>[0-9]{2})"));
    assert!(has_automaton("(?<key>[a-z]+)=(?<value>[0-9]+)"));
}

#[test]
fn more_rules_can_have_them_than_one_byte_can_number() {
    let rules = (0..300).map(|number| rule(&format!("(?<a>x+)(?<b>y*){number};")));
    let case = Case::new(spec(rules.collect(), 1)).unwrap();
    let mut groups = Vec::new();
    let input = "xxy253;x254;xyy299;x0;".as_bytes();
    let collect = |lexeme: lexgen_compiler::interpreter::Lexeme<'_>| {
        groups.extend(lexeme.groups[1].1.clone());
        Ok(())
    };
    interpret(&case.spec, &case.compiled.layout, ModeId(0), input, collect).unwrap();
    assert_eq!(groups, [2..3, 8..8, 13..15, 20..20]);
}
