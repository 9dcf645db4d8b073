//! Counts the bytes that this thread's scanners look at, so that tests need no clock.

use core::cell::Cell;

std::thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

pub(crate) fn add(steps: usize) {
    STEPS.set(STEPS.get() + steps);
}

/// The steps that `work` takes.
pub(crate) fn count(work: impl FnOnce()) -> usize {
    let before = STEPS.get();
    work();
    STEPS.get() - before
}
