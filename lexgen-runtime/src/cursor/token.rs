//! The extent of the current token, and what an action can ask to happen after it.

use super::{Cursor, Due};
use crate::error::ErrorKind;
use crate::tables::Tables;

impl Cursor<'_> {
    #[inline]
    pub(crate) fn less(&mut self, tables: &Tables<'_>, len: usize) {
        self.pin_groups(tables);
        let wanted = self.place.start.saturating_add(len);
        self.place.end = self.text.boundary_after(wanted).min(self.place.end);
    }

    #[inline]
    pub(crate) fn more(&mut self, tables: &Tables<'_>) {
        if self.place.due.has(Due::MORE) {
            self.take_kept_from();
        }
        self.place.due.set(Due::MORE, true);
        self.count_long_token(tables);
    }

    /// Goes back to the start of the last match, if there is a next best one to look for.
    pub(crate) fn reject(&mut self, tables: &Tables<'_>) {
        let Some(mut next_best) = self.deferred().next_best.filter(|next| !next.is_wanted) else {
            return;
        };
        next_best.is_wanted = true;
        self.pin_groups(tables);
        self.take_kept_from();
        self.place
            .due
            .set(Due::MORE, self.place.start < next_best.from);
        self.place.end = next_best.from;
        self.rare_mut().deferred.next_best = Some(next_best);
    }

    pub(crate) fn may_reject(&self) -> bool {
        self.deferred().next_best.is_some()
    }

    #[inline]
    pub(super) fn is_rejecting(&self) -> bool {
        self.deferred()
            .next_best
            .as_ref()
            .is_some_and(|next| next.is_wanted)
    }

    /// Makes an error the next item.
    #[cold]
    pub(crate) fn raise(&mut self, kind: ErrorKind) {
        self.rare_mut().deferred.fault = Some(kind);
    }

    #[cold]
    pub(super) fn take_fault(&mut self) -> ErrorKind {
        self.rare_mut().deferred.fault.take().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn has_fault(&self) -> bool {
        self.deferred().fault.is_some()
    }

    /// Whether the running action has given up its match, or has to.
    #[inline]
    pub(crate) fn is_withdrawn(&self) -> bool {
        self.place.due.has(Due::LACKS_TEXT) || self.is_rejecting()
    }

    /// Whether what the running action yields is to be dropped.
    pub(crate) fn voids_outcome(&self) -> bool {
        self.has_fault() || self.is_withdrawn()
    }

    /// Ends a partial input at the start of the current token. The scanner must drop what it holds.
    pub(crate) fn stop_before_token(&mut self) {
        self.take_kept_from();
        if self.has_fault() {
            self.take_fault();
        }
        self.place.end = self.place.start;
        self.place.due.set(Due::PEEKED | Due::QUEUED, false);
        self.place.due.set(Due::TERMINATED, true);
    }

    /// Where the text starts that `more` has kept.
    pub(super) fn kept_from(&self) -> Option<usize> {
        let is_kept = self.place.due.has(Due::MORE);
        is_kept.then(|| self.deferred().kept_from.unwrap_or(self.place.start))
    }

    /// The same, after which it is no longer kept.
    pub(super) fn take_kept_from(&mut self) -> Option<usize> {
        let kept_from = self.kept_from()?;
        if self.deferred().kept_from.is_some() {
            self.rare_mut().deferred.kept_from = None;
        }
        self.place.due.set(Due::MORE, false);
        Some(kept_from)
    }

    /// The first offset that the current token or the next can hold.
    pub(crate) fn first_needed(&self) -> usize {
        self.kept_from().unwrap_or(usize::MAX).min(self.place.start)
    }

    /// Makes `from..end` the current token, along with any text that was kept.
    #[inline(never)]
    pub(crate) fn set_token(&mut self, from: usize, end: usize) {
        // After `reject` the match starts anew, wherever the cursor has been since.
        self.place.start = self
            .take_kept_from()
            .map_or(from, |kept_from| kept_from.min(from));
        self.place.end = end;
    }

    /// Makes the current token empty, at its end. Text that was kept stays so.
    pub(super) fn clear_token(&mut self) {
        if let Some(kept_from) = self
            .kept_from()
            .filter(|_| self.place.start != self.place.end)
        {
            self.rare_mut().deferred.kept_from = Some(kept_from);
        }
        self.place.start = self.place.end;
    }
}
