//! What the two ways from an automaton to a regular expression share.

use std::collections::BTreeMap;

use super::ids::StateId;
use super::nfa::Nfa;
use super::regex::Regex;
use crate::limits::{Limit, Limits, TooBig};

/// One step of either method.
pub struct Step {
    /// The state that paths may now pass through, or `None` for the arcs at the outset.
    pub state: Option<StateId>,
    /// Arcs that are new or, for Kleene, all. `None` is the added start or end.
    pub arcs: Vec<(Option<StateId>, Option<StateId>, Regex)>,
}

/// The part of an automaton that is on a path from the start to acceptance, with a regular
/// expression for each pair of states that has arcs.
pub(super) struct Useful {
    pub(super) states: Vec<StateId>,
    pub(super) arcs: BTreeMap<(StateId, StateId), Regex>,
}

/// Refuses expressions past the limits, and keeps the steps if someone wants them.
pub(super) struct Progress<'a> {
    limits: &'a Limits,
    pub(super) steps: Option<&'a mut Vec<Step>>,
    work: usize,
}

/// How many characters of intermediate results count as one of the answer against the limit.
const WORK_PER_CHARACTER: usize = 2000;

impl Nfa {
    pub(super) fn useful(&self) -> Useful {
        let (reached, leads_on) = (
            self.reachable([self.start()]),
            self.leads_to(|state| state.label.is_some()),
        );
        let is_useful = |state: StateId| reached[state.index()] && leads_on[state.index()];
        let states: Vec<_> = self.states().filter(|&state| is_useful(state)).collect();
        let mut arcs = BTreeMap::new();
        for &from in &states {
            let silent = self
                .state(from)
                .epsilon
                .iter()
                .map(|&to| (to, Regex::epsilon()));
            let reading = self
                .state(from)
                .arcs
                .iter()
                .map(|arc| (arc.target, Regex::set(self.set(arc.set).clone())));
            for (to, regex) in silent.chain(reading).filter(|&(to, _)| is_useful(to)) {
                let known = arcs.entry((from, to)).or_insert_with(Regex::nothing);
                *known = known.or(&regex);
            }
        }
        Useful { states, arcs }
    }
}

impl<'a> Progress<'a> {
    pub(super) fn new(limits: &'a Limits, steps: Option<&'a mut Vec<Step>>) -> Self {
        Self {
            limits,
            steps,
            work: 0,
        }
    }

    pub(super) fn admit(&mut self, regex: Regex) -> Result<Regex, TooBig> {
        self.spend(1 + regex.len)?;
        self.check_len(regex.len)?;
        self.limits.check(Limit::Nesting, regex.depth)?;
        Ok(regex)
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), TooBig> {
        self.work = self.work.saturating_add(work);
        self.check_len(self.work / WORK_PER_CHARACTER)
    }

    pub(super) fn check_len(&self, len: usize) -> Result<(), TooBig> {
        self.limits.check(Limit::RegexLength, len)
    }

    pub(super) fn record(&mut self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &mut self.steps {
            steps.push(step());
        }
    }
}
