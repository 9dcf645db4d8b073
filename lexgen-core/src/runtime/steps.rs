//! Hooks for tests: a count of the bytes that scanners look at, and a choice of instructions.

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

std::thread_local!(static BASELINE: Cell<bool> = const { Cell::new(false) });

/// Runs `work` as on a CPU with no more than its architecture's baseline.
pub(crate) fn on_baseline<T>(work: impl FnOnce() -> T) -> T {
    BASELINE.set(true);
    let result = work();
    BASELINE.set(false);
    result
}

#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
pub(super) fn wants_baseline() -> bool {
    BASELINE.get()
}
