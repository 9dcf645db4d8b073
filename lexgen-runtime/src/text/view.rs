//! Input of either type, so that code which reads it exists once.

use core::ops::Range;

/// Some input, and what follows it.
#[derive(Clone, Copy)]
pub enum Text<'s> {
    /// That of a lexer over `str`.
    Characters(&'s str, TextEnd),
    /// That of a lexer over `[u8]`.
    Bytes(&'s [u8], TextEnd),
}

/// What comes after a [`Text`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextEnd {
    /// Nothing: the input ends here.
    Closed,
    /// Text that has not arrived yet.
    Open,
    /// A failure that ends a stream. Rules see the end of input.
    Failed,
    /// Invalid UTF-8, after which a stream goes on. Rules see a character that none matches.
    Invalid,
}

impl<'s> Text<'s> {
    #[inline(always)]
    pub(crate) fn bytes(&self) -> &'s [u8] {
        match *self {
            Self::Characters(text, _) => text.as_bytes(),
            Self::Bytes(bytes, _) => bytes,
        }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.bytes().len()
    }

    #[inline(always)]
    pub(crate) fn end(&self) -> TextEnd {
        let (Self::Characters(_, end) | Self::Bytes(_, end)) = *self;
        end
    }

    #[inline(always)]
    pub(crate) fn is_open(&self) -> bool {
        matches!(self.end(), TextEnd::Open)
    }

    #[inline(always)]
    pub(crate) fn is_utf8(&self) -> bool {
        matches!(self, Self::Characters(..))
    }

    /// Whether the symbol at `at` is still to come.
    #[inline(always)]
    pub(crate) fn lacks(&self, at: usize) -> bool {
        at >= self.len() && self.is_open()
    }

    #[inline]
    pub(crate) fn with_end(mut self, new: TextEnd) -> Self {
        let (Self::Characters(_, end) | Self::Bytes(_, end)) = &mut self;
        *end = new;
        self
    }

    /// Text of the same type and with the same end. `bytes` must be valid for that type.
    pub(crate) fn with_bytes<'b>(&self, bytes: &'b [u8]) -> Text<'b> {
        match *self {
            Self::Characters(_, end) => {
                let text = core::str::from_utf8(bytes);
                Text::Characters(text.expect("only whole characters are copied"), end)
            }
            Self::Bytes(_, end) => Text::Bytes(bytes, end),
        }
    }

    pub(crate) fn cut(&self, range: Range<usize>) -> Self {
        match *self {
            Self::Characters(text, end) => Self::Characters(&text[range], end),
            Self::Bytes(bytes, end) => Self::Bytes(&bytes[range], end),
        }
    }

    /// Whether `offset` is within the text and splits no character.
    #[inline]
    pub(crate) fn is_boundary(&self, offset: usize) -> bool {
        match self {
            Self::Characters(text, _) => text.is_char_boundary(offset),
            Self::Bytes(bytes, _) => offset <= bytes.len(),
        }
    }

    /// The last boundary at or before `offset`.
    pub(crate) fn boundary_before(&self, offset: usize) -> usize {
        let mut at = offset.min(self.len());
        while !self.is_boundary(at) {
            at -= 1;
        }
        at
    }

    /// The first boundary at or after `offset`, or else the end.
    #[inline]
    pub(crate) fn boundary_after(&self, mut offset: usize) -> usize {
        while offset < self.len() && !self.is_boundary(offset) {
            offset += 1;
        }
        offset.min(self.len())
    }

    /// Where `needle` first starts.
    pub(crate) fn find(&self, needle: Text<'_>) -> Option<usize> {
        match (self, needle) {
            (Self::Characters(text, _), Text::Characters(needle, _)) => text.find(needle),
            _ => find_bytes(self.bytes(), needle.bytes()),
        }
    }
}

/// Rabin and Karp's search: bytes are compared only where a rolling hash agrees. The needle may
/// come from the input, as a heredoc's does, so comparing at every offset could be quadratic.
pub(crate) fn find_bytes(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    const BASE: u64 = 0x9E37_79B9_7F4A_7C15;
    let append = |hash: u64, byte: &u8| hash.wrapping_mul(BASE).wrapping_add(u64::from(*byte));
    let wanted = needle.iter().fold(0, append);
    let weight_of_leaving = needle.iter().fold(1, |weight, _| append(weight, &0));
    let mut hash = bytes.get(..needle.len())?.iter().fold(0, append);
    let mut at = 0;
    while hash != wanted || !bytes[at..].starts_with(needle) {
        let leaving = weight_of_leaving.wrapping_mul(u64::from(bytes[at]));
        hash = append(hash, bytes.get(at + needle.len())?).wrapping_sub(leaving);
        at += 1;
    }
    Some(at)
}
