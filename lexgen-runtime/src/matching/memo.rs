//! Remembers where long scans failed, which makes longest match linear (Reps, "Maximal-munch
//! tokenization in linear time", 1998).
//!
//! Whether a scan in some state at some offset can still accept does not depend on where it began.
//! A failed scan leaves a trail: its state after each symbol that crosses a multiple of sixteen
//! bytes. A later scan that meets a trail stops there, at most sixteen bytes after joining it.
//!
//! Scans that look for trails are slow, and one unclosed string should not slow down all that follows
//! it. So trails are kept only once failed scans have taken a few times as long as the text is.

use alloc::vec::Vec;
use core::ops::Range;

use super::FailedScan;
use crate::storage::{Arc, Shared, make_mut};
use crate::tables::{CHOICES, LOOPING, State, Tables};

const SPACING: usize = 16;
/// How many times over failed scans may read the input before they leave trails.
const FREE_PASSES: usize = 2;

/// Offsets here count from the start of the whole input, so they outlive a stream's buffer. Methods
/// take the `offset` of the present text, and their other offsets count from there.
#[derive(Clone, Default)]
pub(crate) struct Memo {
    /// Copies of a cursor share them.
    trails: Shared<Vec<Trail>>,
    /// How many bytes long scans have read in vain.
    wasted: usize,
}

#[derive(Clone)]
struct Trail {
    /// The offset of `states[0]`, divided by `SPACING`.
    first: usize,
    /// They are shared, so that a copy of a cursor stays cheap.
    states: Arc<Vec<u32>>,
    /// The offset at which the scan was bound to get stuck.
    reach: usize,
}

impl Trail {
    fn ends_before(&self, place: usize) -> bool {
        self.first + self.states.len() <= place / SPACING
    }
}

impl Memo {
    pub(crate) fn has_trails(&self) -> bool {
        !self.trails().is_empty()
    }

    /// Whether any trail ends before this offset in the whole input.
    pub(crate) fn has_trails_before(&self, place: usize) -> bool {
        self.trails().iter().any(|trail| trail.ends_before(place))
    }

    pub(crate) fn drop_trails_before(&mut self, place: usize) {
        make_mut(&mut self.trails).retain(|trail| !trail.ends_before(place));
    }

    fn trails(&self) -> &[Trail] {
        self.trails.as_deref().map_or(&[], Vec::as_slice)
    }

    /// How far a scan gets that `symbol` has led to `state`, if it is known never to accept again.
    #[inline]
    pub(super) fn reach(&self, state: State, symbol: Range<usize>, offset: usize) -> Option<usize> {
        let crossing = crossing(symbol, offset)?;
        let passes = |trail: &&Trail| {
            trail.states.get(crossing.wrapping_sub(trail.first)) == Some(&(state as u32))
        };
        Some(
            self.trails()
                .iter()
                .find(passes)?
                .reach
                .wrapping_sub(offset),
        )
    }

    pub(crate) fn has_failures(&self) -> bool {
        self.wasted > 0
    }

    pub(crate) fn note_failure(
        &mut self,
        tables: &Tables<'_>,
        bytes: &[u8],
        scan: FailedScan,
        offset: usize,
    ) {
        self.wasted = self.wasted.saturating_add(scan.to - scan.from);
        if self.wasted / FREE_PASSES > offset.wrapping_add(scan.to) {
            self.record(tables, bytes, scan, offset);
        }
    }

    fn record(&mut self, tables: &Tables<'_>, bytes: &[u8], scan: FailedScan, offset: usize) {
        let FailedScan {
            mut state,
            from: mut at,
            to,
            reach,
        } = scan;
        let first = offset.wrapping_add(at) / SPACING + 1;
        let (mut states, mut loops) = (Vec::new(), false);
        while let Some((next, after)) = tables.follow(state, &bytes[..to], at) {
            states.extend(crossing(at..after, offset).map(|_| next as u32));
            loops |= matches!(tables.accept(next), LOOPING | CHOICES..);
            (state, at) = (next, after);
        }
        // Without a loop, the size of the automaton already bounds the scan.
        if loops {
            let reach = offset.wrapping_add(reach);
            make_mut(&mut self.trails).push(Trail {
                first,
                states: Arc::new(states),
                reach,
            });
        }
    }
}

/// Which multiple of `SPACING` a symbol reaches or crosses, if any.
fn crossing(symbol: Range<usize>, offset: usize) -> Option<usize> {
    let [before, after] = [symbol.start, symbol.end].map(|at| offset.wrapping_add(at) / SPACING);
    (after != before).then_some(after)
}
