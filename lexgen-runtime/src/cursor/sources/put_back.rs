//! Text that an action puts back. It is a frame of its own, but continues the text beneath it.

use super::{Frame, JOINING, Sources};
use crate::cursor::Cursor;
use crate::tables::Tables;
use crate::text::{Counted, Lines, Position, Text, TextEnd};

impl<'s> Cursor<'s> {
    pub(crate) fn unput(&mut self, tables: &Tables<'_>, text: Text<'s>) {
        let token = &self.text.bytes()[self.place.start..self.place.end];
        if !self.sources().is_some_and(Sources::is_switching) && token.ends_with(text.bytes()) {
            self.less(tables, token.len() - text.len());
        } else if text.len() > 0 {
            let end = if JOINING.is_some() {
                TextEnd::Open
            } else {
                TextEnd::Closed
            };
            self.push_frame(Frame::new(text.with_end(end), Some(text.len())));
            self.sources_mut().joining = JOINING;
        }
    }

    pub(crate) fn is_in_put_back_text(&self) -> bool {
        self.current_frame()
            .is_some_and(|frame| frame.put_back_len.is_some())
    }

    /// Lets the current token grow into text that has just been put back.
    pub(crate) fn enter_put_back_text(&mut self, tables: &Tables<'_>) {
        let joining = self.sources().and_then(|stack| stack.joining);
        if let Some(joining) = joining.filter(|_| self.has_only_put_back()) {
            (joining.enter)(self, tables);
        }
    }

    /// Makes the text that was put back `len` bytes long, if there is enough beneath it.
    pub(crate) fn extend_put_back_text(&mut self, len: usize, needle: Option<&[u8]>) {
        if let Some(joining) = self.sources().and_then(|stack| stack.joining) {
            (joining.extend)(self, len, needle);
        }
    }

    /// Whether text has been put back since the current token was matched, and no more than that.
    fn has_only_put_back(&self) -> bool {
        let Some(stack) = self.sources().filter(|stack| stack.is_switching()) else {
            return false;
        };
        let mut waiting = stack.frames.iter().skip(stack.current + 1);
        let is_possible = JOINING.is_some() && !self.is_rejecting();
        is_possible && stack.leaving == 0 && waiting.all(|frame| frame.put_back_len.is_some())
    }

    /// The text that is read next and an offset in it, unless that is the rest of the cursor's.
    pub(crate) fn next_piece_of_text(&self) -> Option<(Text<'s>, usize)> {
        let stack = self.sources()?;
        let top = if self.has_only_put_back() {
            stack.frames.len() - 1
        } else {
            stack.current
        };
        let mut passed = 0;
        for index in (0..=top).rev() {
            let frame = stack.frames[index];
            let frame = if index == stack.current {
                self.updated(frame)
            } else {
                frame
            };
            let at = frame.resume_at + passed;
            match frame.put_back_len {
                Some(len) if at >= len && JOINING.is_some() => passed = at - len,
                Some(len) => return Some((frame.text.cut(0..len).with_end(TextEnd::Closed), at)),
                None => return Some((frame.text, at)),
            }
        }
        None
    }
}

impl Sources<'_> {
    /// Drops the current frame for as long as it is put-back text that has all been read.
    pub(super) fn leave_used_up_text(&mut self) {
        loop {
            let frame = self.frames[self.current];
            let Some(excess) = frame
                .put_back_len
                .and_then(|len| frame.resume_at.checked_sub(len))
            else {
                return;
            };
            self.frames.remove(self.current);
            self.current -= 1;
            let beneath = &mut self.frames[self.current];
            beneath.resume_at += excess;
            (beneath.before, beneath.renumbering) = (frame.before, frame.renumbering);
        }
    }

    /// If the current frame is put-back text, makes it end where the frame beneath goes on. As in
    /// flex, each line end in it takes one off the line.
    pub(super) fn place_put_back_text(&mut self, tables: &Tables<'_>) {
        if self.frames[self.current].put_back_len.is_none() {
            return;
        }
        let count = |frame: &Frame<'_>, offset| {
            Lines::new(tables, &frame.text, frame.origin.first).count_to(offset, frame.last_counted)
        };
        let beneath = &mut self.frames[self.current - 1];
        beneath.last_counted = count(beneath, beneath.resume_at);
        let beneath = *beneath;
        let frame = &mut self.frames[self.current];
        let (end, size) = (
            beneath.last_counted.position,
            count(frame, frame.text.len()).position,
        );
        let back = |from: usize, by: usize| (from + 1).saturating_sub(by).max(1);
        let column = if size.line == 1 {
            back(end.column, size.column)
        } else {
            1
        };
        let position = Position {
            line: back(end.line, size.line),
            column,
        };
        frame.origin.first = Counted {
            offset: 0,
            position,
        };
        frame.last_counted = frame.origin.first;
        (frame.before, frame.renumbering) = (beneath.before, beneath.renumbering);
    }
}
