//! Stops a rule that matches no text from firing for ever: one for the end of input, or one whose
//! whole match is trailing context.
//!
//! Such a rule fires once at its place, and again whenever the mode or the stack has changed. For
//! example, three open comments can each be closed by the rule for the end of input. Rules that only
//! switch from mode to mode stop when each mode could have had its turn.

use super::{Cursor, Due};
use crate::tables::Tables;

/// What is known of the rules that have fired at one place.
#[derive(Clone, Copy)]
pub(super) struct EmptyMatchGuard {
    /// The mode in which the last fired, and the depth of the stack then.
    mode: u16,
    depth: usize,
    lowest_depth: usize,
    /// How many have fired since the stack was last at a new low.
    in_a_row: usize,
}

impl Cursor<'_> {
    /// Tells whether a rule may fire at `at` with an empty token, and notes that it does.
    pub(super) fn admit_empty_match(&mut self, tables: &Tables<'_>, at: usize) -> bool {
        let guard = match self.deferred().empty_matches {
            Some((last_at, last)) if last_at == at => self.guard_after(tables, last),
            _ => Some(self.first_guard(tables)),
        };
        if let Some(guard) = guard {
            self.rare_mut().deferred.empty_matches = Some((at, guard));
        }
        guard.is_some()
    }

    /// The same for the mode's rule for the end of input. The first needs only one bit.
    pub(super) fn admit_end_rule(&mut self, tables: &Tables<'_>) -> bool {
        let Some(last) = self.end_rules() else {
            let has_fired = self.place.due.has(Due::END_FIRED);
            self.place.due.set(Due::END_FIRED, true);
            return !has_fired;
        };
        let guard = self.guard_after(tables, last);
        if guard.is_some() {
            self.rare_mut().end_rules = guard;
        }
        guard.is_some()
    }

    /// Turns that bit into a record which outlasts the present mode and text.
    #[inline(always)]
    pub(super) fn record_end_rule(&mut self, tables: &Tables<'_>) {
        if !tables.at_end.is_empty() && self.place.due.has(Due::END_FIRED) {
            self.place.due.set(Due::END_FIRED, false);
            self.rare_mut().end_rules = Some(self.first_guard(tables));
        }
    }

    /// Lets the rules for the end of input fire as if none had yet.
    pub(crate) fn forget_end_rules(&mut self) {
        self.place.due.set(Due::END_FIRED, false);
        if self.end_rules().is_some() {
            self.rare_mut().end_rules = None;
        }
    }

    fn end_rules(&self) -> Option<EmptyMatchGuard> {
        self.rare()?.end_rules
    }

    #[inline(never)]
    fn first_guard(&self, tables: &Tables<'_>) -> EmptyMatchGuard {
        let depth = self.mode_depth(tables);
        EmptyMatchGuard {
            mode: self.place.mode,
            depth,
            lowest_depth: depth,
            in_a_row: 1,
        }
    }

    /// The record after one more rule has fired, if one may.
    #[inline(never)]
    fn guard_after(&self, tables: &Tables<'_>, last: EmptyMatchGuard) -> Option<EmptyMatchGuard> {
        let this = self.first_guard(tables);
        if this.depth < last.lowest_depth {
            return Some(this);
        }
        let has_changed = (this.mode, this.depth) != (last.mode, last.depth);
        (has_changed && last.in_a_row < tables.modes.len()).then_some(EmptyMatchGuard {
            lowest_depth: last.lowest_depth,
            in_a_row: last.in_a_row + 1,
            ..this
        })
    }
}
