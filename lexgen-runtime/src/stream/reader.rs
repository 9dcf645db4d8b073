//! [`Reader`]: a stream that reads its own input.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use std::io::{self, ErrorKind, Read};

use super::drive::{Attend, Input};
use super::feed_error::{Cause, FeedError};
use super::link::USUAL_LOOKAHEAD;
use super::methods::shared_methods;
use super::parking::{CAN_READ_IN_ACTIONS, Parkable};
use super::window::Window;
use super::{Engine, ModeOf, Spanned, Stream, StreamError, Token};
use crate::error::Span;
use crate::scanner::{Outcome, Streamed};
use crate::text::Position;

const CHUNK: usize = 64 << 10;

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
    engine: Engine<T>,
    input: Reading<R>,
}

struct Reading<R> {
    source: R,
    chunk: Vec<u8>,
    /// The errors of reads that the caller has not been told of.
    errors: VecDeque<io::Error>,
}

impl<R: Read, T: Streamed> Reader<R, T> {
    /// A reader that starts with the given state. Without one, `Token::reader(input)` is shorter.
    pub fn with_extras(input: R, extras: T::State) -> Self {
        let input = Reading {
            source: input,
            chunk: Vec::new(),
            errors: VecDeque::new(),
        };
        let reader = Self {
            engine: Engine::new(extras),
            input,
        };
        // Changes to the extras cannot be undone, so an action must not have to wait.
        if !CAN_READ_IN_ACTIONS && size_of::<T::State>() > 0 {
            reader.lookahead(USUAL_LOOKAHEAD)
        } else {
            reader
        }
    }

    /// Sets how far an action may look past its token.
    ///
    /// `remainder` then waits for that many bytes, rather than for 64 KiB, and reading further with
    /// `input`, `bump` or `peek` may fail. With 0, `remainder` shows only what has already arrived,
    /// and the others have no limit.
    #[must_use]
    pub fn lookahead(mut self, bytes: usize) -> Self {
        let stream = &mut self.engine.stream;
        if CAN_READ_IN_ACTIONS {
            stream.lookahead = Some(bytes);
            stream.link.set_remainder_len(bytes);
        } else {
            stream.hold_back = bytes;
            stream.link.set_remainder_len(0);
        }
        self
    }

    shared_methods!();

    /// The next token or error token, or `None` at the end of the stream.
    ///
    /// # Errors
    ///
    /// A failed read, invalid UTF-8, or a token or action past its limit. Each comes after the
    /// tokens before it, and holds a [`StreamError`]. A read is tried again by the next call;
    /// invalid UTF-8 ends the input.
    #[inline]
    pub fn next_token(&mut self) -> io::Result<Outcome<'_, Token<'_, T>>>
    where
        T: Parkable,
    {
        Ok(self.next_spanned()?.map(|(item, _)| item))
    }

    /// [`next_token`](Self::next_token) with the token's span, which you could not ask for while a
    /// token borrows the reader.
    ///
    /// # Errors
    ///
    /// Those of `next_token`.
    #[inline(always)]
    pub fn next_spanned(&mut self) -> io::Result<Option<Spanned<'_, Token<'_, T>>>>
    where
        T: Parkable,
    {
        match T::next_spanned(&mut self.engine, &mut self.input) {
            // An action may have ended the input before the turn of an error came.
            Ok(None) => self.input.errors.pop_front().map_or(Ok(None), Err),
            Ok(item) => Ok(item),
            Err(failure) => Err(self.input.error_for(&failure)),
        }
    }
}

impl<R: Read> Reading<R> {
    #[cold]
    fn error_for(&mut self, failure: &FeedError) -> io::Error {
        let read_error = (failure.cause() == Cause::Read).then(|| self.errors.pop_front());
        read_error
            .flatten()
            .unwrap_or_else(|| StreamError::of_reader(failure))
    }

    /// Reads into the chunk, and returns how much. An error is kept for the caller.
    fn read(&mut self, offset: usize) -> Result<usize, ErrorKind> {
        self.chunk.resize(CHUNK, 0);
        loop {
            match self.source.read(&mut self.chunk) {
                Ok(len) => return Ok(len),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    let kind = error.kind();
                    self.errors.push_back(StreamError::at(offset, error));
                    return Err(kind);
                }
            }
        }
    }
}

impl<R: Read> Input for Reading<R> {
    fn fetch(&mut self, window: &mut Window, is_in_token: bool) -> Result<bool, FeedError> {
        let offset = window.bytes_received();
        let failure = FeedError::new(offset, Cause::Read);
        if !self.errors.is_empty() {
            return Err(failure);
        }
        match self.read(offset) {
            Ok(0) => window.end(),
            Ok(len) => window.add(&self.chunk[..len]),
            Err(ErrorKind::WouldBlock | ErrorKind::TimedOut) => return Err(failure),
            Err(_) if !is_in_token => return Err(failure),
            // An unfinished token must not be cut if the stream goes on after all, nor be lost if
            // it does not. Only another read can tell which.
            Err(_) => match self.read(offset) {
                Ok(0) => {
                    window.fail(failure);
                    window.end();
                }
                Ok(len) => {
                    window.add(&self.chunk[..len]);
                    return Err(failure);
                }
                Err(ErrorKind::WouldBlock | ErrorKind::TimedOut) => return Err(failure),
                Err(_) => window.fail(failure),
            },
        }
        Ok(true)
    }

    /// A read may block, so a token must not wait for one that it does not need.
    fn is_patient(&self) -> bool {
        false
    }
}

impl<R: Read, X> Attend<X> for Reading<R> {
    #[inline(always)]
    fn copy(_: &X) -> Option<X> {
        None
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline(always)]
    fn serve<O>(&mut self, stream: &mut Stream, may_ask: bool, action: impl FnOnce() -> O) -> O {
        super::on_demand::serve(stream, self, may_ask, action)
    }

    #[cfg(feature = "forbid_unsafe")]
    fn serve<O>(&mut self, _: &mut Stream, _: bool, action: impl FnOnce() -> O) -> O {
        action()
    }
}
