//! The uncommon ways to the next token: whatever is pending, backing up, errors, the end of input.

use super::cursor::EndRuleFired;
use super::error::ErrorKind;
use super::matcher::Found;
use super::scanner::{Lexer, Outcome, Scanner, Step};
use super::source::{Source, boundary_before};
use super::tables::{Action, SKIP};

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Sends the next call for a token through `attend`, which handles all that is pending.
    #[inline]
    pub(super) fn ask_attention(&mut self) {
        self.attention = true;
        self.leave_fast_paths();
    }

    /// Sends the next call for a token through `decide`.
    #[inline]
    pub(super) fn leave_fast_paths(&mut self) {
        self.clear_until = 0;
        #[cfg(feature = "alloc")]
        self.batch.suspend();
    }

    /// Says how to go on when neither the batch nor the exact scanner has the next match.
    #[inline(never)]
    pub(super) fn decide(&mut self) -> Step<'s, T> {
        #[cfg(feature = "alloc")]
        if self.batch.is_active() {
            self.cursor.end = self.cursor.start;
        }
        self.leave_fast_paths();
        let (tables, cursor) = (T::tables(&self.extras), &mut self.cursor);
        let text = &cursor.input.text;
        if self.attention {
            return self.attend();
        }
        if cursor.end >= text.bytes.len() {
            cursor.start = cursor.end;
            let is_all = text.complete && tables.at_end.is_empty() && cursor.in_outermost_source();
            return if is_all {
                Step::Yield(None)
            } else {
                self.attend()
            };
        }
        self.clear_until = text.bytes.len();
        #[cfg(feature = "alloc")]
        if tables.batched && cursor.mode == 0 {
            let at = super::matcher::skip_blanks(tables, text.bytes, cursor.end);
            let until = self
                .batch
                .resume(tables, text, at)
                .err()
                .map_or(0, |until| until.max(cursor.end + 1));
            self.clear_until = self.clear_until.min(until);
        }
        Step::Again
    }

    /// Runs the code that opens the rules section, unless this call only continues the last one.
    pub(super) fn enter(&mut self, action: Action) -> Outcome<'s, T> {
        if self.starved || self.peeked.is_some() {
            None
        } else {
            self.perform(action)
        }
    }

    #[cold]
    fn attend(&mut self) -> Step<'s, T> {
        (self.attention, self.starved) = (true, false);
        if let Some((outcome, after)) = self.peeked.take() {
            self.move_to(after);
            return Step::Yield(outcome);
        }
        if let Some(kind) = self.fault.take() {
            return self.fail(kind, self.cursor.end);
        }
        if let Some(token) = self.queue.pop_first() {
            self.cursor.start = self.cursor.end;
            return Step::Yield(Some(Ok(token)));
        }
        if self.cursor.terminated {
            return Step::Yield(None);
        }
        #[cfg(not(without = "sources"))]
        self.switch_source();
        let from = self.cursor.end;
        self.cursor.start = from;
        let text = self.cursor.input.text;
        if from >= text.bytes.len() {
            return if text.complete {
                self.end_of_input()
            } else {
                self.starve()
            };
        }
        if self.cursor.kept_from.is_none()
            && !self.matcher.is_needed(text.offset.wrapping_add(from))
        {
            self.attention = false;
            return Step::Again;
        }
        let found = self
            .matcher
            .find(T::tables(&self.extras), &text, self.cursor.mode, from);
        let end = match found {
            Found::Starved => return self.starve(),
            Found::Match { end, .. } => end,
            Found::Nothing { .. } => from + self.source().unit_at(from).map_or(1, |(_, len)| len),
        };
        (self.cursor.start, self.cursor.end) = (self.cursor.kept_from.take().unwrap_or(from), end);
        self.attention = self.matcher.is_needed(text.offset.wrapping_add(end));
        match found {
            Found::Match { action, .. } if action != SKIP => Step::Run(action),
            Found::Nothing { reach } if end > text.mark_len() => self.fail(
                ErrorKind::Unmatched,
                boundary_before(self.source(), reach).max(end),
            ),
            _ => Step::Again,
        }
    }

    fn starve(&mut self) -> Step<'s, T> {
        self.starved = true;
        Step::Yield(None)
    }

    fn fail(&mut self, kind: ErrorKind, reach: usize) -> Step<'s, T> {
        self.failure = Some((kind, self.cursor.input.text.offset.wrapping_add(reach)));
        let error = T::make_error(self);
        self.failure = None;
        Step::Yield(Some(Err(error)))
    }

    fn end_of_input(&mut self) -> Step<'s, T> {
        self.cursor.start = self.cursor.kept_from.take().unwrap_or(self.cursor.end);
        let rules = T::tables(&self.extras).at_end;
        let (rule, modes) = (
            rules.get(self.cursor.mode as usize).copied().flatten(),
            rules.len(),
        );
        if let Some(rule) =
            rule.filter(|_| self.cursor.input.announces_end && self.end_rule_is_due(modes))
        {
            let outcome = match rule.action {
                SKIP => None,
                action if action < T::UNITS => Some(Ok(T::unit(action))),
                action => self.perform(action),
            };
            if outcome.is_none() {
                return Step::Again;
            }
            if rule.repeats {
                self.cursor.last_end_rule = None;
            }
            return Step::Yield(outcome);
        }
        #[cfg(not(without = "sources"))]
        if self.pop_source() {
            return Step::Again;
        }
        Step::Yield(None)
    }

    /// A rule fires at the end of input once, and again whenever one has changed the mode or the
    /// stack. Rules that only hand the turn around stop when each mode could have had one.
    fn end_rule_is_due(&mut self, modes: usize) -> bool {
        let (mode, depth) = (self.cursor.mode, self.cursor.saved_modes.len());
        let fired = match self.cursor.last_end_rule {
            Some(last) if depth >= last.lowest_depth => {
                if (last.mode, last.depth) == (mode, depth) || last.in_a_row >= modes {
                    return false;
                }
                EndRuleFired {
                    mode,
                    depth,
                    in_a_row: last.in_a_row + 1,
                    ..last
                }
            }
            _ => EndRuleFired {
                mode,
                depth,
                lowest_depth: depth,
                in_a_row: 1,
            },
        };
        self.cursor.last_end_rule = Some(fired);
        true
    }
}
