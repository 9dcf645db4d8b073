//! Stands in for `watch`, in a lexer that has no `Tokens`.

use super::{Lexer, Scanner};
use crate::matching::longest_match::{Found, Search};

#[derive(Clone)]
pub(crate) enum Watch {}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    pub(super) fn note_reach(&self, _: usize) {}

    pub(super) fn note_looking_back(&self) {}

    pub(super) fn note_error(&self) {}

    pub(super) fn note_search(&self, _: usize, _: [&Search; 2], _: &Found) {}
}
