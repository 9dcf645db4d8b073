//! Warnings that follow from the rules themselves, each with its evidence.

mod gaps;
mod rivalry;

use regex_syntax::hir::Hir;

pub(super) use self::gaps::gap;
use self::gaps::{nothing_unmatched, unmatched_input};
use self::rivalry::{tied_priorities, unreachable_patternless_rules, unreachable_rules};
use super::{Layout, Union};
use crate::automata::{Dfa, Encoding, Label, ShortestPaths, Units, determinize, thompson};
use crate::finding::{Finding, Place, Warning};
use crate::spec::{Mode, ModeChange, ModeId, Rule, RuleId, Spec, Trigger};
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

/// `blame` gives the rule that adds the most states.
pub(super) fn large_tables(layout: &Layout, blame: impl FnOnce() -> Place) -> Option<Finding> {
    const LARGE: usize = 2_000_000;
    (layout.bytes() > LARGE).then(|| {
        let message = format!(
            "the tables take {:.1} MB, and this rule adds the most",
            layout.bytes() as f64 / 1e6,
        );
        let help = "a counted repeat multiplies states; \
            match more loosely, with `+` or `*`, and check the rest in the action";
        Finding::warning(Warning::LargeTables, blame(), message).help(help)
    })
}

pub(super) fn lost_groups(spec: &Spec, layout: &Layout) -> Vec<Finding> {
    let warn = |&id: &RuleId| {
        let message = "finding this rule's groups would take too large a table, \
            so `group` gives `None` for them";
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

fn unused_modes(spec: &Spec) -> Vec<Finding> {
    let mut leads_to = vec![Vec::new(); spec.modes.len()];
    for rule in &spec.rules {
        let targets = match rule.effect.mode_change {
            Some(ModeChange::Begin(target) | ModeChange::Push(target)) => vec![target],
            Some(ModeChange::BeginAndPush(saved, target)) => vec![saved, target],
            Some(ModeChange::Pop | ModeChange::TryPop) | None => continue,
        };
        for mode in &rule.modes {
            leads_to[mode.0].extend(&targets);
        }
    }
    let mut entered = vec![false; spec.modes.len()];
    let mut pending: Vec<ModeId> = (0..spec.modes.len())
        .filter(|&mode| mode == 0 || spec.modes[mode].is_named_in_code)
        .map(ModeId)
        .collect();
    while let Some(mode) = pending.pop() {
        if !entered[mode.0] {
            entered[mode.0] = true;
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
        let example = quoted(&shortest_match(spec, pattern.context()?)?);
        let message = format!(
            "on {example} this rule would match without consuming anything, and could loop"
        );
        let finding = Finding::warning(Warning::EmptyBeforeContext, rule.place.clone(), message);
        let help = "an empty match is never a token, so the rule does not apply there; \
            write `+` for `*` to say so";
        Some(finding.help(help))
    };
    spec.rules.iter().filter_map(warn).collect()
}

fn shortest_match(spec: &Spec, hir: &Hir) -> Option<Vec<u8>> {
    let nfa = thompson(hir, Encoding::Utf8, Label::new(0), &spec.limits, 0).ok()?;
    let (dfa, _) = determinize(&nfa, &spec.limits).ok()?;
    let paths = ShortestPaths::new(&dfa, &dfa.starts);
    let end = paths.order.iter().find(|&&state| dfa.is_accepting(state))?;
    Some(Units::Bytes.encode(&paths.to(*end).1))
}
