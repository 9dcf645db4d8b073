//! Finds the groups of a token, in one pass over it and with no allocation.

use core::ops::Range;

use crate::runtime::tables::{Bound, GroupRule, GroupTables, MOST_REGISTERS, NO_REGISTER, Pair};
use crate::runtime::vector::skip_run;

/// In a register: the group has not taken part.
const UNSET: usize = usize::MAX;
/// Most rules need no more, and clearing a few registers is quick.
const FEW_REGISTERS: usize = 32;

/// The place of each `wanted` group of `rule`, in the text that it matched at `matched`.
#[inline(always)]
pub(crate) fn find<const N: usize>(
    tables: &GroupTables<'_>,
    rule: &GroupRule,
    wanted: [usize; N],
    bytes: &[u8],
    matched: Range<usize>,
) -> [Option<Range<usize>>; N] {
    let bounds = wanted.map(|group| tables.groups[rule.groups.0 + group].bounds);
    let mut offsets = [[UNSET; 2]; N];
    let mut needs_automaton = false;
    for (offset, bound) in offsets
        .as_flattened_mut()
        .iter_mut()
        .zip(bounds.as_flattened())
    {
        match *bound {
            Bound::AfterStart(distance) => *offset = matched.start + distance,
            Bound::BeforeEnd(distance) => *offset = matched.end - distance,
            Bound::Tag(_) => needs_automaton = true,
        }
    }
    if needs_automaton {
        let token = (&bytes[..matched.end], matched.start);
        let (bounds, offsets) = (bounds.as_flattened(), offsets.as_flattened_mut());
        if rule.registers <= FEW_REGISTERS {
            find_tags::<FEW_REGISTERS>(tables, rule.start, token, bounds, offsets);
        } else {
            find_tags::<MOST_REGISTERS>(tables, rule.start, token, bounds, offsets);
        }
    }
    offsets.map(|[start, end]| (start <= end && end != UNSET).then_some(start..end))
}

/// Runs the automaton from `at` to the end of `bytes`, and fills in the offset of each tag.
#[inline(never)]
fn find_tags<const REGISTERS: usize>(
    tables: &GroupTables<'_>,
    mut state: usize,
    (bytes, mut at): (&[u8], usize),
    bounds: &[Bound],
    offsets: &mut [usize],
) {
    let mut registers = [UNSET; REGISTERS];
    // `NO_REGISTER` is out of range.
    let read =
        |registers: &[usize], source: usize, at| registers.get(source).copied().unwrap_or(at);
    while let Some(&byte) = bytes.get(at) {
        let (class, len) = if byte.is_ascii() || tables.characters.leaves.is_empty() {
            (tables.classes[usize::from(byte)], 1)
        } else {
            tables.characters.class_at(bytes, at)
        };
        let (next, first_move) =
            halves(tables.steps[state * tables.class_count + usize::from(class)]);
        if first_move > 0 {
            let moves = tables.moves[first_move..].iter().map(|&pair| halves(pair));
            for (register, source) in moves.take_while(|own| own.0 != usize::from(NO_REGISTER)) {
                registers[register] = read(&registers, source, at);
            }
        }
        state = next;
        at += len;
        if let (run @ 1.., _) = halves(tables.states[state]) {
            at = skip_run(&tables.runs[run - 1], bytes, at);
        }
    }
    let (_, first_result) = halves(tables.states[state]);
    for (offset, bound) in offsets.iter_mut().zip(bounds) {
        if let (Bound::Tag(tag), 1..) = (*bound, first_result) {
            let source = u16::from_le_bytes(tables.results[first_result + tag]);
            *offset = read(&registers, source.into(), at);
        }
    }
}

#[inline(always)]
fn halves(pair: Pair) -> (usize, usize) {
    let both = u32::from_le_bytes(pair) as usize;
    (both & 0xFFFF, both >> 16)
}
