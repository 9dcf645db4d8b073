//! Hints for the optimizer.

/// Marks the branch that calls it as rare, so that the other gets the registers and runs straight on.
#[cold]
#[inline]
pub(crate) fn cold_path() {}
