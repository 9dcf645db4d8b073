//! Reads an input as an automaton's symbols, for tools that follow one by hand.

use super::assertions::wide_words;
use super::symbols::{Symbol, Units};
use lexgen_runtime::tables::Neighbor;

const LONGEST_CHARACTER: usize = 4;

impl Units {
    /// The symbol that starts at `at` and its length in bytes, unless the input ends there.
    pub fn symbol_at(self, input: &[u8], at: usize) -> Option<(Symbol, usize)> {
        if self == Self::Bytes {
            return Some((Symbol::from(*input.get(at)?), 1));
        }
        let bytes = &input[at..input.len().min(at + LONGEST_CHARACTER)];
        let character = bytes.utf8_chunks().next()?.valid().chars().next()?;
        Some((character.into(), character.len_utf8()))
    }

    /// What an anchor sees after the offset `at`.
    pub fn neighbor_at(self, input: &[u8], at: usize) -> Neighbor {
        match self.symbol_at(input, at) {
            None => Neighbor::Edge,
            Some((_, 1)) => Neighbor::of(input[at]),
            Some((symbol, _)) if wide_words().contains(symbol) => Neighbor::WideWord,
            Some(_) => Neighbor::Other,
        }
    }

    /// What an anchor sees before the offset `at`.
    pub fn neighbor_before(self, input: &[u8], at: usize) -> Neighbor {
        let before = &input[..at];
        if self == Self::Characters && before == "\u{feff}".as_bytes() {
            return Neighbor::Edge;
        }
        let starts_symbol = |&byte: &u8| self == Self::Bytes || byte & 0xC0 != 0x80;
        match before.iter().rposition(starts_symbol) {
            Some(start) => self.neighbor_at(input, start),
            None => Neighbor::Edge,
        }
    }
}
