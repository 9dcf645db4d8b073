//! From offsets in UTF-8 to the page's, which count UTF-16 units.

use std::ops::Range;

/// A stretch of one of the page's texts.
pub(super) type PageSpan = [usize; 2];

/// The page's offset for each byte of a text, and for its end.
pub(super) struct PageOffsets(Vec<u32>);

impl PageOffsets {
    pub(super) fn new(text: &str) -> Self {
        let mut offsets = Vec::with_capacity(text.len() + 1);
        let mut units = 0;
        for character in text.chars() {
            offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
            units += character.len_utf16() as u32;
        }
        offsets.push(units);
        Self(offsets)
    }

    /// An offset inside a character counts as that character's start.
    pub(super) fn of(&self, offset: usize) -> usize {
        self.0[offset.min(self.0.len() - 1)] as usize
    }

    pub(super) fn span(&self, bytes: &Range<usize>) -> PageSpan {
        [self.of(bytes.start), self.of(bytes.end)]
    }
}
