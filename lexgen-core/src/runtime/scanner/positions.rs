//! The lines and columns of the current token.

use super::{Lexer, Scanner};
use crate::runtime::text::{Counted, LineCache, Lines, Position, Source};

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Where the current token starts. Asking for every token takes linear time in all.
    ///
    /// It takes `&mut self` so that in a callback `Iterator::position` does not come first.
    #[inline]
    pub fn position(&mut self) -> Position {
        let (bytes, start) = (self.source.raw(), self.cursor.start);
        match self.lines.get_unshared().nearby(bytes, start) {
            Some(counted) if T::Source::IS_TEXT && self.cursor.rare.is_none() => {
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
        self.renumbered(self.real_end_position(self.source.raw()))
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
        self.set_position_in(self.source.raw(), position);
    }

    pub(crate) fn set_position_in(&mut self, bytes: &[u8], position: Position) {
        self.interrupt();
        let (start, end) = (
            self.real_start_position(bytes),
            self.real_end_position(bytes),
        );
        self.cursor.rare_mut().renumbering.add(start, end, position);
    }

    fn renumbered(&self, real: Position) -> Position {
        let rare = self.cursor.rare.as_ref();
        rare.map_or(real, |rare| rare.renumbering.apply(real))
    }

    fn real_end_position(&self, bytes: &[u8]) -> Position {
        let (lines, end) = (self.lines_in(bytes), self.cursor.end);
        let start = self.count_to_start(&lines);
        let cache = self
            .workspace
            .as_ref()
            .map(|workspace| &workspace.end_lines);
        let last_end = cache.and_then(LineCache::get);
        let nearer = last_end.filter(|last| start.offset < last.offset && last.offset <= end);
        let counted = lines.count_to(end, nearer.unwrap_or(start));
        cache.inspect(|cache| cache.set(counted));
        lines.position(counted)
    }

    /// `bytes` is the scanner's text, which a stream without `unsafe` keeps apart between calls.
    #[inline(never)]
    pub(crate) fn start_position_in(&self, bytes: &[u8]) -> Position {
        self.renumbered(self.real_start_position(bytes))
    }

    fn real_start_position(&self, bytes: &[u8]) -> Position {
        let lines = self.lines_in(bytes);
        lines.position(self.count_to_start(&lines))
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
        let counted = lines.count_to(self.cursor.start, self.last_counted());
        self.lines.set(counted);
        counted
    }

    fn lines_in<'b>(&self, bytes: &'b [u8]) -> Lines<'b> {
        let mark_len = T::tables(&self.extras).mark_len(bytes);
        Lines {
            bytes,
            is_utf8: T::Source::IS_TEXT,
            first: self.origin().first,
            mark_len,
        }
    }
}
