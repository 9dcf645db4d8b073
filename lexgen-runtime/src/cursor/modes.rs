//! The stack of modes.
//!
//! Its top is packed into `Place::saved_modes`: a one bit, and below it as few bits for each mode
//! as the lexer needs, the latest lowest. A word that is full moves to the heap whole.
//!
//! A watched cursor has to note when a token looks at a mode that an earlier token saved. So between
//! tokens it moves all saved modes to the heap, one in each word, and calls them *inherited*. Only
//! the cold path can reach them there, and the others need no check for a watch.

use super::{Cursor, Rare};
use crate::error::ErrorKind;
use crate::storage::{FIXED_CAPACITY, LISTS_GROW, WordStack};
use crate::tables::Tables;

/// The word that holds no modes.
pub(super) const NO_SAVED_MODES: u32 = 1;

/// A stack of words that hold modes.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct ModeWords {
    len: usize,
    words: WordStack,
}

impl ModeWords {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn push(&mut self, word: u32) {
        self.words.push(word);
        self.len += 1;
    }

    pub(crate) fn pop(&mut self) -> Option<u32> {
        self.len = self.len.checked_sub(1)?;
        self.words.pop()
    }
}

/// The words beneath the top one.
#[derive(Clone, Default)]
pub(super) struct DeepModes {
    words: ModeWords,
    /// How many words at the bottom hold an inherited mode. All others are full. It is `None` in a
    /// stack that has inherited nothing, such as the new one that `morph` starts.
    inherited: Option<usize>,
}

impl DeepModes {
    pub(super) fn is_empty(&self) -> bool {
        self.words.len == 0
    }
}

impl Rare<'_> {
    /// The word beneath the top one. To find that there is none is also to look at the stack.
    #[cold]
    fn next_mode_word(&self) -> Option<u32> {
        let DeepModes { words, inherited } = &self.deep_modes;
        if let Some(watch) = self.watch.filter(|_| *inherited == Some(words.len)) {
            watch.note_inherited_mode(words.len);
        }
        words.words.last()
    }
}

/// A mode and the stack beneath it. Equal stacks are stored alike: the top word is empty only if
/// all of the stack is.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Modes {
    pub(crate) current: u16,
    top_word: u32,
    deep: ModeWords,
}

impl Cursor<'_> {
    #[inline]
    pub(crate) fn saved_mode(&self, tables: &Tables<'_>) -> Option<u16> {
        let word = match self.place.saved_modes {
            NO_SAVED_MODES => self.rare()?.next_mode_word()?,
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
        self.save_mode(tables, self.place.mode);
        self.place.mode = mode;
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self, tables: &Tables<'_>) {
        self.record_end_rule(tables);
        if !self.bring_up_saved_mode() {
            return self.raise(ErrorKind::EmptyStack);
        }
        self.place.mode = self.take_saved_mode(tables);
    }

    /// Callers only compare one depth with another, so a watch need not note this.
    pub(super) fn mode_depth(&self, tables: &Tables<'_>) -> usize {
        let bits = bits_per_mode(tables);
        let words = self.rare().map_or(0, |rare| rare.deep_modes.words.len);
        let inherited = self.inherited_mode_count().unwrap_or(0);
        let (in_full_word, in_top_word) = (31 / bits, self.place.saved_modes.ilog2() / bits);
        inherited + (words - inherited) * in_full_word as usize + in_top_word as usize
    }

    pub(crate) fn modes(&self, tables: &Tables<'_>) -> Modes {
        if self.inherited_mode_count().is_some() {
            return self.with_packed_modes(tables).modes(tables);
        }
        let mut deep = self
            .rare()
            .map_or_else(ModeWords::default, |rare| rare.deep_modes.words.clone());
        let top_word = match self.place.saved_modes {
            NO_SAVED_MODES => deep.pop().unwrap_or(NO_SAVED_MODES),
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
        if modes.deep.len > 0 || self.rare.is_some() {
            self.rare_mut().deep_modes = DeepModes {
                words: modes.deep,
                inherited: None,
            };
        }
    }

    #[inline(always)]
    fn save_mode(&mut self, tables: &Tables<'_>, mode: u16) {
        let bits = bits_per_mode(tables);
        if self.place.saved_modes >> (u32::BITS - bits) != 0 {
            self.store_full_word();
        }
        self.place.saved_modes = self.place.saved_modes << bits | u32::from(mode);
    }

    /// Gets the mode saved last into the top word, and tells whether there is one.
    #[inline(always)]
    fn bring_up_saved_mode(&mut self) -> bool {
        self.place.saved_modes != NO_SAVED_MODES || self.fetch_word()
    }

    /// The top word must hold a mode.
    #[inline(always)]
    fn take_saved_mode(&mut self, tables: &Tables<'_>) -> u16 {
        let mode = latest_mode(tables, self.place.saved_modes);
        self.place.saved_modes >>= bits_per_mode(tables);
        mode
    }

    #[cold]
    fn store_full_word(&mut self) {
        let word = core::mem::replace(&mut self.place.saved_modes, NO_SAVED_MODES);
        self.rare_mut().deep_modes.words.push(word);
    }

    /// Tells whether there was one.
    #[cold]
    fn fetch_word(&mut self) -> bool {
        let Some(word) = self.rare().and_then(Rare::next_mode_word) else {
            return false;
        };
        self.place.saved_modes = word;
        let DeepModes { words, inherited } = &mut self.rare_mut().deep_modes;
        words.pop();
        *inherited = inherited.map(|count| count.min(words.len));
        true
    }
}

/// What concerns inherited modes.
impl Cursor<'_> {
    /// Replaces the stack with `words`, each of which holds one mode.
    pub(crate) fn inherit_modes(&mut self, words: ModeWords) {
        self.place.saved_modes = NO_SAVED_MODES;
        self.rare_mut().deep_modes = DeepModes {
            inherited: Some(words.len),
            words,
        };
    }

    /// How many of them are still on the stack, or `None` if it has been replaced.
    #[inline]
    pub(crate) fn inherited_mode_count(&self) -> Option<usize> {
        self.rare()?.deep_modes.inherited
    }

    /// Takes off the top mode unless it is inherited, and gives it in a word of its own.
    #[inline]
    pub(crate) fn take_own_mode(&mut self, tables: &Tables<'_>) -> Option<u32> {
        let words = self.rare().map_or(0, |rare| rare.deep_modes.words.len);
        if self.place.saved_modes == NO_SAVED_MODES && self.inherited_mode_count() == Some(words) {
            return None;
        }
        let mode = self
            .bring_up_saved_mode()
            .then(|| self.take_saved_mode(tables))?;
        Some(NO_SAVED_MODES << bits_per_mode(tables) | u32::from(mode))
    }

    /// A copy whose stack is stored in the usual way. This looks at all of the stack.
    #[cold]
    fn with_packed_modes(&self, tables: &Tables<'_>) -> Self {
        let (mut copy, mut reversed) = (self.clone(), WordStack::default());
        while copy.bring_up_saved_mode() {
            reversed.push(copy.take_saved_mode(tables).into());
        }
        copy.rare_mut().deep_modes.inherited = None;
        while let Some(mode) = reversed.pop() {
            copy.save_mode(tables, mode as u16);
        }
        copy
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
