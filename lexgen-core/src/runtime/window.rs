//! The part of a stream that is in memory.

use alloc::vec::Vec;
use core::fmt;
use std::io;
pub use std::io::Read;

use super::source::Source;

const CHUNK: usize = 64 * 1024;

/// Why a stream stopped, and where. It is the inner error of each [`io::Error`] that a
/// [`Reader`](super::Reader) returns.
#[derive(Debug)]
pub struct StreamError {
    offset: usize,
    cause: io::Error,
}

impl StreamError {
    pub(super) fn at(offset: usize, cause: io::Error) -> io::Error {
        io::Error::new(cause.kind(), Self { offset, cause })
    }

    /// The offset in the stream of the byte that is to blame, or that could not be read.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: {}", self.offset, self.cause)
    }
}

impl core::error::Error for StreamError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&self.cause)
    }
}

pub(super) struct Window<R, S: Source + ?Sized> {
    input: R,
    pub(super) buffer: S::Buffer,
    /// Where `buffer` starts in the stream.
    pub(super) offset: usize,
    /// Whether there is nothing more to read.
    pub(super) ended: bool,
    /// What stopped the last read. It waits until the tokens before it are out.
    pub(super) failure: Option<io::Error>,
    chunk: Vec<u8>,
    /// How many bytes at the start of `chunk` are a character that a read cut short.
    carried: usize,
}

impl<R: Read, S: Source + ?Sized> Window<R, S> {
    pub(super) fn new(input: R) -> Self {
        let (buffer, chunk) = Default::default();
        Self {
            input,
            buffer,
            offset: 0,
            ended: false,
            failure: None,
            chunk,
            carried: 0,
        }
    }

    pub(super) fn discard(&mut self, len: usize) {
        S::discard(&mut self.buffer, len);
        self.offset = self.offset.wrapping_add(len);
    }

    /// Reads once, so that a terminal or a socket is never asked for more than the token needs.
    pub(super) fn read(&mut self) {
        self.chunk.resize(CHUNK, 0);
        let read = match self.input.read(&mut self.chunk[self.carried..]) {
            Ok(read) => read,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return,
            Err(error) => return self.fail(self.carried, error),
        };
        let filled = self.carried + read;
        let (taken, may_go_on) = S::append(&mut self.buffer, &self.chunk[..filled]);
        self.ended = read == 0 || !may_go_on;
        if self.ended && taken < filled {
            return self.fail(
                0,
                io::Error::new(io::ErrorKind::InvalidData, "invalid UTF-8"),
            );
        }
        self.chunk.copy_within(taken..filled, 0);
        self.carried = filled - taken;
    }

    fn fail(&mut self, past_buffer: usize, cause: io::Error) {
        let offset = self
            .offset
            .wrapping_add(self.buffer.raw().len() + past_buffer);
        self.failure = Some(StreamError::at(offset, cause));
    }
}
