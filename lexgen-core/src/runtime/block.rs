//! Finds the tokens of one block: the lanes store a state for each byte, and boundaries cut them.

use alloc::vec::Vec;

use super::lanes::{self, BLOCK};
use super::tables::{Action, NOTHING, SKIP, Tables};
use super::vector;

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

/// For each byte, the places of its set bits.
static SET_BITS: [[u16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut entry = 0;
    while entry < 256 * 8 {
        let (byte, bit) = (entry / 8, entry % 8);
        table[byte][(byte & ((1 << bit) - 1)).count_ones() as usize] = bit as u16;
        entry += 1;
    }
    table
};

#[derive(Default)]
pub(super) struct Block {
    /// Those that end at a boundary, less skipped ones, and then one that is unfinished and accepts
    /// nothing. What comes after that is stale.
    pub(super) pieces: Vec<Piece>,
    /// The index of the unfinished piece.
    pub(super) last: usize,
    /// One that is no byte's, the state after each byte, and whole groups of no boundary.
    pub(super) states: Vec<u16>,
    pub(super) places: Vec<u16>,
    #[cfg(not(feature = "forbid_unsafe"))]
    #[cfg(feature = "std")]
    #[cfg(target_arch = "x86_64")]
    pub(super) squeezed: super::avx512::Squeezed,
}

impl Block {
    /// Scans the start of `text`, and returns how many bytes that was.
    #[inline(never)]
    pub(super) fn scan(&mut self, tables: &Tables<'_>, text: &[u8], is_complete: bool) -> usize {
        let room = text.len().min(BLOCK) + 3 * GROUP;
        if self.pieces.len() < room {
            self.pieces.resize(room, Piece::default());
            self.states.resize(room, 0);
            self.places.resize(room, 0);
        }
        #[cfg(not(feature = "forbid_unsafe"))]
        #[cfg(feature = "std")]
        #[cfg(target_arch = "x86_64")]
        if let Some(len) = super::avx512::scan(self, tables, text, is_complete) {
            return len;
        }
        let len = text.len().min(BLOCK);
        let (columns, next) = (&tables.columns[..256], tables.narrow);
        lanes::scan(tables, &text[..len], &mut self.states[1..], |state, &[byte], [slot]| {
            // Adding in 32 bits lets x86-64 load the column and add it in one instruction.
            *slot =
                u16::from_le_bytes(next[u32::from_le_bytes(columns[usize::from(byte)]).wrapping_add(state) as usize]);
            u32::from(*slot)
        });
        let padded = self.close_states(len, is_complete && len == text.len());
        let count = self.find_boundaries(tables.first_final as u16, padded);
        self.cut(tables, count);
        len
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

    /// Lists them in `places`, eight bits at a time so that no branch depends on how many there are.
    fn find_boundaries(&mut self, first_final: u16, padded: usize) -> usize {
        let (mut count, mut base) = (0, [0u16; 8]);
        for group in self.states[1..=padded].as_chunks::<GROUP>().0 {
            let bits = vector::below(group, first_final);
            // Counts the bits of all eight bytes at once, then sums those up to each.
            let pairs = bits - (bits >> 1 & 0x5555_5555_5555_5555);
            let nibbles = (pairs & 0x3333_3333_3333_3333) + (pairs >> 2 & 0x3333_3333_3333_3333);
            let totals = ((nibbles + (nibbles >> 4)) & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(0x0101_0101_0101_0101);
            let slots = &mut self.places[count..][..2 * GROUP + 8];
            for (byte, before) in bits.to_le_bytes().into_iter().zip((totals << 8).to_le_bytes()) {
                let places: [u16; 8] = core::array::from_fn(|index| base[index] + SET_BITS[usize::from(byte)][index]);
                slots[usize::from(before & 0x7f)..][..8].copy_from_slice(&places);
                base = base.map(|place| place + 8);
            }
            count += (totals >> 56) as usize;
        }
        count
    }

    fn cut(&mut self, tables: &Tables<'_>, boundaries: usize) {
        let (states, pieces, tables) = (&self.states[..], &mut self.pieces[..], *tables);
        let (mut start, mut kept) = (0, 0);
        for &end in &self.places[..boundaries] {
            let action = tables.accept(states[usize::from(end)].into());
            pieces[kept] = Piece::new(start, end, action);
            kept += usize::from(action != SKIP);
            start = end;
        }
        pieces[kept] = Piece::new(start, start, NOTHING);
        self.last = kept;
    }
}
