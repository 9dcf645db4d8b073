//! Each way to count lines and columns, against a count from the start of the text.

use fastrand::Rng;

use super::{Case, Chunks, rule, seeds, spec};
use lexgen_compiler::interpreter::{Fired, Lexeme, interpret};
use lexgen_compiler::spec::{ModeId, Positions, Spec};
use lexgen_runtime::__private::{ColumnUnit, Counting};
use lexgen_runtime::{Position, Scanner};

fn expected(text: &str, offset: usize, positions: Positions) -> Position {
    let counting = positions.counting;
    let (mut line, mut taken) = (1, 0);
    for (at, character) in text[..offset].char_indices() {
        let is_lone_return = character == '\r' && !text[at..].starts_with("\r\n");
        let ends_line = character == '\n'
            || (is_lone_return && counting.lone_return_ends_line)
            || (positions.separators_end_lines && "\u{2028}\u{2029}".contains(character));
        match (character, counting.unit) {
            _ if ends_line => {
                line += 1;
                taken = 0;
            }
            ('\t', _) => taken = (taken / counting.tab + 1) * counting.tab,
            (_, ColumnUnit::Characters) => taken += 1,
            (_, ColumnUnit::Utf16) => taken += character.len_utf16(),
            (_, ColumnUnit::Bytes) => taken += character.len_utf8(),
        }
    }
    Position {
        line,
        column: taken + 1,
    }
}

fn random_case(random: &mut Rng) -> (Case, String) {
    let units = [ColumnUnit::Characters, ColumnUnit::Utf16, ColumnUnit::Bytes];
    let counting = Counting {
        unit: random.choice(units).unwrap(),
        tab: random.choice([1, 1, 3, 8]).unwrap(),
        lone_return_ends_line: random.bool(),
    };
    let rules = ["(?s:.)", "a(?s:.){1,5}"].map(rule).into();
    let reads_bytes = random.u8(..4) == 0;
    let case = Case::new(Spec {
        counting: Positions {
            counting,
            separators_end_lines: counting.lone_return_ends_line && random.bool(),
        },
        reads_bytes,
        ..spec(rules, 1)
    })
    .unwrap();
    let pieces = [
        "\u{2028}", "\u{2029}", "\u{a8}", "a", "b", "bbbbbbb", "\t", "\t", "\r", "\n", "\r\n", "é",
        "漢", "🦀",
    ];
    (
        case,
        (0..120).map(|_| random.choice(pieces).unwrap()).collect(),
    )
}

#[test]
fn in_streams() {
    for seed in seeds(200) {
        let mut random = Rng::with_seed(seed);
        let (case, text) = random_case(&mut random);
        let chunks = Chunks {
            rest: text.as_bytes(),
            cut: || random.usize(1..6),
        };
        let check = |lexeme: Lexeme<'_>| {
            let expected = expected(&text, lexeme.span.start, case.spec.counting);
            assert_eq!(
                lexeme.position, expected,
                "seed {seed} at {:?}",
                lexeme.span
            );
            Ok(())
        };
        interpret(&case.spec, &case.compiled.layout, ModeId(0), chunks, check).unwrap();
    }
}

/// Stretches of ASCII take a shortcut, which goes a vector and a line at a time.
#[test]
fn across_long_lines_of_ascii() {
    for seed in seeds(200) {
        let mut random = Rng::with_seed(seed);
        let (case, _) = random_case(&mut random);
        let mut text = String::new();
        for _ in 0..40 {
            text += &"b".repeat(random.usize(..40));
            text += random
                .choice(["\n", "\n", "\n\n", "\r\n", "\r", "é"])
                .unwrap();
        }
        let mut lex = Scanner::<Fired<'_, str>>::with_extras(&text, case.program());
        while lex.nth(random.usize(..100)).is_some() {
            let expected = expected(&text, lex.span().start, case.spec.counting);
            assert_eq!(lex.position(), expected, "seed {seed}");
        }
    }
}

#[test]
fn forwards_and_after_rewinding() {
    for seed in seeds(200) {
        let mut random = Rng::with_seed(seed);
        let (case, text) = random_case(&mut random);
        let (program, counting) = (case.program(), case.spec.counting);
        let mut lex = Scanner::<Fired<'_, str>>::with_extras(&text, program);
        let mut checkpoints = Vec::new();
        while lex.next().is_some() {
            checkpoints.push(lex.checkpoint());
        }
        for _ in 0..60 {
            lex.rewind(random.choice(&checkpoints).unwrap().clone());
            for _ in 0..random.usize(1..4) {
                let span = lex.span();
                assert_eq!(
                    lex.position(),
                    expected(&text, span.start, counting),
                    "seed {seed}"
                );
                assert_eq!(
                    lex.end_position(),
                    expected(&text, span.end, counting),
                    "seed {seed}"
                );
                lex.next();
            }
        }
    }
}
