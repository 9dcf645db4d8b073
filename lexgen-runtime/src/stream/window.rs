//! The part of a stream that is in memory.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;
use std::io::{self, ErrorKind, Read};

use super::StreamError;
use crate::text::{Source, TextEnd};

const CHUNK: usize = 64 << 10;

pub(super) struct Window<R, S: Source + ?Sized> {
    input: R,
    /// Its bytes move only in [`discard`](Self::discard), so reading leaves borrows of them valid.
    buffer: S::Buffer,
    /// Buffers that were outgrown, which an action may still borrow from.
    outgrown: Vec<S::Buffer>,
    /// Other text that actions have made, and that they and the scanner may borrow from.
    kept: Vec<Vec<u8>>,
    /// Where `buffer` starts in the stream.
    pub(super) offset: usize,
    /// Why the text goes no further. It waits until the tokens before it are out.
    stop: Option<Stop>,
    /// Whether reading goes on after invalid UTF-8.
    pub(super) recovers: bool,
    chunk: Vec<u8>,
    /// The bytes of `chunk` that are not in the buffer: a cut character, or all from invalid UTF-8 on.
    undecoded: Range<usize>,
    /// Whether a read has given no bytes.
    has_ended: bool,
}

enum Stop {
    End,
    /// So many bytes that are not UTF-8, which will be an error token.
    Invalid(usize),
    Failure(io::Error),
}

impl<R, S: Source + ?Sized> Window<R, S> {
    pub(super) fn new(input: R) -> Self {
        Self {
            input,
            buffer: S::Buffer::default(),
            outgrown: Vec::new(),
            kept: Vec::new(),
            offset: 0,
            stop: None,
            recovers: false,
            chunk: Vec::new(),
            undecoded: 0..0,
            has_ended: false,
        }
    }

    #[inline]
    pub(super) fn text(&self) -> &S {
        &self.buffer
    }

    pub(super) fn len(&self) -> usize {
        self.text().raw().len()
    }

    pub(super) fn text_end(&self) -> TextEnd {
        match self.stop {
            None => TextEnd::Open,
            Some(Stop::End) => TextEnd::Closed,
            Some(Stop::Invalid(_)) => TextEnd::Invalid,
            Some(Stop::Failure(_)) => TextEnd::Failed,
        }
    }

    /// Holds `bytes` until the next [`discard`](Self::discard).
    pub(super) fn keep(&mut self, bytes: Vec<u8>) -> &[u8] {
        self.kept.push(bytes);
        &self.kept[self.kept.len() - 1]
    }

    /// Drops the first `len` bytes, and all text beside the buffer. Nothing may borrow from either.
    pub(super) fn discard(&mut self, len: usize) {
        self.outgrown.clear();
        self.kept.clear();
        if len > 0 {
            S::discard(&mut self.buffer, len);
            self.offset = self.offset.wrapping_add(len);
        }
    }

    /// Gets past what stopped the text. Invalid bytes join it as `?`, and their number is returned.
    pub(super) fn pass_stop(&mut self) -> io::Result<usize> {
        match self.stop.take_if(|stop| !matches!(stop, Stop::End)) {
            Some(Stop::Failure(error)) => Err(error),
            Some(Stop::Invalid(len)) => {
                append(
                    &mut self.buffer,
                    &mut self.outgrown,
                    S::valid_prefix(&b"???"[..len]),
                );
                self.undecoded.start += len;
                Ok(len)
            }
            Some(Stop::End) | None => Ok(0),
        }
    }

    /// Moves the valid start of the undecoded bytes to the buffer, and notes what stops the rest.
    fn decode(&mut self) {
        let valid = S::valid_prefix(&self.chunk[self.undecoded.clone()]);
        self.undecoded.start += valid.raw().len();
        append(&mut self.buffer, &mut self.outgrown, valid);
        let rest = &self.chunk[self.undecoded.clone()];
        let sequence = core::str::from_utf8(&rest[..rest.len().min(4)]);
        let invalid_len = match sequence.map_err(|error| error.error_len()) {
            Ok(_) => return self.stop = self.has_ended.then_some(Stop::End),
            Err(Some(len)) => len,
            Err(None) if self.has_ended => rest.len(),
            Err(None) => return,
        };
        let offset = self.offset.wrapping_add(self.len());
        let message = match rest {
            // The next byte tells whether this is the mark of UTF-16.
            [0xFE | 0xFF] if offset == 0 && !self.has_ended => return,
            [0xFF, 0xFE, 0, 0, ..] if offset == 0 => "this is UTF-32; convert it to UTF-8",
            [0xFE, 0xFF, ..] | [0xFF, 0xFE, ..] if offset == 0 => {
                "this is UTF-16; convert it to UTF-8"
            }
            _ if self.recovers => return self.stop = Some(Stop::Invalid(invalid_len)),
            _ => "invalid UTF-8",
        };
        self.stop = Some(Stop::Failure(StreamError::invalid_data(offset, message)));
        self.undecoded = 0..0;
        self.has_ended = true;
    }
}

impl<R: Read, S: Source + ?Sized> Window<R, S> {
    /// Reads until the text has `len` bytes or stops, so a terminal is never asked for more.
    ///
    /// # Errors
    ///
    /// A failed read that a later call may get past. Any other failure stops the text.
    pub(super) fn fill(&mut self, len: usize, is_in_token: bool) -> io::Result<()> {
        while self.len() < len && self.stop.is_none() {
            self.decode();
            if self.len() < len && self.stop.is_none() {
                self.read_or_stop(is_in_token)?;
            }
        }
        Ok(())
    }

    fn read_or_stop(&mut self, is_in_token: bool) -> io::Result<()> {
        let Err(cause) = self.read() else {
            return Ok(());
        };
        let may_pass = matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut);
        let unread = self.len() + self.undecoded.len();
        let error = StreamError::at(self.offset.wrapping_add(unread), cause);
        // An unfinished token must not be cut if the stream goes on after all, nor be lost if it
        // does not. Only another read can tell which.
        if may_pass || !is_in_token || (self.read().is_ok() && !self.has_ended) {
            return Err(error);
        }
        self.stop = Some(Stop::Failure(error));
        Ok(())
    }

    fn read(&mut self) -> io::Result<()> {
        self.chunk.resize(CHUNK, 0);
        self.chunk.copy_within(self.undecoded.clone(), 0);
        self.undecoded = 0..self.undecoded.len();
        loop {
            match self.input.read(&mut self.chunk[self.undecoded.end..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
                Ok(len) => {
                    self.undecoded.end += len;
                    self.has_ended = len == 0;
                    return Ok(());
                }
            }
        }
    }
}

/// Appends `text` without moving or freeing the bytes that are there.
fn append<S: Source + ?Sized>(buffer: &mut S::Buffer, outgrown: &mut Vec<S::Buffer>, text: &S) {
    let len = buffer.raw().len() + text.raw().len();
    if len > S::capacity(buffer) {
        let mut bigger = S::with_capacity(2 * len);
        S::append(&mut bigger, buffer);
        outgrown.push(mem::replace(buffer, bigger));
    }
    S::append(buffer, text);
}
