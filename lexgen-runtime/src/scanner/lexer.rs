//! The traits that generated code implements for a token type.

use core::fmt::{DebugStruct, Formatter};

use super::{Scanner, ScannerState};
use crate::error::Span;
use crate::tables::{Action, Tables};
use crate::text::Source;

/// A token type that can be lexed. Derive it or generate it; its hidden items are not stable.
pub trait Lexer<'s>: Sized {
    /// What it reads: `str` or `[u8]`.
    type Source: Source + ?Sized;
    /// The user's state, kept in [`Scanner::extras`].
    type Extras;
    /// What stands for input that gives no token.
    type Error;
    /// The enum of its modes, or `()` if it has none.
    type Mode: Mode;

    /// The actions below this number yield a unit variant and do nothing else.
    #[doc(hidden)]
    const UNITS: Action;
    /// The action that runs at the start of each call for a token.
    #[doc(hidden)]
    const ON_ENTRY: Option<Action> = None;
    #[doc(hidden)]
    fn tables(extras: &Self::Extras) -> &Tables<'_>;
    #[doc(hidden)]
    fn unit(action: Action) -> Self;
    #[doc(hidden)]
    fn act(lex: &mut Scanner<'s, Self>, action: Action) -> Outcome<'s, Self>;
    /// The user's form of [`Scanner::error`].
    #[doc(hidden)]
    fn make_error(lex: &mut Scanner<'s, Self>) -> Self::Error;
    /// Tells an error that an action returned where it happened.
    #[doc(hidden)]
    #[inline(always)]
    fn locate_error(_error: &mut Self::Error, _span: Span) {}
    /// Runs when the scanner's loop returns, or pauses for input.
    #[doc(hidden)]
    #[inline(always)]
    fn before_leaving() {}
    /// Starts a scanner's `Debug` output.
    #[doc(hidden)]
    fn describe<'a, 'b>(lex: &Scanner<'s, Self>, f: &'a mut Formatter<'b>) -> DebugStruct<'a, 'b> {
        let mut fields = f.debug_struct("Scanner");
        fields.field("span", &lex.span());
        fields
    }

    /// A scanner over `source`.
    #[inline]
    fn lexer(source: &'s Self::Source) -> Scanner<'s, Self>
    where
        Self::Extras: Default,
    {
        Scanner::new(source)
    }

    /// A scanner over `source` that starts with the given state.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(extras = usize, skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+", |lex| lex.extras += 1)]
    ///     Word,
    /// }
    ///
    /// let mut lex = Token::lexer_with_extras("two words", 10);
    /// while lex.next().is_some() {}
    /// assert_eq!(lex.extras, 12);
    /// ```
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Scanner<'s, Self> {
        Scanner::with_extras(source, extras)
    }

    /// A scanner that starts at `offset` in `source`, with a saved [`Scanner::state`].
    fn resume(
        source: &'s Self::Source,
        offset: usize,
        state: ScannerState<Self::Mode, Self::Extras>,
    ) -> Scanner<'s, Self> {
        Scanner::resume(source, offset, state)
    }

    /// A scanner that reads `input` a piece at a time.
    #[cfg(not(without = "streams"))]
    #[cfg(feature = "std")]
    fn reader<R: std::io::Read>(input: R) -> crate::Reader<R, Self>
    where
        Self: Streamed<State: Default>,
    {
        crate::Reader::with_extras(input, Default::default())
    }

    /// A scanner to which you hand the input, a piece at a time.
    #[cfg(not(without = "streams"))]
    #[cfg(feature = "alloc")]
    fn feeder() -> crate::Feeder<Self>
    where
        Self: Streamed<State: Default + Clone>,
    {
        crate::Feeder::with_extras(Default::default())
    }
}

/// What an action gives: a token, an error, or `None` to scan on.
pub type Outcome<'s, T> = Option<Result<T, <T as Lexer<'s>>::Error>>;

/// Numbers a lexer's modes.
pub trait Mode: Copy {
    /// This mode's number.
    fn index(self) -> u16;
    /// The mode with this number.
    fn from_index(index: u16) -> Self;
}

impl Mode for () {
    fn index(self) -> u16 {
        0
    }

    fn from_index(_: u16) -> Self {}
}

/// Marks a lexer whose tables keep the matches that lost.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not keep the matches that `reject` would go on to",
    note = "add `#[lexer(reject)]` to the enum, or `%option reject` to the file"
)]
pub trait Rejects {}

/// Names a token type for each lifetime of the input, so that it can borrow from a stream's buffer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read from a stream",
    note = "a stream's buffer changes, so the lexer's extras must not borrow from the input",
    note = "with `#[derive(Logos)]`, a token that borrows inside another type needs `#[logos(reader = true)]`"
)]
pub trait Streamed {
    /// [`Lexer::Source`].
    type Text: Source + ?Sized;
    /// [`Lexer::Extras`].
    type State;
    /// The token, when it borrows for `'a`.
    type Token<'a>: Lexer<'a, Source = Self::Text, Extras = Self::State>;
    /// Whether an action may look at the text after its token, so that a feeder has to copy the
    /// extras before it runs. The action of a step that fails stands for the error callback.
    #[inline(always)]
    fn may_look_ahead(_: Action) -> bool {
        true
    }

    /// Returns its argument, which proves that a token can give up part of its lifetime.
    fn shorten<'short, 'long: 'short>(
        outcome: Outcome<'long, Self::Token<'long>>,
    ) -> Outcome<'short, Self::Token<'short>>;
}
