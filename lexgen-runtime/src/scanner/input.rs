//! The text after the current token, which a stream reads only when an action asks for it.

use super::{Lexer, Scanner};
use crate::error::ErrorKind;
use crate::text::{Source, TextEnd, boundary_before};

/// What a scanner asks of its stream. Offsets count from the start of the stream's buffer.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    /// The text up to `end`, for a token that starts at `start`.
    Token { start: usize, end: usize },
    /// The same for `bump_past`, to which no limit on look-ahead applies.
    Search { start: usize, end: usize },
    /// As much after this offset as an action is promised to see.
    Remainder(usize),
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The input after the current token.
    ///
    /// A stream first reads until 64 KiB of it are there, or as many as its `lookahead` says. To
    /// find a closing text at any distance, use [`bump_past`](Self::bump_past).
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// lex.next();
    /// assert_eq!(lex.remainder(), " two");
    /// ```
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        if self.has_pending() || matches!(self.cursor.text_end, TextEnd::Open) {
            return self.remainder_in_pieces();
        }
        self.source.cut(self.cursor.end..self.source.raw().len())
    }

    /// Adds the next `len` bytes to the current token. If a stream fails before it has given them,
    /// the token becomes an error.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("why?!");
    /// lex.next();
    /// lex.bump(2);
    /// assert_eq!(lex.slice(), "why?!");
    /// ```
    ///
    /// # Panics
    ///
    /// If that would pass the end of the input or split a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, len: usize) {
        #[cfg(not(without = "groups"))]
        self.pin_groups();
        let end = self.cursor.end.saturating_add(len);
        if self.has_pending() || !self.source.is_boundary(end) {
            return self.bump_after_reading(len);
        }
        self.cursor.end = end;
    }

    /// Adds the next character, or byte, to the current token and returns it: flex's `input`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("why?");
    /// lex.next();
    /// assert_eq!((lex.input(), lex.input()), (Some('?'), None));
    /// assert_eq!(lex.slice(), "why?");
    /// ```
    #[inline]
    pub fn input(&mut self) -> Option<<T::Source as Source>::Unit> {
        #[cfg(not(without = "groups"))]
        self.pin_groups();
        if self.has_pending() || self.cursor.end == self.source.raw().len() {
            self.prepare_to_read(1);
        }
        let (unit, len) = self.source.unit_at(self.cursor.end)?;
        self.cursor.end += len;
        Some(unit)
    }

    /// Extends the current token through the next `text`. If there is none, it leaves the token as
    /// it is and returns `false`. A stream reads on as far as it must.
    ///
    /// ```
    /// use lexgen::{Lexer, Scanner};
    ///
    /// fn long_bracket(lex: &mut Scanner<Token>) -> bool {
    ///     let closing = lex.slice().replace('[', "]");
    ///     lex.bump_past(&closing)
    /// }
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex(r"\[=*\[", long_bracket)]
    ///     Text,
    /// }
    ///
    /// let mut lex = Token::lexer("[=[ a ]] b ]=] c");
    /// assert_eq!((lex.next(), lex.slice()), (Some(Ok(Token::Text)), "[=[ a ]] b ]=]"));
    /// ```
    pub fn bump_past(&mut self, text: &T::Source) -> bool {
        #[cfg(not(without = "groups"))]
        self.pin_groups();
        self.prepare_to_read(0);
        let mut from = self.cursor.end;
        loop {
            let len = self.source.raw().len();
            if let Some(found) = self.source.cut(from..len).search(text) {
                self.cursor.end = from + found + text.raw().len();
                self.note_reach(self.cursor.end);
                return true;
            }
            if !self.read_for(len + 1, |start, end| Request::Search { start, end }) {
                self.note_reach(usize::MAX);
                return false;
            }
            // The text may begin in the last bytes that were searched.
            let overlap_start = (len + 1).saturating_sub(text.raw().len());
            from = from.max(boundary_before(self.source, overlap_start));
        }
    }

    /// Makes the scanner's text `len` bytes long if it can. Tells whether the text grew or ended.
    pub(super) fn read_more(&mut self, len: usize) -> bool {
        self.read_for(len, |start, end| Request::Token { start, end })
    }

    fn read_for(&mut self, len: usize, request: fn(usize, usize) -> Request) -> bool {
        if self.cursor.text_end != TextEnd::Open {
            return false;
        }
        let len_before = self.source.raw().len();
        if self.is_in_put_back_text() {
            self.extend_put_back_text(len, request);
        } else if let Some(link) = self.link() {
            let start = self.cursor.due().kept_from.unwrap_or(self.cursor.start);
            (self.source, self.cursor.text_end) = link.supply(self.source, request(start, len));
        }
        self.source.raw().len() > len_before || self.cursor.text_end != TextEnd::Open
    }

    /// Makes the next `len` bytes, as far as there are any, follow the token in the scanner's text.
    #[cold]
    fn prepare_to_read(&mut self, len: usize) {
        self.interrupt();
        self.enter_put_back_text();
        let end = self.cursor.end.saturating_add(len);
        self.note_reach(end);
        if end > self.source.raw().len() {
            self.read_more(end);
        }
    }

    #[cold]
    #[track_caller]
    fn bump_after_reading(&mut self, len: usize) {
        self.prepare_to_read(len);
        let (end, available) = (self.cursor.end.saturating_add(len), self.source.raw().len());
        // If a read has failed, the stream reports that. The action must be able to finish, but its
        // token would be too short.
        let has_failed = self.link().is_some() && !self.cursor.text_end.ends_input();
        if has_failed && end > available {
            self.cursor.end = available;
            return self.raise(ErrorKind::Invalid);
        }
        assert!(
            self.source.is_boundary(end),
            "`bump` must stay in the input and split no character"
        );
        self.cursor.end = end;
    }

    #[cold]
    fn remainder_in_pieces(&self) -> &'s T::Source {
        self.note_reach(usize::MAX);
        let piece = self.next_piece_of_text();
        let (mut text, at, text_end) =
            piece.unwrap_or((self.source, self.cursor.end, self.cursor.text_end));
        if let (Some(link), TextEnd::Open) = (self.link(), text_end) {
            text = link.supply(text, Request::Remainder(at)).0;
        }
        text.cut(at..text.raw().len())
    }
}
