//! The scanner's loop as a stream runs it: it can pause, and it undoes an action that lacked text.

use core::ops::ControlFlow::{Break, Continue};

use super::feed_error::{Cause, FeedError};
use super::window::Window;
use super::{Stream, Token, Wanted};
use crate::cursor::{Cursor, Place, Step};
use crate::hint::cold_path;
use crate::scanner::{Flow, Lexer, Outcome, Scanner, Streamed, unit};
use crate::storage::is_same;
use crate::tables::SKIP;

/// A stream's scanner.
pub(super) struct Running<'s, T: Lexer<'s>> {
    pub(super) scanner: Scanner<'s, T>,
    /// The cursor before the present step, but for its place. It is copied anew only when its rare
    /// part has changed, so most steps have only to note the place.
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

    /// Runs `action`, and answers what it asks for if it can.
    fn serve<O>(&mut self, stream: &mut Stream, action: impl FnOnce() -> O) -> O;
}

impl<'s, T: Lexer<'s>> Running<'s, T> {
    pub(super) fn new(scanner: Scanner<'s, T>) -> Self {
        Self {
            saved: scanner.cursor.clone(),
            scanner,
        }
    }
}

impl Stream {
    #[inline(always)]
    pub(super) fn next_item<'s, T: Streamed>(
        &mut self,
        running: &mut Running<'s, Token<'s, T>>,
        input: &mut impl Attend<T::State>,
    ) -> Result<Outcome<'s, Token<'s, T>>, Pause> {
        let result = self.scan::<T>(running, input);
        Token::<'s, T>::before_leaving();
        if const { Token::<'s, T>::ON_ENTRY.is_some() } {
            self.has_entered &= result.is_err();
        }
        result
    }

    #[inline(always)]
    fn scan<'s, T: Streamed>(
        &mut self,
        Running { scanner, saved }: &mut Running<'s, Token<'s, T>>,
        input: &mut impl Attend<T::State>,
    ) -> Result<Outcome<'s, Token<'s, T>>, Pause> {
        while !self.needs_care {
            if !is_same(&saved.rare, &scanner.cursor.rare) {
                cold_path();
                saved.clone_from(&scanner.cursor);
            }
            let before = scanner
                .cursor
                .place
                .copy(Token::<'s, T>::tables(&scanner.extras));
            let had_entered = self.has_entered;
            let step = scanner.step(&mut self.has_entered);
            let start = scanner.cursor.place.start;
            let result = match step.action {
                _ if step.reach.saturating_sub(start) > self.token_limit => {
                    Err(self.past_token_limit(&scanner.cursor))
                }
                action if action < Token::<'s, T>::UNITS => return Ok(Some(Ok(unit(action)))),
                SKIP => continue,
                Step::HELD => {
                    self.needs_care = self.wants_tidying;
                    Ok(scanner
                        .take_held()
                        .map_or(Continue(()), |item| Break(Some(item))))
                }
                Step::END => return Ok(None),
                Step::NEEDS_INPUT => return self.run_out(&scanner.cursor).map_or(Ok(None), Err),
                _ => self.attempt::<T, _>(scanner, step, input),
            };
            match result {
                Ok(Break(outcome)) => return Ok(outcome),
                Ok(Continue(())) => {}
                Err(pause) => {
                    self.has_entered = had_entered;
                    self.go_back(&mut scanner.cursor, saved, before);
                    return Err(pause);
                }
            }
        }
        Err(Pause::Care)
    }

    /// Takes a step that runs the user's code. If that lacks text or makes the token too long, this
    /// undoes all but its changes to the cursor.
    #[inline(always)]
    fn attempt<'s, T: Streamed, I: Attend<T::State>>(
        &mut self,
        scanner: &mut Scanner<'s, Token<'s, T>>,
        step: Step,
        input: &mut I,
    ) -> Result<Flow<'s, Token<'s, T>>, Pause> {
        self.hold_back(&scanner.cursor)?;
        let may_look_ahead = step.fails() || T::may_look_ahead(step.action);
        let extras = if may_look_ahead && self.window.is_open() {
            I::copy(&scanner.extras)
        } else {
            None
        };
        let queue_len = scanner.queue_len();
        let flow = input.serve(self, || scanner.take_step(step));
        let Place { start, end, .. } = scanner.cursor.place;
        if !self.link.was_used() && end - start <= self.token_limit {
            return Ok(flow);
        }
        let Some(pause) = self.review_action(&scanner.cursor) else {
            return Ok(flow);
        };
        scanner.interrupt();
        scanner.truncate_queue(queue_len);
        if let Some(extras) = extras {
            scanner.extras = extras;
        }
        Err(pause)
    }

    /// Checks that as much text follows the current token as an action must be sure of.
    #[inline(always)]
    fn hold_back(&mut self, cursor: &Cursor<'_>) -> Result<(), Pause> {
        let end = cursor.place.end.saturating_add(self.hold_back);
        if super::parking::CAN_READ_IN_ACTIONS || !cursor.text.is_open() || end <= cursor.text.len()
        {
            return Ok(());
        }
        Err(self.wait_for(Wanted::text_up_to(end)))
    }

    /// Why the action that has just run has to be undone, if it has.
    #[cold]
    fn review_action(&mut self, cursor: &Cursor<'_>) -> Option<Pause> {
        (self.wants_tidying, self.needs_care) = (true, true);
        let Some(wanted) = self.link.take() else {
            let is_too_long = cursor.place.end - cursor.place.start > self.token_limit;
            return is_too_long.then(|| self.past_token_limit(cursor));
        };
        if self.hold_back > 0 {
            let offset = cursor.offset().wrapping_add(cursor.text.len());
            return Some(Pause::Failure(FeedError::new(
                offset,
                Cause::Lookahead(self.hold_back),
            )));
        }
        let pause = self.wait_for(Wanted {
            is_for_action: true,
            ..wanted
        });
        Some(self.refusal.take().map_or(pause, Pause::Failure))
    }

    #[cold]
    fn go_back<'s>(&self, cursor: &mut Cursor<'s>, saved: &Cursor<'s>, place: Place) {
        if !self.owns(saved) {
            return;
        }
        let mut before = saved.clone();
        before.place = place;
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
        let token_start = Some(outermost.len().saturating_sub(token_len));
        Some(self.wait_for(Wanted {
            token_start,
            ..Wanted::text_up_to(outermost.len() + 1)
        }))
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
