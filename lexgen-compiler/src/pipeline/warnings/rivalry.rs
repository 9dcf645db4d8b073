//! Warnings about rules that compete for the same text.

use rustc_hash::FxHashSet;

use crate::automata::{Dfa, ShortestPaths, StateId};
use crate::finding::{Finding, Place, Warning};
use crate::pipeline::Union;
use crate::spec::{ModeId, RuleId, Spec, Trigger};
use crate::text::quoted;

const MOST_TAKERS_SHOWN: usize = 3;

/// A rule that takes some text of another, and a shortest such text in quotes.
type Taker = (RuleId, String);

pub(super) fn unreachable_rules(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
    let is_exempt = |id: RuleId| spec.rule(id).pattern().is_none() || spec.rule(id).is_implicit;
    let mut is_fine: Vec<bool> = spec.rule_ids().map(is_exempt).collect();
    for labels in &dfa.labels {
        for winner in union.rules_of(&union.winners(spec, labels)) {
            is_fine[winner.0] = true;
        }
    }
    // Examples take a search of the whole DFA, which most lexers can do without.
    if !is_fine.contains(&false) {
        return Vec::new();
    }
    let paths = ShortestPaths::new(dfa, &dfa.starts);
    let mut takers: Vec<Vec<Taker>> = vec![Vec::new(); spec.rules.len()];
    for &state in &paths.order {
        let labels = &dfa.labels[state.index()];
        let Some(winner) = union.rules_of(&union.winners(spec, labels)).next_back() else {
            continue;
        };
        for loser in union.rules_of(labels).filter(|rule| !is_fine[rule.0]) {
            let known = &mut takers[loser.0];
            if known.len() < MOST_TAKERS_SHOWN && known.iter().all(|(taker, _)| *taker != winner) {
                known.push((winner, example(dfa, &paths, state)));
            }
        }
    }
    spec.rule_ids()
        .filter(|loser| !takers[loser.0].is_empty())
        .map(|loser| never_wins(spec, loser, &takers[loser.0]))
        .collect()
}

fn never_wins(spec: &Spec, loser: RuleId, takers: &[Taker]) -> Finding {
    let loser = spec.rule(loser);
    let message = format!("the rule `{}` can never win", loser.name());
    let mut finding = Finding::warning(Warning::UnreachableRule, loser.place.clone(), message);
    let mut is_outranked = false;
    for (taker, example) in takers {
        let taker = spec.rule(*taker);
        is_outranked |= taker.priority > loser.priority;
        finding = finding.related(
            taker.place.clone(),
            format!("`{}` takes {example}", taker.name()),
        );
    }
    finding.help(if is_outranked {
        "give it a higher priority, or remove it"
    } else {
        "move it above the rules that take its text, or remove it"
    })
}

/// Of the rules of one `kind`, only the first in each mode fires.
pub(super) fn unreachable_patternless_rules(
    spec: &Spec,
    is_of_kind: fn(&Trigger) -> bool,
    kind: &str,
) -> Vec<Finding> {
    let mut first_in = vec![None; spec.modes.len()];
    let mut findings = Vec::new();
    for rule in spec.rules.iter().filter(|rule| is_of_kind(&rule.trigger)) {
        let first_of = |mode: &ModeId| *first_in[mode.0].get_or_insert(&rule.place);
        let firing: Vec<&Place> = rule.modes.iter().map(first_of).collect();
        if !firing.contains(&&rule.place)
            && let Some(&other) = firing.first()
        {
            let message = format!("this {kind} can never fire");
            let finding = Finding::warning(Warning::UnreachableRule, rule.place.clone(), message)
                .related(other.clone(), "this one fires instead")
                .help("move it above that rule, or remove it");
            findings.push(finding);
        }
    }
    findings
}

pub(super) fn tied_priorities(spec: &Spec, union: &Union, dfa: &Dfa) -> Vec<Finding> {
    let tie_in = |state: StateId| {
        let labels = &dfa.labels[state.index()];
        let best = union.accept(*labels.first()?);
        let first = best.rule.filter(|_| !best.is_conditional())?;
        let second = union.rules_of(labels).find(|&rule| rule != first)?;
        (spec.rule(first).priority == spec.rule(second).priority).then_some((first, second))
    };
    if !spec.warns_of_ties || dfa.states().all(|state| tie_in(state).is_none()) {
        return Vec::new();
    }
    let paths = ShortestPaths::new(dfa, &dfa.starts);
    let warn = |(first, second): (RuleId, RuleId), state: StateId| {
        let (first, second) = (spec.rule(first), spec.rule(second));
        let message = format!(
            "`{}` and `{}` both match {} at priority {}, so the earlier one wins",
            first.name(),
            second.name(),
            example(dfa, &paths, state),
            first.priority,
        );
        let help = format!(
            "give the one that should win `priority = {}`; \
             a class such as `[a-z]` counts 2, where logos 0.13 and older counted 1",
            first.priority.saturating_add(1),
        );
        Finding::warning(Warning::TiedPriority, second.place.clone(), message).help(help)
    };
    // The nearest state of each tie gives the shortest example.
    let (mut seen, mut findings) = (FxHashSet::default(), Vec::new());
    for &state in &paths.order {
        if let Some(tie) = tie_in(state)
            && seen.insert(tie)
        {
            findings.push(warn(tie, state));
        }
    }
    findings
}

/// A shortest text that leads to `state`, in quotes.
fn example(dfa: &Dfa, paths: &ShortestPaths, state: StateId) -> String {
    let (_, symbols) = paths.to(state);
    quoted(&dfa.alphabet.units.encode(&symbols))
}
