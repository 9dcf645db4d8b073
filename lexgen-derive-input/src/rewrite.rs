//! Changes to a parsed pattern, for what the parser has no flag for.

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
                    let alone = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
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
    let both =
        letters.flat_map(|letter| [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()]);
    ClassUnicode::new(both.map(|letter| ClassUnicodeRange::new(letter.into(), letter.into())))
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
