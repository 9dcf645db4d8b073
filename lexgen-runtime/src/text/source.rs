//! The two types of input.

use core::ops::Range;
use core::str::Utf8Error;

use super::{Text, TextEnd};
use crate::hint::cold_path;

/// What a lexer reads: `str`, or `[u8]` for a byte lexer. No other type can implement it.
pub trait Source: 'static {
    /// The smallest part of this input: `char` or `u8`.
    type Unit;
    #[doc(hidden)]
    const IS_TEXT: bool;
    #[doc(hidden)]
    const EMPTY: &'static Self;
    /// This input, after which nothing follows.
    #[doc(hidden)]
    fn text(&self) -> Text<'_>;
    /// The way back from [`text`](Self::text).
    #[doc(hidden)]
    fn of<'s>(text: &Text<'s>) -> &'s Self;
    #[doc(hidden)]
    fn raw(&self) -> &[u8];
    #[doc(hidden)]
    fn to_str(&self) -> Result<&str, Utf8Error>;
    #[doc(hidden)]
    fn cut(&self, range: Range<usize>) -> &Self;
    /// The unit at `offset`, and its length in bytes.
    #[doc(hidden)]
    fn unit_at(&self, offset: usize) -> Option<(Self::Unit, usize)>;
}

impl Source for str {
    type Unit = char;
    const IS_TEXT: bool = true;
    const EMPTY: &'static Self = "";

    #[inline(always)]
    fn text(&self) -> Text<'_> {
        Text::Characters(self, TextEnd::Closed)
    }

    #[inline(always)]
    fn of<'s>(text: &Text<'s>) -> &'s Self {
        match text {
            Text::Characters(text, _) => text,
            Text::Bytes(..) => unreachable!("a scanner's texts are all of one type"),
        }
    }

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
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
    fn unit_at(&self, offset: usize) -> Option<(char, usize)> {
        let unit = self.get(offset..)?.chars().next()?;
        Some((unit, unit.len_utf8()))
    }
}

impl Source for [u8] {
    type Unit = u8;
    const IS_TEXT: bool = false;
    const EMPTY: &'static Self = &[];

    #[inline(always)]
    fn text(&self) -> Text<'_> {
        Text::Bytes(self, TextEnd::Closed)
    }

    #[inline(always)]
    fn of<'s>(text: &Text<'s>) -> &'s Self {
        text.bytes()
    }

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self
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
    fn unit_at(&self, offset: usize) -> Option<(u8, usize)> {
        self.get(offset).map(|&unit| (unit, 1))
    }
}
