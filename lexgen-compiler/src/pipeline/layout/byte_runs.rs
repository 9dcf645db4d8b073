//! Fits a set of bytes into the form that the scanner tests many at a time.
//!
//! A run may leave out some bytes of the set, since the scanner steps over those by the table. So
//! each kind of run takes the part that text is most likely to hold, and the best of them wins.

use crate::stable_sort::sorted_by_falling_key;
use lexgen_runtime::tables::{ByteRange, Run, RunKind};

/// The distance from a capital letter to its small one.
const CASE_BIT: usize = 0x20;

/// Whether each byte is a member.
pub(super) type ByteSet = [bool; 256];

/// The run that holds the most of `set`, and nothing else. Gives nothing for an empty set.
pub(super) fn fit(set: &ByteSet) -> Option<Run> {
    let lower_case = std::array::from_fn(|byte| {
        (0x60..0x80).contains(&byte) && set[byte] && set[byte - CASE_BIT]
    });
    // Of equal ones the first is taken, and those without letters are quicker.
    let candidates = [
        with_best_parts(set, RunKind::While, (0, 0)),
        until(set),
        best_range(&lower_case)
            .and_then(|letters| with_best_parts(set, RunKind::CaselessWord, letters)),
        best_range(set).and_then(|letters| with_best_parts(set, RunKind::Word, letters)),
    ];
    let members = |run: &Run| {
        (0..=u8::MAX)
            .filter(|&byte| run.contains(byte))
            .map(likelihood)
            .sum::<usize>()
    };
    let best = candidates.into_iter().flatten().rev().max_by_key(members)?;
    debug_assert!((0..=u8::MAX).all(|byte| set[usize::from(byte)] || !best.contains(byte)));
    Some(best)
}

/// Roughly how common a byte is in source code and prose.
fn likelihood(byte: u8) -> usize {
    match byte {
        b' ' => 200,
        b'a'..=b'z' | b'\n' | b'\t' | b'_' => 40,
        b'A'..=b'Z' | b'0'..=b'9' | b'\r' => 20,
        b'.' | b',' | b'-' => 15,
        b'!'..=b'~' => 10,
        _ => 1,
    }
}

/// A run that stays on `letters`, if its kind has any, and on the best range and bytes of the rest.
fn with_best_parts(set: &ByteSet, kind: RunKind, letters: ByteRange) -> Option<Run> {
    let member = (0..=u8::MAX).find(|&byte| set[usize::from(byte)])?;
    let rest_beside = |run: Run| -> ByteSet {
        std::array::from_fn(|byte| set[byte] && !run.contains(byte as u8))
    };
    let rest = match kind {
        RunKind::Word | RunKind::CaselessWord => {
            let (letter, _) = letters;
            rest_beside(Run::new(kind, (letter, letter), [letter; 2], letters))
        }
        RunKind::While | RunKind::Until => *set,
    };
    // Two single bytes can join anyway, so the range goes to the longest stretch.
    let range = ranges(&rest)
        .into_iter()
        .max_by_key(|&range| (len(range).min(2), weight(range)));
    let range = range.unwrap_or((member, member));
    let rest = rest_beside(Run::new(kind, range, [range.0; 2], letters));
    let left_over: Vec<u8> = (0..=u8::MAX)
        .filter(|&byte| rest[usize::from(byte)])
        .collect();
    let mut singles = sorted_by_falling_key(left_over, |&byte| likelihood(byte));
    singles.extend([member; 2]);
    Some(Run::new(kind, range, [singles[0], singles[1]], letters))
}

/// A run that stops at two bytes outside `set`, and at one range that covers all the others.
///
/// Think of the bytes outside `set`, the *stops*, as lying on a circle. Two neighbours among them
/// become the single bytes, and the range goes round the other way, from the stop after them to the
/// stop before them. The members that it covers are lost, so the pair that loses least is chosen.
fn until(set: &ByteSet) -> Option<Run> {
    let stops: Vec<u8> = (0..=u8::MAX)
        .filter(|&byte| !set[usize::from(byte)])
        .collect();
    if stops.is_empty() || stops.len() == set.len() {
        return None;
    }
    let stop = |index: usize| stops[index % stops.len()];
    // With three stops or fewer, the range is one of them.
    let last_of_range = |first: usize| first + stops.len().saturating_sub(3);
    let lost = |&first: &usize| {
        let covered = members((stop(first), stop(last_of_range(first))));
        covered
            .filter(|&byte| set[usize::from(byte)])
            .map(likelihood)
            .sum::<usize>()
    };
    // The two single stops save something only if they are next to members.
    let borders = |index: &usize| {
        (0..3).any(|back| set[usize::from(stop(index + 3 * stops.len() - back).wrapping_sub(1))])
    };
    let first = (0..stops.len()).filter(borders).min_by_key(lost)?;
    let last = last_of_range(first);
    Some(Run::new(
        RunKind::Until,
        (stop(first), stop(last)),
        [stop(last + 1), stop(last + 2)],
        (0, 0),
    ))
}

fn best_range(set: &ByteSet) -> Option<ByteRange> {
    ranges(set).into_iter().max_by_key(|&range| weight(range))
}

/// The longest ranges of members. The test wraps around, so those at both ends are one.
fn ranges(set: &ByteSet) -> Vec<ByteRange> {
    let mut ranges: Vec<ByteRange> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| set[usize::from(byte)]) {
        match ranges.last_mut() {
            Some((_, last)) if *last == byte - 1 => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    if let [(0, last), .., (first, u8::MAX)] = ranges[..] {
        ranges.pop();
        ranges[0] = (first, last);
    }
    ranges
}

fn members((first, last): ByteRange) -> impl Iterator<Item = u8> {
    (0..=last.wrapping_sub(first)).map(move |index| first.wrapping_add(index))
}

fn len(range: ByteRange) -> usize {
    members(range).count()
}

fn weight(range: ByteRange) -> usize {
    members(range).map(likelihood).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::SymbolSet;

    #[test]
    fn the_usual_classes_fit_whole() {
        let classes = [
            ("[0-9]", RunKind::While),
            (r"[ \t\r\n]", RunKind::While),
            (r"[^\n]", RunKind::While),
            (r#"[^"\\]"#, RunKind::Until),
            (r#"[^"\\\x00-\x1f]"#, RunKind::Until),
            ("[A-Za-z0-9_$]", RunKind::CaselessWord),
            ("[0-9a-fA-F]", RunKind::CaselessWord),
            ("[a-z0-9_-]", RunKind::Word),
        ];
        for (class, kind) in classes {
            let symbols = SymbolSet::parse(class).unwrap();
            let set = std::array::from_fn(|byte| {
                symbols
                    .symbols()
                    .take(256)
                    .any(|symbol| symbol as usize == byte)
            });
            let run = fit(&set).unwrap();
            assert_eq!(
                (
                    std::array::from_fn(|byte| run.contains(byte as u8)),
                    run.parts().0
                ),
                (set, kind),
                "{class}"
            );
        }
    }
}
