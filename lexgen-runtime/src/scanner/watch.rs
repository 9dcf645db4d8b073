//! Notes what a scanner's tokens depend on, so that `Tokens` knows which an edit can change.
//!
//! A watched scanner always takes the slow path, so the fast one needs no notes. Its clones share
//! the watch, since an action may look ahead through one.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};

use super::{Lexer, Scanner};
use crate::hint::cold_path;
use crate::matching::longest_match::{Found, Search};
use crate::storage::Arc;
use crate::text::{Source, Text, TextEnd};

#[derive(Clone, Default)]
pub(crate) struct Watch(Arc<Notes>);

#[derive(Default)]
struct Notes {
    reach: AtomicUsize,
    looked_back: AtomicBool,
    errors_made: AtomicUsize,
}

/// What has been noted since the last time.
pub(crate) struct Observed {
    /// The first offset that nothing has looked at. The end of input counts as one more byte.
    pub(crate) reach: usize,
    /// Whether an action has asked for an offset or a position, which all earlier text can change.
    pub(crate) looked_back: bool,
    /// How many default errors have been made. They hold offsets too.
    pub(crate) errors_made: usize,
}

impl Watch {
    pub(crate) fn take(&self) -> Observed {
        let observed = Observed {
            reach: self.0.reach.load(Relaxed),
            looked_back: self.0.looked_back.load(Relaxed),
            errors_made: self.0.errors_made.load(Relaxed),
        };
        self.0.reach.store(0, Relaxed);
        self.0.looked_back.store(false, Relaxed);
        self.0.errors_made.store(0, Relaxed);
        observed
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    #[inline(always)]
    fn notes(&self) -> Option<&Notes> {
        // This runs for each `span`, and a debug build would make a call of each combinator.
        match &self.workspace {
            Some(workspace) => {
                cold_path();
                Some(&workspace.watch.as_ref()?.0)
            }
            None => None,
        }
    }

    /// Notes that something has looked at the text before `reach`.
    #[inline(always)]
    pub(super) fn note_reach(&self, reach: usize) {
        if let Some(notes) = self.notes() {
            // Only the lexing thread counts, so this needs no atomic maximum, which is slow.
            let furthest = notes.reach.load(Relaxed).max(reach);
            notes.reach.store(furthest, Relaxed);
        }
    }

    #[inline(always)]
    pub(super) fn note_looking_back(&self) {
        if let Some(notes) = self.notes() {
            notes.looked_back.store(true, Relaxed);
        }
    }

    #[inline(always)]
    pub(super) fn note_error(&self) {
        if let Some(notes) = self.notes() {
            let count = notes.errors_made.load(Relaxed);
            notes.errors_made.store(count + 1, Relaxed);
        }
    }

    /// Notes how far a search from `from` has looked. `begun` and `ended` are how it did.
    #[inline]
    pub(super) fn note_search(&self, from: usize, [begun, ended]: [&Search; 2], found: &Found) {
        if self.notes().is_none() {
            return;
        }
        let tables = T::tables(&self.extras);
        // To get stuck, a scan has to see the next symbol, unless nothing could lead on.
        let reach = found.reach + usize::from(!ended.is_in_final_state(tables));
        self.note_reach(if tables.choices.is_empty() {
            reach
        } else {
            self.reach_of_look_ahead(from, begun, reach)
        });
    }

    /// Look-ahead does not tell how far it went. So the search is run again on ever longer starts
    /// of the text, as in a stream, until it does not ask for more.
    #[cold]
    fn reach_of_look_ahead(&self, from: usize, search: &Search, mut reach: usize) -> usize {
        let (tables, bytes) = (T::tables(&self.extras), self.source.raw());
        let memo = self
            .workspace
            .as_ref()
            .map(|own| (&own.memo, own.origin.offset));
        let mut step = 1;
        while let Some(end) = (reach..=bytes.len()).find(|&end| self.source.is_boundary(end)) {
            let start_of_text = Text {
                bytes: &bytes[..end],
                end: TextEnd::Open,
            };
            if { *search }.run(tables, start_of_text, from, memo).is_some() {
                return end;
            }
            reach = end + step;
            step *= 2;
        }
        usize::MAX
    }
}
