//! Takes the texts of a pattern out of an ε-NFA's language.
//!
//! It is the product of the NFA with the pattern's DFA. The NFA itself is never made deterministic,
//! so its assertions, the marks of its groups and its order of preference all carry over.

use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::dfa::Dfa;
use super::ids::{Label, StateId};
use super::nfa::{Nfa, State};
use super::subset_construction::determinize;
use super::thompson::{Encoding, thompson};
use crate::limits::{Limit, Limits, TooBig};

/// A state of the NFA, and one of the DFA unless that has got stuck.
type Pair = (StateId, Option<StateId>);

/// An automaton with the starts and labels of `kept`, which accepts no match of `excluded`.
pub fn subtract(
    kept: &Nfa,
    excluded: &Hir,
    encoding: Encoding,
    limits: &Limits,
) -> Result<Nfa, TooBig> {
    let excluded = thompson(excluded, encoding, Label::new(0), limits, 0)?;
    let (excluded, _) = determinize(&excluded, limits).map_err(|overflow| overflow.too_big)?;
    let product = product(kept, &excluded.minimize(), limits)?;
    Ok(without_dead_ends(&product))
}

fn product(kept: &Nfa, excluded: &Dfa, limits: &Limits) -> Result<Nfa, TooBig> {
    let mut product = Pairs {
        nfa: Nfa::new(kept.units),
        pairs: Vec::new(),
        ids: FxHashMap::default(),
    };
    for &start in &kept.starts {
        let start = product.state_for((start, Some(excluded.start())));
        product.nfa.starts.push(start);
    }
    let mut done = 0;
    while let Some(&(own, other)) = product.pairs.get(done) {
        limits.check(Limit::NfaSize, product.nfa.size())?;
        let (from, own) = (StateId::new(done), kept.state(own));
        let is_excluded = other.is_some_and(|other| excluded.is_accepting(other));
        *product.nfa.state_mut(from) = State {
            label: own.label.filter(|_| !is_excluded),
            ..without_arcs(own)
        };
        for &target in &own.epsilon {
            let target = product.state_for((target, other));
            product.nfa.add_epsilon(from, target);
        }
        let other_edges = match other {
            Some(other) if !own.arcs.is_empty() => excluded.edges(other),
            _ => Vec::new(),
        };
        for arc in &own.arcs {
            let mut left_over = kept.set(arc.set).clone();
            for (other_target, symbols) in &other_edges {
                let shared = left_over.intersection(symbols);
                if !shared.is_empty() {
                    left_over = left_over.difference(symbols);
                    let target = product.state_for((arc.target, Some(*other_target)));
                    product.nfa.add_arc(from, &shared, target);
                }
            }
            let target = product.state_for((arc.target, None));
            product.nfa.add_arc(from, &left_over, target);
        }
        done += 1;
    }
    Ok(product.nfa)
}

/// An automaton that has a state for each pair that has been asked for.
struct Pairs {
    nfa: Nfa,
    pairs: Vec<Pair>,
    ids: FxHashMap<Pair, StateId>,
}

impl Pairs {
    fn state_for(&mut self, pair: Pair) -> StateId {
        *self.ids.entry(pair).or_insert_with(|| {
            self.pairs.push(pair);
            self.nfa.add_state()
        })
    }
}

/// Keeps only the starts, and the states on a path from one to a match. In any other a scanner
/// would read on in vain: after the `*/` of `(?~"*/")`, to the end of the input.
fn without_dead_ends(nfa: &Nfa) -> Nfa {
    let is_reached = nfa.reachable(nfa.starts.iter().copied());
    let leads_on = nfa.leads_to(|state| state.label.is_some());
    let mut trimmed = Nfa::new(nfa.units);
    let mut new_ids = Vec::new();
    for (index, state) in nfa.states.iter().enumerate() {
        let is_useful = is_reached[index] && leads_on[index];
        new_ids.push(is_useful.then(|| trimmed.push_state(without_arcs(state))));
    }
    for (state, from) in nfa.states.iter().zip(&new_ids) {
        let Some(from) = *from else { continue };
        for target in &state.epsilon {
            if let Some(target) = new_ids[target.index()] {
                trimmed.add_epsilon(from, target);
            }
        }
        for arc in &state.arcs {
            if let Some(target) = new_ids[arc.target.index()] {
                trimmed.add_arc(from, nfa.set(arc.set), target);
            }
        }
    }
    for start in &nfa.starts {
        let start = new_ids[start.index()].unwrap_or_else(|| trimmed.add_state());
        trimmed.starts.push(start);
    }
    trimmed
}

fn without_arcs(state: &State) -> State {
    State {
        epsilon: Vec::new(),
        arcs: Vec::new(),
        ..*state
    }
}
