//! The one value that tells whether the next item can come from the fast path.

use core::mem;

use super::checkpoint::Input;
use super::cursor::{Cursor, Due, Place};
use super::{Lexer, Outcome, Scanner};
use crate::error::ErrorKind;
use crate::storage::{List, try_push};
use crate::text::Source;

/// What stands between a scanner and its next match.
pub(crate) enum Pending<'s, T: Lexer<'s>> {
    Nothing,
    /// The slow path may have work: something [`Due`], a queued token, a change of source, a
    /// byte-order mark, a scan to go on from, or a watch. Each of the later variants implies this too.
    Work,
    /// An error of this kind and reach is being made.
    Failure(ErrorKind, usize),
    /// A peeked item that involves no rare state, and the place after it.
    PeekedPlain(Result<T, T::Error>, Place),
    /// A peeked item that was lexed from the present text, when the queue was empty.
    Peeked(Peeked<'s, T>),
    /// Any other, and then those that its action peeked at in turn. The list is never empty.
    PeekedFar(List<FarPeek<'s, T>, 1>),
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
    #[inline(always)]
    pub(crate) fn has_pending(&self) -> bool {
        !matches!(self.pending, Pending::Nothing)
    }

    /// Sends the next call for a token to the slow path.
    #[inline(always)]
    pub(crate) fn set_pending(&mut self) {
        if !self.has_pending() {
            self.overwrite_pending(Pending::Work);
        }
    }

    /// Replaces a value that owns nothing, without the code to drop one that does.
    #[inline(always)]
    pub(super) fn overwrite_pending(&mut self, pending: Pending<'s, T>) {
        mem::forget(mem::replace(&mut self.pending, pending));
    }

    pub(crate) fn due_mut(&mut self) -> &mut Due {
        self.set_pending();
        &mut self.cursor.rare_mut().due
    }

    /// Chooses between [`Pending::Nothing`] and [`Pending::Work`], unless more than that is pending.
    pub(super) fn review_pending(&mut self) {
        if !matches!(self.pending, Pending::Nothing | Pending::Work) {
            return;
        }
        let at = self.cursor.end;
        let is_before_mark = at == 0 && T::tables(&self.extras).mark_len(self.source.raw()) > 0;
        let has_learnt = self.workspace.as_mut().is_some_and(|workspace| {
            let offset = workspace.origin.offset;
            workspace.paused.is_some()
                || workspace.stretch.is_some()
                || workspace.memo.has_trails_after(at, offset)
        });
        let is_watched = self
            .workspace
            .as_ref()
            .is_some_and(|own| own.watch.is_some());
        let has_work = self.has_something_due() || is_before_mark || has_learnt || is_watched;
        self.overwrite_pending(if has_work {
            Pending::Work
        } else {
            Pending::Nothing
        });
    }

    /// Whether the fast path would pass over something that an action has asked for.
    fn has_something_due(&self) -> bool {
        let rare = self.cursor.rare.as_ref();
        self.queue_len() > 0
            || rare.is_some_and(|rare| !rare.due.is_empty() || rare.sources.is_pending())
    }

    pub(super) fn check_invariants(&self) {
        let (cursor, due) = (&self.cursor, self.cursor.due());
        debug_assert!(self.has_pending() || !self.has_something_due());
        debug_assert!(cursor.start <= cursor.end);
        debug_assert!(self.source.is_boundary(cursor.start) && self.source.is_boundary(cursor.end));
        debug_assert!(due.kept_from.is_none_or(|from| from <= cursor.end));
        debug_assert!(due.next_best.is_none() || T::tables(&self.extras).rejects);
        match &self.pending {
            Pending::PeekedPlain(..) => {
                debug_assert!(cursor.rare.is_none() && self.queue_len() == 0)
            }
            Pending::PeekedFar(list) => debug_assert!(!list.is_empty()),
            _ => {}
        }
    }
}

impl<'s, T: Lexer<'s>> Pending<'s, T> {
    #[inline(always)]
    pub(crate) fn is_peeked(&self) -> bool {
        matches!(
            self,
            Self::PeekedPlain(..) | Self::Peeked(_) | Self::PeekedFar(_)
        )
    }

    /// All that is peeked, in its most general form.
    pub(super) fn into_list(self) -> List<FarPeek<'s, T>, 1> {
        let peeked = match self {
            Self::PeekedFar(list) => return list,
            Self::Peeked(peeked) => peeked,
            Self::PeekedPlain(item, place) => Peeked {
                item: Some(item),
                after: Cursor::at(place),
            },
            Self::Nothing | Self::Work | Self::Failure(..) => return List::default(),
        };
        let mut list = List::default();
        try_push(
            &mut list,
            FarPeek {
                peeked,
                input: None,
                queue_len: 0,
                was_queued: false,
            },
        );
        list
    }
}

/// A clone of a scanner is not making its error, so it does not inherit a failure.
impl<'s, T: Lexer<'s, Error: Clone> + Clone> Clone for Pending<'s, T> {
    fn clone(&self) -> Self {
        match self {
            Self::Nothing => Self::Nothing,
            Self::Work | Self::Failure(..) => Self::Work,
            Self::PeekedPlain(item, place) => Self::PeekedPlain(item.clone(), *place),
            Self::Peeked(peeked) => Self::Peeked(peeked.clone()),
            Self::PeekedFar(list) => Self::PeekedFar(list.clone()),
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
