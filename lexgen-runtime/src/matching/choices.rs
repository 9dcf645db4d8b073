//! Matches that depend on more than their own text: anchors, look-ahead and trailing context.

use super::{Choice, Undecided};
use crate::tables::{Action, CHOICES, DEAD, Ending, NO_MORE_CHOICES, Neighbor, SKIP};
use crate::tables::{Split, State, Tables};
use crate::text::{Text, TextEnd};

/// The first ending that holds at `at`, if `accept` names a list of them. With `after`, only those
/// that come later in the list count.
#[inline(never)]
pub(super) fn first_that_holds(
    tables: &Tables<'_>,
    text: &Text<'_>,
    accept: Action,
    after: Option<Choice>,
    at: usize,
) -> Result<Option<Choice>, Undecided> {
    first_that_holds_inline(tables, text, accept, after, at)
}

/// The same for the fast path, in which the tables are constants.
#[inline(always)]
pub(super) fn first_that_holds_inline(
    tables: &Tables<'_>,
    text: &Text<'_>,
    accept: Action,
    after: Option<Choice>,
    at: usize,
) -> Result<Option<Choice>, Undecided> {
    let Some(list) = accept.checked_sub(CHOICES) else {
        return Ok(None);
    };
    let mut index = after.map_or(list as usize, |choice| choice.index + 1);
    while let Some(ending) = ending(tables, index) {
        // A rule with anchors can have several endings, and rejecting one rejects them all.
        let is_rejected = after.is_some_and(|choice| choice.action == ending.action);
        if !is_rejected && holds(tables, text, ending, at)? {
            return Ok(Some(Choice {
                index,
                action: ending.action,
            }));
        }
        index += 1;
    }
    Ok(None)
}

/// How much of a match is left without its trailing context.
#[inline(always)]
pub(super) fn token_len(tables: &Tables<'_>, choice: Choice, matched: &[u8]) -> usize {
    match ending(tables, choice.index).map_or(Split::Tail(0), |ending| ending.split) {
        Split::Head(len) => len,
        Split::Tail(len) => matched.len() - len,
        Split::Search {
            head,
            reversed_tail,
        } => search_split(tables, head, reversed_tail, matched),
    }
}

#[inline(always)]
fn ending<'t>(tables: &Tables<'t>, index: usize) -> Option<&'t Ending> {
    let number = u32::from_le_bytes(tables.choices[index]);
    (number != NO_MORE_CHOICES).then(|| &tables.endings[number as usize])
}

#[inline(always)]
fn holds(
    tables: &Tables<'_>,
    text: &Text<'_>,
    ending: &Ending,
    at: usize,
) -> Result<bool, Undecided> {
    if ending.neighbors != Neighbor::ANY
        && ending.neighbors & neighbor_at(tables, text, at)?.bit() == 0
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

/// The kind of the symbol that starts at `at`.
#[inline]
fn neighbor_at(tables: &Tables<'_>, text: &Text<'_>, at: usize) -> Result<Neighbor, Undecided> {
    match (text.bytes().get(at), text.end()) {
        (Some(_), _) => Ok(tables.neighbor_at(text.bytes(), at)),
        (None, TextEnd::Open) => Err(Undecided),
        (None, TextEnd::Invalid) => Ok(Neighbor::Other),
        (None, _) => Ok(Neighbor::Edge),
    }
}

#[inline(always)]
fn matches_ahead(
    tables: &Tables<'_>,
    text: &Text<'_>,
    automaton: u32,
    mut at: usize,
) -> Result<bool, Undecided> {
    let mut state = tables.start(automaton as usize, tables.neighbor_before(text.bytes(), at));
    loop {
        let accept = tables.accept(state);
        let has_choices = accept >= CHOICES;
        if accept <= SKIP
            || (has_choices && first_that_holds(tables, text, accept, None, at)?.is_some())
        {
            return Ok(true);
        }
        if text.lacks(at) && !tables.is_final(state) {
            return Err(Undecided);
        }
        match tables.follow(state, text.bytes(), at) {
            Some(next) => (state, at) = next,
            None => return Ok(false),
        }
    }
}

/// The longest head that leaves a tail. The two automata take turns lowering a bound on its length
/// until they agree, which needs no memory and at most one turn for each possible tail.
#[inline(never)]
fn search_split(tables: &Tables<'_>, head: u32, reversed_tail: u32, matched: &[u8]) -> usize {
    let accepts = |state: State| tables.accept(state) <= SKIP;
    let mut tail_state = tables.start(reversed_tail as usize, Neighbor::Edge);
    let mut tail_start = matched.len();
    loop {
        let mut head_len = 0;
        let mut place = (tables.start(head as usize, Neighbor::Edge), 0);
        while let Some(next) = tables.follow(place.0, &matched[..tail_start], place.1) {
            place = next;
            if accepts(place.0) {
                head_len = place.1;
            }
        }
        while tail_start > 0 && (tail_start > head_len || !accepts(tail_state)) {
            tail_start = tables.symbol_start(matched, tail_start);
            tail_state = tables
                .follow(tail_state, matched, tail_start)
                .map_or(DEAD, |next| next.0);
        }
        if tail_start == head_len {
            return head_len;
        }
    }
}
