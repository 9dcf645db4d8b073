//! Where a scanner stands: all that looking ahead has to save and restore.

use super::include_stack::IncludeStack;
use super::modes::{DeepModes, NO_SAVED_MODES};
use super::turns::Turns;
use crate::error::ErrorKind;
use crate::matching::longest_match::Search;
use crate::storage::{Shared, make_mut};
use crate::text::{Renumbering, TextEnd};

/// A clone takes constant time and allocates nothing.
///
/// `start` and `end` are kept apart on purpose. Side by side, the compiler copies them with one wide
/// load, and that has to wait many cycles for the two narrow stores which came just before it.
#[repr(C)]
pub(crate) struct Cursor<'s, S: ?Sized> {
    /// Where the current token starts in the scanner's text.
    pub(crate) start: usize,
    pub(crate) rare: Shared<Rare<'s, S>>,
    /// Where it ends.
    pub(crate) end: usize,
    pub(crate) text_end: TextEnd,
    /// Which rule's groups the current token has, as `groups.rs` describes.
    pub(crate) group_rule: u8,
    pub(crate) mode: u16,
    /// The top of the stack of modes, packed as `modes.rs` describes.
    pub(crate) saved_modes: u32,
}

/// A cursor without its rare part.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) text_end: TextEnd,
    pub(crate) group_rule: u8,
    pub(crate) mode: u16,
    pub(crate) saved_modes: u32,
}

impl Place {
    pub(crate) const START: Self = Self {
        start: 0,
        end: 0,
        text_end: TextEnd::Closed,
        group_rule: 0,
        mode: 0,
        saved_modes: NO_SAVED_MODES,
    };
}

/// The part of a cursor that most scanners never have. It is copied when a shared one changes.
pub(crate) struct Rare<'s, S: ?Sized> {
    pub(crate) due: Due,
    pub(crate) deep_modes: DeepModes,
    pub(crate) end_rules: Option<Turns>,
    pub(crate) renumbering: Renumbering,
    pub(crate) sources: IncludeStack<'s, S>,
}

/// What actions have asked for that is still to happen, in the order in which it will.
#[derive(Clone, Copy)]
pub(crate) struct Due {
    /// An error that is due as the next item, ahead of the queue.
    pub(crate) fault: Option<ErrorKind>,
    /// Whether the input ends after the queue.
    pub(crate) terminated: bool,
    /// How to go on from the last match, if its rule may reject it.
    pub(crate) next_best: Option<NextBest>,
    /// Where the next token starts, if it takes in earlier text.
    pub(crate) kept_from: Option<usize>,
    /// Where the last match was empty, and which rules have fired there.
    pub(crate) empty_matches: Option<(usize, Turns)>,
    /// The match that the current token's groups are in, unless the cursor tells.
    pub(crate) group_match: Option<GroupMatch>,
}

#[derive(Clone, Copy)]
pub(crate) struct GroupMatch {
    /// Its number among the rules that have groups.
    pub(crate) rule: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct NextBest {
    /// Where the match starts.
    pub(crate) from: usize,
    pub(crate) search: Search,
    /// Whether the action has called `reject`.
    pub(crate) is_wanted: bool,
}

impl Due {
    const NONE: Self = Self {
        fault: None,
        terminated: false,
        next_best: None,
        kept_from: None,
        empty_matches: None,
        group_match: None,
    };

    pub(crate) fn is_empty(&self) -> bool {
        matches!(
            self,
            Self {
                fault: None,
                terminated: false,
                next_best: None,
                kept_from: None,
                empty_matches: None,
                group_match: None,
            }
        )
    }

    pub(crate) fn is_rejecting(&self) -> bool {
        self.next_best.as_ref().is_some_and(|next| next.is_wanted)
    }
}

impl<'s, S: ?Sized> Cursor<'s, S> {
    #[inline(always)]
    pub(crate) fn at(place: Place) -> Self {
        let Place {
            start,
            end,
            text_end,
            group_rule,
            mode,
            saved_modes,
        } = place;
        Self {
            start,
            rare: None,
            end,
            text_end,
            group_rule,
            mode,
            saved_modes,
        }
    }

    #[inline(always)]
    pub(crate) fn place(&self) -> Place {
        let Self {
            start,
            end,
            text_end,
            group_rule,
            mode,
            saved_modes,
            ..
        } = *self;
        Place {
            start,
            end,
            text_end,
            group_rule,
            mode,
            saved_modes,
        }
    }

    #[inline]
    pub(crate) fn due(&self) -> &Due {
        self.rare.as_ref().map_or(&Due::NONE, |rare| &rare.due)
    }

    pub(crate) fn rare_mut(&mut self) -> &mut Rare<'s, S> {
        make_mut(&mut self.rare)
    }

    /// Where the next token starts: at the text that `more` kept, which this uses up, or at `from`.
    pub(crate) fn take_token_start(&mut self, from: usize) -> usize {
        match self.due().kept_from {
            Some(kept_from) => {
                self.rare_mut().due.kept_from = None;
                // After `reject` the match starts anew, wherever the cursor has been since.
                kept_from.min(from)
            }
            None => from,
        }
    }

    /// Follows a text whose first `len` bytes are dropped.
    pub(crate) fn shift_back(&mut self, len: usize) {
        self.start -= len;
        self.end -= len;
        if !self.due().is_empty() {
            let due = &mut self.rare_mut().due;
            due.group_match = None;
            due.kept_from = due.kept_from.map(|from| from - len);
            if let Some((at, _)) = &mut due.empty_matches {
                *at = at.wrapping_sub(len);
            }
            if let Some(next_best) = &mut due.next_best {
                next_best.from -= len;
            }
        }
    }

    /// Frees the rare part if nothing is left in it.
    pub(crate) fn shed_rare(&mut self) {
        self.rare.take_if(|rare| {
            let has_stacks = !rare.deep_modes.is_empty() || !rare.sources.is_empty();
            let has_records = rare.end_rules.is_some() || !rare.renumbering.is_empty();
            rare.due.is_empty() && !has_stacks && !has_records
        });
    }
}

impl<S: ?Sized> Clone for Cursor<'_, S> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self {
            rare: self.rare.clone(),
            ..Self::at(self.place())
        }
    }
}

impl<S: ?Sized> Default for Rare<'_, S> {
    fn default() -> Self {
        let (deep_modes, sources) = Default::default();
        Self {
            due: Due::NONE,
            deep_modes,
            end_rules: None,
            renumbering: Renumbering::default(),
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
