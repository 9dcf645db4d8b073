//! Numbers a DFA's states by their kind, so that the scanner tells the kind with one comparison.
//!
//! First come the *final* states, from which no transition leads. Then come the *run* states, which
//! loop on a set of bytes that the vector can test; those with one of the few common runs are first
//! among them. The *plain* states are the rest.

use rustc_hash::FxHashMap;

use super::byte_runs::{self, ByteSet};
use crate::automata::{Alphabet, ClassId, Dfa, StateId, Units};
use crate::stable_sort::sorted_by_key;
use lexgen_runtime::tables::{
    Action, CommonRun, DEAD, FIRST_STATE, MOST_COMMON_RUNS, Run, SKIP, State,
};

/// The DFA's states in the order of the tables.
pub(super) struct Order {
    /// The states from `FIRST_STATE` on. Those near a start come first within each kind, which puts
    /// the hot part of each column in a few cache lines.
    pub(super) states: Vec<StateId>,
    numbers: Vec<State>,
    /// The run of each run state.
    runs: Vec<Run>,
    pub(super) common_runs: Vec<CommonRun>,
    pub(super) first_run: State,
    pub(super) first_plain: State,
}

impl Order {
    pub(super) fn new(dfa: &Dfa, bytes: &ByteView, accepts: &[Action]) -> Self {
        let (mut finals, mut with_run, mut plain) = (Vec::new(), Vec::new(), Vec::new());
        let mut run_for_bytes = FxHashMap::default();
        for state in dfa.breadth_first(&dfa.starts) {
            let targets = dfa.targets(state);
            let run = if targets.contains(&state) {
                let looping = bytes.all_with(|class| dfa.next(state, class) == Some(state));
                *run_for_bytes
                    .entry(looping)
                    .or_insert_with_key(byte_runs::fit)
            } else {
                None
            };
            match run {
                Some(run) => with_run.push((state, run)),
                None if targets.is_empty() && !dfa.starts.contains(&state) => finals.push(state),
                None => plain.push(state),
            }
        }
        let common = nearest_runs(dfa, &with_run, accepts);
        let rank = |run: &Run| {
            common
                .iter()
                .position(|other| other == run)
                .unwrap_or(common.len())
        };
        let with_run = sorted_by_key(with_run, |(_, run)| rank(run));
        let (run_states, runs): (Vec<_>, Vec<_>) = with_run.into_iter().unzip();
        let first_run = FIRST_STATE + finals.len();
        let first_plain = first_run + runs.len();
        let states_end =
            |run: &Run| first_run + runs.partition_point(|other| rank(other) <= rank(run));
        let common_runs = common
            .iter()
            .map(|run| CommonRun {
                run: *run,
                states_end: states_end(run),
            })
            .collect();
        let states = [finals, run_states, plain].concat();
        debug_assert!(first_plain <= FIRST_STATE + states.len());
        let mut numbers = vec![DEAD; dfa.state_count()];
        for (number, state) in (FIRST_STATE..).zip(&states) {
            numbers[state.index()] = number;
        }
        Self {
            states,
            numbers,
            runs,
            common_runs,
            first_run,
            first_plain,
        }
    }

    #[inline(always)]
    pub(super) fn number(&self, state: StateId) -> State {
        self.numbers[state.index()]
    }

    /// The runs of the states that have no common run.
    pub(super) fn other_runs(&self) -> &[Run] {
        let first = self
            .common_runs
            .last()
            .map_or(self.first_run, |last| last.states_end);
        &self.runs[first - self.first_run..]
    }

    pub(super) fn run(&self, state: StateId) -> Option<&Run> {
        self.runs
            .get(self.number(state).checked_sub(self.first_run)?)
    }
}

/// The first few different runs. Blanks have a shape of their own, and seldom reach their state.
fn nearest_runs(dfa: &Dfa, with_run: &[(StateId, Run)], accepts: &[Action]) -> Vec<Run> {
    let is_blank = |state: StateId| {
        accepts[state.index()] == SKIP
            && dfa
                .starts
                .iter()
                .any(|&start| dfa.step(start, b' '.into()) == Some(state))
    };
    let mut runs = Vec::new();
    for (state, run) in with_run {
        if runs.len() < MOST_COMMON_RUNS && !runs.contains(run) && !is_blank(*state) {
            runs.push(*run);
        }
    }
    runs
}

/// A DFA's alphabet, as a scanner that looks at one byte sees it.
pub(super) struct ByteView {
    /// The class of each byte that is a whole symbol: all 256, or the ASCII ones.
    pub(super) classes: Vec<ClassId>,
    /// The classes that hold characters beyond ASCII.
    pub(super) multibyte: Vec<ClassId>,
}

impl ByteView {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        let whole = if alphabet.units == Units::Bytes {
            0x100
        } else {
            0x80
        };
        let goes_beyond = |class: &ClassId| {
            alphabet.classes()[class.index()]
                .ranges()
                .last()
                .is_some_and(|range| range.1 >= whole)
        };
        Self {
            classes: (0..whole).map(|byte| alphabet.class_of(byte)).collect(),
            multibyte: alphabet.ids().filter(goes_beyond).collect(),
        }
    }

    /// The bytes whose class passes `test`. If all characters beyond ASCII do, so do all of their
    /// bytes, since a run of those can only end between two characters.
    pub(super) fn all_with(&self, test: impl Fn(ClassId) -> bool) -> ByteSet {
        let passes_beyond_ascii = self.multibyte.iter().all(|&class| test(class));
        std::array::from_fn(|byte| {
            self.classes
                .get(byte)
                .map_or(passes_beyond_ascii, |&class| test(class))
        })
    }
}
