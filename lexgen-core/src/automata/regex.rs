//! The public face of a regular expression.

use std::fmt;

use lexgen_compiler::automata;

/// A regular expression. It displays in regex-syntax's dialect.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Regex(pub(super) automata::Regex);

impl Regex {
    /// The expression with `+` for union, and the constants `ε` and `∅`.
    pub fn to_textbook(&self) -> String {
        self.0.to_textbook()
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
