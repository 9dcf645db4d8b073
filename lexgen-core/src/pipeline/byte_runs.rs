//! The bytes on which a state stays, in the form that the scanner tests many at a time.

use std::collections::BTreeSet;

use regex_syntax::utf8::Utf8Sequences;

use crate::automata::{Dfa, StateId, SymbolSet};
use crate::runtime::__private::Run;

const RANGES: usize = 4;

/// Lets a state that returns to itself on every non-ASCII character stay on each of their bytes.
///
/// A `str` is valid UTF-8, so nothing else changes: a scan still leaves the state between two
/// characters. Strings and comments in any script then become plain runs.
pub(super) fn stay_inside_characters(dfa: &mut Dfa, state: StateId) {
    let returns = Utf8Sequences::new('\u{80}', char::MAX).all(|sequence| {
        let after =
            sequence
                .as_slice()
                .iter()
                .try_fold(BTreeSet::from([state]), |states, bytes| {
                    let steps = states
                        .iter()
                        .flat_map(|&from| (bytes.start..=bytes.end).map(move |byte| (from, byte)));
                    steps
                        .map(|(from, byte)| dfa.step(from, byte.into()))
                        .collect::<Option<BTreeSet<_>>>()
                });
        after.is_some_and(|states| states.iter().eq([&state]))
    });
    if returns {
        for class in dfa.alphabet.ids() {
            if dfa.alphabet.classes()[class.index()].ranges()[0].0 >= 0x80 {
                dfa.set_next(state, class, state);
            }
        }
    }
}

/// The bytes that lead from `state` to itself, with those that no `str` holds if that helps.
pub(super) fn staying_bytes(dfa: &Dfa, state: StateId, reads_text: bool) -> SymbolSet {
    let classes = dfa
        .alphabet
        .ids()
        .filter(|&class| dfa.next(state, class) == Some(state));
    let bytes = SymbolSet::from_ranges(
        classes
            .flat_map(|class| dfa.alphabet.classes()[class.index()].ranges())
            .copied(),
    );
    let beyond_ascii = reads_text && bytes.ranges().last().is_some_and(|range| range.1 >= 0x80);
    if beyond_ascii {
        bytes.union(&SymbolSet::from_ranges([(0xC0, 0xC1), (0xF5, 0xFF)]))
    } else {
        bytes
    }
}

/// Encodes the widest ranges of a set that is not empty. The scanner steps over the others' bytes.
pub(super) fn encode(bytes: &SymbolSet) -> Run {
    let mut ranges: Vec<(u8, u8)> = bytes
        .ranges()
        .iter()
        .map(|&(first, last)| (first as u8, last as u8))
        .collect();
    // The test wraps around, so the ranges at both ends are one.
    if let [(0, end), .., (start, 0xFF)] = ranges[..] {
        ranges.pop();
        ranges[0] = (start, end);
    }
    ranges.sort_by_key(|&(first, last)| std::cmp::Reverse((last.wrapping_sub(first), first)));
    let mut run = Run::default();
    for (at, &(first, last)) in (0..RANGES * RANGES)
        .step_by(RANGES)
        .zip(ranges.iter().cycle())
    {
        run[at..][..RANGES].fill(0x80u8.wrapping_sub(first));
        run[RANGES * RANGES + at..][..RANGES].fill(0x80u8.wrapping_add(last.wrapping_sub(first)));
    }
    run
}
