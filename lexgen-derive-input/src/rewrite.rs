//! Changes to a parsed pattern, for what the parser has no flag for.

use lexgen_compiler::groups::named_groups;
use regex_syntax::hir::{
    Capture, Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange,
};
use regex_syntax::hir::{Hir, HirKind, Repetition};

/// The same pattern, with each ASCII letter in either case.
pub(crate) fn fold_ascii(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Literal(literal) => {
            let pieces = literal
                .0
                .chunk_by(|a, b| !a.is_ascii_alphabetic() && !b.is_ascii_alphabetic());
            let fold = |piece: &[u8]| match piece {
                [letter] if letter.is_ascii_alphabetic() => {
                    Hir::class(Class::Unicode(in_both_cases([*letter].into_iter())))
                }
                _ => Hir::literal(piece),
            };
            Hir::concat(pieces.map(fold).collect())
        }
        // A class that reaches the last symbol is taken to be negated, and `[^a]` leaves out `A` too.
        HirKind::Class(Class::Unicode(class)) => {
            let mut class = class.clone();
            let is_negated = class.iter().any(|range| range.end() == char::MAX);
            let holds = |&letter: &u8| {
                let mut ranges = class.iter();
                ranges.any(|range| (range.start()..=range.end()).contains(&letter.into()))
            };
            let named = in_both_cases(letters().filter(|letter| holds(letter) != is_negated));
            if is_negated {
                class.difference(&named);
            } else {
                class.union(&named);
            }
            Hir::class(Class::Unicode(class))
        }
        HirKind::Class(Class::Bytes(class)) => {
            let mut class: ClassBytes = class.clone();
            let is_negated = class
                .iter()
                .any(|range: &ClassBytesRange| range.end() == u8::MAX);
            if is_negated {
                class.negate();
            }
            class.case_fold_simple();
            if is_negated {
                class.negate();
            }
            Hir::class(Class::Bytes(class))
        }
        _ => with_parts(hir, &mut fold_ascii),
    }
}

/// The same pattern, with every letter in either case, as under `(?i)`.
pub(crate) fn fold_case(hir: &Hir) -> Hir {
    let folded = |mut class: Class| {
        class.case_fold_simple();
        Hir::class(class)
    };
    match hir.kind() {
        HirKind::Literal(literal) => {
            let mut parts = Vec::new();
            for chunk in literal.0.utf8_chunks() {
                for character in chunk.valid().chars() {
                    let mut alone = ClassUnicode::empty();
                    alone.push(ClassUnicodeRange::new(character, character));
                    parts.push(folded(Class::Unicode(alone)));
                }
                parts.push(Hir::literal(chunk.invalid()));
            }
            Hir::concat(parts)
        }
        HirKind::Class(class) => folded(class.clone()),
        _ => with_parts(hir, &mut fold_case),
    }
}

/// The same pattern, with every repeat greedy or with every repeat lazy.
pub(crate) fn with_greed(hir: &Hir, greedy: bool) -> Hir {
    match hir.kind() {
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            greedy,
            ..repetition.with(with_greed(&repetition.sub, greedy))
        }),
        _ => with_parts(hir, &mut |part| with_greed(part, greedy)),
    }
}

fn letters() -> impl Iterator<Item = u8> {
    (b'A'..=b'Z').chain(b'a'..=b'z')
}

fn in_both_cases(letters: impl Iterator<Item = u8>) -> ClassUnicode {
    let mut class = ClassUnicode::empty();
    for letter in letters {
        for case in [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()] {
            class.push(ClassUnicodeRange::new(case.into(), case.into()));
        }
    }
    class
}

/// `hir`, with each of its direct parts changed.
pub(crate) fn with_parts(hir: &Hir, change: &mut dyn FnMut(&Hir) -> Hir) -> Hir {
    match hir.kind() {
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(change).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.iter().map(change).collect()),
        HirKind::Repetition(repetition) => {
            Hir::repetition(repetition.with(change(&repetition.sub)))
        }
        HirKind::Capture(capture) => Hir::capture(Capture {
            index: capture.index,
            name: capture.name.clone(),
            sub: Box::new(change(&capture.sub)),
        }),
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => hir.clone(),
    }
}

/// The pattern as logos 0.14 and 0.15 run it. In the rounds of a repeat that may be left out, a
/// class that has every character beyond ASCII takes their bytes one by one, UTF-8 or not.
pub(crate) fn with_stray_bytes(hir: &Hir) -> Hir {
    let HirKind::Repetition(repetition) = hir.kind() else {
        return with_parts(hir, &mut with_stray_bytes);
    };
    let required = with_stray_bytes(&repetition.sub);
    let optional = round_with_stray_bytes(&required);
    // A named group cannot stand in two places.
    if required == optional || !named_groups(&optional).is_empty() {
        return Hir::repetition(repetition.with(optional));
    }
    let Repetition { min, max, .. } = *repetition;
    let rounds = |min, max, sub| {
        Hir::repetition(Repetition {
            min,
            max,
            ..repetition.with(sub)
        })
    };
    Hir::concat(vec![
        rounds(min, Some(min), required),
        rounds(0, max.map(|max| max - min), optional),
    ])
}

fn round_with_stray_bytes(round: &Hir) -> Hir {
    let has_all_wide =
        |range: &ClassUnicodeRange| range.start().is_ascii() && range.end() == char::MAX;
    match round.kind() {
        HirKind::Class(Class::Unicode(class))
            if class.ranges().last().is_some_and(has_all_wide) =>
        {
            let high = ClassBytes::new([ClassBytesRange::new(0x80, 0xFF)]);
            Hir::alternation(vec![round.clone(), Hir::class(Class::Bytes(high))])
        }
        // In a sequence, logos does this only to a class of one range.
        HirKind::Concat(_) => with_parts(round, &mut |part| match part.kind() {
            HirKind::Class(Class::Unicode(class)) if class.ranges().len() == 1 => {
                round_with_stray_bytes(part)
            }
            _ => part.clone(),
        }),
        HirKind::Repetition(_) => round.clone(),
        _ => with_parts(round, &mut round_with_stray_bytes),
    }
}
