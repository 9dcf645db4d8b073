/// A range of byte offsets in the input.
pub type Span = ops::Range<usize>;

/// Input that gave no token. Lexing goes on after it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Error {
    kind: ErrorKind,
    span: Span,
    reach: usize,
    message: Option<&'static str>,
}

/// Why input gave no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches here.
    #[default]
    Unmatched,
    /// A rule matched, and its action failed.
    Invalid,
    /// A rule popped the stack of modes when it was empty.
    EmptyStack,
}

impl Error {
    fn new(kind: ErrorKind, span: Span, reach: usize) -> Self {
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

    /// The input that this error stands for.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The offset at which the last rule gave up.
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
        });
        let Self { span, reach, .. } = self;
        write!(f, "{what} at byte {}", span.start)?;
        if *reach > span.end {
            let note = "a token starts there, but is unfinished";
            write!(f, " ({note} at byte {reach})")?;
        }
        Ok(())
    }
}

impl core::error::Error for Error {}

/// Lets `?` in an action turn each type into an error with that message.
macro_rules! invalid_from {
    ($($cause:tt: $type:ty => $message:expr,)*) => {$(
        impl From<$type> for Error {
            fn from($cause: $type) -> Self {
                let (kind, message) = (ErrorKind::Invalid, $message);
                Self { kind, message, ..Self::default() }
            }
        }
    )*};
}

invalid_from! {
    _: () => None,
    _: core::convert::Infallible => None,
    message: &'static str => Some(message),
    error: num::ParseIntError => match error.kind() {
        IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => Some("integer out of range"),
        _ => Some("invalid integer"),
    },
    _: num::TryFromIntError => Some("integer out of range"),
    _: num::ParseFloatError => Some("invalid number"),
    _: core::str::ParseBoolError => Some("invalid boolean"),
    _: core::char::ParseCharError => Some("not exactly one character"),
    _: core::char::CharTryFromError => Some("invalid code point"),
    _: core::str::Utf8Error => Some("invalid UTF-8"),
}
