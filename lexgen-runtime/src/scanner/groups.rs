//! The named groups of the current token.

use super::{Lexer, Scanner};
use crate::error::Span;
use crate::text::Source;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The text of the group `(?<name>..)` in the current token. It is `None` if the token's rule
    /// has no such group, or the group took no part in the match.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer)]
    /// enum Token {
    ///     #[regex("(?<key>[a-z]+)(=(?<value>[0-9]+))?")]
    ///     Setting,
    /// }
    ///
    /// let mut lex = Token::lexer("width");
    /// lex.next();
    /// assert_eq!((lex.group("key"), lex.group("value")), (Some("width"), None));
    /// ```
    #[inline]
    pub fn group(&self, name: &str) -> Option<&'s T::Source> {
        Some(self.text().cut(self.group_in_text(name)?))
    }

    /// The byte offsets of that group, which count as those of [`span`](Self::span) do.
    #[inline]
    pub fn group_span(&self, name: &str) -> Option<Span> {
        Some(self.cursor.watched_span_of(self.group_in_text(name)?))
    }

    #[inline]
    fn group_in_text(&self, name: &str) -> Option<Span> {
        self.cursor
            .group(T::tables(&self.extras), self.cursor.text.bytes(), name)
    }
}
