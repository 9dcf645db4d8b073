//! Kleene's recurrence: from an automaton to a regular expression.
//!
//! R(i,j,k) is the strings that lead from state i to state j through none but the first k states:
//!
//! R(i,j,k) = R(i,j,k-1) + R(i,k,k-1) R(k,k,k-1)* R(k,j,k-1)

use super::derivation::{Progress, Step, Useful};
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
    let direct = |from, to| {
        let staying = if from == to {
            Regex::epsilon()
        } else {
            Regex::nothing()
        };
        useful
            .arcs
            .get(&(from, to))
            .map_or(staying.clone(), |arcs| staying.or(arcs))
    };
    let mut table: Vec<Vec<Regex>> = states
        .iter()
        .map(|&from| states.iter().map(|&to| direct(from, to)).collect())
        .collect();
    let step = |state, table: &[Vec<Regex>]| {
        let pairs = states
            .iter()
            .flat_map(|&from| states.iter().map(move |&to| (Some(from), Some(to))));
        Step {
            state,
            arcs: pairs
                .zip(table.iter().flatten())
                .map(|((from, to), regex)| (from, to, regex.clone()))
                .collect(),
        }
    };
    progress.record(|| step(None, &table));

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
        progress.record(|| step(Some(state), &table));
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
