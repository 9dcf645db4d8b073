//! Tests many bytes at once, with instructions that every CPU of the target has. Those need no
//! check at run time, and so they inline into any caller.
//!
//! A backend tests a chunk of `WIDTH` bytes against a [`Run`]. It gives a mask with `BITS_PER_BYTE`
//! bits for each byte, the first byte lowest, of which some are set where the run stops.

mod best;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(not(miri))]
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[cfg(target_endian = "little")]
mod neon;
#[allow(dead_code)]
mod portable;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(not(miri))]
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;
#[cfg(test)]
mod tests;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(not(miri))]
#[cfg(any(target_arch = "aarch64", target_arch = "x86_64"))]
mod unchecked;

use self::best::{BITS_PER_BYTE, WIDTH, chunk_at, stops};
pub(crate) use self::best::{opaque, optimizer_fence};
use crate::hint::cold_path;
use crate::tables::{Run, RunKind};

/// The first offset from `at` on whose byte is not in `run`, or else the end of `bytes`.
#[inline(always)]
pub(crate) fn skip_run(run: &Run, bytes: &[u8], at: usize) -> usize {
    // Choosing here keeps the choice out of the loop.
    if run.has_letters() {
        skip::<true>(run, bytes, at)
    } else {
        skip::<false>(run, bytes, at)
    }
}

/// The same, in one copy for all runs that are not constants.
#[inline(never)]
pub(crate) fn skip_any_run(run: &Run, bytes: &[u8], at: usize) -> usize {
    skip_run(run, bytes, at)
}

#[inline(always)]
fn skip<const LETTERS: bool>(run: &Run, bytes: &[u8], mut at: usize) -> usize {
    while let Some(chunk) = chunk_at(bytes, at) {
        let mask = stops::<LETTERS>(run, chunk);
        if mask != 0 {
            return at + mask.trailing_zeros() as usize / BITS_PER_BYTE;
        }
        cold_path();
        #[cfg(feature = "count-steps")]
        crate::steps::add(WIDTH);
        at += WIDTH;
    }
    cold_path();
    skip_near_end::<LETTERS>(run, bytes, at)
}

/// The same where less than a chunk is left.
#[inline(never)]
fn skip_near_end<const LETTERS: bool>(run: &Run, bytes: &[u8], at: usize) -> usize {
    let left = bytes.len() - at;
    let mask = match bytes.last_chunk() {
        // This chunk overlaps bytes that are already passed, so their part of the mask is dropped.
        Some(last) => {
            stops::<LETTERS>(run, last).unbounded_shr(((WIDTH - left) * BITS_PER_BYTE) as u32)
        }
        None => stops::<LETTERS>(
            run,
            &short_text(&bytes[at..]).to_le_bytes().as_chunks().0[0],
        ),
    };
    at + (mask | 1 << (left * BITS_PER_BYTE)).trailing_zeros() as usize / BITS_PER_BYTE
}

/// [`skip_run`] for a run that has no letters, but no further than one chunk. It gives `None` where
/// less than a chunk is left.
#[inline(always)]
pub(crate) fn skip_one_chunk(run: &Run, bytes: &[u8], at: usize) -> Option<usize> {
    let chunk = chunk_at(bytes, at)?;
    let stop = stops::<false>(run, chunk).trailing_zeros() as usize / BITS_PER_BYTE;
    Some(at + stop.min(WIDTH))
}

/// The first byte of a token, and as many after it as nearly every word takes.
type Window = [u8; WINDOW];
const WINDOW: usize = 17;

/// A word: a first byte, and a run.
pub(crate) struct Word {
    pub(crate) end: usize,
    /// The [`sixteen_bytes`] from its start on.
    pub(crate) head: u128,
    /// The byte at its end, unless the text ends there.
    pub(crate) next: Option<u8>,
}

/// The word at `start`. For nearly all, one check of bounds serves everything.
#[inline(always)]
pub(crate) fn word_at(run: &Run, bytes: &[u8], start: usize) -> Word {
    let mut passed = 1;
    // A debug build would make a call of each combinator.
    if let Some(window @ [head @ .., _]) = chunk_at::<WINDOW>(bytes, start) {
        if let Some(len) = run_in_window(run, window) {
            return Word {
                end: start + len,
                head: u128::from_le_bytes(*head),
                next: Some(window[len]),
            };
        }
        passed = WINDOW;
    }
    cold_path();
    let end = skip_run(run, bytes, start + passed);
    Word {
        end,
        head: sixteen_bytes(bytes, start),
        next: bytes.get(end).copied(),
    }
}

/// The index of the first byte after the window's first that is not in `run`.
#[inline(always)]
fn run_in_window(run: &Run, window: &Window) -> Option<usize> {
    // Digits and the like often end at once, and a branch that is guessed right beats a vector.
    if matches!(run.kind, RunKind::While) {
        if !run.contains(window[1]) {
            return Some(1);
        }
        if !run.contains(window[2]) {
            return Some(2);
        }
    }
    let mut at = 1;
    while let Some(chunk) = chunk_at(window, at) {
        let mask = if run.has_letters() {
            stops::<true>(run, chunk)
        } else {
            stops::<false>(run, chunk)
        };
        if mask != 0 {
            return Some(at + mask.trailing_zeros() as usize / BITS_PER_BYTE);
        }
        at += WIDTH;
    }
    None
}

/// The sixteen bytes from `at` on, little-endian. Zeros stand for those past the end.
#[inline(always)]
pub(crate) fn sixteen_bytes(bytes: &[u8], at: usize) -> u128 {
    if let Some(chunk) = chunk_at(bytes, at) {
        return u128::from_le_bytes(*chunk);
    }
    cold_path();
    sixteen_bytes_near_end(bytes, at)
}

#[inline(never)]
fn sixteen_bytes_near_end(bytes: &[u8], at: usize) -> u128 {
    match bytes.last_chunk() {
        Some(last) => u128::from_le_bytes(*last) >> (8 * ((at + 16 - bytes.len()) % 16)),
        None => short_text(&bytes[at..]),
    }
}

/// Fewer than sixteen bytes, little-endian. Two loads that overlap cover any length without a loop.
#[inline]
fn short_text(bytes: &[u8]) -> u128 {
    let len = bytes.len();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(|half| u128::from(u64::from_le_bytes(*half)));
        first | last << (8 * (len - 8))
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(*half)));
        u128::from(first | last << (8 * (len - 4)))
    } else if len > 0 {
        let byte = |index: usize| u32::from(bytes[index]) << (8 * index);
        u128::from(byte(0) | byte(len / 2) | byte(len - 1))
    } else {
        0
    }
}
