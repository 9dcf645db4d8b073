//! Tokens that cross the end of text that was put back.
//!
//! A token's text must be one slice. So when a match or an action reaches the end of such a frame,
//! the frame gets a longer text: its own, joined with a copy of what comes next. The frames beneath
//! stay as they are until it is used up, and then skip what was read from the copy.

use alloc::vec::Vec;

use super::{Frame, Joining};
use crate::cursor::{Cursor, Due, Origin, Request};
use crate::tables::Tables;
use crate::text::{Counted, Text, TextEnd};

pub(super) const JOINING: Option<Joining> = Some(Joining { enter, extend });

/// Makes the current token the first of the texts that were put back. It keeps its span and position.
fn enter(cursor: &mut Cursor<'_>, tables: &Tables<'_>) {
    let (token_start, kept_from) = (cursor.place.start, cursor.kept_from());
    let from = cursor.first_needed();
    let own = cursor
        .text
        .cut(from..cursor.place.end)
        .with_end(TextEnd::Open);
    let counted = cursor
        .lines_in(tables, &cursor.text)
        .count_to(from, cursor.last_counted());
    let first = Counted {
        offset: 0,
        ..counted
    };
    let mut frame = Frame {
        origin: Origin {
            offset: cursor.offset().wrapping_add(from),
            first,
        },
        last_counted: first,
        before: cursor.neighbor_before(tables, from),
        ..Frame::new(own, Some(own.len()))
    };
    cursor.forget_end_rules();
    cursor.switch_frames(tables);
    frame.renumbering = cursor.renumbering();
    let stack = cursor.sources_mut();
    stack.frames.push_back(frame);
    stack.current += 1;
    cursor.enter(frame);
    (cursor.place.start, cursor.place.end) = (token_start - from, own.len());
    cursor.place.due.set(Due::MORE, kept_from.is_some());
    cursor.rare_mut().deferred.kept_from = kept_from.map(|kept_from| kept_from - from);
}

/// Makes the current frame's text `len` bytes long, if there is enough beneath it.
fn extend(cursor: &mut Cursor<'_>, len: usize, needle: Option<&[u8]>) {
    let Some(stack) = cursor.sources() else {
        return;
    };
    let own_len = stack.frames[stack.current].put_back_len.unwrap_or(0);
    let beneath = || stack.frames.range(..stack.current);
    let Some(index) = beneath().rposition(|frame| frame.put_back_len.is_none()) else {
        return;
    };
    let put_back = beneath().skip(index + 1).rev().map(Frame::unread);
    let put_back_len: usize = put_back.clone().map(|piece| piece.len()).sum();
    let mut source = stack.frames[index];
    let start = source.resume_at;
    let end = start.saturating_add((len - own_len).saturating_sub(put_back_len));
    // Where the needle is depends on the text that was put back too, which a supplier cannot see.
    let needle = needle.map(|needle| &needle[needle.len().saturating_sub(1)..]);
    source.text = cursor.ask(source.text, Request::Token { start, end, needle });
    // Doubling keeps the copying linear.
    let len = len.max(own_len + 2 * (cursor.text.len() - own_len));
    // The copy can go on to the end of a character, and then see the end of input.
    cursor.note_reach(start.saturating_add(len).saturating_add(4));
    let mut joined = Vec::new();
    for piece in [cursor.text.cut(0..own_len)]
        .into_iter()
        .chain(put_back)
        .chain([source.unread()])
    {
        let taken = piece.boundary_after(len.saturating_sub(joined.len()));
        joined.extend_from_slice(&piece.bytes()[..taken]);
    }
    let is_all = joined.len() == own_len + put_back_len + source.unread().len();
    if joined.len() > cursor.text.len() {
        cursor.text = cursor.keep(&joined);
    }
    if is_all {
        cursor.text = cursor.text.with_end(source.text.end());
    }
    cursor.sources_mut().frames[index] = source;
}

impl<'s> Frame<'s> {
    /// What is left of its own text.
    fn unread(&self) -> Text<'s> {
        self.text
            .cut(self.resume_at..self.put_back_len.unwrap_or(self.text.len()))
    }
}
