//! Lines and columns, counted only when asked for.

use core::cell::Cell;
use core::fmt;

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

impl Position {
    pub(super) const START: Self = Self { line: 1, column: 1 };

    /// The position after `bytes`, if they start here.
    pub(super) fn after(self, bytes: &[u8]) -> Self {
        // Counting is faster than searching, and on a long line the search would go all the way.
        let lines = line_ends(bytes);
        match if lines == 0 {
            None
        } else {
            bytes.iter().rposition(|&byte| byte == b'\n')
        } {
            None => Self {
                column: self.column + characters(bytes),
                ..self
            },
            Some(last) => Self {
                line: self.line + lines,
                column: 1 + characters(&bytes[last + 1..]),
            },
        }
    }
}

/// Remembers the last offset asked for, so that a pass over the input counts each byte once.
#[derive(Clone)]
pub(super) struct LineCounter {
    /// The position of the first byte.
    first: Position,
    last_asked: Cell<(usize, Position)>,
}

impl LineCounter {
    #[inline]
    pub(super) fn new(first: Position) -> Self {
        Self {
            first,
            last_asked: Cell::new((0, first)),
        }
    }

    pub(super) fn position(&self, bytes: &[u8], offset: usize) -> Position {
        let (known_offset, known) = self.last_asked.get();
        let position = if offset >= known_offset {
            known.after(&bytes[known_offset..offset])
        } else {
            self.before(known, &bytes[..offset], &bytes[offset..known_offset])
        };
        self.last_asked.set((offset, position));
        position
    }

    /// The position between `earlier` and `between`, given the one after both.
    fn before(&self, known: Position, earlier: &[u8], between: &[u8]) -> Position {
        let lines = line_ends(between);
        if lines == 0 {
            return Position {
                column: known.column - characters(between),
                ..known
            };
        }
        let column = match earlier.iter().rposition(|&byte| byte == b'\n') {
            Some(last) => 1 + characters(&earlier[last + 1..]),
            None => self.first.column + characters(earlier),
        };
        Position {
            line: known.line - lines,
            column,
        }
    }
}

fn line_ends(bytes: &[u8]) -> usize {
    count(bytes, |byte| byte == b'\n')
}

fn characters(bytes: &[u8]) -> usize {
    count(bytes, |byte| byte & 0xC0 != 0x80)
}

/// Sums in bytes, which the compiler turns into vector code.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    #[cfg(test)]
    super::steps::add(bytes.len());
    let in_chunk = |chunk: &[u8]| {
        chunk
            .iter()
            .fold(0u8, |sum, &byte| sum + u8::from(test(byte)))
    };
    bytes
        .chunks(224)
        .map(|chunk| usize::from(in_chunk(chunk)))
        .sum()
}
