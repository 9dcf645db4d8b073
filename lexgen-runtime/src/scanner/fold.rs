//! Taking all tokens at once.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::ControlFlow::Break;

use super::{Lexer, Scanner, unit};
use crate::error::Span;
use crate::matching::fast_path::Match;
use crate::tables::SKIP;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Appends each token with its span, as winnow takes them. This is the fastest way to a `Vec`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut tokens = Vec::new();
    /// assert!(Token::lexer("a b ?").fill(&mut tokens).is_err());
    /// assert_eq!(tokens, [(Token::Word, 0..1), (Token::Word, 2..3)]);
    /// ```
    ///
    /// # Errors
    ///
    /// It stops at the first error token and returns it. Call it again to go on.
    #[cfg(feature = "alloc")]
    pub fn fill(&mut self, tokens: &mut Vec<(T, Span)>) -> Result<(), T::Error> {
        while let Some(item) = self.next_item() {
            tokens.push((item?, self.span()));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn fold_spanned<B>(
        mut self,
        mut folded: B,
        mut each: impl FnMut(B, (Result<T, T::Error>, Span)) -> B,
    ) -> B {
        // Code that runs at each call for a token can see the scanner.
        if const { T::ON_ENTRY.is_some() } {
            while let Some(item) = self.next_item() {
                folded = each(folded, (item, self.span()));
            }
            return folded;
        }
        loop {
            let step = if self.cursor.place.due.is_empty() {
                let other;
                (folded, other) = self.fold_units(folded, &mut each);
                self.cursor
                    .step_after(T::tables(&self.extras), T::UNITS, other)
            } else {
                self.cursor.slow_step(T::tables(&self.extras), T::UNITS)
            };
            if let Break(outcome) = self.take_step(step) {
                T::before_leaving();
                let Some(item) = outcome else {
                    return folded;
                };
                folded = each(folded, (item, self.span()));
            }
        }
    }

    /// Hands `each` the tokens that hold nothing, and returns whatever comes after them. The caller
    /// cannot see the scanner meanwhile, so the offset stays in a register, and nothing becomes due.
    #[inline(always)]
    fn fold_units<B>(
        &self,
        mut folded: B,
        each: &mut impl FnMut(B, (Result<T, T::Error>, Span)) -> B,
    ) -> (B, Match) {
        let (tables, offset) = (T::tables(&self.extras), self.cursor.offset());
        let cursor = self.cursor.plain_copy(tables);
        let mut at = cursor.place.end;
        loop {
            let found = cursor.fast_match(tables, at);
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
}
