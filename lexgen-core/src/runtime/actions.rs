//! What an action can do to the scan: move the cursor, change the mode, add or refuse tokens.

use super::error::ErrorKind;
use super::list::List;
use super::scanner::{Lexer, Mode, Outcome, Scanner};
use super::source::Source;

/// Marks a lexer whose tables keep the matches that lost.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not keep the matches that `reject` would go on to",
    note = "add `#[lexer(reject)]` to the enum, or `%option reject` to the file"
)]
pub trait Rejects {}

/// A change of mode that is part of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange<M> {
    /// [`Scanner::begin`].
    Begin(M),
    /// [`Scanner::push`].
    Push(M),
    /// [`Scanner::pop`].
    Pop,
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The mode in which the next token is matched.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        Mode::from_index(self.cursor.mode)
    }

    /// The mode that [`pop`](Self::pop) would return to.
    pub fn saved_mode(&self) -> Option<T::Mode> {
        self.cursor
            .saved_modes
            .last()
            .map(|&mode| Mode::from_index(mode))
    }

    /// Matches in `mode` from now on.
    #[inline]
    pub fn begin(&mut self, mode: T::Mode) {
        self.interrupt();
        self.cursor.mode = mode.index();
    }

    /// Saves the current mode on a stack, and begins `mode`.
    #[inline]
    pub fn push(&mut self, mode: T::Mode) {
        if self.cursor.saved_modes.push(self.cursor.mode) {
            self.begin(mode);
        } else {
            self.raise(ErrorKind::Overflow);
        }
    }

    /// Returns to the mode saved last. If there is none, the next item is an error; it takes the
    /// place of the token of the action that called this.
    #[inline]
    pub fn pop(&mut self) {
        match self.cursor.saved_modes.pop_last() {
            Some(mode) => self.begin(Mode::from_index(mode)),
            None => self.raise(ErrorKind::EmptyStack),
        }
    }

    /// Adds the next `len` bytes to the current token.
    ///
    /// # Panics
    ///
    /// If that would pass the end of the input or split a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, len: usize) {
        let end = self.cursor.end.saturating_add(len);
        assert!(
            self.source().is_boundary(end),
            "`bump` must stay in the input and split no character"
        );
        self.interrupt();
        self.cursor.end = end;
    }

    /// Adds the next character, or byte, to the current token and returns it: flex's `input`.
    pub fn input(&mut self) -> Option<<T::Source as Source>::Unit> {
        let (unit, len) = self.source().unit_at(self.cursor.end)?;
        self.bump(len);
        Some(unit)
    }

    /// Keeps the first `len` bytes of the token, and gives the rest back to be scanned again:
    /// flex's `yyless`. A character that `len` would split is kept whole.
    pub fn less(&mut self, len: usize) {
        self.interrupt();
        let wanted = self.cursor.start.saturating_add(len);
        let boundary = (wanted..self.cursor.end).find(|&end| self.source().is_boundary(end));
        self.cursor.end = boundary.unwrap_or(self.cursor.end);
    }

    /// Makes the current text the start of the next match's token: flex's `yymore`.
    pub fn more(&mut self) {
        self.interrupt();
        self.cursor.kept_from = Some(self.cursor.start);
        self.ask_attention();
    }

    /// Ends the input after this action and any queued tokens: flex's `yyterminate`.
    pub fn terminate(&mut self) {
        self.interrupt();
        self.cursor.terminated = true;
        self.ask_attention();
    }

    /// Queues a token to follow this action's own. It has an empty span at the end of the match.
    pub fn enqueue(&mut self, token: T) {
        self.interrupt();
        if !self.queue.push(token) {
            self.raise(ErrorKind::Overflow);
        }
        self.ask_attention();
    }

    /// Drops whatever this action yields, and goes on to the next best match at the same place:
    /// flex's `REJECT`.
    pub fn reject(&mut self)
    where
        T: Rejects,
    {
        let Some(from) = self.matcher.reject() else {
            return;
        };
        self.cursor.kept_from = Some(self.cursor.start.min(from));
        self.cursor.end = from;
        self.ask_attention();
    }

    /// Applies a rule's own change of mode, after its action.
    #[doc(hidden)]
    #[inline]
    pub fn change_mode(
        &mut self,
        outcome: Outcome<'s, T>,
        change: ModeChange<T::Mode>,
    ) -> Outcome<'s, T> {
        match change {
            _ if self.matcher.is_rejecting() => {}
            ModeChange::Begin(mode) => self.begin(mode),
            ModeChange::Push(mode) => self.push(mode),
            ModeChange::Pop => self.pop(),
        }
        outcome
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

    pub(super) fn raise(&mut self, kind: ErrorKind) {
        self.interrupt();
        self.fault = Some(kind);
        self.ask_attention();
    }

    /// Drops all that was worked out from the present cursor and mode.
    #[inline]
    pub(super) fn interrupt(&mut self) {
        self.leave_fast_paths();
        if self.attention {
            self.matcher.abandon();
            if self.peeked.take().is_some() {
                self.queue = List::new();
            }
        }
    }
}
