//! Retells the subset construction, one arc of the DFA at a time.

use std::collections::HashMap;

use lexgen_compiler::diagram::{Diagram, EdgeId};

/// How one edge of a DFA follows from the ε-NFA. The states in the lists are the ε-NFA's.
pub struct SubsetStep {
    /// The edge of the DFA.
    pub edge: EdgeId,
    /// The ε-NFA's edges that leave the subset on the same symbols.
    pub followed: Vec<EdgeId>,
    /// Where those lead.
    pub reached: Vec<usize>,
    /// The ε-closure of that, which is the subset of the edge's target.
    pub closure: Vec<usize>,
    /// Whether no earlier step led to that subset.
    pub is_new: bool,
}

/// The subset of the start of `dfa`, and a step for each of its edges. `dfa` was made from `nfa`.
pub fn subset_steps(nfa: &Diagram, dfa: &Diagram) -> (Vec<usize>, Vec<SubsetStep>) {
    let names = nfa.states.iter().map(|state| state.name.as_str());
    let index_of: HashMap<&str, usize> = names.zip(0..).collect();
    let subset_of = |state: usize| -> Vec<usize> {
        let members = dfa.states[state].members.iter();
        members.map(|name| index_of[name.as_str()]).collect()
    };
    let start = dfa.starts[0].1;
    let mut is_known = vec![false; dfa.states.len()];
    is_known[start] = true;
    let mut steps = Vec::new();
    // The construction numbers each state as it finds it, so this is the order of its work.
    for (state, node) in dfa.states.iter().enumerate() {
        let subset = subset_of(state);
        for (index, edge) in node.edges.iter().enumerate() {
            let symbols = edge.symbols.as_ref().expect("a DFA has no ε-arcs");
            let followed = nfa.edges_from(&subset, |own| !own.intersection(symbols).is_empty());
            steps.push(SubsetStep {
                edge: EdgeId { state, index },
                reached: nfa.targets(&followed),
                followed,
                closure: subset_of(edge.target),
                is_new: !is_known[edge.target],
            });
            is_known[edge.target] = true;
        }
    }
    (subset_of(start), steps)
}
