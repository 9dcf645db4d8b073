//! Lines and columns, counted only when asked for.

use core::fmt;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::{Acquire, Release};

use super::columns::{columns, count, owed_before};
use crate::runtime::tables::{Run, RunKind};
use crate::runtime::vector;

/// A line and a column, both counted from 1. Lines end at `\n`; columns count characters.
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

/// The bytes that each take one column.
const ONE_COLUMN: Run = Run::new(RunKind::Until, (0x80, 0xFF), [b'\n'; 2], (0, 0));

impl Counted {
    /// The start of an input.
    pub(crate) const START: Self = Self {
        offset: 0,
        position: Position { line: 1, column: 1 },
    };

    /// The position of `offset` in UTF-8, if that lies just a few ASCII characters further on. From
    /// one token to the next this is nearly always so.
    #[inline(always)]
    pub(crate) fn nearby(self, bytes: &[u8], offset: usize) -> Option<Self> {
        if !vector::is_short_run(&ONE_COLUMN, bytes, self.offset, offset) {
            return None;
        }
        let column = self.position.column + (offset - self.offset);
        Some(Self {
            offset,
            position: Position {
                line: self.position.line,
                column,
            },
        })
    }
}

/// A text, and what it takes to count in it.
pub(crate) struct Lines<'s> {
    pub(crate) bytes: &'s [u8],
    pub(crate) is_utf8: bool,
    /// No earlier offset is ever asked about.
    pub(crate) first: Counted,
    /// The length of an opening byte-order mark, which takes no column.
    pub(crate) mark_len: usize,
}

impl Lines<'_> {
    /// Counts from `known`, forwards or backwards, to `offset`.
    pub(crate) fn count_to(&self, offset: usize, known: Counted) -> Counted {
        let Position { line, column } = known.position;
        let (from, to) = (known.offset.min(offset), known.offset.max(offset));
        let lines = count(&self.bytes[from..to], |byte| byte == b'\n');
        let is_forwards = offset >= known.offset;
        let line = if is_forwards {
            line + lines
        } else {
            line - lines
        };
        let column = match (lines, is_forwards) {
            (0, true) => column + self.columns(from, to),
            (0, false) => column - self.columns(from, to),
            _ => self.column_of(offset),
        };
        Counted {
            offset,
            position: Position { line, column },
        }
    }

    /// The position to report for an offset that has been counted.
    pub(crate) fn position(&self, counted: Counted) -> Position {
        let mut position = counted.position;
        if !self.is_utf8 {
            position.column += owed_before(self.bytes, counted.offset);
        }
        position
    }

    /// Counts from the start of the line.
    fn column_of(&self, offset: usize) -> usize {
        let before = &self.bytes[self.first.offset..offset];
        match before.iter().rposition(|&byte| byte == b'\n') {
            Some(line_end) => 1 + self.columns(self.first.offset + line_end + 1, offset),
            None => self.first.position.column + self.columns(self.first.offset, offset),
        }
    }

    fn columns(&self, from: usize, to: usize) -> usize {
        columns(
            self.bytes,
            from.max(self.mark_len).min(to)..to,
            self.is_utf8,
        )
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
