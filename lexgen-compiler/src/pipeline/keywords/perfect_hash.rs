//! Finds a hash function under which no two keywords share a slot: hash and displace.
//!
//! The run time's `tables::keywords` describes the function. The buckets are placed from the fullest to
//! the emptiest, each with the first displacement at which all of its keywords find free slots.

use super::Spelling;
use crate::stable_sort::sorted_by_falling_key;
use lexgen_runtime::tables::{Key, KeywordHash};

/// Two keys that differ only in their last byte differ only in the top eight bits of their hash.
const FEWEST_BITS: u32 = 4;
/// A displacement has 16 bits.
const MOST_BITS: u32 = 16;
const MULTIPLIERS_TRIED: usize = 64;

pub(crate) struct PerfectHash {
    pub(crate) function: KeywordHash,
    pub(crate) displacements: Vec<u16>,
    /// For each slot, the index of its keyword.
    pub(crate) slots: Vec<Option<usize>>,
}

impl PerfectHash {
    /// Gives nothing if the keywords are too many, or if two have the same key.
    pub(super) fn new(keywords: &[&Spelling]) -> Option<Self> {
        let keys: Vec<Key> = keywords.iter().map(|keyword| keyword.key()).collect();
        let mut function = KeywordHash {
            first: 0,
            bits: 0,
            multiplier: 0x9E37_79B9_7F4A_7C15,
            longest: keywords.iter().map(|keyword| keyword.bytes.len()).max()?,
            ignores_case: keywords.iter().any(|keyword| keyword.ignores_case()),
            long: (0, 0),
        };
        let enough = (keys.len() + keys.len() / 4).next_power_of_two().ilog2();
        for bits in (enough.max(FEWEST_BITS)..=MOST_BITS).take(3) {
            function.bits = bits;
            for _ in 0..MULTIPLIERS_TRIED {
                if let Some(found) = Self::with_function(function, &keys) {
                    return Some(found);
                }
                // A linear congruential step that keeps the number odd, so each build is the same.
                function.multiplier = function
                    .multiplier
                    .wrapping_mul(0x5851_F42D_4C95_7F2D)
                    .wrapping_add(2);
            }
        }
        None
    }

    fn with_function(function: KeywordHash, keys: &[Key]) -> Option<Self> {
        let size = 1 << function.bits;
        let mut buckets = vec![Vec::new(); size];
        for (index, &key) in keys.iter().enumerate() {
            let (bucket, slot) = function.hash(key);
            if buckets[bucket].iter().any(|&(other, _)| other == slot) {
                return None;
            }
            buckets[bucket].push((slot, index));
        }
        let filled: Vec<usize> = (0..size)
            .filter(|&bucket| !buckets[bucket].is_empty())
            .collect();
        let fullest_first = sorted_by_falling_key(filled, |&bucket| buckets[bucket].len());
        let (mut displacements, mut slots) = (vec![0; size], vec![None; size]);
        for bucket in fullest_first {
            let members = &buckets[bucket];
            let is_free = |by: &usize| members.iter().all(|&(slot, _)| slots[slot ^ by].is_none());
            let displacement = (0..size).find(is_free)?;
            displacements[bucket] = displacement as u16;
            for &(slot, index) in members {
                slots[slot ^ displacement] = Some(index);
            }
        }
        Some(Self {
            function,
            displacements,
            slots,
        })
    }
}
