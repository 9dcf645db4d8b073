//! Looking at the next item.
//!
//! A peek lexes the item, keeps it along with the cursor after it, and puts the old cursor back. So
//! `next` only has to swap cursors, and dropping the item only has to cut the queue back.

use core::mem;

use super::checkpoint::Mark;
use super::cursor::Place;
use super::pending::{FarPeek, Peeked};
use super::{Cursor, Lexer, Outcome, Pending, Scanner};
use crate::storage::LISTS_GROW;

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
        if !matches!(self.pending, Pending::PeekedPlain(..)) {
            self.look_ahead();
        }
        match &self.pending {
            Pending::PeekedPlain(item, _) => Some(item),
            _ => self.other_peeked_item(),
        }
    }

    #[inline]
    fn look_ahead(&mut self) {
        if self.has_pending() || self.cursor.rare.is_some() {
            return self.look_ahead_with_rare_state();
        }
        let before = self.place();
        let item = self.next_item();
        let is_plain = !self.has_pending() && self.cursor.rare.is_none();
        match item {
            // An error is bigger than most tokens, so leaving errors out spares copying.
            Some(Ok(token)) if is_plain => {
                self.overwrite_pending(Pending::PeekedPlain(Ok(token), self.place()));
                self.move_to_place(before);
            }
            item => {
                let before = Mark {
                    cursor: Cursor::at(before),
                    input: None,
                    queue_len: 0,
                };
                self.hold((item, before), false);
            }
        }
    }

    /// The cursor's place, with constants for the fields that nothing can change in this lexer.
    #[inline(always)]
    pub(super) fn place(&self) -> Place {
        let mut place = self.cursor.place();
        place.group_rule = Place::START.group_rule;
        if let [_] = T::tables(&self.extras).modes {
            place.mode = Place::START.mode;
        }
        #[cfg(not(without = "groups"))]
        self.save_groups(&mut place);
        place
    }

    /// Moves the cursor, but for the fields that nothing can change in this lexer.
    #[inline(always)]
    fn move_to_place(&mut self, place: Place) {
        #[cfg(not(without = "groups"))]
        self.restore_groups(place);
        let tables = T::tables(&self.extras);
        self.cursor.start = place.start;
        self.cursor.end = place.end;
        self.cursor.saved_modes = place.saved_modes;
        if tables.modes.len() > 1 {
            self.cursor.mode = place.mode;
        }
        if !tables.at_end.is_empty() {
            self.cursor.text_end = place.text_end;
        }
    }

    #[cold]
    fn look_ahead_with_rare_state(&mut self) {
        let is_queued = self.queue_len() > 0 && self.cursor.due().fault.is_none();
        if self.pending.is_peeked() || (is_queued && T::ON_ENTRY.is_none()) {
            return;
        }
        if let Pending::Failure(kind, reach) = self.pending {
            self.workspace_mut().failure = Some((kind, reach));
            self.pending = Pending::Work;
        }
        let dequeued = |scanner: &Self| scanner.workspace.as_ref().map(|own| own.dequeued);
        let (before, dequeued_before) = (self.mark(), dequeued(self));
        let item = self.lex_next();
        let was_queued = before.queue_len > 0 && dequeued(self) != dequeued_before;
        self.hold((item, before), was_queued);
    }

    /// Keeps an item that has just been lexed, and goes back to where the scanner stood before.
    ///
    /// The item comes in a tuple, which is a copy, so that the caller can keep its own in registers.
    #[cold]
    fn hold(&mut self, (item, before): (Outcome<'s, T>, Mark<'s, T::Source>), was_queued: bool) {
        // An action that peeks at an error can read its offsets.
        if let Some(Err(_)) = item {
            self.note_looking_back();
        }
        let peeked = Peeked {
            item,
            after: self.cursor.clone(),
        };
        let later = mem::replace(&mut self.pending, Pending::Work);
        let input_before = before.input.or_else(|| self.outermost_input());
        let is_elsewhere = input_before.is_some_and(|input| !self.has_input(&input));
        let input = is_elsewhere.then(|| self.current_input());
        let queue_len = before.queue_len;
        self.move_to(before);
        if !later.is_peeked() && input.is_none() && queue_len == 0 {
            self.pending = Pending::Peeked(peeked);
            return;
        }
        let mut list = later.into_list();
        if let Some(next) = list.front().filter(|_| !LISTS_GROW) {
            // Only one item fits, so the later one will be lexed anew.
            self.truncate_queue(next.queue_len);
        }
        list.push_front(FarPeek {
            peeked,
            input,
            queue_len,
            was_queued,
        });
        self.pending = Pending::PeekedFar(list);
    }

    /// A token at the front of the queue can be lent from there, so it needs no peeking.
    #[cold]
    fn other_peeked_item(&self) -> Option<&Result<T, T::Error>> {
        match &self.pending {
            Pending::Peeked(peeked) => peeked.item.as_ref(),
            Pending::PeekedFar(list) => list.front()?.peeked.item.as_ref(),
            _ => self.workspace.as_ref()?.queue.front(),
        }
    }

    /// [`take_peeked`](Self::take_peeked) for [`Pending::PeekedPlain`].
    #[inline(always)]
    pub(super) fn take_plain_item(&mut self) -> Outcome<'s, T> {
        match mem::replace(&mut self.pending, Pending::Nothing) {
            Pending::PeekedPlain(item, after) => {
                self.move_to_place(after);
                Some(item)
            }
            other => {
                self.overwrite_pending(other);
                None
            }
        }
    }

    /// Moves on to the peeked item. If there was none at the time, there may be one by now.
    pub(super) fn take_peeked(&mut self) -> Outcome<'s, T> {
        let (peeked, input) = match mem::replace(&mut self.pending, Pending::Work) {
            Pending::PeekedPlain(item, after) => {
                self.move_to_place(after);
                return Some(item);
            }
            Pending::Peeked(peeked) => (peeked, None),
            other => {
                let mut list = other.into_list();
                let first = list.pop_front()?;
                if !list.is_empty() {
                    self.pending = Pending::PeekedFar(list);
                }
                (first.peeked, first.input)
            }
        };
        if let Some(input) = input {
            self.set_input(input);
        }
        self.cursor = peeked.after;
        peeked.item
    }

    /// Drops what was peeked, because the cursor or the mode is about to change.
    #[inline(always)]
    pub(super) fn interrupt(&mut self) {
        if self.has_pending() {
            self.drop_peeked();
        }
    }

    #[cold]
    fn drop_peeked(&mut self) {
        if !self.pending.is_peeked() {
            return;
        }
        let mut queue_len = 0;
        if let Pending::PeekedFar(mut list) = mem::replace(&mut self.pending, Pending::Work) {
            while let Some(far) = list.pop_back() {
                queue_len = far.queue_len;
                if let Some(item) = far.peeked.item.filter(|_| far.was_queued) {
                    self.workspace_mut().queue.push_front(item);
                }
            }
        }
        self.truncate_queue(queue_len);
        self.review_pending();
    }
}
