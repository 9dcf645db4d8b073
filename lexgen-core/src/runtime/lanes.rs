//! Tokenizes a block of input with no branch that depends on the text.
//!
//! A scan that stops at each token mispredicts a branch for each, and a single chain of table
//! lookups leaves most of the CPU idle. So the block is cut into lanes that step through the table
//! in one loop, storing the state after every byte. All lanes but the first start from a guess; a
//! lexer soon forgets where it started, so each seam is rescanned from the true state only until it
//! agrees with what is stored. Boundary states then show where the tokens are.

use super::tables::{Action, NOTHING, Neighbor, SKIP, State, Tables};
use super::vector;

pub(super) const LANES: usize = 4;

/// A stretch of a block between two boundaries. It is a token unless its action is above
/// [`SKIP`], which means that the exact scanner must decide what starts here.
#[derive(Clone, Copy, Default)]
pub(super) struct Piece {
    pub(super) start: u16,
    pub(super) end: u16,
    pub(super) action: Action,
}

/// The space that [`scan`] needs in `scratch` for a block of `len` bytes.
pub(super) const fn scratch_len(len: usize) -> usize {
    2 * len + 64
}

/// Lists the pieces of a block of `LANES * LANE` bytes that starts at a token, leaving out skipped
/// ones. The last piece is unfinished and never a token; the result is its index.
pub(super) fn scan<const LANE: usize>(
    tables: &Tables<'_>,
    block: &[u8],
    scratch: &mut [u16],
    pieces: &mut [Piece],
) -> usize {
    let (states, boundaries) = scratch.split_at_mut(LANES * LANE);
    step_lanes::<LANE>(tables, block, states);
    for lane in 1..LANES {
        mend_seam(tables, &block[..(lane + 1) * LANE], states, lane * LANE);
    }
    let count = find_boundaries(states, tables.first_run as u16, boundaries);
    cut_pieces(tables, states, &boundaries[..count], pieces)
}

#[inline(never)]
fn step_lanes<const LANE: usize>(tables: &Tables<'_>, block: &[u8], states: &mut [u16]) {
    // Telling the optimizer these lengths keeps their checks out of the loop.
    let tables = Tables { columns: &tables.columns[..256], wide: &[], ..*tables };
    let (block, states) = (&block[..LANES * LANE], &mut states[..LANES * LANE]);
    let mut current = [tables.start(0, Neighbor::Edge); LANES];
    for index in 0..LANE {
        for (lane, state) in current.iter_mut().enumerate() {
            *state = tables.step(*state, block[lane * LANE + index]);
            states[lane * LANE + index] = *state as u16;
        }
    }
}

fn mend_seam(tables: &Tables<'_>, bytes: &[u8], states: &mut [u16], seam: usize) {
    let mut state = State::from(states[seam - 1]);
    let mut at = seam;
    while let Some(&byte) = bytes.get(at) {
        let next = tables.step(state, byte);
        if next == State::from(states[at]) {
            return;
        }
        states[at] = next as u16;
        at += 1;
        if next == state && (tables.first_run..tables.first_plain).contains(&state) {
            let end = vector::skip_run(tables.run(state), bytes, at);
            states[at..end].fill(state as u16);
            at = end;
        }
        state = next;
    }
}

fn find_boundaries(states: &[u16], first_run: u16, boundaries: &mut [u16]) -> usize {
    let mut count = 0;
    for (index, group) in states.as_chunks::<64>().0.iter().enumerate() {
        let mut bits = vector::below(group, first_run);
        let mut filled = count;
        count += bits.count_ones() as usize;
        // Writing a few too many costs less than a loop whose length the CPU cannot guess.
        loop {
            for slot in &mut boundaries[filled..filled + 8] {
                *slot = (index * 64) as u16 + bits.trailing_zeros() as u16;
                bits &= bits.wrapping_sub(1);
            }
            filled += 8;
            if bits == 0 {
                break;
            }
        }
    }
    count
}

fn cut_pieces(tables: &Tables<'_>, states: &[u16], boundaries: &[u16], pieces: &mut [Piece]) -> usize {
    let (mut start, mut count) = (0, 0);
    for &end in boundaries {
        // A boundary on the first byte says that no rule starts with it.
        let last = states.get(usize::from(end).wrapping_sub(1));
        let action = last.map_or(NOTHING, |&state| tables.accept(State::from(state)));
        pieces[count] = Piece { start, end, action };
        count += usize::from(action != SKIP);
        start = end;
    }
    pieces[count] = Piece { start, end: start, action: NOTHING };
    count
}
