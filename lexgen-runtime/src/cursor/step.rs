//! What a scanner has to do next, and the way in which nearly every token finds that out.

use super::Cursor;
use crate::error::ErrorKind;
use crate::hint::cold_path;
use crate::matching::fast_path::{self, Match, UNMATCHED};
use crate::tables::{Action, NOTHING, SKIP, Tables};
use crate::text::TextEnd;

/// An action to run on the current token, or one of the constants below.
///
/// As an enum it would be kept in memory, which costs each token five more instructions.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) action: Action,
    /// How far the automaton had to look.
    pub(crate) reach: usize,
}

impl Step {
    /// Hand out an item that was peeked or queued.
    pub(crate) const HELD: Action = UNMATCHED + 1;
    /// Make an error of the fault that an action has raised.
    pub(crate) const FAULT: Action = UNMATCHED + 2;
    /// Stop: there are no more items.
    pub(crate) const END: Action = UNMATCHED + 3;
    /// Stop: the next item depends on what follows the text.
    pub(crate) const NEEDS_INPUT: Action = UNMATCHED + 4;
    /// Take another step: the cursor has moved on without a match.
    pub(super) const AGAIN: Self = Self::only(SKIP);

    #[inline(always)]
    pub(super) const fn only(action: Action) -> Self {
        Self { action, reach: 0 }
    }

    /// Whether it is to make an error of the current token.
    #[inline(always)]
    pub(crate) fn fails(self) -> bool {
        matches!(self.action, UNMATCHED | Self::FAULT)
    }
}

impl Cursor<'_> {
    /// Finds the next step. The actions below `units` run no code.
    ///
    /// A debug build gains nothing from a copy of this for each lexer, and is slow to compile one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step(&mut self, tables: &Tables<'_>, units: Action) -> Step {
        if self.place.due.is_empty() {
            let found = self.fast_match(tables, self.place.end);
            self.step_after(tables, units, found)
        } else {
            cold_path();
            self.slow_step(tables, units)
        }
    }

    /// What the fast path makes of the text from `at` on. Nothing may be due.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fast_match(&self, tables: &Tables<'_>, at: usize) -> Match {
        fast_path::next_match(tables, self.place.mode as usize, &self.text, at)
    }

    /// Moves to what the fast path has found.
    #[inline(always)]
    pub(crate) fn step_after(&mut self, tables: &Tables<'_>, units: Action, found: Match) -> Step {
        let Match {
            start,
            end,
            action,
            reach,
        } = found;
        (self.place.start, self.place.end) = (start, end);
        self.note_groups(tables, action, start);
        // The first test is one that the caller makes anyway.
        if action < units || action != NOTHING {
            return Step { action, reach };
        }
        // Short inputs end often.
        let is_end = end == self.text.len() && matches!(self.text.end(), TextEnd::Closed);
        if is_end && self.rare.is_none() && tables.at_end.is_empty() {
            return Step::only(Step::END);
        }
        cold_path();
        self.slow_step(tables, units)
    }

    /// The kind of the error that a step [fails](Step::fails) with.
    #[inline(always)]
    pub(crate) fn take_error_kind(&mut self, step: Step) -> ErrorKind {
        if step.action == UNMATCHED {
            ErrorKind::Unmatched
        } else {
            self.take_fault()
        }
    }
}
