//! Finds the longest match at one offset. Nothing here knows of scanners, actions or modes' stacks.
//!
//! [`fast_path`] settles nearly every token, and keeps no state. [`longest_match`] settles the rest:
//! it can back up any distance, pause for more input, and go on from a rejected match.

mod choices;
pub(crate) mod fast_path;
pub(crate) mod groups;
pub(crate) mod longest_match;
mod matcher;
#[cfg(feature = "alloc")]
mod memo;
#[cfg(not(feature = "alloc"))]
mod no_memo;
mod walk;

pub(crate) use self::matcher::Matcher;
#[cfg(feature = "alloc")]
pub(crate) use self::memo::Memo;
#[cfg(not(feature = "alloc"))]
pub(crate) use self::no_memo::Memo;
use crate::tables::{Action, State};

/// A failed scan that is no longer than this is cheaper to repeat than to remember.
const LONG_FAILURE: usize = 48;

/// The answer lies in input that has not arrived.
struct Undecided;

/// An ending that holds.
#[derive(Clone, Copy)]
struct Choice {
    /// Its place in the tables' lists of choices.
    index: usize,
    action: Action,
}

/// A scan that went on for long after its last match, and found no other.
#[derive(Clone, Copy)]
pub(crate) struct FailedScan {
    /// The state at `from`.
    state: State,
    from: usize,
    to: usize,
    /// Where the scan was bound to get stuck. It lies beyond `to` if an earlier failure told.
    reach: usize,
}
