//! Saving where a scanner stands, and going back there.

use core::fmt;

use super::held::Slot;
use super::{Lexer, Scanner};
use crate::cursor::Due;

/// A place that a scanner can [`rewind`](Scanner::rewind) to.
pub struct Checkpoint<'s, T: Lexer<'s>>(Scanner<'s, T>);

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Saves the cursor, the modes, the queued tokens and the extras.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<'s, T>
    where
        Self: Clone,
    {
        Checkpoint(self.clone())
    }

    /// Goes back, or forward, to a checkpoint, and to the text that it was made in.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// let start = lex.checkpoint();
    /// assert_eq!(lex.by_ref().count(), 2);
    /// lex.rewind(start);
    /// assert_eq!(lex.count(), 2);
    /// ```
    #[inline]
    pub fn rewind(&mut self, checkpoint: Checkpoint<'s, T>) {
        let Checkpoint(Self {
            extras,
            cursor,
            slot,
            backlog,
        }) = checkpoint;
        self.cursor.move_to(cursor);
        (self.extras, self.slot, self.backlog) = (extras, slot, backlog);
    }
}

impl<'s, T: Lexer<'s, Extras: Clone, Error: Clone> + Clone> Clone for Scanner<'s, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        if !self.cursor.is_plain() {
            return self.clone_with_rare_state();
        }
        Self {
            extras: self.extras.clone(),
            cursor: self.cursor.plain_copy(T::tables(&self.extras)),
            slot: Slot::Empty,
            backlog: None,
        }
    }
}

impl<'s, T: Lexer<'s, Extras: Clone, Error: Clone> + Clone> Scanner<'s, T> {
    #[inline(never)]
    fn clone_with_rare_state(&self) -> Self {
        let holds_items = self.cursor.place.due.has(Due::PEEKED | Due::QUEUED);
        let mut slot = self.slot.clone();
        // A clone of a scanner is not making its error.
        slot.set_failure(None);
        Self {
            extras: self.extras.clone(),
            cursor: self.cursor.clone(),
            slot,
            backlog: if holds_items {
                self.backlog.clone()
            } else {
                None
            },
        }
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
