//! The states that a search has been to.

use super::ids::StateId;

pub(super) struct Visited(Vec<bool>);

impl Visited {
    pub(super) fn new(state_count: usize) -> Self {
        Self(vec![false; state_count])
    }

    /// Notes a visit to `state`, and tells whether it is the first.
    pub(super) fn is_first_visit(&mut self, state: StateId) -> bool {
        let was_visited = std::mem::replace(&mut self.0[state.index()], true);
        !was_visited
    }

    /// For each state, whether it has been visited.
    pub(super) fn into_flags(self) -> Vec<bool> {
        self.0
    }
}
