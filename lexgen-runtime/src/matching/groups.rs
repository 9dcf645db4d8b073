//! Finds the groups of a token, in one pass over it and with no allocation.

use core::ops::Range;

use crate::tables::{
    ABSENT, Bound, FINISHED, FIRST_TAG, GroupRule, GroupTables, HERE, MOST_REGISTERS, TOKEN_END,
    TOKEN_START, Triple,
};
use crate::vector::skip_run;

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
    if rule.registers > FEW_REGISTERS {
        return find_with_many_registers(tables, rule, wanted, bytes, matched);
    }
    find_with(
        &mut [UNSET; FEW_REGISTERS],
        tables,
        rule,
        wanted,
        bytes,
        matched,
    )
}

/// Apart, so that the usual stack frame stays small.
#[cold]
#[inline(never)]
fn find_with_many_registers<const N: usize>(
    tables: &GroupTables<'_>,
    rule: &GroupRule,
    wanted: [usize; N],
    bytes: &[u8],
    matched: Range<usize>,
) -> [Option<Range<usize>>; N] {
    find_with(
        &mut [UNSET; MOST_REGISTERS],
        tables,
        rule,
        wanted,
        bytes,
        matched,
    )
}

#[inline(always)]
fn find_with<const N: usize>(
    registers: &mut [usize],
    tables: &GroupTables<'_>,
    rule: &GroupRule,
    wanted: [usize; N],
    bytes: &[u8],
    matched: Range<usize>,
) -> [Option<Range<usize>>; N] {
    const WITHOUT_TAGS: [[u8; 2]; FIRST_TAG] = [[TOKEN_START as u8, 0], [TOKEN_END as u8, 0]];
    registers[TOKEN_START] = matched.start;
    registers[TOKEN_END] = matched.end;
    let groups = &tables.groups[rule.groups.0..rule.groups.1];
    let has_tag = |&group: &usize| {
        groups[group]
            .bounds
            .iter()
            .any(|bound| bound.base >= FIRST_TAG)
    };
    let register_of = if wanted.iter().any(has_tag) {
        run(tables, rule.start, bytes, matched, registers)
    } else {
        &WITHOUT_TAGS
    };
    let offset = |Bound { base, distance }| {
        registers[usize::from(u16::from_le_bytes(register_of[base]))].wrapping_add_signed(distance)
    };
    let mut places = [const { None }; N];
    for index in 0..N {
        let [start, end] = groups[wanted[index]].bounds;
        places[index] = Some(offset(start)..offset(end)).filter(|place| place.end != UNSET);
    }
    places
}

/// Runs the automaton over `matched`, and returns the register of each base.
#[inline(never)]
fn run<'t>(
    tables: &GroupTables<'t>,
    mut state: usize,
    bytes: &[u8],
    Range { start: mut at, end }: Range<usize>,
    registers: &mut [usize],
) -> &'t [[u8; 2]] {
    // A little more than the token lets a run use whole vectors up to its end.
    let bytes = &bytes[..bytes.len().min(end + 16)];
    loop {
        let [run, only_class, results] = numbers(tables.states[state]);
        if run != ABSENT {
            at = skip_run(&tables.runs[usize::from(run)], bytes, at);
        }
        if at >= end || only_class == FINISHED {
            return &tables.results[usize::from(results)..];
        }
        // Without a symbol to read, the next step need not wait for the run.
        let (class, symbol_len) = match only_class {
            ABSENT => class_at(tables, bytes, at),
            class => (class.into(), 1),
        };
        let [next, first_move, len] = numbers(tables.steps[state * tables.class_count + class]);
        for pair in &tables.moves[usize::from(first_move)..] {
            let [register, source] =
                [[pair[0], pair[1]], [pair[2], pair[3]]].map(u16::from_le_bytes);
            if register == ABSENT {
                break;
            }
            registers[usize::from(register)] = read(registers, source, at);
        }
        state = next.into();
        at += if len == 0 { symbol_len } else { len.into() };
    }
}

#[inline(always)]
fn class_at(tables: &GroupTables<'_>, bytes: &[u8], at: usize) -> (usize, usize) {
    let (class, len) = match tables.classes.get(usize::from(bytes[at])) {
        Some(&class) => (class, 1),
        None => tables.characters.class_at(bytes, at),
    };
    (class.into(), len)
}

#[inline(always)]
fn read(registers: &[usize], source: u16, at: usize) -> usize {
    match source.checked_sub(HERE) {
        Some(distance) => at + usize::from(distance),
        None => registers[usize::from(source)],
    }
}

#[inline(always)]
fn numbers(triple: Triple) -> [u16; 3] {
    let all = u64::from_le_bytes(triple);
    [all as u16, (all >> 16) as u16, (all >> 32) as u16]
}
