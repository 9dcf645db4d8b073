//! The public face of a DFA.

use lexgen_compiler::automata;

use super::{Nfa, StateId, TooBig};

/// A deterministic finite automaton. It has no dead state: such a transition is simply missing.
#[derive(Clone, Debug)]
pub struct Dfa(pub(super) automata::Dfa);

impl Dfa {
    /// How many states it has.
    pub fn state_count(&self) -> usize {
        self.0.state_count()
    }

    /// Its states, in order.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        self.0.states()
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.0.start()
    }

    /// Whether `state` accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.0.is_accepting(state)
    }

    /// Where `symbol` leads from `state`, if anywhere.
    pub fn transition(&self, state: StateId, symbol: char) -> Option<StateId> {
        self.0.transition(state, symbol)
    }

    /// Whether `text` is in the language.
    pub fn accepts(&self, text: &str) -> bool {
        self.0.accepts(text)
    }

    /// The same automaton, as an NFA.
    pub fn to_nfa(&self) -> Nfa {
        Nfa(self.0.to_nfa())
    }

    /// The DFA with the fewest states that has the same language.
    pub fn minimize(&self) -> Self {
        Self(self.0.minimize())
    }

    /// The strings that both accept.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on a DFA's states.
    pub fn intersection(&self, other: &Self) -> Result<Self, TooBig> {
        self.0.intersection(&other.0).map(Self)
    }

    /// The strings that this accepts and `other` does not.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on a DFA's states.
    pub fn difference(&self, other: &Self) -> Result<Self, TooBig> {
        self.0.difference(&other.0).map(Self)
    }

    /// The strings over the characters of `alphabet`, or over all characters, that this rejects.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on a DFA's states.
    pub fn complement(&self, alphabet: Option<&str>) -> Result<Self, TooBig> {
        self.0.complement(alphabet).map(Self)
    }

    /// Whether it accepts nothing at all.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A shortest string that only one of the two accepts, or `None` if they are equivalent.
    ///
    /// # Errors
    ///
    /// If comparing them would pass the default limit on a DFA's states.
    pub fn counterexample(&self, other: &Self) -> Result<Option<String>, TooBig> {
        self.0.counterexample(&other.0)
    }
}
