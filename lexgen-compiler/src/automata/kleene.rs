//! Kleene's recurrence: from an automaton to a regular expression.
//!
//! R(i,j,k) is the strings that lead from state i to state j through none but the first k states:
//!
//! R(i,j,k) = R(i,j,k-1) + R(i,k,k-1) R(k,k,k-1)* R(k,j,k-1)

use super::derivation::{Progress, Step, Useful};
use super::ids::StateId;
use super::nfa::Nfa;
use super::regex::Regex;
use crate::limits::TooBig;

pub(super) fn to_regex(
    nfa: &Nfa,
    useful: &Useful,
    progress: &mut Progress<'_>,
) -> Result<Regex, TooBig> {
    let states = &useful.states;
    progress.spend(states.len().saturating_pow(3))?;
    let row = |&from| states.iter().map(|&to| direct(useful, from, to)).collect();
    let mut table: Vec<Vec<Regex>> = states.iter().map(row).collect();
    progress.record(|| step(None, states, &table));

    for (k, &state) in states.iter().enumerate() {
        let (from_k, looping) = (table[k].clone(), table[k][k].star());
        for (i, row) in table.iter_mut().enumerate() {
            let into_k = row[k].then(&looping);
            if into_k.branches().is_empty() {
                continue;
            }
            for (j, cell) in row.iter_mut().enumerate() {
                let through_k = into_k.then(&from_k[j]);
                // A path that starts or ends at k is already among those through it.
                *cell = progress.admit(if i == k || j == k {
                    through_k
                } else {
                    cell.or(&through_k)
                })?;
            }
        }
        progress.record(|| step(Some(state), states, &table));
    }

    let Some(start) = states.iter().position(|&state| state == nfa.start()) else {
        return Ok(Regex::nothing());
    };
    let mut to_accepting = states
        .iter()
        .zip(&table[start])
        .filter(|(state, _)| nfa.is_accepting(**state));
    to_accepting.try_fold(Regex::nothing(), |all, (_, regex)| {
        progress.admit(all.or(regex))
    })
}

/// R(i,j,0): the arcs from one state to the other, and ε if they are the same state.
fn direct(useful: &Useful, from: StateId, to: StateId) -> Regex {
    let staying = if from == to {
        Regex::epsilon()
    } else {
        Regex::nothing()
    };
    match useful.arcs.get(&(from, to)) {
        Some(arcs) => staying.or(arcs),
        None => staying,
    }
}

/// The whole table, once paths may pass through `state`.
fn step(state: Option<StateId>, states: &[StateId], table: &[Vec<Regex>]) -> Step {
    let mut arcs = Vec::new();
    for (&from, row) in states.iter().zip(table) {
        for (&to, regex) in states.iter().zip(row) {
            arcs.push((Some(from), Some(to), regex.clone()));
        }
    }
    Step { state, arcs }
}
