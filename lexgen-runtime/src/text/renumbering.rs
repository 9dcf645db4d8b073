//! What `set_position` has said about one text.
//!
//! Lines and columns are always counted as they really are, and changed only when reported. So what
//! has been counted stays true when a peek is dropped or a scanner rewound.

use super::Position;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Renumbering {
    latest: Option<Jump>,
    /// The one before it, which still holds for the token whose action made the latest.
    earlier: Option<Jump>,
}

/// From the `real` position on, positions count from `given`.
#[derive(Clone, Copy, PartialEq)]
struct Jump {
    real: Position,
    given: Position,
}

impl Renumbering {
    pub(crate) fn is_empty(&self) -> bool {
        self.latest.is_none()
    }

    /// Notes that the token from `start` to `end` is followed by the position `given`.
    pub(crate) fn add(&mut self, start: Position, end: Position, given: Position) {
        self.earlier = self.jump_before(start);
        self.latest = Some(Jump { real: end, given });
    }

    pub(crate) fn apply(&self, position: Position) -> Position {
        let Some(Jump { real, given }) = self.jump_before(position) else {
            return position;
        };
        let line = given.line.saturating_add(position.line - real.line);
        let column = if position.line == real.line {
            given.column.saturating_add(position.column - real.column)
        } else {
            position.column
        };
        Position { line, column }
    }

    fn jump_before(&self, position: Position) -> Option<Jump> {
        let mut jumps = self.latest.into_iter().chain(self.earlier);
        jumps.find(|jump| jump.real <= position)
    }
}
