//! Searches for a shortest text in which two patterns put a group in different places.
//!
//! For each bound of each group, both tagged automata read the same text. The search guesses one
//! offset, and follows which registers of each hold it. The places differ if the bound can end up
//! at the guessed offset in one automaton and not in the other.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use lexgen_compiler::automata::{
    self, Alphabet, Encoding, Move, Nfa, Source, Symbol, TaggedDfa, TooBig,
};
use lexgen_compiler::groups::named_groups;
use lexgen_compiler::limits::{Limit, Limits};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    /// Each automaton's state, and its registers that hold the guessed offset.
    sides: [(usize, BTreeSet<usize>); 2],
    has_guessed: bool,
}

/// Both patterns must have the same names. Only a text that both match counts.
pub(super) fn shortest_difference(
    patterns: [&Hir; 2],
    encoding: Encoding,
    limits: &Limits,
) -> Result<Option<Vec<u8>>, TooBig> {
    let nfa_of = |side: usize| automata::thompson_with_marks(patterns[side], encoding, limits);
    let nfas = [nfa_of(0)?, nfa_of(1)?];
    let alphabet = Alphabet::new(encoding.units(), nfas.iter().flat_map(Nfa::sets));
    let marks = patterns.map(|pattern| {
        let mut groups = named_groups(pattern);
        groups.sort_by(|a, b| a.name.cmp(&b.name));
        groups.into_iter().flat_map(|group| group.marks)
    });
    let mut differences = Vec::new();
    let [first_marks, second_marks] = marks;
    for marks in first_marks.zip(second_marks) {
        let dfa_of = |side: usize, mark| {
            automata::determinize_tagged(
                &nfas[side],
                &FxHashMap::from_iter([(mark, 0)]),
                &alphabet,
                limits,
            )
        };
        differences.extend(search(
            [dfa_of(0, marks.0)?, dfa_of(1, marks.1)?],
            &alphabet,
            limits,
        )?);
    }
    let shortest = differences.into_iter().min_by_key(Vec::len);
    Ok(shortest.map(|symbols| alphabet.units.encode(&symbols)))
}

fn search(
    dfas: [TaggedDfa; 2],
    alphabet: &Alphabet,
    limits: &Limits,
) -> Result<Option<Vec<Symbol>>, TooBig> {
    let first = Node {
        sides: Default::default(),
        has_guessed: false,
    };
    let mut came_from: FxHashMap<Node, Option<(usize, Symbol)>> =
        FxHashMap::from_iter([(first.clone(), None)]);
    let (mut nodes, mut done) = (vec![first], 0);
    let examples = alphabet.examples();
    while let Some(node) = nodes.get(done).cloned() {
        limits.check(Limit::DfaStates, nodes.len() / 4)?;
        let guesses: &[bool] = if node.has_guessed {
            &[false]
        } else {
            &[false, true]
        };
        if guesses
            .iter()
            .any(|&is_here| node.differs(&dfas, is_here) == Some(true))
        {
            let steps =
                std::iter::successors(came_from[&node], |&(earlier, _)| came_from[&nodes[earlier]]);
            let backwards: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect();
            return Ok(Some(backwards.into_iter().rev().collect()));
        }
        for &(class, symbol) in &examples {
            for next in guesses
                .iter()
                .filter_map(|&is_here| node.step(&dfas, class.index(), is_here))
            {
                if let Entry::Vacant(entry) = came_from.entry(next) {
                    nodes.push(entry.key().clone());
                    entry.insert(Some((done, symbol)));
                }
            }
        }
        done += 1;
    }
    Ok(None)
}

impl Node {
    /// With `is_here`, the guess is the offset that the automata are at.
    fn holds_guess(&self, side: usize, source: Source, is_here: bool) -> bool {
        match source {
            Source::Here => is_here,
            Source::Register(register) => self.sides[side].1.contains(&register),
        }
    }

    /// `None` unless both accept.
    fn differs(&self, dfas: &[TaggedDfa; 2], is_here: bool) -> Option<bool> {
        let ends_at_guess = |side: usize| {
            let results = dfas[side].states[self.sides[side].0].results.as_ref()?;
            Some(self.holds_guess(side, results[0], is_here))
        };
        Some(ends_at_guess(0)? != ends_at_guess(1)?)
    }

    fn step(&self, dfas: &[TaggedDfa; 2], class: usize, is_here: bool) -> Option<Self> {
        let step_side = |side: usize| {
            let (state, mut registers) = self.sides[side].clone();
            let (next, moves) = dfas[side].states[state].steps[class].as_ref()?;
            for &Move {
                register, source, ..
            } in moves
            {
                if self.holds_guess(side, source, is_here) {
                    registers.insert(register);
                } else {
                    registers.remove(&register);
                }
            }
            Some((*next, registers))
        };
        Some(Self {
            sides: [step_side(0)?, step_side(1)?],
            has_guessed: self.has_guessed || is_here,
        })
    }
}
