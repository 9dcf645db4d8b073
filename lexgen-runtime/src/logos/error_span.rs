//! In logos, an error token covers all that the failed attempt has read.

use core::ops::Range;

use crate::tables::{CharacterClasses, DEAD, State, Tables};
use crate::text::boundary_before;
use crate::{ErrorKind, Lexer, Scanner, Source};

const NODE: usize = CharacterClasses::NODE;

/// If the current token is unmatched input, extends it to where the failed attempt gave up.
pub(super) fn widen<'s, T: Lexer<'s>>(lex: &mut Scanner<'s, T>) {
    if matches!(lex.failure(), Some((ErrorKind::Unmatched, _))) {
        lex.cursor.end = end_of_attempt(lex);
    }
}

#[cold]
fn end_of_attempt<'s, T: Lexer<'s>>(lex: &Scanner<'s, T>) -> usize {
    let (tables, bytes) = (T::tables(&lex.extras), lex.source.raw());
    // The error is one character so far, after any text that `more` has kept.
    let mut at = boundary_before(lex.source, lex.cursor.end - 1);
    let mut state = tables.start(lex.cursor.mode.into(), tables.neighbor_before(bytes, at));
    while let Some(next) = tables.follow(state, bytes, at) {
        (state, at) = next;
    }
    // logos reads bytes, so it gives up inside a character whose first byte could have led on.
    if bytes
        .get(at)
        .is_some_and(|&first| leads_on(tables, state, first))
    {
        at += 1;
    }
    while !lex.source.is_boundary(at) {
        at += 1;
    }
    at.max(lex.cursor.end)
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
