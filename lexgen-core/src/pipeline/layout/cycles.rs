//! Finds the states in which a scan can go on for ever without being sure of a match.

use crate::automata::{Dfa, StateId};

/// For each state, whether it is on, or between, cycles of states for which `is_unsure` holds.
///
/// Peeling off the states that no other enters, and then those that enter no other, leaves them.
pub(super) fn on_unsure_cycle(dfa: &Dfa, is_unsure: impl Fn(StateId) -> bool) -> Vec<bool> {
    let mut remains: Vec<bool> = dfa.states().map(is_unsure).collect();
    let (mut forward, mut backward) = (
        vec![Vec::new(); remains.len()],
        vec![Vec::new(); remains.len()],
    );
    for state in dfa.states().filter(|state| remains[state.index()]) {
        for target in dfa
            .targets(state)
            .into_iter()
            .filter(|target| remains[target.index()])
        {
            forward[state.index()].push(target.index());
            backward[target.index()].push(state.index());
        }
    }
    for (onward, inward) in [(&forward, &backward), (&backward, &forward)] {
        let mut degree: Vec<usize> = inward
            .iter()
            .map(|from| from.iter().filter(|&&from| remains[from]).count())
            .collect();
        let mut loose: Vec<usize> = (0..remains.len())
            .filter(|&state| remains[state] && degree[state] == 0)
            .collect();
        while let Some(state) = loose.pop() {
            remains[state] = false;
            for &next in &onward[state] {
                degree[next] -= 1;
                if degree[next] == 0 && remains[next] {
                    loose.push(next);
                }
            }
        }
    }
    remains
}
