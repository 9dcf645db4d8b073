//! Sixteen bytes at a time with NEON, which every 64-bit ARM CPU has.

use core::arch::aarch64::{uint8x16_t, vaddq_u8, vceqq_u8, vcleq_s8, vget_lane_u64, vld1q_u8};
use core::arch::aarch64::{vorrq_u8, vreinterpret_u64_u8, vreinterpretq_s8_u8};
use core::arch::aarch64::{vreinterpretq_u16_u8, vshrn_n_u16};

use crate::tables::Run;

pub(crate) const WIDTH: usize = 16;
pub(crate) const BITS_PER_BYTE: usize = 4;

#[inline(always)]
pub(crate) fn stops<const LETTERS: bool>(run: &Run, chunk: &[u8; WIDTH]) -> u64 {
    let chunk = load(chunk);
    // SAFETY: this file is compiled only where NEON is enabled, and these touch no memory.
    let passing = unsafe {
        let within = |bytes, shift, bound| {
            let shifted = vreinterpretq_s8_u8(vaddq_u8(bytes, load(shift)));
            vcleq_s8(shifted, vreinterpretq_s8_u8(load(bound)))
        };
        let first = vceqq_u8(chunk, load(&run.bytes[0]));
        let second = vceqq_u8(chunk, load(&run.bytes[1]));
        let mut passes = vorrq_u8(
            vorrq_u8(first, second),
            within(chunk, &run.shift, &run.bound),
        );
        if LETTERS {
            let folded = vorrq_u8(chunk, load(&run.fold));
            passes = vorrq_u8(passes, within(folded, &run.letter_shift, &run.letter_bound));
        }
        // NEON cannot gather a bit from each lane, but this narrowing shift keeps four of each.
        let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(passes));
        vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles))
    };
    passing ^ run.stays
}

#[inline(always)]
fn load(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the reference covers the sixteen bytes that are read, which need no alignment.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}
