//! Modes, and their stack.
//!
//! The top of the stack is packed into `Cursor::saved_modes`: a one bit, and below it as few bits
//! for each mode as the lexer needs, the latest lowest. A word that is full moves to the heap whole.

use super::{Lexer, Mode, Outcome, Scanner};
use crate::error::ErrorKind;
use crate::storage::{FIXED_CAPACITY, LISTS_GROW, WordStack};
use crate::tables::ModeChange;

/// The word that holds no modes.
pub(super) const NO_SAVED_MODES: u32 = 1;

/// The full words beneath the top one.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct DeepModes {
    words: WordStack,
    count: usize,
}

impl DeepModes {
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Takes the top word off, or gives the empty one.
    pub(super) fn pop(&mut self) -> u32 {
        self.count = self.count.saturating_sub(1);
        self.words.pop().unwrap_or(NO_SAVED_MODES)
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The mode in which the next token is matched.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        Mode::from_index(self.cursor.mode)
    }

    /// The mode that [`pop`](Self::pop) would return to.
    pub fn saved_mode(&self) -> Option<T::Mode> {
        let word = match self.cursor.saved_modes {
            NO_SAVED_MODES => self.cursor.rare.as_ref()?.deep_modes.words.last()?,
            word => word,
        };
        Some(Mode::from_index(self.latest_mode(word)))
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
        if self.pending.is_peeked() && mode.index() == self.cursor.mode {
            return;
        }
        self.before_mode_change();
        self.cursor.mode = mode.index();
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
        self.before_mode_change();
        if !LISTS_GROW && self.mode_depth() == FIXED_CAPACITY {
            return self.raise(ErrorKind::Overflow);
        }
        let bits = self.bits_per_mode();
        if self.cursor.saved_modes >> (u32::BITS - bits) != 0 {
            self.store_full_word();
        }
        self.cursor.saved_modes = self.cursor.saved_modes << bits | u32::from(self.cursor.mode);
        self.cursor.mode = mode.index();
    }

    /// Returns to the mode saved last. If there is none, the next item is an error; it takes the
    /// place of the token of the action that called this.
    #[inline]
    pub fn pop(&mut self) {
        self.before_mode_change();
        if self.cursor.saved_modes == NO_SAVED_MODES && !self.fetch_full_word() {
            return self.raise(ErrorKind::EmptyStack);
        }
        self.cursor.mode = self.latest_mode(self.cursor.saved_modes);
        self.cursor.saved_modes >>= self.bits_per_mode();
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
            _ if T::tables(&self.extras).rejects && self.cursor.due().is_rejecting() => {}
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
        self.cursor.due().fault.is_some()
    }

    #[inline(always)]
    fn bits_per_mode(&self) -> u32 {
        let last_mode = T::tables(&self.extras).modes.len().wrapping_sub(1) as u16;
        u16::BITS - (last_mode | 1).leading_zeros()
    }

    #[inline(always)]
    fn latest_mode(&self, word: u32) -> u16 {
        (word & !(u32::MAX << self.bits_per_mode())) as u16
    }

    pub(super) fn mode_depth(&self) -> usize {
        let bits = self.bits_per_mode();
        let full_words = self
            .cursor
            .rare
            .as_ref()
            .map_or(0, |rare| rare.deep_modes.count);
        let (in_full_word, in_top_word) = (31 / bits, self.cursor.saved_modes.ilog2() / bits);
        full_words * in_full_word as usize + in_top_word as usize
    }

    #[cold]
    fn store_full_word(&mut self) {
        let word = core::mem::replace(&mut self.cursor.saved_modes, NO_SAVED_MODES);
        let deep_modes = &mut self.cursor.rare_mut().deep_modes;
        deep_modes.words.push(word);
        deep_modes.count += 1;
    }

    /// Tells whether there was one.
    #[cold]
    fn fetch_full_word(&mut self) -> bool {
        if self.mode_depth() == 0 {
            return false;
        }
        self.cursor.saved_modes = self.cursor.rare_mut().deep_modes.pop();
        true
    }

    #[inline(always)]
    fn before_mode_change(&mut self) {
        self.interrupt();
        self.record_announced_end();
    }
}
