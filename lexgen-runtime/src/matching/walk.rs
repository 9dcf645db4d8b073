//! Follows the automaton as far as it goes, and skips runs with vectors.

use crate::hint::cold_path;
use crate::tables::{DEAD, MULTIBYTE, Run, RunKind, State, Tables};
use crate::vector::{optimizer_fence, skip_any_run, skip_run};

/// Where a walk stopped.
pub(super) struct Stuck {
    pub(super) state: State,
    pub(super) end: usize,
    /// Whether it was the text that ended, while the automaton could have gone on.
    pub(super) ran_out: bool,
}

/// Walks from `state` at `at`. That state must not be final.
#[inline(always)]
pub(super) fn walk(tables: &Tables<'_>, bytes: &[u8], mut state: State, mut at: usize) -> Stuck {
    loop {
        if state < tables.first_plain {
            at = skip_run_of_state(tables, state, bytes, at);
        }
        if at >= bytes.len() {
            cold_path();
            return Stuck {
                state,
                end: at,
                ran_out: true,
            };
        }
        let next = tables.step(state, bytes[at]);
        if next >= tables.first_run {
            state = next;
            at += 1;
        } else if next == DEAD {
            return Stuck {
                state,
                end: at,
                ran_out: false,
            };
        } else if next != MULTIBYTE {
            return Stuck {
                state: next,
                end: at + 1,
                ran_out: false,
            };
        } else {
            // Source code is mostly ASCII, so the arms above should get the registers.
            cold_path();
            if !tables.characters.has_alphabets() {
                return small_walk(tables, bytes, state, at);
            }
            (state, at) = walk_beyond_ascii(tables, bytes, state, at);
            // Most such words end here, and a look at the next byte is quicker than a vector.
            let is_stuck = tables.is_final(state)
                || (at < bytes.len()
                    && (bytes[at] >= 0x80 || tables.step(state, bytes[at]) == DEAD));
            if is_stuck {
                return Stuck {
                    state,
                    end: at,
                    ran_out: false,
                };
            }
        }
    }
}

/// [`walk`] in little code, for tables that are not constants.
#[inline(never)]
pub(super) fn small_walk(
    tables: &Tables<'_>,
    bytes: &[u8],
    mut state: State,
    mut at: usize,
) -> Stuck {
    while !tables.is_final(state) {
        at = skip_run_if_any(tables, state, bytes, at);
        match tables.follow(state, bytes, at) {
            Some(next) => (state, at) = next,
            None => {
                return Stuck {
                    state,
                    end: at,
                    ran_out: at >= bytes.len(),
                };
            }
        }
    }
    Stuck {
        state,
        end: at,
        ran_out: false,
    }
}

/// The offset after the bytes on which `state` stays, if it has a run. It must not be final.
#[inline]
pub(super) fn skip_run_if_any(tables: &Tables<'_>, state: State, bytes: &[u8], at: usize) -> usize {
    if state >= tables.first_plain {
        return at;
    }
    let common = tables
        .common_runs
        .iter()
        .find(|common| state < common.states_end);
    let other = || &tables.runs[state + tables.runs.len() - tables.first_plain];
    skip_any_run(common.map_or_else(other, |common| &common.run), bytes, at)
}

#[inline(always)]
fn skip_run_of_state(tables: &Tables<'_>, state: State, bytes: &[u8], at: usize) -> usize {
    let first_other = tables.first_plain - tables.runs.len();
    match tables.common_runs {
        _ if !tables.runs.is_empty() && state >= first_other => {
            skip_any_run(&tables.runs[state - first_other], bytes, at)
        }
        [first, _, ..] if state < first.states_end => skip_known_run(&first.run, bytes, at),
        [_, second, _, ..] if state < second.states_end => skip_known_run(&second.run, bytes, at),
        [_, _, third, _] if state < third.states_end => skip_known_run(&third.run, bytes, at),
        [.., last] => skip_known_run(&last.run, bytes, at),
        [] => at,
    }
}

/// [`skip_run`] for a run that is a constant.
#[inline(always)]
fn skip_known_run(run: &Run, bytes: &[u8], at: usize) -> usize {
    // Digits and the like often end at once, and a branch that is guessed right beats a vector.
    if matches!(run.kind, RunKind::While) && at + 1 < bytes.len() {
        if !run.contains(bytes[at]) {
            return at;
        }
        if !run.contains(bytes[at + 1]) {
            return at + 1;
        }
    }
    skip_run(run, bytes, at)
}

/// Walks for as long as the characters are not ASCII, as the one at `at` is not. Inlined, it sees
/// the tables as constants, which spares each character most of its checks of bounds.
#[inline(always)]
fn walk_beyond_ascii(
    tables: &Tables<'_>,
    bytes: &[u8],
    mut state: State,
    mut at: usize,
) -> (State, usize) {
    loop {
        let (class, len) = tables.characters.class_at(bytes, at);
        let next = tables.transition(state, class);
        if next == DEAD {
            return (state, at);
        }
        at += len;
        // Most characters leave the state as it is. A branch on that keeps each from waiting for
        // the one before.
        if next == state {
            optimizer_fence();
        } else {
            state = next;
            if tables.is_final(state) {
                return (state, at);
            }
        }
        if at >= bytes.len() || bytes[at] < 0x80 {
            return (state, at);
        }
        // In most alphabets this finds the end of a word with no branch for each letter.
        if len == 2 && tables.transition(state, class) == state {
            at = at.max(tables.characters.skip_range(bytes, at - len));
            if at >= bytes.len() || bytes[at] < 0x80 {
                return (state, at);
            }
        }
    }
}
