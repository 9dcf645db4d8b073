//! Works out what a token's first byte tells about it in one mode: its *shape*.
//!
//! The scanner has a shortcut for blanks, for one kind of word such as a name, and for one kind of
//! quoted text. Each is recognised here from the DFA alone, whatever the rules are called. Any other
//! byte either is a whole token, or gives the state in which the walk through the DFA goes on.

use super::byte_runs::{self, ByteSet};
use super::order::{ByteView, Order};
use crate::automata::{ClassId, Dfa, StateId};
use lexgen_runtime::tables::{
    Action, LOOPING, ModeTable, NOTHING, Quoted, Run, SKIP, Shape, UNLESS_KEYWORD, Word,
};

pub(super) struct Shapes<'a> {
    pub(super) dfa: &'a Dfa,
    pub(super) bytes: &'a ByteView,
    pub(super) order: &'a Order,
    /// What each of the DFA's states accepts.
    pub(super) accepts: &'a [Action],
}

impl Shapes<'_> {
    /// The shape of each byte in the mode with these starts, and its table but for the keywords.
    pub(super) fn of_mode(&self, starts: &[StateId]) -> ([u16; 256], ModeTable) {
        let classes = self.dfa.alphabet.ids();
        let first_of_class: Vec<_> = classes
            .map(|class| self.first_state(starts, class))
            .collect();
        let blanks = self.blanks(&first_of_class);
        let is_blank = |byte: usize| blanks.is_some_and(|run| run.contains(byte as u8));
        let first_states: [Option<StateId>; 256] = std::array::from_fn(|byte| {
            let class = self.bytes.classes.get(byte).filter(|_| !is_blank(byte))?;
            first_of_class[class.index()]
        });
        let word = self.commonest_word(&first_states);
        let quoted = self.quoted(&first_states);

        let word_state = word.map(|word| word.state);
        let quoted_state = quoted.map(|quoted| quoted.state);
        let shapes = std::array::from_fn(|byte| match first_states[byte] {
            None if is_blank(byte) => Shape::BLANK as u16,
            None if self.starts_nothing(starts, byte) => Shape::UNMATCHED as u16,
            None => Shape::UNKNOWN as u16,
            Some(state) if word_state == Some(self.order.number(state)) => Shape::WORD as u16,
            Some(state) if quoted_state == Some(self.order.number(state)) => Shape::QUOTED as u16,
            Some(state) => self.shape_of_state(state),
        });
        let table = ModeTable {
            blanks,
            word,
            quoted,
            keywords: None,
        };
        (shapes, table)
    }

    /// The run of the bytes that are skipped wherever they stand, if the vector can test for them.
    fn blanks(&self, first_of_class: &[Option<StateId>]) -> Option<Run> {
        let starts_blank = |first: &Option<StateId>| {
            first.is_some_and(|state| self.is_blank(state, first_of_class))
        };
        let is_blank_class: Vec<bool> = first_of_class.iter().map(starts_blank).collect();
        let blank_bytes: ByteSet = std::array::from_fn(|byte| {
            let class = self.bytes.classes.get(byte);
            class.is_some_and(|class| is_blank_class[class.index()])
        });
        blank_bytes
            .contains(&true)
            .then(|| byte_runs::fit(&blank_bytes))?
    }

    /// Whether no match starts with `byte`, not even an empty one.
    fn starts_nothing(&self, starts: &[StateId], byte: usize) -> bool {
        self.bytes.classes.get(byte).is_some_and(|&class| {
            starts.iter().all(|&start| {
                matches!(self.accepts[start.index()], NOTHING | LOOPING)
                    && self.dfa.next(start, class).is_none()
            })
        })
    }

    /// Where `class` leads at the start of a token, if that does not depend on what comes before.
    fn first_state(&self, starts: &[StateId], class: ClassId) -> Option<StateId> {
        let first = self.dfa.next(starts[0], class)?;
        starts
            .iter()
            .all(|&start| self.dfa.next(start, class) == Some(first))
            .then_some(first)
    }

    /// Whether `state` is all of a skip like `[ \t]+`, which means the same wherever it is cut.
    fn is_blank(&self, state: StateId, first_of_class: &[Option<StateId>]) -> bool {
        let stays_as_it_starts = |class: ClassId| {
            self.dfa
                .next(state, class)
                .is_none_or(|next| next == state && first_of_class[class.index()] == Some(state))
        };
        self.accepts[state.index()] == SKIP && self.dfa.alphabet.ids().all(stays_as_it_starts)
    }

    /// Of the accepting states with a run, the one that the most first bytes lead to.
    fn commonest_word(&self, first_states: &[Option<StateId>]) -> Option<Word> {
        let action = |state: StateId| {
            Some(self.accepts[state.index()] & !UNLESS_KEYWORD).filter(|&action| action <= SKIP)
        };
        let mut words: Vec<StateId> = first_states.iter().flatten().copied().collect();
        words.retain(|&state| action(state).is_some() && self.order.run(state).is_some());
        words.sort_unstable();
        let state = words
            .chunk_by(|a, b| a == b)
            .max_by_key(|equal| equal.len())?[0];
        let run = *self.order.run(state)?;
        let is_dead = |&class: &ClassId| self.dfa.next(state, class).is_none();
        let is_dead_beyond_ascii = self.bytes.multibyte.iter().all(is_dead);
        let mut stops = (0..=u8::MAX).filter(|&byte| !run.contains(byte));
        let ends_with_run = stops.all(|byte| {
            self.bytes
                .classes
                .get(usize::from(byte))
                .map_or(is_dead_beyond_ascii, is_dead)
        });
        Some(Word {
            state: self.order.number(state),
            action: action(state)?,
            run,
            ends_with_run,
        })
    }

    /// The first state that accepts nothing, loops, and that one byte closes.
    fn quoted(&self, first_states: &[Option<StateId>]) -> Option<Quoted> {
        first_states.iter().flatten().find_map(|&state| {
            let run = *self.order.run(state).filter(|_| {
                self.accepts[state.index()] == NOTHING || self.accepts[state.index()] == LOOPING
            })?;
            let close = |(closing, &class): (u8, &ClassId)| {
                let last = self.dfa.next(state, class)?;
                let action = self.accepts[last.index()];
                let is_plain = self.order.number(last) < self.order.first_run && action <= SKIP;
                is_plain.then_some(Quoted {
                    state: self.order.number(state),
                    run,
                    closing,
                    action,
                })
            };
            (0..=u8::MAX).zip(&self.bytes.classes).find_map(close)
        })
    }

    /// For a final state, its action. For any other, the state to go on from.
    fn shape_of_state(&self, state: StateId) -> u16 {
        let number = self.order.number(state);
        let action = self.accepts[state.index()] as usize;
        let is_final = number < self.order.first_run;
        let shape = if !is_final {
            Shape::STATES + number
        } else if action < Shape::ACTIONS {
            action
        } else {
            Shape::UNKNOWN
        };
        u16::try_from(shape).unwrap_or(Shape::UNKNOWN as u16)
    }
}
