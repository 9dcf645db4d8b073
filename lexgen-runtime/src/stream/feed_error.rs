//! The error that stops a feeder.

use alloc::boxed::Box;
use core::fmt;

/// Why a [`Feeder`](super::Feeder) cannot go on, and where. It converts into an `io::Error`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FeedError(Box<Failure>);

/// It is boxed because it shares its room with each token, which then stays in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Failure {
    offset: usize,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    InvalidUtf8,
    Utf16,
    Utf32,
    TokenLimit(usize),
    FedAfterFinish,
    #[cfg(feature = "forbid_unsafe")]
    OtherText,
    // The rest happen only to a reader.
    Lookahead(usize),
    /// A read has failed, and the reader holds its error.
    Read,
}

impl FeedError {
    pub(super) fn new(offset: usize, cause: Cause) -> Self {
        Self(Box::new(Failure { offset, cause }))
    }

    pub(super) fn cause(&self) -> Cause {
        self.0.cause
    }

    /// The offset in the whole input of the byte that is to blame.
    pub fn offset(&self) -> usize {
        self.0.offset
    }
}

impl Cause {
    /// `stream` is the name of the type whose settings the message refers to.
    pub(super) fn describe(self, stream: &str, f: &mut impl fmt::Write) -> fmt::Result {
        match self {
            Self::InvalidUtf8 => f.write_str("invalid UTF-8"),
            Self::Utf16 => f.write_str("this is UTF-16; convert it to UTF-8"),
            Self::Utf32 => f.write_str("this is UTF-32; convert it to UTF-8"),
            Self::TokenLimit(limit) => write!(
                f,
                "a token is longer than {limit} bytes; raise `{stream}::token_limit`"
            ),
            Self::FedAfterFinish => f.write_str("more input was fed after `finish`"),
            #[cfg(feature = "forbid_unsafe")]
            Self::OtherText => f.write_str(OTHER_TEXT),
            Self::Lookahead(limit) => write!(
                f,
                "an action read all {limit} bytes of look-ahead; raise `{stream}::lookahead`"
            ),
            Self::Read => f.write_str("a read has failed"),
        }
    }
}

#[cfg(feature = "forbid_unsafe")]
const OTHER_TEXT: &str =
    "a stream cannot push a source, or put back other text, in a build that must be safe";

impl fmt::Display for FeedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: ", self.offset())?;
        self.cause().describe("Feeder", f)
    }
}

impl core::error::Error for FeedError {}
