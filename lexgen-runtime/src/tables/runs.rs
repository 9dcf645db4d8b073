//! Sets of bytes, in the forms that are quick to test many bytes against at once.

use super::State;

/// One byte in every lane of a vector.
type Splat = [u8; 16];

/// The first and the last byte of a range. It wraps around if the first is the greater.
pub type ByteRange = (u8, u8);

/// How a [`Run`] reads its ranges and bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunKind {
    /// It stops at the range and the two bytes, as the inside of a string does.
    Until,
    /// It stays on the range and the two bytes, as digits and blanks do.
    While,
    /// It also stays on the range of letters.
    Word,
    /// It also stays on the range of letters, in either case.
    CaselessWord,
}

/// The bytes on which a scan stays in one state.
///
/// A byte is in a range when `byte + shift`, wrapping and taken as signed, is at most `bound`. That
/// is the form which SSE2 can test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(16))]
pub struct Run {
    pub(crate) shift: Splat,
    pub(crate) bound: Splat,
    pub(crate) bytes: [Splat; 2],
    /// Or-ed into a byte before it is tested against the letters.
    pub(crate) fold: Splat,
    pub(crate) letter_shift: Splat,
    pub(crate) letter_bound: Splat,
    /// All ones if the run stays on the bytes that pass the test, and zero if it stops at them.
    pub(crate) stays: u64,
    pub(crate) kind: RunKind,
    parts: (ByteRange, [u8; 2], ByteRange),
}

/// A run that some states share. The scanner has a copy of its loop for each of these, in which the
/// bytes are constants. So the loop need not wait until the state is known, once a branch is guessed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CommonRun {
    /// The bytes on which the states stay.
    pub run: Run,
    /// The number after that of their last. They follow those of the common run before.
    pub states_end: State,
}

/// How many copies of the loop there are.
pub const MOST_COMMON_RUNS: usize = 4;

impl Run {
    /// A run of some kind. Only the two kinds of word look at `letters`.
    pub const fn new(kind: RunKind, range: ByteRange, bytes: [u8; 2], letters: ByteRange) -> Self {
        const fn shift((first, _): ByteRange) -> Splat {
            [0x80u8.wrapping_sub(first); 16]
        }
        const fn bound((first, last): ByteRange) -> Splat {
            [last.wrapping_sub(first) ^ 0x80; 16]
        }
        Self {
            shift: shift(range),
            bound: bound(range),
            bytes: [[bytes[0]; 16], [bytes[1]; 16]],
            fold: [if matches!(kind, RunKind::CaselessWord) {
                0x20
            } else {
                0
            }; 16],
            letter_shift: shift(letters),
            letter_bound: bound(letters),
            stays: if matches!(kind, RunKind::Until) {
                0
            } else {
                u64::MAX
            },
            kind,
            parts: (range, bytes, letters),
        }
    }

    /// The arguments of [`new`](Self::new).
    pub fn parts(&self) -> (RunKind, ByteRange, [u8; 2], ByteRange) {
        (self.kind, self.parts.0, self.parts.1, self.parts.2)
    }

    /// Whether the run stays on `byte`. This is the definition that the vector paths implement.
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        let (range, bytes, letters) = self.parts;
        let within = |(first, last): ByteRange, byte: u8| {
            byte.wrapping_sub(first) <= last.wrapping_sub(first)
        };
        let is_letter = self.has_letters() && within(letters, byte | self.fold[0]);
        let passes = is_letter || within(range, byte) || byte == bytes[0] || byte == bytes[1];
        passes == (self.stays != 0)
    }

    #[inline(always)]
    pub(crate) fn has_letters(&self) -> bool {
        matches!(self.kind, RunKind::Word | RunKind::CaselessWord)
    }
}
