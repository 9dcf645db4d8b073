//! Collecting tokens in a `Vec`.

use alloc::vec::Vec;

use super::{Lexer, Scanner};
use crate::error::Span;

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
    pub fn fill(&mut self, tokens: &mut Vec<(T, Span)>) -> Result<(), T::Error> {
        while let Some(item) = self.next_item() {
            tokens.push((item?, self.span()));
        }
        Ok(())
    }
}
