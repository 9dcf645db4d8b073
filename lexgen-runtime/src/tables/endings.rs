//! The ways in which a rule fires that take more than reaching a state.

use super::{Action, Run};

/// Closes a list in [`Tables::choices`](super::Tables::choices).
pub const NO_MORE_CHOICES: u32 = u32::MAX;

/// One way for a rule to end a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending {
    /// The rule's action, or [`SKIP`](super::SKIP).
    pub action: Action,
    /// What may come next, a bit for each [`Neighbor`](super::Neighbor).
    pub neighbors: u8,
    /// An automaton that must match next.
    pub followed_by: Option<u32>,
    /// An automaton that must not match next.
    pub not_followed_by: Option<u32>,
    /// How much of the match is the token.
    pub split: Split,
}

/// Where a match divides into the token and its trailing context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// The token is this many bytes.
    Head(usize),
    /// The trailing context is this many bytes.
    Tail(usize),
    /// Both vary.
    Search {
        /// The automaton of the token.
        head: u32,
        /// The automaton of the trailing context, read backwards.
        reversed_tail: u32,
    },
}

/// A rule for the longest stretch of text at which no pattern matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unmatched {
    /// The rule's action, or [`SKIP`](super::SKIP).
    pub action: Action,
    /// Bytes with which no match starts.
    pub starts_nothing: Option<Run>,
}

/// A rule for the end of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AtEnd {
    /// The rule's action, or [`SKIP`](super::SKIP).
    pub action: Action,
    /// Whether it fires again after each token that it yields in the outermost source.
    pub repeats: bool,
}
