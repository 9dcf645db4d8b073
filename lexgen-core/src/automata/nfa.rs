//! The public face of an NFA.

use lexgen_compiler::automata;
use lexgen_compiler::limits::Limits;
use lexgen_compiler::notation::{read_fa, read_regex, read_textbook};

use super::{Dfa, Method, ParseError, Regex, StateId, TooBig};

/// A nondeterministic finite automaton, which may have ε-arcs.
#[derive(Clone, Debug)]
pub struct Nfa(pub(super) automata::Nfa);

impl Nfa {
    /// The ε-NFA of the strings that a pattern in regex-syntax's dialect matches from end to end.
    ///
    /// # Errors
    ///
    /// If the pattern is faulty or passes a default limit.
    pub fn from_regex(pattern: &str) -> Result<Self, ParseError> {
        read_regex(pattern, &Limits::default())
            .map(Self)
            .map_err(ParseError)
    }

    /// The ε-NFA of a pattern in which `+` is union, and `ε` and `∅` are constants.
    ///
    /// # Errors
    ///
    /// If the pattern is faulty or passes a default limit.
    pub fn from_textbook(pattern: &str) -> Result<Self, ParseError> {
        read_textbook(pattern, &Limits::default())
            .map(|(nfa, _)| Self(nfa))
            .map_err(ParseError)
    }

    /// The automaton that the text of a `.fa` file describes. Its states are in the order of their
    /// names, shorter ones first.
    ///
    /// # Errors
    ///
    /// The first faulty line.
    pub fn from_fa(text: &str) -> Result<Self, ParseError> {
        read_fa(text, &Limits::default())
            .map(|named| Self(named.nfa))
            .map_err(|mut errors| ParseError(Box::new(errors.swap_remove(0))))
    }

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

    /// The states that `state` reaches by ε-arcs alone, itself among them, in order.
    ///
    /// # Panics
    ///
    /// If `state` is not one of this automaton's.
    pub fn epsilon_closure(&self, state: StateId) -> Vec<StateId> {
        self.0.epsilon_closure(state)
    }

    /// An automaton with the same states, start and language, and no ε-arcs. A symbol leads from a
    /// state to all that ε-arcs, that symbol and more ε-arcs led to, and a state accepts if its
    /// closure holds one that did.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on an NFA's size.
    pub fn without_epsilon(&self) -> Result<Self, TooBig> {
        self.0.without_epsilon().map(Self)
    }

    /// A DFA with the same language.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on a DFA's states.
    pub fn determinize(&self) -> Result<Dfa, TooBig> {
        self.0.determinize().map(Dfa)
    }

    /// A regular expression with the same language.
    ///
    /// # Errors
    ///
    /// If it would pass the default limit of 10,000 characters, or nest too deeply.
    pub fn to_regex(&self, method: Method) -> Result<Regex, TooBig> {
        self.0.to_regex(method).map(Regex)
    }
}
