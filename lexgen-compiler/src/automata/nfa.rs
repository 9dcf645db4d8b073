//! Nondeterministic automata.

use regex_syntax::hir::Look;
use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::ids::{Label, SetId, StateId};
use super::symbols::{SymbolSet, Units};
use super::visited::Visited;

/// A nondeterministic finite automaton, which may have ε-arcs.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub units: Units,
    /// A lexer has a start for each mode and context. The public methods use the first.
    pub starts: Vec<StateId>,
    pub(crate) states: Vec<State>,
    sets: Vec<SymbolSet>,
    set_ids: FxHashMap<SymbolSet, SetId>,
    arc_count: usize,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The preferred target first.
    pub(crate) epsilon: Vec<StateId>,
    pub(crate) arcs: Vec<Arc>,
    pub label: Option<Label>,
    /// A condition on the ε-arcs. None is left once assertions are resolved.
    pub(crate) assertion: Option<Look>,
    /// The start or end of a group, in an automaton that is made to find groups.
    pub(crate) mark: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub(crate) set: SetId,
    pub(crate) target: StateId,
}

impl Nfa {
    /// How many states it has.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// Its states, in order.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.starts[0]
    }

    /// Whether `state` accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.states
            .get(state.index())
            .is_some_and(|state| state.label.is_some())
    }

    pub fn new(units: Units) -> Self {
        Self {
            units,
            starts: Vec::new(),
            states: Vec::new(),
            sets: Vec::new(),
            set_ids: FxHashMap::default(),
            arc_count: 0,
        }
    }

    /// States and symbol arcs together, which is what the limit counts.
    pub(crate) fn size(&self) -> usize {
        self.states.len() + self.arc_count
    }

    #[inline(always)]
    pub(crate) fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    pub fn state_mut(&mut self, id: StateId) -> &mut State {
        &mut self.states[id.index()]
    }

    pub fn sets(&self) -> &[SymbolSet] {
        &self.sets
    }

    /// The classes of symbols that its arcs tell apart.
    pub(crate) fn alphabet(&self) -> Alphabet {
        Alphabet::new(self.units, self.sets.iter())
    }

    pub(crate) fn set(&self, id: SetId) -> &SymbolSet {
        &self.sets[id.index()]
    }

    pub fn add_state(&mut self) -> StateId {
        self.push_state(State::default())
    }

    pub fn add_epsilon(&mut self, from: StateId, to: StateId) {
        self.state_mut(from).epsilon.push(to);
    }

    pub fn add_arc(&mut self, from: StateId, symbols: &SymbolSet, target: StateId) {
        if !symbols.is_empty() {
            let set = self.intern(symbols);
            self.state_mut(from).arcs.push(Arc { set, target });
            self.arc_count += 1;
        }
    }

    pub(crate) fn intern(&mut self, symbols: &SymbolSet) -> SetId {
        if let Some(&id) = self.set_ids.get(symbols) {
            return id;
        }
        let id = SetId::new(self.sets.len());
        self.sets.push(symbols.clone());
        self.set_ids.insert(symbols.clone(), id);
        id
    }

    pub(super) fn push_state(&mut self, state: State) -> StateId {
        self.arc_count += state.arcs.len();
        self.states.push(state);
        StateId::new(self.states.len() - 1)
    }

    /// Moves in the states of `other`, and returns its starts under their new numbers.
    pub(crate) fn append(
        &mut self,
        other: Self,
        mut relabel: impl FnMut(Label) -> Label,
    ) -> Vec<StateId> {
        let offset = self.states.len();
        let sets: Vec<_> = other.sets.iter().map(|set| self.intern(set)).collect();
        for mut state in other.states {
            state.shift(offset);
            for arc in &mut state.arcs {
                arc.set = sets[arc.set.index()];
            }
            state.label = state.label.map(&mut relabel);
            self.push_state(state);
        }
        other
            .starts
            .iter()
            .map(|start| StateId::new(start.index() + offset))
            .collect()
    }

    /// The same states, with arcs that read nothing outside `alphabet`.
    pub fn restricted_to(&self, alphabet: &SymbolSet) -> Self {
        self.with_arcs(|arc| self.set(arc.set).intersection(alphabet))
    }

    /// The same states and ε-arcs, with each other arc reading what `symbols_of` gives for it.
    pub(super) fn with_arcs(&self, symbols_of: impl Fn(&Arc) -> SymbolSet) -> Self {
        let mut result = Self::new(self.units);
        result.starts.clone_from(&self.starts);
        for state in &self.states {
            let copy = result.push_state(State {
                arcs: Vec::new(),
                ..state.clone()
            });
            for arc in &state.arcs {
                result.add_arc(copy, &symbols_of(arc), arc.target);
            }
        }
        result
    }

    /// The automaton of the same strings read backwards, which accepts with `label`.
    pub(crate) fn reversed(&self, label: Label) -> Self {
        let mut reversed = Self::new(self.units);
        reversed.states.resize(self.states.len(), State::default());
        let start = reversed.add_state();
        reversed.starts.push(start);
        reversed.state_mut(self.start()).label = Some(label);
        for (id, state) in self.states().zip(&self.states) {
            for &target in &state.epsilon {
                reversed.add_epsilon(target, id);
            }
            for arc in &state.arcs {
                reversed.add_arc(arc.target, self.set(arc.set), id);
            }
            if state.label.is_some() {
                reversed.add_epsilon(start, id);
            }
        }
        reversed
    }

    /// For each state, whether a path leads from it to one for which `is_goal` holds.
    pub(crate) fn leads_to(&self, is_goal: impl Fn(&State) -> bool) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for source in self.states() {
            for target in self.state(source).targets() {
                sources[target.index()].push(source);
            }
        }
        let mut visited = Visited::new(self.states.len());
        let mut pending: Vec<StateId> = self
            .states()
            .filter(|&state| is_goal(self.state(state)))
            .collect();
        while let Some(state) = pending.pop() {
            if visited.is_first_visit(state) {
                pending.extend(&sources[state.index()]);
            }
        }
        visited.into_flags()
    }

    /// For each state, whether a path leads to it from one of `from`.
    pub(crate) fn reachable(&self, from: impl IntoIterator<Item = StateId>) -> Vec<bool> {
        let mut visited = Visited::new(self.states.len());
        let mut pending: Vec<StateId> = from.into_iter().collect();
        while let Some(state) = pending.pop() {
            if visited.is_first_visit(state) {
                pending.extend(self.state(state).targets());
            }
        }
        visited.into_flags()
    }
}

impl State {
    fn targets(&self) -> impl Iterator<Item = StateId> {
        self.epsilon
            .iter()
            .copied()
            .chain(self.arcs.iter().map(|arc| arc.target))
    }

    /// Adds `offset` to every target.
    pub(super) fn shift(&mut self, offset: usize) {
        for target in self
            .epsilon
            .iter_mut()
            .chain(self.arcs.iter_mut().map(|arc| &mut arc.target))
        {
            *target = StateId::new(target.index() + offset);
        }
    }
}
