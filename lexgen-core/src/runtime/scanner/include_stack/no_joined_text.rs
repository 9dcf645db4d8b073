//! Stands in for `joined_text` without the standard library. No token then crosses the end of text
//! that was put back.

use crate::runtime::text::Source;

pub(super) const IS_POSSIBLE: bool = false;

pub(super) fn join<'s, S: Source + ?Sized>(
    mut pieces: impl Iterator<Item = &'s S>,
    _: usize,
) -> &'s S {
    pieces.next().unwrap_or(S::EMPTY)
}
