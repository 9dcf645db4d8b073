//! All of a scanner that does not depend on its tokens, so that a program has this code once.
//!
//! A [`Cursor`] finds the next [`Step`], and runs none of the user's code. It does not hold the
//! tables: callers pass them, and where the method is inlined they are constants.
//!
//! Nearly every step is a match that the fast path settles. One byte, [`Due`], says whether anything
//! stands in the way of that. What most scanners never need is in [`Rare`], behind a shared pointer,
//! so a copy of a cursor is cheap, and is all that it takes to go back.

mod empty_matches;
mod groups;
mod input;
mod modes;
mod positions;
mod rare;
mod slow_path;
mod sources;
mod step;
mod token;
mod unmatched;
mod watch;

use core::ops::BitOr;

pub(crate) use self::input::{Request, Supplier};
#[cfg(not(without = "incremental"))]
#[cfg(feature = "alloc")]
pub(crate) use self::modes::ModeWords;
pub(crate) use self::modes::Modes;
use self::modes::NO_SAVED_MODES;
pub(crate) use self::rare::{Origin, Rare};
#[cfg(feature = "std")]
pub use self::sources::TextStore;
pub(crate) use self::step::Step;
pub(crate) use self::watch::Watch;
use crate::error::{Error, ErrorKind, Span};
use crate::hint::cold_path;
use crate::storage::Shared;
use crate::tables::Tables;
use crate::text::{LineCache, Source, Text};

/// Where a scanner stands. A clone takes constant time and allocates nothing.
pub(crate) struct Cursor<'s> {
    pub(crate) text: Text<'s>,
    pub(crate) place: Place,
    pub(crate) rare: Shared<Rare<'s>>,
    lines: LineCache,
}

/// The part of a cursor that ordinary tokens change.
///
/// `start` and `end` are kept apart on purpose. Side by side, the compiler copies them with one wide
/// load, and that has to wait many cycles for the two narrow stores which came just before it.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Place {
    /// Where the current token starts in the text.
    pub(crate) start: usize,
    pub(crate) due: Due,
    /// Which rule's groups the current token has, as `groups.rs` describes.
    group_rule: u8,
    pub(crate) mode: u16,
    /// The top of the stack of modes, packed as `modes.rs` describes.
    saved_modes: u32,
    /// Where the current token ends.
    pub(crate) end: usize,
}

/// The reasons why the next step cannot take the fast path, as a set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Due(u8);

impl Due {
    pub(crate) const NOTHING: Self = Self(0);
    /// The scanner holds an item that `peek` has lexed.
    pub(crate) const PEEKED: Self = Self(1);
    /// It holds tokens from `enqueue`.
    pub(crate) const QUEUED: Self = Self(1 << 1);
    /// The next token takes in earlier text.
    const MORE: Self = Self(1 << 2);
    /// The input ends after the queue.
    pub(crate) const TERMINATED: Self = Self(1 << 3);
    /// The rule for the end of input has fired in the present mode.
    const END_FIRED: Self = Self(1 << 4);
    /// The running action is that of such a rule, which fires again if it yields.
    pub(crate) const END_REPEATS: Self = Self(1 << 5);
    /// The running action has met the end of a partial input.
    pub(crate) const LACKS_TEXT: Self = Self(1 << 6);
    /// There may be work in [`Rare`], or a byte-order mark. The slow path finds out.
    const OTHER: Self = Self(1 << 7);

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether it has any of `reasons`.
    #[inline(always)]
    pub(crate) fn has(self, reasons: Self) -> bool {
        self.0 & reasons.0 != 0
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, reasons: Self, holds: bool) {
        self.0 = if holds {
            self.0 | reasons.0
        } else {
            self.0 & !reasons.0
        };
    }
}

impl BitOr for Due {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Place {
    const START: Self = Self {
        start: 0,
        due: Due::NOTHING,
        group_rule: 0,
        mode: 0,
        saved_modes: NO_SAVED_MODES,
        end: 0,
    };

    /// Becomes `other`, but for the fields that nothing can change in a lexer with these tables.
    #[inline(always)]
    pub(crate) fn copy_from(&mut self, other: &Self, tables: &Tables<'_>) {
        (self.start, self.end) = (other.start, other.end);
        (self.due, self.saved_modes) = (other.due, other.saved_modes);
        if tables.modes.len() > 1 {
            self.mode = other.mode;
        }
        if tables.has_groups() {
            self.group_rule = other.group_rule;
        }
    }

    /// A copy that has constants in those fields.
    #[inline(always)]
    pub(crate) fn copy(&self, tables: &Tables<'_>) -> Self {
        let mut copy = Self::START;
        copy.copy_from(self, tables);
        copy
    }
}

impl<'s> Cursor<'s> {
    #[inline(always)]
    pub(crate) fn new(tables: &Tables<'_>, text: Text<'s>) -> Self {
        let mut place = Place::START;
        place.due.set(Due::OTHER, tables.mark_len(text.bytes()) > 0);
        Self::at(text, place)
    }

    #[inline(always)]
    pub(crate) fn at(text: Text<'s>, place: Place) -> Self {
        Self {
            text,
            place,
            rare: None,
            lines: LineCache::default(),
        }
    }

    /// Whether the text and the place are all that there is to it, and nothing is due.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.place.due.is_empty() && self.rare.is_none()
    }

    /// The offsets of the current token in the whole input.
    #[inline(always)]
    pub(crate) fn span(&self) -> Span {
        self.span_of(self.place.start..self.place.end)
    }

    /// Where a part of the text lies in the whole input.
    #[inline(always)]
    pub(crate) fn span_of(&self, Span { start, end }: Span) -> Span {
        let offset = self.offset();
        offset.wrapping_add(start)..offset.wrapping_add(end)
    }

    /// [`span_of`](Self::span_of) for the user's code, whose token may then depend on the answer.
    #[inline(always)]
    pub(crate) fn watched_span_of(&self, part: Span) -> Span {
        // A debug build would make a call of `is_none`.
        let Some(_) = &self.rare else { return part };
        cold_path();
        self.note_looking_back();
        self.span_of(part)
    }

    /// The default error for the current token.
    #[inline]
    pub(crate) fn error(&self, kind: ErrorKind, reach: usize) -> Error {
        self.note_error();
        Error::new(kind, self.span(), self.offset().wrapping_add(reach))
    }

    /// Becomes `other`, and keeps its own count of lines if that holds there too. The other count
    /// may be far behind, and would be made up for again each time.
    pub(crate) fn move_to(&mut self, mut other: Self) {
        let (own, others) = (self.text.bytes(), other.text.bytes());
        let counted = self.lines.get_unshared();
        let is_inside = own.len() == others.len() || counted.offset < own.len().min(others.len());
        if own.as_ptr() == others.as_ptr() && is_inside && self.origin() == other.origin() {
            other.lines = LineCache::new(counted);
        }
        *self = other;
    }

    /// The same cursor for other rules: in their first mode, and holding no items.
    #[inline(always)]
    pub(crate) fn for_other_rules<S: Source + ?Sized>(&mut self) -> Self {
        // Field by field, these stay in registers. Copied whole, they would wait for earlier stores.
        let (text, counted) = (
            S::of(&self.text).text().with_end(self.text.end()),
            self.lines.get_unshared(),
        );
        let Place {
            start,
            end,
            mut due,
            ..
        } = self.place;
        due.set(Due::PEEKED | Due::QUEUED | Due::END_FIRED, false);
        let rare = match self.rare.take() {
            None => None,
            rare => Rare::for_other_rules(rare),
        };
        let cursor = Self {
            rare,
            ..Self::at(
                text,
                Place {
                    start,
                    due,
                    end,
                    ..Place::START
                },
            )
        };
        cursor.lines.set(counted);
        cursor
    }

    /// [`clone`](Clone::clone) for a cursor that [is plain](Self::is_plain).
    #[inline(always)]
    pub(crate) fn plain_copy(&self, tables: &Tables<'_>) -> Self {
        let place = Place {
            due: Due::NOTHING,
            ..self.place.copy(tables)
        };
        let lines = self
            .lines
            .get()
            .map_or_else(LineCache::default, LineCache::new);
        Self {
            text: self.text,
            place,
            rare: None,
            lines,
        }
    }
}

impl Clone for Cursor<'_> {
    fn clone(&self) -> Self {
        Self {
            rare: self.rare.clone(),
            lines: LineCache::new(self.last_counted()),
            ..*self
        }
    }
}
