//! The default error token.

use core::fmt;
use core::num::{IntErrorKind, ParseIntError};

/// A range of byte offsets in the input.
pub type Span = core::ops::Range<usize>;

/// Input that gave no token. Lexing goes on after it.
///
/// An action can return one through `?` on the standard library's parse errors, or make one from a
/// message with `"too long".into()`; the scanner then fills in the span.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug)]
/// enum Token {
///     #[regex(r#""[^"]*""#)]
///     Text,
/// }
///
/// let error = Token::lexer("\"never closed").next().unwrap().unwrap_err();
/// assert_eq!((error.span(), error.reach()), (0..1, 13));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Error {
    kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) reach: usize,
    message: Option<&'static str>,
}

/// Why input gave no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches here.
    #[default]
    Unmatched,
    /// A rule matched, and its action or callback failed.
    Invalid,
    /// A rule popped the mode stack when it was empty.
    EmptyStack,
    /// A stack or the token queue is full, which happens only without an allocator.
    Overflow,
    /// Echoed text could not be written.
    Output,
    /// Bytes that are not UTF-8, in a stream that is `recovering`.
    InvalidUtf8,
}

impl Error {
    #[inline]
    pub(super) fn new(kind: ErrorKind, span: Span, reach: usize) -> Self {
        Self {
            kind,
            span,
            reach,
            message: None,
        }
    }

    /// Why there is no token.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The input that this error stands for: one character, if no rule matched.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The offset at which the last rule gave up. For a string or comment that is never closed,
    /// it lies far beyond the span.
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// Gives an error that an action made the span of that action's token.
    #[doc(hidden)]
    pub fn locate(&mut self, span: Span) {
        if self.span == (0..0) {
            (self.reach, self.span) = (span.end, span);
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = self.message.unwrap_or(match self.kind {
            ErrorKind::Unmatched => "no rule matches",
            ErrorKind::Invalid => "invalid token",
            ErrorKind::EmptyStack => "there is no mode to return to",
            ErrorKind::Overflow => "a stack or queue of the lexer is full",
            ErrorKind::Output => "cannot write the output",
            ErrorKind::InvalidUtf8 => "invalid UTF-8",
        });
        write!(f, "{what} at byte {}", self.span.start)?;
        if self.reach > self.span.end {
            write!(
                f,
                " (a token starts there, but is unfinished at byte {})",
                self.reach
            )?;
        }
        Ok(())
    }
}

impl core::error::Error for Error {}

impl From<&'static str> for Error {
    fn from(message: &'static str) -> Self {
        Self {
            message: Some(message),
            ..().into()
        }
    }
}

impl From<()> for Error {
    fn from((): ()) -> Self {
        Self::new(ErrorKind::Invalid, 0..0, 0)
    }
}

impl From<core::convert::Infallible> for Error {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

impl From<ParseIntError> for Error {
    fn from(error: ParseIntError) -> Self {
        match error.kind() {
            IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => "integer out of range".into(),
            _ => "invalid integer".into(),
        }
    }
}

impl From<core::num::TryFromIntError> for Error {
    fn from(_: core::num::TryFromIntError) -> Self {
        "integer out of range".into()
    }
}

impl From<core::num::ParseFloatError> for Error {
    fn from(_: core::num::ParseFloatError) -> Self {
        "invalid number".into()
    }
}

impl From<core::str::ParseBoolError> for Error {
    fn from(_: core::str::ParseBoolError) -> Self {
        "invalid boolean".into()
    }
}

impl From<core::char::ParseCharError> for Error {
    fn from(_: core::char::ParseCharError) -> Self {
        "not exactly one character".into()
    }
}

impl From<core::char::CharTryFromError> for Error {
    fn from(_: core::char::CharTryFromError) -> Self {
        "invalid code point".into()
    }
}

impl From<core::str::Utf8Error> for Error {
    fn from(_: core::str::Utf8Error) -> Self {
        "invalid UTF-8".into()
    }
}
