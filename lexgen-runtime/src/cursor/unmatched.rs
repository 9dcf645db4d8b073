//! The longest stretch at which no rule matches, as one token.
//!
//! A match is tried at each character in turn. That is as much work as making an error of each, so
//! it takes linear time just as well.

use super::slow_path::Rules;
use super::{Cursor, Step};
use crate::tables::Unmatched;
use crate::vector::skip_any_run;

/// Such a stretch, when it has run out of input.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// Where in the whole input it starts.
    start: usize,
    len: usize,
    mode: u16,
}

pub(super) type ExtendUnmatched = fn(&mut Cursor<'_>, &Rules<'_>, &Unmatched, usize, usize) -> Step;
pub(super) const EXTEND_UNMATCHED: ExtendUnmatched =
    |cursor, rules, rule, from, at| cursor.extend_unmatched(rules, rule, from, at);

impl Cursor<'_> {
    /// If the mode has a rule for unmatched text, the step for the text at `from`.
    pub(super) fn start_unmatched(&mut self, rules: &Rules<'_>, from: usize) -> Option<Step> {
        if let Some(step) = self.resume_unmatched(rules, from) {
            return Some(step);
        }
        let rule = self.rule_for_unmatched(rules)?;
        Some((rules.extend_unmatched?)(
            self,
            rules,
            rule,
            from,
            self.text.boundary_after(from + 1),
        ))
    }

    /// Goes on with a stretch from `from` that ran out of input, if there is one.
    pub(super) fn resume_unmatched(&mut self, rules: &Rules<'_>, from: usize) -> Option<Step> {
        let Stretch { start, len, mode } = self.rare()?.learnt.stretch?;
        self.rare_mut().learnt.stretch = None;
        let is_same = start == self.offset().wrapping_add(from) && mode == self.place.mode;
        let rule = self.rule_for_unmatched(rules).filter(|_| is_same)?;
        Some((rules.extend_unmatched?)(
            self,
            rules,
            rule,
            from,
            from + len,
        ))
    }

    pub(super) fn has_paused_stretch(&self) -> bool {
        self.rare()
            .is_some_and(|rare| rare.learnt.stretch.is_some())
    }

    fn rule_for_unmatched<'t>(&self, rules: &Rules<'t>) -> Option<&'t Unmatched> {
        rules.unmatched.get(usize::from(self.place.mode))?.as_ref()
    }

    /// No rule matches from `from` up to `at`.
    fn extend_unmatched(
        &mut self,
        rules: &Rules<'_>,
        rule: &Unmatched,
        from: usize,
        mut at: usize,
    ) -> Step {
        loop {
            if let Some(run) = &rule.starts_nothing {
                at = skip_any_run(run, self.text.bytes(), at);
            }
            // At the end of the text this waits for more, or else finds nothing.
            let Some(found) = self.run_search(rules, at, &mut self.new_search(rules, at)) else {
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
