//! A lexer's automaton, as the scanner reads it.
//!
//! # Layout
//!
//! Transitions are stored by column: `next[columns[byte] + state]`. The column depends on the input
//! alone, so only an add and a load wait for the previous state. States near the start have the low
//! numbers, which puts the hot part of each column in a few cache lines and leaves the hundreds of
//! states of a Unicode class in lines that ASCII text never loads.
//!
//! A state's number tells its kind:
//!
//! | numbers | kind |
//! |---|---|
//! | `..first_final` | *Boundary*: no match goes on through this byte. There is no dead state: each of these is a copy of the state that the byte leads to as the first of a new token, so a scan that wants to can go on without a branch. |
//! | `first_final..first_run` | *Final*: no byte leads on from it, so a scan need not try one. |
//! | `first_run..first_plain` | *Run*: loops on itself, and `runs` says on which bytes. |
//! | `first_plain..` | Any other. |
//!
//! State 0 is the boundary at a byte that starts no token. The last state is padding, from which
//! every byte leads to its boundary.
//!
//! Numbers are little-endian bytes because rustc reads one byte-string literal far faster than a
//! million integers. Every access is bounds-checked, so wrong tables cannot break memory safety.

/// A state's number.
pub type State = usize;

/// What a state accepts: below [`SKIP`] it is the number of a rule's action.
pub type Action = u32;

/// Accepts text that is dropped without running any code.
pub const SKIP: Action = 1 << 30;
/// Accepts nothing.
pub const NOTHING: Action = SKIP + 1;
/// Accepts nothing and lies on a cycle of such states, so a scan can fail here after any distance.
pub const LOOPING: Action = SKIP + 2;
/// `CHOICES + i` accepts the first ending that holds in the list that starts at `choices[i]`.
pub const CHOICES: Action = SKIP + 3;
/// See [`Tables::settling_classes`].
pub const SETTLES_AFTER: usize = 3;
/// A column's length is a multiple of this, so that where it starts fits in 16 bits for longer.
pub const ROW_GROUP: usize = 8;
/// Closes a list in `choices`.
pub const NO_MORE_CHOICES: u32 = u32::MAX;

/// Four byte ranges: their shifts and then their bounds, each four times over. A byte is in a range
/// when `byte + shift`, wrapping and taken as signed, is at most `bound`.
pub type Run = [u8; 32];

/// The tables of one lexer.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    /// Where each byte's column starts.
    pub columns: &'t [[u8; 4]],
    /// The transitions, if every state's number fits in 16 bits.
    pub narrow: &'t [[u8; 2]],
    /// The transitions otherwise.
    pub wide: &'t [[u8; 4]],
    /// The [`Action`] of each state.
    pub accepts: &'t [[u8; 4]],
    /// The number of each byte's column. Empty for a table that is not batched, or is very big.
    pub classes: &'t [u8],
    /// How many columns, from the first, *settle*: [`SETTLES_AFTER`] of their bytes in a row lead
    /// from any state to one that stays on them.
    pub settling_classes: u8,
    /// For each mode, then each helper automaton: its start state after each [`Neighbor`].
    pub starts: &'t [[u8; 4]],
    /// The bytes on which each run state stays.
    pub runs: &'t [Run],
    /// Lists of indices into `endings`.
    pub choices: &'t [[u8; 4]],
    /// The ways to end a match that take more than reaching a state.
    pub endings: &'t [Ending],
    /// The rule that fires in each mode when input ends. Empty if there are none at all.
    pub at_end: &'t [Option<AtEnd>],
    /// A run state that is all of a skip like `[ \t]+` in the first mode, so that it can be cut anywhere.
    pub blank: Option<State>,
    /// The first state that is no boundary.
    pub first_final: State,
    /// The first run state.
    pub first_run: State,
    /// The first state of no special kind.
    pub first_plain: State,
    /// Whether any start state depends on the byte before the token.
    pub anchored: bool,
    /// Whether the first mode can be scanned a block at a time.
    pub batched: bool,
}

/// One way for a rule to end a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending {
    /// The rule's action, or [`SKIP`].
    pub action: Action,
    /// What may come next, a bit for each [`Neighbor`].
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

/// A rule for the end of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AtEnd {
    /// The rule's action, or [`SKIP`].
    pub action: Action,
    /// Whether it fires again after each token that it yields.
    pub repeats: bool,
}

/// All that `^`, `$` and `\b` can tell apart on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Neighbor {
    /// The start or end of the input.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    Return,
    /// An ASCII letter, digit or underscore.
    Word,
    /// Anything else.
    Other,
}

impl Neighbor {
    /// Each kind, in the order of [`Tables::starts`].
    pub const ALL: [Self; 5] = [
        Self::Edge,
        Self::LineFeed,
        Self::Return,
        Self::Word,
        Self::Other,
    ];
    /// The set of all kinds.
    pub const ANY: u8 = 0b1_1111;

    /// The kind of a byte, or of the lack of one.
    #[inline]
    pub fn of(byte: Option<u8>) -> Self {
        match byte {
            None => Self::Edge,
            Some(b'\n') => Self::LineFeed,
            Some(b'\r') => Self::Return,
            Some(b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_') => Self::Word,
            Some(_) => Self::Other,
        }
    }

    /// This kind's bit in a set of kinds.
    pub fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// Views a byte string as cells of `N` bytes.
pub const fn cells<const N: usize>(bytes: &[u8]) -> &[[u8; N]] {
    bytes.as_chunks().0
}

impl Tables<'_> {
    #[inline(always)]
    pub(super) fn step(&self, state: State, byte: u8) -> State {
        #[cfg(test)]
        super::steps::add(1);
        let cell = u32::from_le_bytes(self.columns[byte as usize]) as usize + state;
        if self.wide.is_empty() {
            u16::from_le_bytes(self.narrow[cell]) as State
        } else {
            u32::from_le_bytes(self.wide[cell]) as State
        }
    }

    /// The next state of the same match, if `byte` continues it.
    #[inline(always)]
    pub(super) fn follow(&self, state: State, byte: u8) -> Option<State> {
        let next = self.step(state, byte);
        if next < self.first_final {
            None
        } else {
            Some(next)
        }
    }

    pub(super) fn can_continue(&self, state: State) -> bool {
        (0..=u8::MAX).any(|byte| self.follow(state, byte).is_some())
    }

    #[inline(always)]
    pub(super) fn accept(&self, state: State) -> Action {
        u32::from_le_bytes(self.accepts[state])
    }

    #[inline(always)]
    pub(super) fn start(&self, automaton: u32, after: Neighbor) -> State {
        let cell = automaton as usize * Neighbor::ALL.len() + after as usize;
        u32::from_le_bytes(self.starts[cell]) as State
    }

    /// The bytes on which a run state stays.
    #[inline(always)]
    pub(super) fn run(&self, state: State) -> &Run {
        &self.runs[state - self.first_run]
    }
}
