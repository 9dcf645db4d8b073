//! Finds the states in which a scan can go on for ever without being sure of a match.

use crate::automata::{Dfa, StateId};

/// For each state, whether it is on, or between, cycles of states for which `is_unsure` holds.
///
/// Peeling off the states that no other enters, and then those that enter no other, leaves them.
pub(super) fn on_unsure_cycle(dfa: &Dfa, is_unsure: impl Fn(StateId) -> bool) -> Vec<bool> {
    let mut remains: Vec<bool> = dfa.states().map(is_unsure).collect();
    let mut targets = vec![Vec::new(); remains.len()];
    let mut sources = vec![Vec::new(); remains.len()];
    for state in dfa.states().filter(|state| remains[state.index()]) {
        for target in dfa.targets(state) {
            if remains[target.index()] {
                targets[state.index()].push(target.index());
                sources[target.index()].push(state.index());
            }
        }
    }
    peel(&mut remains, &sources, &targets);
    peel(&mut remains, &targets, &sources);
    remains
}

/// Removes each state that has no remaining state `before` it, until there is no such state left.
fn peel(remains: &mut [bool], before: &[Vec<usize>], after: &[Vec<usize>]) {
    let count_remaining =
        |states: &Vec<usize>| states.iter().filter(|&&state| remains[state]).count();
    let mut count_before: Vec<usize> = before.iter().map(count_remaining).collect();
    let is_loose = |&state: &usize| remains[state] && count_before[state] == 0;
    let mut loose: Vec<usize> = (0..remains.len()).filter(is_loose).collect();
    while let Some(state) = loose.pop() {
        remains[state] = false;
        for &next in &after[state] {
            count_before[next] -= 1;
            if count_before[next] == 0 && remains[next] {
                loose.push(next);
            }
        }
    }
}
