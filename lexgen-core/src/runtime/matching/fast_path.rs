//! The way that nearly every token takes.
//!
//! The first byte's [`Shape`] picks one of four cases: a blank, a token of one byte, a word, or a
//! walk through the automaton. Nearly every match ends where that walk gets stuck, so it looks at
//! what a state accepts only then.

use super::choices;
use crate::runtime::tables::{Action, CHOICES, DEAD, ModeTable, NOTHING, SKIP, Shape, State};
use crate::runtime::tables::{MULTIBYTE, Tables, UNLESS_KEYWORD};
use crate::runtime::text::Text;
use crate::runtime::vector::skip_run;

/// A match, after any blanks. Its action is [`NOTHING`], and it is empty, if the fast path cannot
/// settle it.
#[derive(Clone, Copy)]
pub(crate) struct Match {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) action: Action,
}

/// The next match in `mode` from `at` on.
#[inline(always)]
pub(crate) fn next_match(tables: &Tables<'_>, mode: usize, text: Text<'_>, mut at: usize) -> Match {
    let (bytes, len) = (text.bytes, text.bytes.len());
    let (shapes, mode_table) = (&tables.shapes[mode], &tables.modes[mode]);
    if at >= len {
        return unsettled(at);
    }
    let mut shape = shape_of(shapes, bytes[at]);
    if let (Some(blanks), Shape::BLANK) = (&mode_table.blanks, shape) {
        // A blank mostly stands alone, and then a vector would only add to the wait.
        at += 1;
        if at >= len {
            return unsettled(at);
        }
        shape = shape_of(shapes, bytes[at]);
        if shape == Shape::BLANK {
            at = skip_run(blanks, bytes, at + 1);
            if at >= len {
                return unsettled(at);
            }
            shape = shape_of(shapes, bytes[at]);
        }
    }
    if shape < Shape::ACTIONS {
        return Match {
            start: at,
            end: at + 1,
            action: shape as Action,
        };
    }
    let (state, end) = match &mode_table.word {
        Some(word) if shape == Shape::WORD => {
            let end = skip_run(&word.run, bytes, at + 1);
            let is_whole = if end < len {
                word.ends_with_run || tables.step(word.state, bytes[end]) == DEAD
            } else {
                !text.lacks(end)
            };
            if is_whole {
                let action = unless_keyword(tables, mode_table, bytes, (at, end), word.action);
                return Match {
                    start: at,
                    end,
                    action,
                };
            }
            (word.state, end)
        }
        _ if shape >= Shape::STATES => (shape - Shape::STATES, at + 1),
        _ => (tables.start(mode, tables.neighbor_before(bytes, at)), at),
    };
    let (state, end) = walk(tables, bytes, state, end);
    if text.lacks(end) && !tables.is_final(state) {
        return unsettled(at);
    }
    let accept = tables.accept(state);
    if accept <= SKIP {
        Match {
            start: at,
            end,
            action: accept,
        }
    } else if accept >= UNLESS_KEYWORD {
        let action = unless_keyword(
            tables,
            mode_table,
            bytes,
            (at, end),
            accept - UNLESS_KEYWORD,
        );
        Match {
            start: at,
            end,
            action,
        }
    } else if !tables.choices.is_empty() && !tables.rejects && accept >= CHOICES {
        choose(tables, text, accept, (at, end))
    } else {
        unsettled(at)
    }
}

/// The offset after the blanks at `at`.
pub(crate) fn skip_blanks(tables: &Tables<'_>, mode: usize, bytes: &[u8], at: usize) -> usize {
    match (&tables.modes[mode].blanks, bytes.get(at)) {
        (Some(blanks), Some(&byte)) if shape_of(&tables.shapes[mode], byte) == Shape::BLANK => {
            skip_run(blanks, bytes, at)
        }
        _ => at,
    }
}

/// Follows the automaton from `state` at `at`, and returns the state and offset where it is stuck.
#[inline(always)]
pub(super) fn walk(
    tables: &Tables<'_>,
    bytes: &[u8],
    mut state: State,
    mut at: usize,
) -> (State, usize) {
    loop {
        if state < tables.first_plain {
            if state < tables.first_run {
                return (state, at);
            }
            at = skip_run(&tables.runs[state - tables.first_run], bytes, at);
        }
        if at >= bytes.len() {
            return (state, at);
        }
        let next = tables.step(state, bytes[at]);
        if next > MULTIBYTE {
            state = next;
            at += 1;
        } else if next == DEAD {
            return (state, at);
        } else {
            (state, at) = walk_beyond_ascii(tables, bytes, state, at);
            if at < bytes.len() && bytes[at] >= 0x80 {
                return (state, at);
            }
        }
    }
}

/// The same for as long as the characters are not ASCII.
#[inline(never)]
fn walk_beyond_ascii(
    tables: &Tables<'_>,
    bytes: &[u8],
    mut state: State,
    mut at: usize,
) -> (State, usize) {
    while at < bytes.len() && bytes[at] >= 0x80 {
        let (class, len) = tables.characters.class_at(bytes, at);
        let next = tables.transition(state, class);
        if next == DEAD {
            break;
        }
        state = next;
        at += len;
    }
    (state, at)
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
        Some(hash) => tables.keywords.action(hash, bytes, range, action),
        None => action,
    }
}

/// Settles a match that depends on what follows it, unless it has to back up.
#[inline(never)]
fn choose(
    tables: &Tables<'_>,
    text: Text<'_>,
    accept: Action,
    (start, end): (usize, usize),
) -> Match {
    let Ok(Some(choice)) = choices::first_that_holds(tables, text, accept, None, end) else {
        return unsettled(start);
    };
    let len = choices::token_len(tables, choice, &text.bytes[start..end]);
    Match {
        start,
        end: start + len,
        action: choice.action,
    }
}

#[inline(always)]
fn shape_of(shapes: &[[u8; 2]; 256], byte: u8) -> usize {
    u16::from_le_bytes(shapes[byte as usize]) as usize
}

#[inline(always)]
fn unsettled(at: usize) -> Match {
    Match {
        start: at,
        end: at,
        action: NOTHING,
    }
}
