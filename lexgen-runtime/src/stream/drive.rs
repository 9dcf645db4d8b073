//! The scanner's loop as a stream runs it: it can pause, and it undoes an action that lacked input.

use std::io;

use super::StreamError;
use crate::scanner::slow_path::{Flow, Step};
use crate::scanner::{Lexer, Outcome, Scanner, unit};
use crate::tables::SKIP;
use crate::text::{Source, TextEnd};

/// Why the scanner has no item yet.
pub(super) enum Pause {
    /// It has used up its text, between two tokens.
    Idle,
    /// A match or an action needs the window to be this long. With 0, it is only to be tidied.
    NeedsInput(usize),
    /// The scanner has reached a failure, or invalid UTF-8.
    AtStop,
    /// The caller is to get this error.
    Error(io::Error),
}

/// What became of the requests for input that the user's code made.
pub(super) enum Requests {
    None,
    Served,
    Refused(Pause),
}

/// The side of a stream that answers such requests.
pub(super) trait Supplier {
    /// How much text must follow a match before its action runs.
    fn hold_back(&self) -> usize;
    /// Runs `work`, and answers what it asks for meanwhile.
    fn serve<O>(&mut self, work: impl FnOnce() -> O) -> (O, Requests);
}

/// What lasts from one call for a token to the next.
pub(super) struct Driver {
    pub(super) token_limit: usize,
    /// Whether the code that opens the rules section has run for the item that is still to come.
    has_entered: bool,
    /// Whether an action has made the window grow, and nothing has dropped its start since.
    pub(super) wants_tidying: bool,
}

impl Driver {
    pub(super) fn new(token_limit: usize) -> Self {
        Self {
            token_limit,
            has_entered: false,
            wants_tidying: false,
        }
    }

    #[inline(always)]
    pub(super) fn next_item<'s, T: Lexer<'s>>(
        &mut self,
        scanner: &mut Scanner<'s, T>,
        supplier: &mut impl Supplier,
    ) -> Result<Outcome<'s, T>, Pause> {
        let Some(action) = T::ON_ENTRY else {
            let result = self.scan(scanner, supplier);
            T::before_leaving();
            return result;
        };
        if !self.has_entered && !scanner.pending.is_peeked() {
            has_room(scanner, supplier.hold_back())?;
            let outcome = self.attempt(scanner, supplier, |scanner| {
                Ok(scanner.perform_apart(action))
            })?;
            if outcome.is_some() {
                return Ok(outcome);
            }
        }
        let result = self.scan(scanner, supplier);
        T::before_leaving();
        self.has_entered = result.is_err();
        result
    }

    #[inline(always)]
    fn scan<'s, T: Lexer<'s>>(
        &mut self,
        scanner: &mut Scanner<'s, T>,
        supplier: &mut impl Supplier,
    ) -> Result<Outcome<'s, T>, Pause> {
        loop {
            if !scanner.has_pending() {
                let found = scanner.fast_match();
                scanner.cursor.start = found.start;
                #[cfg(not(without = "groups"))]
                scanner.forget_groups();
                let is_short = found.end - found.start <= self.token_limit;
                if found.action < T::UNITS && is_short {
                    scanner.cursor.end = found.end;
                    return Ok(Some(Ok(unit(found.action))));
                }
                if found.action == SKIP && is_short {
                    scanner.cursor.end = found.end;
                    continue;
                }
                scanner.cursor.end = found.start;
                if found.action < SKIP && is_short {
                    let hold_back = supplier.hold_back();
                    let outcome = self.attempt(scanner, supplier, |scanner| {
                        scanner.cursor.end = found.end;
                        has_room(scanner, hold_back)?;
                        #[cfg(not(without = "groups"))]
                        scanner.note_groups(found.action, found.start);
                        Ok(scanner.perform(found.action))
                    })?;
                    if outcome.is_some() {
                        return Ok(outcome);
                    }
                    continue;
                }
            }
            if let Flow::Yield(outcome) = self.slow_path(scanner, supplier)? {
                return Ok(outcome);
            }
        }
    }

    /// Takes one step, with any action that belongs to it.
    #[cold]
    #[inline(never)]
    fn slow_path<'s, T: Lexer<'s>>(
        &mut self,
        scanner: &mut Scanner<'s, T>,
        supplier: &mut impl Supplier,
    ) -> Result<Flow<'s, T>, Pause> {
        if self.wants_tidying && is_settled(scanner) {
            return Err(Pause::NeedsInput(0));
        }
        let (limit, hold_back) = (self.token_limit, supplier.hold_back());
        let flow = self.attempt(scanner, supplier, |scanner| {
            let step = scanner.next_step();
            match step {
                Step::NeedsInput => return Ok(None),
                Step::Match { action, reach } => {
                    check_length(scanner, scanner.cursor.start, reach, limit)?;
                    has_room(
                        scanner,
                        if (T::UNITS..SKIP).contains(&action) {
                            hold_back
                        } else {
                            0
                        },
                    )?;
                }
                Step::Fail { reach, .. } => {
                    check_length(scanner, scanner.cursor.start, reach, limit)?;
                    has_room(scanner, hold_back)?;
                }
                _ => {}
            }
            Ok(Some(scanner.take_step(step)))
        })?;
        if self.wants_tidying {
            scanner.set_pending();
        }
        flow.ok_or_else(|| self.pause_for_input(scanner))
    }

    fn pause_for_input<'s, T: Lexer<'s>>(&self, scanner: &Scanner<'s, T>) -> Pause {
        let (cursor, len) = (&scanner.cursor, scanner.source.raw().len());
        let start = cursor.due().kept_from.unwrap_or(cursor.start);
        match check_length(scanner, start, len, self.token_limit) {
            Err(pause) => pause,
            Ok(()) if cursor.text_end != TextEnd::Open => Pause::AtStop,
            Ok(()) if start == len => Pause::Idle,
            Ok(()) => Pause::NeedsInput(len + 1),
        }
    }

    /// Runs `work`, and undoes it if it fails, lacks input, or makes the token too long.
    #[inline(always)]
    fn attempt<'s, T: Lexer<'s>, O>(
        &mut self,
        scanner: &mut Scanner<'s, T>,
        supplier: &mut impl Supplier,
        work: impl FnOnce(&mut Scanner<'s, T>) -> Result<O, Pause>,
    ) -> Result<O, Pause> {
        let mark = scanner.mark();
        let (result, requests) = supplier.serve(|| work(scanner));
        let checked = match requests {
            Requests::Refused(pause) => Err(pause),
            requests => {
                if let Requests::Served = requests {
                    self.wants_tidying = true;
                    scanner.set_pending();
                }
                check_length(
                    scanner,
                    scanner.cursor.start,
                    scanner.cursor.end,
                    self.token_limit,
                )
            }
        };
        let result = checked.and(result);
        if result.is_err() {
            scanner.undo(mark);
        }
        result
    }
}

/// Whether the scanner's own text is all that it borrows, and its cursor all that points there.
pub(super) fn is_settled<'s, T: Lexer<'s>>(scanner: &Scanner<'s, T>) -> bool {
    !scanner.pending.is_peeked() && scanner.queue_len() == 0 && scanner.has_one_text()
}

#[inline(always)]
fn check_length<'s, T: Lexer<'s>>(
    scanner: &Scanner<'s, T>,
    start: usize,
    end: usize,
    limit: usize,
) -> Result<(), Pause> {
    if end.wrapping_sub(start) <= limit {
        return Ok(());
    }
    let offset = scanner.origin().offset.wrapping_add(start);
    Err(Pause::Error(StreamError::past_token_limit(offset, limit)))
}

/// Checks that `len` bytes follow the current token, or that no more will.
#[inline(always)]
fn has_room<'s, T: Lexer<'s>>(scanner: &Scanner<'s, T>, len: usize) -> Result<(), Pause> {
    let wanted = scanner.cursor.end.saturating_add(len);
    let is_short = len > 0 && wanted > scanner.source.raw().len();
    if is_short && scanner.cursor.text_end == TextEnd::Open {
        Err(Pause::NeedsInput(wanted))
    } else {
        Ok(())
    }
}
