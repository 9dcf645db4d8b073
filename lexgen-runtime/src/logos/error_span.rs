//! In logos, an error token covers all that the failed attempt has read.

use core::ops::Range;

use crate::cursor::Cursor;
use crate::tables::{CharacterClasses, DEAD, State, Tables};
use crate::{ErrorKind, Lexer, Scanner};

const NODE: usize = CharacterClasses::NODE;

/// If the current token is unmatched input, extends it to where the failed attempt gave up.
#[inline]
pub(super) fn widen<'s, T: Lexer<'s>>(lex: &mut Scanner<'s, T>) {
    if let Some((ErrorKind::Unmatched, reach)) = lex.slot.failure() {
        let is_before_ascii = lex.cursor.text.bytes().get(reach).is_none_or(u8::is_ascii);
        lex.cursor.place.end = if is_before_ascii {
            reach
        } else {
            end_of_attempt(T::tables(&lex.extras), &lex.cursor)
        };
    }
}

fn end_of_attempt(tables: &Tables<'_>, cursor: &Cursor<'_>) -> usize {
    let (bytes, place) = (cursor.text.bytes(), &cursor.place);
    // The error is one character so far, after any text that `more` has kept.
    let mut at = cursor.text.boundary_before(place.end - 1);
    let mut state = tables.start(place.mode.into(), tables.neighbor_before(bytes, at));
    while let Some(next) = tables.follow(state, bytes, at) {
        (state, at) = next;
    }
    if at < place.end {
        return place.end;
    }
    // logos reads bytes, so it gives up inside a character whose first byte could have led on.
    if bytes
        .get(at)
        .is_some_and(|&first| leads_on(tables, state, first))
    {
        at += 1;
    }
    cursor.text.boundary_after(at)
}

/// Whether some character beyond ASCII that starts with the byte `first` leads on from `state`.
fn leads_on(tables: &Tables<'_>, state: State, first: u8) -> bool {
    let root = tables.characters.branches;
    let node = root
        .get(usize::from(first) % NODE)
        .filter(|_| first >= 0xC0);
    // After these first bytes, the trie also has entries for second bytes that UTF-8 rules out.
    let entries = match first {
        0xE0 => 32..NODE,
        0xED => 0..32,
        0xF0 => 16..NODE,
        0xF4 => 0..16,
        _ => 0..NODE,
    };
    node.is_some_and(|&node| any_leads_on(tables, state, (node, entries), first.leading_ones() - 1))
}

/// The same for the characters under some entries of a node, which have `bytes_left` more bytes.
fn any_leads_on(
    tables: &Tables<'_>,
    state: State,
    (node, entries): ([u8; 2], Range<usize>),
    bytes_left: u32,
) -> bool {
    let node_start = usize::from(u16::from_le_bytes(node)) * NODE;
    if bytes_left == 1 {
        let classes = &tables.characters.leaves[node_start..][entries];
        return classes
            .iter()
            .any(|&class| tables.transition(state, class) != DEAD);
    }
    let children = &tables.characters.branches[node_start..][entries];
    let mut stretches = children.chunk_by(PartialEq::eq);
    stretches.any(|same| any_leads_on(tables, state, (same[0], 0..NODE), bytes_left - 1))
}
