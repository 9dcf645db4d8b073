//! What x86-64 and 64-bit ARM do alike, with `unsafe`.

/// Emits no instruction, but the optimizer can neither remove it nor move code across it freely.
#[inline(always)]
pub(crate) fn optimizer_fence() {
    // SAFETY: it is empty.
    unsafe { core::arch::asm!("", options(nomem, nostack, preserves_flags)) }
}

/// Returns its argument, of which the optimizer then knows nothing.
#[inline(always)]
pub(crate) fn opaque(value: u32) -> u32 {
    let mut wide = value as usize;
    // SAFETY: it is empty.
    unsafe {
        core::arch::asm!("/* {} */", inout(reg) wide, options(pure, nomem, nostack, preserves_flags))
    }
    wide as u32
}

/// The `N` bytes from `at` on, if there are so many.
#[inline(always)]
pub(crate) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    if bytes.len() < N || at > bytes.len() - N {
        return None;
    }
    // SAFETY: the `N` bytes lie in the slice, and need no alignment.
    Some(unsafe { &*bytes.as_ptr().wrapping_add(at).cast() })
}
