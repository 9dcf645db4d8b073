//! Input: its two types, how much of it is known, and lines and columns in it.

pub(crate) mod columns;
mod position;
mod renumbering;
mod source;

pub use self::position::Position;
pub(crate) use self::position::{Counted, LineCache, Lines};
pub(crate) use self::renumbering::Renumbering;
pub use self::source::Source;
pub(crate) use self::source::boundary_before;

/// What comes after the text that a scanner holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextEnd {
    /// Nothing: the input ends here.
    Closed,
    /// The same, and the rule for the end of input has fired in the present mode.
    Announced,
    /// Text that has not arrived yet.
    Open,
    /// A failure that ends a stream. Rules see the end of input.
    Failed,
    /// Invalid UTF-8, after which a stream goes on. Rules see a character that none matches.
    Invalid,
}

impl TextEnd {
    /// Whether there is nothing more to read, and no failure to report.
    #[inline(always)]
    pub(crate) fn ends_input(self) -> bool {
        matches!(self, Self::Closed | Self::Announced)
    }
}

/// Input as the automaton sees it.
#[derive(Clone, Copy)]
pub(crate) struct Text<'s> {
    pub(crate) bytes: &'s [u8],
    pub(crate) end: TextEnd,
}

impl Text<'_> {
    /// Whether the symbol at `at` is still to come.
    #[inline(always)]
    pub(crate) fn lacks(&self, at: usize) -> bool {
        at >= self.bytes.len() && matches!(self.end, TextEnd::Open)
    }
}
