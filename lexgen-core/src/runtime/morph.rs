//! Going on with another token type.

use super::cursor::Cursor;
use super::list::List;
use super::scanner::{Lexer, Scanner};

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// A scanner for another token type, at the same span and in its first mode. A peeked token is
    /// lexed anew, and queued ones are dropped.
    pub fn morph<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with new extras.
    pub fn morph_with_extras<U>(self, extras: U::Extras) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    pub fn morph_default_extras<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source, Extras: Default>,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`morph`](Self::morph), with extras made from the present ones.
    pub fn morph_map_extras<U, F>(self, convert: F) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        F: FnOnce(T::Extras) -> U::Extras,
    {
        let cursor = Cursor {
            mode: 0,
            saved_modes: List::new(),
            last_end_rule: None,
            ..self.cursor
        };
        Scanner::at(cursor, convert(self.extras))
    }
}
