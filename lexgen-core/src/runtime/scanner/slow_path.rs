//! The uncommon ways to the next token: whatever is pending, backing up, errors, the end of input.

use core::mem;

use super::cursor::NextBest;
use super::{Held, Lexer, Outcome, Scanner};
use crate::runtime::error::ErrorKind;
use crate::runtime::matching::fast_path::skip_blanks;
use crate::runtime::matching::longest_match::{Found, Search};
use crate::runtime::tables::{Action, AtEnd, OpeningMark, SKIP};
use crate::runtime::text::{Source, TextEnd, boundary_before};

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
    /// Run an action that is more than a skip or a unit variant.
    Run(Action),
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
            Step::Again | Step::Match { action: SKIP, .. } => Flow::Again,
            Step::Match { action, .. } if action < T::UNITS => {
                Flow::Yield(Some(Ok(T::unit(action))))
            }
            Step::Match { action, .. } => Flow::Run(action),
            Step::Fail { kind, reach } => Flow::Yield(Some(Err(self.fail(kind, reach)))),
            Step::EndRule(rule) if !T::tables(&self.extras).at_end.is_empty() => self.fire(rule),
            Step::Ready(item) => Flow::Yield(Some(item)),
            Step::EndRule(_) | Step::End | Step::NeedsInput => Flow::Yield(None),
        }
    }

    /// Sets the flag that leads here if there is a reason for it, and otherwise clears it.
    pub(crate) fn review_pending(&mut self) {
        let at = self.cursor.end;
        let is_before_mark = at == 0 && T::tables(&self.extras).mark_len(self.source.raw()) > 0;
        let has_learnt = self.workspace.as_mut().is_some_and(|workspace| {
            let offset = workspace.origin.offset;
            workspace.paused.is_some() || workspace.memo.has_trails_after(at, offset)
        });
        self.cursor.has_pending = self.has_something_due() || is_before_mark || has_learnt;
    }

    /// Whether the fast path would give a wrong result.
    fn has_something_due(&self) -> bool {
        let rare = self.cursor.rare.as_ref();
        let is_asked =
            rare.is_some_and(|rare| !rare.pending.is_empty() || rare.sources.is_pending());
        is_asked || self.held.is_peeked() || self.queue_len() > 0
    }

    fn check_invariants(&self) {
        let (cursor, pending) = (&self.cursor, self.cursor.pending());
        debug_assert!(cursor.has_pending || !self.has_something_due());
        debug_assert!(cursor.start <= cursor.end);
        debug_assert!(self.source.is_boundary(cursor.start) && self.source.is_boundary(cursor.end));
        debug_assert!(pending.kept_from.is_none_or(|from| from <= cursor.end));
        debug_assert!(pending.next_best.is_none() || T::tables(&self.extras).rejects);
    }

    /// What comes before any match: a peeked item, an error, the queue, and then a call to stop.
    fn pending_step(&mut self) -> Option<Step<'s, T>> {
        if self.held.is_peeked() {
            return Some(self.take_peeked().map_or(Step::Again, Step::Ready));
        }
        let pending = self.cursor.pending();
        let (fault, terminated) = (pending.fault, pending.terminated);
        // The last match can be rejected only until the scanner goes on.
        if pending.next_best.is_some() && !pending.is_rejecting() {
            self.cursor.pending_mut().next_best = None;
        }
        if let Some(kind) = fault {
            self.cursor.pending_mut().fault = None;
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
        if let Some(NextBest { from, search, .. }) = self.cursor.pending().next_best {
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
        let mode = usize::from(self.cursor.mode);
        let start_state = T::tables(&self.extras).start(mode, self.neighbor_before(from));
        self.search(from, Search::new(mode, start_state))
    }

    /// The offset after an opening byte-order mark, or after blanks.
    fn after_skipped_text(&self) -> usize {
        let (tables, bytes, at) = (T::tables(&self.extras), self.source.raw(), self.cursor.end);
        if tables.opening_mark == OpeningMark::Skip && self.mark_len_at(at) > 0 {
            self.mark_len_at(at)
        } else if self.cursor.pending().kept_from.is_none() {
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
        let Some(Found { token, reach, .. }) = self.run_search(from, &mut search) else {
            return self.need_input();
        };
        let next_best = search
            .next_best()
            .filter(|_| T::tables(&self.extras).rejects);
        if next_best.is_some() || self.cursor.pending().next_best.is_some() {
            let possible = next_best.map(|search| NextBest {
                from,
                search,
                is_wanted: false,
            });
            self.cursor.pending_mut().next_best = possible;
        }
        self.cursor.start = self.cursor.take_token_start(from);
        if let Some((end, action)) = token {
            self.cursor.end = end;
            return Step::Match { action, reach };
        }
        self.cursor.end = from + self.source.unit_at(from).map_or(1, |(_, len)| len);
        if self.mark_len_at(from) > 0 {
            return Step::Again;
        }
        let reach = boundary_before(self.source, reach).max(self.cursor.end);
        Step::Fail {
            kind: ErrorKind::Unmatched,
            reach,
        }
    }

    /// Runs a search with what earlier ones have learnt, and keeps what this one learns.
    fn run_search(&mut self, from: usize, search: &mut Search) -> Option<Found> {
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
        let found = search.run(tables, text, from, memo);
        if let Some(scan) = found.as_ref().and_then(|found| found.failed_scan) {
            let workspace = self.workspace.get_or_insert_default();
            workspace.memo.record(tables, text.bytes, scan, offset);
        } else if let (None, Some(workspace)) = (&found, &mut self.workspace) {
            workspace.paused = Some((place, *search));
        }
        found
    }

    /// Text that was put back goes on into the text beneath it. Other text is for a stream to get.
    fn need_input(&mut self) -> Step<'s, T> {
        let has_grown = self.is_in_put_back_text() && self.read_more(self.source.raw().len() + 1);
        if has_grown {
            Step::Again
        } else {
            Step::NeedsInput
        }
    }

    fn end_of_text(&mut self) -> Step<'s, T> {
        let text_end = self.cursor.text_end;
        if text_end == TextEnd::Open || !(text_end.ends_input() || self.is_in_put_back_text()) {
            return self.need_input();
        }
        self.cursor.start = self.cursor.take_token_start(self.cursor.end);
        let rules = T::tables(&self.extras).at_end;
        let rule = rules.get(usize::from(self.cursor.mode)).copied().flatten();
        match rule {
            Some(rule) if text_end.ends_input() && self.announce_end() => Step::EndRule(rule),
            _ if self.is_in_put_back_text() || self.leave_source() => Step::Again,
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
        let outer_held = mem::replace(&mut self.held, Held::Failure(kind, reach));
        let outer_set_aside = self.workspace.as_mut().and_then(|own| own.failure.take());
        let error = T::make_error(self);
        if !self.held.is_peeked() {
            self.held = outer_held;
        }
        if let Some(workspace) = &mut self.workspace {
            workspace.failure = outer_set_aside;
        }
        error
    }

    /// The kind and reach of the error that is being made.
    pub(super) fn failure(&self) -> Option<(ErrorKind, usize)> {
        match self.held {
            Held::Failure(kind, reach) => Some((kind, reach)),
            _ => self.workspace.as_ref()?.failure,
        }
    }
}
