//! The sizes past which lexgen refuses, so that no input makes it hang or run out of memory.

use std::fmt;

/// One thing that has a greatest size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in a `.lex` or `.fa` file.
    FileBytes,
    /// Depth of groups, repeats and definitions in a pattern, and of brackets in an action.
    Nesting,
    /// Characters in all patterns together, once definitions are expanded.
    Expansion,
    /// States and arcs of the ε-NFA.
    NfaSize,
    /// States of the DFA before it is minimized.
    DfaStates,
    /// Characters in a regular expression that is made from an automaton.
    RegexLength,
}

/// The name, the default, and what is counted.
const FACTS: [(Limit, &str, usize, &str); 6] = [
    (Limit::FileBytes, "file-bytes", 4 << 20, "bytes in the file"),
    (Limit::Nesting, "nesting", 250, "levels of nesting"),
    (
        Limit::Expansion,
        "expansion",
        1_000_000,
        "characters of patterns with their definitions expanded",
    ),
    (Limit::NfaSize, "nfa-size", 2_000_000, "NFA states and arcs"),
    (
        Limit::DfaStates,
        "dfa-states",
        100_000,
        "DFA states, or the work for as many",
    ),
    (
        Limit::RegexLength,
        "regex-length",
        10_000,
        "characters of regular expression, or the work for as many",
    ),
];

/// Recursion follows the nesting, so stacks set a bound that no user can raise.
const DEEPEST_NESTING: usize = 1000;
/// Keeps every id within 32 bits.
const GREATEST: usize = 1 << 30;

/// Something passed a limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooBig {
    limit: Limit,
    value: usize,
}

/// The value of each limit.
#[derive(Clone, Debug, Default)]
pub struct Limits([Option<usize>; FACTS.len()]);

impl Limit {
    /// Its name in `%option limit-NAME=..` and `--limit NAME=..`.
    pub fn name(self) -> &'static str {
        FACTS[self as usize].1
    }

    /// Reads a name, written with `-` or `_`.
    #[doc(hidden)]
    pub fn from_name(name: &str) -> Result<Self, String> {
        let found = FACTS
            .iter()
            .find(|facts| facts.1 == name.replace('_', "-"))
            .map(|facts| facts.0);
        found.ok_or_else(|| crate::text::unknown("limit", name, FACTS.map(|facts| facts.1)))
    }
}

impl Limits {
    /// Sets a limit, to no more than can be supported.
    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0[limit as usize] = Some(value.min(if limit == Limit::Nesting {
            DEEPEST_NESTING
        } else {
            GREATEST
        }));
    }

    /// Sets a limit that nobody has set yet.
    pub fn set_if_unset(&mut self, limit: Limit, value: usize) {
        if self.0[limit as usize].is_none() {
            self.set(limit, value);
        }
    }

    /// These limits, and those of `others` that are not set here.
    #[must_use]
    pub fn or(&self, others: &Self) -> Self {
        Self(std::array::from_fn(|limit| {
            self.0[limit].or(others.0[limit])
        }))
    }

    /// The same limits, all of them set, so that no file's own options can change them.
    pub fn fixed(&self) -> Self {
        Self(FACTS.map(|(limit, ..)| Some(self.get(limit))))
    }

    /// The greatest size that is allowed.
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize].unwrap_or(FACTS[limit as usize].2)
    }

    /// Refuses a size that is past its limit.
    pub fn check(&self, limit: Limit, size: usize) -> Result<(), TooBig> {
        let value = self.get(limit);
        if size <= value {
            Ok(())
        } else {
            Err(TooBig { limit, value })
        }
    }
}

impl TooBig {
    /// The limit that was passed.
    pub fn limit(&self) -> Limit {
        self.limit
    }
}

impl fmt::Display for TooBig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (_, name, _, counted) = FACTS[self.limit as usize];
        write!(
            f,
            "this needs more than {} {counted} (the limit `{name}`)",
            self.value
        )
    }
}

impl std::error::Error for TooBig {}
