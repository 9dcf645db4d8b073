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
    /// The class of each byte. Beyond ASCII it counts only if `characters` is empty.
    pub classes: &'t [u8],
    /// The class of each character beyond ASCII.
    pub characters: CharacterClasses<'t>,
    /// The length of a row in `steps`.
    pub class_count: usize,
    /// For each state and class: the next state, or 0 for none, and where its `moves` start.
    pub steps: &'t [Pair],
    /// For each state: its number in `runs` plus one, or else 0, and where its `results` start.
    pub states: &'t [Pair],
    /// Lists of a register and its source. Each ends with [`NO_REGISTER`]; the first is empty.
    pub moves: &'t [Pair],
    /// Lists of the source of each tag. A state that does not accept has the offset 0.
    pub results: &'t [[u8; 2]],
    /// The bytes on which a state stays, with no move.
    pub runs: &'t [Run],
}

/// Two numbers of 16 bits.
pub type Pair = [u8; 4];

/// As a source: the offset that the automaton is at. It also closes a list of moves.
pub const NO_REGISTER: u16 = u16::MAX;
/// The most registers that one rule can use. They are on the stack.
pub const MOST_REGISTERS: usize = 1024;

/// One rule with groups.
#[derive(Clone, Copy, Debug)]
pub struct GroupRule {
    /// Where its groups start and end in [`GroupTables::groups`].
    pub groups: (usize, usize),
    /// The start of its automaton, or 0 if it needs none.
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

/// How to find the start or the end of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// So many bytes after the token's start.
    AfterStart(usize),
    /// So many before its end.
    BeforeEnd(usize),
    /// The automaton's tag with this number.
    Tag(usize),
}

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
        },
        class_count: 0,
        steps: &[],
        states: &[],
        moves: &[],
        results: &[],
        runs: &[],
    };
}
