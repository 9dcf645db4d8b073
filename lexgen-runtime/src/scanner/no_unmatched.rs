//! Stands in for `unmatched`, in a lexer that has no rule for unmatched text.

use super::slow_path::Step;
use super::{Lexer, Scanner};

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    pub(super) fn start_unmatched(&mut self, _: usize) -> Option<Step<'s, T>> {
        None
    }

    pub(super) fn resume_unmatched(&mut self, _: usize) -> Option<Step<'s, T>> {
        None
    }
}
