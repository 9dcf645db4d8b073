//! The longest stretch at which no rule matches, as one token.
//!
//! A match is tried at each character in turn. That is as much work as making an error of each, so
//! it takes linear time just as well.

use super::{Cursor, Step};
use crate::tables::{Tables, Unmatched};
use crate::vector::skip_run;

/// Such a stretch, when it has run out of input.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// Where in the whole input it starts.
    start: usize,
    len: usize,
    mode: u16,
}

impl Cursor<'_> {
    /// If the mode has a rule for unmatched text, the step for the text at `from`.
    pub(super) fn start_unmatched(&mut self, tables: &Tables<'_>, from: usize) -> Option<Step> {
        let rule = self.rule_for_unmatched(tables)?;
        Some(self.extend_unmatched(tables, rule, from, self.text.boundary_after(from + 1)))
    }

    /// Goes on with a stretch from `from` that ran out of input, if there is one.
    pub(super) fn resume_unmatched(&mut self, tables: &Tables<'_>, from: usize) -> Option<Step> {
        let Stretch { start, len, mode } = self.rare()?.learnt.stretch?;
        self.rare_mut().learnt.stretch = None;
        let is_same = start == self.offset().wrapping_add(from) && mode == self.place.mode;
        let rule = self.rule_for_unmatched(tables).filter(|_| is_same)?;
        Some(self.extend_unmatched(tables, rule, from, from + len))
    }

    fn rule_for_unmatched<'t>(&self, tables: &Tables<'t>) -> Option<&'t Unmatched> {
        tables.unmatched.get(usize::from(self.place.mode))?.as_ref()
    }

    /// No rule matches from `from` up to `at`.
    fn extend_unmatched(
        &mut self,
        tables: &Tables<'_>,
        rule: &Unmatched,
        from: usize,
        mut at: usize,
    ) -> Step {
        loop {
            if let Some(run) = &rule.starts_nothing {
                at = skip_run(run, self.text.bytes(), at);
            }
            // At the end of the text this waits for more, or else finds nothing.
            let Some(found) = self.run_search(tables, at, &mut self.new_search(tables, at)) else {
                let (start, mode) = (self.offset().wrapping_add(from), self.place.mode);
                self.rare_mut().learnt.stretch = Some(Stretch {
                    start,
                    len: at - from,
                    mode,
                });
                return self.need_input();
            };
            if found.token.is_some() || at == self.text.len() {
                break;
            }
            at = self.text.boundary_after(at + 1);
        }
        self.set_token(from, at);
        Step {
            action: rule.action,
            reach: at,
        }
    }
}
