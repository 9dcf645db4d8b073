//! Modes, and their stack.

use super::{Lexer, Mode, Outcome, Scanner};
use crate::tables::ModeChange;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The mode in which the next token is matched.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        Mode::from_index(self.cursor.place.mode)
    }

    /// The mode that [`pop`](Self::pop) would return to.
    #[inline]
    pub fn saved_mode(&self) -> Option<T::Mode> {
        self.cursor
            .saved_mode(T::tables(&self.extras))
            .map(Mode::from_index)
    }

    /// Matches in `mode` from now on. A peeked token stays if that is the mode already.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(modes(Raw))]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    ///     #[regex("[^ ]+", mode = Raw)]
    ///     Raw,
    /// }
    ///
    /// let mut lex = Token::lexer("path/to");
    /// lex.begin(TokenMode::Raw);
    /// assert_eq!(lex.next(), Some(Ok(Token::Raw)));
    /// ```
    #[inline]
    pub fn begin(&mut self, mode: T::Mode) {
        if self.is_peeked() && mode.index() == self.cursor.place.mode {
            return;
        }
        self.interrupt();
        self.cursor.begin(T::tables(&self.extras), mode.index());
    }

    /// Saves the current mode on a stack, and begins `mode`.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(modes(Raw))]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    ///     #[regex("[^ ]+", mode = Raw)]
    ///     Raw,
    /// }
    ///
    /// let mut lex = Token::lexer("");
    /// lex.push(TokenMode::Raw);
    /// assert_eq!(lex.saved_mode(), Some(TokenMode::Initial));
    /// lex.pop();
    /// assert_eq!(lex.mode(), TokenMode::Initial);
    /// ```
    #[inline]
    pub fn push(&mut self, mode: T::Mode) {
        self.interrupt();
        self.cursor.push(T::tables(&self.extras), mode.index());
    }

    /// Returns to the mode saved last. If there is none, the next item is an error; it takes the
    /// place of the token of the action that called this.
    #[inline]
    pub fn pop(&mut self) {
        self.interrupt();
        self.cursor.pop(T::tables(&self.extras));
    }

    /// Like [`pop`](Self::pop), but if no mode is saved it does nothing, and returns `false`.
    #[inline]
    pub fn try_pop(&mut self) -> bool {
        let is_saved = self.saved_mode().is_some();
        if is_saved {
            self.pop();
        }
        is_saved
    }

    /// Applies a rule's own change of mode, after its action.
    #[doc(hidden)]
    #[inline(always)]
    pub fn change_mode(
        &mut self,
        outcome: Outcome<'s, T>,
        change: ModeChange<T::Mode>,
    ) -> Outcome<'s, T> {
        match change {
            _ if !self.cursor.place.due.is_empty() && self.cursor.is_withdrawn() => {}
            ModeChange::Begin(mode) => self.begin(mode),
            ModeChange::Push(mode) => self.push(mode),
            ModeChange::Pop => self.pop(),
            ModeChange::TryPop => {
                self.try_pop();
            }
            ModeChange::BeginAndPush(saved, mode) => {
                self.begin(saved);
                self.push(mode);
            }
        }
        outcome
    }

    /// Whether an error is due in place of the current token.
    #[doc(hidden)]
    pub fn has_fault(&self) -> bool {
        self.cursor.has_fault()
    }
}
