//! Looking ahead and going back.

use core::{fmt, mem};

use super::cursor::Cursor;
use super::matcher::Matcher;
use super::scanner::{Lexer, Scanner};

/// A place that a scanner can [`rewind`](Scanner::rewind) to.
pub struct Checkpoint<'s, T: Lexer<'s>>(Scanner<'s, T>);

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The item that `next` will return. Span, text and mode stay those of the current token.
    ///
    /// The next token's action runs now, once, so its changes to `extras` show at once. If the mode
    /// is changed or the cursor moved before `next`, the token is dropped and lexed anew.
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if self.peeked.is_none() {
            let before = self.cursor.clone();
            let outcome = self.next();
            self.peeked = Some((outcome, self.move_to(before)));
        }
        self.peeked.as_ref()?.0.as_ref()
    }

    /// Saves the cursor, the modes, the queued tokens and the extras.
    pub fn checkpoint(&self) -> Checkpoint<'s, T>
    where
        Self: Clone,
    {
        Checkpoint(self.clone())
    }

    /// Goes back, or forward, to a checkpoint.
    pub fn rewind(&mut self, checkpoint: Checkpoint<'s, T>) {
        let Checkpoint(saved) = checkpoint;
        (self.extras, self.queue) = (saved.extras, saved.queue);
        (self.peeked, self.fault) = (saved.peeked, saved.fault);
        self.move_to(saved.cursor);
    }

    /// Replaces the cursor, and returns the old one.
    pub(super) fn move_to(&mut self, cursor: Cursor<'s, T::Source>) -> Cursor<'s, T::Source> {
        let old = mem::replace(&mut self.cursor, cursor);
        self.matcher.abandon();
        self.ask_attention();
        if core::ptr::eq(old.input.source, self.cursor.input.source) {
            // The saved count of lines may be far behind, and would be made up for again each time.
            self.cursor.input.lines.clone_from(&old.input.lines);
        } else {
            self.forget_text();
        }
        old
    }

    /// Drops all that was learnt about a text that is no longer the current one.
    pub(super) fn forget_text(&mut self) {
        self.matcher = Matcher::default();
        #[cfg(feature = "alloc")]
        let _ = mem::replace(&mut self.batch, super::batch::Batch::new(self.cursor.end));
    }
}

impl<'s, T: Lexer<'s>> Clone for Checkpoint<'s, T>
where
    Scanner<'s, T>: Clone,
{
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Lexer<'s>> fmt::Debug for Checkpoint<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Checkpoint").field(&self.0.span()).finish()
    }
}
