//! Lines and columns, counted only when asked for.

use core::fmt;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::{Acquire, Release};

use super::Text;
use super::columns::{columns, count, owed_before, surrogate_pairs};
use crate::tables::{ColumnUnit, Counting, Run, RunKind, Tables};
use crate::vector;

/// A line and a column, both counted from 1. Unless the lexer says otherwise, lines end
/// at `\n` and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// An offset whose position is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Counted {
    pub(crate) offset: usize,
    pub(crate) position: Position,
}

/// Beyond this many bytes, counting all line ends at once is quicker than going from line to line.
const NEARBY: usize = 256;

impl Counted {
    /// The start of an input.
    pub(crate) const START: Self = Self {
        offset: 0,
        position: Position { line: 1, column: 1 },
    };

    /// The position of `offset` in UTF-8, if that lies only a little further on, past nothing but
    /// ASCII. From one token to the next this is nearly always so.
    #[inline(always)]
    pub(crate) fn nearby(
        mut self,
        bytes: &[u8],
        offset: usize,
        counting: Counting,
    ) -> Option<Self> {
        const fn ascii_until(line_ends: [u8; 2]) -> Run {
            Run::new(RunKind::Until, (0x80, 0xFF), line_ends, (0, 0))
        }
        let one_column = if counting.lone_return_ends_line {
            &const { ascii_until(*b"\n\r") }
        } else {
            &const { ascii_until(*b"\n\n") }
        };
        if counting.tab > 1 || offset < self.offset || offset - self.offset > NEARBY {
            return None;
        }
        loop {
            let stop = vector::skip_one_chunk(one_column, bytes, self.offset)?;
            if offset <= stop {
                self.position.column += offset - self.offset;
                self.offset = offset;
                return Some(self);
            }
            if bytes[stop] == b'\n' {
                self.position.line += 1;
                self.position.column = 1;
                self.offset = stop + 1;
            } else if stop > self.offset {
                self.position.column += stop - self.offset;
                self.offset = stop;
            } else {
                return None;
            }
        }
    }
}

impl Default for Counted {
    fn default() -> Self {
        Self::START
    }
}

/// A text, and what it takes to count in it.
pub(crate) struct Lines<'s> {
    bytes: &'s [u8],
    is_utf8: bool,
    counting: Counting,
    separators_end_lines: bool,
    /// No earlier offset is ever asked about.
    first: Counted,
    /// The length of an opening byte-order mark, which takes no column.
    mark_len: usize,
}

impl<'s> Lines<'s> {
    pub(crate) fn new(tables: &Tables<'_>, text: &Text<'s>, first: Counted) -> Self {
        let bytes = text.bytes();
        Self {
            bytes,
            is_utf8: text.is_utf8(),
            counting: tables.counting,
            separators_end_lines: tables.separators_end_lines,
            first,
            mark_len: tables.mark_len(bytes),
        }
    }

    /// Counts from `known`, forwards or backwards, to `offset`.
    pub(crate) fn count_to(&self, offset: usize, known: Counted) -> Counted {
        let Position { line, column } = known.position;
        let (from, to) = (known.offset.min(offset), known.offset.max(offset));
        let lines = self.line_ends(from, to);
        let is_forwards = offset >= known.offset;
        let line = if is_forwards {
            line + lines
        } else {
            line - lines
        };
        let column = match (lines, is_forwards) {
            (0, true) => self.advance(column, from, to),
            (0, false) => self.retreat(column, from, to),
            _ => self.column_of(offset),
        };
        Counted {
            offset,
            position: Position { line, column },
        }
    }

    /// The position to report for `offset`, when it has been counted as far as it is settled.
    pub(crate) fn position_of(&self, offset: usize, mut counted: Counted) -> Position {
        if counted.offset != offset {
            counted = self.count_to(offset, counted);
        }
        let mut position = counted.position;
        if !self.is_utf8 && self.counting.unit != ColumnUnit::Bytes {
            position.column += owed_before(self.bytes, counted.offset);
        }
        position
    }

    /// `offset`, or the one before it if the next byte of a stream could still change its line.
    pub(crate) fn settled(&self, offset: usize) -> usize {
        let is_after_last_return = offset == self.bytes.len() && self.bytes.ends_with(b"\r");
        let is_open = self.counting.lone_return_ends_line && is_after_last_return;
        offset - usize::from(is_open && offset > self.first.offset)
    }

    fn line_ends(&self, from: usize, to: usize) -> usize {
        if self.counting.lone_return_ends_line {
            (from..to).filter(|&at| self.ends_line(at)).count()
        } else {
            count(&self.bytes[from..to], |byte| byte == b'\n')
        }
    }

    /// Whether the byte at `at` is the last of a line end.
    fn ends_line(&self, at: usize) -> bool {
        match self.bytes[at] {
            b'\r' => self.counting.lone_return_ends_line && self.bytes.get(at + 1) != Some(&b'\n'),
            0xA8 | 0xA9 => self.separators_end_lines && self.bytes[..at].ends_with(b"\xE2\x80"),
            byte => byte == b'\n',
        }
    }

    /// Counts from the start of the line.
    fn column_of(&self, offset: usize) -> usize {
        match (self.first.offset..offset).rfind(|&at| self.ends_line(at)) {
            Some(line_end) => self.advance(1, line_end + 1, offset),
            None => self.advance(self.first.position.column, self.first.offset, offset),
        }
    }

    /// The column at `to`, from that at `from` on the same line.
    fn advance(&self, mut column: usize, mut from: usize, to: usize) -> usize {
        while let Some(tab) = self.first_wide_tab(from, to) {
            let last_taken = column + self.width(from, tab + 1) - 1;
            column = last_taken.next_multiple_of(self.counting.tab) + 1;
            from = tab + 1;
        }
        column + self.width(from, to)
    }

    /// The column at `from`, from that at `to` on the same line. How wide a tab is depends on the
    /// text before it, back to the tab before that.
    fn retreat(&self, column: usize, from: usize, to: usize) -> usize {
        if self.first_wide_tab(from, to).is_none() {
            return column - self.width(from, to);
        }
        let is_stop = |&at: &usize| self.bytes[at] == b'\t' || self.ends_line(at);
        match (self.first.offset..from).rfind(is_stop) {
            Some(stop) => column + self.advance(1, stop + 1, from) - self.advance(1, stop + 1, to),
            None => self.column_of(from),
        }
    }

    fn first_wide_tab(&self, from: usize, to: usize) -> Option<usize> {
        let searched = if self.counting.tab > 1 {
            from..to
        } else {
            0..0
        };
        searched.into_iter().find(|&at| self.bytes[at] == b'\t')
    }

    /// How many columns the text takes, if a tab takes one.
    fn width(&self, from: usize, to: usize) -> usize {
        let range = from.max(self.mark_len).min(to)..to;
        let characters = || columns(self.bytes, range.clone(), self.is_utf8);
        match self.counting.unit {
            ColumnUnit::Characters => characters(),
            ColumnUnit::Utf16 => {
                characters() + surrogate_pairs(self.bytes, range.clone(), self.is_utf8)
            }
            ColumnUnit::Bytes => range.len(),
        }
    }
}

/// The last offset that was counted, so that a pass over the input counts each byte once.
///
/// Positions can be asked for through a shared borrow, and a scanner is `Sync`, so threads may race
/// here. They need no lock. The scanner cannot move while it is shared, so all of them store the
/// same value, and a reader only has to notice that a store is under way.
pub(crate) struct LineCache {
    offset: AtomicUsize,
    line: AtomicUsize,
    column: AtomicUsize,
}

/// In place of the offset while the other two change.
const BEING_STORED: usize = usize::MAX;

impl LineCache {
    #[inline(always)]
    pub(crate) fn new(counted: Counted) -> Self {
        Self {
            offset: AtomicUsize::new(counted.offset),
            line: AtomicUsize::new(counted.position.line),
            column: AtomicUsize::new(counted.position.column),
        }
    }

    #[inline(always)]
    pub(crate) fn get_unshared(&mut self) -> Counted {
        let (line, column) = (*self.line.get_mut(), *self.column.get_mut());
        Counted {
            offset: *self.offset.get_mut(),
            position: Position { line, column },
        }
    }

    /// The value, unless another thread is storing it.
    #[inline(always)]
    pub(crate) fn get(&self) -> Option<Counted> {
        let offset = self.offset.load(Acquire);
        let (line, column) = (self.line.load(Acquire), self.column.load(Acquire));
        let is_whole = offset != BEING_STORED && self.offset.load(Acquire) == offset;
        is_whole.then_some(Counted {
            offset,
            position: Position { line, column },
        })
    }

    #[inline]
    pub(crate) fn set(&self, counted: Counted) {
        self.offset.store(BEING_STORED, Release);
        self.line.store(counted.position.line, Release);
        self.column.store(counted.position.column, Release);
        self.offset.store(counted.offset, Release);
    }
}

impl Default for LineCache {
    #[inline(always)]
    fn default() -> Self {
        Self::new(Counted::START)
    }
}
