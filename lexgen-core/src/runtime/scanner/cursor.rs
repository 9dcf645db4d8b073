//! Where a scanner stands: all that looking ahead has to save and restore.

use super::include_stack::IncludeStack;
use super::modes::{DeepModes, EndRules, NO_SAVED_MODES};
use crate::runtime::error::ErrorKind;
use crate::runtime::matching::longest_match::Search;
use crate::runtime::storage::{Shared, make_mut};
use crate::runtime::text::TextEnd;

/// A clone takes constant time and allocates nothing.
pub(crate) struct Cursor<'s, S: ?Sized> {
    /// The current token, as offsets into the scanner's text.
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) mode: u16,
    /// The top of the stack of modes, packed as `modes.rs` describes.
    pub(crate) saved_modes: u32,
    pub(crate) text_end: TextEnd,
    /// Whether the next item must come from the slow path. It may be set without need.
    pub(crate) has_pending: bool,
    pub(crate) rare: Shared<Rare<'s, S>>,
}

/// The part of a cursor that most scanners never have. It is copied when a shared one changes.
pub(crate) struct Rare<'s, S: ?Sized> {
    pub(crate) pending: Pending,
    pub(crate) deep_modes: DeepModes,
    pub(crate) end_rules: Option<EndRules>,
    pub(crate) sources: IncludeStack<'s, S>,
}

/// What actions have asked for that is still to happen, in the order in which it will.
#[derive(Clone, Copy)]
pub(crate) struct Pending {
    /// An error that is due as the next item, ahead of the queue.
    pub(crate) fault: Option<ErrorKind>,
    /// Whether the input ends after the queue.
    pub(crate) terminated: bool,
    /// How to go on from the last match, if its rule may reject it.
    pub(crate) next_best: Option<NextBest>,
    /// Where the next token starts, if it takes in earlier text.
    pub(crate) kept_from: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct NextBest {
    /// Where the match starts.
    pub(crate) from: usize,
    pub(crate) search: Search,
    /// Whether the action has called `reject`.
    pub(crate) is_wanted: bool,
}

impl Pending {
    const NONE: Self = Self {
        fault: None,
        terminated: false,
        next_best: None,
        kept_from: None,
    };

    pub(crate) fn is_empty(&self) -> bool {
        matches!(
            self,
            Self {
                fault: None,
                terminated: false,
                next_best: None,
                kept_from: None
            }
        )
    }

    pub(crate) fn is_rejecting(&self) -> bool {
        self.next_best.as_ref().is_some_and(|next| next.is_wanted)
    }

    /// Whether what the running action yields is to be dropped.
    pub(crate) fn voids_outcome(&self) -> bool {
        self.fault.is_some() || self.is_rejecting()
    }
}

impl<'s, S: ?Sized> Cursor<'s, S> {
    #[inline(always)]
    pub(crate) fn new(has_pending: bool) -> Self {
        Self {
            start: 0,
            end: 0,
            mode: 0,
            saved_modes: NO_SAVED_MODES,
            text_end: TextEnd::Closed,
            has_pending,
            rare: None,
        }
    }

    /// A copy of all but the rare part.
    #[inline(always)]
    pub(crate) fn plain<'any, Any: ?Sized>(&self) -> Cursor<'any, Any> {
        let Self {
            start,
            end,
            mode,
            saved_modes,
            text_end,
            has_pending,
            ..
        } = *self;
        Cursor {
            start,
            end,
            mode,
            saved_modes,
            text_end,
            has_pending,
            rare: None,
        }
    }

    #[inline]
    pub(crate) fn pending(&self) -> &Pending {
        self.rare
            .as_ref()
            .map_or(&Pending::NONE, |rare| &rare.pending)
    }

    pub(crate) fn pending_mut(&mut self) -> &mut Pending {
        self.has_pending = true;
        &mut self.rare_mut().pending
    }

    pub(crate) fn rare_mut(&mut self) -> &mut Rare<'s, S> {
        make_mut(&mut self.rare)
    }

    /// Where the next token starts: at the text that `more` kept, which this uses up, or at `from`.
    pub(crate) fn take_token_start(&mut self, from: usize) -> usize {
        match self.pending().kept_from {
            Some(kept_from) => {
                self.pending_mut().kept_from = None;
                kept_from
            }
            None => from,
        }
    }

    /// Follows a text whose first `len` bytes are dropped.
    pub(crate) fn shift_back(&mut self, len: usize) {
        self.start -= len;
        self.end -= len;
        if !self.pending().is_empty() {
            let pending = self.pending_mut();
            pending.kept_from = pending.kept_from.map(|from| from - len);
            if let Some(next_best) = &mut pending.next_best {
                next_best.from -= len;
            }
        }
    }

    /// Frees the rare part if nothing is left in it.
    pub(crate) fn shed_rare(&mut self) {
        self.rare.take_if(|rare| {
            let has_stacks = !rare.deep_modes.is_empty() || !rare.sources.is_empty();
            rare.pending.is_empty() && rare.end_rules.is_none() && !has_stacks
        });
    }
}

impl<S: ?Sized> Clone for Cursor<'_, S> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self {
            rare: self.rare.clone(),
            ..self.plain()
        }
    }
}

impl<S: ?Sized> Default for Rare<'_, S> {
    fn default() -> Self {
        let (deep_modes, sources) = Default::default();
        Self {
            pending: Pending::NONE,
            deep_modes,
            end_rules: None,
            sources,
        }
    }
}

impl<S: ?Sized> Clone for Rare<'_, S> {
    fn clone(&self) -> Self {
        Self {
            deep_modes: self.deep_modes.clone(),
            sources: self.sources.clone(),
            ..*self
        }
    }
}
