//! Stands in for `kept_text` without the standard library. No token then crosses the end of text
//! that was put back.

use crate::scanner::{Lexer, Scanner};
use crate::text::Source;

pub(super) const IS_POSSIBLE: bool = false;

pub(crate) enum TextStore {}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    pub(super) fn join(
        &self,
        mut pieces: impl Iterator<Item = &'s T::Source>,
        _: usize,
    ) -> &'s T::Source {
        pieces.next().unwrap_or(Source::EMPTY)
    }
}
