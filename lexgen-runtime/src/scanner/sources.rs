//! Reading other text first: an include file, or text that an action puts back.

use super::{Lexer, Scanner};
#[cfg(feature = "std")]
use crate::cursor::TextStore;
use crate::text::Source;

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Reads `source` next, then goes on after the current token: flex's `yypush_buffer_state`.
    ///
    /// Spans and positions refer to the source that a token is in, and no token crosses from one
    /// source into another. The end-of-input rule fires at the end of each.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("first last");
    /// lex.next();
    /// lex.push_source("inserted");
    /// lex.next();
    /// assert_eq!((lex.slice(), lex.span()), ("inserted", 0..8));
    /// ```
    pub fn push_source(&mut self, source: &'s T::Source) {
        self.interrupt();
        self.cursor.push_source(source.text());
    }

    /// Leaves the rest of a pushed source unread: flex's `yypop_buffer_state`. Returns `false`,
    /// and does nothing, in the outermost source.
    pub fn pop_source(&mut self) -> bool {
        if self.source_depth() > 0 {
            self.interrupt();
        }
        self.cursor.pop_source()
    }

    /// How many pushed sources are open.
    pub fn source_depth(&self) -> usize {
        self.cursor.source_depth()
    }

    /// Reads `text` next, as if it stood after the current token: flex's `unput`.
    ///
    /// If the token ends with `text`, it just gets shorter. Other text has spans of its own, which
    /// count from 0, and it is positioned so that it ends where the input goes on.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("first last");
    /// lex.next();
    /// lex.unput("second");
    /// lex.next();
    /// assert_eq!(lex.slice(), "second");
    /// ```
    pub fn unput(&mut self, text: &'s T::Source) {
        self.interrupt();
        self.cursor.unput(T::tables(&self.extras), text.text());
    }

    /// A copy of `text` that lives as long as the input, for [`unput`](Self::unput) and
    /// [`push_source`](Self::push_source).
    ///
    /// A stream frees the copy once it has been read. A scanner over a slice puts it in the store
    /// that it got from [`keeping_in`](Self::keeping_in). Without one, each distinct text stays
    /// until the program ends.
    #[cfg(feature = "std")]
    pub fn keep(&self, text: impl AsRef<T::Source>) -> &'s T::Source {
        T::Source::of(&self.cursor.keep(text.as_ref().raw()))
    }

    /// Makes `store` the owner of all text that this scanner [keeps](Self::keep).
    #[cfg(feature = "std")]
    #[must_use]
    pub fn keeping_in(mut self, store: &'s TextStore) -> Self {
        self.interrupt();
        self.cursor.keep_in(store);
        self
    }
}
