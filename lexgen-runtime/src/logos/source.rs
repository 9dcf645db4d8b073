//! The traits that logos has for input. The scanner does not use them, but generic programs do.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// Input that can be cut into slices: `str`, `[u8]`, and what dereferences to them.
#[allow(clippy::len_without_is_empty)]
pub trait Source {
    /// A part of the input.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// Its length in bytes.
    fn len(&self) -> usize;

    /// The byte, or the array of bytes, at `offset`, unless that passes the end.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// The part in `range`, unless that passes the end or splits a character.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// Whether `index` is within the input and splits no character.
    fn is_boundary(&self, index: usize) -> bool;

    /// The first offset from `index` on that splits no character.
    fn find_boundary(&self, index: usize) -> usize {
        let boundary = (index..=self.len()).find(|&at| self.is_boundary(at));
        boundary.unwrap_or(index)
    }

    /// The byte at `offset`, which must be within the input.
    fn read_byte(&self, offset: usize) -> u8 {
        self.read(offset).expect("the offset is within the input")
    }

    /// The part in `range`.
    ///
    /// # Safety
    ///
    /// [`slice`](Self::slice) must give `Some` for it. It is `unsafe` only because logos's is.
    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("the range is within the input")
    }

    /// The byte at `offset`.
    ///
    /// # Safety
    ///
    /// The offset must be within the input. It is `unsafe` only because logos's is.
    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn read_byte_unchecked(&self, offset: usize) -> u8 {
        self.read_byte(offset)
    }
}

/// What [`Source::read`] can give: a byte, or a reference to an array of bytes.
pub trait Chunk<'source>: Copy + Eq {
    /// Its length in bytes.
    const SIZE: usize;

    /// The chunk that `bytes` start with, if they are long enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    fn from_slice(bytes: &[u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    fn len(&self) -> usize {
        str::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        self.as_bytes().read(offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.get(offset..)?)
    }

    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        index <= <[u8]>::len(self)
    }
}

impl<P: Deref<Target: Source>> Source for P {
    type Slice<'a>
        = <P::Target as Source>::Slice<'a>
    where
        P: 'a;

    fn len(&self) -> usize {
        P::Target::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        P::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        P::Target::slice(self, range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        P::Target::is_boundary(self, index)
    }
}
