//! Warnings that follow from the rules themselves, each with its evidence.

use std::collections::BTreeMap;

use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

use super::union::Union;
use super::{Layout, starts_of};
use crate::automata::{Dfa, ShortestPaths, StateId, Symbol, SymbolSet, Units};
use crate::finding::{Finding, Place, Warning};
use crate::runtime::__private::{ModeChange, Neighbor};
use crate::spec::{Mode, ModeId, Rule, RuleId, Spec, Trigger};
use crate::text::quoted;

/// `dfa` must still hold the labels of the rules that lose.
pub(super) fn find(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
    let mut findings = unreachable_rules(spec, union, dfa);
    findings.extend(unreachable_patternless_rules(
        spec,
        |trigger| matches!(trigger, Trigger::End { .. }),
        "end-of-input rule",
    ));
    findings.extend(unreachable_patternless_rules(
        spec,
        |trigger| matches!(trigger, Trigger::Unmatched),
        "rule for unmatched text",
    ));
    findings.extend(nothing_unmatched(spec, union, dfa));
    findings.extend(tied_priorities(spec, union, dfa));
    findings.extend(unused_modes(spec));
    findings.extend(empty_before_context(spec));
    findings.extend(unmatched_input(spec, union, dfa));
    findings
}

fn tied_priorities(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
    if !spec.warns_of_ties {
        return Vec::new();
    }
    let tie_in = |state: StateId| {
        let mut accepts = dfa.labels[state.index()]
            .iter()
            .map(|&label| union.accept(label));
        let first = accepts
            .next()
            .filter(|accept| !accept.is_conditional())?
            .rule?;
        let second = accepts
            .filter_map(|accept| accept.rule)
            .find(|&rule| rule != first)?;
        (spec.rule(first).priority == spec.rule(second).priority).then_some((first, second))
    };
    if (0..dfa.state_count()).all(|index| tie_in(StateId::new(index)).is_none()) {
        return Vec::new();
    }
    let paths = ShortestPaths::new(dfa, &dfa.starts);
    let mut ties = BTreeMap::new();
    for &state in &paths.order {
        if let Some(tie) = tie_in(state) {
            ties.entry(tie).or_insert(state);
        }
    }
    let warn = |((first, second), state): ((RuleId, RuleId), StateId)| {
        let (first, second) = (spec.rule(first), spec.rule(second));
        let example = quoted(&dfa.alphabet.units.encode(&paths.to(state).1));
        let message = format!(
            "`{}` and `{}` both match {example} at priority {}, so the earlier one wins",
            first.name(),
            second.name(),
            first.priority,
        );
        let help = format!(
            "give the one that should win `priority = {}`; a class such as `[a-z]` counts 2, where logos 0.13 and older counted 1",
            first.priority.saturating_add(1),
        );
        Finding::warning(Warning::TiedPriority, second.place.clone(), message).help(help)
    };
    ties.into_iter().map(warn).collect()
}

/// `blame` gives the rule that adds the most states.
pub(super) fn large_tables(layout: &Layout, blame: impl FnOnce() -> Place) -> Option<Finding> {
    const LARGE: usize = 2_000_000;
    (layout.bytes() > LARGE).then(|| {
        let message = format!(
            "the tables take {:.1} MB, and this rule adds the most",
            layout.bytes() as f64 / 1e6,
        );
        let help = "a counted repeat multiplies states; match more loosely, with `+` or `*`, and check the rest in the action";
        Finding::warning(Warning::LargeTables, blame(), message).help(help)
    })
}

pub(super) fn lost_groups(spec: &Spec, layout: &Layout) -> Vec<Finding> {
    let warn = |&id: &RuleId| {
        let message = "finding this rule's groups would take too large a table, so `group` gives `None` for them";
        Finding::warning(Warning::LargeTables, spec.rule(id).place.clone(), message).help(
            "let fewer of its parts match the same text, or use `+` or `*` for a counted repeat",
        )
    };
    layout
        .rules_without_their_groups()
        .iter()
        .map(warn)
        .collect()
}

fn unreachable_rules(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
    const SHADOWS_SHOWN: usize = 3;
    let mut wins: Vec<bool> = spec
        .rules
        .iter()
        .map(|rule| rule.pattern().is_none() || rule.is_implicit)
        .collect();
    for label in dfa
        .labels
        .iter()
        .flat_map(|labels| union.winners(spec, labels))
    {
        union.accept(label).rule.inspect(|rule| wins[rule.0] = true);
    }
    if wins.iter().all(|&wins| wins) {
        return Vec::new();
    }
    let paths = ShortestPaths::new(dfa, &dfa.starts);
    let mut shadows: BTreeMap<RuleId, Vec<(RuleId, StateId)>> = BTreeMap::new();
    for &state in &paths.order {
        let labels = &dfa.labels[state.index()];
        let Some(winner) = union
            .winners(spec, labels)
            .last()
            .and_then(|&label| union.accept(label).rule)
        else {
            continue;
        };
        for loser in labels
            .iter()
            .filter_map(|&label| union.accept(label).rule)
            .filter(|rule| !wins[rule.0])
        {
            let known = shadows.entry(loser).or_default();
            if known.len() < SHADOWS_SHOWN && known.iter().all(|shadow| shadow.0 != winner) {
                known.push((winner, state));
            }
        }
    }
    let warn = |(loser, shadows): (RuleId, Vec<(RuleId, StateId)>)| {
        let message = format!("the rule `{}` can never win", spec.rule(loser).name());
        let mut finding = Finding::warning(
            Warning::UnreachableRule,
            spec.rule(loser).place.clone(),
            message,
        );
        let outranked = shadows
            .iter()
            .any(|shadow| spec.rule(shadow.0).priority > spec.rule(loser).priority);
        for (winner, state) in shadows {
            let example = quoted(&dfa.alphabet.units.encode(&paths.to(state).1));
            finding = finding.related(
                spec.rule(winner).place.clone(),
                format!("`{}` takes {example}", spec.rule(winner).name()),
            );
        }
        finding.help(if outranked {
            "give it a higher priority, or remove it"
        } else {
            "move it above the rules that take its text, or remove it"
        })
    };
    shadows.into_iter().map(warn).collect()
}

/// Of the rules of one `kind`, only the first in each mode fires.
fn unreachable_patternless_rules(
    spec: &Spec,
    is_of_kind: fn(&Trigger) -> bool,
    kind: &str,
) -> Vec<Finding> {
    let mut first_in = vec![None; spec.modes.len()];
    let mut findings = Vec::new();
    for rule in spec.rules.iter().filter(|rule| is_of_kind(&rule.trigger)) {
        let earlier: Vec<_> = rule
            .modes
            .iter()
            .map(|mode| *first_in[mode.0].get_or_insert(&rule.place))
            .collect();
        if let Some(&first) = earlier.first().filter(|_| !earlier.contains(&&rule.place)) {
            let finding = Finding::warning(
                Warning::UnreachableRule,
                rule.place.clone(),
                format!("this {kind} can never fire"),
            );
            findings.push(
                finding
                    .related(first.clone(), "this one fires instead")
                    .help("move it above that rule, or remove it"),
            );
        }
    }
    findings
}

fn unused_modes(spec: &Spec) -> Vec<Finding> {
    let mut leads_to = vec![Vec::new(); spec.modes.len()];
    for rule in &spec.rules {
        if let Some(ModeChange::Begin(target) | ModeChange::Push(target)) = rule.effect.mode_change
        {
            for mode in &rule.modes {
                leads_to[mode.0].push(target);
            }
        }
    }
    let mut entered = vec![false; spec.modes.len()];
    let mut pending: Vec<ModeId> = (0..spec.modes.len())
        .filter(|&mode| mode == 0 || spec.modes[mode].is_named_in_code)
        .map(ModeId)
        .collect();
    while let Some(mode) = pending.pop() {
        if !std::mem::replace(&mut entered[mode.0], true) {
            pending.extend(&leads_to[mode.0]);
        }
    }
    let warn = |mode: &Mode| {
        Finding::warning(
            Warning::UnusedMode,
            mode.place.clone(),
            format!("nothing enters the mode `{}`", mode.name),
        )
        .help("begin or push it in a rule; if only the parser does, allow this warning")
    };
    spec.modes
        .iter()
        .zip(entered)
        .filter(|(_, entered)| !entered)
        .map(|(mode, _)| warn(mode))
        .collect()
}

fn empty_before_context(spec: &Spec) -> Vec<Finding> {
    let warn = |rule: &Rule| {
        let pattern = rule
            .pattern()
            .filter(|pattern| pattern.can_be_all_context())
            .filter(|_| rule.modes_for_empty_token().len() < rule.modes.len())?;
        let example = quoted(&shortest_match(spec, pattern.trailing.as_ref()?)?);
        let message = format!(
            "on {example} this rule would match without consuming anything, and could loop"
        );
        let finding = Finding::warning(Warning::EmptyBeforeContext, rule.place.clone(), message);
        Some(
            finding
                .help("an empty match is never a token, so the rule does not apply there; write `+` for `*` to say so"),
        )
    };
    spec.rules.iter().filter_map(warn).collect()
}

fn shortest_match(spec: &Spec, hir: &regex_syntax::hir::Hir) -> Option<Vec<u8>> {
    use crate::automata::{Encoding, Label, determinize, thompson};
    let nfa = thompson(hir, Encoding::Utf8, Label::new(0), &spec.limits, 0).ok()?;
    let (dfa, _) = determinize(&nfa, &spec.limits).ok()?;
    let paths = ShortestPaths::new(&dfa, &dfa.starts);
    let end = paths.order.iter().find(|&&state| dfa.is_accepting(state))?;
    Some(Units::Bytes.encode(&paths.to(*end).1))
}

fn unmatched_input(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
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

fn nothing_unmatched(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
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
fn gap(spec: &Spec, union: &Union, dfa: &Dfa, mode: ModeId) -> Option<(Vec<u8>, Neighbor)> {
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
    let mut by_target: BTreeMap<Option<StateId>, SymbolSet> = BTreeMap::new();
    for (class, symbols) in dfa.alphabet.ids().zip(dfa.alphabet.classes()) {
        let choices = by_target
            .entry(state.and_then(|state| dfa.next(state, class)))
            .or_default();
        *choices = choices.union(&symbols.intersection(first));
    }
    by_target.into_iter().find_map(|(target, choices)| {
        let (_, symbol) = choices.example()?;
        let mut spelling = unmatched_spelling(dfa, target, rest, is_matched)?;
        spelling.insert(0, symbol);
        Some(spelling)
    })
}
