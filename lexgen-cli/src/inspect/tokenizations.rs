//! Searches all inputs for a shortest that two lexers tokenize differently.
//!
//! Longest match looks arbitrarily far ahead, so the search guesses where each match ends and
//! keeps the states of the matches that it cut short: if one of those accepts later, the guess was
//! wrong. Every input has one right sequence of guesses, which gives each symbol a role, and two
//! tokenizations are equal exactly when all roles are.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use lexgen_compiler::automata::{ClassId, Dfa, StateId, Symbol, TooBig};
use lexgen_compiler::limits::{Limit, Limits};
use lexgen_runtime::__private::Neighbor;

/// This many nodes of the search count as one state against the limit.
const NODES_PER_STATE: usize = 4;

/// One mode of a lexer.
pub(super) struct Side {
    pub(super) dfa: Dfa,
    /// What a match that ends in each state does.
    pub(super) outcomes: Vec<Option<Outcome>>,
    /// What a stretch of unmatched text does, unless each of its symbols is an error.
    pub(super) unmatched: Option<Outcome>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Skip,
    /// Equal numbers mean the same thing on both sides.
    Visible(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Skipped,
    Inside,
    Ends(usize),
    Unmatched,
}

/// One way in which a lexer might have divided the input so far.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Guess {
    current: Option<OpenMatch>,
    /// States that must never accept.
    cut_short: Vec<StateId>,
    /// After a symbol of a stretch that makes a token: whether the next must be in it too.
    stretch_goes_on: Option<bool>,
}

/// A match in progress.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct OpenMatch {
    state: StateId,
    /// Whether it is guessed to end as a skip.
    is_skip: bool,
}

impl Guess {
    /// Whether the input could end here.
    fn is_between_tokens(&self) -> bool {
        self.current.is_none() && self.stretch_goes_on != Some(true)
    }
}

/// Where the search stands after some input.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    guesses: [Guess; 2],
    before: Neighbor,
    /// Whether the two lexers have given some symbol different roles.
    has_diverged: bool,
}

pub(super) fn shortest_difference(
    sides: [&Side; 2],
    classes: &[(ClassId, Symbol)],
    limits: &Limits,
) -> Result<Option<Vec<Symbol>>, TooBig> {
    let is_anchored = sides.iter().any(|side| {
        side.dfa
            .starts
            .iter()
            .any(|&start| start != side.dfa.start())
    });
    // A class may hold a line end along with other symbols, and anchors tell those apart.
    let mut symbols: Vec<Symbol> = classes.iter().map(|class| class.1).collect();
    if is_anchored {
        symbols.extend(['\n', '\u{1}'].map(Symbol::from));
    }
    let first = Node {
        guesses: Default::default(),
        before: Neighbor::Edge,
        has_diverged: false,
    };
    let mut came_from: FxHashMap<Node, Option<(usize, Symbol)>> =
        FxHashMap::from_iter([(first.clone(), None)]);
    let mut nodes = vec![first];
    let mut done = 0;
    while let Some(node) = nodes.get(done).cloned() {
        if node.has_diverged && node.guesses.iter().all(Guess::is_between_tokens) {
            let steps = std::iter::successors(came_from[&node], |&(previous, _)| {
                came_from[&nodes[previous]]
            });
            let mut input: Vec<Symbol> = steps.map(|step| step.1).collect();
            input.reverse();
            return Ok(Some(input));
        }
        limits.check(Limit::DfaStates, nodes.len() / NODES_PER_STATE)?;
        for &symbol in &symbols {
            let before = if is_anchored && symbol != b'\n'.into() {
                Neighbor::Other
            } else {
                Neighbor::Edge
            };
            let [left, right] =
                [0, 1].map(|index| sides[index].step(&node.guesses[index], node.before, symbol));
            for ((left, left_role), (right, right_role)) in left
                .iter()
                .flat_map(|left| right.iter().map(move |right| (left, right)))
            {
                let next = Node {
                    guesses: [left.clone(), right.clone()],
                    before,
                    has_diverged: node.has_diverged || left_role != right_role,
                };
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

impl Side {
    /// Each way to go on to `after` with a symbol at which nothing matches.
    fn unmatched_ways(&self, after: Guess) -> Vec<(Guess, Role)> {
        let in_stretch = |goes_on| Guess {
            stretch_goes_on: Some(goes_on),
            ..after.clone()
        };
        match self.unmatched {
            None => vec![(after, Role::Unmatched)],
            Some(Outcome::Skip) => vec![(after, Role::Skipped)],
            Some(Outcome::Visible(token)) => {
                vec![
                    (in_stretch(true), Role::Inside),
                    (in_stretch(false), Role::Ends(token)),
                ]
            }
        }
    }

    /// Each way to go on with `symbol`, and the role that it gives the symbol.
    fn step(&self, guess: &Guess, before: Neighbor, symbol: Symbol) -> Vec<(Guess, Role)> {
        let cut_short: Vec<StateId> = guess
            .cut_short
            .iter()
            .filter_map(|&state| self.dfa.step(state, symbol))
            .collect();
        if cut_short
            .iter()
            .any(|state| self.outcomes[state.index()].is_some())
        {
            return Vec::new();
        }
        let next = |current, ended: Option<StateId>| {
            let mut cut_short: Vec<StateId> = cut_short.iter().copied().chain(ended).collect();
            cut_short.sort_unstable();
            cut_short.dedup();
            Guess {
                current,
                cut_short,
                stretch_goes_on: None,
            }
        };
        let from = guess
            .current
            .map_or(self.dfa.starts[before as usize], |current| current.state);
        let state = self.dfa.step(from, symbol);
        let outcome = state.and_then(|state| self.outcomes[state.index()]);
        let mut ways = Vec::new();
        if guess.current.is_none() && outcome.is_none() && guess.stretch_goes_on != Some(false) {
            ways = self.unmatched_ways(next(None, state));
        }
        let Some(state) = state.filter(|_| guess.stretch_goes_on != Some(true)) else {
            return ways;
        };
        for is_skip in [true, false] {
            if guess
                .current
                .is_some_and(|current| current.is_skip != is_skip)
            {
                continue;
            }
            let role_inside = if is_skip { Role::Skipped } else { Role::Inside };
            ways.push((next(Some(OpenMatch { state, is_skip }), None), role_inside));
            match (outcome, is_skip) {
                (Some(Outcome::Skip), true) => ways.push((next(None, Some(state)), Role::Skipped)),
                (Some(Outcome::Visible(token)), false) => {
                    ways.push((next(None, Some(state)), Role::Ends(token)))
                }
                _ => {}
            }
        }
        ways
    }
}
