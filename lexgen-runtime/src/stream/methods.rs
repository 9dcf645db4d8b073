//! The settings and the methods that a reader and a feeder both have.

use super::drive::{Input, Running};
use super::waiting::Paused;
use super::{Engine, FeedError, ModeOf, Stream, Token};
use crate::error::Span;
use crate::scanner::held::Slot;
use crate::scanner::{Lexer, Mode, Streamed};
use crate::text::{Position, Source};

/// Declares them in a type whose field `engine` is an `Engine<T>`.
macro_rules! shared_methods {
    () => {
        /// Sets how many bytes one token may take before lexing fails. The default is 64 MiB.
        #[must_use]
        pub fn token_limit(mut self, bytes: usize) -> Self {
            self.engine.stream.token_limit = bytes;
            self
        }

        /// Makes each invalid UTF-8 sequence an error token of the kind `ErrorKind::InvalidUtf8`,
        /// and goes on after it. That token's text has a `?` for each byte.
        #[must_use]
        pub fn recovering(mut self) -> Self {
            self.engine.stream.window.recovers = true;
            self
        }

        /// The byte offsets of the current token in the whole input.
        #[inline]
        pub fn span(&self) -> Span {
            let cursor = &self.engine.parked.get().scanner.cursor;
            self.engine.stream.span(cursor)
        }

        /// The text of the current token.
        #[inline]
        pub fn slice(&self) -> &T::Text {
            self.engine.slice()
        }

        /// Where the current token starts.
        pub fn position(&self) -> Position {
            self.engine.position()
        }

        /// Says where the text after the current token stands, as a scanner's `set_position` does.
        pub fn set_position(&mut self, position: Position) {
            self.engine.set_position(position);
        }

        /// The text of the group `(?<name>..)` in the current token, if it has one.
        pub fn group(&self, name: &str) -> Option<&T::Text> {
            Some(self.engine.cut(self.engine.group(name)?))
        }

        /// The byte offsets of that group in the whole input.
        pub fn group_span(&self, name: &str) -> Option<Span> {
            let cursor = &self.engine.parked.get().scanner.cursor;
            Some(cursor.span_of(self.engine.group(name)?))
        }

        /// The user's state.
        pub fn extras(&self) -> &T::State {
            &self.engine.parked.get().scanner.extras
        }

        /// The user's state, to change.
        pub fn extras_mut(&mut self) -> &mut T::State {
            self.engine.extras_mut()
        }

        /// The mode in which the next token is matched.
        pub fn mode(&self) -> ModeOf<T> {
            self.engine.mode()
        }

        /// Matches in `mode` from now on.
        pub fn begin(&mut self, mode: ModeOf<T>) {
            self.engine.begin(mode);
        }
    };
}
pub(super) use shared_methods;

impl<T: Streamed> Engine<T> {
    #[inline]
    pub(super) fn slice(&self) -> &T::Text {
        let place = &self.parked.get().scanner.cursor.place;
        self.cut(place.start..place.end)
    }

    #[inline]
    pub(super) fn cut(&self, part: Span) -> &T::Text {
        T::Text::of(&self.text()).cut(part)
    }

    pub(super) fn position(&self) -> Position {
        let scanner = &self.parked.get().scanner;
        scanner
            .cursor
            .start_position(Token::<T>::tables(&scanner.extras), &self.text())
    }

    pub(super) fn set_position(&mut self, position: Position) {
        self.stream.reconsider();
        let running = self.parked.get_mut();
        running.scanner.interrupt();
        let Paused { cursor, tables, .. } = running.paused();
        let is_in_window = self.stream.owns(cursor) && cursor.is_in_outermost_text();
        let text = if is_in_window {
            self.stream.window.text()
        } else {
            cursor.text
        };
        cursor.set_position(tables, &text, position);
    }

    pub(super) fn group(&self, name: &str) -> Option<Span> {
        let scanner = &self.parked.get().scanner;
        scanner.cursor.group(
            Token::<T>::tables(&scanner.extras),
            self.text().bytes(),
            name,
        )
    }

    pub(super) fn mode(&self) -> ModeOf<T> {
        Mode::from_index(self.parked.get().scanner.cursor.place.mode)
    }

    pub(super) fn begin(&mut self, mode: ModeOf<T>) {
        self.stream.reconsider();
        self.parked
            .get_mut()
            .scanner
            .begin(Mode::from_index(mode.index()));
    }

    pub(super) fn extras_mut(&mut self) -> &mut T::State {
        self.stream.reconsider_action();
        &mut self.parked.get_mut().scanner.extras
    }
}

impl<'s, T: Lexer<'s>> Running<'s, T> {
    /// [`Stream::resume`], in a call of its own so as to leave the scanner's loop small.
    #[cold]
    #[inline(never)]
    pub(super) fn resume(
        &mut self,
        stream: &mut Stream,
        input: &mut dyn Input,
    ) -> Result<bool, FeedError> {
        stream.resume(self.paused(), input)
    }

    pub(super) fn paused(&mut self) -> Paused<'_, 's> {
        let tables = T::tables(&self.scanner.extras);
        let has_backlog = (self.scanner.backlog.as_ref())
            .is_some_and(|backlog| !backlog.queue.is_empty() || !backlog.peeked.is_empty());
        Paused {
            holds_items: has_backlog || matches!(self.scanner.slot, Slot::Peeked(..)),
            cursor: &mut self.scanner.cursor,
            saved: &mut self.saved,
            tables,
        }
    }
}
