//! Steps through a block of input with no branch that depends on the text.
//!
//! A scan that stops at each token mispredicts a branch for each, and a single chain of table
//! lookups leaves most of the CPU idle. So the block is cut into lanes that step through the table
//! in one loop, storing the state after every byte. All lanes but the first start from a guess; a
//! lexer soon forgets where it started, so each seam is rescanned from the true state only until it
//! agrees with what is stored. Boundary states then show where the tokens are.

use super::tables::{LOOPING, NOTHING, Neighbor, SKIP, State, Tables};
use super::vector;

const LANES: usize = 6;
const FULL_LANE: usize = 1120;
/// The most bytes in a block. Longer ones were no faster.
pub(super) const BLOCK: usize = LANES * FULL_LANE;
/// A shorter block has no constant distance between its lanes, and so registers for fewer.
const FEWER_LANES: usize = 4;

/// Stores the state after each byte of `block`, which starts at a token of the first mode.
///
/// `step` takes a state, `N` bytes and their slots, fills those, and returns the last state.
#[inline(always)]
pub(super) fn scan<const N: usize>(
    tables: &Tables<'_>,
    block: &[u8],
    states: &mut [u16],
    step: impl Fn(u32, &[u8; N], &mut [u16; N]) -> u32,
) {
    let (bytes, slots) = (block.as_chunks().0, states.as_chunks_mut().0);
    let start = tables.start(0, Neighbor::Edge);
    // A lane that opens with the `.` of a number does better to have seen the digit before it.
    let guess = |at: usize| {
        let after_one = (at * N)
            .checked_sub(1)
            .map(|before| tables.step(start, block[before]));
        after_one.filter(|&state| state != 0).unwrap_or(start) as u32
    };
    let (lanes, lane) = if block.len() == BLOCK {
        step_lanes::<LANES, N>(bytes, slots, FULL_LANE / N, guess, step);
        (LANES, FULL_LANE)
    } else {
        step_lanes::<FEWER_LANES, N>(bytes, slots, bytes.len() / FEWER_LANES, guess, step);
        (FEWER_LANES, bytes.len() / FEWER_LANES * N)
    };
    #[cfg(test)]
    super::steps::add(block.len());
    // No state has this number, so the mending goes on through the bytes that no lane took.
    states[lanes * lane..block.len()].fill(u16::MAX);
    for seam in (1..=lanes).map(|index| index * lane) {
        let end = if seam == lanes * lane {
            block.len()
        } else {
            seam + lane
        };
        mend_seam(tables, &block[..end], states, seam);
    }
}

#[inline(always)]
fn step_lanes<const COUNT: usize, const N: usize>(
    bytes: &[[u8; N]],
    mut slots: &mut [[u16; N]],
    lane: usize,
    guess: impl Fn(usize) -> u32,
    step: impl Fn(u32, &[u8; N], &mut [u16; N]) -> u32,
) {
    // Slices whose length is plainly `lane` keep their checks out of the loop.
    let bytes: [&[[u8; N]]; COUNT] = core::array::from_fn(|index| &bytes[index * lane..][..lane]);
    let slots: [&mut [[u16; N]]; COUNT] = core::array::from_fn(|_| {
        let own;
        (own, slots) = core::mem::take(&mut slots).split_at_mut(lane);
        own
    });
    let mut current: [u32; COUNT] = core::array::from_fn(|index| guess(index * lane));
    for at in 0..lane {
        for index in 0..COUNT {
            current[index] = step(current[index], &bytes[index][at], &mut slots[index][at]);
        }
    }
}

/// Puts right the matches that ran a few bytes too far, into a byte that starts no token.
///
/// That is what a name does before `，`, whose first bytes are also those of letters. Each would
/// cost a trip to the exact scanner; here the boundary moves back, and what follows is mended.
pub(super) fn repair(tables: &Tables<'_>, bytes: &[u8], states: &mut [u16]) {
    const FURTHEST_BACK: usize = 3;
    let column = |at: usize| tables.columns[usize::from(bytes[at])];
    let is_unsure = |state: u16| {
        State::from(state) >= tables.first_final
            && matches!(tables.accept(state.into()), NOTHING | LOOPING)
    };
    let (mut at, mut budget) = (FURTHEST_BACK + 1, bytes.len());
    while let Some(group) = states[at.min(bytes.len())..bytes.len()]
        .first_chunk()
        .filter(|_| budget > 0)
    {
        let errors = vector::below(group, 1);
        at += errors.trailing_zeros() as usize;
        if errors == 0 {
            continue;
        }
        let end = at
            - states[at - FURTHEST_BACK..at]
                .iter()
                .rev()
                .take_while(|&&state| is_unsure(state))
                .count();
        // Inside a run of one class, bytes may have been dropped that a new token would need.
        if end < at
            && tables.accept(states[end - 1].into()) <= SKIP
            && column(end) != column(end - 1)
        {
            states[end] = tables.step(tables.accepts.len() - 1, bytes[end]) as u16;
            budget = budget.saturating_sub(mend_seam(tables, bytes, states, end + 1) - end);
        }
        at += 1;
    }
}

/// Returns where the states agree again.
#[inline(never)]
fn mend_seam(tables: &Tables<'_>, bytes: &[u8], states: &mut [u16], seam: usize) -> usize {
    let (tables, states) = (
        Tables {
            wide: &[],
            ..*tables
        },
        &mut states[..bytes.len()],
    );
    let mut state = seam
        .checked_sub(1)
        .map_or(tables.start(0, Neighbor::Edge), |before| {
            states[before].into()
        });
    let mut at = seam;
    while at < bytes.len() {
        let next = tables.step(state, bytes[at]);
        if next == State::from(states[at]) {
            break;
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
    at
}
