//! Builds the trie that `runtime::tables::characters` describes.

use rustc_hash::FxHashMap;

use crate::automata::{Alphabet, Symbol};
use lexgen_runtime::tables::{CharacterClasses, cells};

const NODE: usize = CharacterClasses::NODE;
const FIRST_OF_TWO_BYTES: Symbol = 0x80;
const LAST_OF_TWO_BYTES: Symbol = 0x7FF;

#[derive(Default)]
pub(super) struct CharacterTrie {
    branches: Vec<u8>,
    leaves: Vec<u8>,
    ranges: Vec<u8>,
}

impl CharacterTrie {
    /// `column_of` holds the column of each class.
    pub(super) fn new(alphabet: &Alphabet, column_of: &[u8]) -> Self {
        let ranges = alphabet
            .ranges()
            .iter()
            .map(|&(first, class)| (first, column_of[class.index()]));
        let mut builder = Builder {
            ranges: ranges.collect(),
            ..Builder::default()
        };
        builder.ranges.dedup_by_key(|range| range.1);
        // The root is branch 0, though it is finished last.
        builder.trie.branches.resize(2 * NODE, 0);
        // Bytes that start no character of a `str` get the nodes of their nearest neighbours.
        let node_of_first_byte = |byte: u8| match byte.clamp(0xC2, 0xF4) {
            byte @ ..0xE0 => builder.node(Symbol::from(byte & 0x1F) << 6, 1),
            byte @ 0xE0..0xF0 => builder.node(Symbol::from(byte & 0x0F) << 12, 2),
            byte => builder.node(Symbol::from(byte & 0x07) << 18, 3),
        };
        let root: Vec<u8> = (0xC0..=0xFF)
            .map(node_of_first_byte)
            .flat_map(u16::to_le_bytes)
            .collect();
        builder.trie.branches[..root.len()].copy_from_slice(&root);
        for first_byte in 0..32 {
            let block = Symbol::max(first_byte << 6, FIRST_OF_TWO_BYTES);
            for end in widest_range_in(&builder.ranges, block) {
                let bytes = [0xC0 | (end >> 6) as u8, 0x80 | (end & 0x3F) as u8];
                builder.trie.ranges.extend(bytes);
            }
        }
        builder.trie
    }

    pub(super) fn classes(&self) -> CharacterClasses<'_> {
        CharacterClasses {
            branches: cells(&self.branches),
            leaves: &self.leaves,
            ranges: cells(&self.ranges),
        }
    }
}

/// The first and the last character of the range that has the most of the 64 characters from `block`
/// on, as far as they have two bytes.
fn widest_range_in(ranges: &[(Symbol, u8)], block: Symbol) -> [Symbol; 2] {
    let block_last = block + NODE as Symbol - 1;
    let (mut widest, mut most) = ([block; 2], 0);
    for (index, &(first, _)) in ranges.iter().enumerate() {
        if first > block_last {
            break;
        }
        let last = ranges.get(index + 1).map_or(Symbol::MAX, |next| next.0 - 1);
        let shared = (last.min(block_last) + 1).saturating_sub(first.max(block));
        if shared > most {
            most = shared;
            widest = [first.max(FIRST_OF_TWO_BYTES), last.min(LAST_OF_TWO_BYTES)];
        }
    }
    widest
}

#[derive(Default)]
struct Builder {
    /// The first character of each stretch that has one column, and that column.
    ranges: Vec<(Symbol, u8)>,
    trie: CharacterTrie,
    /// The number of each node, by its entries. Those of a branch are twice as long as a leaf's.
    numbers: FxHashMap<Vec<u8>, u16>,
    /// The nodes under which all characters have one column, by that and the bytes still to read.
    uniform: FxHashMap<(u8, u32), u16>,
}

impl Builder {
    /// The node for the characters from `first` on that differ only in their last `bytes` bytes.
    fn node(&mut self, first: Symbol, bytes: u32) -> u16 {
        let range = self.range_of(first);
        let end = first + (1 << (6 * bytes));
        let is_uniform = self.ranges.get(range + 1).is_none_or(|next| next.0 >= end);
        let key = (self.ranges[range].1, bytes);
        if let Some(&number) = self.uniform.get(&key).filter(|_| is_uniform) {
            return number;
        }
        let starts = (first..end).step_by(1 << (6 * (bytes - 1)));
        let entries: Vec<u8> = if bytes == 1 {
            starts
                .map(|character| self.ranges[self.range_of(character)].1)
                .collect()
        } else {
            starts
                .flat_map(|first| self.node(first, bytes - 1).to_le_bytes())
                .collect()
        };
        let table = if bytes == 1 {
            &mut self.trie.leaves
        } else {
            &mut self.trie.branches
        };
        let number = *self.numbers.entry(entries).or_insert_with_key(|entries| {
            table.extend(entries);
            (table.len() / entries.len() - 1) as u16
        });
        if is_uniform {
            self.uniform.insert(key, number);
        }
        number
    }

    fn range_of(&self, character: Symbol) -> usize {
        self.ranges.partition_point(|range| range.0 <= character) - 1
    }
}
