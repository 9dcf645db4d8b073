//! The uncommon ways to the next token: whatever is pending, backing up, errors, the end of input.

use core::mem;

use super::cursor::NextBest;
use super::{Lexer, Outcome, Pending, Scanner};
use crate::error::ErrorKind;
use crate::matching::fast_path::skip_blanks;
use crate::matching::longest_match::{Found, Search};
use crate::tables::{Action, AtEnd, OpeningMark};
use crate::text::{Source, TextEnd, boundary_before};

/// What has to happen next. Finding that out runs none of the user's code.
pub(crate) enum Step<'s, T: Lexer<'s>> {
    /// The current token is a match, which was found by looking as far as `reach`.
    Match { action: Action, reach: usize },
    /// The current token is an error.
    Fail { kind: ErrorKind, reach: usize },
    /// A rule for the end of input fires.
    EndRule(AtEnd),
    /// An item that was peeked or queued.
    Ready(Result<T, T::Error>),
    /// The scanner has moved on without a match.
    Again,
    /// There are no more items.
    End,
    /// The next item depends on what follows the text.
    NeedsInput,
}

/// What the slow path tells the scanner's loop to do.
pub(crate) enum Flow<'s, T: Lexer<'s>> {
    Yield(Outcome<'s, T>),
    Again,
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    #[cold]
    #[inline(never)]
    pub(super) fn slow_path(&mut self) -> Flow<'s, T> {
        match self.next_step() {
            Step::NeedsInput if self.read_more(self.source.raw().len() + 1) => Flow::Again,
            step => self.take_step(step),
        }
    }

    pub(crate) fn next_step(&mut self) -> Step<'s, T> {
        self.check_invariants();
        let step = self.pending_step().unwrap_or_else(|| self.matching_step());
        self.review_pending();
        step
    }

    pub(crate) fn take_step(&mut self, step: Step<'s, T>) -> Flow<'s, T> {
        match step {
            Step::Again => Flow::Again,
            Step::Match { action, .. } => match self.perform_apart(action) {
                None => Flow::Again,
                outcome => Flow::Yield(outcome),
            },
            Step::Fail { kind, reach } => Flow::Yield(Some(Err(self.fail(kind, reach)))),
            Step::EndRule(rule) => self.fire(rule),
            Step::Ready(item) => Flow::Yield(Some(item)),
            Step::End | Step::NeedsInput => Flow::Yield(None),
        }
    }

    /// What comes before any match: a peeked item, an error, the queue, and then a call to stop.
    fn pending_step(&mut self) -> Option<Step<'s, T>> {
        if self.pending.is_peeked() {
            return Some(self.take_peeked().map_or(Step::Again, Step::Ready));
        }
        let due = *self.cursor.due();
        let (fault, terminated) = (due.fault, due.terminated);
        self.cursor.group_rule = 0;
        if due.group_match.is_some() {
            self.due_mut().group_match = None;
        }
        // The last match can be rejected only until the scanner goes on.
        if due.next_best.is_some() && !due.is_rejecting() {
            self.due_mut().next_best = None;
        }
        if let Some(kind) = fault {
            self.due_mut().fault = None;
            return Some(Step::Fail {
                kind,
                reach: self.cursor.end,
            });
        }
        if let Some(workspace) = self.workspace.as_mut().filter(|own| !own.queue.is_empty()) {
            workspace.dequeued = workspace.dequeued.wrapping_add(1);
            self.cursor.start = self.cursor.end;
            return workspace.queue.pop_front().map(Step::Ready);
        }
        terminated.then_some(Step::End)
    }

    fn matching_step(&mut self) -> Step<'s, T> {
        if let Some(NextBest { from, search, .. }) = self.cursor.due().next_best {
            return self.search(from, search);
        }
        if self.switch_source() {
            return Step::Again;
        }
        let from = self.after_skipped_text();
        let has_moved = from > self.cursor.end;
        (self.cursor.start, self.cursor.end) = (from, from);
        if has_moved {
            return Step::Again;
        }
        if from == self.source.raw().len() {
            return self.end_of_text();
        }
        if let Some(step) = self.resume_unmatched(from) {
            return step;
        }
        let mode = usize::from(self.cursor.mode);
        let start_state = T::tables(&self.extras).start(mode, self.neighbor_before(from));
        self.search(from, Search::new(mode, start_state))
    }

    /// The offset after an opening byte-order mark, or after blanks.
    fn after_skipped_text(&self) -> usize {
        let (tables, bytes, at) = (T::tables(&self.extras), self.source.raw(), self.cursor.end);
        if tables.opening_mark == OpeningMark::Skip && self.mark_len_at(at) > 0 {
            self.mark_len_at(at)
        } else if self.cursor.due().kept_from.is_none() {
            skip_blanks(tables, self.cursor.mode.into(), bytes, at)
        } else {
            at
        }
    }

    /// The length of the byte-order mark that opens the input, if `at` is where it starts.
    fn mark_len_at(&self, at: usize) -> usize {
        let is_start = at == 0 && !self.is_in_put_back_text();
        if is_start {
            T::tables(&self.extras).mark_len(self.source.raw())
        } else {
            0
        }
    }

    fn search(&mut self, from: usize, mut search: Search) -> Step<'s, T> {
        (self.cursor.start, self.cursor.end) = (from, from);
        let Some(Found { token, reach, .. }) = self.find_match_that_may_fire(from, &mut search)
        else {
            return self.need_input();
        };
        let next_best = search
            .next_best()
            .filter(|_| T::tables(&self.extras).rejects);
        if next_best.is_some() || self.cursor.due().next_best.is_some() {
            let possible = next_best.map(|search| NextBest {
                from,
                search,
                is_wanted: false,
            });
            self.due_mut().next_best = possible;
        }
        let Some((end, action)) = token else {
            return self.no_match(from, reach);
        };
        self.cursor.start = self.cursor.take_token_start(from);
        self.cursor.end = end;
        #[cfg(not(without = "groups"))]
        self.note_groups(action, from);
        Step::Match { action, reach }
    }

    /// What becomes of the text at `from`, where the last rule gave up at `reach`.
    fn no_match(&mut self, from: usize, reach: usize) -> Step<'s, T> {
        let is_mark = self.mark_len_at(from) > 0;
        if let Some(step) = (!is_mark).then(|| self.start_unmatched(from)).flatten() {
            return step;
        }
        self.cursor.start = self.cursor.take_token_start(from);
        self.cursor.end = self.after_symbol(from);
        if is_mark {
            return Step::Again;
        }
        let reach = boundary_before(self.source, reach).max(self.cursor.end);
        Step::Fail {
            kind: ErrorKind::Unmatched,
            reach,
        }
    }

    pub(super) fn after_symbol(&self, at: usize) -> usize {
        at + self.source.unit_at(at).map_or(1, |(_, len)| len)
    }

    /// Runs a search, and passes over each empty match that would make the scanner loop.
    fn find_match_that_may_fire(&mut self, from: usize, search: &mut Search) -> Option<Found> {
        loop {
            let found = self.run_search(from, search)?;
            let is_empty = found.token.is_some_and(|(end, _)| end == from);
            match search.next_best().filter(|_| is_empty) {
                Some(_) if self.take_empty_turn(from) => return Some(found),
                Some(next_best) => *search = next_best,
                None => {
                    if self.cursor.due().empty_matches.is_some() {
                        self.due_mut().empty_matches = None;
                    }
                    return Some(found);
                }
            }
        }
    }

    /// Runs a search with what earlier ones have learnt, and keeps what this one learns.
    pub(super) fn run_search(&mut self, from: usize, search: &mut Search) -> Option<Found> {
        let (tables, text, offset) = (T::tables(&self.extras), self.text(), self.origin().offset);
        let place = offset.wrapping_add(from);
        let mut memo = None;
        if let Some(workspace) = &mut self.workspace {
            let paused = workspace.paused.take();
            if let Some((_, paused)) =
                paused.filter(|(at, other)| *at == place && other.is_like(search))
            {
                *search = paused;
            }
            if workspace.memo.has_trails_after(from, offset) {
                memo = Some((&workspace.memo, offset));
            }
        }
        let begun = *search;
        let found = search.run(tables, text, from, memo);
        if let Some(scan) = found.as_ref().and_then(|found| found.failed_scan) {
            let workspace = self.workspace.get_or_insert_default();
            workspace.memo.record(tables, text.bytes, scan, offset);
        } else if let (None, Some(workspace)) = (&found, &mut self.workspace) {
            workspace.paused = Some((place, *search));
        }
        found.inspect(|found| self.note_search(from, [&begun, search], found))
    }

    /// Text that was put back goes on into the text beneath it. Other text is for a stream to get.
    pub(super) fn need_input(&mut self) -> Step<'s, T> {
        let has_grown = self.is_in_put_back_text() && self.read_more(self.source.raw().len() + 1);
        if has_grown {
            Step::Again
        } else {
            Step::NeedsInput
        }
    }

    fn end_of_text(&mut self) -> Step<'s, T> {
        self.note_reach(self.cursor.end + 1);
        let text_end = self.cursor.text_end;
        if text_end == TextEnd::Open || !(text_end.ends_input() || self.is_in_put_back_text()) {
            return self.need_input();
        }
        self.cursor.start = self.cursor.take_token_start(self.cursor.end);
        let rules = T::tables(&self.extras).at_end;
        let rule = rules.get(usize::from(self.cursor.mode)).copied().flatten();
        match rule {
            // A stream's failure is reported from the text beneath.
            _ if !text_end.ends_input() => Step::Again,
            Some(rule) if self.announce_end() => Step::EndRule(rule),
            _ if self.leave_source() => Step::Again,
            _ => Step::End,
        }
    }

    fn fire(&mut self, rule: AtEnd) -> Flow<'s, T> {
        let repeats = rule.repeats && self.is_in_outermost_source();
        let outcome = self.perform_apart(rule.action);
        if outcome.is_none() {
            return Flow::Again;
        }
        if repeats {
            self.interrupt();
            self.forget_end_rules();
        }
        Flow::Yield(outcome)
    }

    /// Makes the error for the current token.
    fn fail(&mut self, kind: ErrorKind, reach: usize) -> T::Error {
        let reach = self.origin().offset.wrapping_add(reach);
        // This may be running inside another error's callback, whose cause has to survive.
        let outer_pending = mem::replace(&mut self.pending, Pending::Failure(kind, reach));
        let outer_set_aside = self.workspace.as_mut().and_then(|own| own.failure.take());
        let error = T::make_error(self);
        if !self.pending.is_peeked() {
            self.pending = outer_pending;
        }
        if let Some(workspace) = &mut self.workspace {
            workspace.failure = outer_set_aside;
        }
        self.review_pending();
        error
    }

    /// The kind and reach of the error that is being made.
    pub(crate) fn failure(&self) -> Option<(ErrorKind, usize)> {
        match self.pending {
            Pending::Failure(kind, reach) => Some((kind, reach)),
            _ => self.workspace.as_ref()?.failure,
        }
    }
}
