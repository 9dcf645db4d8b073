//! For tests of linear time: a count of the bytes that scanners look at.

use core::cell::Cell;

std::thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

pub(crate) fn add(steps: usize) {
    STEPS.set(STEPS.get() + steps);
}

/// The steps that `work` takes.
pub fn count(work: impl FnOnce()) -> usize {
    let before = STEPS.get();
    work();
    STEPS.get() - before
}
