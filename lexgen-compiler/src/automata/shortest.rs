//! A shortest input that leads to each state of a DFA, for use as an example.

use super::dfa::Dfa;
use super::ids::StateId;
use super::symbols::Symbol;
use super::visited::Visited;

pub struct ShortestPaths {
    /// The states that can be reached, nearest first.
    pub order: Vec<StateId>,
    /// The state and symbol before each state on its path.
    previous: Vec<Option<(StateId, Symbol)>>,
}

impl ShortestPaths {
    pub fn new(dfa: &Dfa, starts: &[StateId]) -> Self {
        let examples = dfa.alphabet.examples();
        let mut visited = Visited::new(dfa.state_count());
        let mut is_new = |state: StateId| visited.is_first_visit(state);
        let mut order: Vec<StateId> = starts
            .iter()
            .copied()
            .filter(|&start| is_new(start))
            .collect();
        let mut previous = vec![None; dfa.state_count()];
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            for &(class, symbol) in &examples {
                if let Some(target) = dfa.next(state, class).filter(|&target| is_new(target)) {
                    previous[target.index()] = Some((state, symbol));
                    order.push(target);
                }
            }
            done += 1;
        }
        Self { order, previous }
    }

    /// The start from which `state` is nearest, and the symbols on the way.
    pub fn to(&self, mut state: StateId) -> (StateId, Vec<Symbol>) {
        let mut symbols = Vec::new();
        while let Some((before, symbol)) = self.previous[state.index()] {
            symbols.push(symbol);
            state = before;
        }
        symbols.reverse();
        (state, symbols)
    }
}
