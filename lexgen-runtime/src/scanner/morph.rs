//! Going on with another token type.

use core::mem::ManuallyDrop;

use super::held::Slot;
use super::{Lexer, Scanner};
use crate::hint::cold_path;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// A scanner for another token type, at the same span and in its first mode. A peeked token is
    /// lexed anew, and queued ones are dropped.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Digits {
    ///     #[regex("[0-9]+")]
    ///     Number,
    /// }
    ///
    /// let mut lex = Token::lexer("abc123");
    /// lex.next();
    /// assert_eq!(lex.morph::<Digits>().next(), Some(Ok(Digits::Number)));
    /// ```
    #[inline(always)]
    pub fn morph<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with new extras.
    #[inline(always)]
    pub fn morph_with_extras<U>(self, extras: U::Extras) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    #[inline(always)]
    pub fn morph_default_extras<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source, Extras: Default>,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`morph`](Self::morph), with extras made from the present ones.
    #[inline(always)]
    pub fn morph_map_extras<U, F>(self, convert: F) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        F: FnOnce(T::Extras) -> U::Extras,
    {
        // Nothing that would have to be dropped is alive where a call can unwind. The code to drop it
        // would keep the compiler from holding the scanner in registers.
        let Self {
            extras,
            cursor,
            slot,
            backlog,
        } = self;
        let (mut cursor, held) = (
            ManuallyDrop::new(cursor),
            ManuallyDrop::new((slot, backlog)),
        );
        if matches!(*held, (Slot::Peeked(..), _) | (_, Some(_))) {
            cold_path();
            drop(ManuallyDrop::into_inner(held));
        }
        let extras = convert(extras);
        let cursor = cursor.for_other_rules::<T::Source>();
        Scanner {
            extras,
            cursor,
            slot: Slot::Empty,
            backlog: None,
        }
    }
}
