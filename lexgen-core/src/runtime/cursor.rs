//! Where a scanner stands: all that looking ahead has to save and restore.

use super::list::List;
use super::position::{LineCounter, Position};
use super::source::{BYTE_ORDER_MARK, Source};
use super::tables::{Neighbor, State, Tables};

/// One source of input, or the part of a stream that is in memory.
pub(super) struct Input<'s, S: ?Sized> {
    pub(super) source: &'s S,
    /// The start of `source` that rules may match; a stream holds back the rest for actions.
    pub(super) text: Text<'s>,
    pub(super) lines: LineCounter,
    /// Whether reaching the end fires the end-of-input rule.
    pub(super) announces_end: bool,
}

/// Input as the matcher sees it.
#[derive(Clone, Copy)]
pub(super) struct Text<'s> {
    pub(super) bytes: &'s [u8],
    /// Where `bytes` starts in the whole input.
    pub(super) offset: usize,
    /// Whether nothing follows `bytes`.
    pub(super) complete: bool,
    pub(super) is_unicode: bool,
}

pub(super) struct Cursor<'s, S: ?Sized> {
    pub(super) input: Input<'s, S>,
    /// The current token, as offsets into `input.source`.
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) mode: u32,
    pub(super) saved_modes: List<u32>,
    /// Where the next token starts, if it takes in earlier text.
    pub(super) kept_from: Option<usize>,
    pub(super) terminated: bool,
    pub(super) last_end_rule: Option<EndRuleFired>,
    /// Sources that are still to be read, each with the offset to go on from.
    #[cfg(not(without = "sources"))]
    pub(super) waiting: List<(Input<'s, S>, usize)>,
    /// Whether the next token comes from the last of `waiting`.
    #[cfg(not(without = "sources"))]
    pub(super) switching: bool,
}

/// Enough about the end-of-input rules that have fired to keep them from firing for ever.
#[derive(Clone, Copy)]
pub(super) struct EndRuleFired {
    pub(super) mode: u32,
    pub(super) depth: usize,
    pub(super) lowest_depth: usize,
    /// How many fired since the mode stack was last at a new low.
    pub(super) in_a_row: usize,
}

impl<'s, S: Source + ?Sized> Input<'s, S> {
    #[inline]
    pub(super) fn new(source: &'s S, complete: bool) -> Self {
        let text = Text {
            bytes: source.raw(),
            offset: 0,
            complete,
            is_unicode: S::IS_TEXT,
        };
        Self {
            source,
            text,
            lines: LineCounter::new(Position::START),
            announces_end: true,
        }
    }

    /// The position of an offset, with a byte-order mark still counted as a column.
    pub(super) fn raw_position(&self, at: usize) -> Position {
        self.lines.position(self.source.raw(), at)
    }

    /// Takes the column of a byte-order mark out of the position of `at`.
    pub(super) fn visible(&self, position: Position, at: usize) -> Position {
        let after_mark = position.line == 1 && at > 0 && self.text.mark_len() > 0;
        Position {
            column: position.column - usize::from(after_mark),
            ..position
        }
    }
}

impl Text<'_> {
    /// The length of the byte-order mark that opens the input, if it is in `bytes`.
    pub(super) fn mark_len(&self) -> usize {
        let marked = self.is_unicode && self.offset == 0 && self.bytes.starts_with(BYTE_ORDER_MARK);
        if marked { BYTE_ORDER_MARK.len() } else { 0 }
    }

    /// The state in which `automaton` starts at `at`.
    #[inline(always)]
    pub(super) fn start_state(&self, tables: &Tables<'_>, automaton: u32, at: usize) -> State {
        let before = if tables.anchored && at > self.mark_len() {
            self.bytes.get(at - 1)
        } else {
            None
        };
        tables.start(automaton, Neighbor::of(before.copied()))
    }
}

impl<'s, S: Source + ?Sized> Cursor<'s, S> {
    #[inline]
    pub(super) fn new(input: Input<'s, S>) -> Self {
        Self {
            input,
            start: 0,
            end: 0,
            mode: 0,
            saved_modes: List::new(),
            kept_from: None,
            terminated: false,
            last_end_rule: None,
            #[cfg(not(without = "sources"))]
            waiting: List::new(),
            #[cfg(not(without = "sources"))]
            switching: false,
        }
    }

    /// Whether the current source is the one that the scanner was made with.
    #[inline]
    pub(super) fn in_outermost_source(&self) -> bool {
        #[cfg(not(without = "sources"))]
        if !self.waiting.is_empty() {
            return false;
        }
        true
    }
}

impl<S: ?Sized> Clone for Input<'_, S> {
    fn clone(&self) -> Self {
        Self {
            lines: self.lines.clone(),
            ..*self
        }
    }
}

impl<S: ?Sized> Clone for Cursor<'_, S> {
    fn clone(&self) -> Self {
        Self {
            input: self.input.clone(),
            saved_modes: self.saved_modes.clone(),
            #[cfg(not(without = "sources"))]
            waiting: self.waiting.clone(),
            ..*self
        }
    }
}
