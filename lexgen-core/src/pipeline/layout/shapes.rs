//! Works out what a token's first byte tells about it in one mode.

use super::byte_runs::{self, ByteSet};
use super::order::{ByteView, Order};
use crate::automata::{ClassId, Dfa, StateId};
use crate::runtime::__private::{
    Action, LOOPING, ModeTable, NOTHING, Quoted, SKIP, Shape, UNLESS_KEYWORD, Word,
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
        let first_of_class: Vec<_> = self
            .dfa
            .alphabet
            .ids()
            .map(|class| self.first_state(starts, class))
            .collect();
        let is_blank: Vec<_> = first_of_class
            .iter()
            .map(|first| first.is_some_and(|state| self.is_blank(state, &first_of_class)))
            .collect();
        let class_of = |byte: usize| self.bytes.classes.get(byte).map(|class| class.index());

        let blank_bytes: ByteSet =
            std::array::from_fn(|byte| class_of(byte).is_some_and(|class| is_blank[class]));
        let blanks = blank_bytes
            .contains(&true)
            .then(|| byte_runs::fit(&blank_bytes))
            .flatten();
        let is_blank_byte =
            |byte: usize| blanks.as_ref().is_some_and(|run| run.contains(byte as u8));
        let first_states: [Option<StateId>; 256] = std::array::from_fn(|byte| {
            first_of_class[class_of(byte).filter(|_| !is_blank_byte(byte))?]
        });
        let word = self.commonest_word(&first_states);

        let quoted = self.quoted(&first_states);

        let shapes = std::array::from_fn(|byte| match first_states[byte] {
            _ if is_blank_byte(byte) => Shape::BLANK as u16,
            Some(state) if word.is_some_and(|word| word.state == self.order.number(state)) => {
                Shape::WORD as u16
            }
            Some(state)
                if quoted.is_some_and(|quoted| quoted.state == self.order.number(state)) =>
            {
                Shape::QUOTED as u16
            }
            Some(state) => self.shape_of_state(state),
            None => Shape::UNKNOWN as u16,
        });
        (
            shapes,
            ModeTable {
                blanks,
                word,
                quoted,
                keywords: None,
            },
        )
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

    fn shape_of_state(&self, state: StateId) -> u16 {
        let (number, action) = (
            self.order.number(state),
            self.accepts[state.index()] as usize,
        );
        let shape = match (number < self.order.first_run, action) {
            (true, ..Shape::ACTIONS) => action,
            (true, _) => Shape::UNKNOWN,
            (false, _) => Shape::STATES + number,
        };
        u16::try_from(shape).unwrap_or(Shape::UNKNOWN as u16)
    }
}
