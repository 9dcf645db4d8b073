//! The template of `--runtime minimal` gives the oracle's tokens, and the full scanner's errors and
//! positions, in linear time.
//!
//! It is included here with all of its parts. Its statics stand for the tables of the present case.

use std::cell::Cell;
use std::ops::Deref;

use fastrand::Rng;
use regex_syntax::hir::{Hir, Look};

use super::random::{self, Features};
use super::{Case, Item, oracle, rule, seeds, spec};
use lexgen_compiler::interpreter::Fired;
use lexgen_compiler::spec::{ModeChange, RuleId, Spec, Trigger};
use lexgen_lexfile::minimal::{self, Tables};

thread_local! {
    static TABLES: Cell<Option<&'static Tables>> = const { Cell::new(None) };
    static STEPS: Cell<usize> = const { Cell::new(0) };
}

/// One table of the present case.
struct Table<T: 'static>(fn(&'static Tables) -> &'static [T]);

impl<T> Deref for Table<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        STEPS.set(STEPS.get() + 1);
        self.0(TABLES.get().unwrap())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mode {
    First,
    Second,
    Third,
}

impl Mode {
    const INITIAL: Self = Self::First;
    const ALL: [Self; 3] = [Self::First, Self::Second, Self::Third];
}

/// An item, with its reach if it is an error, and its line and column.
type Located = (Item, usize, (usize, usize));

/// A scanner that remembers failures in `$memo_states` states.
macro_rules! template {
    ($name:ident, $symbols:literal, $mark:expr, $memo_states:expr) => {
        // The tables of a real file hold smaller numbers, which need their casts.
        #[allow(dead_code, clippy::unnecessary_cast)]
        mod $name {
            use super::{Located, Mode, ModeChange, RuleId, Spec, TABLES, Table, minimal};

            const MARK: &Text = $mark;
            const A_RULE_NAMES_MARK: bool = false;
            pub(super) const MEMO_STATES: usize = $memo_states;
            const CLASSES: Table<usize> = Table(|tables| &tables.classes);
            const RANGES: Table<(u32, usize)> = Table(|tables| &tables.ranges);
            const STARTS: Table<[usize; 3]> = Table(|tables| &tables.starts);
            const ACCEPTS: Table<usize> = Table(|tables| &tables.accepts);
            const ACCEPTS_WITH_TEXT: Table<usize> = Table(|tables| &tables.accepts_with_text);
            const CUTS: Table<Cut> = Table(|tables| &tables.cuts);
            const AT_END: Table<usize> = Table(|tables| &tables.at_end);
            const TRANSITIONS: Table<Vec<usize>> = Table(|tables| &tables.transitions);
            use minimal::Cut;

            include!(concat!(
                "../../lexgen-lexfile/src/generate/minimal/template/",
                $symbols
            ));
            include!("../../lexgen-lexfile/src/generate/minimal/template/imports.rs");
            include!("../../lexgen-lexfile/src/generate/minimal/template/matching.rs");
            include!("../../lexgen-lexfile/src/generate/minimal/template/scanner.rs");
            include!("../../lexgen-lexfile/src/generate/minimal/template/error.rs");

            impl<'s> Lexer<'s> for RuleId {
                type Extras = &'s Spec;
                type Error = Error;

                fn act(lex: &mut Scanner<'s, Self>, rule: usize) -> Outcome<'s, Self> {
                    let id = TABLES.get().unwrap().rules[rule - 1];
                    match lex.extras.rule(id).effect.mode_change {
                        Some(ModeChange::Begin(mode)) => lex.begin(Mode::ALL[mode.0]),
                        Some(ModeChange::Push(mode)) => lex.push(Mode::ALL[mode.0]),
                        Some(ModeChange::Pop) => lex.pop(),
                        Some(ModeChange::TryPop) => drop(lex.try_pop()),
                        Some(ModeChange::BeginAndPush(saved, mode)) => {
                            lex.begin(Mode::ALL[saved.0]);
                            lex.push(Mode::ALL[mode.0]);
                        }
                        None => {}
                    }
                    Some(Ok(id))
                }
            }

            pub(super) fn lex(spec: &Spec, text: &Text) -> Vec<Located> {
                let kind = |error: Error| match error.kind() {
                    ErrorKind::Unmatched => lexgen_runtime::ErrorKind::Unmatched,
                    ErrorKind::Invalid => lexgen_runtime::ErrorKind::Invalid,
                    ErrorKind::EmptyStack => lexgen_runtime::ErrorKind::EmptyStack,
                };
                let mut lex = Scanner::<RuleId>::with_extras(text, spec).spanned();
                let mut items = Vec::new();
                while let Some((item, span)) = lex.next() {
                    let reach = item.as_ref().err().map_or(0, Error::reach);
                    let Position { line, column } = lex.position();
                    items.push(((item.map_err(kind), span), reach, (line, column)));
                }
                items
            }
        }
    };
}

template!(characters, "characters.rs", "\u{feff}", 200);
template!(small_memo, "characters.rs", "\u{feff}", 2);
template!(bytes, "bytes.rs", b"", 200);

/// Makes `case` the present one.
fn load(case: &Case) -> &'static Tables {
    let tables = Tables::new(&case.spec, &case.compiled).unwrap();
    let tables = &*Box::leak(Box::new(tables));
    TABLES.set(Some(tables));
    tables
}

fn lex_minimal(case: &Case, input: &[u8]) -> Vec<Located> {
    let text = || str::from_utf8(input).unwrap();
    if case.spec.reads_bytes {
        bytes::lex(&case.spec, input)
    } else if TABLES.get().unwrap().memo_states <= small_memo::MEMO_STATES {
        small_memo::lex(&case.spec, text())
    } else {
        characters::lex(&case.spec, text())
    }
}

fn lex_full(case: &Case, input: &[u8]) -> Vec<Located> {
    fn lex<S: lexgen_runtime::Source + ?Sized>(case: &Case, input: &S) -> Vec<Located> {
        let program = case.program();
        let mut lex = lexgen_runtime::Scanner::<Fired<'_, S>>::with_extras(input, program);
        let mut items = Vec::new();
        while let Some(item) = lex.next() {
            let (item, reach) = super::with_reach(item.map(|fired| fired.0), lex.span());
            let position = lex.position();
            items.push((item, reach, (position.line, position.column)));
        }
        items
    }
    if case.spec.reads_bytes {
        lex(case, input)
    } else {
        lex(case, str::from_utf8(input).unwrap())
    }
}

/// Random rules of the kinds that a `.lex` file has. With `has_end_rules`, some are `<<EOF>>`.
fn random_case(random: &mut Rng, unbounded_context: bool, has_end_rules: bool) -> Case {
    let features = Features {
        modes: random.bool(),
        bounded_context: random.bool(),
        unbounded_context,
        ..Features::default()
    };
    let mut spec = random::case(random, features).spec;
    spec.reports_every_match = true;
    for rule in &mut spec.rules {
        if has_end_rules && random.u8(..3) == 0 {
            rule.trigger = Trigger::End { repeats: false };
            rule.text = "<<EOF>>".into();
        } else if let Trigger::Pattern(pattern) = &mut rule.trigger {
            // Look-ahead becomes trailing context.
            let ahead = pattern
                .followed_by
                .take()
                .or(pattern.not_followed_by.take());
            pattern.trailing = pattern.trailing.take().or(ahead);
            if random.u8(..8) == 0 {
                pattern.token = Hir::concat(vec![Hir::look(Look::StartLF), pattern.token.clone()]);
                rule.text.insert(0, '^');
            }
        }
    }
    Case::new(spec).unwrap_or_else(|| random_case(random, unbounded_context, has_end_rules))
}

#[track_caller]
fn assert_same<T: PartialEq + std::fmt::Debug>(
    found: &[T],
    expected: &[T],
    case: &Case,
    input: &[u8],
) {
    let at = found
        .iter()
        .zip(expected)
        .take_while(|(a, b)| a == b)
        .count();
    assert!(
        found == expected,
        "found {:?} for {:?}\n{}bytes: {}, input: {:?}",
        found.get(at),
        expected.get(at),
        case.describe(),
        case.spec.reads_bytes,
        String::from_utf8_lossy(input)
    );
}

#[test]
fn it_agrees_with_the_oracle() {
    for seed in seeds(300) {
        let mut random = Rng::with_seed(seed);
        let case = random_case(&mut random, seed % 3 == 0, false);
        load(&case);
        for len in (seed as usize % 20..100).step_by(20) {
            let input = random::input(&mut random, len);
            let found = lex_minimal(&case, input.as_bytes());
            let found: Vec<Item> = found.into_iter().map(|(item, ..)| item).collect();
            let expected = oracle::tokenize(&case.spec, &input);
            assert_same(&found, &expected, &case, input.as_bytes());
        }
    }
}

#[test]
fn it_agrees_with_the_full_scanner_on_errors_positions_and_the_end() {
    for seed in seeds(300) {
        let mut random = Rng::with_seed(seed);
        let case = random_case(&mut random, seed % 3 == 0, seed % 2 == 0);
        load(&case);
        for len in [0, 3, 60, 400] {
            let mark = if random.u8(..5) == 0 { "\u{feff}" } else { "" };
            let mut input = (mark.to_owned() + &random::input(&mut random, len)).into_bytes();
            if case.spec.reads_bytes {
                // This breaks some characters.
                input.retain(|_| random.u8(..10) > 0);
            }
            let (found, expected) = (lex_minimal(&case, &input), lex_full(&case, &input));
            assert_same(&found, &expected, &case, &input);
        }
    }
}

#[test]
fn an_empty_token_that_may_not_fire_leaves_the_same_error() {
    let mut rule = rule("b*");
    rule.effect.mode_change = Some(ModeChange::Pop);
    if let Trigger::Pattern(pattern) = &mut rule.trigger {
        pattern.trailing = Some(super::regex("a{2,4}"));
    }
    let (case, input) = (Case::new(spec(vec![rule], 1)).unwrap(), b"aaaaab");
    load(&case);
    assert_same(
        &lex_minimal(&case, input),
        &lex_full(&case, input),
        &case,
        input,
    );
}

/// The second case has more classes of characters than the full scanner's tables can hold.
#[test]
fn it_tells_many_characters_apart() {
    let letters: Vec<String> = ('Ā'..'Ȭ').map(|letter| format!("{letter}x")).collect();
    let letters: Vec<&str> = letters.iter().map(String::as_str).collect();
    let input = "Aa Яя 漢字 \u{7f}\u{80}\u{7ff}\u{800} Āxȫxȫ Ȭx 🦀\u{10ffff}";
    for case in [case(&[r"\p{Lu}\p{Ll}*", r"\w", r"\S"]), case(&letters)] {
        load(&case);
        let found = lex_minimal(&case, input.as_bytes());
        let found: Vec<Item> = found.into_iter().map(|(item, ..)| item).collect();
        let expected = oracle::tokenize(&case.spec, input);
        assert_same(&found, &expected, &case, input.as_bytes());
    }
}

/// A quadratic scanner takes a hundred times the steps.
fn assert_linear(case: &Case, unit: &str) {
    load(case);
    let [few, many] = [1000, 10_000].map(|len| {
        let input = unit.repeat(len / unit.len());
        STEPS.set(0);
        let found = lex_minimal(case, input.as_bytes());
        let expected = lex_full(case, input.as_bytes());
        assert_same(&found, &expected, case, unit.as_bytes());
        STEPS.get()
    });
    let rules = case.describe();
    assert!(
        many <= 12 * few,
        "{few} steps, then {many}, on {unit:?} repeated, for\n{rules}"
    );
}

fn case(patterns: &[&str]) -> Case {
    let rules = patterns.iter().map(|pattern| rule(pattern)).collect();
    Case::new(spec(rules, 1)).unwrap()
}

#[test]
fn it_takes_linear_time() {
    assert_linear(&case(&["a", "a*b"]), "a");
    assert_linear(&case(&["a+b"]), "a");
    assert_linear(&case(&["a", "(?:aaaaaaa)*b"]), "a");
    assert_linear(&case(&["é", "é*b"]), "é");
    assert_linear(&case(&[r#""([^"\\]|\\.)*""#]), r#"\""#);
    assert_linear(&case(&["/", r"\*", " ", r"/\*([^*]|\*+[^*/])*\*+/"]), "/* ");
    for seed in seeds(40) {
        let mut random = Rng::with_seed(seed);
        let case = random_case(&mut random, false, false);
        assert_linear(&case, &random::fragment(&mut random));
    }
}

#[test]
fn only_states_that_lead_to_a_loop_without_a_match_are_remembered() {
    let memo_states = |patterns| load(&case(patterns)).memo_states;
    assert_eq!(memo_states(&["if", "[a-z]+", r"[0-9]+(\.[0-9]+)?"]), 0);
    assert_eq!(memo_states(&["a", "a*b"]), 1);
    // After `x`, after `xy`, and in the loop. `z` is too late to fail far.
    assert_eq!(memo_states(&["xy-a*zz"]), 3);
}
