//! What an action can do to the scan, besides reading on and changing the mode.

use super::{Lexer, Outcome, Rejects, Scanner};
use crate::error::ErrorKind;
use crate::storage::try_push;
use crate::text::Source;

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
    pub fn less(&mut self, len: usize) {
        self.interrupt();
        #[cfg(not(without = "groups"))]
        self.pin_groups();
        let wanted = self.cursor.start.saturating_add(len);
        let boundary = (wanted..self.cursor.end).find(|&end| self.source.is_boundary(end));
        self.cursor.end = boundary.unwrap_or(self.cursor.end);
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
    pub fn more(&mut self) {
        self.interrupt();
        self.due_mut().kept_from = Some(self.cursor.start);
        // The workspace remembers how far `end_position` has counted in a token that keeps growing.
        self.workspace_mut();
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
        self.due_mut().terminated = true;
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
    pub fn enqueue(&mut self, token: T) {
        self.interrupt();
        self.set_pending();
        if !try_push(&mut self.workspace_mut().queue, Ok(token)) {
            self.raise(ErrorKind::Overflow);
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
        let Some(mut next_best) = self.cursor.due().next_best else {
            return;
        };
        self.interrupt();
        if core::mem::replace(&mut next_best.is_wanted, true) {
            return;
        }
        #[cfg(not(without = "groups"))]
        self.pin_groups();
        let (from, start) = (next_best.from, self.cursor.start);
        let due = self.due_mut();
        due.next_best = Some(next_best);
        due.kept_from = (start < from).then_some(start);
        self.cursor.end = from;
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

    /// Makes an error the next item.
    #[cold]
    pub(crate) fn raise(&mut self, kind: ErrorKind) {
        self.interrupt();
        self.due_mut().fault = Some(kind);
    }
}
