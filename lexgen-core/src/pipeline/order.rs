//! Numbers a DFA's states by their kind, and adds the boundary states.

use super::{byte_runs, starts_of};
use crate::automata::{ClassId, Dfa, StateId, SymbolSet};
use crate::runtime::__private::{Action, ROW_GROUP, SETTLES_AFTER, SKIP};

/// The DFA's states in the order of the tables.
#[derive(Default)]
pub(super) struct Order {
    /// The state that each row copies. Row 0, the boundary before a byte that starts no token, and
    /// the padding at the end copy none.
    pub(super) rows: Vec<Option<StateId>>,
    pub(super) row_of: Vec<u32>,
    /// For each class, the boundary row that it leads to where it ends a token.
    restarts: Vec<u32>,
    /// For each class, where it leads from row 0.
    after_error: Vec<u32>,
    // These are the fields of `Tables` that follow from the order.
    pub(super) runs: Vec<u8>,
    pub(super) blank: Option<usize>,
    pub(super) first_final: usize,
    pub(super) first_run: usize,
    pub(super) first_plain: usize,
    pub(super) anchored: bool,
    pub(super) batched: bool,
}

impl Order {
    pub(super) fn new(
        dfa: &Dfa,
        states: &[StateId],
        accept_of: &[Action],
        reads_text: bool,
    ) -> Self {
        let is_anchored = |starts: &[StateId]| starts.iter().any(|&start| start != starts[0]);
        let first_mode = starts_of(&dfa.starts, 0);
        let anchored = dfa.starts.chunks(first_mode.len()).any(is_anchored);
        // A boundary for each byte, the error and a guess must fit in 16 bits with the rest.
        let batched =
            !is_anchored(first_mode) && states.len() + 258 + ROW_GROUP < usize::from(u16::MAX);
        let (mut finals, mut runs, mut plain) = (Vec::new(), Vec::new(), Vec::new());
        for &state in states {
            match dfa.targets(state) {
                targets if targets.is_empty() => finals.push(state),
                targets if targets.contains(&state) => runs.push(state),
                _ => plain.push(state),
            }
        }
        let is_blank = |state: &StateId| {
            let stays_as_it_starts = |class| {
                dfa.next(*state, class)
                    == dfa.next(dfa.start(), class).filter(|first| first == state)
            };
            accept_of[state.index()] == SKIP
                && !is_anchored(first_mode)
                && dfa.alphabet.ids().all(stays_as_it_starts)
        };
        // Only ASCII can be cut anywhere.
        let blank = runs.iter().copied().find(|state| {
            is_blank(state) && (0x80..=0xFF).all(|byte| dfa.step(*state, byte).is_none())
        });
        let runs: Vec<_> = runs
            .into_iter()
            .map(|state| (state, byte_runs::staying_bytes(dfa, state, reads_text)))
            .collect();
        let run_table = runs
            .iter()
            .flat_map(|(_, bytes)| byte_runs::encode(bytes))
            .collect();

        let mut rows = vec![None];
        let mut boundary = |state: Option<StateId>| {
            let state = state.filter(|_| batched);
            let row = rows
                .iter()
                .position(|&row| row == state)
                .unwrap_or_else(|| {
                    rows.push(state);
                    rows.len() - 1
                });
            row as u32
        };
        let restarts: Vec<u32> = dfa
            .alphabet
            .ids()
            .map(|class| boundary(dfa.next(dfa.start(), class)))
            .collect();
        let guess = likeliest_interior(dfa, &runs, accept_of);
        let after_error = dfa
            .alphabet
            .ids()
            .zip(&restarts)
            .map(|(class, &restart)| match guess {
                Some(guess) if dfa.next(guess, class) == Some(guess) => boundary(Some(guess)),
                _ => restart,
            });
        let after_error = after_error.collect();

        let first_final = rows.len();
        let first_run = first_final + finals.len();
        let first_plain = first_run + runs.len();
        let mut row_of = vec![0; dfa.state_count()];
        for state in finals
            .into_iter()
            .chain(runs.iter().map(|run| run.0))
            .chain(plain)
        {
            row_of[state.index()] = rows.len() as u32;
            rows.push(Some(state));
        }
        let blank = blank.map(|state| row_of[state.index()] as usize);
        rows.resize((rows.len() + 1).next_multiple_of(ROW_GROUP), None);
        Self {
            rows,
            row_of,
            restarts,
            after_error,
            runs: run_table,
            blank,
            first_final,
            first_run,
            first_plain,
            anchored,
            batched,
        }
    }

    /// Whether a few bytes of this column in a row lead from any state to one that stays on them.
    pub(super) fn settles(&self, column: &[u32]) -> bool {
        let next = |row: usize| column[row] as usize;
        let settled = |row: usize| (0..SETTLES_AFTER).fold(row, |row, _| next(row));
        (0..column.len())
            .map(settled)
            .all(|row| row >= self.first_final && next(row) == row)
    }

    /// The row that each row leads to on `class`.
    pub(super) fn column(&self, dfa: &Dfa, class: ClassId) -> Vec<u32> {
        let mut column = vec![self.restarts[class.index()]; self.rows.len()];
        let (cells, row_of, mut row) = (column.as_mut_slice(), self.row_of.as_slice(), 0);
        for state in &self.rows {
            if let Some(state) = *state
                && let Some(target) = dfa.next(state, class)
            {
                cells[row] = row_of[target.index()];
            }
            row += 1;
        }
        cells[0] = self.after_error[class.index()];
        column
    }
}

/// Where a lane most likely is when it meets a byte that starts no token. Valid input has no such
/// byte, so the lane began inside something like a string or a comment. A run that ends with its
/// line is the safest guess: if it is wrong, the next line puts it right.
fn likeliest_interior(
    dfa: &Dfa,
    runs: &[(StateId, SymbolSet)],
    accept_of: &[Action],
) -> Option<StateId> {
    let mut in_first_mode = vec![false; dfa.state_count()];
    dfa.breadth_first(&[dfa.start()])
        .iter()
        .for_each(|state| in_first_mode[state.index()] = true);
    let wide_runs = runs
        .iter()
        .filter(|(state, bytes)| in_first_mode[state.index()] && bytes.len() > 0x50);
    let merit = |(state, bytes): &&(StateId, SymbolSet)| {
        (
            dfa.step(*state, b'\n'.into()).is_none(),
            accept_of[state.index()] <= SKIP,
            bytes.len(),
        )
    };
    wide_runs.max_by_key(merit).map(|run| run.0)
}
