//! Draws the generalized NFA after each step of state elimination.

use std::collections::BTreeMap;

use super::DerivationStep;
use lexgen_compiler::automata::{Regex, Units};
use lexgen_compiler::diagram::{Diagram, Edge, EdgeId, Node};
use lexgen_runtime::__private::Neighbor;

/// A generalized NFA. Its edges carry regular expressions, so no text can walk through it.
pub struct GeneralizedNfa {
    /// The automaton. Its first state is the added start, and its last is the added end.
    pub diagram: Diagram,
    /// The edges that the last step added or changed.
    pub changed: Vec<EdgeId>,
}

/// The names of two states. `None` is the added start as a source, and the added end as a target.
type Ends<'a> = (Option<&'a str>, Option<&'a str>);

/// The automaton after each of `steps`, which are those of state elimination.
pub fn generalized_nfas(
    steps: &[DerivationStep],
    write: impl Fn(&Regex) -> String,
) -> Vec<GeneralizedNfa> {
    let mut arcs: BTreeMap<Ends<'_>, String> = BTreeMap::new();
    let mut automata = Vec::new();
    for (done, step) in steps.iter().enumerate() {
        if let Some(gone) = step.state.as_deref() {
            arcs.retain(|&(from, to), _| from != Some(gone) && to != Some(gone));
        }
        let mut changed = Vec::new();
        for arc in &step.arcs {
            let ends = (arc.from.as_deref(), arc.to.as_deref());
            arcs.insert(ends, write(&arc.regex));
            changed.push(ends);
        }
        let later = steps[done + 1..].iter();
        let mut remaining: Vec<&str> = later.filter_map(|step| step.state.as_deref()).collect();
        remaining.sort_by_key(|name| (name.len(), *name));
        automata.push(draw(&remaining, &arcs, &changed));
    }
    automata
}

fn draw(names: &[&str], arcs: &BTreeMap<Ends<'_>, String>, changed: &[Ends<'_>]) -> GeneralizedNfa {
    let end = names.len() + 1;
    let all_names = ["start"].iter().chain(names).chain(&["accept"]);
    let node = |(index, name): (usize, &&str)| Node {
        name: name.to_string(),
        is_accepting: index == end,
        rule: None,
        members: Vec::new(),
        edges: Vec::new(),
    };
    let mut states: Vec<Node> = all_names.enumerate().map(node).collect();
    let index_of = |name: Option<&str>| Some(1 + names.iter().position(|&own| Some(own) == name)?);
    let mut changed_edges = Vec::new();
    for (ends, label) in arcs {
        let state = index_of(ends.0).unwrap_or(0);
        let edges = &mut states[state].edges;
        if changed.contains(ends) {
            let index = edges.len();
            changed_edges.push(EdgeId { state, index });
        }
        edges.push(Edge {
            label: label.clone(),
            target: index_of(ends.1).unwrap_or(end),
            symbols: None,
        });
    }
    GeneralizedNfa {
        diagram: Diagram {
            starts: vec![(None, 0)],
            states,
            members_are: None,
            units: Units::Characters,
            start_after: [0; Neighbor::ALL.len()],
        },
        changed: changed_edges,
    }
}
