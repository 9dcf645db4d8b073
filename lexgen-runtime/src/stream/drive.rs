//! The scanner's loop as a stream runs it: it can pause, and it undoes an action that lacked text.

use core::ops::ControlFlow::Break;

use super::feed_error::{Cause, FeedError};
use super::window::Window;
use super::{Stream, Token, Wanted};
use crate::cursor::{Cursor, Place, Step};
use crate::error::Span;
use crate::hint::cold_path;
use crate::matching::fast_path::Match;
use crate::scanner::{Flow, Lexer, Outcome, Scanner, Streamed, unit};
use crate::storage::is_same;
use crate::tables::{NOTHING, SKIP};

/// The step that leaves the scanner's loop, once the stream has noted why.
const PAUSE: Step = Step {
    action: Step::END,
    reach: 0,
};

/// A stream's scanner.
pub(super) struct Running<'s, T: Lexer<'s>> {
    pub(super) scanner: Scanner<'s, T>,
    /// The cursor before the last step that might have had to be undone. Its text may be an older,
    /// shorter one.
    pub(super) saved: Cursor<'s>,
}

/// Why the scanner has no item yet.
pub(super) enum Pause {
    /// The stream has something to wait for, or to tidy.
    Care,
    /// The scanner has reached a failure, or invalid UTF-8.
    AtStop,
    /// The caller is to get this error.
    Failure(FeedError),
}

/// Where a stream's text comes from.
pub trait Input {
    /// Adds to the window, or stops it. Returns `false` if only the user can do that.
    fn fetch(&mut self, window: &mut Window, is_in_token: bool) -> Result<bool, FeedError>;

    /// Whether to put off an action that has already run again too often.
    fn is_patient(&self) -> bool;
}

/// What an input does for an action that may ask for text. `X` is the type of the extras.
pub trait Attend<X>: Input {
    /// A copy of the extras with which to undo the action, if that is possible.
    fn copy(extras: &X) -> Option<X>;

    /// Runs `action`. If that `may_ask` for text, this answers as well as it can.
    fn serve<O>(&mut self, stream: &mut Stream, may_ask: bool, action: impl FnOnce() -> O) -> O;
}

impl<'s, T: Lexer<'s>> Running<'s, T> {
    pub(super) fn new(scanner: Scanner<'s, T>) -> Self {
        Self {
            saved: scanner.cursor.clone(),
            scanner,
        }
    }

    /// Gets ready to undo the next step. Mostly only the place has changed since the last time.
    #[inline(always)]
    fn save(&mut self) {
        let cursor = &self.scanner.cursor;
        if !is_same(&self.saved.rare, &cursor.rare) {
            cold_path();
            self.saved.clone_from(cursor);
        }
        self.saved.place = cursor.place;
    }
}

impl Stream {
    /// The next item. If there is none, the scanner has ended, or has left a `pause`.
    #[inline(always)]
    pub(super) fn next_item<'s, T: Streamed>(
        &mut self,
        running: &mut Running<'s, Token<'s, T>>,
        input: &mut impl Attend<T::State>,
    ) -> Outcome<'s, Token<'s, T>> {
        let outcome = self.scan::<T>(running, input);
        Token::<'s, T>::before_leaving();
        if const { Token::<'s, T>::ON_ENTRY.is_some() } {
            self.has_entered &= outcome.is_none() && self.pause.is_some();
        }
        outcome
    }

    #[inline(always)]
    fn scan<'s, T: Streamed>(
        &mut self,
        running: &mut Running<'s, Token<'s, T>>,
        input: &mut impl Attend<T::State>,
    ) -> Outcome<'s, Token<'s, T>> {
        loop {
            let step = self.step::<T>(running);
            if step.action < Token::<'s, T>::UNITS {
                return Some(Ok(unit(step.action)));
            }
            if step.action == SKIP {
                continue;
            }
            if let Break(outcome) = self.attempt::<T, _>(running, step, input) {
                return outcome;
            }
        }
    }

    /// The scanner's next step. The cursor is saved first, unless the step is a plain match that is
    /// sure to stand.
    #[inline(always)]
    fn step<'s, T: Streamed>(&mut self, running: &mut Running<'s, Token<'s, T>>) -> Step {
        let units = Token::<'s, T>::UNITS;
        let Scanner { cursor, extras, .. } = &running.scanner;
        if !self.needs_care && cursor.place.due.is_empty() && !self.is_entering::<T>() {
            let found = cursor.fast_match(Token::<'s, T>::tables(extras), cursor.place.end);
            let Match { action, reach, .. } = found;
            if (action < units || action != NOTHING) && reach - found.start <= self.token_limit {
                if may_look_ahead::<T>(Step { action, reach }) {
                    running.save();
                }
                let Scanner { cursor, extras, .. } = &mut running.scanner;
                return cursor.step_after(Token::<'s, T>::tables(extras), units, found);
            }
        }
        cold_path();
        self.slow_step::<T>(running)
    }

    #[inline(never)]
    fn slow_step<'s, T: Streamed>(&mut self, running: &mut Running<'s, Token<'s, T>>) -> Step {
        if self.needs_care {
            self.pause = Some(Pause::Care);
            return PAUSE;
        }
        running.save();
        let scanner = &mut running.scanner;
        let step = if self.is_entering::<T>() {
            scanner.step(&mut self.has_entered)
        } else {
            let tables = Token::<'s, T>::tables(&scanner.extras);
            scanner.cursor.slow_step(tables, Token::<'s, T>::UNITS)
        };
        self.offset = scanner.cursor.offset();
        if step.action == Step::HELD {
            self.needs_care = self.wants_tidying;
        } else if step.action == Step::NEEDS_INPUT {
            self.pause = self.run_out(&scanner.cursor);
        } else if step.reach.saturating_sub(scanner.cursor.place.start) > self.token_limit {
            self.pause = Some(self.past_token_limit(&scanner.cursor));
            self.undo::<T>(running, step, None);
            return PAUSE;
        }
        step
    }

    /// Whether the code that opens each call for a token has yet to run.
    #[inline(always)]
    fn is_entering<T: Streamed>(&self) -> bool {
        Token::<T>::ON_ENTRY.is_some() && !self.has_entered
    }

    /// Takes a step, and undoes it if the user's code lacks text or makes the token too long.
    #[inline(always)]
    fn attempt<'s, T: Streamed, I: Attend<T::State>>(
        &mut self,
        running: &mut Running<'s, Token<'s, T>>,
        step: Step,
        input: &mut I,
    ) -> Flow<'s, Token<'s, T>> {
        let scanner = &mut running.scanner;
        let may_look_ahead = may_look_ahead::<T>(step);
        let mut before = None;
        if may_look_ahead {
            if self.holds_back(&scanner.cursor) {
                self.undo::<T>(running, step, None);
                return Break(None);
            }
            let extras = self.window.is_open().then(|| I::copy(&scanner.extras));
            before = Some((scanner.queue_len(), extras.flatten()));
        }
        let flow = input.serve(
            self,
            may_look_ahead,
            #[inline(always)]
            || scanner.take_step(step),
        );
        // Only these steps can move on to another text.
        if may_look_ahead || step.action == Step::HELD {
            self.offset = scanner.cursor.offset();
        }
        if self.link.was_used() || (may_look_ahead && self.is_too_long(&scanner.cursor)) {
            cold_path();
            if self.review_action(&scanner.cursor, may_look_ahead) {
                drop(flow);
                self.undo::<T>(running, step, before);
                return Break(None);
            }
        }
        flow
    }

    /// Goes back to before `step`. If its code has run, `before` holds the length of the queue
    /// and any copy of the extras.
    #[cold]
    fn undo<'s, T: Streamed>(
        &mut self,
        Running { scanner, saved }: &mut Running<'s, Token<'s, T>>,
        step: Step,
        before: Option<(usize, Option<T::State>)>,
    ) {
        if let Some((queue_len, extras)) = before {
            scanner.interrupt();
            scanner.truncate_queue(queue_len);
            if let Some(extras) = extras {
                scanner.extras = extras;
            }
        }
        self.has_entered &= Token::<'s, T>::ON_ENTRY != Some(step.action);
        self.go_back(&mut scanner.cursor, saved);
    }

    /// The offsets of the current token in the whole input.
    #[inline(always)]
    pub(super) fn span(&self, cursor: &Cursor<'_>) -> Span {
        let Place { start, end, .. } = cursor.place;
        self.offset.wrapping_add(start)..self.offset.wrapping_add(end)
    }

    #[inline(always)]
    fn is_too_long(&self, cursor: &Cursor<'_>) -> bool {
        cursor.place.end - cursor.place.start > self.token_limit
    }

    /// Pauses, and says so, if less text follows the current token than an action must be sure of.
    #[inline(always)]
    fn holds_back(&mut self, cursor: &Cursor<'_>) -> bool {
        let end = cursor.place.end.saturating_add(self.hold_back);
        if super::parking::CAN_READ_IN_ACTIONS || !cursor.text.is_open() || end <= cursor.text.len()
        {
            return false;
        }
        self.pause = Some(self.wait_for(Wanted {
            remainder_len: self.hold_back,
            ..Wanted::token(cursor.first_needed(), end)
        }));
        true
    }

    /// Pauses, and says so, if the action that has just run has to be undone, and `can_be_undone`.
    #[cold]
    fn review_action(&mut self, cursor: &Cursor<'_>, can_be_undone: bool) -> bool {
        (self.wants_tidying, self.needs_care) = (true, true);
        let wanted = self.link.take();
        if !can_be_undone {
            return false;
        }
        self.pause = match wanted {
            Some(wanted) => Some(self.lack_text(cursor, wanted)),
            None => self
                .is_too_long(cursor)
                .then(|| self.past_token_limit(cursor)),
        };
        self.pause.is_some()
    }

    fn lack_text(&mut self, cursor: &Cursor<'_>, wanted: Wanted) -> Pause {
        if self.hold_back > 0 {
            let offset = cursor.offset().wrapping_add(cursor.text.len());
            return Pause::Failure(FeedError::new(offset, Cause::Lookahead(self.hold_back)));
        }
        let pause = self.wait_for(Wanted {
            is_for_action: true,
            ..wanted
        });
        self.refusal.take().map_or(pause, Pause::Failure)
    }

    #[cold]
    fn go_back<'s>(&self, cursor: &mut Cursor<'s>, saved: &Cursor<'s>) {
        if !self.owns(saved) {
            return;
        }
        let mut before = saved.clone();
        if self.owns(cursor) && cursor.is_in_outermost_text() && before.is_in_outermost_text() {
            // It is the same text, but may have grown.
            before.text = cursor.text;
        }
        cursor.move_to(before);
    }

    /// What a scanner waits for that has used up its text. If it is not the stream's, it has ended.
    #[cold]
    fn run_out(&mut self, cursor: &Cursor<'_>) -> Option<Pause> {
        self.link.take();
        if !self.owns(cursor) {
            return None;
        }
        let outermost = cursor.outermost_frame().text;
        if !outermost.is_open() {
            return Some(Pause::AtStop);
        }
        let token_len = cursor.text.len() - cursor.first_needed();
        let token_start = outermost.len().saturating_sub(token_len);
        Some(self.wait_for(Wanted::token(token_start, outermost.len() + 1)))
    }

    fn wait_for(&mut self, wanted: Wanted) -> Pause {
        (self.awaited, self.needs_care) = (Some(wanted), true);
        Pause::Care
    }

    #[cold]
    fn past_token_limit(&self, cursor: &Cursor<'_>) -> Pause {
        Pause::Failure(FeedError::new(
            cursor.span().start,
            Cause::TokenLimit(self.token_limit),
        ))
    }
}

/// Whether the step runs code that may want text after its token.
#[inline(always)]
fn may_look_ahead<T: Streamed>(step: Step) -> bool {
    // The action of a step that fails is no rule's, and so stands for the making of an error.
    let runs_code = (Token::<T>::UNITS..SKIP).contains(&step.action) || step.fails();
    runs_code && T::may_look_ahead(step.action)
}
