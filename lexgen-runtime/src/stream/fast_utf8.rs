//! Validates UTF-8 without a branch for each character.
//!
//! The standard library is quick on ASCII, but on other scripts it takes nearly as long as lexing
//! does. Whether a byte is in its place depends only on the three before it, and a loop over that
//! test compiles to vector code on any CPU.

use crate::text::columns::unfinished_len;

pub(super) const BLOCK: usize = 256;
/// How many earlier bytes the test looks at.
const CONTEXT: usize = 3;

/// The longest start of `bytes` that is UTF-8.
pub(super) fn valid_prefix(bytes: &[u8]) -> &str {
    let mut valid = 0;
    // Unoptimised, the blocks are far slower than the standard library's compiled code.
    if !cfg!(debug_assertions) {
        valid = widest_valid_blocks(bytes);
    }
    let rest = &bytes[valid..];
    valid += core::str::from_utf8(rest).map_or_else(|error| error.valid_up_to(), str::len);
    // SAFETY: `valid_blocks` ends between two characters of valid UTF-8, and the standard library
    // has checked the rest.
    unsafe { core::str::from_utf8_unchecked(&bytes[..valid]) }
}

/// [`valid_blocks`], with AVX2 if the CPU has it. Asking once for each read costs nothing.
pub(super) fn widest_valid_blocks(bytes: &[u8]) -> usize {
    #[cfg(feature = "std")]
    #[cfg(target_arch = "x86_64")]
    if std::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(bytes: &[u8]) -> usize {
            valid_blocks(bytes)
        }
        // SAFETY: the CPU has AVX2.
        return unsafe { with_avx2(bytes) };
    }
    valid_blocks(bytes)
}

/// The length of a start of `bytes` that is UTF-8, found a whole block at a time.
#[inline(always)]
pub(super) fn valid_blocks(bytes: &[u8]) -> usize {
    let Some(first) = bytes.first_chunk::<BLOCK>() else {
        return 0;
    };
    let mut opening = [0; CONTEXT + BLOCK];
    opening[CONTEXT..].copy_from_slice(first);
    let (mut block, mut checked) = (Some(&opening), 0);
    while block.is_some_and(is_in_place) {
        checked += BLOCK;
        block = bytes[checked - CONTEXT..].first_chunk();
    }
    // The last bytes may start a character that the blocks did not see the end of.
    checked - unfinished_len(&bytes[..checked])
}

/// Whether each byte but those of the context may follow the three before it.
#[inline(always)]
fn is_in_place(block: &[u8; CONTEXT + BLOCK]) -> bool {
    if block.iter().fold(0, |all, byte| all | byte) < 0x80 {
        return true;
    }
    let mut is_wrong = false;
    for at in 0..BLOCK {
        let [third, second, previous, byte] =
            [block[at], block[at + 1], block[at + 2], block[at + 3]];
        let must_continue = (previous >= 0xC0) | (second >= 0xE0) | (third >= 0xF0);
        let continues = (byte as i8) < -0x40;
        let never_occurs = (byte & 0xFE == 0xC0) | (byte >= 0xF5);
        // Where `byte` continues, these rule out overlong forms, surrogates and beyond U+10FFFF.
        let wrong_after_three = if (byte as i8) < -0x60 { 0xE0 } else { 0xED };
        let wrong_after_four = if (byte as i8) < -0x70 { 0xF0 } else { 0xF4 };
        let is_out_of_range = (previous == wrong_after_three) | (previous == wrong_after_four);
        is_wrong |= (must_continue != continues) | never_occurs | is_out_of_range;
    }
    !is_wrong
}
