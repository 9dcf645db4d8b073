//! Keywords that are too long for the hash table, in a sorted list.
//!
//! Searching the list is slow, so only a lexer with many such keywords has one. In the automaton
//! they would take a state for each letter.

use super::keywords::unfolded;
use super::{Action, wide_number};

/// The most bytes in a listed keyword. Longer ones stay in the automaton.
pub const LONGEST_LISTED: usize = 64;

/// The lists of all modes. Each is sorted by its keywords in lower case.
#[derive(Clone, Copy, Debug)]
pub struct LongKeywords<'t> {
    /// Four cells for each keyword: where it starts in `long_text`, its length, its [`Action`], and
    /// 1 if its `k` and `s` also match `K` (U+212A) and `ſ`.
    pub long_entries: &'t [[u8; 4]],
    /// The bytes of each keyword, and then for each byte the case bit if it ignores case.
    pub long_text: &'t [u8],
}

impl LongKeywords<'_> {
    /// The action of the keyword that `text` is, among those from `first` up to `end`.
    #[cold]
    pub(super) fn find(&self, (first, end): (usize, usize), text: &[u8]) -> Option<Action> {
        let (buffer, len) = unfolded::<LONGEST_LISTED>(text)?;
        let wanted = &buffer[..len];
        let entries = &self.long_entries.as_chunks::<4>().0[first..end];
        let found = entries.binary_search_by(|entry| {
            let listed = self.spelling(entry).0.iter().map(u8::to_ascii_lowercase);
            listed.cmp(wanted.iter().map(u8::to_ascii_lowercase))
        });
        let entry @ [_, _, action, folds_unicode] = &entries[found.ok()?];
        let (bytes, case_bits) = self.spelling(entry);
        let has_its_case = (0..len).all(|at| wanted[at] | case_bits[at] == bytes[at]);
        let has_its_letters = len == text.len() || wide_number(folds_unicode) == 1;
        (has_its_case && has_its_letters).then(|| wide_number(action))
    }

    /// The bytes of an entry, and their case bits.
    fn spelling(&self, [start, len, ..]: &[[u8; 4]; 4]) -> (&[u8], &[u8]) {
        let (start, len) = (wide_number(start) as usize, wide_number(len) as usize);
        self.long_text[start..start + 2 * len].split_at(len)
    }
}
