//! Validates UTF-8 with the standard library.

use crate::text::columns::unfinished_len;

/// The longest start of `bytes` that is UTF-8.
pub(super) fn valid_prefix(bytes: &[u8]) -> &str {
    // Leaving out a character that a read has cut spares the second pass.
    let whole = &bytes[..bytes.len() - unfinished_len(bytes)];
    let second_pass = |_| whole.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    core::str::from_utf8(whole).unwrap_or_else(second_pass)
}
