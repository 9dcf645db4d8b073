//! Writes the columns of transitions, and the maps from bytes and characters to them.

use rustc_hash::FxHashMap;

use super::character_trie::CharacterTrie;
use super::order::{ByteView, Order};
use crate::automata::{ClassId, Dfa, wide_words};
use crate::runtime::__private::{DEAD, FIRST_STATE, MULTIBYTE, State};

pub(super) struct Transitions {
    pub(super) columns: Vec<u8>,
    pub(super) characters: CharacterTrie,
    pub(super) word_classes: Vec<u8>,
    pub(super) narrow: Vec<u8>,
    pub(super) wide: Vec<u8>,
    /// How many classes of symbols the columns tell apart.
    pub(super) class_count: usize,
}

impl Transitions {
    pub(super) fn new(dfa: &Dfa, bytes: &ByteView, order: &Order, tells_wide_words: bool) -> Self {
        // Minimization leaves many classes with equal columns, and those become one.
        // A word boundary can still tell them apart, so whether they are letters is part of the key.
        let mut numbers: FxHashMap<(Vec<State>, bool), u8> = FxHashMap::default();
        let is_wide_word = |class: ClassId| {
            tells_wide_words
                && !dfa.alphabet.classes()[class.index()]
                    .intersection(wide_words())
                    .is_empty()
        };
        let mut number = |column: Vec<State>, is_wide_word: bool| {
            let next = numbers.len() as u8;
            *numbers.entry((column, is_wide_word)).or_insert(next)
        };
        let column_of: Vec<u8> = dfa
            .alphabet
            .ids()
            .map(|class| number(column(dfa, order, class), is_wide_word(class)))
            .collect();
        let class_count = column_of
            .iter()
            .max()
            .map_or(0, |&last| usize::from(last) + 1);

        let mut transitions = Self {
            class_count,
            ..Self::default()
        };
        let mut byte_classes = [0; 256];
        if !bytes.multibyte.is_empty() {
            let column = multibyte_column(dfa, bytes, order);
            if tells_wide_words || column.contains(&MULTIBYTE) {
                transitions.characters = CharacterTrie::new(&dfa.alphabet, &column_of);
            }
            byte_classes.fill(number(column, false));
        }
        for (byte, class) in bytes.classes.iter().enumerate() {
            byte_classes[byte] = column_of[class.index()];
        }
        let mut columns: Vec<_> = numbers.into_iter().collect();
        columns.sort_unstable_by_key(|column| column.1);
        let state_count = FIRST_STATE + order.states.len();
        let column_start = |class: u8| (usize::from(class) * state_count) as u32;
        transitions.columns = byte_classes
            .map(column_start)
            .map(u32::to_le_bytes)
            .concat();
        let is_narrow = state_count <= 1 << 16;
        for ((column, is_wide_word), _) in columns {
            transitions
                .word_classes
                .extend(tells_wide_words.then_some(u8::from(is_wide_word)));
            if is_narrow {
                append_cells::<2>(&mut transitions.narrow, &column);
            } else {
                append_cells::<4>(&mut transitions.wide, &column);
            }
        }
        transitions
    }
}

impl Default for Transitions {
    fn default() -> Self {
        let (characters, word_classes, narrow, wide) = Default::default();
        Self {
            columns: vec![0; 256 * size_of::<u32>()],
            characters,
            word_classes,
            narrow,
            wide,
            class_count: 0,
        }
    }
}

// A derive runs unoptimised, and these two loops visit every cell, so they are plain ones.

fn column(dfa: &Dfa, order: &Order, class: ClassId) -> Vec<State> {
    let mut column = vec![DEAD; FIRST_STATE + order.states.len()];
    let (cells, states) = (&mut column[FIRST_STATE..], order.states.as_slice());
    let mut index = 0;
    while index < states.len() {
        if let Some(target) = dfa.next(states[index], class) {
            cells[index] = order.number(target);
        }
        index += 1;
    }
    column
}

fn append_cells<const WIDTH: usize>(table: &mut Vec<u8>, column: &[State]) {
    let start = table.len();
    table.resize(start + WIDTH * column.len(), 0);
    let bytes = &mut table[start..];
    let mut index = 0;
    while index < bytes.len() {
        bytes[index] = (column[index / WIDTH] >> (8 * (index % WIDTH))) as u8;
        index += 1;
    }
}

/// The column of the bytes beyond ASCII, which tells whether their character is worth looking up.
fn multibyte_column(dfa: &Dfa, bytes: &ByteView, order: &Order) -> Vec<State> {
    let cell = |&state| {
        let leads_on = bytes
            .multibyte
            .iter()
            .any(|&class| dfa.next(state, class).is_some());
        if leads_on { MULTIBYTE } else { DEAD }
    };
    [DEAD; FIRST_STATE]
        .into_iter()
        .chain(order.states.iter().map(cell))
        .collect()
}
