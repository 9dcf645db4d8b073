//! Where the named groups of each rule lie in its token.
//!
//! A group has two *bounds*. One at a fixed distance from an end of the token is just that distance.
//! The others are found by a second, small automaton that reads the token once: a DFA whose
//! transitions also move offsets between *registers* (Laurikari's tagged DFA, 2000). In its last
//! state, a list says which register holds each bound.

use super::{CharacterClasses, Run};

/// The groups of all rules. Their automata share one alphabet and one numbering of states.
#[derive(Clone, Copy, Debug)]
pub struct GroupTables<'t> {
    /// For each action, its number in `rules` plus one, or else 0.
    pub of_action: &'t [[u8; 4]],
    /// The rules that have groups.
    pub rules: &'t [GroupRule],
    /// The groups of each, in the order of their opening brackets.
    pub groups: &'t [Group],
    /// The names of all groups, one after another.
    pub names: &'t [u8],
    /// The class of each byte that is a whole symbol: all 256, or the ASCII ones.
    pub classes: &'t [u8],
    /// The class of each character beyond ASCII.
    pub characters: CharacterClasses<'t>,
    /// The length of a row in `steps`.
    pub class_count: usize,
    /// For each state and class: the next state, where the step's `moves` start, and how many bytes
    /// it takes, or 0 for one symbol of any length.
    pub steps: &'t [Triple],
    /// For each state: its number in `runs`, the class that stands for any symbol after that run,
    /// and where its `results` start. Each may be [`ABSENT`]. The class is [`FINISHED`] if the rest of
    /// the token does not matter.
    pub states: &'t [Triple],
    /// Lists of a register and its source. Each ends with [`ABSENT`].
    pub moves: &'t [[u8; 4]],
    /// Lists of the register that holds each base of a [`Bound`].
    pub results: &'t [[u8; 2]],
    /// The bytes that a state passes over.
    pub runs: &'t [Run],
}

/// Three numbers of 16 bits, and room for a fourth.
pub type Triple = [u8; 8];

/// In place of a number.
pub const ABSENT: u16 = u16::MAX;
/// In place of a class: the automaton can stop.
pub const FINISHED: u16 = ABSENT - 1;
/// The source `HERE + n` is no register, but the offset `n` bytes after the automaton's own.
pub const HERE: u16 = 0x8000;
/// The most registers that one rule can use. They are on the stack.
pub const MOST_REGISTERS: usize = 1024;

/// One rule with groups.
#[derive(Clone, Copy, Debug)]
pub struct GroupRule {
    /// Where its groups start and end in [`GroupTables::groups`].
    pub groups: (usize, usize),
    /// The start of its automaton, if it needs one.
    pub start: usize,
    /// How many registers that uses.
    pub registers: usize,
}

/// One named group.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    /// Where its name starts and ends in [`GroupTables::names`].
    pub name: (usize, usize),
    /// Its start and its end.
    pub bounds: [Bound; 2],
}

/// The start or the end of a group: an offset that is known, and a distance from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    /// [`TOKEN_START`], [`TOKEN_END`], or [`FIRST_TAG`] plus the number of a tag.
    pub base: usize,
    /// In bytes.
    pub distance: isize,
}

/// The base, and the register, of the token's start.
pub const TOKEN_START: usize = 0;
/// Those of its end.
pub const TOKEN_END: usize = 1;
/// The first base, and the first register, that belongs to the automaton.
pub const FIRST_TAG: usize = 2;

impl GroupTables<'static> {
    /// Those of a lexer without groups.
    pub const EMPTY: Self = Self {
        of_action: &[],
        rules: &[],
        groups: &[],
        names: &[],
        classes: &[],
        characters: CharacterClasses {
            branches: &[],
            leaves: &[],
            ranges: &[],
        },
        class_count: 0,
        steps: &[],
        states: &[],
        moves: &[],
        results: &[],
        runs: &[],
    };
}
