//! What anchors see on each side of an offset.

use super::{OpeningMark, Tables};

/// U+FEFF in UTF-8.
pub(crate) const BYTE_ORDER_MARK: [u8; 3] = [0xEF, 0xBB, 0xBF];

/// All that `^`, `$` and `\b` can tell apart on one side of an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Neighbor {
    /// The start or end of the input.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    Return,
    /// An ASCII letter, digit or underscore.
    Word,
    /// Anything else.
    Other,
    /// A word character beyond ASCII, in a lexer that has a Unicode `\b`.
    WideWord,
}

impl Neighbor {
    /// Each kind, in the order of [`Tables::starts`].
    pub const ALL: [Self; 6] = [
        Self::Edge,
        Self::LineFeed,
        Self::Return,
        Self::Word,
        Self::Other,
        Self::WideWord,
    ];
    /// The set of all kinds.
    pub const ANY: u8 = (1 << Self::ALL.len()) - 1;

    /// The kind of a byte.
    #[inline]
    pub fn of(byte: u8) -> Self {
        match byte {
            b'\n' => Self::LineFeed,
            b'\r' => Self::Return,
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => Self::Word,
            _ => Self::Other,
        }
    }

    /// This kind's bit in a set of kinds.
    pub fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl Tables<'_> {
    /// How many bytes at the start of `bytes` are a byte-order mark that is no part of the text.
    #[inline]
    pub(crate) fn mark_len(&self, bytes: &[u8]) -> usize {
        match (self.opening_mark, bytes.first_chunk()) {
            (OpeningMark::Skip | OpeningMark::SkipUnmatched, Some(&BYTE_ORDER_MARK)) => 3,
            _ => 0,
        }
    }

    /// The kind of the symbol that ends at `at`. A lexer without anchors has no use for it.
    #[inline(always)]
    pub(crate) fn neighbor_before(&self, bytes: &[u8], at: usize) -> Neighbor {
        if !self.anchored || at == 0 || (at == 3 && self.mark_len(bytes) == 3) {
            return Neighbor::Edge;
        }
        if self.word_classes.is_empty() {
            return Neighbor::of(bytes[at - 1]);
        }
        self.neighbor_at(bytes, self.symbol_start(bytes, at))
    }

    /// The same, in one copy for all tables that are not constants.
    #[inline(never)]
    pub(crate) fn any_neighbor_before(&self, bytes: &[u8], at: usize) -> Neighbor {
        self.neighbor_before(bytes, at)
    }

    /// The kind of the symbol that starts at `at`.
    #[inline]
    pub(crate) fn neighbor_at(&self, bytes: &[u8], at: usize) -> Neighbor {
        if self.word_classes.is_empty() || bytes[at].is_ascii() {
            return Neighbor::of(bytes[at]);
        }
        let (class, _) = self.characters.any_class_at(bytes, at);
        if self.word_classes[class as usize] == 1 {
            Neighbor::WideWord
        } else {
            Neighbor::Other
        }
    }

    /// Where the symbol starts that ends at `end`.
    pub(crate) fn symbol_start(&self, bytes: &[u8], end: usize) -> usize {
        let reads_bytes = self.characters.leaves.is_empty();
        let starts_symbol = |&byte: &u8| reads_bytes || byte & 0xC0 != 0x80;
        bytes[..end].iter().rposition(starts_symbol).unwrap_or(0)
    }
}
