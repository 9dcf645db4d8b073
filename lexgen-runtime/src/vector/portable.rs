//! Eight bytes at a time in an ordinary integer, for any CPU and for builds that must be safe.
//!
//! Each test leaves its answer in the high bit of each byte. The arithmetic is done on the low seven
//! bits, so that no carry reaches a neighbour, and the high bits are put right afterwards.

use crate::tables::Run;

pub(crate) const WIDTH: usize = 8;
pub(crate) const BITS_PER_BYTE: usize = 8;

const HIGH: u64 = 0x8080_8080_8080_8080;

#[inline(always)]
pub(crate) fn stops<const LETTERS: bool>(run: &Run, chunk: &[u8; WIDTH]) -> u64 {
    let chunk = u64::from_le_bytes(*chunk);
    let mut passes = within(chunk, &run.shift, &run.bound);
    passes |= equals(chunk, &run.bytes[0]) | equals(chunk, &run.bytes[1]);
    if LETTERS {
        passes |= within(
            chunk | load(&run.fold),
            &run.letter_shift,
            &run.letter_bound,
        );
    }
    (passes ^ run.stays) & HIGH
}

#[inline(always)]
fn equals(chunk: u64, byte: &[u8; 16]) -> u64 {
    let difference = chunk ^ load(byte);
    !(((difference & !HIGH) + !HIGH) | difference)
}

#[inline(always)]
fn within(chunk: u64, shift: &[u8; 16], bound: &[u8; 16]) -> u64 {
    let (shift, bound) = (load(shift), load(bound));
    let shifted = ((chunk & !HIGH) + (shift & !HIGH)) ^ ((chunk ^ shift) & HIGH);
    let low_bits_fit = (bound | HIGH) - (shifted & !HIGH);
    // Where the signs differ the negative one is less, and elsewhere the low bits decide.
    (shifted & !bound) | (!(shifted ^ bound) & low_bits_fit)
}

#[inline(always)]
fn load(splat: &[u8; 16]) -> u64 {
    u128::from_le_bytes(*splat) as u64
}

/// Emits no instruction, but the optimizer can neither remove it nor move code across it freely.
#[inline(always)]
pub(crate) fn optimizer_fence() {
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::Release);
}

/// Returns its argument. Without `unsafe`, hiding it from the optimizer would cost more than it saves.
#[inline(always)]
pub(crate) fn opaque(value: u32) -> u32 {
    value
}

/// The `N` bytes from `at` on, if there are so many.
#[inline(always)]
pub(crate) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..)?.first_chunk()
}
