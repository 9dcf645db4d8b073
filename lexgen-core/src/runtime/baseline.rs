//! Scans a block on any CPU.

use super::block::{Block, GROUP, Piece};
use super::lanes::{self, BLOCK};
use super::tables::{NOTHING, SKIP, Tables};
use super::vector;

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

/// Fills `block` from the start of `text`, and returns how many bytes that took.
#[inline(never)]
pub(super) fn scan(
    block: &mut Block,
    tables: &Tables<'_>,
    text: &[u8],
    is_complete: bool,
) -> usize {
    let len = text.len().min(BLOCK);
    let (columns, next) = (&tables.columns[..256], tables.narrow);
    lanes::scan(
        tables,
        &text[..len],
        &mut block.states[1..],
        |state, &[byte], [slot]| {
            // Adding in 32 bits lets x86-64 load the column and add it in one instruction.
            *slot = u16::from_le_bytes(
                next[u32::from_le_bytes(columns[usize::from(byte)]).wrapping_add(state) as usize],
            );
            u32::from(*slot)
        },
    );
    if block.wants_repair {
        lanes::repair(tables, &text[..len], &mut block.states[1..]);
    }
    let padded = block.close_states(len, is_complete && len == text.len());
    let count = find_boundaries(block, tables.first_final as u16, padded);
    cut(block, tables, count);
    len
}

/// Lists them in `places`, eight bits at a time so that no branch depends on how many there are.
fn find_boundaries(block: &mut Block, first_final: u16, padded: usize) -> usize {
    let (mut count, mut base) = (0, [0u16; 8]);
    for group in block.states[1..=padded].as_chunks::<GROUP>().0 {
        let bits = vector::below(group, first_final);
        // Counts the bits of all eight bytes at once, then sums those up to each.
        let pairs = bits - (bits >> 1 & 0x5555_5555_5555_5555);
        let nibbles = (pairs & 0x3333_3333_3333_3333) + (pairs >> 2 & 0x3333_3333_3333_3333);
        let totals = ((nibbles + (nibbles >> 4)) & 0x0f0f_0f0f_0f0f_0f0f)
            .wrapping_mul(0x0101_0101_0101_0101);
        let slots = &mut block.places[count..][..2 * GROUP + 8];
        for (byte, before) in bits
            .to_le_bytes()
            .into_iter()
            .zip((totals << 8).to_le_bytes())
        {
            let places: [u16; 8] =
                core::array::from_fn(|index| base[index] + SET_BITS[usize::from(byte)][index]);
            slots[usize::from(before & 0x7f)..][..8].copy_from_slice(&places);
            base = base.map(|place| place + 8);
        }
        count += (totals >> 56) as usize;
    }
    count
}

fn cut(block: &mut Block, tables: &Tables<'_>, boundaries: usize) {
    let (states, pieces, tables) = (&block.states[..], &mut block.pieces[..], *tables);
    let (mut start, mut kept) = (0, 0);
    for &end in &block.places[..boundaries] {
        let action = tables.accept(states[usize::from(end)].into());
        pieces[kept] = Piece::new(start, end, action);
        kept += usize::from(action != SKIP);
        start = end;
    }
    pieces[kept] = Piece::new(start, start, NOTHING);
    block.last = kept;
}
