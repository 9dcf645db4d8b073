//! Sixteen bytes at a time with SSE2. Every x86-64 CPU has it, so these inline into any caller.

use core::arch::x86_64::{
    __m128i, _mm_add_epi8, _mm_and_si128, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
    _mm_shuffle_epi32,
};

use super::tables::Run;

#[inline(always)]
fn load(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: the reference covers the 16 bytes read, and the load needs no alignment.
    unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
}

/// Emits no instruction, but the optimizer can neither remove it nor move code across it freely.
#[inline(always)]
pub(super) fn landmark() {
    // SAFETY: it is empty.
    unsafe { core::arch::asm!("", options(nomem, nostack, preserves_flags)) }
}

/// Moves `at` over bytes of the run. It may stop short near the end of `bytes`.
#[inline(always)]
pub(super) fn skip_run(run: &Run, bytes: &[u8], mut at: usize) -> usize {
    let halves = run.as_chunks().0;
    let (shifts, bounds) = (load(&halves[0]), load(&halves[1]));
    while at + 16 <= bytes.len() {
        let Some(chunk) = bytes[at..].first_chunk().map(load) else {
            break;
        };
        // SAFETY: SSE2 is part of x86-64, and these touch no memory.
        let outside = unsafe {
            let beyond = |shift, bound| _mm_cmpgt_epi8(_mm_add_epi8(shift, chunk), bound);
            let first = beyond(
                _mm_shuffle_epi32::<0x00>(shifts),
                _mm_shuffle_epi32::<0x00>(bounds),
            );
            let second = beyond(
                _mm_shuffle_epi32::<0x55>(shifts),
                _mm_shuffle_epi32::<0x55>(bounds),
            );
            let third = beyond(
                _mm_shuffle_epi32::<0xAA>(shifts),
                _mm_shuffle_epi32::<0xAA>(bounds),
            );
            let fourth = beyond(
                _mm_shuffle_epi32::<0xFF>(shifts),
                _mm_shuffle_epi32::<0xFF>(bounds),
            );
            _mm_movemask_epi8(_mm_and_si128(
                _mm_and_si128(first, second),
                _mm_and_si128(third, fourth),
            ))
        };
        if outside != 0 {
            return at + outside.trailing_zeros() as usize;
        }
        #[cfg(test)]
        super::steps::add(16);
        at += 16;
    }
    at
}

/// A bit for each state below `bound`, which must be less than 2^15.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn below(states: &[u16; 64], bound: u16) -> u64 {
    use core::arch::x86_64::{_mm_cmpeq_epi16, _mm_packs_epi16, _mm_set1_epi16, _mm_subs_epu16};
    let mut at_least = 0;
    for (index, group) in states.as_chunks::<16>().0.iter().enumerate() {
        // SAFETY: SSE2 is part of x86-64. The two unaligned loads read the halves of `group`.
        let bits = unsafe {
            let halves = group.as_ptr().cast::<__m128i>();
            let test = |half| {
                let short_by = _mm_subs_epu16(_mm_set1_epi16(bound as i16), _mm_loadu_si128(half));
                _mm_cmpeq_epi16(short_by, _mm_set1_epi16(0))
            };
            _mm_movemask_epi8(_mm_packs_epi16(test(halves), test(halves.add(1))))
        };
        at_least |= u64::from(bits as u16) << (16 * index);
    }
    !at_least
}

#[cfg(test)]
mod tests {
    use super::super::portable;

    #[test]
    fn agrees_with_the_portable_path() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let ranges: [u8; 8] = core::array::from_fn(|_| random.u8(..));
            let run = core::array::from_fn(|index| ranges[index / 4]);
            let bytes: [u8; 70] = core::array::from_fn(|_| random.u8(..));
            let at = random.usize(..=70);
            let exact = portable::skip_run(&run, &bytes, at);
            let stop = super::skip_run(&run, &bytes, at);
            assert!(stop == exact || (stop < exact && bytes.len() - stop < 16));

            let states = core::array::from_fn(|_| random.u16(..) >> random.u8(..16));
            let bound = random.u16(..1 << 15) >> random.u8(..16);
            assert_eq!(
                super::below(&states, bound),
                portable::below(&states, bound)
            );
        }
    }
}
