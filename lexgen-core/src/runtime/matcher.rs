//! Finds the longest match at one offset.
//!
//! Nearly every match ends where the automaton gets stuck, so [`race`] looks at no state but the
//! last. Only when that one does not simply accept is the text walked again, carefully.

#[cfg(not(without = "choices"))]
use super::choice::{self, Undecided};
use super::cursor::Text;
#[cfg(not(without = "memo"))]
#[cfg(feature = "alloc")]
use super::memo::Memo;
use super::tables::{Action, CHOICES, SKIP, State, Tables};
use super::vector;

/// Where a [`race`] got stuck.
#[derive(Clone, Copy)]
pub(super) struct Stuck {
    pub(super) state: State,
    pub(super) end: usize,
    /// The few states before it, 16 bits each and the latest lowest; state 0 where not known.
    earlier: u64,
}

/// Follows the automaton as far as it goes.
#[inline(always)]
pub(super) fn race(tables: &Tables<'_>, bytes: &[u8], state: State, at: usize) -> Stuck {
    let mut stuck = Stuck {
        state,
        end: at,
        earlier: 0,
    };
    while stuck.end < bytes.len() {
        let (state, end) = (tables.step(stuck.state, bytes[stuck.end]), stuck.end + 1);
        stuck = if state >= tables.first_plain {
            Stuck {
                state,
                end,
                earlier: stuck.earlier << 16 | stuck.state as u64,
            }
        } else if state < tables.first_final {
            break;
        } else if state < tables.first_run {
            return Stuck {
                state,
                end,
                earlier: 0,
            };
        } else {
            Stuck {
                state,
                end: vector::skip_run(tables.run(state), bytes, end),
                earlier: 0,
            }
        };
    }
    stuck
}

impl Stuck {
    /// The end and action of the match, if it is simple and at most a few bytes back: before the
    /// `.` of `1..2`, or before a character that only starts like a letter.
    #[inline(always)]
    pub(super) fn simple_match(mut self, tables: &Tables<'_>) -> Option<(usize, Action)> {
        loop {
            let action = tables.accept(self.state);
            if action <= SKIP {
                return Some((self.end, action));
            }
            if action >= CHOICES || self.earlier == 0 || !tables.wide.is_empty() {
                return None;
            }
            self = Self {
                state: self.earlier as u16 as State,
                end: self.end - 1,
                earlier: self.earlier >> 16,
            };
        }
    }
}

/// Moves `at` over the first mode's blanks. It may stop short of their end.
#[inline(always)]
pub(super) fn skip_blanks(tables: &Tables<'_>, bytes: &[u8], at: usize) -> usize {
    let Some(blank) = tables.blank else { return at };
    let is_blank = |at: usize| at < bytes.len() && tables.step(blank, bytes[at]) == blank;
    if !is_blank(at) {
        at
    } else if !is_blank(at + 1) {
        at + 1
    } else {
        vector::skip_run(tables.run(blank), bytes, at + 2)
    }
}

pub(super) enum Found {
    Match {
        end: usize,
        action: Action,
    },
    /// No rule matches, and the last gave up at `reach`.
    Nothing {
        reach: usize,
    },
    /// The text ran out while a longer match was possible. Ask again with more.
    Starved,
}

/// A match. It is measured from its start, so it survives a stream's buffer moving.
#[derive(Clone, Copy)]
struct Candidate {
    /// Where a failed scan is replayed from, to remember it.
    #[allow(dead_code)]
    state: State,
    len: usize,
    action: Action,
    /// Its place in [`Tables::choices`], if it comes from there.
    choice: Option<usize>,
}

/// A scan in progress.
#[derive(Clone, Copy)]
struct Attempt {
    state: State,
    len: usize,
    careful: bool,
    best: Option<Candidate>,
}

#[derive(Default)]
pub(super) struct Matcher {
    paused: Option<Attempt>,
    #[cfg(not(without = "memo"))]
    #[cfg(feature = "alloc")]
    memo: Memo,
    /// The last match that came from a list of choices: its start, length and place in the list.
    last_choice: Option<(usize, usize, usize)>,
    /// The length and place of a rejected match: only lesser ones count.
    ceiling: Option<(usize, usize)>,
}

impl Matcher {
    /// Lets the next `find` go on from where a [`race`] stopped.
    #[inline]
    pub(super) fn take_over(&mut self, state: State, len: usize) {
        self.paused = Some(Attempt {
            state,
            len,
            careful: false,
            best: None,
        });
    }

    /// Drops a scan in progress, because the cursor or the mode has changed.
    #[inline]
    pub(super) fn abandon(&mut self) {
        self.paused = None;
    }

    /// Whether the match at `offset` in the whole input has to be found by `find`.
    pub(super) fn is_needed(&mut self, offset: usize) -> bool {
        #[cfg(not(without = "memo"))]
        #[cfg(feature = "alloc")]
        if self.memo.has_trails_after(offset) {
            return true;
        }
        let _ = offset;
        self.paused.is_some() || self.ceiling.is_some()
    }

    /// Rules out the last match. Returns where it started.
    pub(super) fn reject(&mut self) -> Option<usize> {
        let (from, len, choice) = self.last_choice.take()?;
        self.ceiling = Some((len, choice));
        Some(from)
    }

    pub(super) fn is_rejecting(&self) -> bool {
        self.ceiling.is_some()
    }

    pub(super) fn find(
        &mut self,
        tables: &Tables<'_>,
        text: &Text<'_>,
        mode: u32,
        from: usize,
    ) -> Found {
        let start = text.start_state(tables, mode, from);
        let fresh = |careful| Attempt {
            state: start,
            len: 0,
            careful,
            best: None,
        };
        self.last_choice = None;
        let mut attempt = match self.paused.take() {
            Some(paused) => paused,
            None => fresh(self.is_needed(text.offset.wrapping_add(from))),
        };
        if !attempt.careful {
            let stuck @ Stuck { state, end, .. } =
                race(tables, text.bytes, attempt.state, from + attempt.len);
            if is_starved(tables, text, state, end) {
                self.take_over(state, end - from);
                return Found::Starved;
            }
            if let Some((end, action)) = stuck.simple_match(tables) {
                return Found::Match { end, action };
            }
            attempt = fresh(true);
        }
        let Some(reach) = self.walk(tables, text, from, &mut attempt) else {
            self.paused = Some(attempt);
            return Found::Starved;
        };
        #[cfg(not(without = "memo"))]
        #[cfg(feature = "alloc")]
        if self.ceiling.is_none() {
            let (state, len) = attempt
                .best
                .map_or((start, 0), |best| (best.state, best.len));
            let failed = &text.bytes[from + len..from + attempt.len];
            let whole = |at| text.offset.wrapping_add(at);
            self.memo
                .record(tables, state, failed, whole(from + len), whole(reach));
        }
        self.ceiling = None;
        let Some(best) = attempt.best else {
            return Found::Nothing { reach };
        };
        #[cfg(not(without = "choices"))]
        if let Some(choice) = best.choice {
            self.last_choice = Some((from, best.len, choice));
            let len = choice::token_len(tables, choice, &text.bytes[from..from + best.len]);
            return Found::Match {
                end: from + len,
                action: best.action,
            };
        }
        Found::Match {
            end: from + best.len,
            action: best.action,
        }
    }

    /// Steps on, noting each match. Returns how far the scan could get, or `None` if starved.
    fn walk(
        &self,
        tables: &Tables<'_>,
        text: &Text<'_>,
        from: usize,
        attempt: &mut Attempt,
    ) -> Option<usize> {
        loop {
            let Attempt { state, len, .. } = *attempt;
            let at = from + len;
            let first_choice = match self.ceiling {
                Some((rejected_len, choice)) if len == rejected_len => Some(choice + 1),
                _ => None,
            };
            let action = tables.accept(state);
            if action <= SKIP {
                attempt.best = Some(Candidate {
                    state,
                    len,
                    action,
                    choice: None,
                });
            }
            #[cfg(not(without = "choices"))]
            match choice::first_that_holds(tables, text, action, first_choice, at) {
                Ok(Some((choice, action))) => {
                    attempt.best = Some(Candidate {
                        state,
                        len,
                        action,
                        choice: Some(choice),
                    });
                }
                Ok(None) => {}
                Err(Undecided) => return None,
            }
            if first_choice.is_some() {
                return Some(at);
            }
            #[cfg(not(without = "memo"))]
            #[cfg(feature = "alloc")]
            if let Some(reach) = self.memo.doomed(state, text.offset.wrapping_add(at)) {
                return Some(reach.wrapping_sub(text.offset));
            }
            if is_starved(tables, text, state, at) {
                return None;
            }
            let Some(next) = text
                .bytes
                .get(at)
                .and_then(|&byte| tables.follow(state, byte))
            else {
                return Some(at);
            };
            (attempt.state, attempt.len) = (next, len + 1);
        }
    }
}

fn is_starved(tables: &Tables<'_>, text: &Text<'_>, state: State, at: usize) -> bool {
    at >= text.bytes.len() && !text.complete && tables.can_continue(state)
}
