//! Sets of symbols that a pattern stands for: by name, with case ignored, and as HIR.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind};

use super::{Failure, Patterns, fail};
use crate::automata::{Symbol, SymbolSet};
use crate::finding::Place;

/// The class that an escape such as `\d` or `\P{L}` names: only its ASCII part in a byte lexer.
pub(super) fn named_class(patterns: &Patterns<'_, '_>, place: Place) -> Result<SymbolSet, Failure> {
    let escape = &patterns.text[place.clone()];
    patterns
        .changed_escapes
        .borrow_mut()
        .insert((place.start, place.end));
    let positive = format!("\\{}{}", escape[1..2].to_lowercase(), &escape[2..]);
    let Some(mut set) = SymbolSet::parse(&positive) else {
        return fail(place, "this is not a Unicode property");
    };
    patterns.charge(set.ranges().len());
    if patterns.reads_bytes || patterns.options.ascii_only {
        set = set.intersection(&SymbolSet::range(0, 0x7F));
    }
    Ok(if positive == escape {
        set
    } else {
        patterns.all_symbols().difference(&set)
    })
}

/// Adds the other cases of each letter. As in flex, an ASCII letter has only its ASCII twin.
pub(super) fn fold_case(patterns: &Patterns<'_, '_>, set: &SymbolSet) -> SymbolSet {
    // regex-syntax folds a character at a time, so it gets only those that have a case.
    static CASED: LazyLock<SymbolSet> =
        LazyLock::new(|| SymbolSet::parse(r"[\p{Cased}\p{CWCM}--\x00-\x7f]").unwrap_or_default());
    let ascii = SymbolSet::range(0, 0x7F);
    let shifted = |from: u8, to: u8| {
        let letters = set.intersection(&SymbolSet::range(from.into(), Symbol::from(from) + 25));
        let shift = |symbol: Symbol| symbol - Symbol::from(from) + Symbol::from(to);
        SymbolSet::from_ranges(
            letters
                .ranges()
                .iter()
                .map(|&(first, last)| (shift(first), shift(last))),
        )
    };
    let folded = set.union(&shifted(b'a', b'A')).union(&shifted(b'A', b'a'));
    if patterns.reads_bytes || set.difference(&ascii).is_empty() {
        return folded;
    }
    let cased = set.intersection(&CASED);
    patterns.charge(cased.len());
    let mut class = cased.to_class();
    class.case_fold_simple();
    folded.union(&SymbolSet::from_class(&Class::Unicode(class)).difference(&ascii))
}

/// The symbols that `hir` matches, if it plainly matches one symbol and no other text.
pub(super) fn from_hir(hir: &Hir, reads_bytes: bool) -> Option<SymbolSet> {
    match hir.kind() {
        // In a lexer of bytes, regex-syntax makes such a class of alternatives like `é|è`.
        HirKind::Class(Class::Unicode(class)) if reads_bytes && !class.is_ascii() => None,
        HirKind::Class(class) => Some(SymbolSet::from_class(class)),
        HirKind::Literal(literal) if reads_bytes => match *literal.0 {
            [byte] => Some(SymbolSet::single(byte.into())),
            _ => None,
        },
        HirKind::Literal(literal) => {
            let text = std::str::from_utf8(&literal.0).ok()?;
            (text.chars().count() == 1).then(|| SymbolSet::of_characters(text))
        }
        _ => None,
    }
}

pub(super) fn to_hir(set: &SymbolSet, reads_bytes: bool) -> Hir {
    let bytes = || {
        ClassBytes::new(
            set.ranges()
                .iter()
                .map(|&(first, last)| ClassBytesRange::new(first as u8, last as u8)),
        )
    };
    Hir::class(if reads_bytes {
        Class::Bytes(bytes())
    } else {
        Class::Unicode(set.to_class())
    })
}
