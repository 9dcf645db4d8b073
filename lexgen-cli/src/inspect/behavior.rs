//! What a rule does with a match, in terms that can be compared between two lexers.

use std::collections::BTreeSet;

use lexgen_compiler::automata::{self, Dfa, Encoding, Label, StateId, SymbolSet, thompson};
use lexgen_compiler::pipeline::Accept;
use lexgen_compiler::spec::{ModeId, Rule, Spec, Trigger};
use lexgen_runtime::__private::Split;

use super::conditions::Condition;

/// What a rule does, in terms that mean the same in both lexers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Behavior {
    token: Option<String>,
    code: Option<String>,
    /// As they are written, with the modes' names.
    mode_changes: Vec<String>,
    /// The names of its groups, if anything can ask for them.
    pub(super) groups: BTreeSet<String>,
}

/// How a match divides into a token and its trailing context.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Division {
    Head(usize),
    Tail(usize),
    /// The minimal DFA of each side, which is the same for any two equivalent patterns.
    Search([CanonicalDfa; 2]),
}

/// For each state of a minimal DFA, whether it accepts, and its edges. Equal languages give equal lists.
pub(super) type CanonicalDfa = Vec<(bool, Vec<(StateId, SymbolSet)>)>;

/// One rule that can take a match.
pub(super) type Candidate = (Behavior, Division, Condition);

/// `None` for a helper automaton.
pub(super) fn describe(spec: &Spec, accept: &Accept) -> Option<Candidate> {
    let rule = spec.rule(accept.rule?);
    let division = match accept.split {
        Split::Head(len) => Division::Head(len),
        Split::Tail(len) => Division::Tail(len),
        Split::Search { .. } => {
            let pattern = rule.pattern()?;
            Division::Search([
                canonical(spec, &pattern.token)?,
                canonical(spec, pattern.trailing.as_ref()?)?,
            ])
        }
    };
    Some((
        behavior(spec, rule),
        division,
        Condition::of(spec, rule, accept),
    ))
}

pub(super) fn canonical(spec: &Spec, hir: &regex_syntax::hir::Hir) -> Option<CanonicalDfa> {
    let nfa = thompson(hir, Encoding::Utf8, Label::new(0), &spec.limits, 0).ok()?;
    let dfa: Dfa = automata::determinize(&nfa, &spec.limits).ok()?.0.minimize();
    Some(
        dfa.states()
            .map(|state| (dfa.is_accepting(state), dfa.edges(state)))
            .collect(),
    )
}

pub(super) fn behavior(spec: &Spec, rule: &Rule) -> Behavior {
    let name = |mode: ModeId| &spec.modes[mode.0].name;
    let changes = rule.effect.mode_changes();
    let can_be_asked =
        rule.effect.token.is_some() || rule.effect.code.is_some() || spec.reports_every_match;
    let groups = rule.groups().into_iter().filter(|_| can_be_asked);
    Behavior {
        token: rule.effect.token.clone(),
        code: rule.effect.code.as_ref().map(|code| code.trim().into()),
        mode_changes: changes.map(|change| change.map(name).to_string()).collect(),
        groups: groups.map(|group| group.name).collect(),
    }
}

pub(super) fn is_skip(behavior: &Behavior) -> bool {
    behavior.token.is_none() && behavior.code.is_none() && behavior.mode_changes.is_empty()
}

pub(super) fn end_behavior(spec: &Spec, mode: ModeId) -> Option<Behavior> {
    let rule = spec
        .rules
        .iter()
        .find(|rule| matches!(rule.trigger, Trigger::End { .. }) && rule.modes.contains(&mode))?;
    Some(behavior(spec, rule)).filter(|behavior| !is_skip(behavior))
}
