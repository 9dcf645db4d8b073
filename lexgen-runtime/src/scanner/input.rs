//! The text after the current token, which a stream reads only when an action asks for it.

use super::{Lexer, Scanner};
use crate::text::Source;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The input after the current token.
    ///
    /// A stream first reads until 64 KiB of it are there, or as many as its `lookahead` says. To
    /// find a closing text at any distance, use [`bump_past`](Self::bump_past).
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// lex.next();
    /// assert_eq!(lex.remainder(), " two");
    /// ```
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        let (text, at) = self.cursor.remainder();
        T::Source::of(&text).cut(at..text.len())
    }

    /// Adds the next `len` bytes to the current token. If a stream fails before it has given them,
    /// the token becomes an error.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("why?!");
    /// lex.next();
    /// lex.bump(2);
    /// assert_eq!(lex.slice(), "why?!");
    /// ```
    ///
    /// # Panics
    ///
    /// If that would pass the end of the input or split a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, len: usize) {
        self.interrupt();
        self.cursor.bump(T::tables(&self.extras), len);
    }

    /// Adds the next character, or byte, to the current token and returns it: flex's `input`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("why?");
    /// lex.next();
    /// assert_eq!((lex.input(), lex.input()), (Some('?'), None));
    /// assert_eq!(lex.slice(), "why?");
    /// ```
    #[inline]
    pub fn input(&mut self) -> Option<<T::Source as Source>::Unit> {
        self.interrupt();
        self.cursor.prepare_input(T::tables(&self.extras));
        let (unit, len) = self.text().unit_at(self.cursor.place.end)?;
        self.cursor.place.end += len;
        Some(unit)
    }

    /// Extends the current token through the next `text`. If there is none, it leaves the token as
    /// it is and returns `false`. A stream reads on as far as it must.
    ///
    /// ```
    /// use lexgen::{Lexer, Scanner};
    ///
    /// fn long_bracket(lex: &mut Scanner<Token>) -> bool {
    ///     let closing = lex.slice().replace('[', "]");
    ///     lex.bump_past(&closing)
    /// }
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex(r"\[=*\[", long_bracket)]
    ///     Text,
    /// }
    ///
    /// let mut lex = Token::lexer("[=[ a ]] b ]=] c");
    /// assert_eq!((lex.next(), lex.slice()), (Some(Ok(Token::Text)), "[=[ a ]] b ]=]"));
    /// ```
    pub fn bump_past(&mut self, text: &T::Source) -> bool {
        self.interrupt();
        self.cursor.bump_past(T::tables(&self.extras), text.text())
    }
}
