//! The owned form of each type of input.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;

use super::utf8;

/// Closes [`Source`](crate::Source), and gives a stream its buffer.
pub trait Buffered {
    /// A growing buffer of this input.
    type Buffer: Default + Deref<Target = Self>;
    /// An empty buffer that will not move until it holds `len` bytes.
    fn with_capacity(len: usize) -> Self::Buffer;
    /// How many bytes the buffer can hold without moving.
    fn capacity(buffer: &Self::Buffer) -> usize;
    /// Adds `text` at the end.
    fn append(buffer: &mut Self::Buffer, text: &Self);
    /// Removes the first `len` bytes.
    fn discard(buffer: &mut Self::Buffer, len: usize);
    /// The longest start of `bytes` that is valid input.
    fn valid_prefix(bytes: &[u8]) -> &Self;
}

impl Buffered for str {
    type Buffer = String;

    fn with_capacity(len: usize) -> String {
        String::with_capacity(len)
    }

    fn capacity(buffer: &String) -> usize {
        buffer.capacity()
    }

    fn append(buffer: &mut String, text: &str) {
        buffer.push_str(text);
    }

    fn discard(buffer: &mut String, len: usize) {
        buffer.drain(..len);
    }

    fn valid_prefix(bytes: &[u8]) -> &str {
        utf8::valid_prefix(bytes)
    }
}

impl Buffered for [u8] {
    type Buffer = Vec<u8>;

    fn with_capacity(len: usize) -> Vec<u8> {
        Vec::with_capacity(len)
    }

    fn capacity(buffer: &Vec<u8>) -> usize {
        buffer.capacity()
    }

    fn append(buffer: &mut Vec<u8>, text: &[u8]) {
        buffer.extend_from_slice(text);
    }

    fn discard(buffer: &mut Vec<u8>, len: usize) {
        buffer.drain(..len);
    }

    fn valid_prefix(bytes: &[u8]) -> &[u8] {
        bytes
    }
}
