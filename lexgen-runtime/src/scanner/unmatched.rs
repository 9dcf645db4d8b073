//! The longest stretch at which no rule matches, as one token.
//!
//! A match is tried at each character in turn. That is as much work as making an error of each, so
//! it takes linear time just as well.

use super::slow_path::Step;
use super::workspace::Stretch;
use super::{Lexer, Scanner};
use crate::matching::longest_match::Search;
use crate::tables::Unmatched;
use crate::text::Source;
use crate::vector::skip_run;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// If the mode has a rule for unmatched text, the step for the text at `from`.
    pub(super) fn start_unmatched(&mut self, from: usize) -> Option<Step<'s, T>> {
        let rule = self.rule_for_unmatched()?;
        Some(self.extend_unmatched(rule, from, self.after_symbol(from)))
    }

    /// Goes on with a stretch from `from` that ran out of input, if there is one.
    pub(super) fn resume_unmatched(&mut self, from: usize) -> Option<Step<'s, T>> {
        let Stretch { start, len, mode } = self.workspace.as_mut()?.stretch.take()?;
        let is_same = start == self.origin().offset.wrapping_add(from) && mode == self.cursor.mode;
        let rule = self.rule_for_unmatched().filter(|_| is_same)?;
        Some(self.extend_unmatched(rule, from, from + len))
    }

    fn rule_for_unmatched(&self) -> Option<Unmatched> {
        let rules = T::tables(&self.extras).unmatched;
        *rules.get(usize::from(self.cursor.mode))?
    }

    /// No rule matches from `from` up to `at`.
    fn extend_unmatched(&mut self, rule: Unmatched, from: usize, mut at: usize) -> Step<'s, T> {
        let mode = self.cursor.mode;
        loop {
            if let Some(run) = &rule.starts_nothing {
                at = skip_run(run, self.source.raw(), at);
            }
            let start = T::tables(&self.extras).start(mode.into(), self.neighbor_before(at));
            // At the end of the text this waits for more, or else finds nothing.
            let Some(found) = self.run_search(at, &mut Search::new(mode.into(), start)) else {
                let start = self.origin().offset.wrapping_add(from);
                let len = at - from;
                self.workspace_mut().stretch = Some(Stretch { start, len, mode });
                return self.need_input();
            };
            if found.token.is_some() || at == self.source.raw().len() {
                break;
            }
            at = self.after_symbol(at);
        }
        self.cursor.start = self.cursor.take_token_start(from);
        self.cursor.end = at;
        Step::Match {
            action: rule.action,
            reach: at,
        }
    }
}
