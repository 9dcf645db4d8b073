//! A scanner's modes and extras, apart from any text.

use core::fmt;
use core::marker::PhantomData;

use super::modes::{DeepModes, NO_SAVED_MODES};
use super::{Lexer, Mode, Scanner};
use crate::text::boundary_before;

/// The mode, the stack of modes and the extras of a scanner. See [`Scanner::state`].
///
/// `M` is the lexer's enum of modes, or `()`, and `X` is the type of its extras.
#[derive(Clone, PartialEq, Eq)]
pub struct ScannerState<M, X> {
    pub(crate) modes: Modes,
    pub(crate) extras: X,
    mode_type: PhantomData<M>,
}

/// Equal stacks are stored alike: the top word is empty only if all of the stack is.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Modes {
    current: u16,
    top_word: u32,
    deep: DeepModes,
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
            modes: self.modes(),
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
        scanner.start_at(boundary_before(source, offset), state.modes);
        scanner
    }

    pub(crate) fn modes(&self) -> Modes {
        let rare = self.cursor.rare.as_ref();
        let mut deep = rare.map_or_else(DeepModes::default, |rare| rare.deep_modes.clone());
        let top_word = match self.cursor.saved_modes {
            NO_SAVED_MODES => deep.pop(),
            word => word,
        };
        Modes {
            current: self.cursor.mode,
            top_word,
            deep,
        }
    }

    /// Puts a cursor that has no rare part at `offset`.
    pub(crate) fn start_at(&mut self, offset: usize, modes: Modes) {
        self.cursor.start = offset;
        self.cursor.end = offset;
        self.cursor.mode = modes.current;
        self.cursor.saved_modes = modes.top_word;
        if !modes.deep.is_empty() {
            self.cursor.rare_mut().deep_modes = modes.deep;
        }
    }
}
