//! The error that stops a reader.

use alloc::string::String;
use core::fmt;
use std::io;

use super::feed_error::{Cause, FeedError};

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

    #[cold]
    pub(super) fn of_reader(failure: &FeedError) -> io::Error {
        let mut message = String::new();
        // Writing to a string cannot fail.
        let _ = failure.cause().describe("Reader", &mut message);
        Self::at(failure.offset(), io::Error::new(kind_of(failure), message))
    }
}

impl From<FeedError> for io::Error {
    fn from(failure: FeedError) -> Self {
        Self::new(kind_of(&failure), failure)
    }
}

fn kind_of(failure: &FeedError) -> io::ErrorKind {
    match failure.cause() {
        #[cfg(feature = "forbid_unsafe")]
        Cause::OtherText => io::ErrorKind::Unsupported,
        Cause::FedAfterFinish => io::ErrorKind::InvalidInput,
        _ => io::ErrorKind::InvalidData,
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
