//! [`Reader`], but for `next_token`, which depends on whether the build may use `unsafe`.

use std::io::{self, Read};

use super::drive::{Driver, Pause, is_settled};
use super::supply::{Link, Parked};
use super::window::Window;
use crate::error::{ErrorKind, Span};
use crate::scanner::{Lexer, Scanner, Streamed};
use crate::text::{Counted, LineCache, Position, Source, boundary_before};

const TOKEN_LIMIT: usize = 64 << 20;
/// How much `remainder` shows, unless the user says.
pub(super) const USUAL_LOOKAHEAD: usize = 64 << 10;
/// How much stays before a token, for anchors and columns. It is more than a byte-order mark, so
/// that the start of the window is never taken for the start of the input.
const CONTEXT: usize = 4;

pub(super) type Token<'a, T> = <T as Streamed>::Token<'a>;

/// Lexes any [`Read`], keeping little more than the current token in memory.
///
/// The tokens are those of the whole input as one slice, wherever reads happen to end. It reads only
/// when a match or an action needs more text, so it answers a terminal or a socket line by line.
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
    pub(super) scanner: Parked<T>,
    pub(super) window: Window<R, T::Text>,
    pub(super) driver: Driver,
    pub(super) link: Link,
    pub(super) lookahead: Option<usize>,
}

impl<R: Read, T: Streamed> Reader<R, T> {
    /// A reader that starts with the given state. Without one, `Token::reader(input)` is shorter.
    pub fn with_extras(input: R, extras: T::State) -> Self {
        let (mut scanner, link) = (
            Scanner::partial_with_extras(Source::EMPTY, extras),
            Link::new(),
        );
        scanner.workspace_mut().link = Some(link.clone());
        let (window, driver) = (Window::new(input), Driver::new(TOKEN_LIMIT));
        Self {
            scanner: Parked::new(scanner),
            window,
            driver,
            link,
            lookahead: None,
        }
    }

    /// Sets how many bytes one token may take before reading fails. The default is 64 MiB.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut reader = Token::reader(std::io::repeat(b'a')).token_limit(1000);
    /// assert!(reader.next_token().is_err());
    /// ```
    #[must_use]
    pub fn token_limit(mut self, bytes: usize) -> Self {
        self.driver.token_limit = bytes;
        self
    }

    /// Sets how far an action may look past its token.
    ///
    /// `remainder` then waits for that many bytes, rather than for 64 KiB, and reading further with
    /// `input`, `bump` or `peek` may fail. With 0, `remainder` shows only what has already arrived,
    /// and the others have no limit.
    #[must_use]
    pub fn lookahead(mut self, bytes: usize) -> Self {
        self.lookahead = Some(bytes);
        self
    }

    /// Makes each invalid UTF-8 sequence an error token of the kind [`ErrorKind::InvalidUtf8`], and
    /// goes on after it. That token's text has a `?` for each byte.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut reader = Token::reader(&b"\xffword"[..]).recovering();
    /// assert!(matches!(reader.next_token(), Ok(Some(Err(_)))));
    /// assert!(matches!(reader.next_token(), Ok(Some(Ok(Token::Word)))));
    /// ```
    #[must_use]
    pub fn recovering(mut self) -> Self {
        self.window.recovers = true;
        self
    }

    /// The byte offsets of the current token in the stream.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner.span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> &T::Text {
        self.text()
            .cut(self.scanner.cursor.start..self.scanner.cursor.end)
    }

    /// Where the current token starts.
    pub fn position(&self) -> Position {
        self.scanner.start_position_in(self.text().raw())
    }

    /// Says where the text after the current token stands. See [`Scanner::set_position`].
    pub fn set_position(&mut self, position: Position) {
        let text = if self.scanner.has_one_text() {
            self.window.text()
        } else {
            self.scanner.source
        };
        self.scanner.set_position_in(text.raw(), position);
    }

    /// The user's state.
    pub fn extras(&self) -> &T::State {
        &self.scanner.extras
    }

    /// The user's state, to change.
    pub fn extras_mut(&mut self) -> &mut T::State {
        &mut self.scanner.extras
    }

    /// The mode in which the next token is matched.
    pub fn mode(&self) -> <Token<'static, T> as Lexer<'static>>::Mode {
        self.scanner.mode()
    }

    /// Matches in `mode` from now on.
    pub fn begin(&mut self, mode: <Token<'static, T> as Lexer<'static>>::Mode) {
        self.scanner.begin(mode);
    }

    /// Does what a paused scanner is waiting for.
    #[inline(never)]
    pub(super) fn resume(&mut self, pause: Pause) -> io::Result<()> {
        let result = match pause {
            Pause::Error(error) => return Err(error),
            Pause::Idle => self.read_to(self.scanner.cursor.end + 1, false),
            Pause::NeedsInput(len) => self.read_to(len, true),
            Pause::AtStop => self
                .window
                .pass_stop()
                .map(|len| self.report_invalid_bytes(len)),
        };
        if self.scanner.has_one_text() {
            self.attach();
            if !self.scanner.cursor.text_end.ends_input() {
                self.scanner.cursor.text_end = self.window.text_end();
            }
            if self.scanner.cursor.end == 0 {
                // A byte-order mark may have arrived.
                self.scanner.set_pending();
            }
        }
        result
    }

    fn read_to(&mut self, len: usize, is_in_token: bool) -> io::Result<()> {
        let dropped = self.tidy();
        self.window.fill(len.saturating_sub(dropped), is_in_token)
    }

    fn report_invalid_bytes(&mut self, len: usize) {
        let cursor = &mut self.scanner.cursor;
        cursor.start = cursor.take_token_start(cursor.end);
        cursor.end += len;
        self.scanner.raise(ErrorKind::InvalidUtf8);
    }

    /// Drops the text that the scanner is done with, and returns its length.
    fn tidy(&mut self) -> usize {
        if !is_settled(&self.scanner) {
            return 0;
        }
        self.driver.wants_tidying = false;
        let (text, scanner) = (self.window.text(), &mut *self.scanner);
        let due = *scanner.cursor.due();
        let token_start = due
            .kept_from
            .unwrap_or(usize::MAX)
            .min(scanner.cursor.start);
        let done = boundary_before(text, token_start.saturating_sub(CONTEXT));
        // Waiting until half can go keeps the copying linear.
        let len = if 2 * done >= text.raw().len() {
            done
        } else {
            0
        };
        if len > 0 {
            let settled = scanner.lines_in(text.raw()).settled(token_start);
            let first = Counted {
                offset: settled - len,
                ..scanner.count_to(text.raw(), settled)
            };
            scanner.lines = LineCache::new(first);
            let workspace = scanner.workspace_mut();
            workspace.end_lines = LineCache::default();
            workspace.origin.first = first;
            workspace.origin.offset = self.window.offset.wrapping_add(len);
            scanner.cursor.shift_back(len);
        }
        scanner.release_frame(len);
        scanner.source = Source::EMPTY;
        self.window.discard(len);
        self.attach();
        len
    }
}
