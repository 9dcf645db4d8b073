//! The way that nearly every token takes.
//!
//! The first byte's [`Shape`] settles blanks, tokens of one byte, most words and most strings. Any
//! other token [`walk`]s through the automaton. Nearly every match ends where that walk gets stuck,
//! so only then is it asked what its state accepts. If that is nothing, the tables mostly know
//! the match that ended a byte earlier. Otherwise a short walk is repeated, to find the last match.

use super::walk::{Stuck, walk};
use super::{LONG_FAILURE, choices};
use crate::hint::cold_path;
use crate::tables::{
    Action, CHOICES, DEAD, LOOPING, MULTIBYTE, ModeTable, NOTHING, SKIP, Shape, State,
};
use crate::tables::{Tables, UNLESS_KEYWORD, number, wide_number};
use crate::text::Text;
use crate::vector::{Word, optimizer_fence, sixteen_bytes, skip_any_run, skip_run, word_at};

/// In place of an action: no rule matches, and the match is one symbol.
pub(crate) const UNMATCHED: Action = LOOPING;

/// A match, after any blanks. Its action is [`NOTHING`], and it is empty, if the fast path cannot
/// settle it.
#[derive(Clone, Copy)]
pub(crate) struct Match {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) action: Action,
    /// Where the automaton got stuck.
    pub(crate) reach: usize,
}

/// What a token's shape has shown.
enum Shaped {
    Settled(Match),
    /// The token from `start` has led to `state` at `at`.
    Begun {
        start: usize,
        state: State,
        at: usize,
    },
}

/// The next match in `mode` from `at` on.
#[inline(always)]
pub(crate) fn next_match(tables: &Tables<'_>, mode: usize, text: &Text<'_>, at: usize) -> Match {
    // The first two modes get a copy each, in which their tables are constants.
    let shaped = match (tables.modes, mode) {
        ([_], _) | (_, 0) => by_shape(tables, 0, text, at),
        ([_, _], _) | (_, 1) => by_shape(tables, 1, text, at),
        _ => by_shape(tables, mode, text, at),
    };
    let (start, state, at) = match shaped {
        Shaped::Settled(found) => return found,
        Shaped::Begun { start, state, at } => (start, state, at),
    };
    let (bytes, mode) = (text.bytes(), if let [_] = tables.modes { 0 } else { mode });
    let Stuck {
        state,
        end: reach,
        ran_out,
    } = walk(tables, bytes, state, at);
    if ran_out {
        cold_path();
        if text.is_open() {
            return unsettled(start);
        }
    }
    let (mut accept, mut end) = (tables.accept(state), reach);
    if accept <= SKIP {
        return matched(start, end, accept);
    }
    if let NOTHING | LOOPING = accept {
        accept = tables
            .earlier_accepts
            .get(state)
            .map_or(NOTHING, wide_number);
        if accept != NOTHING {
            end -= 1;
        } else if reach > start {
            let Some(last) = last_accept(tables, mode, bytes, start, reach) else {
                cold_path();
                return unsettled(start);
            };
            (accept, end) = last;
        }
    }
    match accept {
        ..=SKIP => matched(start, end, accept),
        UNLESS_KEYWORD.. if tables.has_keywords() => {
            let action = accept - UNLESS_KEYWORD;
            let action = unless_keyword(tables, &tables.modes[mode], bytes, (start, end), action);
            matched(start, end, action)
        }
        NOTHING | LOOPING => unmatched(tables, text, start, reach),
        CHOICES.. if !tables.choices.is_empty() && !tables.rejects => {
            choose(tables, text, accept, (start, end))
        }
        _ => unsettled(start),
    }
}

/// Walks again from `start` towards `reach`, where the automaton got stuck with no match. Returns
/// what the last accepting state accepts, and where. That is worth it only over a little ASCII.
#[inline(never)]
fn last_accept(
    tables: &Tables<'_>,
    mode: usize,
    bytes: &[u8],
    start: usize,
    reach: usize,
) -> Option<(Action, usize)> {
    if reach - start > LONG_FAILURE {
        return None;
    }
    let mut state = tables.start(mode, tables.any_neighbor_before(bytes, start));
    let (mut last, mut at) = ((NOTHING, start), start);
    loop {
        let accept = tables.accept(state);
        if !matches!(accept, NOTHING | LOOPING) {
            last = (accept, at);
        }
        if at + 1 >= reach {
            return Some(last);
        }
        state = tables.step(state, bytes[at]);
        if state == MULTIBYTE {
            return None;
        }
        at += 1;
    }
}

/// The error for the symbol at `start`, unless the mode has a rule for such text.
#[inline(always)]
fn unmatched(tables: &Tables<'_>, text: &Text<'_>, start: usize, reach: usize) -> Match {
    if !tables.unmatched.is_empty() {
        return unsettled(start);
    }
    let first = text.bytes()[start];
    let is_one_byte = first.is_ascii() || !text.is_utf8();
    let end = start
        + if is_one_byte {
            1
        } else {
            first.leading_ones() as usize
        };
    Match {
        reach: reach.max(end),
        ..matched(start, end, UNMATCHED)
    }
}

#[inline(always)]
fn by_shape(tables: &Tables<'_>, mode: usize, text: &Text<'_>, mut start: usize) -> Shaped {
    let bytes = text.bytes();
    let (shapes, mode_table, len) = (&tables.shapes[mode], &tables.modes[mode], bytes.len());
    if start >= len {
        cold_path();
        return Shaped::Settled(unsettled(start));
    }
    let mut shape = shape_of(shapes, bytes[start]);
    if let (Some(blanks), Shape::BLANK) = (&mode_table.blanks, shape) {
        // A blank mostly stands alone, and then a vector would only add to the wait.
        start += 1;
        if start >= len {
            cold_path();
            return Shaped::Settled(unsettled(start));
        }
        shape = shape_of(shapes, bytes[start]);
        if shape == Shape::BLANK {
            start = skip_run(blanks, bytes, start + 1);
            if start >= len {
                cold_path();
                return Shaped::Settled(unsettled(start));
            }
            shape = shape_of(shapes, bytes[start]);
        }
    }
    if shape < Shape::ACTIONS {
        return Shaped::Settled(matched(start, start + 1, shape as Action));
    }
    let (state, at) = match (&mode_table.word, &mode_table.quoted) {
        (Some(word), _) if shape == Shape::WORD => {
            let Word { end, head, next } = word_at(&word.run, bytes, start);
            let next = match next {
                Some(_) if word.ends_with_run => DEAD,
                Some(byte) => tables.step(word.state, byte),
                None => {
                    cold_path();
                    if text.is_open() {
                        return Shaped::Settled(unsettled(start));
                    }
                    DEAD
                }
            };
            if next == DEAD {
                let action = match &mode_table.keywords {
                    Some(hash) => {
                        tables
                            .keywords
                            .action(hash, head, bytes, (start, end), word.action)
                    }
                    None => word.action,
                };
                return Shaped::Settled(matched(start, end, action));
            }
            if next >= tables.first_run {
                (next, end + 1)
            } else {
                (word.state, end)
            }
        }
        (_, Some(quoted)) if shape == Shape::QUOTED => {
            let at = skip_run(&quoted.run, bytes, start + 1);
            if at < len && bytes[at] == quoted.closing {
                return Shaped::Settled(matched(start, at + 1, quoted.action));
            }
            (quoted.state, at)
        }
        _ if shape > Shape::UNMATCHED => (shape - Shape::STATES, start + 1),
        _ if shape == Shape::UNMATCHED && tables.unmatched.is_empty() => {
            return Shaped::Settled(matched(start, start + 1, UNMATCHED));
        }
        _ => {
            // The fence keeps this arm a branch, which the CPU can guess. Merged with the arm above,
            // it would make the next offset wait until the shape is loaded.
            optimizer_fence();
            let before = tables.neighbor_before(bytes, start);
            (tables.start(mode, before), start)
        }
    };
    Shaped::Begun { start, state, at }
}

/// The offset after the blanks at `at`.
pub(crate) fn skip_blanks(tables: &Tables<'_>, mode: usize, bytes: &[u8], at: usize) -> usize {
    match (&tables.modes[mode].blanks, bytes.get(at)) {
        (Some(blanks), Some(&byte)) if shape_of(&tables.shapes[mode], byte) == Shape::BLANK => {
            skip_any_run(blanks, bytes, at)
        }
        _ => at,
    }
}

/// The action of the text in `range`: that of a keyword of the mode, or else `action`.
#[inline(always)]
pub(super) fn unless_keyword(
    tables: &Tables<'_>,
    mode: &ModeTable,
    bytes: &[u8],
    range: (usize, usize),
    action: Action,
) -> Action {
    match &mode.keywords {
        Some(hash) => {
            tables
                .keywords
                .action(hash, sixteen_bytes(bytes, range.0), bytes, range, action)
        }
        None => action,
    }
}

/// Settles a match that depends on what follows it, unless it has to back up or is empty.
#[inline(always)]
fn choose(
    tables: &Tables<'_>,
    text: &Text<'_>,
    accept: Action,
    (start, end): (usize, usize),
) -> Match {
    let Ok(Some(choice)) = choices::first_that_holds_inline(tables, text, accept, None, end) else {
        return unsettled(start);
    };
    let len = choices::token_len(tables, choice, &text.bytes()[start..end]);
    if len == 0 {
        return unsettled(start);
    }
    matched(start, start + len, choice.action)
}

#[inline(always)]
fn shape_of(shapes: &[[u8; 2]; 256], byte: u8) -> usize {
    number(&shapes[byte as usize]) as usize
}

#[inline(always)]
fn unsettled(at: usize) -> Match {
    matched(at, at, NOTHING)
}

#[inline(always)]
fn matched(start: usize, end: usize, action: Action) -> Match {
    Match {
        start,
        end,
        action,
        reach: end,
    }
}
