//! The way from an automaton to a regular expression, with names on the states.

use lexgen_compiler::automata::{Regex, StateId, Step};

/// A regular expression, and how it came about.
pub struct Derivation {
    /// The answer.
    pub regex: Regex,
    /// The steps, if they were asked for.
    pub steps: Vec<DerivationStep>,
}

/// One step of state elimination, or one table of Kleene's recurrence.
pub struct DerivationStep {
    /// The state that paths may now pass through, or `None` for the arcs at the outset.
    pub state: Option<String>,
    /// The arcs that changed or, for Kleene's recurrence, the whole table row by row.
    pub arcs: Vec<RegexArc>,
}

/// The strings that lead from one state to another.
pub struct RegexArc {
    /// `None` for the start that state elimination adds.
    pub from: Option<String>,
    /// `None` for the end that it adds.
    pub to: Option<String>,
    /// The strings.
    pub regex: Regex,
}

impl DerivationStep {
    pub(crate) fn new(step: Step, name: &dyn Fn(StateId) -> String) -> Self {
        let named = |(from, to, regex): (Option<StateId>, Option<StateId>, Regex)| RegexArc {
            from: from.map(name),
            to: to.map(name),
            regex,
        };
        Self {
            state: step.state.map(name),
            arcs: step.arcs.into_iter().map(named).collect(),
        }
    }
}
