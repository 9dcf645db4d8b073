//! What a derive's callback may return.

use super::{Lexer, Outcome, Scanner};

/// From a callback: drop the match and scan on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skip;

/// From a callback: yield a token, or drop the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Yield the variant with this value, which is `()` for a unit variant.
    Emit(T),
    /// Drop the match and scan on.
    Skip,
}

/// From a callback: yield a token or an error, or drop the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// Yield the variant with this value, which is `()` for a unit variant.
    Emit(T),
    /// Drop the match and scan on.
    Skip,
    /// Yield this error.
    Error(E),
}

/// A callback that drops its match: `#[regex(" +", lexgen::skip)]`.
#[inline]
pub fn skip<'s, T: Lexer<'s>>(_: &mut Scanner<'s, T>) -> Skip {
    Skip
}

/// Calls a callback, which gives a closure the type of its parameter.
#[inline(always)]
pub fn call<'s, T: Lexer<'s>, R>(
    lex: &mut Scanner<'s, T>,
    callback: impl FnOnce(&mut Scanner<'s, T>) -> R,
) -> R {
    callback(lex)
}

/// What the callback of a variant that holds a `V` may return.
///
/// `Shape` only keeps the impl for [`Skip`] apart from the one for any `V`.
#[diagnostic::on_unimplemented(
    message = "a callback cannot return `{Self}` for a variant that holds `{V}`",
    note = "return `{V}`, alone or in an `Option`, `Result`, `Filter` or `FilterResult`",
    note = "an error must convert into the lexer's own, which `#[lexer(error = ..)]` names"
)]
pub trait ForValue<'s, T: Lexer<'s>, V, Shape> {
    /// The token, error or skip that it stands for. The variant comes first, to settle `V`.
    fn outcome(variant: fn(V) -> T, returned: Self, lex: &mut Scanner<'s, T>) -> Outcome<'s, T>;
}

/// What the callback of a unit variant may return.
#[diagnostic::on_unimplemented(
    message = "a callback cannot return `{Self}` for a unit variant",
    note = "return `bool`, or else `()`, `Skip` or a token, alone or in an `Option`, `Result`, `Filter` or `FilterResult`"
)]
pub trait ForUnit<'s, T: Lexer<'s>> {
    /// The token, error or skip that this stands for.
    fn outcome(self, lex: &mut Scanner<'s, T>, variant: T) -> Outcome<'s, T>;
}

/// What the callback of a skip rule may return.
#[diagnostic::on_unimplemented(
    message = "the callback of a skip rule cannot return `{Self}`",
    note = "return `()` or `Skip`, alone or in a `Result`"
)]
pub trait ForSkip<'s, T: Lexer<'s>> {
    /// The error or skip that this stands for.
    fn outcome(self) -> Outcome<'s, T>;
}

impl<'s, T: Lexer<'s>, V> ForValue<'s, T, V, ()> for V {
    #[inline(always)]
    fn outcome(variant: fn(V) -> T, returned: Self, _: &mut Scanner<'s, T>) -> Outcome<'s, T> {
        Some(Ok(variant(returned)))
    }
}

impl<'s, T: Lexer<'s>, V> ForValue<'s, T, V, Skip> for Skip {
    #[inline(always)]
    fn outcome(_: fn(V) -> T, _: Self, _: &mut Scanner<'s, T>) -> Outcome<'s, T> {
        None
    }
}

impl<'s, T: Lexer<'s>, V> ForValue<'s, T, V, ()> for Option<V> {
    #[inline(always)]
    fn outcome(variant: fn(V) -> T, returned: Self, lex: &mut Scanner<'s, T>) -> Outcome<'s, T> {
        Some(returned.map(variant).ok_or_else(|| T::make_error(lex)))
    }
}

impl<'s, T: Lexer<'s>, V, E: Into<T::Error>> ForValue<'s, T, V, ()> for Result<V, E> {
    #[inline(always)]
    fn outcome(variant: fn(V) -> T, returned: Self, _: &mut Scanner<'s, T>) -> Outcome<'s, T> {
        Some(returned.map(variant).map_err(Into::into))
    }
}

impl<'s, T: Lexer<'s>, V> ForValue<'s, T, V, ()> for Filter<V> {
    #[inline(always)]
    fn outcome(variant: fn(V) -> T, returned: Self, _: &mut Scanner<'s, T>) -> Outcome<'s, T> {
        match returned {
            Self::Emit(value) => Some(Ok(variant(value))),
            Self::Skip => None,
        }
    }
}

impl<'s, T: Lexer<'s>, V, E: Into<T::Error>> ForValue<'s, T, V, ()> for FilterResult<V, E> {
    #[inline(always)]
    fn outcome(variant: fn(V) -> T, returned: Self, _: &mut Scanner<'s, T>) -> Outcome<'s, T> {
        match returned {
            Self::Emit(value) => Some(Ok(variant(value))),
            Self::Skip => None,
            Self::Error(error) => Some(Err(error.into())),
        }
    }
}

impl<'s, T: Lexer<'s>> ForUnit<'s, T> for () {
    #[inline(always)]
    fn outcome(self, _: &mut Scanner<'s, T>, variant: T) -> Outcome<'s, T> {
        Some(Ok(variant))
    }
}

impl<'s, T: Lexer<'s>> ForUnit<'s, T> for T {
    #[inline(always)]
    fn outcome(self, _: &mut Scanner<'s, T>, _: T) -> Outcome<'s, T> {
        Some(Ok(self))
    }
}

impl<'s, T: Lexer<'s>> ForUnit<'s, T> for Skip {
    #[inline(always)]
    fn outcome(self, _: &mut Scanner<'s, T>, _: T) -> Outcome<'s, T> {
        None
    }
}

impl<'s, T: Lexer<'s>> ForUnit<'s, T> for bool {
    #[inline(always)]
    fn outcome(self, lex: &mut Scanner<'s, T>, variant: T) -> Outcome<'s, T> {
        Some(if self {
            Ok(variant)
        } else {
            Err(T::make_error(lex))
        })
    }
}

impl<'s, T: Lexer<'s>, U: ForUnit<'s, T>> ForUnit<'s, T> for Option<U> {
    #[inline(always)]
    fn outcome(self, lex: &mut Scanner<'s, T>, variant: T) -> Outcome<'s, T> {
        match self {
            Some(inner) => inner.outcome(lex, variant),
            None => Some(Err(T::make_error(lex))),
        }
    }
}

impl<'s, T: Lexer<'s>, U: ForUnit<'s, T>, E: Into<T::Error>> ForUnit<'s, T> for Result<U, E> {
    #[inline(always)]
    fn outcome(self, lex: &mut Scanner<'s, T>, variant: T) -> Outcome<'s, T> {
        match self {
            Ok(inner) => inner.outcome(lex, variant),
            Err(error) => Some(Err(error.into())),
        }
    }
}

impl<'s, T: Lexer<'s>, U: ForUnit<'s, T>> ForUnit<'s, T> for Filter<U> {
    #[inline(always)]
    fn outcome(self, lex: &mut Scanner<'s, T>, variant: T) -> Outcome<'s, T> {
        match self {
            Self::Emit(inner) => inner.outcome(lex, variant),
            Self::Skip => None,
        }
    }
}

impl<'s, T: Lexer<'s>, U: ForUnit<'s, T>, E: Into<T::Error>> ForUnit<'s, T> for FilterResult<U, E> {
    #[inline(always)]
    fn outcome(self, lex: &mut Scanner<'s, T>, variant: T) -> Outcome<'s, T> {
        match self {
            Self::Emit(inner) => inner.outcome(lex, variant),
            Self::Skip => None,
            Self::Error(error) => Some(Err(error.into())),
        }
    }
}

impl<'s, T: Lexer<'s>> ForSkip<'s, T> for () {
    #[inline(always)]
    fn outcome(self) -> Outcome<'s, T> {
        None
    }
}

impl<'s, T: Lexer<'s>> ForSkip<'s, T> for Skip {
    #[inline(always)]
    fn outcome(self) -> Outcome<'s, T> {
        None
    }
}

impl<'s, T: Lexer<'s>, U: ForSkip<'s, T>, E: Into<T::Error>> ForSkip<'s, T> for Result<U, E> {
    #[inline(always)]
    fn outcome(self) -> Outcome<'s, T> {
        self.map_or_else(|error| Some(Err(error.into())), U::outcome)
    }
}
