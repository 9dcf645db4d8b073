//! Stands in for `memo`, in a lexer whose scans cannot fail late or that has no allocator.

use core::ops::Range;

use super::FailedScan;
use crate::tables::{State, Tables};

#[derive(Default)]
pub(crate) struct Memo {}

impl Memo {
    pub(crate) fn has_trails_after(&mut self, _: usize, _: usize) -> bool {
        false
    }

    pub(super) fn reach(&self, _: State, _: Range<usize>, _: usize) -> Option<usize> {
        None
    }

    pub(crate) fn record(&mut self, _: &Tables<'_>, _: &[u8], _: FailedScan, _: usize) {}
}
