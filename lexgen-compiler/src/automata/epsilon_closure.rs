//! The ε-closure: the states that can be reached without reading anything.

use super::ids::StateId;
use super::nfa::Nfa;

/// Computes closures in one automaton, reusing its memory from one to the next.
pub(super) struct Closures<'a> {
    nfa: &'a Nfa,
    /// For each state, the last round that reached it.
    reached_in: Vec<usize>,
    round: usize,
    pending: Vec<StateId>,
}

impl<'a> Closures<'a> {
    pub(super) fn new(nfa: &'a Nfa) -> Self {
        Self {
            nfa,
            reached_in: vec![0; nfa.state_count()],
            round: 0,
            pending: Vec::new(),
        }
    }

    /// The closure of `states`, depth first, which is the order of preference.
    pub(super) fn of(&mut self, states: &[StateId]) -> Vec<StateId> {
        self.round += 1;
        let (all, reached_in) = (&self.nfa.states[..], &mut self.reached_in[..]);
        let mut closure = Vec::with_capacity(2 * states.len());
        for &first in states {
            let mut next = Some(first);
            while let Some(state) = next {
                next = None;
                if reached_in[state.index()] != self.round {
                    reached_in[state.index()] = self.round;
                    closure.push(state);
                    if let [preferred, others @ ..] = all[state.index()].epsilon.as_slice() {
                        next = Some(*preferred);
                        if !others.is_empty() {
                            self.pending.extend(others.iter().rev());
                        }
                    }
                }
                if next.is_none() {
                    next = self.pending.pop();
                }
            }
        }
        closure
    }
}

impl Nfa {
    /// The states that `state` reaches by ε-arcs alone, itself among them, in order.
    ///
    /// # Panics
    ///
    /// If `state` is not one of this automaton's.
    pub fn epsilon_closure(&self, state: StateId) -> Vec<StateId> {
        let mut closure = Closures::new(self).of(&[state]);
        closure.sort_unstable();
        closure
    }

    /// The closure of each state, in order.
    pub fn epsilon_closures(&self) -> impl Iterator<Item = Vec<StateId>> {
        let mut closures = Closures::new(self);
        self.states().map(move |state| {
            let mut closure = closures.of(&[state]);
            closure.sort_unstable();
            closure
        })
    }

    /// An automaton with the same states, start and language, and no ε-arcs. A symbol leads from a
    /// state to all that ε-arcs, that symbol and more ε-arcs led to, and a state accepts if its
    /// closure holds one that did.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on an NFA's size.
    pub fn without_epsilon(&self) -> Result<Self, super::TooBig> {
        self.without_epsilon_within(&crate::limits::Limits::default())
    }

    pub fn without_epsilon_within(
        &self,
        limits: &crate::limits::Limits,
    ) -> Result<Self, super::TooBig> {
        let mut result = Self::new(self.units);
        result.states.resize(self.state_count(), Default::default());
        result.starts.clone_from(&self.starts);
        let mut closures = Closures::new(self);
        let mut work = 0;
        for (state, closure) in self.states().zip(self.epsilon_closures()) {
            let members = closure.iter().map(|&member| self.state(member));
            result.state_mut(state).label = members.clone().filter_map(|member| member.label).min();
            let mut arcs = Vec::new();
            for arc in members.flat_map(|member| &member.arcs) {
                arcs.extend(
                    closures
                        .of(&[arc.target])
                        .into_iter()
                        .map(|target| (target, arc.set)),
                );
                limits.check(crate::limits::Limit::NfaSize, work + arcs.len())?;
            }
            work += arcs.len() + closure.len();
            limits.check(crate::limits::Limit::NfaSize, work)?;
            arcs.sort_unstable();
            arcs.dedup();
            for (target, set) in arcs {
                result.add_arc(state, self.set(set), target);
            }
        }
        Ok(result)
    }

    /// The automaton without ε-arcs, less the arcs into states that it has no use for: those that
    /// only ε-arcs entered, and those from which nothing is accepted.
    pub fn without_epsilon_trimmed(
        &self,
        limits: &crate::limits::Limits,
    ) -> Result<Self, super::TooBig> {
        let leads_on = self.leads_to(|state| state.label.is_some());
        let mut is_useful = vec![false; self.state_count()];
        for arc in self.states.iter().flat_map(|state| &state.arcs) {
            is_useful[arc.target.index()] = leads_on[arc.target.index()];
        }
        let whole = self.without_epsilon_within(limits)?;
        Ok(whole.with_arcs(|arc| {
            if is_useful[arc.target.index()] {
                whole.set(arc.set).clone()
            } else {
                super::SymbolSet::default()
            }
        }))
    }

    /// Takes the empty string out of the language.
    pub fn remove_empty_string(&mut self) {
        for index in 0..self.starts.len() {
            let closure = self.epsilon_closure(self.starts[index]);
            let arcs = closure
                .iter()
                .flat_map(|&member| self.state(member).arcs.clone())
                .collect();
            self.starts[index] = self.push_state(super::nfa::State {
                arcs,
                ..Default::default()
            });
        }
    }

    /// Whether it accepts a string of at least one symbol.
    pub(crate) fn accepts_nonempty(&self) -> bool {
        let first_arcs = Closures::new(self)
            .of(&self.starts)
            .into_iter()
            .flat_map(|state| &self.state(state).arcs);
        let reached = self.reachable(first_arcs.map(|arc| arc.target));
        self.states
            .iter()
            .zip(reached)
            .any(|(state, reached)| reached && state.label.is_some())
    }
}
