//! The way that nearly every token takes.
//!
//! The first byte's [`Shape`] settles blanks, tokens of one byte, most words and most strings. Any
//! other token [`walk`]s through the automaton. Nearly every match ends where that walk gets stuck,
//! so only then is it asked what its state accepts.

use super::choices;
use super::walk::{Stuck, skip_known_run, walk};
use crate::hint::cold_path;
use crate::tables::{Action, CHOICES, DEAD, ModeTable, NOTHING, SKIP, Shape, State};
use crate::tables::{Tables, UNLESS_KEYWORD, number};
use crate::text::{Text, TextEnd};
use crate::vector::{optimizer_fence, skip_run};

/// A match, after any blanks. Its action is [`NOTHING`], and it is empty, if the fast path cannot
/// settle it.
#[derive(Clone, Copy)]
pub(crate) struct Match {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) action: Action,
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

/// The next match in `mode` from `at` on. `text_end` is read only if the match gets there.
#[inline(always)]
pub(crate) fn next_match(
    tables: &Tables<'_>,
    mode: usize,
    bytes: &[u8],
    text_end: &TextEnd,
    at: usize,
) -> Match {
    // The first two modes get a copy each, in which their tables are constants.
    let shaped = match (tables.modes, mode) {
        ([_], _) | (_, 0) => by_shape(tables, 0, bytes, text_end, at),
        ([_, _], _) | (_, 1) => by_shape(tables, 1, bytes, text_end, at),
        _ => by_shape(tables, mode, bytes, text_end, at),
    };
    let (start, state, at) = match shaped {
        Shaped::Settled(found) => return found,
        Shaped::Begun { start, state, at } => (start, state, at),
    };
    let Stuck {
        state,
        end,
        ran_out,
    } = walk(tables, bytes, state, at);
    if ran_out && matches!(text_end, TextEnd::Open) {
        cold_path();
        return unsettled(start);
    }
    let accept = tables.accept(state);
    if accept <= SKIP {
        Match {
            start,
            end,
            action: accept,
        }
    } else if accept >= UNLESS_KEYWORD {
        let mode = if let [only] = tables.modes {
            only
        } else {
            &tables.modes[mode]
        };
        let action = unless_keyword(tables, mode, bytes, (start, end), accept - UNLESS_KEYWORD);
        Match { start, end, action }
    } else if !tables.choices.is_empty() && !tables.rejects && accept >= CHOICES {
        choose(
            tables,
            Text {
                bytes,
                end: *text_end,
            },
            accept,
            (start, end),
        )
    } else {
        cold_path();
        unsettled(start)
    }
}

#[inline(always)]
fn by_shape(
    tables: &Tables<'_>,
    mode: usize,
    bytes: &[u8],
    text_end: &TextEnd,
    mut start: usize,
) -> Shaped {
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
        return Shaped::Settled(Match {
            start,
            end: start + 1,
            action: shape as Action,
        });
    }
    let (state, at) = match (&mode_table.word, &mode_table.quoted) {
        (Some(word), _) if shape == Shape::WORD => {
            let end = skip_known_run(&word.run, bytes, start + 1);
            if end >= len && matches!(text_end, TextEnd::Open) {
                cold_path();
                return Shaped::Settled(unsettled(start));
            }
            let next = if word.ends_with_run || end >= len {
                DEAD
            } else {
                tables.step(word.state, bytes[end])
            };
            if next == DEAD {
                let action = unless_keyword(tables, mode_table, bytes, (start, end), word.action);
                return Shaped::Settled(Match { start, end, action });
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
                return Shaped::Settled(Match {
                    start,
                    end: at + 1,
                    action: quoted.action,
                });
            }
            (quoted.state, at)
        }
        _ if shape >= Shape::STATES => (shape - Shape::STATES, start + 1),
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
            skip_run(blanks, bytes, at)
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
        Some(hash) => tables.keywords.action(hash, bytes, range, action),
        None => action,
    }
}

/// Settles a match that depends on what follows it, unless it has to back up or is empty.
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
    if len == 0 {
        return unsettled(start);
    }
    Match {
        start,
        end: start + len,
        action: choice.action,
    }
}

#[inline(always)]
fn shape_of(shapes: &[[u8; 2]; 256], byte: u8) -> usize {
    number(&shapes[byte as usize]) as usize
}

#[inline(always)]
fn unsettled(at: usize) -> Match {
    Match {
        start: at,
        end: at,
        action: NOTHING,
    }
}
