//! Which rules put a lexer outside the promise of linear time.

use crate::spec::{RuleId, Spec};

pub(super) fn exceptions(spec: &Spec) -> Vec<(RuleId, &'static str)> {
    let reason = |id: RuleId| {
        let rule = spec.rule(id);
        let pattern = rule.pattern()?;
        let mut ahead = [
            &pattern.trailing,
            &pattern.followed_by,
            &pattern.not_followed_by,
        ]
        .into_iter()
        .flatten();
        if rule.effect.may_reject {
            Some("it can reject")
        } else if rule.effect.moves_back {
            Some("it gives text back")
        } else if ahead.any(|hir| hir.properties().maximum_len().is_none()) {
            Some("it looks ahead without bound")
        } else {
            None
        }
    };
    spec.rule_ids()
        .filter_map(|id| Some((id, reason(id)?)))
        .collect()
}
