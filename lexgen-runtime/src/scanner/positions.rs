//! The lines and columns of the current token.

use super::{Cursor, Lexer, Request, Scanner};
use crate::text::{Counted, LineCache, Lines, Position, Source, TextEnd};

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Where the current token starts. Asking for every token takes linear time in all.
    ///
    /// It takes `&mut self` so that in a callback `Iterator::position` does not come first.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// lex.nth(1);
    /// assert_eq!(lex.position().to_string(), "1:5");
    /// ```
    #[inline]
    pub fn position(&mut self) -> Position {
        let (bytes, start) = (self.source.raw(), self.cursor.start);
        let counting = T::tables(&self.extras).counting;
        match self.lines.get_unshared().nearby(bytes, start, counting) {
            Some(counted)
                if T::Source::IS_TEXT && self.cursor.rare.is_none() && !self.has_pending() =>
            {
                self.lines = LineCache::new(counted);
                counted.position
            }
            _ => self.start_position_in(bytes),
        }
    }

    /// The same as [`position`](Self::position), through a shared borrow.
    pub fn start_position(&self) -> Position {
        self.start_position_in(self.source.raw())
    }

    /// The position just after the current token. Its line is flex's `yylineno`.
    pub fn end_position(&self) -> Position {
        self.renumbered(self.real_end_position(self.text_that_settles_end()))
    }

    /// Says where the text after the current token stands, as `#line` does in C. Later positions
    /// in this source count on from there. Spans do not change.
    ///
    /// ```
    /// use lexgen::{Lexer, Position};
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(skip "\n")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lex = Token::lexer("one\ntwo");
    /// lex.set_position(Position { line: 40, column: 1 });
    /// lex.nth(1);
    /// assert_eq!(lex.position().line, 41);
    /// ```
    pub fn set_position(&mut self, position: Position) {
        self.set_position_in(self.text_that_settles_end(), position);
    }

    pub(crate) fn set_position_in(&mut self, bytes: &[u8], position: Position) {
        self.interrupt();
        let (start, end) = (
            self.real_start_position(bytes),
            self.real_end_position(bytes),
        );
        self.cursor.rare_mut().renumbering.add(start, end, position);
    }

    /// The scanner's text. If that ends with the token's `\r`, a stream is asked whether `\n` follows.
    fn text_that_settles_end(&self) -> &'s [u8] {
        let Cursor {
            start,
            end,
            text_end,
            ..
        } = self.cursor;
        let is_open = text_end == TextEnd::Open && !self.is_in_put_back_text();
        match self.link() {
            Some(link) if is_open && self.lines_in(self.source.raw()).settled(end) < end => link
                .supply(
                    self.source,
                    Request::Token {
                        start,
                        end: end + 1,
                    },
                )
                .0
                .raw(),
            _ => self.source.raw(),
        }
    }

    fn renumbered(&self, real: Position) -> Position {
        let rare = self.cursor.rare.as_ref();
        rare.map_or(real, |rare| rare.renumbering.apply(real))
    }

    fn real_end_position(&self, bytes: &[u8]) -> Position {
        let (lines, end) = (self.lines_in(bytes), self.cursor.end);
        let start = self.count_to_start(&lines);
        let settled = lines.settled(end);
        let cache = self
            .workspace
            .as_ref()
            .map(|workspace| &workspace.end_lines);
        let last_end = cache.and_then(LineCache::get);
        let nearer = last_end.filter(|last| start.offset < last.offset && last.offset <= settled);
        let counted = lines.count_to(settled, nearer.unwrap_or(start));
        if let Some(cache) = cache {
            cache.set(counted);
        }
        lines.position_of(end, counted)
    }

    /// `bytes` is the scanner's text, which a stream without `unsafe` keeps apart between calls.
    #[inline(never)]
    pub(crate) fn start_position_in(&self, bytes: &[u8]) -> Position {
        self.renumbered(self.real_start_position(bytes))
    }

    fn real_start_position(&self, bytes: &[u8]) -> Position {
        let lines = self.lines_in(bytes);
        lines.position_of(self.cursor.start, self.count_to_start(&lines))
    }

    /// Counts to any offset, and remembers nothing.
    pub(crate) fn count_to(&self, bytes: &[u8], offset: usize) -> Counted {
        self.lines_in(bytes).count_to(offset, self.last_counted())
    }

    #[inline(always)]
    pub(crate) fn last_counted(&self) -> Counted {
        self.lines.get().unwrap_or_else(|| self.origin().first)
    }

    fn count_to_start(&self, lines: &Lines<'_>) -> Counted {
        self.note_looking_back();
        // The next byte tells whether a `\r` ends a line.
        self.note_reach(self.cursor.end + 1);
        let counted = lines.count_to(lines.settled(self.cursor.start), self.last_counted());
        self.lines.set(counted);
        counted
    }

    pub(crate) fn lines_in<'b>(&self, bytes: &'b [u8]) -> Lines<'b> {
        Lines::new::<T::Source>(T::tables(&self.extras), bytes, self.origin().first)
    }
}
