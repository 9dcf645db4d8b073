//! From offsets in UTF-8 to the page's, which count UTF-16 units, and `\r\n` as one.

use std::ops::Range;

/// A stretch of one of the page's texts.
pub(super) type PageSpan = [usize; 2];

/// The page's offset for each byte of a text, and for its end.
pub(super) struct PageOffsets(Vec<u32>);

impl PageOffsets {
    pub(super) fn new(text: &str) -> Self {
        let mut offsets = Vec::with_capacity(text.len() + 1);
        let mut units = 0;
        for (at, character) in text.char_indices() {
            offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
            if !text[at..].starts_with("\r\n") {
                units += character.len_utf16() as u32;
            }
        }
        offsets.push(units);
        Self(offsets)
    }

    /// An offset inside a character counts as that character's start.
    pub(super) fn of(&self, offset: usize) -> usize {
        self.0[offset.min(self.0.len() - 1)] as usize
    }

    /// The whole characters that `bytes` touch. A token may hold a part of one, or of `\r\n`.
    pub(super) fn covering(&self, bytes: &Range<usize>) -> PageSpan {
        let [start, end] = self.span(bytes);
        if bytes.is_empty() {
            return [start, end];
        }
        let last = self.of(bytes.end - 1);
        let mut later = self.0[bytes.end..].iter().map(|&offset| offset as usize);
        [start, later.find(|&offset| offset > last).unwrap_or(end)]
    }

    pub(super) fn span(&self, bytes: &Range<usize>) -> PageSpan {
        [self.of(bytes.start), self.of(bytes.end)]
    }
}
