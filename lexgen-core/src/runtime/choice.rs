//! Matches that depend on more than their own text: anchors, look-ahead and trailing context.

use super::cursor::Text;
use super::tables::{
    Action, CHOICES, Ending, NO_MORE_CHOICES, Neighbor, SKIP, Split, State, Tables,
};

/// The answer lies in input that has not arrived.
pub(super) struct Undecided;

/// The place and action of the first ending that holds at `at`, if `accept` names a list of them.
/// `first` is where in the list to start.
pub(super) fn first_that_holds(
    tables: &Tables<'_>,
    text: &Text<'_>,
    accept: Action,
    first: Option<usize>,
    at: usize,
) -> Result<Option<(usize, Action)>, Undecided> {
    let Some(list) = accept.checked_sub(CHOICES) else {
        return Ok(None);
    };
    let mut choice = first.unwrap_or(list as usize);
    while let Some(ending) = ending(tables, choice) {
        if holds(tables, text, ending, at)? {
            return Ok(Some((choice, ending.action)));
        }
        choice += 1;
    }
    Ok(None)
}

/// How much of a match is left without its trailing context.
pub(super) fn token_len(tables: &Tables<'_>, choice: usize, matched: &[u8]) -> usize {
    match ending(tables, choice).map_or(Split::Tail(0), |ending| ending.split) {
        Split::Head(len) => len,
        Split::Tail(len) => matched.len() - len,
        Split::Search {
            head,
            reversed_tail,
        } => search_split(tables, head, reversed_tail, matched),
    }
}

fn ending<'t>(tables: &Tables<'t>, choice: usize) -> Option<&'t Ending> {
    let index = u32::from_le_bytes(tables.choices[choice]);
    (index != NO_MORE_CHOICES).then(|| &tables.endings[index as usize])
}

fn holds(
    tables: &Tables<'_>,
    text: &Text<'_>,
    ending: &Ending,
    at: usize,
) -> Result<bool, Undecided> {
    if ending.neighbors != Neighbor::ANY
        && ending.neighbors & Neighbor::of(byte_at(text, at)?).bit() == 0
    {
        return Ok(false);
    }
    for (automaton, wanted) in [(ending.followed_by, true), (ending.not_followed_by, false)] {
        let Some(automaton) = automaton else { continue };
        if matches_ahead(tables, text, automaton, at)? != wanted {
            return Ok(false);
        }
    }
    Ok(true)
}

fn byte_at(text: &Text<'_>, at: usize) -> Result<Option<u8>, Undecided> {
    match text.bytes.get(at) {
        None if !text.complete => Err(Undecided),
        byte => Ok(byte.copied()),
    }
}

fn matches_ahead(
    tables: &Tables<'_>,
    text: &Text<'_>,
    automaton: u32,
    mut at: usize,
) -> Result<bool, Undecided> {
    let mut state = text.start_state(tables, automaton, at);
    loop {
        let accept = tables.accept(state);
        if accept <= SKIP || first_that_holds(tables, text, accept, None, at)?.is_some() {
            return Ok(true);
        }
        match byte_at(text, at)?.and_then(|byte| tables.follow(state, byte)) {
            Some(next) => (state, at) = (next, at + 1),
            None => return Ok(false),
        }
    }
}

/// The longest head that leaves a tail. The two automata take turns lowering a bound on its length
/// until they agree, which needs no memory and at most one turn for each possible tail.
fn search_split(tables: &Tables<'_>, head: u32, reversed_tail: u32, matched: &[u8]) -> usize {
    let accepts = |state: State| tables.accept(state) <= SKIP;
    let (mut tail_state, mut tail_start) =
        (tables.start(reversed_tail, Neighbor::Edge), matched.len());
    loop {
        let mut state = tables.start(head, Neighbor::Edge);
        let mut head_len = 0;
        for (index, &byte) in matched[..tail_start].iter().enumerate() {
            let Some(next) = tables.follow(state, byte) else {
                break;
            };
            state = next;
            if accepts(state) {
                head_len = index + 1;
            }
        }
        while tail_start > 0 && (tail_start > head_len || !accepts(tail_state)) {
            tail_start -= 1;
            tail_state = tables.step(tail_state, matched[tail_start]);
        }
        if tail_start == head_len {
            return head_len;
        }
    }
}
