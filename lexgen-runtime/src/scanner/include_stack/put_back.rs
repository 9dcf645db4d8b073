//! Text that an action puts back. It is a frame of its own, but continues the text beneath it.
//!
//! A token's text must be one slice. So when a match or an action reaches the end of such a frame,
//! the frame gets a longer text: its own, joined with a copy of what comes next. The frames beneath
//! stay as they are until it is used up, and then skip what was read from the copy.

use super::{Frame, IncludeStack, kept_text};
use crate::scanner::checkpoint::Input;
use crate::scanner::{Lexer, Origin, Request, Scanner};
use crate::storage::try_push;
use crate::tables::Tables;
use crate::text::{Counted, Lines, Position, Source, TextEnd};

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Reads `text` next, as if it stood after the current token: flex's `unput`.
    ///
    /// If the token ends with `text`, it just gets shorter. Other text has spans of its own, which
    /// count from 0, and it is positioned so that it ends where the input goes on.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("first last");
    /// lex.next();
    /// lex.unput("second");
    /// lex.next();
    /// assert_eq!(lex.slice(), "second");
    /// ```
    pub fn unput(&mut self, text: &'s T::Source) {
        let (token, len) = (self.slice().raw(), text.raw().len());
        if !self.sources().is_some_and(IncludeStack::is_switching) && token.ends_with(text.raw()) {
            self.less(token.len() - len);
        } else if len > 0 {
            self.push_frame(Frame::new(text, Some(len)));
        }
    }

    pub(crate) fn is_in_put_back_text(&self) -> bool {
        self.current_frame()
            .is_some_and(|frame| frame.put_back_len.is_some())
    }

    /// Whether text has been put back since the current token was matched, and no more than that.
    fn has_only_put_back(&self) -> bool {
        let Some(stack) = self.sources().filter(|stack| stack.is_switching()) else {
            return false;
        };
        let mut waiting = stack.frames.iter().skip(stack.current + 1);
        let is_possible = kept_text::IS_POSSIBLE && !self.cursor.due().is_rejecting();
        is_possible && stack.leaving == 0 && waiting.all(|frame| frame.put_back_len.is_some())
    }

    /// Lets the current token grow into text that has just been put back. The token becomes the
    /// first of those texts, with the span and the position that it has now.
    pub(crate) fn enter_put_back_text(&mut self) {
        if !self.has_only_put_back() {
            return;
        }
        let (token_start, kept_from) = (self.cursor.start, self.cursor.due().kept_from);
        let from = kept_from.map_or(token_start, |from| from.min(token_start));
        let own = self.source.cut(from..self.cursor.end);
        let first = Counted {
            offset: 0,
            ..self.count_to(self.source.raw(), from)
        };
        let origin = Origin {
            offset: self.origin().offset.wrapping_add(from),
            first,
        };
        let before = self.neighbor_before(from);
        self.forget_end_rules();
        self.switch_frames();
        let input = Input {
            source: own,
            origin,
            last_counted: first,
        };
        let stack = self.sources_mut();
        let frame = Frame {
            input,
            before,
            ..Frame::new(own, Some(own.raw().len()))
        };
        let had_room = try_push(&mut stack.frames, frame);
        debug_assert!(had_room, "joining texts needs an allocator");
        stack.current += 1;
        self.set_input(input);
        self.cursor.start = token_start - from;
        self.cursor.end = own.raw().len();
        self.due_mut().kept_from = kept_from.map(|kept_from| kept_from - from);
    }

    /// Makes the text that was put back `len` bytes long, if there is enough beneath it.
    pub(crate) fn extend_put_back_text(
        &mut self,
        len: usize,
        request: fn(usize, usize) -> Request,
    ) {
        let Some(stack) = self.sources() else { return };
        let own_len = stack.frames[stack.current].put_back_len.unwrap_or(0);
        let copied = self.source.raw().len() - own_len;
        let pieces = || {
            (0..stack.current)
                .rev()
                .map(|index| (index, &stack.frames[index]))
        };
        let Some((index, source)) = pieces().find(|(_, frame)| frame.put_back_len.is_none()) else {
            return;
        };
        let put_back = pieces()
            .take(stack.current - 1 - index)
            .map(|(_, frame)| frame.unread());
        let put_back_len: usize = put_back.clone().map(|piece| piece.raw().len()).sum();
        let mut source = *source;
        let wanted = source
            .resume_at
            .saturating_add((len - own_len).saturating_sub(put_back_len));
        if let (Some(link), TextEnd::Open) = (self.link(), source.text_end) {
            let request = request(source.resume_at, wanted);
            (source.input.source, source.text_end) = link.supply(source.input.source, request);
        }
        // Doubling keeps the copying linear.
        let len = len.max(own_len + 2 * copied);
        // The copy can go on to the end of a character, and then see the end of input.
        self.note_reach(source.resume_at.saturating_add(len).saturating_add(4));
        let all = [self.source.cut(0..own_len)]
            .into_iter()
            .chain(put_back)
            .chain([source.unread()]);
        let joined = self.join(all, len);
        let is_all = joined.raw().len() == own_len + put_back_len + source.unread().raw().len();
        self.sources_mut().frames[index] = source;
        self.source = joined;
        if is_all {
            self.cursor.text_end = source.text_end;
        }
    }

    /// The text that is read next, an offset in it, and what follows it, unless that is simply the
    /// rest of the scanner's text.
    pub(crate) fn next_piece_of_text(&self) -> Option<(&'s T::Source, usize, TextEnd)> {
        let stack = self.sources()?;
        let top = if self.has_only_put_back() {
            stack.frames.len() - 1
        } else {
            stack.current
        };
        let mut passed = 0;
        for index in (0..=top).rev() {
            let mut frame = stack.frames[index];
            if index == stack.current {
                frame.input.source = self.source;
                frame.resume_at = self.cursor.end;
                frame.text_end = self.cursor.text_end;
            }
            let at = frame.resume_at + passed;
            match frame.put_back_len {
                Some(len) if at >= len && kept_text::IS_POSSIBLE => passed = at - len,
                Some(len) => return Some((frame.input.source.cut(0..len), at, TextEnd::Closed)),
                None => return Some((frame.input.source, at, frame.text_end)),
            }
        }
        None
    }
}

impl<S: Source + ?Sized> IncludeStack<'_, S> {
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
            beneath.before = frame.before;
            beneath.renumbering = frame.renumbering;
        }
    }

    /// If the current frame is put-back text, makes it end where the frame beneath goes on. As in
    /// flex, each line end in it takes one off the line.
    pub(super) fn place_put_back_text(&mut self, tables: &Tables<'_>) {
        if self.frames[self.current].put_back_len.is_none() {
            return;
        }
        let count = |input: &Input<'_, S>, offset| {
            let lines = Lines::new::<S>(tables, input.source.raw(), input.origin.first);
            lines.count_to(offset, input.last_counted)
        };
        let beneath = &mut self.frames[self.current - 1];
        beneath.input.last_counted = count(&beneath.input, beneath.resume_at);
        let (end, before) = (beneath.input.last_counted.position, beneath.before);
        let renumbering = beneath.renumbering;
        let frame = &mut self.frames[self.current];
        let size = count(&frame.input, frame.input.source.raw().len()).position;
        let back = |from: usize, by: usize| (from + 1).saturating_sub(by).max(1);
        let column = if size.line == 1 {
            back(end.column, size.column)
        } else {
            1
        };
        let first = Counted {
            offset: 0,
            position: Position {
                line: back(end.line, size.line),
                column,
            },
        };
        frame.input.origin.first = first;
        frame.input.last_counted = first;
        frame.before = before;
        frame.renumbering = renumbering;
    }
}

impl<'s, S: Source + ?Sized> Frame<'s, S> {
    /// What is left of its own text.
    fn unread(&self) -> &'s S {
        let source = self.input.source;
        source.cut(self.resume_at..self.put_back_len.unwrap_or(source.raw().len()))
    }
}
