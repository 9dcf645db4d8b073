//! A scanner's modes and extras, apart from any text.

use core::fmt;
use core::marker::PhantomData;

use super::{Lexer, Mode, Scanner};
use crate::cursor::Modes;

/// The mode, the stack of modes and the extras of a scanner. See [`Scanner::state`].
///
/// `M` is the lexer's enum of modes, or `()`, and `X` is the type of its extras.
#[derive(Clone, PartialEq, Eq)]
pub struct ScannerState<M, X> {
    modes: Modes,
    extras: X,
    mode_type: PhantomData<M>,
}

impl<M: Mode, X> ScannerState<M, X> {
    /// The mode in which the next token is matched.
    pub fn mode(&self) -> M {
        M::from_index(self.modes.current)
    }

    /// The user's state.
    pub fn extras(&self) -> &X {
        &self.extras
    }
}

impl<M: Mode + fmt::Debug, X: fmt::Debug> fmt::Debug for ScannerState<M, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ScannerState");
        fields
            .field("mode", &self.mode())
            .field("extras", &self.extras);
        fields.finish_non_exhaustive()
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The modes and the extras, from which [`resume`](Self::resume) goes on in any text. It holds no
    /// text, and no queued tokens.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(modes(Comment))]
    /// enum Token {
    ///     #[token("/*", push = Comment)]
    ///     Open,
    ///     #[regex(".+", mode = Comment)]
    ///     Inside,
    /// }
    ///
    /// let mut first_line = Token::lexer("/*");
    /// first_line.next();
    /// let mut second_line = Token::resume("more", 0, first_line.state());
    /// assert_eq!(second_line.next(), Some(Ok(Token::Inside)));
    /// ```
    pub fn state(&self) -> ScannerState<T::Mode, T::Extras>
    where
        T::Extras: Clone,
    {
        ScannerState {
            modes: self.cursor.modes(T::tables(&self.extras)),
            extras: self.extras.clone(),
            mode_type: PhantomData,
        }
    }

    /// A scanner that starts at `offset` in `source`, with a saved [`state`](Self::state). Spans and
    /// positions count from the start of `source`. An offset that is past the end, or inside a
    /// character, is moved back. `Token::resume(..)` is shorter.
    pub fn resume(
        source: &'s T::Source,
        offset: usize,
        state: ScannerState<T::Mode, T::Extras>,
    ) -> Self {
        let mut scanner = Self::with_extras(source, state.extras);
        let cursor = &mut scanner.cursor;
        let offset = cursor.text.boundary_before(offset);
        cursor.set_token(offset, offset);
        cursor.set_modes(state.modes);
        scanner
    }
}
