//! Keywords in a perfect hash table, so that the automaton needs no states for them.
//!
//! A literal can go here if another rule, such as that of names, matches all of it. The automaton
//! then finds the right length without it, and a look-up only has to choose between the two.
//!
//! A text's key is its bytes, padded with `0xFF`. The top bits of the key's hash pick a bucket. The
//! bits below them, xor-ed with that bucket's displacement, pick a slot. A slot that no keyword
//! needs repeats another, so the one comparison is right for every slot.

use core::hint::select_unpredictable;

use super::{Action, LongKeywords, number, wide_number};
use crate::vector::opaque;

/// The most bytes in a hashed keyword. Longer ones are listed, or stay in the automaton.
pub const LONGEST_KEYWORD: usize = 16;

/// The first and the second eight bytes of a text, each little-endian.
pub type Key = [u64; 2];

/// The bit by which an ASCII letter's cases differ, in every byte.
const CASE_BITS: u64 = 0x2020_2020_2020_2020;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// For each length, ones in the bytes that lie beyond it.
const PADDING: &[Key; LONGEST_KEYWORD + 1] = &{
    let mut table = [[0; 2]; LONGEST_KEYWORD + 1];
    let mut len = 0;
    while len < LONGEST_KEYWORD {
        let ones = u128::MAX << (8 * len);
        table[len] = [ones as u64, (ones >> 64) as u64];
        len += 1;
    }
    table
};

/// The slots of all modes.
#[derive(Clone, Copy, Debug)]
pub struct KeywordSlots<'t> {
    /// Two cells for each slot: its key, in which a letter that ignores case is lower-case.
    pub keys: &'t [[u8; 8]],
    /// Two cells for each slot: the case bit of each such letter. Empty if there are none.
    pub case_bits: &'t [[u8; 8]],
    /// For each slot, 1 if its `k` and `s` also match `K` (U+212A) and `ſ`. Empty if none does.
    pub folds_unicode: &'t [u8],
    /// The [`Action`] of each slot.
    pub actions: &'t [[u8; 4]],
    /// The displacement of each bucket. There are as many buckets as slots.
    pub displacements: &'t [[u8; 2]],
    /// The keywords that no slot can hold.
    pub long: LongKeywords<'t>,
}

/// The hash function of one mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeywordHash {
    /// The mode's first slot, and its first bucket.
    pub first: usize,
    /// The mode has `1 << bits` slots.
    pub bits: u32,
    /// An odd number that mixes a key.
    pub multiplier: u64,
    /// The length of the longest keyword.
    pub longest: usize,
    /// Whether any keyword ignores case.
    pub ignores_case: bool,
    /// The mode's first [long keyword](LongKeywords), and the number after that of its last.
    pub long: (usize, usize),
}

impl KeywordHash {
    /// The bucket of `key`, and its slot before the displacement. Both count from `first`.
    #[inline(always)]
    pub fn hash(&self, key: Key) -> (usize, usize) {
        let fold = if self.ignores_case { CASE_BITS } else { 0 };
        let mut mixed = key[0] | fold;
        if self.longest > 8 {
            mixed ^= (key[1] | fold)
                .wrapping_mul(self.multiplier)
                .rotate_left(32);
        }
        let hash = mixed.wrapping_mul(self.multiplier);
        let bucket = hash >> (64 - self.bits);
        let slot = (hash << self.bits) >> (64 - self.bits);
        (bucket as usize, slot as usize)
    }
}

impl KeywordSlots<'_> {
    /// The action of `bytes[start..end]`: a keyword's, or else `otherwise`. `head` is the sixteen
    /// bytes from `start` on.
    #[inline(always)]
    pub(crate) fn action(
        &self,
        hash: &KeywordHash,
        head: u128,
        bytes: &[u8],
        (start, end): (usize, usize),
        mut otherwise: Action,
    ) -> Action {
        let len = end - start;
        if hash.long.0 < hash.long.1 && len > LONGEST_KEYWORD {
            // The hash is tried too: U+212A and `ſ` take several bytes, but stand for `k` and `s`.
            let listed = self.long.find(hash.long, &bytes[start..end]);
            otherwise = listed.unwrap_or(otherwise);
        }
        let text = [head as u64, (head >> 64) as u64];
        if !self.folds_unicode.is_empty() {
            let padding = PADDING[len.min(LONGEST_KEYWORD)];
            if ((text[0] & !padding[0]) | (text[1] & !padding[1])) & HIGH_BITS != 0 {
                return self.action_beyond_ascii(hash, &bytes[start..end], otherwise);
            }
        }
        let (slot, is_keyword) = self.probe(hash, text, len);
        // If the compiler saw where the result goes, it would branch here, and mispredict.
        opaque(select_unpredictable(
            is_keyword,
            wide_number(&self.actions[slot]),
            otherwise,
        ))
    }

    /// The only slot that can hold the first `len` bytes of `text`, and whether it does.
    #[inline(always)]
    fn probe(&self, hash: &KeywordHash, text: Key, len: usize) -> (usize, bool) {
        // A text that is too long becomes the empty one, which is no keyword.
        let padding = &PADDING[select_unpredictable(len > hash.longest, 0, len)];
        let key = [text[0] | padding[0], text[1] | padding[1]];
        let (bucket, slot) = hash.hash(key);
        let displacement = number(&self.displacements[hash.first + bucket]);
        let slot = hash.first + (slot ^ displacement as usize);
        let mut difference = self.difference(hash, key[0], 2 * slot);
        if hash.longest > 8 {
            difference |= self.difference(hash, key[1], 2 * slot + 1);
        }
        (slot, difference == 0)
    }

    /// The bits in which half of a key differs from a cell.
    #[inline(always)]
    fn difference(&self, hash: &KeywordHash, mut half: u64, cell: usize) -> u64 {
        if hash.ignores_case {
            half |= u64::from_le_bytes(self.case_bits[cell]);
        }
        half ^ u64::from_le_bytes(self.keys[cell])
    }

    #[cold]
    fn action_beyond_ascii(&self, hash: &KeywordHash, text: &[u8], otherwise: Action) -> Action {
        let Some((buffer, len)) = unfolded::<LONGEST_KEYWORD>(text) else {
            return otherwise;
        };
        let key = u128::from_le_bytes(buffer);
        match self.probe(hash, [key as u64, (key >> 64) as u64], len) {
            (slot, true) if len == text.len() || self.folds_unicode[slot] == 1 => {
                wide_number(&self.actions[slot])
            }
            _ => otherwise,
        }
    }
}

/// Unicode folds two characters to ASCII letters. This gives `text` with those letters in their
/// place, and its length, if that is at most `N`.
pub(super) fn unfolded<const N: usize>(mut text: &[u8]) -> Option<([u8; N], usize)> {
    let (mut buffer, mut len) = ([0; N], 0);
    loop {
        let (byte, rest) = match text {
            [] => return Some((buffer, len)),
            [0xE2, 0x84, 0xAA, rest @ ..] => (b'k', rest),
            [0xC5, 0xBF, rest @ ..] => (b's', rest),
            [first, rest @ ..] => (*first, rest),
        };
        *buffer.get_mut(len)? = byte;
        len += 1;
        text = rest;
    }
}
