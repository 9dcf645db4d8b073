//! How many columns a stretch of one line takes.

use core::ops::Range;

/// A character takes one column. So does each byte that is not part of one, unless `is_utf8` says
/// that there are none.
///
/// A byte lexer can cut a character in two, and a stream may not hold the second half yet. So a
/// byte's share depends only on the bytes before it: one that continues the start of a valid
/// sequence takes none, and one that breaks off such a start makes up for that.
pub(super) fn columns(bytes: &[u8], range: Range<usize>, is_utf8: bool) -> usize {
    let with_previous = &bytes[range.start.saturating_sub(1)..range.end];
    if is_utf8 || with_previous.is_ascii() {
        let skipped = if is_utf8 {
            count(&bytes[range.clone()], is_continuation)
        } else {
            0
        };
        return range.len() - skipped;
    }
    let share = |at| {
        if continues(bytes, at) {
            0
        } else {
            1 + owed_before(bytes, at)
        }
    };
    range.map(share).sum()
}

/// How many characters of four bytes end in `range`. Each takes a second column in UTF-16.
pub(super) fn surrogate_pairs(bytes: &[u8], range: Range<usize>, is_utf8: bool) -> usize {
    if is_utf8 {
        return count(&bytes[range], |byte| byte >= 0xF0);
    }
    let ends_one = |&at: &usize| {
        at >= 3 && bytes[at - 3] >= 0xF0 && core::str::from_utf8(&bytes[at - 3..=at]).is_ok()
    };
    range.filter(ends_one).count()
}

/// The columns that [`columns`] has not counted yet for a sequence that the byte at `at` breaks.
pub(super) fn owed_before(bytes: &[u8], at: usize) -> usize {
    if at >= bytes.len() || continues(bytes, at) {
        return 0;
    }
    unfinished_len(&bytes[..at]).saturating_sub(1)
}

/// Whether the byte at `at` goes on with a valid sequence that starts before it.
fn continues(bytes: &[u8], at: usize) -> bool {
    let before = unfinished_len(&bytes[..at]);
    let sequence = core::str::from_utf8(&bytes[at - before..=at]);
    before > 0
        && sequence
            .err()
            .is_none_or(|error| error.error_len().is_none())
}

/// How many bytes at the end of `bytes` are the start of a character that is not finished.
pub(crate) fn unfinished_len(bytes: &[u8]) -> usize {
    let last_three = &bytes[bytes.len().saturating_sub(3)..];
    let start = last_three.iter().rposition(|&byte| !is_continuation(byte));
    let sequence = &last_three[start.unwrap_or(0)..];
    match core::str::from_utf8(sequence) {
        Err(error) if error.error_len().is_none() => sequence.len(),
        _ => 0,
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// How many bytes pass `test`. It sums in `u8`, which the compiler turns into vector code.
pub(super) fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    #[cfg(feature = "count-steps")]
    crate::steps::add(bytes.len());
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    bytes.chunks(224).map(in_chunk).map(usize::from).sum()
}
