//! The error of reading a pattern or an automaton.

use std::fmt;
use std::ops::Range;

use lexgen_compiler::finding::Finding;

/// A pattern or an automaton could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(pub(crate) Box<Finding>);

impl ParseError {
    /// The bytes that are to blame.
    pub fn span(&self) -> Range<usize> {
        self.0.place.clone()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: {}", self.0.place.start, self.0.message)
    }
}

impl std::error::Error for ParseError {}
