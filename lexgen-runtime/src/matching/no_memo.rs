//! Stands in for `memo`, in a build that has no allocator.

use core::ops::Range;

use super::FailedScan;
use crate::tables::{State, Tables};

#[derive(Clone, Default)]
pub(crate) struct Memo {}

impl Memo {
    pub(crate) fn has_trails(&self) -> bool {
        false
    }

    pub(crate) fn has_trails_before(&self, _: usize) -> bool {
        false
    }

    pub(crate) fn drop_trails_before(&mut self, _: usize) {}

    pub(super) fn reach(&self, _: State, _: Range<usize>, _: usize) -> Option<usize> {
        None
    }

    pub(crate) fn has_failures(&self) -> bool {
        false
    }

    pub(crate) fn note_failure(&mut self, _: &Tables<'_>, _: &[u8], _: FailedScan, _: usize) {}
}
