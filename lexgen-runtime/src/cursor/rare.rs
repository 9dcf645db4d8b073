//! The part of a cursor that most scanners never have.

use super::empty_matches::EmptyMatchGuard;
use super::groups::GroupMatch;
use super::modes::DeepModes;
use super::positions::Flag;
use super::sources::Sources;
use super::unmatched::Stretch;
use super::{Cursor, Due, Supplier, Watch};
use crate::error::ErrorKind;
use crate::hint::cold_path;
use crate::matching::Memo;
use crate::matching::longest_match::Search;
use crate::storage::{Handle, Shared, make_mut};
use crate::text::{Counted, Renumbering};

/// Cursors share it, and it is copied when a shared one changes.
#[derive(Clone, Default)]
pub(crate) struct Rare<'s> {
    pub(super) deferred: Deferred,
    pub(super) learnt: Learnt,
    pub(super) deep_modes: DeepModes,
    /// Which rules for the end of input have fired, if [`Due::END_FIRED`] cannot tell.
    pub(super) end_rules: Option<EmptyMatchGuard>,
    pub(super) origin: Origin,
    pub(super) renumbering: Renumbering,
    pub(super) sources: Shared<Sources<'s>>,
    pub(super) supplier: Option<Handle<dyn Supplier>>,
    pub(super) watch: Option<&'s Watch>,
}

/// What the current token leaves for the next step to deal with.
#[derive(Clone, Copy, Default)]
pub(super) struct Deferred {
    /// An error that is the next item, ahead of the queue.
    pub(super) fault: Option<ErrorKind>,
    /// How to go on from the last match, if its rule may reject it.
    pub(super) next_best: Option<NextBest>,
    /// Where the text starts that `more` has kept, if the current token no longer starts there.
    pub(super) kept_from: Option<usize>,
    /// Where the last match was empty, and which rules have fired there.
    pub(super) empty_matches: Option<(usize, EmptyMatchGuard)>,
    /// The match that the current token's groups are in, unless the place tells.
    pub(super) group_match: Option<GroupMatch>,
}

#[derive(Clone, Copy)]
pub(super) struct NextBest {
    /// Where the match starts.
    pub(super) from: usize,
    pub(super) search: Search,
    /// Whether the action has called `reject`.
    pub(super) is_wanted: bool,
}

/// What is known about the present text. It only saves time, so it can be dropped.
#[derive(Clone, Default)]
pub(super) struct Learnt {
    pub(super) memo: Memo,
    /// A search that ran out of input, and where in the whole input it started.
    pub(super) paused: Option<(usize, Search)>,
    /// A stretch of unmatched text that ran out of input.
    pub(super) stretch: Option<Stretch>,
    /// Whether it pays to remember the next field.
    pub(super) end_was_asked_for: Flag,
    /// The end of the long text that `more` kept last.
    pub(super) counted_end: Option<Counted>,
}

/// Where a cursor's text lies in the whole input.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    /// What is added to each span.
    pub(super) offset: usize,
    /// The earliest place in the text at which a token can start.
    pub(super) first: Counted,
}

impl<'s> Rare<'s> {
    /// Whether the fast path would pass over something.
    pub(super) fn has_work(&self) -> bool {
        let Deferred {
            fault,
            next_best,
            kept_from,
            empty_matches,
            group_match,
        } = &self.deferred;
        let Learnt {
            memo,
            paused,
            stretch,
            ..
        } = &self.learnt;
        let is_deferred = fault.is_some()
            || next_best.is_some()
            || kept_from.is_some()
            || empty_matches.is_some()
            || group_match.is_some();
        let shortens_search = memo.has_trails() || paused.is_some() || stretch.is_some();
        is_deferred
            || shortens_search
            || self.sources.as_deref().is_some_and(Sources::has_work)
            || self.watch.is_some()
    }

    fn has_sources(&self) -> bool {
        self.sources
            .as_ref()
            .is_some_and(|sources| !sources.is_empty())
    }

    fn is_empty(&self) -> bool {
        let has_stacks = !self.deep_modes.is_empty() || self.has_sources();
        let has_positions = self.origin != Origin::default()
            || !self.renumbering.is_empty()
            || self.learnt.counted_end.is_some();
        let has_others =
            self.end_rules.is_some() || self.supplier.is_some() || self.learnt.memo.has_failures();
        !(self.has_work() || has_stacks || has_positions || has_others)
    }

    /// Drops what means nothing under other rules.
    #[cold]
    pub(super) fn for_other_rules(mut shared: Shared<Self>) -> Shared<Self> {
        let is_tied = |rare: &Self| {
            rare.has_work()
                || rare.learnt.memo.has_failures()
                || !rare.deep_modes.is_empty()
                || rare.end_rules.is_some()
        };
        if shared.as_deref().is_some_and(is_tied) {
            let rare = make_mut(&mut shared);
            rare.deferred = Deferred {
                kept_from: rare.deferred.kept_from,
                ..Deferred::default()
            };
            (rare.learnt, rare.deep_modes, rare.end_rules) = Default::default();
        }
        shared.filter(|rare| !rare.is_empty())
    }

    /// A copy that borrows nothing, and so has no other sources.
    #[cfg(feature = "forbid_unsafe")]
    pub(crate) fn detached(&self) -> Rare<'static> {
        let Self {
            deferred,
            learnt,
            deep_modes,
            end_rules,
            origin,
            renumbering,
            supplier,
            ..
        } = self.clone();
        let (sources, watch) = Default::default();
        Rare {
            deferred,
            learnt,
            deep_modes,
            end_rules,
            origin,
            renumbering,
            sources,
            supplier,
            watch,
        }
    }
}

impl<'s> Cursor<'s> {
    #[inline(always)]
    pub(super) fn rare(&self) -> Option<&Rare<'s>> {
        self.rare.as_deref()
    }

    /// Whatever changes here, the next step looks at it.
    #[inline(never)]
    pub(super) fn rare_mut(&mut self) -> &mut Rare<'s> {
        self.place.due.set(Due::OTHER, true);
        make_mut(&mut self.rare)
    }

    /// Frees the rare part if nothing is left in it.
    pub(crate) fn shed_rare(&mut self) {
        self.rare.take_if(|rare| rare.is_empty());
    }

    #[inline]
    pub(super) fn deferred(&self) -> &Deferred {
        const NONE: Deferred = Deferred {
            fault: None,
            next_best: None,
            kept_from: None,
            empty_matches: None,
            group_match: None,
        };
        self.rare().map_or(&NONE, |rare| &rare.deferred)
    }

    pub(super) fn origin(&self) -> Origin {
        self.rare().map_or_else(Origin::default, |rare| rare.origin)
    }

    /// Where the text starts in the whole input.
    #[inline(always)]
    pub(crate) fn offset(&self) -> usize {
        match &self.rare {
            None => 0,
            Some(rare) => {
                cold_path();
                rare.origin.offset
            }
        }
    }

    /// Whether only the place is needed to come back here, apart from what [`Self::restart`] takes.
    pub(crate) fn can_start_anew(&self) -> bool {
        let Deferred {
            fault,
            empty_matches,
            ..
        } = self.deferred();
        let is_due = self
            .place
            .due
            .has(Due::PEEKED | Due::QUEUED | Due::MORE | Due::TERMINATED | Due::END_FIRED);
        let has_history = self
            .rare()
            .is_some_and(|rare| rare.end_rules.is_some() || rare.has_sources());
        !(is_due
            || has_history
            || fault.is_some()
            || empty_matches.is_some()
            || self.is_rejecting())
    }

    /// Goes to `offset` in the same text, and keeps what has been learnt about that.
    pub(crate) fn restart(&mut self, offset: usize, renumbering: Renumbering) {
        (self.place.start, self.place.end, self.place.due) = (offset, offset, Due::NOTHING);
        let rare = self.rare_mut();
        (rare.deferred, rare.end_rules, rare.renumbering) =
            (Deferred::default(), None, renumbering);
    }

    /// A cursor that goes on in `text`, and borrows nothing else.
    #[cfg(feature = "forbid_unsafe")]
    pub(crate) fn detached<'t>(
        &mut self,
        text: crate::text::Text<'t>,
        rare: Shared<Rare<'t>>,
    ) -> Cursor<'t> {
        let lines = crate::text::LineCache::new(self.lines.get_unshared());
        Cursor {
            text,
            place: self.place,
            rare,
            lines,
        }
    }
}
