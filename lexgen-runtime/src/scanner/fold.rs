//! The loop for a caller that takes all tokens at once.
//!
//! Such a caller cannot see the scanner between tokens. So from one token that holds nothing to the
//! next, the offset stays in a register, and nothing can become pending.

use super::slow_path::Flow;
use super::{Lexer, Scanner, unit};
use crate::error::Span;
use crate::matching::fast_path::{Match, next_match};
use crate::tables::SKIP;
use crate::text::Source;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    #[inline(always)]
    pub(super) fn fold_spanned<B>(
        mut self,
        mut folded: B,
        mut each: impl FnMut(B, (Result<T, T::Error>, Span)) -> B,
    ) -> B {
        // Code that runs at each call for a token can see the scanner.
        if T::ON_ENTRY.is_some() {
            while let Some(item) = self.next_item() {
                folded = each(folded, (item, self.span()));
            }
            return folded;
        }
        loop {
            let flow = if self.has_pending() {
                self.slow_path()
            } else {
                let other;
                (folded, other) = self.fold_units(folded, &mut each);
                self.act_on(other)
            };
            if let Flow::Yield(outcome) = flow {
                T::before_leaving();
                let Some(item) = outcome else {
                    return folded;
                };
                folded = each(folded, (item, self.span()));
            }
        }
    }

    /// Hands `each` the tokens that hold nothing, and gives the first other match. The cursor stays.
    #[inline(always)]
    fn fold_units<B>(
        &self,
        mut folded: B,
        each: &mut impl FnMut(B, (Result<T, T::Error>, Span)) -> B,
    ) -> (B, Match) {
        let (tables, bytes) = (T::tables(&self.extras), self.source.raw());
        let (mode, text_end) = (self.cursor.mode as usize, self.cursor.text_end);
        let offset = self.origin().offset;
        let mut at = self.cursor.end;
        loop {
            let found = next_match(tables, mode, bytes, &text_end, at);
            if found.action < T::UNITS {
                T::before_leaving();
                let span = offset.wrapping_add(found.start)..offset.wrapping_add(found.end);
                folded = each(folded, (Ok(unit(found.action)), span));
            } else if found.action != SKIP {
                return (folded, found);
            }
            at = found.end;
        }
    }

    /// Goes on from a match that has an action to run, or that the fast path could not settle.
    #[inline(always)]
    fn act_on(&mut self, found: Match) -> Flow<'s, T> {
        self.take_match(found);
        if found.action < SKIP {
            match self.perform(found.action) {
                None => Flow::Again,
                outcome => Flow::Yield(outcome),
            }
        } else if self.is_plainly_at_end() {
            Flow::Yield(None)
        } else {
            self.slow_path()
        }
    }
}
