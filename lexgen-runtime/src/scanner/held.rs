//! The items that a scanner has made and not yet handed out: peeked ones, and queued ones.
//!
//! [`Due::PEEKED`] and [`Due::QUEUED`] tell the cursor whether there are any.

use core::mem;

use super::{Lexer, Outcome, Scanner};
use crate::cursor::{Cursor, Due, Place};
use crate::error::ErrorKind;
use crate::storage::List;

/// The room in a scanner for one item.
#[derive(Clone)]
pub(crate) enum Slot<T, E> {
    Empty,
    /// An error of this kind and reach is being made.
    Failing(ErrorKind, usize),
    /// A peeked item and the place after it, if the queue was empty and nothing else has changed.
    /// Nearly all are such, and they take no allocation and few instructions.
    Peeked(Option<Result<T, E>>, Place),
}

/// Any other items.
#[derive(Clone)]
pub(crate) struct Backlog<'s, T, E> {
    /// The tokens that actions have queued. They are results so that `peek` can lend them.
    pub(crate) queue: List<Result<T, E>>,
    /// How many tokens have left the queue.
    pub(crate) dequeued: usize,
    /// A peeked item, and then those that its action peeked at in turn.
    pub(crate) peeked: List<Peeked<'s, T, E>, 1>,
}

#[derive(Clone)]
pub(crate) struct Peeked<'s, T, E> {
    pub(crate) item: Option<Result<T, E>>,
    pub(crate) after: Cursor<'s>,
    /// How many tokens were in the queue before.
    pub(crate) queue_len: usize,
    /// Whether the item was the first of those.
    pub(crate) was_queued: bool,
}

impl<T, E> Default for Backlog<'_, T, E> {
    fn default() -> Self {
        Self {
            queue: List::default(),
            dequeued: 0,
            peeked: List::default(),
        }
    }
}

impl<T, E> Slot<T, E> {
    /// The kind and reach of the error that is being made.
    #[inline(always)]
    pub(crate) fn failure(&self) -> Option<(ErrorKind, usize)> {
        match *self {
            Self::Failing(kind, reach) => Some((kind, reach)),
            _ => None,
        }
    }

    /// A peeked item stays.
    #[inline(always)]
    pub(super) fn set_failure(&mut self, failure: Option<(ErrorKind, usize)>) {
        if !matches!(self, Self::Peeked(..)) {
            self.overwrite(match failure {
                Some((kind, reach)) => Self::Failing(kind, reach),
                None => Self::Empty,
            });
        }
    }

    /// Replaces a value that owns nothing, without the code to drop one that does.
    #[inline(always)]
    pub(super) fn overwrite(&mut self, new: Self) {
        mem::forget(mem::replace(self, new));
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    #[inline(always)]
    pub(crate) fn is_peeked(&self) -> bool {
        self.cursor.place.due.has(Due::PEEKED)
    }

    #[inline]
    pub(crate) fn queue_len(&self) -> usize {
        self.backlog
            .as_ref()
            .map_or(0, |backlog| backlog.queue.len())
    }

    pub(crate) fn truncate_queue(&mut self, len: usize) {
        if let Some(backlog) = &mut self.backlog {
            backlog.queue.truncate(len);
            self.cursor
                .place
                .due
                .set(Due::QUEUED, !backlog.queue.is_empty());
        }
    }

    /// Moves on to the item in the slot.
    #[inline(always)]
    pub(super) fn take_from_slot(&mut self) -> Outcome<'s, T> {
        match mem::replace(&mut self.slot, Slot::Empty) {
            Slot::Peeked(item, after) => {
                self.cursor.place.copy_from(&after, T::tables(&self.extras));
                item
            }
            other => {
                self.slot.overwrite(other);
                None
            }
        }
    }

    /// Moves on to the first item that is held. If a peek found none, there may be one by now.
    #[inline(never)]
    pub(crate) fn take_held(&mut self) -> Outcome<'s, T> {
        if let Slot::Peeked(..) = self.slot {
            return self.take_from_slot();
        }
        let backlog = self.backlog.as_mut()?;
        let item = match backlog.peeked.pop_front() {
            Some(Peeked { item, after, .. }) => {
                self.cursor.move_to(after);
                item
            }
            None => {
                backlog.dequeued = backlog.dequeued.wrapping_add(1);
                backlog.queue.pop_front()
            }
        };
        let due = &mut self.cursor.place.due;
        due.set(Due::PEEKED, !backlog.peeked.is_empty());
        due.set(Due::QUEUED, !backlog.queue.is_empty());
        item
    }

    /// Drops what was peeked, because the cursor or the mode is about to change.
    #[inline(always)]
    pub(crate) fn interrupt(&mut self) {
        if self.is_peeked() {
            self.drop_peeked();
        }
    }

    #[cold]
    fn drop_peeked(&mut self) {
        self.cursor.place.due.set(Due::PEEKED, false);
        let mut queue_len = 0;
        if let Slot::Peeked(..) = self.slot {
            self.slot = Slot::Empty;
        } else if let Some(backlog) = &mut self.backlog {
            while let Some(peeked) = backlog.peeked.pop_back() {
                queue_len = peeked.queue_len;
                if let (Some(item), true) = (peeked.item, peeked.was_queued) {
                    backlog.queue.push_front(item);
                }
            }
        }
        self.truncate_queue(queue_len);
    }
}
