//! Tests many bytes at once, with instructions that every CPU of the target has. Those need no
//! check at run time, and so they inline into any caller.
//!
//! A backend tests a chunk of `WIDTH` bytes against a [`Run`]. It gives a mask with `BITS_PER_BYTE`
//! bits for each byte, the first byte lowest, of which some are set where the run stops.

#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[cfg(target_endian = "little")]
mod neon;
#[allow(dead_code)]
mod portable;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;
#[cfg(test)]
mod tests;

/// The best backend for the target: a name that is imported by itself hides one from a glob.
mod best {
    #[cfg(not(feature = "forbid_unsafe"))]
    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    #[cfg(target_endian = "little")]
    pub(super) use super::neon::{BITS_PER_BYTE, WIDTH, stops};
    #[allow(unused_imports)]
    pub(super) use super::portable::*;
    #[cfg(not(feature = "forbid_unsafe"))]
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    pub(super) use super::sse2::{BITS_PER_BYTE, WIDTH, stops};
}

use self::best::{BITS_PER_BYTE, WIDTH, stops};
use crate::runtime::tables::Run;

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

#[inline(always)]
fn skip<const LETTERS: bool>(run: &Run, bytes: &[u8], mut at: usize) -> usize {
    while let Some(chunk) = chunk_at(bytes, at) {
        let mask = stops::<LETTERS>(run, chunk);
        if mask != 0 {
            return at + mask.trailing_zeros() as usize / BITS_PER_BYTE;
        }
        #[cfg(test)]
        crate::runtime::steps::add(WIDTH);
        at += WIDTH;
    }
    let Some(last_chunk) = bytes.last_chunk() else {
        return skip_in_short_text(run, bytes, at);
    };
    // The last chunk overlaps bytes that are already passed, so their part of the mask is dropped.
    let left = bytes.len() - at;
    let mask =
        stops::<LETTERS>(run, last_chunk).unbounded_shr(((WIDTH - left) * BITS_PER_BYTE) as u32);
    at + (mask | 1 << (left * BITS_PER_BYTE)).trailing_zeros() as usize / BITS_PER_BYTE
}

#[inline(never)]
fn skip_in_short_text(run: &Run, bytes: &[u8], at: usize) -> usize {
    let padded = short_text(&bytes[at..]).to_le_bytes();
    let chunk = &padded.as_chunks().0[0];
    let mask = if run.has_letters() {
        stops::<true>(run, chunk)
    } else {
        stops::<false>(run, chunk)
    };
    let stop = (mask.trailing_zeros() as usize / BITS_PER_BYTE).min(WIDTH);
    bytes.len().min(at + stop)
}

/// Whether `bytes[from..to]` is no longer than one chunk, and all in `run`, which has no letters.
/// Near the end of `bytes` the answer may be a false `false`.
#[inline(always)]
pub(crate) fn is_short_run(run: &Run, bytes: &[u8], from: usize, to: usize) -> bool {
    let Some(chunk) = chunk_at(bytes, from) else {
        return false;
    };
    let stop = stops::<false>(run, chunk).trailing_zeros() as usize / BITS_PER_BYTE;
    to.wrapping_sub(from) <= stop.min(WIDTH)
}

/// The sixteen bytes from `at` on, little-endian. Zeros stand for those past the end.
#[inline(always)]
pub(crate) fn sixteen_bytes(bytes: &[u8], at: usize) -> u128 {
    if let Some(chunk) = chunk_at(bytes, at) {
        return u128::from_le_bytes(*chunk);
    }
    match bytes.last_chunk() {
        Some(last) => u128::from_le_bytes(*last) >> (8 * ((at + 16 - bytes.len()) % 16)),
        None => short_text(&bytes[at..]),
    }
}

#[inline(always)]
fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..at.wrapping_add(N))?.first_chunk()
}

/// Fewer than sixteen bytes, little-endian. Two loads that overlap cover any length without a loop.
#[inline(never)]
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
