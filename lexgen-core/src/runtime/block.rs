//! One block of input: the state after each byte, and the pieces that boundaries cut it into.

use alloc::vec::Vec;

use super::lanes::BLOCK;
use super::tables::Action;

/// A stretch of a block between two boundaries, in one word so that one load fetches it.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub(super) struct Piece(u64);

impl Piece {
    #[inline(always)]
    pub(super) fn new(start: u16, end: u16, action: Action) -> Self {
        Self(u64::from(start) | u64::from(end) << 16 | u64::from(action) << 32)
    }

    #[inline(always)]
    pub(super) fn start(self) -> usize {
        usize::from(self.0 as u16)
    }

    #[inline(always)]
    pub(super) fn end(self) -> usize {
        (self.0 as u32 >> 16) as usize
    }

    #[inline(always)]
    pub(super) fn action(self) -> Action {
        (self.0 >> 32) as Action
    }
}

/// States are looked at this many at a time, and lists are written up to this far past their ends.
pub(super) const GROUP: usize = 64;

#[derive(Default)]
pub(super) struct Block {
    /// Those that end at a boundary, less skipped ones, and then one that is unfinished and accepts
    /// nothing. What comes after that is stale.
    pub(super) pieces: Vec<Piece>,
    /// The index of the unfinished piece.
    pub(super) last: usize,
    /// One that is no byte's, the state after each byte, and whole groups of no boundary.
    pub(super) states: Vec<u16>,
    /// Whether this input has shown that [`repair`](super::lanes::repair) is worth its pass.
    pub(super) wants_repair: bool,
    /// Offsets in the block.
    pub(super) places: Vec<u16>,
}

impl Block {
    /// Makes room for a block of a text of `len` bytes.
    pub(super) fn reserve(&mut self, len: usize) {
        let room = len.min(BLOCK) + 3 * GROUP;
        if self.pieces.len() < room {
            self.pieces.resize(room, Piece::default());
            self.states.resize(room, 0);
            self.places.resize(room, 0);
        }
    }

    /// Marks what lies around the states of `len` bytes, and returns `len` in whole groups.
    pub(super) fn close_states(&mut self, len: usize, ends_input: bool) -> usize {
        let padded = (len + 1).next_multiple_of(GROUP);
        self.states[1 + len..=padded].fill(u16::MAX);
        // State 0 is a boundary that accepts nothing.
        self.states[0] = 0;
        if ends_input {
            self.states[1 + len] = 0;
        }
        padded
    }
}
