//! A lexer's automaton, as the scanner reads it.
//!
//! # Transitions
//!
//! Symbols that no rule tells apart form a *class*, and transitions are stored in one column for
//! each class: `next[class * state_count + state]`. The column depends on the input alone, so only
//! an addition and a load wait for the previous state.
//!
//! A lexer over `str` has classes of whole characters, so its size does not depend on how Unicode
//! is encoded. An ASCII byte finds its column in [`Tables::columns`]. Every other byte finds a
//! column there that holds only [`DEAD`] and [`MULTIBYTE`], and the second sends the scanner to
//! [`CharacterClasses`]. A lexer over bytes never meets [`MULTIBYTE`].
//!
//! A state's number tells its kind:
//!
//! | numbers | kind |
//! |---|---|
//! | `..FIRST_STATE` | [`DEAD`] and [`MULTIBYTE`], which are no real states. |
//! | `FIRST_STATE..first_run` | *Final*: no symbol leads on from it, so a scan need not try one. No start is final. |
//! | `first_run..first_plain` | *Run*: it loops on itself, and `common_runs` or `runs` says on which bytes. |
//! | `first_plain..` | Any other. |
//!
//! Big tables hold little-endian bytes, because rustc reads one byte-string literal far faster than
//! a million integers. Every access is bounds-checked, so wrong tables cannot break memory safety.

mod characters;
mod counting;
mod endings;
mod groups;
mod keywords;
mod long_keywords;
mod mode_change;
mod neighbor;
mod runs;
mod shapes;

pub use self::characters::CharacterClasses;
pub use self::counting::{ColumnUnit, Counting};
pub use self::endings::{AtEnd, Ending, NO_MORE_CHOICES, Split, Unmatched};
pub use self::groups::*;
pub use self::keywords::{Key, KeywordHash, KeywordSlots, LONGEST_KEYWORD};
pub use self::long_keywords::{LONGEST_LISTED, LongKeywords};
pub use self::mode_change::ModeChange;
#[cfg(not(without = "incremental"))]
#[cfg(feature = "alloc")]
pub(crate) use self::neighbor::BYTE_ORDER_MARK;
pub use self::neighbor::Neighbor;
pub use self::runs::{ByteRange, CommonRun, MOST_COMMON_RUNS, Run, RunKind};
pub use self::shapes::{ModeTable, Quoted, Shape, Word};

/// A state's number.
pub type State = usize;

/// In place of a state: no match goes on through this symbol.
pub const DEAD: State = 0;
/// In place of a state: where this byte leads depends on the rest of its character.
pub const MULTIBYTE: State = 1;
/// The lowest number of a real state.
pub const FIRST_STATE: State = 2;

/// What a state accepts. Below [`SKIP`] it is the number of a rule's action.
pub type Action = u32;

/// Accepts text that is dropped without running any code.
pub const SKIP: Action = 1 << 30;
/// Accepts nothing.
pub const NOTHING: Action = SKIP + 1;
/// Accepts nothing, and lies on a cycle of such states, so a scan can fail after any distance.
pub const LOOPING: Action = SKIP + 2;
/// `CHOICES + i` accepts the first ending that holds in the list that starts at `choices[i]`.
pub const CHOICES: Action = SKIP + 3;
/// `UNLESS_KEYWORD + action` accepts with `action`, unless the text is a keyword of the mode.
pub const UNLESS_KEYWORD: Action = 1 << 31;

/// The tables of one lexer.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    /// Where the column of each byte starts.
    pub columns: &'t [[u8; 4]; 256],
    /// The class of each character beyond ASCII. Empty if the automaton reads bytes.
    pub characters: CharacterClasses<'t>,
    /// For each class, 1 if `\b` takes its characters as letters. Empty if every `\b` is ASCII.
    pub word_classes: &'t [u8],
    /// The transitions, if every state's number fits in 16 bits.
    pub narrow: &'t [[u8; 2]],
    /// The transitions otherwise.
    pub wide: &'t [[u8; 4]],
    /// The [`Action`] of each state.
    pub accepts: &'t [[u8; 4]],
    /// For each state that accepts nothing: what was accepted one byte earlier, if that is the same
    /// on every way there, or else [`NOTHING`]. Empty if it never is.
    pub earlier_accepts: &'t [[u8; 4]],
    /// For each mode, then each helper automaton: its start state after each [`Neighbor`].
    pub starts: &'t [[u8; 4]],
    /// For each mode, the [`Shape`] of the tokens that start with each byte.
    pub shapes: &'t [[[u8; 2]; 256]],
    /// What else the fast path knows about each mode.
    pub modes: &'t [ModeTable],
    /// The runs that most of the first run states have. There are at most [`MOST_COMMON_RUNS`].
    pub common_runs: &'t [CommonRun],
    /// The bytes on which each of the other run states stays.
    pub runs: &'t [Run],
    /// The keywords of all modes.
    pub keywords: KeywordSlots<'t>,
    /// Lists of indices into `endings`.
    pub choices: &'t [[u8; 4]],
    /// The ways to end a match that take more than reaching a state.
    pub endings: &'t [Ending],
    /// The rule that fires in each mode when input ends. Empty if there are none at all.
    pub at_end: &'t [Option<AtEnd>],
    /// The rule of each mode for text that no pattern matches. Empty if there are none at all.
    pub unmatched: &'t [Option<Unmatched>],
    /// The named groups of the rules.
    pub groups: GroupTables<'t>,
    /// How lines and columns are counted.
    pub counting: Counting,
    /// Whether U+2028 and U+2029 end lines too.
    pub separators_end_lines: bool,
    /// The length of a column.
    pub state_count: usize,
    /// The first run state.
    pub first_run: State,
    /// The first state of no special kind.
    pub first_plain: State,
    /// Whether any start state depends on the symbol before the token.
    pub anchored: bool,
    /// Whether any action may reject its match.
    pub rejects: bool,
    /// What becomes of a byte-order mark that opens the input.
    pub opening_mark: OpeningMark,
}

impl Tables<'static> {
    /// Generated code takes from here each part that its lexer does not use.
    pub const EMPTY: Self = Self {
        columns: &[[0; 4]; 256],
        characters: CharacterClasses {
            branches: &[],
            leaves: &[],
            ranges: &[],
        },
        word_classes: &[],
        narrow: &[],
        wide: &[],
        accepts: &[],
        earlier_accepts: &[],
        starts: &[],
        shapes: &[],
        modes: &[],
        common_runs: &[],
        runs: &[],
        keywords: KeywordSlots {
            keys: &[],
            case_bits: &[],
            folds_unicode: &[],
            actions: &[],
            displacements: &[],
            long: LongKeywords {
                long_entries: &[],
                long_text: &[],
            },
        },
        choices: &[],
        endings: &[],
        at_end: &[],
        unmatched: &[],
        groups: GroupTables::EMPTY,
        counting: Counting::USUAL,
        separators_end_lines: false,
        state_count: 0,
        first_run: 0,
        first_plain: 0,
        anchored: false,
        rejects: false,
        opening_mark: OpeningMark::Skip,
    };
}

/// What a lexer does with a byte-order mark that opens its input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OpeningMark {
    /// The input starts after it.
    #[default]
    Skip,
    /// Some rule names it, so it is skipped only if no rule matches there.
    SkipUnmatched,
    /// It is a character like any other.
    Keep,
}

/// Views a byte string as cells of `N` bytes.
pub const fn cells<const N: usize>(bytes: &[u8]) -> &[[u8; N]] {
    bytes.as_chunks().0
}

/// Views a byte string as rows of 256 cells.
pub const fn rows<const N: usize>(bytes: &[u8]) -> &[[[u8; N]; 256]] {
    cells(bytes).as_chunks().0
}

/// Views a byte string as one such row.
pub const fn row<const N: usize>(bytes: &[u8]) -> &[[u8; N]; 256] {
    &rows(bytes)[0]
}

/// The number in a cell. Unoptimised, `from_le_bytes` would be a call. Optimised, the shifts would
/// not always become one load.
#[inline(always)]
pub(crate) fn number(cell: &[u8; 2]) -> u16 {
    if cfg!(debug_assertions) {
        cell[0] as u16 | (cell[1] as u16) << 8
    } else {
        u16::from_le_bytes(*cell)
    }
}

#[inline(always)]
pub(crate) fn wide_number(cell: &[u8; 4]) -> u32 {
    if cfg!(debug_assertions) {
        cell[0] as u32 | (cell[1] as u32) << 8 | (cell[2] as u32) << 16 | (cell[3] as u32) << 24
    } else {
        u32::from_le_bytes(*cell)
    }
}

impl Tables<'_> {
    #[inline(always)]
    pub(crate) fn has_groups(&self) -> bool {
        // A debug build would make a call of `is_empty`.
        matches!(self.groups.rules, [_, ..])
    }

    #[inline(always)]
    pub(crate) fn has_keywords(&self) -> bool {
        matches!(self.keywords.actions, [_, ..])
    }

    /// Where `class` leads from `state`.
    #[inline(always)]
    pub(crate) fn transition(&self, state: State, class: u8) -> State {
        self.cell(class as usize * self.state_count + state)
    }

    #[inline(always)]
    fn cell(&self, cell: usize) -> State {
        #[cfg(feature = "count-steps")]
        crate::steps::add(1);
        #[allow(
            clippy::comparison_to_empty,
            reason = "unoptimised, `is_empty` is a call"
        )]
        if let [] = self.wide {
            number(&self.narrow[cell]) as State
        } else {
            wide_number(&self.wide[cell]) as State
        }
    }

    /// Where `byte` leads from `state`, which may be [`MULTIBYTE`].
    #[inline(always)]
    pub(crate) fn step(&self, state: State, byte: u8) -> State {
        self.cell(wide_number(&self.columns[byte as usize]) as usize + state)
    }

    /// The state and the offset after the symbol at `at`, if there is one and it leads on.
    #[inline]
    pub(crate) fn follow(&self, state: State, bytes: &[u8], at: usize) -> Option<(State, usize)> {
        let (next, len) = match self.step(state, *bytes.get(at)?) {
            MULTIBYTE => {
                let (class, len) = self.characters.any_class_at(bytes, at);
                (self.transition(state, class), len)
            }
            next => (next, 1),
        };
        (next != DEAD).then_some((next, at + len))
    }

    /// Whether no symbol leads on from `state`.
    #[inline(always)]
    pub(crate) fn is_final(&self, state: State) -> bool {
        state < self.first_run
    }

    #[inline(always)]
    pub(crate) fn accept(&self, state: State) -> Action {
        wide_number(&self.accepts[state])
    }

    /// The state in which a mode or a helper automaton starts.
    #[inline(always)]
    pub(crate) fn start(&self, automaton: usize, after: Neighbor) -> State {
        let cell = automaton * Neighbor::ALL.len() + after as usize;
        wide_number(&self.starts[cell]) as State
    }
}
