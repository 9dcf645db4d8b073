//! What `sse2` does, in plain Rust, for any CPU and for builds that must be safe.

use super::tables::Run;

/// Emits no instruction, but the optimizer can neither remove it nor move code across it freely.
#[inline(always)]
pub(super) fn landmark() {
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::Release);
}

/// Moves `at` over bytes of the run.
#[inline(always)]
pub(super) fn skip_run(run: &Run, bytes: &[u8], mut at: usize) -> usize {
    let in_range = |byte: u8, range: usize| {
        byte.wrapping_add(run[4 * range]) as i8 <= run[16 + 4 * range] as i8
    };
    let inside = |byte| (0..4).fold(false, |any, range| any | in_range(byte, range));
    while bytes.get(at).is_some_and(|&byte| inside(byte)) {
        #[cfg(test)]
        super::steps::add(1);
        at += 1;
    }
    at
}

/// A bit for each state below `bound`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn below(states: &[u16; 64], bound: u16) -> u64 {
    let flags: [u8; 64] = core::array::from_fn(|index| u8::from(states[index] < bound));
    let mut bits = 0;
    for (index, eight) in flags.as_chunks::<8>().0.iter().enumerate() {
        // The product gathers the low bit of each byte in its top byte.
        bits |=
            (u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * index);
    }
    bits
}
