//! The lines and columns of the current token.

use super::{Lexer, Scanner};
use crate::text::Position;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Where the current token starts. Asking for every token takes linear time in all.
    ///
    /// It takes `&mut self` so that in a callback `Iterator::position` does not come first.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// lex.nth(1);
    /// assert_eq!(lex.position().to_string(), "1:5");
    /// ```
    #[inline]
    pub fn position(&mut self) -> Position {
        self.cursor.position(T::tables(&self.extras))
    }

    /// The same as [`position`](Self::position), through a shared borrow.
    pub fn start_position(&self) -> Position {
        self.cursor
            .start_position(T::tables(&self.extras), &self.cursor.text)
    }

    /// The position just after the current token. Its line is flex's `yylineno`.
    pub fn end_position(&self) -> Position {
        self.cursor.end_position(T::tables(&self.extras))
    }

    /// Says where the text after the current token stands, as `#line` does in C. Later positions
    /// in this source count on from there. Spans do not change.
    ///
    /// ```
    /// use lexgen::{Lexer, Position};
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(skip "\n")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lex = Token::lexer("one\ntwo");
    /// lex.set_position(Position { line: 40, column: 1 });
    /// lex.nth(1);
    /// assert_eq!(lex.position().line, 41);
    /// ```
    pub fn set_position(&mut self, position: Position) {
        self.interrupt();
        let tables = T::tables(&self.extras);
        let text = self.cursor.text_that_settles_end(tables);
        self.cursor.set_position(tables, &text, position);
    }
}
