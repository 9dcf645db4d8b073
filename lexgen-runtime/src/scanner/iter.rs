//! Tokens together with their spans, in the shapes that parsers take.

use core::ops::{Deref, DerefMut};

use super::{Lexer, Scanner};
use crate::error::Span;
use crate::text::Position;

/// Gives `(result, span)`. It dereferences to its scanner. See [`Scanner::spanned`].
pub struct SpannedIter<'s, T: Lexer<'s>>(Scanner<'s, T>);

/// Gives `Ok((start, token, end))` or an error. See [`Scanner::triples`].
pub struct Triples<'s, T: Lexer<'s>>(Scanner<'s, T>);

/// Gives `(token, span)`. See [`Scanner::pairs`].
pub struct Pairs<'s, T: Lexer<'s>, F>(Scanner<'s, T>, F);

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Gives each item with its span.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let items: Vec<_> = Token::lexer("a bc").spanned().collect();
    /// assert_eq!(items, [(Ok(Token::Word), 0..1), (Ok(Token::Word), 2..4)]);
    /// ```
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// Gives each token between its start and end, as LALRPOP takes them.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// assert_eq!(Token::lexer("abc").triples().next(), Some(Ok((0, Token::Word, 3))));
    /// ```
    #[inline]
    pub fn triples(self) -> Triples<'s, T> {
        Triples(self)
    }

    /// Gives each token with its span, as chumsky takes them; `recover` makes a token of an error.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    ///     Invalid,
    /// }
    ///
    /// let pairs: Vec<_> = Token::lexer("a?").pairs(|_| Token::Invalid).collect();
    /// assert_eq!(pairs, [(Token::Word, 0..1), (Token::Invalid, 1..2)]);
    /// ```
    #[inline]
    pub fn pairs<F: FnMut(T::Error) -> T>(self, recover: F) -> Pairs<'s, T, F> {
        Pairs(self, recover)
    }
}

impl<'s, T: Lexer<'s>> Iterator for SpannedIter<'s, T> {
    type Item = (Result<T, T::Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        Some((item, self.0.span()))
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, first: B, each: F) -> B {
        self.0.fold_spanned(first, each)
    }
}

impl<'s, T: Lexer<'s>> SpannedIter<'s, T> {
    /// [`Scanner::position`], which `Iterator::position` would hide.
    pub fn position(&mut self) -> Position {
        self.0.position()
    }
}

impl<'s, T: Lexer<'s>> Deref for SpannedIter<'s, T> {
    type Target = Scanner<'s, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'s, T: Lexer<'s>> DerefMut for SpannedIter<'s, T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'s, T: Lexer<'s>> Clone for SpannedIter<'s, T>
where
    Scanner<'s, T>: Clone,
{
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Lexer<'s>> Iterator for Triples<'s, T> {
    type Item = Result<(usize, T, usize), T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        let span = self.0.span();
        Some(item.map(|token| (span.start, token, span.end)))
    }
}

impl<'s, T: Lexer<'s>, F: FnMut(T::Error) -> T> Iterator for Pairs<'s, T, F> {
    type Item = (T, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.0.next()?.unwrap_or_else(&mut self.1);
        Some((token, self.0.span()))
    }
}
