//! logos's traits on top of the scanner, for the package `lexgen-logos`.
//!
//! A program for logos names `<T as Logos>::Error` and relies on its bounds, so [`Logos`] cannot be
//! a subtrait or an alias of [`Lexer`]. It is a trait of its own, which the derive implements, and
//! one impl makes each such type a [`Lexer`]. Rust allows that impl only in this crate.

mod error_span;
pub mod source;

use core::fmt::{Debug, DebugStruct, Formatter};

use crate::scanner::Mode;
#[cfg(feature = "alloc")]
use crate::scanner::Streamed;
use crate::tables::{Action, Tables};
use crate::{Lexer, Scanner, Span};

/// A token type that can be lexed. Derive it; its hidden items are not stable.
pub trait Logos<'source>: Sized {
    /// The user's state, kept in the lexer's field `extras`.
    type Extras;
    /// What it reads: `str` or `[u8]`.
    type Source: for<'a> source::Source<Slice<'a> = &'a Self::Source>
        + crate::Source
        + Debug
        + Eq
        + ?Sized;
    /// What stands for input that gives no token.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    // These are `Lexer`'s, under names that no trait of a program for logos has.
    #[doc(hidden)]
    #[allow(non_camel_case_types)]
    type lexgen_Mode: Mode;
    #[doc(hidden)]
    #[allow(non_upper_case_globals)]
    const lexgen_UNITS: Action;
    #[doc(hidden)]
    fn lexgen_tables(extras: &Self::Extras) -> &Tables<'_>;
    #[doc(hidden)]
    fn lexgen_unit(action: Action) -> Self;
    #[doc(hidden)]
    fn lexgen_act(
        lex: &mut Scanner<'source, Self>,
        action: Action,
    ) -> Option<Result<Self, Self::Error>>;
    #[doc(hidden)]
    fn lexgen_make_error(lex: &mut Scanner<'source, Self>) -> Self::Error;

    /// The same as `lexer.next()`.
    #[inline]
    fn lex(lexer: &mut Scanner<'source, Self>) -> Option<Result<Self, Self::Error>> {
        lexer.next()
    }

    /// A lexer over `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Scanner<'source, Self>
    where
        Self::Extras: Default,
    {
        Scanner::new(source)
    }

    /// A lexer over `source` that starts with the given state.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Scanner<'source, Self> {
        Scanner::with_extras(source, extras)
    }

    /// A scanner that reads `input` a piece at a time.
    #[cfg(feature = "std")]
    fn reader<R: std::io::Read>(input: R) -> crate::Reader<R, Self>
    where
        Self: Streamed<State: Default>,
    {
        crate::Reader::with_extras(input, Default::default())
    }

    /// A scanner to which you hand the input, a piece at a time.
    #[cfg(feature = "alloc")]
    fn feeder() -> crate::Feeder<Self>
    where
        Self: Streamed<State: Default + Clone>,
    {
        crate::Feeder::with_extras(Default::default())
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: Logos<'s>> Lexer<'s> for T {
    type Source = <T as Logos<'s>>::Source;
    type Extras = <T as Logos<'s>>::Extras;
    type Error = <T as Logos<'s>>::Error;
    type Mode = <T as Logos<'s>>::lexgen_Mode;
    const UNITS: Action = <T as Logos<'s>>::lexgen_UNITS;

    #[inline(always)]
    fn tables(extras: &Self::Extras) -> &Tables<'_> {
        <T as Logos<'s>>::lexgen_tables(extras)
    }

    #[inline(always)]
    fn unit(action: Action) -> Self {
        <T as Logos<'s>>::lexgen_unit(action)
    }

    #[inline(always)]
    fn act(lex: &mut Scanner<'s, Self>, action: Action) -> Option<Result<Self, Self::Error>> {
        <T as Logos<'s>>::lexgen_act(lex, action)
    }

    #[inline]
    fn make_error(lex: &mut Scanner<'s, Self>) -> Self::Error {
        error_span::widen(lex);
        <T as Logos<'s>>::lexgen_make_error(lex)
    }

    fn describe<'a, 'b>(lex: &Scanner<'s, Self>, f: &'a mut Formatter<'b>) -> DebugStruct<'a, 'b> {
        let mut fields = f.debug_struct("Lexer");
        fields.field("source", &lex.source());
        fields
    }
}

impl<'s, T: Logos<'s>> Scanner<'s, T> {
    #[doc(hidden)]
    #[deprecated = "use `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }
}
