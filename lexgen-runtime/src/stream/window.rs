//! The part of a stream that is in memory.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::feed_error::{Cause, FeedError};
use super::utf8;
use crate::text::{Text, TextEnd};

/// Bytes on their way to a scanner: those that are text already, and those that are not yet.
pub struct Window {
    /// Its bytes move only in [`discard`](Self::discard), so adding to it leaves borrows valid.
    buffer: Buffer,
    /// Buffers that were outgrown, which the scanner may still borrow from.
    outgrown: Vec<Buffer>,
    /// Where `buffer` starts in the stream.
    offset: usize,
    /// Why the text goes no further. It waits until the tokens before it are out.
    stop: Option<Stop>,
    /// Whether the text goes on after invalid UTF-8.
    pub(super) recovers: bool,
    /// From `decoded` on, the bytes that follow the buffer: a cut character, or all from a stop on.
    undecoded: Vec<u8>,
    decoded: usize,
    /// Whether no more bytes will come.
    has_ended: bool,
}

enum Stop {
    End,
    /// So many bytes that are not UTF-8, which will be an error token.
    Invalid(usize),
    Failure(FeedError),
}

pub(super) enum Buffer {
    Characters(String),
    Bytes(Vec<u8>),
}

impl Buffer {
    fn new(is_utf8: bool, capacity: usize) -> Self {
        if is_utf8 {
            Self::Characters(String::with_capacity(capacity))
        } else {
            Self::Bytes(Vec::with_capacity(capacity))
        }
    }

    #[inline]
    pub(super) fn text(&self, end: TextEnd) -> Text<'_> {
        match self {
            Self::Characters(text) => Text::Characters(text, end),
            Self::Bytes(bytes) => Text::Bytes(bytes, end),
        }
    }

    fn capacity(&self) -> usize {
        match self {
            Self::Characters(text) => text.capacity(),
            Self::Bytes(bytes) => bytes.capacity(),
        }
    }

    fn append(&mut self, text: Text<'_>) {
        match (self, text) {
            (Self::Characters(own), Text::Characters(text, _)) => own.push_str(text),
            (Self::Characters(_), Text::Bytes(..)) => unreachable!("bytes are decoded first"),
            (Self::Bytes(own), _) => own.extend_from_slice(text.bytes()),
        }
    }
}

impl Window {
    pub(super) fn new(is_utf8: bool) -> Self {
        Self {
            buffer: Buffer::new(is_utf8, 0),
            outgrown: Vec::new(),
            offset: 0,
            stop: None,
            recovers: false,
            undecoded: Vec::new(),
            decoded: 0,
            has_ended: false,
        }
    }

    #[inline]
    pub(super) fn text(&self) -> Text<'_> {
        self.buffer.text(match self.stop {
            None => TextEnd::Open,
            Some(Stop::End) => TextEnd::Closed,
            Some(Stop::Invalid(_)) => TextEnd::Invalid,
            Some(Stop::Failure(_)) => TextEnd::Failed,
        })
    }

    /// No text, of this window's type.
    pub(super) fn empty_text(&self) -> Text<'static> {
        self.text().with_bytes(&[])
    }

    pub(super) fn len(&self) -> usize {
        self.text().len()
    }

    pub(super) fn capacity(&self) -> usize {
        self.buffer.capacity()
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    /// The offset in the stream of the next byte to come.
    pub(super) fn bytes_received(&self) -> usize {
        self.offset
            .wrapping_add(self.len() + self.undecoded.len() - self.decoded)
    }

    #[inline(always)]
    pub(super) fn is_open(&self) -> bool {
        self.stop.is_none()
    }

    pub(super) fn has_outgrown(&self) -> bool {
        !self.outgrown.is_empty()
    }

    #[cfg(feature = "forbid_unsafe")]
    pub(super) fn take_buffer(&mut self) -> Buffer {
        let empty = Buffer::new(self.text().is_utf8(), 0);
        mem::replace(&mut self.buffer, empty)
    }

    #[cfg(feature = "forbid_unsafe")]
    pub(super) fn put_buffer_back(&mut self, buffer: Buffer) {
        self.buffer = buffer;
    }

    /// Adds the next bytes of the stream. After its end, there is nowhere for them to go.
    pub(super) fn add(&mut self, mut bytes: &[u8]) {
        if self.has_ended {
            return;
        }
        if self.decoded == self.undecoded.len() && self.is_open() {
            bytes = &bytes[self.append_valid_start(bytes)..];
        }
        if 2 * self.decoded >= self.undecoded.len() {
            self.undecoded.drain(..mem::take(&mut self.decoded));
        }
        self.undecoded.extend_from_slice(bytes);
        self.decode();
    }

    /// Notes that no more bytes will come.
    pub(super) fn end(&mut self) {
        self.has_ended = true;
        self.decode();
    }

    /// Stops an open text with a failure, after which it may go on.
    pub(super) fn fail(&mut self, failure: FeedError) {
        self.stop = Some(Stop::Failure(failure));
    }

    /// Drops the first `len` bytes, and the buffers that were outgrown. Nothing may borrow from either.
    pub(super) fn discard(&mut self, len: usize) {
        self.outgrown.clear();
        match &mut self.buffer {
            Buffer::Characters(text) => drop(text.drain(..len)),
            Buffer::Bytes(bytes) => drop(bytes.drain(..len)),
        }
        self.offset = self.offset.wrapping_add(len);
    }

    /// Gets past a failure, or past invalid bytes. Those join the text as `?`, and their number is
    /// returned.
    pub(super) fn pass_stop(&mut self) -> Result<usize, FeedError> {
        let result = match self.stop.take() {
            Some(Stop::Failure(error)) => Err(error),
            Some(Stop::Invalid(len)) => {
                self.decoded += len;
                Ok(self.append_valid_start(&b"???"[..len]))
            }
            Some(Stop::End) | None => {
                unreachable!("a scanner does not wait at the end of its input")
            }
        };
        self.decode();
        result
    }

    /// Moves the valid start of the undecoded bytes to the buffer, and notes what stops the rest.
    fn decode(&mut self) {
        if !self.is_open() {
            return;
        }
        let undecoded = mem::take(&mut self.undecoded);
        self.decoded += self.append_valid_start(&undecoded[self.decoded..]);
        self.undecoded = undecoded;
        let rest = &self.undecoded[self.decoded..];
        let sequence = core::str::from_utf8(&rest[..rest.len().min(4)]);
        let invalid_len = match sequence.map_err(|error| error.error_len()) {
            Ok(_) => return self.stop = self.has_ended.then_some(Stop::End),
            Err(Some(len)) => len,
            Err(None) if self.has_ended => rest.len(),
            Err(None) => return,
        };
        let offset = self.offset.wrapping_add(self.len());
        let cause = match rest {
            // The next bytes tell whether this is the mark of UTF-16 or of UTF-32.
            [0xFE | 0xFF] | [0xFF, 0xFE] | [0xFF, 0xFE, 0] if offset == 0 && !self.has_ended => {
                return;
            }
            [0xFF, 0xFE, 0, 0, ..] if offset == 0 => Cause::Utf32,
            [0xFE, 0xFF, ..] | [0xFF, 0xFE, ..] if offset == 0 => Cause::Utf16,
            _ if self.recovers => return self.stop = Some(Stop::Invalid(invalid_len)),
            _ => Cause::InvalidUtf8,
        };
        self.fail(FeedError::new(offset, cause));
        (self.undecoded, self.decoded, self.has_ended) = (Vec::new(), 0, true);
    }

    /// Appends as much of `bytes` as is text, and returns its length. What is there does not move.
    fn append_valid_start(&mut self, bytes: &[u8]) -> usize {
        let text = match self.buffer {
            Buffer::Characters(_) => Text::Characters(utf8::valid_prefix(bytes), TextEnd::Open),
            Buffer::Bytes(_) => Text::Bytes(bytes, TextEnd::Open),
        };
        let len = self.len() + text.len();
        if len > self.buffer.capacity() {
            let mut bigger = Buffer::new(text.is_utf8(), 2 * len);
            bigger.append(self.text());
            self.outgrown.push(mem::replace(&mut self.buffer, bigger));
        }
        self.buffer.append(text);
        text.len()
    }
}
