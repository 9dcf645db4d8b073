//! The error that stops a stream.

use alloc::format;
use alloc::string::String;
use core::fmt;
use std::io;

/// Why a stream stopped, and where. It is the inner error of each [`io::Error`] that a
/// [`Reader`](super::Reader) returns.
#[derive(Debug)]
pub struct StreamError {
    offset: usize,
    cause: io::Error,
}

impl StreamError {
    /// The offset in the stream of the byte that is to blame, or that could not be read.
    pub fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn at(offset: usize, cause: io::Error) -> io::Error {
        io::Error::new(cause.kind(), Self { offset, cause })
    }

    pub(super) fn invalid_data(offset: usize, message: impl Into<String>) -> io::Error {
        Self::at(
            offset,
            io::Error::new(io::ErrorKind::InvalidData, message.into()),
        )
    }

    #[cold]
    pub(super) fn past_token_limit(offset: usize, limit: usize) -> io::Error {
        let message = format!("a token is longer than {limit} bytes; raise `Reader::token_limit`");
        Self::invalid_data(offset, message)
    }

    pub(super) fn past_lookahead(offset: usize, limit: usize) -> io::Error {
        let message =
            format!("an action read all {limit} bytes of look-ahead; raise `Reader::lookahead`");
        Self::invalid_data(offset, message)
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
