//! State elimination: from an automaton to a regular expression.
//!
//! A generalized NFA has regular expressions on its arcs, a new start and a new end. Taking out a
//! state `q` adds `(p→q)(q→q)*(q→r)` to each arc `p→r` around it. When only the start and the end
//! are left, the arc between them is the answer.

use std::collections::{BTreeMap, BTreeSet};

use super::derivation::{Progress, Step, Useful};
use super::ids::StateId;
use super::nfa::Nfa;
use super::regex::Regex;
use crate::limits::TooBig;

/// A state, or `None` for the new start as a source and the new end as a target.
type Node = Option<StateId>;

#[derive(Default)]
struct Generalized {
    outgoing: BTreeMap<Node, BTreeMap<Node, Regex>>,
    incoming: BTreeMap<Node, BTreeSet<Node>>,
}

pub(super) fn to_regex(
    nfa: &Nfa,
    useful: Useful,
    progress: &mut Progress<'_>,
) -> Result<Regex, TooBig> {
    let mut first_arcs: Vec<_> = useful
        .arcs
        .into_iter()
        .map(|((from, to), regex)| (Some(from), Some(to), regex))
        .collect();
    for &state in &useful.states {
        if state == nfa.start() {
            first_arcs.insert(0, (None, Some(state), Regex::epsilon()));
        }
        if nfa.is_accepting(state) {
            first_arcs.push((Some(state), None, Regex::epsilon()));
        }
    }
    let mut graph = Generalized::default();
    for (from, to, regex) in &first_arcs {
        graph.set(*from, *to, regex.clone());
    }
    progress.record(|| Step {
        state: None,
        arcs: first_arcs,
    });

    let mut costs: BTreeMap<StateId, _> = useful
        .states
        .iter()
        .map(|&state| (state, graph.cost(state)))
        .collect();
    let mut cheapest_first: BTreeSet<_> =
        costs.iter().map(|(&state, &cost)| (cost, state)).collect();
    while let Some((_, state)) = cheapest_first.pop_first() {
        let arcs = graph.eliminate(Some(state), progress)?;
        let neighbors: BTreeSet<StateId> = arcs
            .iter()
            .flat_map(|(from, to, _)| [*from, *to])
            .flatten()
            .collect();
        for neighbor in neighbors {
            let cost = graph.cost(neighbor);
            if let Some(old) = costs.insert(neighbor, cost) {
                cheapest_first.remove(&(old, neighbor));
            }
            cheapest_first.insert((cost, neighbor));
        }
        progress.record(|| Step {
            state: Some(state),
            arcs,
        });
    }
    Ok(graph.get(None, None))
}

impl Generalized {
    fn get(&self, from: Node, to: Node) -> Regex {
        self.outgoing
            .get(&from)
            .and_then(|arcs| arcs.get(&to))
            .cloned()
            .unwrap_or_else(Regex::nothing)
    }

    fn set(&mut self, from: Node, to: Node, regex: Regex) {
        self.outgoing.entry(from).or_default().insert(to, regex);
        self.incoming.entry(to).or_default().insert(from);
    }

    /// How much longer all arcs together get if `state` goes (Delgado and Morais's weight), then
    /// the length of its own arcs, so that a long chain is joined in balanced halves.
    fn cost(&self, state: StateId) -> (usize, usize) {
        let node = Some(state);
        let others = |other: &&Node| **other != node;
        let lens_in: Vec<_> = self.incoming[&node]
            .iter()
            .filter(others)
            .map(|&from| self.get(from, node).len)
            .collect();
        let lens_out: Vec<_> = self.outgoing[&node]
            .keys()
            .filter(others)
            .map(|&to| self.get(node, to).len)
            .collect();
        let (len_in, len_out) = (
            lens_in.iter().sum::<usize>(),
            lens_out.iter().sum::<usize>(),
        );
        let more_paths = lens_in.len() * lens_out.len() - 1;
        let growth = len_in * (lens_out.len() - 1)
            + len_out * (lens_in.len() - 1)
            + (self.get(node, node).len + 1) * more_paths;
        (growth, len_in + len_out)
    }

    /// Returns the arcs that changed.
    fn eliminate(
        &mut self,
        node: Node,
        progress: &mut Progress<'_>,
    ) -> Result<Vec<(Node, Node, Regex)>, TooBig> {
        let mut exits = self.outgoing.remove(&node).unwrap_or_default();
        let looping = exits.remove(&node).unwrap_or_else(Regex::nothing).star();
        for to in exits.keys() {
            self.incoming.entry(*to).or_default().remove(&node);
        }
        let mut changed = Vec::new();
        for from in self.incoming.remove(&node).unwrap_or_default() {
            let Some(entry) = self
                .outgoing
                .get_mut(&from)
                .and_then(|arcs| arcs.remove(&node))
            else {
                continue;
            };
            let entry = entry.then(&looping);
            for (&to, exit) in &exits {
                let regex = progress.admit(self.get(from, to).or(&entry.then(exit)))?;
                self.set(from, to, regex.clone());
                changed.push((from, to, regex));
            }
        }
        Ok(changed)
    }
}
