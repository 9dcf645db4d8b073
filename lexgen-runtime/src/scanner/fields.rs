//! Fills the named fields of a derived variant from the groups of its rule.
//!
//! The derive writes `Field::<Type>::NEW.read(lex, place)`. Rust prefers an inherent method to a
//! trait's, so the text and `Span` have their own ways, and any other type is parsed.

use core::marker::PhantomData;
use core::ops::Range;
use core::str::FromStr;

use super::{Lexer, Outcome, Scanner};
use crate::error::Span;
use crate::text::Source;

/// Where a group is in the scanner's text.
type GroupRange = Range<usize>;

/// The place of each of these groups of the rule that has just matched.
#[inline(always)]
pub fn group_places<'s, T: Lexer<'s>, const N: usize>(
    lex: &Scanner<'s, T>,
    groups: [usize; N],
) -> [Option<GroupRange>; N] {
    lex.cursor
        .find_groups(T::tables(&lex.extras), lex.cursor.text.bytes(), groups)
}

/// The error token, for a field that does not parse.
#[cold]
pub fn invalid<'s, T: Lexer<'s>>(lex: &mut Scanner<'s, T>) -> Outcome<'s, T> {
    Some(Err(T::make_error(lex)))
}

/// A field of the type `V`. Its `read` gives `None` if the group's text is no such value.
pub struct Field<V>(PhantomData<V>);

impl<V> Field<V> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

impl<'s> Field<&'s str> {
    /// The text, if it is UTF-8.
    #[inline(always)]
    pub fn read<T: Lexer<'s>>(self, lex: &Scanner<'s, T>, place: GroupRange) -> Option<&'s str> {
        lex.text().cut(place).to_str().ok()
    }
}

impl<'s> Field<&'s [u8]> {
    /// The bytes.
    #[inline(always)]
    pub fn read<T: Lexer<'s>>(self, lex: &Scanner<'s, T>, place: GroupRange) -> Option<&'s [u8]> {
        lex.text().raw().get(place)
    }
}

impl Field<Span> {
    /// The offsets.
    #[inline(always)]
    pub fn read<'s, T: Lexer<'s>>(self, lex: &Scanner<'s, T>, place: GroupRange) -> Option<Span> {
        Some(lex.cursor.watched_span_of(place))
    }
}

/// The way of every other field.
pub trait ParsedField<V>: Sized {
    /// The parsed text.
    #[inline(always)]
    fn read<'s, T: Lexer<'s>>(self, lex: &Scanner<'s, T>, place: GroupRange) -> Option<V>
    where
        V: FromStr,
    {
        lex.text().cut(place).to_str().ok()?.parse().ok()
    }
}

impl<V> ParsedField<V> for Field<V> {}
