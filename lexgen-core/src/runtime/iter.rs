//! Tokens together with their spans, in the shapes that parsers take.

use core::ops::{Deref, DerefMut};

use super::error::Span;
use super::position::Position;
#[cfg(feature = "alloc")]
use super::scanner::unit;
use super::scanner::{Lexer, Scanner};

/// Gives `(result, span)`. It dereferences to its scanner. See [`Scanner::spanned`].
pub struct SpannedIter<'s, T: Lexer<'s>>(Scanner<'s, T>);

/// Gives `Ok((start, token, end))` or an error. See [`Scanner::triples`].
pub struct Triples<'s, T: Lexer<'s>>(Scanner<'s, T>);

/// Gives `(token, span)`. See [`Scanner::pairs`].
pub struct Pairs<'s, T: Lexer<'s>, F>(Scanner<'s, T>, F);

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Gives each item with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// Gives each token between its start and end, as LALRPOP takes them.
    #[inline]
    pub fn triples(self) -> Triples<'s, T> {
        Triples(self)
    }

    /// Gives each token with its span, as chumsky takes them; `recover` makes a token of an error.
    #[inline]
    pub fn pairs<F: FnMut(T::Error) -> T>(self, recover: F) -> Pairs<'s, T, F> {
        Pairs(self, recover)
    }

    /// Appends each token with its span, as winnow takes them. This is the fastest way to a `Vec`.
    ///
    /// # Errors
    ///
    /// It stops at the first error token and returns it. Call it again to go on.
    #[cfg(feature = "alloc")]
    pub fn fill(&mut self, tokens: &mut alloc::vec::Vec<(T, Span)>) -> Result<(), T::Error> {
        loop {
            self.fold_units((), |(), token, span| tokens.push((token, span)));
            let Some(item) = self.next() else {
                return Ok(());
            };
            tokens.push((item?, self.span()));
        }
    }

    /// Folds the unit tokens that are ready, with the scanner's state in registers.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn fold_units<B>(&mut self, first: B, mut each: impl FnMut(B, T, Span) -> B) -> B {
        let units = if T::ON_ENTRY.is_some() { 0 } else { T::UNITS };
        let offset = self.cursor.input.text.offset;
        // A piece always follows these, and taking it brings the cursor up to date.
        self.batch
            .fold_below(units, first, |folded, start, end, action| {
                each(
                    folded,
                    unit(action),
                    offset.wrapping_add(start)..offset.wrapping_add(end),
                )
            })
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
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut folded: B, mut each: F) -> B {
        loop {
            #[cfg(feature = "alloc")]
            let folded_so_far = self.0.fold_units(folded, |folded, token, span| {
                each(folded, (Ok(token), span))
            });
            #[cfg(not(feature = "alloc"))]
            let folded_so_far = folded;
            let Some(item) = self.next() else {
                return folded_so_far;
            };
            folded = each(folded_so_far, item);
        }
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
