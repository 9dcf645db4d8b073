//! The stack of modes.
//!
//! Its top is packed into `Place::saved_modes`: a one bit, and below it as few bits for each mode
//! as the lexer needs, the latest lowest. A word that is full moves to the heap whole.

use super::Cursor;
use crate::error::ErrorKind;
use crate::storage::{FIXED_CAPACITY, LISTS_GROW, WordStack};
use crate::tables::Tables;

/// The word that holds no modes.
pub(super) const NO_SAVED_MODES: u32 = 1;

/// The full words beneath the top one.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct DeepModes {
    words: WordStack,
    count: usize,
}

impl DeepModes {
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Takes the top word off, or gives the empty one.
    fn pop(&mut self) -> u32 {
        self.count = self.count.saturating_sub(1);
        self.words.pop().unwrap_or(NO_SAVED_MODES)
    }
}

/// A mode and the stack beneath it. Equal stacks are stored alike: the top word is empty only if
/// all of the stack is.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Modes {
    pub(crate) current: u16,
    top_word: u32,
    deep: DeepModes,
}

impl Cursor<'_> {
    #[inline]
    pub(crate) fn saved_mode(&self, tables: &Tables<'_>) -> Option<u16> {
        let word = match self.place.saved_modes {
            NO_SAVED_MODES => self.rare()?.deep_modes.words.last()?,
            word => word,
        };
        Some(latest_mode(tables, word))
    }

    #[inline(always)]
    pub(crate) fn begin(&mut self, tables: &Tables<'_>, mode: u16) {
        self.record_end_rule(tables);
        self.place.mode = mode;
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, tables: &Tables<'_>, mode: u16) {
        self.record_end_rule(tables);
        if !LISTS_GROW && self.mode_depth(tables) == FIXED_CAPACITY {
            return self.raise(ErrorKind::Overflow);
        }
        let bits = bits_per_mode(tables);
        if self.place.saved_modes >> (u32::BITS - bits) != 0 {
            self.store_full_word();
        }
        self.place.saved_modes = self.place.saved_modes << bits | u32::from(self.place.mode);
        self.place.mode = mode;
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self, tables: &Tables<'_>) {
        self.record_end_rule(tables);
        if self.place.saved_modes == NO_SAVED_MODES && !self.fetch_full_word() {
            return self.raise(ErrorKind::EmptyStack);
        }
        self.place.mode = latest_mode(tables, self.place.saved_modes);
        self.place.saved_modes >>= bits_per_mode(tables);
    }

    pub(super) fn mode_depth(&self, tables: &Tables<'_>) -> usize {
        let bits = bits_per_mode(tables);
        let full_words = self.rare().map_or(0, |rare| rare.deep_modes.count);
        let (in_full_word, in_top_word) = (31 / bits, self.place.saved_modes.ilog2() / bits);
        full_words * in_full_word as usize + in_top_word as usize
    }

    pub(crate) fn modes(&self) -> Modes {
        let mut deep = self
            .rare()
            .map_or_else(DeepModes::default, |rare| rare.deep_modes.clone());
        let top_word = match self.place.saved_modes {
            NO_SAVED_MODES => deep.pop(),
            word => word,
        };
        Modes {
            current: self.place.mode,
            top_word,
            deep,
        }
    }

    pub(crate) fn set_modes(&mut self, modes: Modes) {
        (self.place.mode, self.place.saved_modes) = (modes.current, modes.top_word);
        if !modes.deep.is_empty() || self.rare.is_some() {
            self.rare_mut().deep_modes = modes.deep;
        }
    }

    #[cold]
    fn store_full_word(&mut self) {
        let word = core::mem::replace(&mut self.place.saved_modes, NO_SAVED_MODES);
        let deep_modes = &mut self.rare_mut().deep_modes;
        deep_modes.words.push(word);
        deep_modes.count += 1;
    }

    /// Tells whether there was one.
    #[cold]
    fn fetch_full_word(&mut self) -> bool {
        let has_one = self.rare().is_some_and(|rare| !rare.deep_modes.is_empty());
        if has_one {
            self.place.saved_modes = self.rare_mut().deep_modes.pop();
        }
        has_one
    }
}

#[inline(always)]
fn bits_per_mode(tables: &Tables<'_>) -> u32 {
    let last_mode = tables.modes.len().wrapping_sub(1) as u16;
    u16::BITS - (last_mode | 1).leading_zeros()
}

#[inline(always)]
fn latest_mode(tables: &Tables<'_>, word: u32) -> u16 {
    (word & !(u32::MAX << bits_per_mode(tables))) as u16
}
