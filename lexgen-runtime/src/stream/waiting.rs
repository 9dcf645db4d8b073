//! What a stream does while its scanner is paused: it waits for text, and frees what is used up.

use core::ptr;

use super::drive::{Input, Pause};
use super::feed_error::{Cause, FeedError};
use super::{Stream, Wanted, parking};
use crate::cursor::Cursor;
use crate::error::ErrorKind;
use crate::storage::Arc;
use crate::tables::Tables;
use crate::text::view::find_bytes;

/// How much stays before a token, for anchors and columns. It is more than a byte-order mark, so
/// that the start of the window is never taken for the start of the input.
const CONTEXT: usize = 4;

/// How much an action has read again, after it was undone for lack of text.
///
/// One that takes a long token character by character would start anew for each piece of input,
/// which is quadratic. So once it has used up its allowance, it waits for its text to grow by a part.
#[derive(Default)]
pub(super) struct Reruns {
    /// Where in the whole input its token starts.
    token_start: usize,
    bytes_read: usize,
}

impl Reruns {
    const FREE_BYTES: usize = 1 << 20;
    const READS_OF_EACH_BYTE: usize = 16;

    /// Tells whether the action may now read `len` bytes, and notes that it does.
    fn admit(&mut self, token_start: usize, len: usize) -> bool {
        if token_start != self.token_start {
            *self = Self {
                token_start,
                bytes_read: 0,
            };
        }
        let allowance = len
            .saturating_mul(Self::READS_OF_EACH_BYTE)
            .saturating_add(Self::FREE_BYTES);
        let is_allowed = self.bytes_read < allowance;
        self.bytes_read += if is_allowed { len } else { 0 };
        is_allowed
    }
}

/// A paused scanner's cursor, the copy that its stream goes back to, and its tables.
pub(super) struct Paused<'p, 's> {
    pub(super) cursor: &'p mut Cursor<'s>,
    pub(super) saved: &'p mut Cursor<'s>,
    pub(super) tables: &'p Tables<'p>,
    /// Whether the scanner holds peeked or queued tokens, which may borrow from anywhere.
    pub(super) holds_items: bool,
}

impl Stream {
    /// Does what the scanner has paused for. Returns `false` if it has ended, or needs the user.
    #[inline(never)]
    pub(super) fn resume(
        &mut self,
        mut paused: Paused<'_, '_>,
        input: &mut dyn Input,
    ) -> Result<bool, FeedError> {
        let Some(pause) = self.pause.take() else {
            return Ok(false);
        };
        let result = match pause {
            Pause::Care => self.take_care(&mut paused, input),
            Pause::AtStop => self.window.pass_stop().map(|invalid_len| {
                let at = paused.cursor.place.end;
                paused.cursor.set_token(at, at + invalid_len);
                paused.cursor.raise(ErrorKind::InvalidUtf8);
                true
            }),
            Pause::Failure(error) => Err(error),
        };
        self.attach(paused.cursor);
        result
    }

    fn take_care(
        &mut self,
        paused: &mut Paused<'_, '_>,
        input: &mut dyn Input,
    ) -> Result<bool, FeedError> {
        self.tidy(paused);
        while let Some(mut wanted) = self.awaited.filter(|_| self.window.is_open()) {
            if wanted.has_arrived(self.window.text().bytes()) {
                if input.is_patient() && self.puts_off(&wanted, paused.cursor) {
                    return Ok(false);
                }
                break;
            }
            self.awaited = Some(wanted);
            self.check_token_limit(&wanted)?;
            let is_in_token = wanted.is_for_action || wanted.token_start != self.window.len();
            if !input.fetch(&mut self.window, is_in_token)? {
                return Ok(false);
            }
        }
        (self.awaited, self.needs_care) = (None, false);
        Ok(true)
    }

    /// Whether it is too soon for an action to run again, though it has the text that it wanted.
    fn puts_off(&mut self, wanted: &Wanted, cursor: &Cursor<'_>) -> bool {
        let (start, end) = (cursor.outermost_frame().resume_at, self.window.len());
        // A token that may have passed the limit must not grow any more unseen.
        let all = Wanted {
            end: end + 1,
            ..*wanted
        };
        let offset = self.window.offset().wrapping_add(start);
        wanted.is_for_action
            && self.check_token_limit(&all).is_ok()
            && !self.reruns.admit(offset, end - start)
    }

    pub(super) fn check_token_limit(&self, wanted: &Wanted) -> Result<(), FeedError> {
        // The last byte that is wanted may only show that the token has ended.
        let token_end = wanted.end.saturating_sub(wanted.remainder_len.max(1));
        if token_end.saturating_sub(wanted.token_start) <= self.token_limit {
            return Ok(());
        }
        let offset = self.window.offset().wrapping_add(wanted.token_start);
        Err(FeedError::new(offset, Cause::TokenLimit(self.token_limit)))
    }

    /// Follows a change to the scanner, after which its next step may want other text.
    pub(super) fn reconsider(&mut self) {
        self.awaited.take_if(|wanted| !wanted.is_for_action);
        self.reconsider_action();
    }

    /// Lets a waiting action run again with the text that there is, as far as [`Reruns`] allows.
    pub(super) fn reconsider_action(&mut self) {
        if let Some(wanted) = self.awaited.as_mut().filter(|wanted| wanted.is_for_action) {
            (wanted.end, wanted.needle_len) = (self.window.len(), 0);
        }
    }

    /// Whether `cursor` reads this stream. An action can put any other scanner in its place.
    pub(super) fn owns(&self, cursor: &Cursor<'_>) -> bool {
        cursor
            .supplier()
            .is_some_and(|supplier| ptr::addr_eq(supplier, Arc::as_ptr(&self.link)))
    }

    /// Shows the cursor all of the window.
    pub(super) fn attach(&mut self, cursor: &mut Cursor<'_>) {
        self.offset = cursor.offset();
        if self.owns(cursor) {
            cursor.set_outermost_text(parking::lend(&self.window));
        }
    }

    /// Frees the text that the scanner is done with. The caller must then [attach](Self::attach) it.
    pub(super) fn tidy(
        &mut self,
        Paused {
            cursor,
            saved,
            tables,
            holds_items,
        }: &mut Paused<'_, '_>,
    ) {
        if *holds_items || !self.owns(cursor) {
            return;
        }
        self.wants_tidying = false;
        let text = self.window.text();
        let done = text.boundary_before(cursor.outermost_frame().resume_at.saturating_sub(CONTEXT));
        // Waiting until half the buffer can go keeps the copying linear.
        let len = if 2 * done >= self.window.capacity() {
            done
        } else {
            0
        };
        if len == 0 && !self.window.has_outgrown() && !self.link.has_much_kept() {
            return;
        }
        **saved = Cursor::at(self.window.empty_text(), cursor.place);
        if !self.link.free_kept_text(cursor) {
            return;
        }
        if len > 0 {
            cursor.drop_start(tables, &text, len);
        }
        cursor.set_outermost_text(self.window.empty_text());
        self.window.discard(len);
        if let Some(wanted) = &mut self.awaited {
            wanted.end -= len;
            wanted.token_start = wanted.token_start.saturating_sub(len);
        }
    }
}

impl Wanted {
    /// Whether `bytes` hold it. If not, it remembers how far it has searched.
    fn has_arrived(&mut self, bytes: &[u8]) -> bool {
        if bytes.len() < self.end {
            return false;
        }
        let needle = &self.needle[..self.needle_len];
        let has_needle =
            find_bytes(&bytes[self.end.saturating_sub(needle.len())..], needle).is_some();
        if !has_needle {
            self.end = bytes.len() + 1;
        }
        has_needle
    }
}
