//! The text after the current token, which may go on beyond what the cursor holds.

use core::panic::RefUnwindSafe;

use super::{Cursor, Due, Origin};
use crate::error::ErrorKind;
use crate::storage::Handle;
use crate::tables::Tables;
use crate::text::{Counted, LineCache, Lines, Text, TextEnd};

/// Whoever has the rest of an open text. It is all that a cursor knows of streams.
pub(crate) trait Supplier: Send + Sync + RefUnwindSafe {
    /// A text that starts with `text`, and is as long as `request` asks if that is possible.
    fn supply<'s>(&self, text: Text<'s>, request: Request<'_>) -> Text<'s>;

    /// A copy of `bytes` that lives as long as the cursor's text does, if it can keep one.
    fn keep<'s>(&self, _text: &Text<'s>, _bytes: &[u8]) -> Option<&'s [u8]> {
        None
    }
}

/// What a cursor asks of its supplier, in offsets of the outermost text.
#[derive(Clone, Copy)]
pub(crate) enum Request<'n> {
    /// The text up to `end`, for a token from `start`. With a `needle`, it is searching for that.
    Token {
        start: usize,
        end: usize,
        needle: Option<&'n [u8]>,
    },
    /// As much after `at` as an action is promised to see, whose token is from `start`.
    Remainder { start: usize, at: usize },
}

impl<'s> Cursor<'s> {
    /// Whether the text that comes after the current token is simply the rest of the cursor's.
    #[inline(always)]
    fn is_in_one_piece(&self) -> bool {
        !self.place.due.has(Due::OTHER)
    }

    /// The text that is read next, and the offset in it.
    #[inline(always)]
    pub(crate) fn remainder(&self) -> (Text<'s>, usize) {
        if self.is_in_one_piece() && !self.text.is_open() {
            return (self.text, self.place.end);
        }
        self.remainder_in_pieces()
    }

    #[cold]
    fn remainder_in_pieces(&self) -> (Text<'s>, usize) {
        self.note_reach(usize::MAX);
        let (text, at) = self
            .next_piece_of_text()
            .unwrap_or((self.text, self.place.end));
        let start = self.outermost_frame().resume_at;
        (self.ask(text, Request::Remainder { start, at }), at)
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn bump(&mut self, tables: &Tables<'_>, len: usize) {
        self.pin_groups(tables);
        let end = self.place.end.saturating_add(len);
        if !self.is_in_one_piece() || !self.text.is_boundary(end) {
            return self.bump_after_reading(tables, len);
        }
        self.place.end = end;
    }

    #[cold]
    #[track_caller]
    fn bump_after_reading(&mut self, tables: &Tables<'_>, len: usize) {
        self.read_ahead(tables, len);
        let end = self.place.end.saturating_add(len);
        // A stream reports why it has no more. The action must be able to finish, but its token
        // would be too short.
        if end > self.text.len() && self.text.end() != TextEnd::Closed {
            self.place.end = self.text.len();
            return self.raise(ErrorKind::Invalid);
        }
        assert!(
            self.text.is_boundary(end),
            "`bump` must stay in the input and split no character"
        );
        self.place.end = end;
    }

    /// Makes the next symbol, if there is one, follow the token in the cursor's text.
    #[inline(always)]
    pub(crate) fn prepare_input(&mut self, tables: &Tables<'_>) {
        self.pin_groups(tables);
        if !self.is_in_one_piece() || self.place.end == self.text.len() {
            self.read_ahead(tables, 1);
        }
    }

    pub(crate) fn bump_past(&mut self, tables: &Tables<'_>, needle: Text<'_>) -> bool {
        self.pin_groups(tables);
        self.enter_put_back_text(tables);
        let mut from = self.place.end;
        loop {
            let len = self.text.len();
            if let Some(found) = self.text.cut(from..len).find(needle) {
                self.place.end = from + found + needle.len();
                self.note_reach(self.place.end);
                return true;
            }
            if !self.read_more(len + 1, Some(needle.bytes())) {
                self.note_reach(usize::MAX);
                self.note_end_of_partial_input();
                return false;
            }
            // The needle may begin in the last bytes that were searched.
            from = from.max(
                self.text
                    .boundary_before((len + 1).saturating_sub(needle.len())),
            );
        }
    }

    /// Makes the next `len` bytes, as far as there are any, follow the token in the cursor's text.
    #[cold]
    fn read_ahead(&mut self, tables: &Tables<'_>, len: usize) {
        self.enter_put_back_text(tables);
        let end = self.place.end.saturating_add(len);
        self.note_reach(end);
        if end > self.text.len() {
            self.read_more(end, None);
        }
        if end > self.text.len() {
            self.note_end_of_partial_input();
        }
    }

    /// The user's code has wanted more text than there is. If nobody can supply it, it never comes.
    pub(crate) fn note_end_of_partial_input(&mut self) {
        if self.text.is_open() && self.supplier().is_none() {
            self.place.due.set(Due::LACKS_TEXT, true);
        }
    }

    /// Makes the cursor's text `len` bytes long if it can. Tells whether the text grew or ended.
    pub(super) fn read_more(&mut self, len: usize, needle: Option<&[u8]>) -> bool {
        if !self.text.is_open() {
            return false;
        }
        let len_before = self.text.len();
        if self.is_in_put_back_text() {
            self.extend_put_back_text(len, needle);
        } else {
            let request = Request::Token {
                start: self.first_needed(),
                end: len,
                needle,
            };
            self.text = self.ask(self.text, request);
        }
        self.text.len() > len_before || !self.text.is_open()
    }

    /// `text`, which is the outermost, after its supplier has answered.
    pub(super) fn ask(&self, text: Text<'s>, request: Request<'_>) -> Text<'s> {
        match self.supplier() {
            Some(supplier) if text.is_open() => supplier.supply(text, request),
            _ => text,
        }
    }

    pub(crate) fn supplier(&self) -> Option<&dyn Supplier> {
        Some(&**self.rare()?.supplier.as_ref()?)
    }

    pub(crate) fn set_supplier(&mut self, supplier: Handle<dyn Supplier>) {
        self.rare_mut().supplier = Some(supplier);
    }

    /// Follows an outermost `text` whose first `len` bytes are about to be dropped.
    pub(crate) fn drop_start(&mut self, tables: &Tables<'_>, text: &Text<'_>, len: usize) {
        let frame = self.outermost_frame();
        let lines = Lines::new(tables, text, frame.origin.first);
        let settled = lines.settled(frame.resume_at);
        let first = Counted {
            offset: settled - len,
            ..lines.count_to(settled, frame.last_counted)
        };
        let origin = Origin {
            offset: frame.origin.offset.wrapping_add(len),
            first,
        };
        self.shift_outermost_frame(origin, len);
        if !self.is_in_outermost_text() {
            return;
        }
        self.lines = LineCache::new(first);
        self.place.start -= len;
        self.place.end -= len;
        let rare = self.rare_mut();
        (rare.origin, rare.learnt.counted_end) = (origin, None);
        let deferred = &mut rare.deferred;
        deferred.kept_from = deferred.kept_from.map(|from| from - len);
        if let Some(found) = &mut deferred.group_match {
            found.shift_back(len);
        }
        if let Some((at, _)) = &mut deferred.empty_matches {
            *at = at.wrapping_sub(len);
        }
        if let Some(next_best) = &mut deferred.next_best {
            next_best.from -= len;
        }
    }
}
