//! From each notation to an NFA.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;

use super::{parse_regex, read_fa, regex_weight, textbook};
use crate::automata::{Encoding, Label, Nfa, ParseError, resolve_assertions, thompson};
use crate::finding::Finding;
use crate::limits::{Limit, Limits};
use crate::runtime::__private::Neighbor;

impl Nfa {
    /// The ε-NFA of the strings that a pattern in regex-syntax's dialect matches from end to end.
    ///
    /// # Errors
    ///
    /// If the pattern is faulty or passes a default limit.
    pub fn from_regex(pattern: &str) -> Result<Self, ParseError> {
        read_regex(pattern, &Limits::default()).map_err(ParseError)
    }

    /// The ε-NFA of a pattern in which `+` is union, and `ε` and `∅` are constants.
    ///
    /// # Errors
    ///
    /// If the pattern is faulty or passes a default limit.
    pub fn from_textbook(pattern: &str) -> Result<Self, ParseError> {
        read_textbook(pattern, &Limits::default()).map_err(ParseError)
    }

    /// The automaton that the text of a `.fa` file describes. Its states are in the order of their
    /// names, shorter ones first.
    ///
    /// # Errors
    ///
    /// The first faulty line.
    pub fn from_fa(text: &str) -> Result<Self, ParseError> {
        read_fa(text, &Limits::default())
            .map(|(nfa, _)| nfa)
            .map_err(|mut errors| ParseError(Box::new(errors.swap_remove(0))))
    }
}

pub(crate) fn read_regex(pattern: &str, limits: &Limits) -> Result<Nfa, Box<Finding>> {
    check_weight(pattern, limits)?;
    // Opening with `(?-u)` is how an expression over bytes is written.
    let is_over_bytes = pattern.starts_with("(?-u)");
    let hir = parse_regex(pattern, ParserBuilder::new().utf8(!is_over_bytes), limits)?;
    construct(
        &hir,
        if is_over_bytes {
            Encoding::Utf8
        } else {
            Encoding::Whole
        },
        pattern,
        limits,
    )
}

pub(crate) fn read_textbook(pattern: &str, limits: &Limits) -> Result<Nfa, Box<Finding>> {
    check_weight(pattern, limits)?;
    construct(
        &textbook::parse(pattern, limits)?,
        Encoding::Whole,
        pattern,
        limits,
    )
}

fn check_weight(pattern: &str, limits: &Limits) -> Result<(), Box<Finding>> {
    limits
        .check(Limit::Expansion, regex_weight(pattern))
        .map_err(|too_big| Finding::too_big(0..0, &too_big).into())
}

fn construct(
    hir: &Hir,
    encoding: Encoding,
    pattern: &str,
    limits: &Limits,
) -> Result<Nfa, Box<Finding>> {
    let blame = |too_big| Box::new(Finding::too_big(0..pattern.len(), &too_big));
    let nfa = thompson(hir, encoding, Label::new(0), limits, 0).map_err(blame)?;
    if hir.properties().look_set().is_empty() {
        return Ok(nfa);
    }
    // The string is the whole input, so it has an edge on both sides.
    let mut nfa = resolve_assertions(&nfa, false, limits).map_err(blame)?;
    nfa.starts.truncate(1);
    for state in &mut nfa.states {
        state.label = state
            .label
            .filter(|next| next.index() as u8 & Neighbor::Edge.bit() != 0)
            .map(|_| Label::new(0));
    }
    Ok(nfa)
}
