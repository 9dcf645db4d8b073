//! Shortens the way of a tagged automaton through its token.
//!
//! The token is known to match, so nothing has to be checked. A symbol that leads nowhere cannot
//! occur, which lets a run take it in, and a state from which all symbols lead the same way need not
//! read one. For `(?<key>[a-z]+) = (?<value>.*)` that leaves: find the blank, note two offsets, and stop.

use super::byte_runs;
use super::order::ByteView;
use crate::automata::{ClassId, Move, Source, TaggedDfa, TaggedState};
use lexgen_runtime::tables::Run;

/// A step goes no further, which bounds its list of moves.
const LONGEST_STEP: usize = 64;

pub(super) struct Shortcuts<'a> {
    dfa: &'a TaggedDfa,
    bytes: &'a ByteView,
    /// For each state, the bytes that it passes over.
    pub(super) runs: Vec<Option<Run>>,
    /// For each state, a class that stands for any symbol that can come after its run.
    pub(super) only_classes: Vec<Option<ClassId>>,
    /// For each state, the results, if the rest of the token cannot change them.
    pub(super) certain_results: Vec<Option<&'a [Source]>>,
}

/// One transition, and those that must follow it.
pub(super) struct LongStep<'a> {
    pub(super) next: usize,
    /// The moves of each, with how many bytes come before it.
    pub(super) moves: Vec<(usize, &'a [Move])>,
    /// How many bytes they take, or 0 for one symbol of any length.
    pub(super) len: usize,
}

impl<'a> Shortcuts<'a> {
    pub(super) fn new(dfa: &'a TaggedDfa, bytes: &'a ByteView) -> Self {
        let states = || dfa.states.iter().enumerate();
        let mut shortcuts = Self {
            dfa,
            bytes,
            runs: states()
                .map(|(number, state)| widest_run(state, number, bytes))
                .collect(),
            only_classes: Vec::new(),
            certain_results: certain_results(dfa),
        };
        shortcuts.only_classes = (0..dfa.states.len())
            .map(|number| shortcuts.only_class(number))
            .collect();
        shortcuts
    }

    pub(super) fn step(&self, state: usize, class: ClassId) -> Option<LongStep<'a>> {
        let (next, moves) = self.dfa.states[state].steps[class.index()].as_ref()?;
        let mut step = LongStep {
            next: *next,
            moves: vec![(0, moves)],
            len: usize::from(self.can_take_one_byte(class, *next)),
        };
        while (1..LONGEST_STEP).contains(&step.len) {
            let state = &self.dfa.states[step.next];
            let must_go_on = state.results.is_none() && self.runs[step.next].is_none();
            let forced = self.only_classes[step.next].filter(|_| must_go_on);
            let Some((next, moves)) = forced.and_then(|class| state.steps[class.index()].as_ref())
            else {
                break;
            };
            step.moves.push((step.len, moves));
            step.next = *next;
            step.len += 1;
        }
        step.moves.retain(|(_, moves)| !moves.is_empty());
        Some(step)
    }

    /// The rest of a longer character can be left to the run of the next state.
    fn can_take_one_byte(&self, class: ClassId, next: usize) -> bool {
        !self.bytes.multibyte.contains(&class) || self.passes_beyond_ascii(next)
    }

    fn passes_beyond_ascii(&self, state: usize) -> bool {
        self.runs[state].is_some_and(|run| (0x80..=0xFF).all(|byte| run.contains(byte)))
    }

    fn only_class(&self, number: usize) -> Option<ClassId> {
        let (steps, run) = (&self.dfa.states[number].steps, self.runs[number]);
        let single_bytes = (0..=u8::MAX).zip(&self.bytes.classes);
        let stops = single_bytes.filter(|&(byte, _)| !run.is_some_and(|run| run.contains(byte)));
        let longer = self
            .bytes
            .multibyte
            .iter()
            .filter(|_| !self.passes_beyond_ascii(number));
        let mut possible = stops
            .map(|(_, class)| class)
            .chain(longer)
            .filter(|class| steps[class.index()].is_some());
        let first = *possible.clone().next()?;
        let (next, _) = steps[first.index()].as_ref()?;
        let is_alike = |&class: &ClassId| {
            steps[class.index()] == steps[first.index()] && self.can_take_one_byte(class, *next)
        };
        possible.all(is_alike).then_some(first)
    }
}

/// A state's results are certain if no move lies ahead, and all states ahead that accept agree.
fn certain_results(dfa: &TaggedDfa) -> Vec<Option<&[Source]>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Ahead<'a> {
        Nothing,
        Only(&'a [Source]),
        Uncertain,
    }
    let mut sources = vec![Vec::new(); dfa.states.len()];
    let mut pending = Vec::new();
    for (number, state) in dfa.states.iter().enumerate() {
        pending.extend(
            state
                .results
                .as_deref()
                .map(|results| (number, Ahead::Only(results))),
        );
        for (next, moves) in state.steps.iter().flatten() {
            sources[*next].push(number);
            if !moves.is_empty() {
                pending.push((number, Ahead::Uncertain));
            }
        }
    }
    let mut ahead = vec![Ahead::Nothing; dfa.states.len()];
    while let Some((number, learnt)) = pending.pop() {
        let merged = match ahead[number] {
            known if known == Ahead::Nothing || known == learnt => learnt,
            _ => Ahead::Uncertain,
        };
        if std::mem::replace(&mut ahead[number], merged) != merged {
            pending.extend(sources[number].iter().map(|&source| (source, merged)));
        }
    }
    let certain = |own| {
        if let Ahead::Only(results) = own {
            Some(results)
        } else {
            None
        }
    };
    ahead.into_iter().map(certain).collect()
}

/// A run of the bytes on which the state stays with no move, and of those that cannot occur.
fn widest_run(state: &TaggedState, number: usize, bytes: &ByteView) -> Option<Run> {
    let stays = |step: &(usize, Vec<Move>)| step.0 == number && step.1.is_empty();
    state.steps.iter().flatten().find(|step| stays(step))?;
    byte_runs::fit(&bytes.all_with(|class| state.steps[class.index()].as_ref().is_none_or(stays)))
}
