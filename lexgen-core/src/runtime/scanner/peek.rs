//! Looking at the next item.
//!
//! A peek lexes the item, keeps it along with the cursor after it, and puts the old cursor back. So
//! `next` only has to swap cursors, and dropping the item only has to cut the queue back.

use core::mem;

use super::checkpoint::{Input, Mark};
use super::{Cursor, Lexer, Outcome, Scanner};
use crate::runtime::error::ErrorKind;
use crate::runtime::storage::{LISTS_GROW, List, try_push};

/// What a scanner holds between two calls.
pub(crate) enum Held<'s, T: Lexer<'s>> {
    Nothing,
    /// An item that was lexed from the present text, when the queue was empty.
    Peeked(Peeked<'s, T>),
    /// Any other item, and then those that its action peeked at in turn. The list is never empty.
    PeekedFar(List<FarPeek<'s, T>, 1>),
    /// The kind and reach of the error that is being made.
    Failure(ErrorKind, usize),
}

pub(crate) struct Peeked<'s, T: Lexer<'s>> {
    pub(crate) item: Outcome<'s, T>,
    pub(crate) after: Cursor<'s, T::Source>,
}

pub(crate) struct FarPeek<'s, T: Lexer<'s>> {
    pub(crate) peeked: Peeked<'s, T>,
    /// The text that the item is in, unless that is the text before it.
    pub(crate) input: Option<Input<'s, T::Source>>,
    /// How many tokens were in the queue before.
    pub(crate) queue_len: usize,
    /// Whether the item was the first of those.
    pub(crate) was_queued: bool,
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The item that `next` will return. Span, text and mode stay those of the current token.
    ///
    /// The next token's action runs now, once, so its changes to `extras` show at once. If the mode
    /// is changed or the cursor moved before `next`, the token is dropped and lexed anew.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if !matches!(self.held, Held::Peeked(_)) {
            self.look_ahead();
        }
        match &self.held {
            Held::Peeked(peeked) => peeked.item.as_ref(),
            _ => self.far_or_queued_item(),
        }
    }

    #[inline]
    fn look_ahead(&mut self) {
        if !self.is_plain() {
            return self.look_ahead_with_rare_state();
        }
        let before = self.cursor.plain();
        let item = self.next_item();
        if !self.is_plain() {
            return self.hold(
                item,
                Mark {
                    cursor: before,
                    input: None,
                    queue_len: 0,
                },
                false,
            );
        }
        let after = mem::replace(&mut self.cursor, before);
        self.cursor.has_pending = true;
        // Nothing is held, so there is nothing to drop.
        mem::forget(mem::replace(
            &mut self.held,
            Held::Peeked(Peeked { item, after }),
        ));
    }

    /// Whether the cursor's plain part is all that there is to save.
    #[inline(always)]
    fn is_plain(&self) -> bool {
        !self.cursor.has_pending && self.cursor.rare.is_none() && matches!(self.held, Held::Nothing)
    }

    #[cold]
    fn look_ahead_with_rare_state(&mut self) {
        let is_queued = self.queue_len() > 0 && self.cursor.pending().fault.is_none();
        if self.held.is_peeked() || (is_queued && T::ON_ENTRY.is_none()) {
            return;
        }
        if let Held::Failure(kind, reach) = mem::replace(&mut self.held, Held::Nothing) {
            self.workspace_mut().failure = Some((kind, reach));
        }
        let dequeued = |scanner: &Self| scanner.workspace.as_ref().map(|own| own.dequeued);
        let (before, dequeued_before) = (self.mark(), dequeued(self));
        let item = self.lex_next();
        let was_queued = before.queue_len > 0 && dequeued(self) != dequeued_before;
        self.hold(item, before, was_queued);
    }

    /// Keeps an item that has just been lexed, and goes back to where the scanner stood before.
    #[cold]
    fn hold(&mut self, item: Outcome<'s, T>, before: Mark<'s, T::Source>, was_queued: bool) {
        let (peeked, input) = (
            Peeked {
                item,
                after: self.cursor.clone(),
            },
            self.current_input(),
        );
        let later = mem::replace(&mut self.held, Held::Nothing);
        let queue_len = before.queue_len;
        let input_before = before.input.or_else(|| self.outermost_input());
        let input = input_before
            .filter(|other| !self.has_input(other))
            .map(|_| input);
        self.move_to(before);
        self.cursor.has_pending = true;
        if !later.is_peeked() && input.is_none() && queue_len == 0 {
            self.held = Held::Peeked(peeked);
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
        self.held = Held::PeekedFar(list);
    }

    #[cold]
    fn far_or_queued_item(&self) -> Option<&Result<T, T::Error>> {
        match &self.held {
            Held::PeekedFar(list) => list.front()?.peeked.item.as_ref(),
            _ => self.workspace.as_ref()?.queue.front(),
        }
    }

    /// [`take_peeked`](Self::take_peeked) for [`Held::Peeked`].
    #[inline(always)]
    pub(super) fn take_plain_item(&mut self) -> Outcome<'s, T> {
        let Held::Peeked(peeked) = mem::replace(&mut self.held, Held::Nothing) else {
            return None;
        };
        self.cursor = peeked.after;
        peeked.item
    }

    /// Moves on to the peeked item. If there was none at the time, there may be one by now.
    pub(super) fn take_peeked(&mut self) -> Outcome<'s, T> {
        let Held::PeekedFar(list) = &mut self.held else {
            return self.take_plain_item();
        };
        let FarPeek { peeked, input, .. } = list.pop_front()?;
        if list.is_empty() {
            self.held = Held::Nothing;
        }
        input.into_iter().for_each(|input| self.set_input(input));
        self.cursor = peeked.after;
        peeked.item
    }

    /// Drops what was peeked, because the cursor or the mode is about to change.
    #[inline(always)]
    pub(super) fn interrupt(&mut self) {
        if self.cursor.has_pending {
            self.drop_peeked();
        }
    }

    #[inline(never)]
    fn drop_peeked(&mut self) {
        if !self.held.is_peeked() {
            return;
        }
        let mut queue_len = 0;
        if let Held::PeekedFar(mut list) = mem::replace(&mut self.held, Held::Nothing) {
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

impl<'s, T: Lexer<'s>> Held<'s, T> {
    #[inline(always)]
    pub(crate) fn is_peeked(&self) -> bool {
        matches!(self, Self::Peeked(_) | Self::PeekedFar(_))
    }

    #[inline(always)]
    pub(super) fn has_plain_item(&self) -> bool {
        matches!(self, Self::Peeked(Peeked { item: Some(_), .. }))
    }

    pub(crate) fn into_list(self) -> List<FarPeek<'s, T>, 1> {
        let mut list = List::default();
        match self {
            Self::PeekedFar(all) => list = all,
            Self::Peeked(peeked) => {
                try_push(
                    &mut list,
                    FarPeek {
                        peeked,
                        input: None,
                        queue_len: 0,
                        was_queued: false,
                    },
                );
            }
            Self::Nothing | Self::Failure(..) => {}
        }
        list
    }
}

impl<'s, T: Lexer<'s, Error: Clone> + Clone> Held<'s, T> {
    pub(super) fn clone_peeked(&self) -> Self {
        match self {
            Self::Peeked(peeked) => Self::Peeked(peeked.clone()),
            Self::PeekedFar(list) => Self::PeekedFar(list.clone()),
            Self::Nothing | Self::Failure(..) => Self::Nothing,
        }
    }
}

impl<'s, T: Lexer<'s, Error: Clone> + Clone> Clone for Peeked<'s, T> {
    fn clone(&self) -> Self {
        Self {
            item: self.item.clone(),
            after: self.after.clone(),
        }
    }
}

impl<'s, T: Lexer<'s, Error: Clone> + Clone> Clone for FarPeek<'s, T> {
    fn clone(&self) -> Self {
        Self {
            peeked: self.peeked.clone(),
            ..*self
        }
    }
}
