//! An automaton with names on everything, ready to be drawn or listed.

mod formats;

use std::collections::BTreeMap;

use crate::automata::{Label, Nfa, StateId, SymbolSet};
use crate::notation::write_set;
use crate::pipeline::{Compiled, Union, starts_of};
use crate::runtime::__private::Neighbor;
use crate::spec::Spec;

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
    /// A symbol, class or `ε`, and the target.
    pub edges: Vec<(String, usize)>,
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

    /// Also returns which states it shows: for a lexer, unless `shows_all`, those that modes reach.
    pub(crate) fn new(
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
        let mut written: BTreeMap<SymbolSet, String> = BTreeMap::new();
        let node = |&id: &StateId| {
            let state = nfa.state(id);
            let mut by_target: BTreeMap<StateId, SymbolSet> = BTreeMap::new();
            for arc in &state.arcs {
                let symbols = by_target.entry(arc.target).or_default();
                *symbols = symbols.union(nfa.set(arc.set));
            }
            let mut edges: Vec<_> = state
                .epsilon
                .iter()
                .map(|&target| (EPSILON.to_owned(), index_of(target)))
                .collect();
            let mut by_symbols: Vec<_> = by_target
                .into_iter()
                .map(|(target, symbols)| (symbols, target))
                .collect();
            by_symbols.sort();
            for (symbols, target) in by_symbols {
                let label = written
                    .entry(symbols)
                    .or_insert_with_key(|symbols| write_set(symbols, nfa.units, "ε\\"));
                edges.push((label.clone(), index_of(target)));
            }
            Node {
                name: name(id),
                is_accepting: state.label.is_some(),
                rule: state.label.and_then(rule_of),
                members: Vec::new(),
                edges,
            }
        };
        let states = shown.iter().map(node).collect();
        let starts = starts
            .into_iter()
            .map(|(mode, start)| (mode, index_of(start)))
            .collect();
        (
            Self {
                starts,
                states,
                members_are: None,
            },
            shown,
        )
    }
}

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
        own.sort_by_key(|start| start.1 != by_context[Neighbor::Edge as usize]);
        starts.extend(own);
    }
    starts
}
