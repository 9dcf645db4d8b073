//! The uncommon ways to the next step: whatever is due, long scans that fail, the end of input.

use core::ops::Deref;

use super::rare::NextBest;
use super::unmatched::{EXTEND_UNMATCHED, ExtendUnmatched};
use super::{Cursor, Due, Step};
use crate::matching::Matcher;
use crate::matching::fast_path::{UNMATCHED, skip_blanks};
use crate::matching::longest_match::{Found, Search, plain_match};
use crate::tables::{Action, OpeningMark, SKIP, Tables};
use crate::text::TextEnd;

/// What the slow path knows of a lexer.
pub(super) struct Rules<'t> {
    matcher: Matcher<'t>,
    /// The actions below this number run no code.
    units: Action,
    /// Like the matcher's pointers, this is set only if there is a rule for unmatched text.
    pub(super) extend_unmatched: Option<ExtendUnmatched>,
}

impl<'t> Deref for Rules<'t> {
    type Target = Matcher<'t>;

    #[inline(always)]
    fn deref(&self) -> &Matcher<'t> {
        &self.matcher
    }
}

impl Cursor<'_> {
    #[inline(always)]
    pub(crate) fn slow_step(&mut self, tables: &Tables<'_>, units: Action) -> Step {
        let extend_unmatched = (!tables.unmatched.is_empty()).then_some(EXTEND_UNMATCHED);
        self.step_by_rules(&Rules {
            matcher: Matcher::new(tables),
            units,
            extend_unmatched,
        })
    }

    #[inline(never)]
    fn step_by_rules(&mut self, rules: &Rules<'_>) -> Step {
        debug_assert!(self.place.start <= self.place.end);
        debug_assert!(
            self.text.is_boundary(self.place.start) && self.text.is_boundary(self.place.end)
        );
        if self.place.due.has(Due::PEEKED) {
            return Step::only(Step::HELD);
        }
        // These two are common enough to have a way of their own.
        if self.place.due == Due::QUEUED {
            (self.place.start, self.place.group_rule) = (self.place.end, 0);
            return Step::only(Step::HELD);
        }
        let plain = (self.place.due == Due::MORE).then(|| self.plain_step_after_more(rules));
        plain.flatten().unwrap_or_else(|| self.any_step(rules))
    }

    /// The step for a match that ends where the automaton gets stuck, if the next is one.
    #[inline(never)]
    fn plain_step_after_more(&mut self, rules: &Rules<'_>) -> Option<Step> {
        let from = self.place.end;
        let (end, action) = plain_match(rules, self.place.mode.into(), &self.text, from)?;
        (self.place.end, self.place.due) = (end, Due::NOTHING);
        self.note_groups(rules, action, from);
        Some(Step { action, reach: end })
    }

    #[inline(never)]
    fn any_step(&mut self, rules: &Rules<'_>) -> Step {
        let step = self
            .deferred_step()
            .unwrap_or_else(|| self.matching_step(rules));
        if self.place.due.has(Due::OTHER) {
            self.review(rules);
        }
        step
    }

    /// What comes before any match: an error, the queue, and then a call to stop.
    fn deferred_step(&mut self) -> Option<Step> {
        self.place
            .due
            .set(Due::END_REPEATS | Due::LACKS_TEXT, false);
        self.place.group_rule = 0;
        let deferred = self.deferred();
        if deferred.fault.is_some()
            || deferred.next_best.is_some()
            || deferred.group_match.is_some()
        {
            let deferred = &mut self.rare_mut().deferred;
            deferred.group_match = None;
            // The last match can be rejected only until the scanner goes on.
            deferred.next_best.take_if(|next| !next.is_wanted);
            if deferred.fault.is_some() {
                return Some(Step {
                    action: Step::FAULT,
                    reach: self.place.end,
                });
            }
        }
        if self.place.due.has(Due::QUEUED) {
            self.clear_token();
            return Some(Step::only(Step::HELD));
        }
        self.place
            .due
            .has(Due::TERMINATED)
            .then_some(Step::only(Step::END))
    }

    /// Lets the next step take the fast path, unless there is still a reason against that.
    fn review(&mut self, rules: &Rules<'_>) {
        self.drop_trails_before(self.offset().wrapping_add(self.place.end));
        // A mark may yet arrive in a text that is short and open.
        let may_have_mark = rules.mark_len(self.text.bytes()) > 0 || self.text.lacks(2);
        let has_work = self.rare().is_some_and(|rare| rare.has_work());
        self.place.due.set(
            Due::OTHER,
            has_work || (self.place.end == 0 && may_have_mark),
        );
    }

    #[inline(never)]
    fn drop_trails_before(&mut self, place: usize) {
        if self
            .rare()
            .is_some_and(|rare| rare.learnt.memo.has_trails_before(place))
        {
            self.rare_mut().learnt.memo.drop_trails_before(place);
        }
    }

    fn matching_step(&mut self, rules: &Rules<'_>) -> Step {
        if let Some(NextBest { from, search, .. }) = self.deferred().next_best {
            return self.search(rules, from, search);
        }
        if self.switch_source(rules) {
            return Step::AGAIN;
        }
        let (from, at) = (self.after_skipped_text(rules), self.place.end);
        self.stand_at(from);
        if from > at {
            return Step::AGAIN;
        }
        if from == self.text.len() {
            return self.end_of_text(rules);
        }
        if let Some(step) = self.resume_unmatched(rules, from) {
            return step;
        }
        let search = self.new_search(rules, from);
        self.search(rules, from, search)
    }

    /// Drops the current token, but for text that `more` has kept.
    fn stand_at(&mut self, at: usize) {
        self.place.end = at;
        self.place.start = if self.place.due.has(Due::MORE) {
            self.place.start.min(at)
        } else {
            at
        };
    }

    /// The offset after an opening byte-order mark, or after blanks.
    fn after_skipped_text(&self, rules: &Rules<'_>) -> usize {
        let at = self.place.end;
        if rules.opening_mark == OpeningMark::Skip && self.mark_len_at(rules, at) > 0 {
            self.mark_len_at(rules, at)
        } else if self.place.due.has(Due::MORE) {
            at
        } else {
            skip_blanks(rules, self.place.mode.into(), self.text.bytes(), at)
        }
    }

    /// The length of the byte-order mark that opens the input, if `at` is where it starts.
    #[inline(never)]
    fn mark_len_at(&self, rules: &Rules<'_>, at: usize) -> usize {
        let is_start = at == 0 && !self.is_in_put_back_text();
        if is_start {
            rules.mark_len(self.text.bytes())
        } else {
            0
        }
    }

    pub(super) fn new_search(&self, rules: &Rules<'_>, from: usize) -> Search {
        let mode = usize::from(self.place.mode);
        Search::new(mode, rules.start(mode, self.neighbor_before(rules, from)))
    }

    fn search(&mut self, rules: &Rules<'_>, from: usize, mut search: Search) -> Step {
        self.stand_at(from);
        let Some(Found { token, reach, .. }) =
            self.find_match_that_may_fire(rules, from, &mut search)
        else {
            return self.need_input();
        };
        let step = match token {
            Some((end, action)) => {
                self.set_token(from, end);
                self.note_groups(rules, action, from);
                Step { action, reach }
            }
            None => self.no_match(rules, from, reach),
        };
        // While unmatched text waits for input, the rejection that led to it still stands.
        if rules.rejects && !self.has_paused_stretch() {
            let next_best = search.next_best().map(|search| NextBest {
                from,
                search,
                is_wanted: false,
            });
            if next_best.is_some() || self.may_reject() {
                self.rare_mut().deferred.next_best = next_best;
            }
        }
        step
    }

    /// What becomes of the text at `from`, where the last rule gave up at `reach`.
    fn no_match(&mut self, rules: &Rules<'_>, from: usize, reach: usize) -> Step {
        let is_mark = self.mark_len_at(rules, from) > 0;
        if let Some(step) = (!is_mark)
            .then(|| self.start_unmatched(rules, from))
            .flatten()
        {
            return step;
        }
        self.set_token(from, self.text.boundary_after(from + 1));
        if is_mark {
            return Step::AGAIN;
        }
        let reach = self.text.boundary_before(reach).max(self.place.end);
        Step {
            action: UNMATCHED,
            reach,
        }
    }

    /// Runs a search, and passes over each empty match that would make the scanner loop.
    fn find_match_that_may_fire(
        &mut self,
        rules: &Rules<'_>,
        from: usize,
        search: &mut Search,
    ) -> Option<Found> {
        loop {
            let found = self.run_search(rules, from, search)?;
            let is_empty = found.token.is_some_and(|(end, _)| end == from);
            match is_empty.then(|| search.next_best()).flatten() {
                Some(_) if self.admit_empty_match(rules, from) => return Some(found),
                Some(next_best) => *search = next_best,
                None => {
                    if self.deferred().empty_matches.is_some() {
                        self.rare_mut().deferred.empty_matches = None;
                    }
                    return Some(found);
                }
            }
        }
    }

    /// Runs a search with what earlier ones have learnt, and keeps what this one learns.
    pub(super) fn run_search(
        &mut self,
        rules: &Rules<'_>,
        from: usize,
        search: &mut Search,
    ) -> Option<Found> {
        let (text, offset) = (self.text, self.offset());
        let place = offset.wrapping_add(from);
        if self.rare().is_some_and(|rare| rare.learnt.paused.is_some()) {
            let paused = self.rare_mut().learnt.paused.take();
            if let Some((_, paused)) =
                paused.filter(|(at, other)| *at == place && other.is_like(search))
            {
                *search = paused;
            }
        }
        let memo = self
            .rare()
            .map(|rare| &rare.learnt.memo)
            .filter(|memo| memo.has_trails());
        let (memo, begun) = (memo.map(|memo| (memo, offset)), *search);
        let Some(found) = search.run(rules, &text, from, memo) else {
            if search.is_long() {
                self.rare_mut().learnt.paused = Some((place, *search));
            }
            return None;
        };
        if let Some(watch) = self.watch() {
            (watch.note_search)(
                watch,
                rules,
                &text,
                from,
                [&begun, search],
                found.reach,
                memo,
            );
        }
        if let Some(scan) = found.failed_scan {
            self.drop_trails_before(place);
            self.rare_mut()
                .learnt
                .memo
                .note_failure(rules, text.bytes(), scan, offset);
        }
        Some(found)
    }

    #[inline(never)]
    pub(super) fn need_input(&mut self) -> Step {
        if self.read_more(self.text.len() + 1, None) {
            return Step::AGAIN;
        }
        self.clear_token();
        Step::only(Step::NEEDS_INPUT)
    }

    fn end_of_text(&mut self, rules: &Rules<'_>) -> Step {
        self.note_reach(self.place.end + 1);
        let is_closed = self.text.end() == TextEnd::Closed;
        if self.text.is_open() || !(is_closed || self.is_in_put_back_text()) {
            return self.need_input();
        }
        self.set_token(self.place.end, self.place.end);
        match rules
            .at_end
            .get(usize::from(self.place.mode))
            .copied()
            .flatten()
        {
            // A stream's failure is reported from the text beneath.
            _ if !is_closed => Step::AGAIN,
            Some(rule) if self.admit_end_rule(rules) => {
                if rule.repeats && self.source_depth() == 0 && rule.action < SKIP {
                    self.place
                        .due
                        .set(Due::END_REPEATS, rule.action >= rules.units);
                    if rule.action < rules.units {
                        self.forget_end_rules();
                    }
                }
                Step {
                    action: rule.action,
                    reach: self.place.end,
                }
            }
            _ if self.leave_source() => Step::AGAIN,
            _ => Step::only(Step::END),
        }
    }
}
