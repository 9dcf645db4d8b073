//! Looking at the next item.
//!
//! A peek lexes the item, keeps it along with the cursor after it, and puts the old cursor back. So
//! `next` only has to swap cursors, and dropping the item only has to cut the queue back.

use core::mem;
use core::ops::ControlFlow::{Break, Continue};

use super::held::{Backlog, Peeked, Slot};
use super::{Lexer, Outcome, Scanner, unit};
use crate::cursor::{Cursor, Due, Place};
use crate::storage::{LISTS_GROW, is_same};

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The item that `next` will return. Span, text and mode stay those of the current token.
    ///
    /// The next token's action runs now, once, so its changes to `extras` show at once. If the mode
    /// is changed or the cursor moved before `next`, the token is dropped and lexed anew.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// lex.next();
    /// assert_eq!(lex.peek(), Some(&Ok(Token::Word)));
    /// assert_eq!(lex.slice(), "one");
    /// ```
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if !matches!(self.slot, Slot::Peeked(..)) {
            self.look_ahead();
        }
        match &self.slot {
            Slot::Peeked(item, _) => item.as_ref(),
            _ => self.first_of_backlog(),
        }
    }

    #[inline]
    fn look_ahead(&mut self) {
        let is_free = self.cursor.place.due.is_empty() && matches!(self.slot, Slot::Empty);
        if !is_free || T::ON_ENTRY.is_some() {
            return self.look_ahead_from_anywhere();
        }
        let tables = T::tables(&self.extras);
        let found = self.cursor.fast_match(tables, self.cursor.place.end);
        // A token that runs no code leaves the cursor where it is.
        if found.action < T::UNITS && !tables.has_groups() {
            let mut after = self.cursor.place.copy(tables);
            (after.start, after.end, after.due) = (found.start, found.end, Due::NOTHING);
            self.slot
                .overwrite(Slot::Peeked(Some(Ok(unit(found.action))), after));
            self.cursor.place.due = Due::PEEKED;
            return;
        }
        if self.cursor.rare.is_some() {
            return self.look_ahead_from_anywhere();
        }
        let mut before = self.cursor.place.copy(tables);
        before.due = Due::NOTHING;
        let step = self.cursor.step_after(tables, T::UNITS, found);
        let item = match self.take_step(step) {
            Break(item) => item,
            Continue(()) => self.lex_next(),
        };
        T::before_leaving();
        match item {
            // An error is bigger than most tokens, so leaving errors out spares copying.
            Some(Ok(token)) if self.cursor.is_plain() => self.hold_in_slot(Some(Ok(token)), before),
            item => self.hold_after_plain((item, before)),
        }
    }

    #[inline(always)]
    fn hold_in_slot(&mut self, item: Outcome<'s, T>, mut before: Place) {
        let tables = T::tables(&self.extras);
        self.slot
            .overwrite(Slot::Peeked(item, self.cursor.place.copy(tables)));
        before.due.set(Due::PEEKED, true);
        self.cursor.place.copy_from(&before, tables);
    }

    /// The item comes in a tuple, which is a copy, so that the caller can keep its own in registers.
    #[cold]
    fn hold_after_plain(&mut self, (item, before): (Outcome<'s, T>, Place)) {
        let before = self.cursor.in_outermost_text_at(before);
        self.hold(item, before, Queue::default(), true);
    }

    #[cold]
    fn look_ahead_from_anywhere(&mut self) {
        // A token at the front of the queue can be lent from there.
        let is_queued = self.queue_len() > 0 && !self.cursor.has_fault();
        if self.is_peeked() || (is_queued && T::ON_ENTRY.is_none()) {
            return;
        }
        let dequeued = |scanner: &Self| scanner.backlog.as_ref().map(|backlog| backlog.dequeued);
        let (failure, len, dequeued_before) =
            (self.slot.failure(), self.queue_len(), dequeued(self));
        self.slot.set_failure(None);
        self.cursor.shed_rare();
        let before = self.cursor.clone();
        let item = self.lex_next();
        let gave_item = len > 0 && dequeued(self) != dequeued_before;
        self.hold(item, before, Queue { len, gave_item }, failure.is_none());
        self.slot.set_failure(failure);
    }

    /// Keeps an item that has just been lexed, and goes back to where the cursor stood before.
    fn hold(
        &mut self,
        item: Outcome<'s, T>,
        mut before: Cursor<'s>,
        queue: Queue,
        is_slot_free: bool,
    ) {
        match item {
            Some(Ok(_)) => {}
            // An action that peeks at an error can read its offsets.
            Some(Err(_)) => self.cursor.note_looking_back(),
            None => before.note_end_of_partial_input(),
        }
        let is_alone = is_slot_free && queue.len == 0 && !self.is_peeked();
        if is_alone && is_same(&before.rare, &self.cursor.rare) {
            return self.hold_in_slot(item, before.place);
        }
        let backlog: &mut Backlog<'s, _, _> = self.backlog.get_or_insert_default();
        if let Slot::Peeked(item, place) = mem::replace(&mut self.slot, Slot::Empty) {
            let mut after = self.cursor.clone();
            after.place = place;
            backlog.peeked.push_front(Peeked {
                item,
                after,
                queue_len: 0,
                was_queued: false,
            });
        }
        if let Some(later) = backlog.peeked.front().filter(|_| !LISTS_GROW) {
            // Only one item fits, so the later one will be lexed anew.
            backlog.queue.truncate(later.queue_len);
        }
        let after = self.cursor.clone();
        backlog.peeked.push_front(Peeked {
            item,
            after,
            queue_len: queue.len,
            was_queued: queue.gave_item,
        });
        before.place.due.set(Due::PEEKED, true);
        self.cursor.move_to(before);
    }

    #[cold]
    fn first_of_backlog(&self) -> Option<&Result<T, T::Error>> {
        let backlog = self.backlog.as_ref()?;
        match backlog.peeked.front() {
            Some(peeked) => peeked.item.as_ref(),
            None => backlog.queue.front(),
        }
    }
}

/// The queue as a peek found it.
#[derive(Default)]
struct Queue {
    len: usize,
    /// Whether the peeked item came from it.
    gave_item: bool,
}
