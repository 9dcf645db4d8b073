//! State elimination: from an automaton to a regular expression.
//!
//! A generalized NFA has regular expressions on its arcs, a new start and a new end. Taking out a
//! state `q` adds `(p→q)(q→q)*(q→r)` to each arc `p→r` around it. When only the start and the end
//! are left, the arc between them is the answer.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::derivation::{Progress, Step, Useful};
use super::ids::StateId;
use super::nfa::Nfa;
use super::regex::Regex;
use crate::limits::TooBig;

/// A state, or `None` for the new start as a source and the new end as a target.
type Node = Option<StateId>;

/// Every arc ends up in the answer, and simplifying wins little of it back. So arcs that have
/// together grown by this many times the limit are given up, long before one of them passes it.
const GROWTH_PER_CHARACTER: usize = 20;

#[derive(Default)]
struct Generalized {
    nodes: FxHashMap<Node, Arcs>,
    /// The length of all arcs together.
    total_len: usize,
}

/// The arcs at one node. Their lengths are summed as they change, since a node may have thousands.
#[derive(Default)]
struct Arcs {
    /// To other nodes.
    exits: BTreeMap<Node, Regex>,
    /// The other nodes that have an arc to this one.
    sources: BTreeSet<Node>,
    looping: Option<Regex>,
    len_in: usize,
    len_out: usize,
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
        graph.add(*from, *to, regex.clone());
    }
    let first_len = graph.total_len;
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
        progress.check_len(graph.total_len.saturating_sub(first_len) / GROWTH_PER_CHARACTER)?;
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
    Ok(graph.take(None, None))
}

impl Generalized {
    fn at(&mut self, node: Node) -> &mut Arcs {
        self.nodes.entry(node).or_default()
    }

    /// Adds an arc where there is none.
    fn add(&mut self, from: Node, to: Node, regex: Regex) {
        self.total_len += regex.len;
        if from == to {
            self.at(from).looping = Some(regex);
            return;
        }
        let target = self.at(to);
        target.sources.insert(from);
        target.len_in += regex.len;
        let source = self.at(from);
        source.len_out += regex.len;
        source.exits.insert(to, regex);
    }

    /// Removes an arc, and gives what it carried: ∅ if there is none.
    fn take(&mut self, from: Node, to: Node) -> Regex {
        let source = self.at(from);
        let arc = if from == to {
            source.looping.take()
        } else {
            source.exits.remove(&to)
        };
        let Some(regex) = arc else {
            return Regex::nothing();
        };
        if from != to {
            source.len_out -= regex.len;
            let target = self.at(to);
            target.sources.remove(&from);
            target.len_in -= regex.len;
        }
        self.total_len -= regex.len;
        regex
    }

    /// How much longer all arcs together get if `state` goes (Delgado and Morais's weight), then
    /// the length of its own arcs, so that a long chain is joined in balanced halves.
    fn cost(&self, state: StateId) -> (usize, usize) {
        let arcs = &self.nodes[&Some(state)];
        let (entries, exits) = (arcs.sources.len(), arcs.exits.len());
        let len_of_loop = arcs.looping.as_ref().map_or(0, |regex| regex.len);
        let growth = arcs.len_in * (exits - 1)
            + arcs.len_out * (entries - 1)
            + (len_of_loop + 1) * (entries * exits - 1);
        (growth, arcs.len_in + arcs.len_out)
    }

    /// Returns the arcs that changed.
    fn eliminate(
        &mut self,
        node: Node,
        progress: &mut Progress<'_>,
    ) -> Result<Vec<(Node, Node, Regex)>, TooBig> {
        let looping = self.take(node, node).star();
        let targets: Vec<Node> = self.at(node).exits.keys().copied().collect();
        let exits: Vec<Regex> = targets.iter().map(|&to| self.take(node, to)).collect();
        let mut changed = Vec::new();
        for from in self.at(node).sources.clone() {
            let entry = self.take(from, node).then(&looping);
            for (&to, exit) in targets.iter().zip(&exits) {
                let regex = progress.admit(self.take(from, to).or(&entry.then(exit)))?;
                self.add(from, to, regex.clone());
                changed.push((from, to, regex));
            }
        }
        self.nodes.remove(&node);
        Ok(changed)
    }
}
