//! Notes what a scanner's tokens depend on, so that `Tokens` knows which an edit can change.
//!
//! A watched cursor always takes the slow path, so the fast one needs no notes. Its clones share
//! the watch, since an action may look ahead through one. The notes are atomic only so that a
//! scanner stays `Sync`.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};

use super::Cursor;
use crate::matching::longest_match::Search;
use crate::matching::{Matcher, Memo};
use crate::text::{Text, TextEnd};

pub(crate) struct Watch {
    reach: AtomicUsize,
    looked_back: AtomicBool,
    errors_made: AtomicUsize,
    lowest_mode_seen: AtomicUsize,
    /// [`Watch::note_search`], by a pointer so that a program without `Tokens` does not hold it.
    pub(super) note_search: NoteSearch,
}

type NoteSearch =
    fn(&Watch, &Matcher<'_>, &Text<'_>, usize, [&Search; 2], usize, Option<(&Memo, usize)>);

impl Default for Watch {
    fn default() -> Self {
        Self {
            reach: AtomicUsize::new(0),
            looked_back: AtomicBool::new(false),
            errors_made: AtomicUsize::new(0),
            lowest_mode_seen: AtomicUsize::new(usize::MAX),
            note_search: Self::note_search,
        }
    }
}

/// What has been noted since the last time.
pub(crate) struct Observed {
    /// The first offset that nothing has looked at. The end of input counts as one more byte.
    pub(crate) reach: usize,
    /// Whether an action has asked for an offset or a position, which all earlier text can change.
    pub(crate) looked_back: bool,
    /// How many default errors have been made. They hold offsets too.
    pub(crate) errors_made: usize,
    /// The height of the lowest inherited mode that was looked at, or `usize::MAX` if none was. The
    /// first mode saved is at 1, and 0 stands for the empty stack beneath it.
    pub(crate) lowest_mode_seen: usize,
}

impl Watch {
    pub(crate) fn take(&self) -> Observed {
        let observed = Observed {
            reach: self.reach.load(Relaxed),
            looked_back: self.looked_back.load(Relaxed),
            errors_made: self.errors_made.load(Relaxed),
            lowest_mode_seen: self.lowest_mode_seen.load(Relaxed),
        };
        self.reach.store(0, Relaxed);
        self.looked_back.store(false, Relaxed);
        self.errors_made.store(0, Relaxed);
        self.lowest_mode_seen.store(usize::MAX, Relaxed);
        observed
    }

    pub(super) fn note_inherited_mode(&self, height: usize) {
        let lowest = self.lowest_mode_seen.load(Relaxed).min(height);
        self.lowest_mode_seen.store(lowest, Relaxed);
    }

    fn note_reach(&self, reach: usize) {
        self.reach
            .store(self.reach.load(Relaxed).max(reach), Relaxed);
    }

    /// Notes how far a search from `from` has looked, given its state before and after.
    fn note_search(
        &self,
        tables: &Matcher<'_>,
        text: &Text<'_>,
        from: usize,
        [begun, ended]: [&Search; 2],
        reach: usize,
        memo: Option<(&Memo, usize)>,
    ) {
        // To get stuck, a scan has to see the next symbol, unless nothing could lead on.
        let mut reach = reach + usize::from(!ended.is_in_final_state(tables));
        if tables.choices.is_empty() {
            return self.note_reach(reach);
        }
        // Look-ahead does not tell how far it went. So the search is run again on ever longer
        // starts of the text, as in a stream, until it does not ask for more.
        let mut step = 1;
        while reach <= text.len() {
            let end = text.boundary_after(reach);
            let start_of_text = Text::Bytes(&text.bytes()[..end], TextEnd::Open);
            if { *begun }.run(tables, &start_of_text, from, memo).is_some() {
                return self.note_reach(end);
            }
            reach = end + step;
            step *= 2;
        }
        self.note_reach(usize::MAX);
    }
}

impl<'s> Cursor<'s> {
    pub(crate) fn set_watch(&mut self, watch: &'s Watch) {
        self.rare_mut().watch = Some(watch);
    }

    #[inline(always)]
    pub(super) fn watch(&self) -> Option<&'s Watch> {
        self.rare()?.watch
    }

    /// Notes that something has looked at the text before `reach`.
    #[inline]
    pub(crate) fn note_reach(&self, reach: usize) {
        if let Some(watch) = self.watch() {
            watch.note_reach(reach);
        }
    }

    #[inline]
    pub(crate) fn note_looking_back(&self) {
        if let Some(watch) = self.watch() {
            watch.looked_back.store(true, Relaxed);
        }
    }

    #[inline]
    pub(crate) fn note_error(&self) {
        if let Some(watch) = self.watch() {
            watch
                .errors_made
                .store(watch.errors_made.load(Relaxed) + 1, Relaxed);
        }
    }
}
