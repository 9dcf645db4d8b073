//! Gives each rule the number of its action.
//!
//! A rule that only skips has none: the scanner passes over its text by itself. The lowest numbers
//! go to the rules that only yield a variant with no value, so that one comparison tells whether any
//! code has to run.

use crate::spec::{Rule, RuleId, Spec, Trigger};
use lexgen_runtime::tables::{Action, AtEnd, SKIP};

pub(super) struct Actions {
    /// The rule of each action.
    pub(super) rules: Vec<RuleId>,
    /// How many of those only yield a variant with no value.
    pub(super) unit_count: usize,
    /// The action of each rule, or `SKIP`.
    pub(super) of_rule: Vec<Action>,
}

impl Actions {
    pub(super) fn new(spec: &Spec) -> Self {
        let (mut rules, with_code): (Vec<RuleId>, Vec<RuleId>) = spec
            .rule_ids()
            .partition(|&id| !needs_code(spec, spec.rule(id)));
        rules.retain(|&id| spec.rule(id).effect.token.is_some());
        let unit_count = rules.len();
        rules.extend(with_code);
        debug_assert!(rules.len() < SKIP as usize);
        let mut of_rule = vec![SKIP; spec.rules.len()];
        for (action, id) in (0..).zip(&rules) {
            of_rule[id.0] = action;
        }
        Self {
            rules,
            unit_count,
            of_rule,
        }
    }

    /// The action that runs at each call for a token.
    pub(super) fn on_entry(&self, spec: &Spec) -> Option<Action> {
        let is_entry = |rule: &Rule| matches!(rule.trigger, Trigger::Entry);
        Some(self.of_rule[spec.rules.iter().position(is_entry)?])
    }

    /// Each mode's first rule for the end of input. The list is empty if no mode has one.
    pub(super) fn at_end(&self, spec: &Spec) -> Vec<Option<AtEnd>> {
        let mut of_mode = Vec::new();
        for (rule, &action) in spec.rules.iter().zip(&self.of_rule) {
            if let Trigger::End { repeats } = rule.trigger {
                of_mode.resize(spec.modes.len(), None);
                for mode in &rule.modes {
                    of_mode[mode.0].get_or_insert(AtEnd { action, repeats });
                }
            }
        }
        of_mode
    }
}

fn needs_code(spec: &Spec, rule: &Rule) -> bool {
    // For a token with groups, that code notes which rule has matched.
    let has_groups = rule.effect.token.is_some() && !rule.groups().is_empty();
    let does_more = rule.effect.code.is_some() || rule.effect.mode_change.is_some();
    spec.reports_every_match || does_more || has_groups
}
