//! Sixteen bytes at a time with SSE2, which every x86-64 CPU has.

use core::arch::asm;
use core::arch::x86_64::{__m128i, _mm_add_epi8, _mm_and_si128, _mm_andnot_si128};
use core::arch::x86_64::{_mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_movemask_epi8, _mm_or_si128};
use core::mem::offset_of;

use crate::tables::Run;

pub(crate) const WIDTH: usize = 16;
pub(crate) const BITS_PER_BYTE: usize = 1;

#[inline(always)]
pub(crate) fn stops<const LETTERS: bool>(run: &Run, chunk: &[u8; WIDTH]) -> u64 {
    if cfg!(debug_assertions) {
        stops_unoptimised::<LETTERS>(run, chunk)
    } else {
        stops_optimised::<LETTERS>(run, chunk)
    }
}

#[inline(always)]
pub(super) fn stops_optimised<const LETTERS: bool>(run: &Run, chunk: &[u8; WIDTH]) -> u64 {
    let chunk = load(chunk);
    // SAFETY: this file is compiled only where SSE2 is enabled, and these touch no memory.
    let failing = unsafe {
        let outside = _mm_cmpgt_epi8(_mm_add_epi8(chunk, load(&run.shift)), load(&run.bound));
        let first = _mm_cmpeq_epi8(chunk, load(&run.bytes[0]));
        let second = _mm_cmpeq_epi8(chunk, load(&run.bytes[1]));
        let mut fails = _mm_andnot_si128(_mm_or_si128(first, second), outside);
        if LETTERS {
            let folded = _mm_or_si128(chunk, load(&run.fold));
            let shifted = _mm_add_epi8(folded, load(&run.letter_shift));
            fails = _mm_and_si128(fails, _mm_cmpgt_epi8(shifted, load(&run.letter_bound)));
        }
        _mm_movemask_epi8(fails) as u16
    };
    if LETTERS {
        failing as u64
    } else {
        (failing ^ !run.stays as u16) as u64
    }
}

/// The same instructions. Unoptimised, each intrinsic would be a call or two.
#[inline(always)]
pub(super) fn stops_unoptimised<const LETTERS: bool>(run: &Run, chunk: &[u8; WIDTH]) -> u64 {
    let (mut failing, no_letters): (u64, u64);
    // SAFETY: it reads the chunk, and fields of `run`, each of which is aligned to sixteen bytes.
    unsafe {
        asm!(
            "movdqu {bytes}, [{chunk}]",
            "movdqa {fails}, [{run} + {shift}]",
            "paddb {fails}, {bytes}",
            "pcmpgtb {fails}, [{run} + {bound}]",
            "movdqa {first}, [{run} + {singles}]",
            "pcmpeqb {first}, {bytes}",
            "pandn {first}, {fails}",
            "movdqa {fails}, [{run} + {singles} + 16]",
            "pcmpeqb {fails}, {bytes}",
            "pandn {fails}, {first}",
            "pmovmskb {failing:e}, {fails}",
            "por {bytes}, [{run} + {fold}]",
            "paddb {bytes}, [{run} + {letter_shift}]",
            "pcmpgtb {bytes}, [{run} + {letter_bound}]",
            "pmovmskb {no_letters:e}, {bytes}",
            chunk = in(reg) chunk,
            run = in(reg) run,
            failing = out(reg) failing,
            no_letters = out(reg) no_letters,
            bytes = out(xmm_reg) _,
            fails = out(xmm_reg) _,
            first = out(xmm_reg) _,
            shift = const offset_of!(Run, shift),
            bound = const offset_of!(Run, bound),
            singles = const offset_of!(Run, bytes),
            fold = const offset_of!(Run, fold),
            letter_shift = const offset_of!(Run, letter_shift),
            letter_bound = const offset_of!(Run, letter_bound),
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    if LETTERS {
        failing &= no_letters;
    }
    failing ^ (!run.stays & 0xFFFF)
}

#[inline(always)]
fn load(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: both types are sixteen bytes, and any bits are valid for each.
    unsafe { core::mem::transmute::<[u8; 16], __m128i>(*bytes) }
}
