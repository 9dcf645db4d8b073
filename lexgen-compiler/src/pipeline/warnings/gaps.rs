//! Warnings about input that no pattern matches, or about the lack of any.

use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

use crate::automata::{ByTarget, Dfa, StateId, Symbol, SymbolSet, Units};
use crate::finding::{Finding, Warning};
use crate::pipeline::{Union, starts_of};
use crate::spec::{Mode, ModeId, Rule, Spec, Trigger};
use crate::text::quoted;
use lexgen_runtime::tables::Neighbor;

/// Where the author asked that some rule match any input, a warning for each mode that has a gap.
pub(super) fn unmatched_input(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
    let Some(place) = &spec.must_match_all else {
        return Vec::new();
    };
    let rules_for_unmatched = spec.rules_for_unmatched();
    let warn = |(index, mode): (usize, &Mode)| {
        let (example, before) = gap(spec, union, dfa, ModeId(index))?;
        let context = if before == Neighbor::Edge {
            ""
        } else {
            " in the middle of a line"
        };
        let message = format!(
            "no rule matches {}{context} in the mode `{}`",
            quoted(&example),
            mode.name
        );
        let finding = Finding::warning(Warning::UnmatchedInput, place.clone(), message);
        Some(finding.help(format!("add a last rule such as `<{}>.|\\n`", mode.name)))
    };
    let modes = spec.modes.iter().enumerate();
    modes
        .filter(|&(index, _)| rules_for_unmatched[index].is_none())
        .filter_map(warn)
        .collect()
}

/// A warning for each rule for unmatched text whose modes have no gap.
pub(super) fn nothing_unmatched(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
    let any_may_reject = spec.rules.iter().any(|rule| rule.effect.may_reject);
    let is_needless = |rule: &&Rule| {
        let has_no_gap = |&mode: &ModeId| gap(spec, union, dfa, mode).is_none();
        matches!(rule.trigger, Trigger::Unmatched)
            && !any_may_reject
            && rule.modes.iter().all(has_no_gap)
    };
    let warn = |rule: &Rule| {
        let message = "this rule can never fire, since some pattern matches any input";
        Finding::warning(Warning::UnreachableRule, rule.place.clone(), message)
            .help("remove it, or the rule that matches any character")
    };
    spec.rules.iter().filter(is_needless).map(warn).collect()
}

/// An input that no pattern of `mode` matches, and what must come before it. If every input of one
/// character is matched then so is every input, so only those are tried.
pub(crate) fn gap(
    spec: &Spec,
    union: &Union,
    dfa: &Dfa,
    mode: ModeId,
) -> Option<(Vec<u8>, Neighbor)> {
    let units = dfa.alphabet.units;
    let spellings = spellings_of_one_character(spec, units);
    let is_matched = |state: StateId| {
        let mut accepts = dfa.labels[state.index()]
            .iter()
            .map(|&label| union.accept(label));
        accepts.any(|accept| !accept.is_conditional())
    };
    [Neighbor::Edge, Neighbor::Other]
        .into_iter()
        .find_map(|before| {
            let start = starts_of(&dfa.starts, mode.0)[before as usize];
            let mut examples = spellings
                .iter()
                .filter_map(|sets| unmatched_spelling(dfa, Some(start), sets, &is_matched));
            Some((units.encode(&examples.next()?), before))
        })
}

/// The ways to spell any one character of the input, each a set for each of its symbols.
fn spellings_of_one_character(spec: &Spec, units: Units) -> Vec<Vec<SymbolSet>> {
    if spec.reads_bytes {
        return vec![vec![units.all()]];
    }
    let ascii = SymbolSet::range(0, 0x7F);
    if units == Units::Characters {
        return vec![vec![ascii.clone()], vec![units.all().difference(&ascii)]];
    }
    let as_set = |bytes: &Utf8Range| SymbolSet::range(bytes.start.into(), bytes.end.into());
    let sequences = Utf8Sequences::new('\0', char::MAX);
    sequences
        .map(|sequence| sequence.as_slice().iter().map(as_set).collect())
        .collect()
}

/// A symbol from each of `sets`, such that they do not lead from `state` to a match.
fn unmatched_spelling(
    dfa: &Dfa,
    state: Option<StateId>,
    sets: &[SymbolSet],
    is_matched: &impl Fn(StateId) -> bool,
) -> Option<Vec<Symbol>> {
    let Some((first, rest)) = sets.split_first() else {
        return (!state.is_some_and(is_matched)).then(Vec::new);
    };
    let (mut dead_ends, mut by_target) = (SymbolSet::default(), ByTarget::default());
    for (class, symbols) in dfa.alphabet.ids().zip(dfa.alphabet.classes()) {
        let choices = symbols.intersection(first);
        match state.and_then(|state| dfa.next(state, class)) {
            Some(target) => by_target.add(target, choices.ranges()),
            None => dead_ends = dead_ends.union(&choices),
        }
    }
    let spell_via = |target: Option<StateId>, choices: &SymbolSet| {
        let (_, symbol) = choices.example()?;
        let mut spelling = unmatched_spelling(dfa, target, rest, is_matched)?;
        spelling.insert(0, symbol);
        Some(spelling)
    };
    spell_via(None, &dead_ends).or_else(|| {
        let edges = by_target.finish();
        edges
            .iter()
            .find_map(|(target, choices)| spell_via(Some(*target), choices))
    })
}
