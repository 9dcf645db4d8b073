//! Lazy repeats, with the meaning that they have in the regex crate.
//!
//! There a pattern has one match at each place: the one that its preferences pick. Keeping each
//! subset in order of preference, and dropping all that rank below an accepting state, gives an
//! automaton whose longest match is that one.

use regex_syntax::hir::{Hir, HirKind};

use super::assertions::neighbor_symbols;
use super::ids::Label;
use super::nfa::Nfa;
use super::subset_construction::{Silencing, construct};
use crate::limits::{Limits, TooBig};

pub fn has_lazy_repeat(hir: &Hir) -> bool {
    let is_lazy = matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min));
    is_lazy || hir.kind().subs().iter().any(has_lazy_repeat)
}

/// The labels of `nfa`, and of the result, are sets of neighbours that may follow a match.
pub fn prefer_like_regex(
    mut nfa: Nfa,
    tells_wide_words: bool,
    limits: &Limits,
) -> Result<Nfa, TooBig> {
    let mut silencing = Silencing::default();
    for label in nfa
        .states
        .iter()
        .filter_map(|state| state.label)
        .collect::<Vec<_>>()
    {
        silencing.insert(
            label,
            nfa.intern(&neighbor_symbols(
                label.index() as u8,
                nfa.units,
                tells_wide_words,
            )),
        );
    }
    let (dfa, _) =
        construct(&nfa, Some(&silencing), limits).map_err(|overflow| overflow.too_big)?;
    let any_of = |labels: &[Label]| {
        labels
            .iter()
            .map(|label| label.index())
            .reduce(|a, b| a | b)
            .map(Label::new)
    };
    Ok(dfa.minimize().to_nfa_with(any_of))
}
