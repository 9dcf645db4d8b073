//! Writes the columns of transitions, and the maps from bytes and characters to them.

use rustc_hash::FxHashMap;

use super::character_trie::CharacterTrie;
use super::order::{ByteView, Order};
use crate::automata::{ClassId, Dfa, wide_words};
use crate::stable_sort::sorted_by_key;
use lexgen_runtime::tables::{DEAD, FIRST_STATE, MULTIBYTE, State};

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
        let mut distinct = DistinctColumns::default();
        let mut column_of = Vec::new();
        for (class, symbols) in dfa.alphabet.ids().zip(dfa.alphabet.classes()) {
            let is_wide_word = tells_wide_words && !symbols.intersection(wide_words()).is_empty();
            column_of.push(distinct.number(Column {
                cells: cells_of(dfa, order, class),
                is_wide_word,
            }));
        }
        let mut transitions = Self {
            class_count: distinct.0.len(),
            ..Self::default()
        };

        let mut column_of_byte = [0; 256];
        if !bytes.multibyte.is_empty() {
            let cells = multibyte_cells(dfa, bytes, order);
            if tells_wide_words || cells.contains(&MULTIBYTE) {
                transitions.characters = CharacterTrie::new(&dfa.alphabet, &column_of);
            }
            column_of_byte.fill(distinct.number(Column {
                cells,
                is_wide_word: false,
            }));
        }
        for (byte, class) in bytes.classes.iter().enumerate() {
            column_of_byte[byte] = column_of[class.index()];
        }

        let state_count = FIRST_STATE + order.states.len();
        let column_start = |column: u8| (usize::from(column) * state_count) as u32;
        transitions.columns = column_of_byte
            .map(column_start)
            .map(u32::to_le_bytes)
            .concat();
        for Column {
            cells,
            is_wide_word,
        } in distinct.in_order()
        {
            debug_assert_eq!(cells.len(), state_count);
            if tells_wide_words {
                transitions.word_classes.push(is_wide_word.into());
            }
            if state_count <= 1 << u16::BITS {
                append_cells::<2>(&mut transitions.narrow, &cells);
            } else {
                append_cells::<4>(&mut transitions.wide, &cells);
            }
        }
        transitions
    }
}

/// Where one class of symbols leads from each state.
#[derive(PartialEq, Eq, Hash)]
struct Column {
    cells: Vec<State>,
    /// A Unicode word boundary tells letters from other characters, even if no state does.
    is_wide_word: bool,
}

/// Minimization leaves many classes with equal columns. Here those get one number.
#[derive(Default)]
struct DistinctColumns(FxHashMap<Column, u8>);

impl DistinctColumns {
    fn number(&mut self, column: Column) -> u8 {
        let next = self.0.len();
        let new_number = || u8::try_from(next).expect("the pipeline has limited the classes");
        *self.0.entry(column).or_insert_with(new_number)
    }

    fn in_order(self) -> impl Iterator<Item = Column> {
        let columns = sorted_by_key(Vec::from_iter(self.0), |&(_, number)| number.into());
        columns.into_iter().map(|(column, _)| column)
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

fn cells_of(dfa: &Dfa, order: &Order, class: ClassId) -> Vec<State> {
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
fn multibyte_cells(dfa: &Dfa, bytes: &ByteView, order: &Order) -> Vec<State> {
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
