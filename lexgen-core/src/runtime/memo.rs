//! Remembers where long scans failed, which makes longest match linear (Reps, "Maximal-munch
//! tokenization in linear time", 1998).
//!
//! Whether a scan in some state at some offset can still accept does not depend on where it began.
//! A failed scan leaves a trail of its states at every sixteenth offset, and a later scan that
//! meets a trail stops there, at most sixteen bytes after joining it.

use alloc::vec::Vec;

use super::tables::{LOOPING, State, Tables};

const SPACING: usize = 16;
/// A failed scan that is no longer than this is cheaper to repeat than to remember.
const LONG: usize = 48;

/// Offsets here count from the start of the whole input, so they outlive a stream's buffer.
#[derive(Default)]
pub(super) struct Memo {
    trails: Vec<Trail>,
}

struct Trail {
    /// The offset of `states[0]`, divided by `SPACING`.
    first: usize,
    states: Vec<u32>,
    /// The offset at which the scan was bound to get stuck.
    reach: usize,
}

impl Memo {
    /// Drops the trails that end before `offset`, and tells whether any remain.
    pub(super) fn has_trails_after(&mut self, offset: usize) -> bool {
        self.trails
            .retain(|trail| trail.first + trail.states.len() > offset / SPACING);
        !self.trails.is_empty()
    }

    /// How far a scan gets from `state` at `offset`, if it is known never to accept.
    #[inline]
    pub(super) fn doomed(&self, state: State, offset: usize) -> Option<usize> {
        if !offset.is_multiple_of(SPACING) {
            return None;
        }
        let passes = |trail: &&Trail| {
            trail
                .states
                .get((offset / SPACING).wrapping_sub(trail.first))
                == Some(&(state as u32))
        };
        self.trails.iter().find(passes).map(|trail| trail.reach)
    }

    /// Records that reading `failed`, which starts at `offset`, from `state` accepted nothing.
    pub(super) fn record(
        &mut self,
        tables: &Tables<'_>,
        mut state: State,
        failed: &[u8],
        offset: usize,
        reach: usize,
    ) {
        if failed.len() <= LONG {
            return;
        }
        let mut trail = Trail {
            first: offset / SPACING + 1,
            states: Vec::new(),
            reach,
        };
        let mut loops = false;
        for (index, &byte) in failed.iter().enumerate() {
            state = tables.step(state, byte);
            loops |= tables.accept(state) >= LOOPING;
            if offset.wrapping_add(index + 1).is_multiple_of(SPACING) {
                trail.states.push(state as u32);
            }
        }
        // Without a loop, the size of the automaton already bounds the scan.
        if loops {
            self.trails.push(trail);
        }
    }
}
