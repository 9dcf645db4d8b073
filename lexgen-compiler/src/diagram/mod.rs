//! An automaton with names on everything, ready to be drawn or listed.

mod formats;

use rustc_hash::FxHashMap;

use crate::automata::{ByTarget, Label, Nfa, StateId, SymbolSet, Units};
use crate::notation::write_set;
use crate::pipeline::{Compiled, Union, starts_of};
use crate::spec::Spec;
use crate::stable_sort::sorted_by_key;
use lexgen_runtime::tables::Neighbor;

pub use self::formats::shorten;

/// The label of an ε-arc.
const EPSILON: &str = "ε";

/// States, with their arcs merged into one edge for each target.
pub struct Diagram {
    /// Each start, with the name of its mode if the automaton is a lexer's.
    pub starts: Vec<(Option<String>, usize)>,
    /// The states; edges refer to them by index.
    pub states: Vec<Node>,
    /// What the states' `members` are, if they have any.
    pub members_are: Option<&'static str>,
    pub units: Units,
    /// Where the first mode starts after each kind of [`Neighbor`].
    pub start_after: [usize; Neighbor::ALL.len()],
}

/// One state.
pub struct Node {
    /// Its name.
    pub name: String,
    /// Whether it accepts.
    pub is_accepting: bool,
    /// The rule that it accepts, in a lexer.
    pub rule: Option<String>,
    /// The states of the stage before that it stands for, or its ε-closure.
    pub members: Vec<String>,
    /// The edges that leave it.
    pub edges: Vec<Edge>,
}

/// All arcs from one state to another that read a symbol, or one ε-arc.
pub struct Edge {
    /// A symbol, a class or `ε`.
    pub label: String,
    /// The state that it leads to.
    pub target: usize,
    /// `None` for an ε-arc.
    pub symbols: Option<SymbolSet>,
}

/// Names an edge of a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeId {
    /// The state that it leaves.
    pub state: usize,
    /// Its place among that state's edges.
    pub index: usize,
}

impl Diagram {
    /// The minimal DFA of a lexer.
    pub fn of_lexer(spec: &Spec, compiled: &Compiled) -> Self {
        Self::new(
            &compiled.minimal(spec).to_nfa(),
            &|state| format!("m{}", state.index()),
            Some((spec, &compiled.union)),
            false,
        )
        .0
    }

    /// Each edge, state by state.
    pub fn edges(&self) -> impl Iterator<Item = (EdgeId, &Edge)> {
        (0..self.states.len()).flat_map(|state| self.edges_of(state))
    }

    fn edges_of(&self, state: usize) -> impl Iterator<Item = (EdgeId, &Edge)> {
        let edges = self.states[state].edges.iter().enumerate();
        edges.map(move |(index, edge)| (EdgeId { state, index }, edge))
    }

    /// The edges that leave `states` on symbols for which `is_wanted` holds.
    pub fn edges_from(
        &self,
        states: &[usize],
        is_wanted: impl Fn(&SymbolSet) -> bool,
    ) -> Vec<EdgeId> {
        let edges = states.iter().flat_map(|&state| self.edges_of(state));
        let wanted = edges.filter(|(_, edge)| edge.symbols.as_ref().is_some_and(&is_wanted));
        wanted.map(|(id, _)| id).collect()
    }

    /// Where `edges` lead, in order and each state once.
    pub fn targets(&self, edges: &[EdgeId]) -> Vec<usize> {
        let target = |id: &EdgeId| self.states[id.state].edges[id.index].target;
        let mut targets: Vec<usize> = edges.iter().map(target).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// The diagram, and the states of `nfa` that it shows. Unless it `shows_all`, those are the
    /// ones that a start leads to.
    pub fn new(
        nfa: &Nfa,
        name: &dyn Fn(StateId) -> String,
        lexer: Option<(&Spec, &Union)>,
        shows_all: bool,
    ) -> (Self, Vec<StateId>) {
        let starts = lexer.map_or_else(
            || vec![(None, nfa.start())],
            |(spec, _)| mode_starts(spec, nfa),
        );
        let reached = nfa.reachable(starts.iter().map(|start| start.1));
        let shown: Vec<StateId> = nfa
            .states()
            .filter(|state| shows_all || reached[state.index()])
            .collect();
        let index_of = |state: StateId| shown.partition_point(|&other| other < state);
        let rule_of = |label: Label| {
            lexer.and_then(|(spec, union)| {
                Some(spec.rule(union.accept(label).rule?).name().to_owned())
            })
        };
        let mut labels = FxHashMap::default();
        let node = |&id: &StateId| {
            let state = nfa.state(id);
            Node {
                name: name(id),
                is_accepting: state.label.is_some(),
                rule: state.label.and_then(rule_of),
                members: Vec::new(),
                edges: merged_edges(nfa, id, &index_of, &mut labels),
            }
        };
        let states = shown.iter().map(node).collect();
        let start_after = std::array::from_fn(|context| {
            let start = lexer.map_or(nfa.start(), |_| nfa.starts[context]);
            index_of(start)
        });
        let starts = starts
            .into_iter()
            .map(|(mode, start)| (mode, index_of(start)))
            .collect();
        (
            Self {
                starts,
                states,
                members_are: None,
                units: nfa.units,
                start_after,
            },
            shown,
        )
    }
}

/// How an edge that reads `symbols` is labelled.
pub fn label_of(symbols: &SymbolSet, units: Units) -> String {
    write_set(symbols, units, "ε\\")
}

/// The ε-arcs of `state`, and then one edge for each target of its other arcs, in the order of their
/// symbols. `labels` keeps what has been written, since a Unicode class is slow to write.
fn merged_edges(
    nfa: &Nfa,
    state: StateId,
    index_of: &impl Fn(StateId) -> usize,
    labels: &mut FxHashMap<SymbolSet, String>,
) -> Vec<Edge> {
    let state = nfa.state(state);
    let mut by_target = ByTarget::default();
    for arc in &state.arcs {
        by_target.add(arc.target, nfa.set(arc.set).ranges());
    }
    let mut by_symbols = by_target.finish();
    by_symbols.sort_unstable_by(|one, other| (&one.1, one.0).cmp(&(&other.1, other.0)));
    let silent = |&target: &StateId| Edge {
        label: EPSILON.into(),
        target: index_of(target),
        symbols: None,
    };
    let mut edges: Vec<Edge> = state.epsilon.iter().map(silent).collect();
    for (target, symbols) in by_symbols {
        let write = |symbols: &SymbolSet| label_of(symbols, nfa.units);
        edges.push(Edge {
            label: labels
                .entry(symbols.clone())
                .or_insert_with_key(write)
                .clone(),
            target: index_of(target),
            symbols: Some(symbols),
        });
    }
    edges
}

/// The start of each mode, and each other start that it has for `^` or `\b`, with their captions.
fn mode_starts(spec: &Spec, nfa: &Nfa) -> Vec<(Option<String>, StateId)> {
    let mut starts = Vec::new();
    for (index, mode) in spec.modes.iter().enumerate() {
        let by_context = starts_of(&nfa.starts, index);
        let usual = by_context[Neighbor::Other as usize];
        let contexts = [
            (Neighbor::LineFeed, "at line start"),
            (Neighbor::Edge, "at the start"),
            (Neighbor::Word, "after a word"),
            (Neighbor::WideWord, "after a word beyond ASCII"),
            (Neighbor::Return, "after \\r"),
        ];
        let mut own = vec![(Some(mode.name.clone()), usual)];
        for (context, description) in contexts {
            if own
                .iter()
                .all(|known| known.1 != by_context[context as usize])
            {
                own.push((
                    Some(format!("{}, {description}", mode.name)),
                    by_context[context as usize],
                ));
            }
        }
        // The start of the input comes first.
        let at_edge = by_context[Neighbor::Edge as usize];
        starts.extend(sorted_by_key(own, |start| usize::from(start.1 != at_edge)));
    }
    starts
}
