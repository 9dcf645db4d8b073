//! Follows a text through a diagram, one symbol at a time.

use std::collections::BTreeSet;

use lexgen_compiler::automata::Symbol;
use lexgen_compiler::diagram::{Diagram, EdgeId};

/// Where a walk stands after some symbols.
pub struct WalkStep {
    /// The offset in the input just after the last symbol.
    pub end: usize,
    /// The states that it is in. There are none if no arc reads the last symbol.
    pub states: Vec<usize>,
    /// The edges that led there from the step before, ε-arcs included.
    pub edges: Vec<EdgeId>,
}

/// The steps through `input` from the offset `start` on, in the first mode.
///
/// The first step has read nothing. The last is at the end of the input, or has no states.
pub fn walk(diagram: &Diagram, input: &[u8], start: usize) -> impl Iterator<Item = WalkStep> {
    let context = diagram.units.neighbor_before(input, start);
    let first = with_closure(
        diagram,
        WalkStep {
            end: start,
            states: vec![diagram.start_after[context as usize]],
            edges: Vec::new(),
        },
    );
    std::iter::successors(Some(first), move |step| {
        if step.states.is_empty() {
            return None;
        }
        let (symbol, len) = diagram.units.symbol_at(input, step.end)?;
        Some(with_closure(
            diagram,
            read(diagram, &step.states, symbol, step.end + len),
        ))
    })
}

fn read(diagram: &Diagram, states: &[usize], symbol: Symbol, end: usize) -> WalkStep {
    let edges = diagram.edges_from(states, |symbols| symbols.contains(symbol));
    WalkStep {
        end,
        states: diagram.targets(&edges),
        edges,
    }
}

/// Adds the states that ε-arcs lead to, and those arcs.
fn with_closure(diagram: &Diagram, mut step: WalkStep) -> WalkStep {
    let mut closure: BTreeSet<usize> = step.states.iter().copied().collect();
    while let Some(state) = step.states.pop() {
        for (index, edge) in diagram.states[state].edges.iter().enumerate() {
            if edge.symbols.is_none() {
                step.edges.push(EdgeId { state, index });
                if closure.insert(edge.target) {
                    step.states.push(edge.target);
                }
            }
        }
    }
    step.states.extend(closure);
    step
}
