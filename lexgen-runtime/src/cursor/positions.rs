//! The lines and columns of the current token.
//!
//! Some methods take the cursor's `text`, since a stream without `unsafe` keeps that apart.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Cursor, Request};
use crate::tables::Tables;
use crate::text::{Counted, LineCache, Lines, Position, Renumbering, Text};

/// Counting through a token that is no longer than this costs less than remembering the count.
const SHORT_TOKEN: usize = 256;

/// A hint that can be given through a shared borrow.
#[derive(Default)]
pub(super) struct Flag(AtomicBool);

impl Flag {
    fn set(&self) {
        self.0.store(true, Relaxed);
    }

    fn get(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl Clone for Flag {
    fn clone(&self) -> Self {
        Self(self.get().into())
    }
}

impl<'s> Cursor<'s> {
    /// [`start_position`](Self::start_position), with a shortcut for a token near the last one.
    #[inline(always)]
    pub(crate) fn position(&mut self, tables: &Tables<'_>) -> Position {
        let last = self.lines.get_unshared();
        let is_simple = self.text.is_utf8() && self.rare.is_none();
        match last.nearby(self.text.bytes(), self.place.start, tables.counting) {
            Some(counted) if is_simple => {
                self.lines = LineCache::new(counted);
                counted.position
            }
            _ => self.start_position(tables, &self.text),
        }
    }

    #[inline(never)]
    pub(crate) fn start_position(&self, tables: &Tables<'_>, text: &Text<'_>) -> Position {
        self.renumbering()
            .apply(self.real_start_position(&self.watched_lines(tables, text)))
    }

    pub(crate) fn end_position(&self, tables: &Tables<'_>) -> Position {
        if let Some(rare) = self.rare() {
            rare.learnt.end_was_asked_for.set();
        }
        let lines = self.watched_lines(tables, &self.text_that_settles_end(tables));
        self.renumbering().apply(self.real_end_position(&lines))
    }

    pub(crate) fn set_position(
        &mut self,
        tables: &Tables<'_>,
        text: &Text<'_>,
        position: Position,
    ) {
        let lines = self.watched_lines(tables, text);
        let (start, end) = (
            self.real_start_position(&lines),
            self.real_end_position(&lines),
        );
        self.rare_mut().renumbering.add(start, end, position);
    }

    /// The cursor's text. If that ends with the token's `\r`, a stream is asked whether `\n` follows.
    pub(crate) fn text_that_settles_end(&self, tables: &Tables<'_>) -> Text<'s> {
        let (start, end) = (self.place.start, self.place.end);
        let is_settled = self.lines_in(tables, &self.text).settled(end) == end;
        if is_settled || self.is_in_put_back_text() {
            return self.text;
        }
        self.ask(
            self.text,
            Request::Token {
                start,
                end: end + 1,
                needle: None,
            },
        )
    }

    /// Keeps `end_position` from counting all of a token again each time that `more` makes it grow.
    #[inline]
    pub(super) fn count_long_token(&mut self, tables: &Tables<'_>) {
        if self.place.end - self.place.start > SHORT_TOKEN {
            self.remember_end(tables);
        }
    }

    #[cold]
    fn remember_end(&mut self, tables: &Tables<'_>) {
        match self.rare() {
            // It is where `end_position` says that it has been called.
            None => _ = self.rare_mut(),
            Some(rare) if rare.learnt.end_was_asked_for.get() => {
                let lines = self.lines_in(tables, &self.text);
                self.rare_mut().learnt.counted_end = Some(self.count_to_end(&lines));
            }
            Some(_) => {}
        }
    }

    pub(crate) fn renumbering(&self) -> Renumbering {
        self.rare()
            .map_or_else(Renumbering::default, |rare| rare.renumbering)
    }

    pub(super) fn last_counted(&self) -> Counted {
        self.lines.get().unwrap_or_else(|| self.origin().first)
    }

    pub(super) fn lines_in<'t>(&self, tables: &Tables<'_>, text: &Text<'t>) -> Lines<'t> {
        Lines::new(tables, text, self.origin().first)
    }

    /// The same for the user's code, whose token may then depend on all text before it.
    fn watched_lines<'t>(&self, tables: &Tables<'_>, text: &Text<'t>) -> Lines<'t> {
        self.note_looking_back();
        // The next byte tells whether a `\r` ends a line.
        self.note_reach(self.place.end + 1);
        self.lines_in(tables, text)
    }

    fn real_start_position(&self, lines: &Lines<'_>) -> Position {
        lines.position_of(self.place.start, self.count_to_start(lines))
    }

    fn real_end_position(&self, lines: &Lines<'_>) -> Position {
        lines.position_of(self.place.end, self.count_to_end(lines))
    }

    fn count_to_end(&self, lines: &Lines<'_>) -> Counted {
        let (start, end) = (self.count_to_start(lines), lines.settled(self.place.end));
        let remembered = self.rare().and_then(|rare| rare.learnt.counted_end);
        let nearer = remembered.filter(|last| start.offset < last.offset && last.offset <= end);
        lines.count_to(end, nearer.unwrap_or(start))
    }

    fn count_to_start(&self, lines: &Lines<'_>) -> Counted {
        let counted = lines.count_to(lines.settled(self.place.start), self.last_counted());
        self.lines.set(counted);
        counted
    }
}
