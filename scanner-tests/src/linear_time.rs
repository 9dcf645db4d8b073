//! Ten times the input takes about ten times the steps.

use fastrand::Rng;

use super::random::{self, Features};
use super::{Case, regex, rule, spec};
use lexgen_compiler::interpreter::Fired;
use lexgen_compiler::spec::ModeChange;
use lexgen_compiler::spec::{ModeId, Trigger};
use lexgen_runtime::{Scanner, steps};

/// A quadratic scanner takes a hundred times the steps, so these margins cannot hide one.
fn assert_linear(case: &Case, unit: &str) {
    let [short, long] = [2000, 20_000].map(|len| unit.repeat(len / unit.len()));
    let slice = |input: &str| steps::count(|| drop(case.lex_slice(input)));
    let stream = |input: &str| steps::count(|| drop(case.lex_stream(input, || 7)));
    for (few, many) in [
        (slice(&short), slice(&long)),
        (stream(&short), stream(&long)),
    ] {
        assert!(
            many <= 11 * few + long.len(),
            "{few} steps, then {many}, on {unit:?} repeated, for\n{}",
            case.describe()
        );
    }
}

fn case(patterns: &[&str]) -> Case {
    Case::new(spec(
        patterns.iter().map(|pattern| rule(pattern)).collect(),
        1,
    ))
    .unwrap()
}

#[test]
fn where_the_usual_scanners_are_quadratic() {
    assert_linear(&case(&["a", "a*b"]), "a");
    assert_linear(&case(&["a+b"]), "a");
    assert_linear(&case(&["a", "(?:aaaaaaa)*b"]), "a");
    assert_linear(&case(&["é", "é*b"]), "é");
    assert_linear(&case(&["/", r"\*", " ", r"/\*([^*]|\*+[^*/])*\*+/"]), "/* ");
    assert_linear(&case(&["/", r"\*", " ", r"(?s)/\*.*?\*/"]), "/* ");
}

#[test]
fn with_unmatched_text_and_groups() {
    let mut rules = vec![rule("a*b"), rule("(?<x>c*)(?<y>c*)c"), rule("")];
    rules[2].trigger = Trigger::Unmatched;
    let case = Case::new(spec(rules, 1)).unwrap();
    for unit in ["a", "c", "é", "aac"] {
        assert_linear(&case, unit);
    }
}

#[test]
fn with_modes_and_look_ahead() {
    let mut rules = vec![rule("a"), rule("a*b"), rule("a"), rule("a*c"), rule("a+")];
    rules[0].effect.mode_change = Some(ModeChange::Push(ModeId(1)));
    rules[2].effect.mode_change = Some(ModeChange::Pop);
    rules[2..4]
        .iter_mut()
        .for_each(|rule| rule.modes = vec![ModeId(1)]);
    let Trigger::Pattern(pattern) = &mut rules[4].trigger else {
        unreachable!()
    };
    pattern.followed_by = Some(regex("xy"));
    assert_linear(&Case::new(spec(rules, 2)).unwrap(), "a");
}

#[test]
fn with_random_rules() {
    for seed in 0..80 {
        let mut random = Rng::with_seed(seed);
        let features = Features {
            unbounded_context: false,
            ..Features::some(&mut random)
        };
        let case = random::case(&mut random, features);
        assert!(case.compiled.stats.not_linear.is_empty());
        assert_linear(&case, &random::fragment(&mut random));
    }
}

#[test]
fn positions_between_peeks_too() {
    let case = case(&["a", "\n"]);
    let (input, program) = (("a".repeat(999) + "\n").repeat(20), case.program());
    let mut lex = Scanner::<Fired<'_, str>>::with_extras(&input, program);
    let steps = steps::count(|| {
        while lex.peek().is_some() {
            assert_eq!(lex.position().line, 1 + lex.span().start / 1000);
            lex.next();
        }
    });
    assert!(steps <= 10 * input.len(), "{steps}");
}

#[test]
fn the_end_of_a_token_that_keeps_growing_too() {
    let (case, input) = (case(&["a"]), "a".repeat(20_000));
    let program = case.program();
    let mut lex = Scanner::<Fired<'_, str>>::with_extras(&input, program);
    let steps = steps::count(|| {
        while lex.next().is_some() {
            let columns = (lex.start_position().column, lex.end_position().column);
            assert_eq!(columns, (1, lex.span().end + 1));
            lex.more();
        }
    });
    assert!(steps <= 10 * input.len(), "{steps}");
}

#[test]
fn a_cut_makes_no_byte_be_scanned_again() {
    let (case, input) = (case(&["(?:ab)+"]), "ab".repeat(5000));
    let steps = steps::count(|| assert_eq!(case.lex_stream(&input, || 1000).len(), 1));
    // The first read is walked twice: by the fast path, and by the search that can pause.
    assert!(steps <= input.len() + 2 * 1000, "{steps}");
}

#[test]
fn an_error_knows_its_reach_even_from_memory() {
    let input = "a".repeat(500) + "c";
    let reaches: Vec<usize> = case(&["a+b"])
        .lex_slice(&input)
        .into_iter()
        .map(|(_, reach)| reach)
        .collect();
    assert_eq!(reaches, [vec![500; 500], vec![501]].concat());
}

#[test]
fn only_lexers_that_can_fail_late_remember() {
    assert_eq!(
        case(&["[a-z]+", "if", r"[0-9]+(\.[0-9]+)?"])
            .compiled
            .stats
            .remembered_states,
        0
    );
    assert_eq!(case(&["a", "a*b"]).compiled.stats.remembered_states, 1);
}
