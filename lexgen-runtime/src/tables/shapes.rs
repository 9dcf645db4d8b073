//! What a token's first byte tells about it, so that most tokens never enter the automaton.

use super::{Action, DEAD, KeywordHash, Run, State};

/// The values in [`Tables::shapes`](super::Tables::shapes).
pub struct Shape;

impl Shape {
    /// A value below this is the action of a token of one byte that nothing can make longer.
    pub const ACTIONS: usize = 0x8000;
    /// The byte is skipped, along with any others of this shape that follow it.
    pub const BLANK: usize = Self::ACTIONS;
    /// The byte leads to the mode's [`Word`].
    pub const WORD: usize = Self::ACTIONS + 1;
    /// The byte opens the mode's [`Quoted`] token.
    pub const QUOTED: usize = Self::ACTIONS + 2;
    /// The automaton must be run from its start.
    pub const UNKNOWN: usize = Self::ACTIONS + 3;
    /// `STATES + state` says that the byte leads to `state`, which is not final.
    pub const STATES: usize = Self::ACTIONS + 4;
    /// No match starts with the byte.
    pub const UNMATCHED: usize = Self::STATES + DEAD;
}

/// What the fast path knows about one mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModeTable {
    /// The bytes whose shape is [`Shape::BLANK`], if any is.
    pub blanks: Option<Run>,
    /// Where the bytes lead whose shape is [`Shape::WORD`], if any is.
    pub word: Option<Word>,
    /// Where the bytes lead whose shape is [`Shape::QUOTED`], if any is.
    pub quoted: Option<Quoted>,
    /// How to find the mode's keywords, if it has any.
    pub keywords: Option<KeywordHash>,
}

/// The accepting run state that most first bytes lead to, such as that of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    /// The state.
    pub state: State,
    /// What it accepts, unless the text is a keyword.
    pub action: Action,
    /// The bytes on which it stays.
    pub run: Run,
    /// Whether no other byte leads on from it.
    pub ends_with_run: bool,
}

/// A run state that one byte opens and one byte closes, such as the inside of a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quoted {
    /// The state.
    pub state: State,
    /// The bytes on which it stays.
    pub run: Run,
    /// A byte that leads from it to a final state.
    pub closing: u8,
    /// What that state accepts.
    pub action: Action,
}
