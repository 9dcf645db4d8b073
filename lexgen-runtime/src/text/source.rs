//! The two types of input.

use core::ops::Range;
use core::str::Utf8Error;

use crate::hint::cold_path;
use crate::stream::Buffered;

/// What a lexer reads: `str`, or `[u8]` for a byte lexer. No other type can implement it.
pub trait Source: Buffered + 'static {
    /// The smallest part of this input: `char` or `u8`.
    type Unit;

    #[doc(hidden)]
    const IS_TEXT: bool;
    #[doc(hidden)]
    const EMPTY: &'static Self;
    #[doc(hidden)]
    fn raw(&self) -> &[u8];
    #[doc(hidden)]
    fn from_raw(bytes: &[u8]) -> Option<&Self>;
    #[doc(hidden)]
    fn to_str(&self) -> Result<&str, Utf8Error>;
    #[doc(hidden)]
    fn cut(&self, range: Range<usize>) -> &Self;
    /// Whether `offset` is within the input and splits no character.
    #[doc(hidden)]
    fn is_boundary(&self, offset: usize) -> bool;
    /// The unit at `offset`, and its length in bytes.
    #[doc(hidden)]
    fn unit_at(&self, offset: usize) -> Option<(Self::Unit, usize)>;
    /// Where `needle` first starts.
    #[doc(hidden)]
    fn search(&self, needle: &Self) -> Option<usize>;
}

/// The last boundary at or before `offset`.
pub(crate) fn boundary_before<S: Source + ?Sized>(text: &S, offset: usize) -> usize {
    let mut candidates = 0..=offset.min(text.raw().len());
    candidates.rfind(|&at| text.is_boundary(at)).unwrap_or(0)
}

impl Source for str {
    type Unit = char;
    const IS_TEXT: bool = true;
    const EMPTY: &'static Self = "";

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
    }

    fn from_raw(bytes: &[u8]) -> Option<&Self> {
        core::str::from_utf8(bytes).ok()
    }

    #[inline(always)]
    fn to_str(&self) -> Result<&str, Utf8Error> {
        Ok(self)
    }

    #[inline(always)]
    fn cut(&self, range: Range<usize>) -> &Self {
        // Nearly every token lies strictly inside. Knowing that, the compiler halves the checks.
        if range.start < range.end && range.end < self.len() {
            return &self[range];
        }
        cold_path();
        &self[range]
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline]
    fn unit_at(&self, offset: usize) -> Option<(char, usize)> {
        let unit = self.get(offset..)?.chars().next()?;
        Some((unit, unit.len_utf8()))
    }

    fn search(&self, needle: &Self) -> Option<usize> {
        self.find(needle)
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

    fn from_raw(bytes: &[u8]) -> Option<&Self> {
        Some(bytes)
    }

    #[inline]
    fn to_str(&self) -> Result<&str, Utf8Error> {
        core::str::from_utf8(self)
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

    /// Rabin and Karp's search: bytes are compared only where a rolling hash agrees. The needle may
    /// come from the input, as a heredoc's does, so comparing at every offset could be quadratic.
    fn search(&self, needle: &Self) -> Option<usize> {
        const BASE: u64 = 0x9E37_79B9_7F4A_7C15;
        let append = |hash: u64, byte: &u8| hash.wrapping_mul(BASE).wrapping_add(u64::from(*byte));
        let wanted = needle.iter().fold(0, append);
        let weight_of_leaving = needle.iter().fold(1, |weight, _| append(weight, &0));
        let mut hash = self.get(..needle.len())?.iter().fold(0, append);
        let mut at = 0;
        while hash != wanted || !self[at..].starts_with(needle) {
            let leaving = weight_of_leaving.wrapping_mul(u64::from(self[at]));
            hash = append(hash, self.get(at + needle.len())?).wrapping_sub(leaving);
            at += 1;
        }
        Some(at)
    }
}
