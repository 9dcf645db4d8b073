//! A block on CPUs that can compress a vector and look bytes up in it.
//!
//! The lanes are bound by their loads and stores, so vectors spare them all they can. Each run of
//! one class is cut down to its first bytes wherever more of it changes nothing, so indentation
//! never reaches them. Each byte's column is worked out beforehand, and for a small automaton that
//! of each two bytes. Afterwards, boundaries are listed and skips dropped a vector at a time.
//!
//! Each compress merges into its own source: on Zen 4 the zeroing form waits for a stale register.

use alloc::vec::Vec;
use core::arch::x86_64::*;

use super::block::{Block, GROUP, Piece};
use super::lanes::{self, BLOCK};
use super::tables::{NOTHING, ROW_GROUP, SETTLES_AFTER, SKIP, Tables};

const WORDS: usize = 32;
/// Places are 16 bits, however much of a block is dropped.
const MOST_BYTES: usize = u16::MAX as usize / GROUP * GROUP;
/// The part in use of a bigger table of pairs would not stay in the cache.
const MOST_PAIR_CELLS: usize = 1 << 17;
/// It takes about this much input to win back the time of making one cell.
const BYTES_PER_PAIR_CELL: usize = 8;

#[derive(Default)]
pub(super) struct Squeezed {
    /// The bytes that were kept.
    bytes: Vec<u8>,
    /// For two classes and a state, the state after the first and after the second.
    pairs: Vec<u32>,
    /// How many bytes have been stepped through one at a time.
    singles: usize,
}

impl Squeezed {
    /// Fills `block` from the start of `text`, and returns how many bytes that took, unless the CPU
    /// or the tables do not allow this way.
    #[inline]
    pub(super) fn scan(
        &mut self,
        block: &mut Block,
        tables: &Tables<'_>,
        text: &[u8],
        is_complete: bool,
    ) -> Option<usize> {
        use std::is_x86_feature_detected as has;
        #[cfg(test)]
        if super::steps::wants_baseline() {
            return None;
        }
        let is_supported =
            has!("avx512bw") && has!("avx512vbmi") && has!("avx512vbmi2") && has!("popcnt");
        // SAFETY: the CPU has the features that the function is compiled for.
        (is_supported && !tables.classes.is_empty())
            .then(|| unsafe { scan(self, block, tables, text, is_complete) })
    }
}

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
fn scan(
    squeezed: &mut Squeezed,
    block: &mut Block,
    tables: &Tables<'_>,
    text: &[u8],
    is_complete: bool,
) -> usize {
    let Squeezed {
        bytes,
        pairs,
        singles,
    } = squeezed;
    bytes.resize(block.states.len(), 0);
    let (taken, kept) = squeeze(
        tables,
        &text[..text.len().min(MOST_BYTES)],
        bytes,
        &mut block.places,
    );
    let (rows, next) = (tables.accepts.len(), tables.narrow);
    let classes = next.len() / rows;
    let is_repaid = |cells: usize| text.len().max(*singles) / BYTES_PER_PAIR_CELL >= cells;
    if pairs.is_empty()
        && classes < 128
        && classes * next.len() <= MOST_PAIR_CELLS
        && is_repaid(classes * next.len())
    {
        *pairs = pair_table(next, rows);
    }
    *singles = singles.saturating_add(kept);
    let (states, pairs) = (&mut block.states[1..], &pairs[..]);
    let row_groups = _mm512_set1_epi16((rows / ROW_GROUP) as i16);
    let chunks = bytes[..kept.next_multiple_of(GROUP)].chunks_exact(GROUP);
    for (chunk, slots) in chunks.zip(states.chunks_exact_mut(GROUP)) {
        let class = classes_of(tables, load_bytes(chunk));
        let columns = if pairs.is_empty() {
            halves(class).map(|half| _mm512_cvtepu8_epi16(half))
        } else {
            halves(_mm512_maddubs_epi16(
                class,
                _mm512_set1_epi16(1 << 8 | classes as i16),
            ))
            .map(|half| _mm512_cvtepu16_epi32(half))
        };
        store(slots, _mm512_mullo_epi16(columns[0], row_groups));
        store(
            &mut slots[WORDS..],
            _mm512_mullo_epi16(columns[1], row_groups),
        );
    }
    if pairs.is_empty() {
        step_singles(tables, &bytes[..kept], states);
    } else {
        step_pairs(tables, pairs, &bytes[..kept], states);
    }
    if block.wants_repair {
        lanes::repair(tables, &bytes[..kept], states);
    }
    let padded = block.close_states(kept, is_complete && taken == text.len());
    cut(block, tables, padded);
    taken
}

/// Each slot comes holding where its column starts, in row groups.
#[inline(never)]
fn step_singles(tables: &Tables<'_>, bytes: &[u8], states: &mut [u16]) {
    let next = tables.narrow;
    lanes::scan(tables, bytes, states, |state, _, [slot]| {
        *slot = u16::from_le_bytes(next[usize::from(*slot) * ROW_GROUP + state as usize]);
        u32::from(*slot)
    });
}

/// The first of each two slots comes holding where their column starts, in row groups.
#[inline(never)]
fn step_pairs(tables: &Tables<'_>, pairs: &[u32], bytes: &[u8], states: &mut [u16]) {
    lanes::scan(tables, bytes, states, |state, _, slots: &mut [u16; 2]| {
        let both = pairs[usize::from(slots[0]) * ROW_GROUP + state as usize];
        *slots = [both as u16, (both >> 16) as u16];
        both >> 16
    });
}

fn pair_table(next: &[[u8; 2]], rows: usize) -> Vec<u32> {
    let mut pairs = Vec::with_capacity(next.len() / rows * next.len());
    for first in next.chunks_exact(rows) {
        for second in next.chunks_exact(rows) {
            let between = first.iter().map(|&cell| u16::from_le_bytes(cell));
            pairs.extend(between.map(|state| {
                u32::from(state) | u32::from(u16::from_le_bytes(second[usize::from(state)])) << 16
            }));
        }
    }
    pairs
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi")]
fn classes_of(tables: &Tables<'_>, bytes: __m512i) -> __m512i {
    let quarter = |index: usize| load_bytes(&tables.classes[..4 * GROUP][index * GROUP..]);
    let [low, high] =
        [0, 2].map(|half| _mm512_permutex2var_epi8(quarter(half), bytes, quarter(half + 1)));
    _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high)
}

/// Stores each byte that is kept and its place, until a block is full. Returns how many bytes of
/// `text` that took, and how many were kept. `places` gets one more entry, for the end.
#[inline(never)]
#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
fn squeeze(
    tables: &Tables<'_>,
    text: &[u8],
    bytes: &mut [u8],
    places: &mut [u16],
) -> (usize, usize) {
    let counting = load_bytes(&core::array::from_fn::<_, GROUP, _>(|index| index as u8));
    let one_back = _mm512_sub_epi8(counting, _mm512_set1_epi8(1));
    let (whole, rest) = text.as_chunks::<GROUP>();
    let mut last = [0; GROUP];
    last[..rest.len()].copy_from_slice(rest);
    // Class 255 never settles, so the first byte repeats nothing.
    let (mut earlier_classes, mut earlier_repeats) = (_mm512_set1_epi8(-1), 0);
    let (mut taken, mut kept) = (0, 0);
    while taken < text.len() && kept <= BLOCK {
        let chunk = load_bytes(whole.get(taken / GROUP).unwrap_or(&last));
        let class = classes_of(tables, chunk);
        let settles =
            _mm512_cmplt_epu8_mask(class, _mm512_set1_epi8(tables.settling_classes as i8));
        let repeats = _mm512_mask_cmpeq_epi8_mask(
            settles,
            class,
            _mm512_permutex2var_epi8(class, one_back, earlier_classes),
        );
        let dropped = (1..SETTLES_AFTER).fold(repeats, |all, back| {
            all & (repeats << back | earlier_repeats >> (64 - back))
        });
        let keep = !dropped & u64::MAX >> GROUP.saturating_sub(text.len() - taken);
        (earlier_classes, earlier_repeats) = (class, repeats);

        store_bytes(
            &mut bytes[kept..],
            _mm512_mask_compress_epi8(chunk, keep, chunk),
        );
        let halves = halves(_mm512_mask_compress_epi8(counting, keep, counting));
        for (half, slots) in halves
            .into_iter()
            .zip(places[kept..][..GROUP].chunks_exact_mut(WORDS))
        {
            store(
                slots,
                _mm512_add_epi16(_mm512_cvtepu8_epi16(half), _mm512_set1_epi16(taken as i16)),
            );
        }
        (taken, kept) = (taken + GROUP, kept + keep.count_ones() as usize);
    }
    if kept <= BLOCK {
        places[kept] = text.len() as u16;
    }
    #[cfg(test)]
    super::steps::add(taken);
    (places[kept.min(BLOCK)].into(), kept.min(BLOCK))
}

#[inline(never)]
#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
fn cut(block: &mut Block, tables: &Tables<'_>, padded: usize) {
    // Each list shrinks in place to its entries at boundaries: a piece's end, and its last state.
    let (states, places, pieces) = (
        &mut block.states[..],
        &mut block.places[..],
        &mut block.pieces[..],
    );
    let first_final = _mm512_set1_epi16(tables.first_final as i16);
    let mut count = 0;
    for at in (0..padded).step_by(WORDS) {
        let boundaries = _mm512_cmplt_epu16_mask(load(&states[at + 1..]), first_final);
        let [end, last] = [load(&places[at..]), load(&states[at..])]
            .map(|all| _mm512_mask_compress_epi16(all, boundaries, all));
        store(&mut places[count..], end);
        store(&mut states[count..], last);
        count += boundaries.count_ones() as usize;
    }

    let cells = tables.accepts.as_flattened();
    let mut few = [0; 4 * GROUP];
    let has_few = few
        .get_mut(..cells.len())
        .map(|few| few.copy_from_slice(cells))
        .is_some();
    let few = [0, 1, 2, 3].map(|quarter| load_bytes(&few[quarter * GROUP..]));
    let actions_of = |states| {
        if has_few {
            let [low, high] =
                [0, 2].map(|half| _mm512_permutex2var_epi32(few[half], states, few[half + 1]));
            return _mm512_mask_blend_epi32(
                _mm512_test_epi32_mask(states, _mm512_set1_epi32(32)),
                low,
                high,
            );
        }
        let last = _mm512_set1_epi32((tables.accepts.len() - 1).min(u16::MAX.into()) as i32);
        // SAFETY: there are cells, as there are not few; no index is past the last; each is four bytes.
        unsafe {
            _mm512_i32gather_epi32::<4>(_mm512_min_epu32(states, last), cells.as_ptr().cast())
        }
    };
    let alternating = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    let (mut earlier_ends, mut kept) = (_mm512_setzero_si512(), 0);
    for at in (0..count).step_by(WORDS / 2) {
        let [end, state] = [&places[at..], &states[at..]]
            .map(|words| _mm512_cvtepu16_epi32(halves(load(words))[0]));
        let start = _mm512_alignr_epi32::<15>(end, core::mem::replace(&mut earlier_ends, end));
        let action = actions_of(state);
        let keep = _mm512_cmpneq_epi32_mask(action, _mm512_set1_epi32(SKIP as i32))
            & u16::MAX >> (WORDS / 2).saturating_sub(count - at);
        let span = _mm512_or_si512(start, _mm512_slli_epi32::<16>(end));
        let [span, action] = [span, action].map(|all| _mm512_mask_compress_epi32(all, keep, all));
        for (half, slots) in pieces[kept..][..WORDS / 2]
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .enumerate()
        {
            let eight = _mm512_permutex2var_epi32(
                span,
                _mm512_add_epi32(alternating, _mm512_set1_epi32(8 * half as i32)),
                action,
            );
            // SAFETY: eight pieces are 64 bytes, any bits make a piece, and the store needs no alignment.
            unsafe { _mm512_storeu_si512(slots.as_mut_ptr().cast(), eight) };
        }
        kept += keep.count_ones() as usize;
    }
    let end = places[..count].last().copied().unwrap_or(0);
    pieces[kept] = Piece::new(end, end, NOTHING);
    block.last = kept;
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn halves(vector: __m512i) -> [__m256i; 2] {
    [
        _mm512_castsi512_si256(vector),
        _mm512_extracti64x4_epi64::<1>(vector),
    ]
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(from: &[u16]) -> __m512i {
    // SAFETY: the slicing checks that the 64 bytes are there, and the load needs no alignment.
    unsafe { _mm512_loadu_si512(from[..WORDS].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load_bytes(from: &[u8]) -> __m512i {
    // SAFETY: as for `load`.
    unsafe { _mm512_loadu_si512(from[..GROUP].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(to: &mut [u16], vector: __m512i) {
    // SAFETY: as for `load`.
    unsafe { _mm512_storeu_si512(to[..WORDS].as_mut_ptr().cast(), vector) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store_bytes(to: &mut [u8], vector: __m512i) {
    // SAFETY: as for `load`.
    unsafe { _mm512_storeu_si512(to[..GROUP].as_mut_ptr().cast(), vector) }
}
