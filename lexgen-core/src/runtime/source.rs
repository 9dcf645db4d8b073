//! The two kinds of input.

use core::ops::Range;

/// What a lexer reads: `str`, or `[u8]` for a byte lexer. No other type can implement it.
pub trait Source: sealed::Sealed + 'static {
    /// The smallest part of this input: `char` or `u8`.
    type Unit;

    #[doc(hidden)]
    const IS_TEXT: bool;
    #[doc(hidden)]
    const EMPTY: &'static Self;
    #[doc(hidden)]
    fn raw(&self) -> &[u8];
    #[doc(hidden)]
    fn cut(&self, range: Range<usize>) -> &Self;
    /// Whether `offset` is within the input and splits no character.
    #[doc(hidden)]
    fn is_boundary(&self, offset: usize) -> bool;
    /// The unit at `offset`, and its length in bytes.
    #[doc(hidden)]
    fn unit_at(&self, offset: usize) -> Option<(Self::Unit, usize)>;
}

pub(super) mod sealed {
    /// Closes [`Source`](super::Source), and gives a stream its buffer.
    pub trait Sealed {
        /// A growing buffer of this input.
        #[cfg(feature = "std")]
        type Buffer: Default + core::ops::Deref<Target = Self>;
        /// Appends the longest valid start of `bytes`. Returns its length, and whether more input
        /// could make the rest valid.
        #[cfg(feature = "std")]
        fn append(buffer: &mut Self::Buffer, bytes: &[u8]) -> (usize, bool);
        /// Removes the first `len` bytes.
        #[cfg(feature = "std")]
        fn discard(buffer: &mut Self::Buffer, len: usize);
    }
}

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The last boundary at or before `offset`.
pub(super) fn boundary_before<S: Source + ?Sized>(text: &S, offset: usize) -> usize {
    (0..=offset.min(text.raw().len()))
        .rfind(|&offset| text.is_boundary(offset))
        .unwrap_or(0)
}

impl Source for str {
    type Unit = char;
    const IS_TEXT: bool = true;
    const EMPTY: &'static Self = "";

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn cut(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline]
    fn unit_at(&self, offset: usize) -> Option<(char, usize)> {
        self.get(offset..)?
            .chars()
            .next()
            .map(|unit| (unit, unit.len_utf8()))
    }
}

impl sealed::Sealed for str {
    #[cfg(feature = "std")]
    type Buffer = alloc::string::String;

    #[cfg(feature = "std")]
    fn append(buffer: &mut Self::Buffer, bytes: &[u8]) -> (usize, bool) {
        // Leaving a cut character for later spares a second pass over the chunk.
        let last_start = bytes
            .iter()
            .rposition(|&byte| byte & 0xC0 != 0x80)
            .unwrap_or(0);
        let before = buffer.len();
        for part in [&bytes[..last_start], &bytes[last_start..]] {
            match core::str::from_utf8(part) {
                Ok(text) => buffer.push_str(text),
                Err(error) => {
                    buffer.push_str(part.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
                    let taken = buffer.len() - before;
                    return (taken, taken >= last_start && error.error_len().is_none());
                }
            }
        }
        (bytes.len(), true)
    }

    #[cfg(feature = "std")]
    fn discard(buffer: &mut Self::Buffer, len: usize) {
        buffer.drain(..len);
    }
}

impl Source for [u8] {
    type Unit = u8;
    const IS_TEXT: bool = false;
    const EMPTY: &'static Self = &[];

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn cut(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn unit_at(&self, offset: usize) -> Option<(u8, usize)> {
        self.get(offset).map(|&unit| (unit, 1))
    }
}

impl sealed::Sealed for [u8] {
    #[cfg(feature = "std")]
    type Buffer = alloc::vec::Vec<u8>;

    #[cfg(feature = "std")]
    fn append(buffer: &mut Self::Buffer, bytes: &[u8]) -> (usize, bool) {
        buffer.extend_from_slice(bytes);
        (bytes.len(), true)
    }

    #[cfg(feature = "std")]
    fn discard(buffer: &mut Self::Buffer, len: usize) {
        buffer.drain(..len);
    }
}
