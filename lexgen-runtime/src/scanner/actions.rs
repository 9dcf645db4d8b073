//! What an action can do to the scan, besides reading on and changing the mode.

use super::{Lexer, Outcome, Rejects, Scanner};
use crate::cursor::Due;
use crate::error::ErrorKind;
use crate::storage::try_push;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Keeps the first `len` bytes of the token, and gives the rest back to be scanned again:
    /// flex's `yyless`. A character that `len` would split is kept whole.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("cannot");
    /// lex.next();
    /// lex.less(3);
    /// lex.next();
    /// assert_eq!(lex.slice(), "not");
    /// ```
    #[inline]
    pub fn less(&mut self, len: usize) {
        self.interrupt();
        self.cursor.less(T::tables(&self.extras), len);
    }

    /// Makes the current text the start of the next match's token: flex's `yymore`.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(skip("-", |lex| lex.more()))]
    /// enum Token {
    ///     #[regex("[0-9]+")]
    ///     Number,
    /// }
    ///
    /// let mut lex = Token::lexer("-12");
    /// assert_eq!((lex.next(), lex.slice()), (Some(Ok(Token::Number)), "-12"));
    /// ```
    #[inline]
    pub fn more(&mut self) {
        self.interrupt();
        self.cursor.more(T::tables(&self.extras));
    }

    /// Ends the input after this action and any queued tokens: flex's `yyterminate`.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(skip("__END__", |lex| lex.terminate()))]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// assert_eq!(Token::lexer("code__END__data").count(), 1);
    /// ```
    pub fn terminate(&mut self) {
        self.interrupt();
        self.cursor.place.due.set(Due::TERMINATED, true);
    }

    /// Queues a token to follow this action's own. It has an empty span at the end of the match.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("]]", |lex| lex.enqueue(Token::Close))]
    ///     Close,
    /// }
    ///
    /// assert_eq!(Token::lexer("]]").count(), 2);
    /// ```
    #[inline]
    pub fn enqueue(&mut self, token: T) {
        self.interrupt();
        self.cursor.place.due.set(Due::QUEUED, true);
        if !try_push(&mut self.backlog.get_or_insert_default().queue, Ok(token)) {
            self.cursor.raise(ErrorKind::Overflow);
        }
    }

    /// Drops whatever this action yields, and goes on to the next best match of the same scan:
    /// flex's `REJECT`. At the end of input and for unmatched text there is no such scan, and it
    /// does nothing.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(reject)]
    /// enum Token {
    ///     #[regex("[0-9]+", |lex| if lex.slice().len() > 2 { lex.reject() })]
    ///     Number,
    /// }
    ///
    /// let spans: Vec<_> = Token::lexer("1234").spanned().map(|(_, span)| span).collect();
    /// assert_eq!(spans, [0..2, 2..4]);
    /// ```
    pub fn reject(&mut self)
    where
        T: Rejects,
    {
        if self.cursor.may_reject() {
            self.interrupt();
            self.cursor.reject(T::tables(&self.extras));
        }
    }

    /// Runs statements that yield by `return`. Those that reach their end set the flag instead,
    /// and what they return then is dropped.
    #[doc(hidden)]
    #[inline(always)]
    pub fn run_statements(
        &mut self,
        statements: impl FnOnce(&mut Self, &mut bool) -> Result<T, T::Error>,
    ) -> Outcome<'s, T> {
        let mut reached_end = false;
        let returned = statements(self, &mut reached_end);
        if reached_end { None } else { Some(returned) }
    }
}
