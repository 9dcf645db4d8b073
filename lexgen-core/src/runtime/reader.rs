//! Lexing from a stream: a scanner over a window that moves whenever the scanner is starved.

use alloc::format;
use std::io::{self, Read};

use super::cursor::{Input, Text};
use super::error::Span;
use super::position::{LineCounter, Position};
use super::scanner::{Lexer, Scanner, Streamed};
use super::source::{Source, boundary_before};
use super::window::{StreamError, Window};

const TOKEN_LIMIT: usize = 64 << 20;
const LOOKAHEAD: usize = 64 << 10;

type Token<'a, T> = <T as Streamed>::Token<'a>;

/// Lexes any [`Read`], keeping little more than the current token in memory.
///
/// The tokens are those of the whole input as one slice, wherever reads happen to end.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut reader = Token::reader("any stream".as_bytes());
/// let mut words = Vec::new();
/// while let Some(token) = reader.next_token()? {
///     assert_eq!(token, Ok(Token::Word));
///     words.push(reader.slice().to_owned());
/// }
/// assert_eq!(words, ["any", "stream"]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Reader<R, T: Streamed> {
    /// Declared before the window, which its queued tokens may borrow, so that it drops first.
    #[cfg(not(feature = "forbid_unsafe"))]
    scanner: Scanner<'static, Token<'static, T>>,
    /// Empty only while an action runs.
    #[cfg(feature = "forbid_unsafe")]
    scanner: Option<Scanner<'static, Token<'static, T>>>,
    window: Window<R, T::Text>,
    /// How much of the window rules may match.
    visible: usize,
    token_limit: usize,
    lookahead: usize,
}

impl<R: Read, T: Streamed> Reader<R, T> {
    /// A reader that starts with the given state. Without one, `Token::reader(input)` is shorter.
    pub fn with_extras(input: R, extras: T::State) -> Self {
        let scanner = Scanner::partial_with_extras(Source::EMPTY, extras);
        #[cfg(feature = "forbid_unsafe")]
        let scanner = Some(scanner);
        let lookahead = if T::READS_AHEAD { LOOKAHEAD } else { 0 };
        Self {
            scanner,
            window: Window::new(input),
            visible: 0,
            token_limit: TOKEN_LIMIT,
            lookahead,
        }
    }

    /// Sets how many bytes one token may take before reading fails. The default is 64 MiB.
    #[must_use]
    pub fn token_limit(mut self, bytes: usize) -> Self {
        self.token_limit = bytes;
        self
    }

    /// Sets how many bytes after its token an action is sure to see. The default is 64 KiB if some
    /// action might look there, and otherwise 0, which is what interactive input needs.
    #[must_use]
    pub fn lookahead(mut self, bytes: usize) -> Self {
        self.lookahead = bytes;
        self
    }

    /// The byte offsets of the current token in the stream.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner().span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> &T::Text {
        let cursor = &self.scanner().cursor;
        self.current_input().source.cut(cursor.start..cursor.end)
    }

    /// Where the current token starts.
    pub fn position(&self) -> Position {
        let scanner = self.scanner();
        let (input, start) = (self.current_input(), scanner.cursor.start);
        input.visible(
            scanner
                .cursor
                .input
                .lines
                .position(input.source.raw(), start),
            start,
        )
    }

    /// The user's state.
    pub fn extras(&self) -> &T::State {
        &self.scanner().extras
    }

    /// The user's state, to change.
    pub fn extras_mut(&mut self) -> &mut T::State {
        &mut self.scanner_mut().extras
    }

    /// The mode in which the next token is matched.
    pub fn mode(&self) -> <Token<'static, T> as Lexer<'static>>::Mode {
        self.scanner().mode()
    }

    /// Matches in `mode` from now on.
    pub fn begin(&mut self, mode: <Token<'static, T> as Lexer<'static>>::Mode) {
        self.scanner_mut().begin(mode);
    }

    /// The window as the scanner is to see it.
    fn window_input(&self) -> Input<'_, T::Text> {
        let source = &*self.window.buffer;
        let complete = self.window.ended && self.window.failure.is_none();
        let input = Input::new(source, complete);
        let text = Text {
            bytes: &source.raw()[..self.visible],
            offset: self.window.offset,
            ..input.text
        };
        Input { text, ..input }
    }

    /// Drops what the starved scanner is done with, and reads on.
    #[inline(never)]
    fn move_window(&mut self) -> io::Result<()> {
        let cursor = &self.scanner().cursor;
        let (token_start, end) = (cursor.kept_from.unwrap_or(cursor.end), cursor.end);
        let len = self.window.buffer.raw().len();
        let fail = |at, kind, message| {
            Err(StreamError::at(
                self.window.offset.wrapping_add(at),
                io::Error::new(kind, message),
            ))
        };
        if end == len && end > self.visible && self.lookahead > 0 && !self.window.ended {
            let message = format!(
                "an action read all {} bytes of look-ahead; raise `Reader::lookahead`",
                self.lookahead
            );
            return fail(end, io::ErrorKind::InvalidData, message);
        }
        if self.visible.saturating_sub(token_start) > self.token_limit {
            let message = format!(
                "a token is longer than {} bytes; raise `Reader::token_limit`",
                self.token_limit
            );
            return fail(token_start, io::ErrorKind::InvalidData, message);
        }
        // One character stays, for `^` and `\b`. Waiting for half keeps the copying linear.
        let done = boundary_before(&*self.window.buffer, token_start.saturating_sub(1));
        if done > 0 && 2 * done >= len {
            self.discard(done);
        }
        if let Some(failure) = self.window.failure.take() {
            return Err(failure);
        }
        if !self.window.ended {
            self.window.read();
        }
        let stopped = self.window.ended || self.window.failure.is_some();
        let wanted =
            self.window
                .buffer
                .raw()
                .len()
                .saturating_sub(if stopped { 0 } else { self.lookahead });
        self.visible = self
            .visible
            .max(boundary_before(&*self.window.buffer, wanted));
        Ok(())
    }

    fn discard(&mut self, len: usize) {
        let input = self.window_input();
        let first = input.visible(
            self.scanner()
                .cursor
                .input
                .lines
                .position(input.source.raw(), len),
            len,
        );
        self.window.discard(len);
        self.visible = self.visible.saturating_sub(len);
        let offset = self.window.offset;
        let cursor = &mut self.scanner_mut().cursor;
        (cursor.input.lines, cursor.input.text.offset) = (LineCounter::new(first), offset);
        (cursor.start, cursor.end) = (cursor.start - len, cursor.end - len);
        cursor.kept_from = cursor.kept_from.map(|from| from - len);
    }
}

#[cfg(not(feature = "forbid_unsafe"))]
impl<R: Read, T: Streamed> Reader<R, T> {
    /// The next token or error token, or `None` at the end of the stream.
    ///
    /// # Errors
    ///
    /// A failed read, invalid UTF-8, or a token or action past its limit. Each comes after the
    /// tokens before it, and holds a [`StreamError`]. A read is tried again by the next call;
    /// invalid UTF-8 ends the input.
    #[inline]
    pub fn next_token(&mut self) -> io::Result<super::scanner::Outcome<'_, Token<'_, T>>> {
        loop {
            match self.scanner.next() {
                None if self.scanner.starved => self.refill()?,
                outcome => return Ok(T::shorten(outcome)),
            }
        }
    }

    #[inline(never)]
    fn refill(&mut self) -> io::Result<()> {
        // These are all the places in which the scanner can hold a borrow of the window.
        self.scanner.peeked = None;
        self.scanner.queue = super::list::List::new();
        #[cfg(not(without = "sources"))]
        while self.scanner.cursor.waiting.pop_last().is_some() {}
        let input = &mut self.scanner.cursor.input;
        (input.source, input.text.bytes) = (Source::EMPTY, &[]);
        let moved = self.move_window();
        // SAFETY: the buffer is on the heap, so it stays put if `self` moves, and it changes only in
        // the call above, when nothing borrows it. The false `'static` cannot escape: actions must
        // work for every lifetime, the extras' type has none of the input's, and all that callers
        // get is shortened to a borrow of `self`.
        let fresh = unsafe {
            core::mem::transmute::<Input<'_, T::Text>, Input<'static, T::Text>>(self.window_input())
        };
        let scanner = &mut self.scanner;
        (scanner.cursor.input.source, scanner.cursor.input.text) = (fresh.source, fresh.text);
        scanner.batch.restart(scanner.cursor.end);
        moved
    }

    #[inline]
    fn scanner(&self) -> &Scanner<'static, Token<'static, T>> {
        &self.scanner
    }

    fn scanner_mut(&mut self) -> &mut Scanner<'static, Token<'static, T>> {
        &mut self.scanner
    }

    #[inline]
    fn current_input(&self) -> Input<'_, T::Text> {
        self.scanner.cursor.input.clone()
    }
}

/// Safe Rust cannot keep a borrow of the window between calls, so the scanner is rebuilt around it
/// for each token. That rules out tokens that borrow, and pushed sources.
#[cfg(feature = "forbid_unsafe")]
impl<R: Read, T: Streamed> Reader<R, T> {
    /// The next token or error token, or `None` at the end of the stream.
    ///
    /// # Errors
    ///
    /// A failed read, invalid UTF-8, a token or action past its limit, or a pushed source. Each
    /// comes after the tokens before it, and holds a [`StreamError`]. A read is tried again by the
    /// next call; invalid UTF-8 ends the input.
    pub fn next_token<E>(&mut self) -> io::Result<Option<Result<T, E>>>
    where
        T: for<'a> Streamed<Token<'a> = T>,
        T: for<'a> Lexer<
                'a,
                Source = <T as Streamed>::Text,
                Extras = <T as Streamed>::State,
                Error = E,
            >,
    {
        while let Some(parked) = self.scanner.take() {
            let mut scanner = rebuild(parked, self.window_input());
            let outcome = scanner.next();
            let (starved, pushed_source) = (scanner.starved, !scanner.cursor.in_outermost_source());
            let empty = Input::new(Source::EMPTY, false);
            let empty = Input {
                text: Text {
                    offset: self.window.offset,
                    ..empty.text
                },
                ..empty
            };
            if pushed_source {
                let message = "a stream cannot push a source in a build that must be safe";
                let error = StreamError::at(
                    scanner.span().start,
                    io::Error::new(io::ErrorKind::Unsupported, message),
                );
                (
                    scanner.cursor.start,
                    scanner.cursor.end,
                    scanner.cursor.terminated,
                ) = (0, 0, true);
                self.scanner = Some(rebuild(scanner, empty));
                return Err(error);
            }
            self.scanner = Some(rebuild(scanner, empty));
            if outcome.is_some() || !starved {
                return Ok(outcome);
            }
            let moved = self.move_window();
            let scanner = self.scanner_mut();
            scanner.batch.restart(scanner.cursor.end);
            moved?;
        }
        Ok(None)
    }

    fn scanner(&self) -> &Scanner<'static, Token<'static, T>> {
        self.scanner
            .as_ref()
            .expect("an action of this reader has panicked")
    }

    fn scanner_mut(&mut self) -> &mut Scanner<'static, Token<'static, T>> {
        self.scanner
            .as_mut()
            .expect("an action of this reader has panicked")
    }

    fn current_input(&self) -> Input<'_, T::Text> {
        self.window_input()
    }
}

#[cfg(feature = "forbid_unsafe")]
fn rebuild<'a, 'b, T, S, X>(old: Scanner<'a, T>, input: Input<'b, S>) -> Scanner<'b, T>
where
    T: for<'any> Lexer<'any, Source = S, Extras = X>,
    S: Source + ?Sized,
{
    use super::cursor::Cursor;
    let Cursor {
        start,
        end,
        mode,
        saved_modes,
        kept_from,
        terminated,
        last_end_rule,
        ..
    } = old.cursor;
    let input = Input {
        lines: old.cursor.input.lines,
        ..input
    };
    let cursor = Cursor {
        start,
        end,
        mode,
        saved_modes,
        kept_from,
        terminated,
        last_end_rule,
        ..Cursor::new(input)
    };
    let Scanner {
        extras,
        batch,
        matcher,
        attention,
        clear_until,
        queue,
        fault,
        starved,
        ..
    } = old;
    Scanner {
        extras,
        cursor,
        batch,
        matcher,
        attention,
        clear_until,
        queue,
        peeked: None,
        fault,
        failure: None,
        starved,
    }
}
