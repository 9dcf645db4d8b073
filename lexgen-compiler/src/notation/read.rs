//! From each notation to an NFA.

use regex_syntax::hir::Hir;

use super::look_alikes::sign_of;
use super::remark::{Remark, Remarks};
use super::{RegexParser, regex_weight, textbook};
use crate::automata::{Encoding, Label, Nfa, resolve_assertions, thompson};
use crate::finding::Finding;
use crate::limits::{Limit, Limits};
use lexgen_runtime::tables::Neighbor;

pub fn read_regex(pattern: &str, limits: &Limits) -> Result<Nfa, Box<Finding>> {
    check_weight(pattern, limits)?;
    // Opening with `(?-u)` is how an expression over bytes is written.
    let is_over_bytes = pattern.starts_with("(?-u)");
    let mut parser = RegexParser::default();
    parser.meaning.utf8(!is_over_bytes);
    let hir = parser.parse(pattern, limits)?;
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

pub fn read_textbook(pattern: &str, limits: &Limits) -> Result<(Nfa, Vec<Remark>), Box<Finding>> {
    check_weight(pattern, limits)?;
    let mut remarks = Remarks::default();
    let hir = textbook::parse(pattern, limits, &mut remarks)?;
    Ok((
        construct(&hir, Encoding::Whole, pattern, limits)?,
        remarks.0,
    ))
}

/// Notes on the textbook's signs in a pattern of regex-syntax's dialect, where they are letters.
pub fn remarks_on_regex(pattern: &str) -> Vec<Remark> {
    let mut remarks = Remarks::default();
    for (at, letter) in pattern.char_indices() {
        if !letter.is_ascii() && sign_of(letter).is_some() {
            let message = format!(
                "`{letter}` is a letter in a regex; it is a sign only in the textbook's notation"
            );
            remarks.note(at..at + letter.len_utf8(), message);
        }
    }
    remarks.0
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
