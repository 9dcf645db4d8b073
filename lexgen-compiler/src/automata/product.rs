//! The product construction, and the operations on languages that rest on it.

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::ids::{ClassId, Label, StateId};
use super::shortest::ShortestPaths;
use super::symbols::{Symbol, SymbolSet, Units};
use crate::limits::{Limit, Limits, TooBig};

/// A state of each automaton, or `None` where it has got stuck.
pub(crate) type Pair = [Option<StateId>; 2];

/// Two automata that read the same input side by side.
pub struct Product {
    /// None of its states accepts.
    pub dfa: Dfa,
    pub pairs: Vec<Pair>,
}

impl Product {
    /// Starts from each two starts that have the same index.
    pub fn new(sides: [&Dfa; 2], limits: &Limits) -> Result<Self, TooBig> {
        let alphabet = common_alphabet(sides);
        // For each common class, the class of each side that it is a part of.
        let mut own_classes = Vec::new();
        for set in alphabet.classes() {
            let (member, _) = set.ranges()[0];
            own_classes.push(sides.map(|side| class_in(side, member)));
        }
        let mut product = Self {
            dfa: Dfa::new(alphabet),
            pairs: Vec::new(),
        };
        let mut ids = FxHashMap::default();
        let mut id_of = |pair: Pair, product: &mut Self| {
            *ids.entry(pair).or_insert_with(|| {
                product.pairs.push(pair);
                product.dfa.add_state(Vec::new())
            })
        };
        for (&left, &right) in sides[0].starts.iter().zip(&sides[1].starts) {
            let start = id_of([Some(left), Some(right)], &mut product);
            product.dfa.starts.push(start);
        }
        let mut done = 0;
        while let Some(&pair) = product.pairs.get(done) {
            limits.check(Limit::DfaStates, product.pairs.len())?;
            for (class, own) in product.dfa.alphabet.ids().zip(&own_classes) {
                let next = [0, 1].map(|side| sides[side].next(pair[side]?, own[side]?));
                if next != [None, None] {
                    let target = id_of(next, &mut product);
                    product.dfa.set_next(StateId::new(done), class, target);
                }
            }
            done += 1;
        }
        Ok(product)
    }
}

fn common_alphabet(sides: [&Dfa; 2]) -> Alphabet {
    let all_bytes = sides.iter().all(|side| side.alphabet.units == Units::Bytes);
    let units = if all_bytes {
        Units::Bytes
    } else {
        Units::Characters
    };
    Alphabet::new(units, sides.iter().flat_map(|side| side.alphabet.classes()))
}

/// `None` for a symbol that an automaton over bytes cannot read.
fn class_in(dfa: &Dfa, symbol: Symbol) -> Option<ClassId> {
    let can_read = dfa.alphabet.units == Units::Characters || symbol <= 0xFF;
    can_read.then(|| dfa.alphabet.class_of(symbol))
}

impl Dfa {
    /// The strings that both accept.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on a DFA's states.
    pub fn intersection(&self, other: &Self) -> Result<Self, TooBig> {
        self.combine(other, |mine, theirs| mine && theirs, &Limits::default())
    }

    /// The strings that this accepts and `other` does not.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on a DFA's states.
    pub fn difference(&self, other: &Self) -> Result<Self, TooBig> {
        self.combine(other, |mine, theirs| mine && !theirs, &Limits::default())
    }

    /// The strings over the characters of `alphabet`, or over all characters, that this rejects.
    ///
    /// # Errors
    ///
    /// If the result would pass the default limit on a DFA's states.
    pub fn complement(&self, alphabet: Option<&str>) -> Result<Self, TooBig> {
        let symbols = alphabet.map_or_else(|| Units::Characters.all(), SymbolSet::of_characters);
        Self::any_string(Units::Characters, &symbols).difference(self)
    }

    /// Whether it accepts nothing at all.
    pub fn is_empty(&self) -> bool {
        self.shortest_symbols().is_none()
    }

    /// A shortest string that only one of the two accepts, or `None` if they are equivalent.
    ///
    /// # Errors
    ///
    /// If comparing them would pass the default limit on a DFA's states.
    pub fn counterexample(&self, other: &Self) -> Result<Option<String>, TooBig> {
        self.counterexample_within(other, &Limits::default())
    }

    pub fn counterexample_within(
        &self,
        other: &Self,
        limits: &Limits,
    ) -> Result<Option<String>, TooBig> {
        let only_one = self.combine(other, |mine, theirs| mine != theirs, limits)?;
        Ok(only_one
            .shortest_symbols()
            .map(|symbols| symbols.into_iter().filter_map(char::from_u32).collect()))
    }

    /// The automaton of every string over `symbols`.
    pub fn any_string(units: Units, symbols: &SymbolSet) -> Self {
        let mut dfa = Self::new(Alphabet::new(units, [symbols].into_iter()));
        let state = dfa.add_state(vec![Label::new(0)]);
        dfa.starts.push(state);
        for class in dfa.alphabet.classes_in(symbols) {
            dfa.set_next(state, class, state);
        }
        dfa
    }

    /// `keep` says from the two verdicts whether to accept, and must refuse what both refuse.
    pub fn combine(
        &self,
        other: &Self,
        keep: impl Fn(bool, bool) -> bool,
        limits: &Limits,
    ) -> Result<Self, TooBig> {
        let Product { mut dfa, pairs } = Product::new([self, other], limits)?;
        for (labels, [mine, theirs]) in dfa.labels.iter_mut().zip(pairs) {
            let self_accepts = mine.is_some_and(|state| self.is_accepting(state));
            let other_accepts = theirs.is_some_and(|state| other.is_accepting(state));
            if keep(self_accepts, other_accepts) {
                labels.push(Label::new(0));
            }
        }
        Ok(dfa)
    }

    fn shortest_symbols(&self) -> Option<Vec<Symbol>> {
        let paths = ShortestPaths::new(self, &[self.start()]);
        paths
            .order
            .iter()
            .find(|&&state| self.is_accepting(state))
            .map(|&state| paths.to(state).1)
    }
}
