//! Keeps rules that take no text from firing for ever: those for the end of input, and those whose
//! whole match is trailing context.
//!
//! Such a rule fires once at its place, and again whenever the mode or the stack has changed. Rules
//! that only hand the turn around stop when each mode could have had one.

use super::{Lexer, Scanner};
use crate::text::TextEnd;

/// Enough about the rules that have fired at one place. At the end of input, until a mode changes
/// after the first, [`TextEnd::Announced`] says it all.
#[derive(Clone, Copy)]
pub(crate) struct Turns {
    mode: u16,
    depth: usize,
    lowest_depth: usize,
    /// How many have fired since the stack was last at a new low.
    in_a_row: usize,
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Notes that a rule fires at `at` with an empty token, and tells whether it may.
    pub(super) fn take_empty_turn(&mut self, at: usize) -> bool {
        let turns = match self.cursor.due().empty_matches {
            Some((last_at, last)) if last_at == at => self.turn_after(last),
            _ => Some(self.first_turn()),
        };
        if let Some(turns) = turns {
            self.due_mut().empty_matches = Some((at, turns));
        }
        turns.is_some()
    }

    /// Notes that the mode's rule for the end of input fires, and tells whether it may.
    pub(super) fn announce_end(&mut self) -> bool {
        let Some(last) = self.end_rules() else {
            let before = core::mem::replace(&mut self.cursor.text_end, TextEnd::Announced);
            return before != TextEnd::Announced;
        };
        let turns = self.turn_after(last);
        if turns.is_some() {
            self.cursor.rare_mut().end_rules = turns;
        }
        turns.is_some()
    }

    /// Turns [`TextEnd::Announced`] into a record that outlasts the present mode and text.
    #[inline(always)]
    pub(super) fn record_announced_end(&mut self) {
        let has_end_rules = !T::tables(&self.extras).at_end.is_empty();
        if has_end_rules && matches!(self.cursor.text_end, TextEnd::Announced) {
            self.cursor.text_end = TextEnd::Closed;
            self.cursor.rare_mut().end_rules = Some(self.first_turn());
        }
    }

    /// Lets the rules for the end of input fire as if none had yet.
    pub(super) fn forget_end_rules(&mut self) {
        if self.cursor.text_end == TextEnd::Announced {
            self.cursor.text_end = TextEnd::Closed;
        }
        if self.end_rules().is_some() {
            self.cursor.rare_mut().end_rules = None;
        }
    }

    fn end_rules(&self) -> Option<Turns> {
        self.cursor.rare.as_ref()?.end_rules
    }

    fn first_turn(&self) -> Turns {
        let depth = self.mode_depth();
        Turns {
            mode: self.cursor.mode,
            depth,
            lowest_depth: depth,
            in_a_row: 1,
        }
    }

    /// The record after one more rule has fired, if one may.
    fn turn_after(&self, last: Turns) -> Option<Turns> {
        let this = self.first_turn();
        if this.depth < last.lowest_depth {
            return Some(this);
        }
        let has_changed = (this.mode, this.depth) != (last.mode, last.depth);
        let has_modes_left = last.in_a_row < T::tables(&self.extras).modes.len();
        (has_changed && has_modes_left).then_some(Turns {
            lowest_depth: last.lowest_depth,
            in_a_row: last.in_a_row + 1,
            ..this
        })
    }
}
