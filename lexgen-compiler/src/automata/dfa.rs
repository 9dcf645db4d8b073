//! Deterministic automata.

use super::ByTarget;
use super::alphabet::Alphabet;
use super::ids::{ClassId, Label, StateId};
use super::nfa::Nfa;
use super::symbols::{Symbol, SymbolSet, Units};
use super::visited::Visited;

/// Stands in a row where no transition is.
pub(super) const NO_STATE: StateId = StateId(u32::MAX);

/// A deterministic finite automaton. It has no dead state: such a transition is simply missing.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// A lexer has a start for each mode and context. The public methods use the first.
    pub starts: Vec<StateId>,
    /// What each state accepts, the winner first.
    pub labels: Vec<Vec<Label>>,
    /// A row for each state, with a cell for each class.
    pub(super) transitions: Vec<StateId>,
}

impl Dfa {
    /// How many states it has.
    pub fn state_count(&self) -> usize {
        self.labels.len()
    }

    /// Its states, in order.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.starts[0]
    }

    /// Whether `state` accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.labels
            .get(state.index())
            .is_some_and(|labels| !labels.is_empty())
    }

    /// Where `symbol` leads from `state`, if anywhere.
    pub fn transition(&self, state: StateId, symbol: char) -> Option<StateId> {
        let is_known = self.alphabet.units == Units::Characters || u8::try_from(symbol).is_ok();
        (is_known && state.index() < self.state_count()).then(|| self.step(state, symbol.into()))?
    }

    /// Whether `text` is in the language.
    pub fn accepts(&self, text: &str) -> bool {
        let end = text
            .chars()
            .try_fold(self.start(), |state, symbol| self.transition(state, symbol));
        end.is_some_and(|state| self.is_accepting(state))
    }

    /// The same automaton, as an NFA.
    pub fn to_nfa(&self) -> Nfa {
        self.to_nfa_with(|labels| labels.first().copied())
    }

    pub(super) fn to_nfa_with(&self, label: impl Fn(&[Label]) -> Option<Label>) -> Nfa {
        let mut nfa = Nfa::new(self.alphabet.units);
        nfa.states.resize(self.state_count(), Default::default());
        nfa.starts.clone_from(&self.starts);
        for state in self.states() {
            nfa.state_mut(state).label = label(&self.labels[state.index()]);
            for (target, symbols) in self.edges(state) {
                nfa.add_arc(state, &symbols, target);
            }
        }
        nfa
    }

    /// The same automaton, with its states numbered as they come in `order`, which has them all.
    pub fn reordered(&self, order: &[StateId]) -> Self {
        let mut result = Self::new(self.alphabet.clone());
        let mut new_ids = vec![NO_STATE; order.len()];
        for old in order {
            new_ids[old.index()] = result.add_state(self.labels[old.index()].clone());
        }
        let renamed = |old: &StateId| new_ids.get(old.index()).copied().unwrap_or(NO_STATE);
        result.starts = self.starts.iter().map(renamed).collect();
        result.transitions = order
            .iter()
            .flat_map(|&old| self.row(old))
            .map(renamed)
            .collect();
        result
    }

    pub(super) fn new(alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            starts: Vec::new(),
            labels: Vec::new(),
            transitions: Vec::new(),
        }
    }

    pub(super) fn add_state(&mut self, labels: Vec<Label>) -> StateId {
        self.labels.push(labels);
        self.transitions
            .resize(self.labels.len() * self.alphabet.len(), NO_STATE);
        StateId::new(self.labels.len() - 1)
    }

    #[inline(always)]
    pub(super) fn row(&self, state: StateId) -> &[StateId] {
        &self.transitions[state.index() * self.alphabet.len()..][..self.alphabet.len()]
    }

    #[inline(always)]
    pub fn next(&self, state: StateId, class: ClassId) -> Option<StateId> {
        let target = self.transitions[state.index() * self.alphabet.len() + class.index()];
        if target.0 == NO_STATE.0 {
            None
        } else {
            Some(target)
        }
    }

    #[inline(always)]
    pub(crate) fn set_next(&mut self, state: StateId, class: ClassId, target: StateId) {
        self.transitions[state.index() * self.alphabet.len() + class.index()] = target;
    }

    pub fn step(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.next(state, self.alphabet.class_of(symbol))
    }

    /// Where the transitions of `state` lead. A target may come more than once.
    pub fn targets(&self, state: StateId) -> Vec<StateId> {
        let (mut targets, mut last) = (Vec::new(), NO_STATE);
        for &target in self.row(state) {
            if target.0 != last.0 && target.0 != NO_STATE.0 {
                targets.push(target);
                last = target;
            }
        }
        targets
    }

    /// The symbols that lead from `state` to each of its targets.
    pub fn edges(&self, state: StateId) -> Vec<(StateId, SymbolSet)> {
        let mut edges = ByTarget::default();
        for (&target, symbols) in self.row(state).iter().zip(self.alphabet.classes()) {
            if target != NO_STATE {
                edges.add(target, symbols.ranges());
            }
        }
        edges.finish()
    }

    /// The states that can be reached from `starts`, nearest first.
    pub(crate) fn breadth_first(&self, starts: &[StateId]) -> Vec<StateId> {
        let mut visited = Visited::new(self.state_count());
        let mut is_new = |state: &StateId| visited.is_first_visit(*state);
        let mut order: Vec<StateId> = starts.iter().copied().filter(&mut is_new).collect();
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            order.extend(self.targets(state).into_iter().filter(&mut is_new));
            done += 1;
        }
        order
    }
}
