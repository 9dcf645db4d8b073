//! [`Tokens`]: the tokens of a text, mended after each edit.
//!
//! The text is cut into [*pieces*](piece), each of which the scanner can start anew. A piece knows
//! the scanner's state at its start, and what its tokens have looked at. After an edit, the
//! [`mender`] lexes again only the pieces that have looked at something which has changed.
//!
//! No piece holds its own offset or the whole [`stack`] of modes, so those after an edit need no
//! change. A [`tree`] sums their lengths, and what they push and pop.

mod iter;
mod mender;
mod piece;
mod recorder;
mod stack;
mod tree;

use alloc::vec::{self, Vec};
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Range;

pub use self::iter::TokensIter;
use self::mender::{Edit, Mender};
use self::recorder::Recorder;
use self::tree::Tree;
use crate::cursor::Watch;
use crate::error::Span;
use crate::scanner::{Lexer, Mode};
use crate::text::Source;

/// A token type that [`Tokens`] can keep, because neither it nor its extras borrow from the text.
///
/// Every lexer has this trait if its token and its error are `Clone`, its extras are `Clone` and
/// `PartialEq`, and none of them borrows. Name it in code that is generic over the token:
///
/// ```
/// use lexgen::{Keepable, Tokens};
///
/// fn append<T: Keepable<Text = str>>(tokens: &mut Tokens<T>, text: &mut String, more: &str) {
///     let end = text.len();
///     text.push_str(more);
///     tokens.edit(text, end..end, more.len());
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`Tokens` cannot keep `{Self}`",
    note = "the token and the error must be `Clone`, the extras `Clone` and `PartialEq`, and none may borrow from the text"
)]
pub trait Keepable:
    for<'s> Lexer<'s, Source = Self::Text, Extras = Self::State, Error = Self::Failure> + Clone
{
    /// [`Lexer::Source`].
    type Text: Source + ?Sized;
    /// [`Lexer::Extras`].
    type State: Clone + PartialEq;
    /// [`Lexer::Error`].
    type Failure: Clone + 'static;
}

impl<T, S, X, E> Keepable for T
where
    T: for<'s> Lexer<'s, Source = S, Extras = X, Error = E> + Clone,
    S: Source + ?Sized,
    X: Clone + PartialEq,
    E: Clone + 'static,
{
    type Text = S;
    type State = X;
    type Failure = E;
}

/// A token or an error, and its span.
type Item<T> = (Result<T, <T as Keepable>::Failure>, Span);

/// The tokens of a text that is being edited. After each [`edit`](Self::edit) they are those that
/// lexing the new text would give, and the work depends on how many change.
///
/// ```
/// use lexgen::{Lexer, Tokens};
///
/// #[derive(Lexer, Clone, Debug, PartialEq)]
/// #[lexer(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[regex("[0-9]+")]
///     Number,
/// }
///
/// let mut text = String::from("one two three");
/// let mut tokens = Tokens::<Token>::new(&text);
/// text.replace_range(4..7, "2");
/// assert_eq!(tokens.edit(&text, 4..7, 1), 1..2);
/// assert_eq!(tokens.get(1), Some((Ok(Token::Number), 4..5)));
/// assert_eq!(tokens.at(8), Some((Ok(Token::Word), 6..11)));
/// ```
///
/// Write the type as `Tokens<Token>`. Its second parameter is always the lexer's type of text, and
/// is there so that a `&String` becomes a `&str` even where `T` is inferred.
///
/// Two `Tokens` are equal if they hold equal tokens and errors with equal spans.
pub struct Tokens<T: Keepable, S: ?Sized = <T as Keepable>::Text> {
    /// There is always a piece. The last holds whatever the end of input gives.
    pieces: Tree<T>,
    text_len: usize,
    text_type: PhantomData<fn(&S)>,
}

/// What an edit has changed. See [`Tokens::splice`].
///
/// The tokens before these ranges are as they were, and those after them have only moved. Each old
/// range starts where its new one does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Splice {
    /// The indices that the replaced tokens had.
    pub old: Range<usize>,
    /// The indices of the tokens that stand in their place. Some may equal old ones.
    pub new: Range<usize>,
    /// The bytes of the old text that gave the replaced tokens, with the skipped text among them.
    pub old_bytes: Span,
    /// The same in the new text. It includes all that the edit put in.
    pub new_bytes: Span,
}

impl<T: Keepable<Text = S>, S: Source + ?Sized> Tokens<T, S> {
    /// Lexes all of `text`.
    pub fn new(text: &S) -> Self
    where
        T::State: Default,
    {
        Self::with_extras(text, Default::default())
    }

    /// The same, starting with the given state.
    pub fn with_extras(text: &S, extras: T::State) -> Self {
        Self {
            pieces: Tree::of(Recorder::new(text, extras, &Watch::default())),
            text_len: text.raw().len(),
            text_type: PhantomData,
        }
    }
}

impl<T: Keepable> Tokens<T> {
    /// Mends the tokens, after the bytes `old` of the last text were replaced by `new_len` others to
    /// give `text`.
    ///
    /// It returns the indices of the tokens that may be new. Those before are as they were, and
    /// those after have only moved. If `old` and `new_len` do not fit the two texts, all of `text` is
    /// lexed.
    pub fn edit(&mut self, text: &T::Text, old: Range<usize>, new_len: usize) -> Range<usize> {
        self.splice(text, old, new_len).new
    }

    /// Does what [`edit`](Self::edit) does, and also tells which old tokens and bytes were replaced.
    ///
    /// ```
    /// # use lexgen::{Lexer, Tokens};
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut tokens = Tokens::<Token>::new("one two three four");
    /// let splice = tokens.splice("one twothree four", 7..8, 0);
    /// assert_eq!((splice.old, splice.new), (1..3, 1..2));
    /// assert_eq!((splice.old_bytes, splice.new_bytes), (3..13, 3..12));
    /// ```
    pub fn splice(&mut self, text: &T::Text, old: Range<usize>, new_len: usize) -> Splice {
        let edit = self.checked_edit(text, old, new_len);
        let (old_count, old_text_len) = (self.len(), self.text_len);
        self.text_len = text.raw().len();
        let watch = Watch::default();
        let (new, new_bytes) = Mender::new(&self.pieces, text, edit, &watch).mend(&mut self.pieces);
        Splice {
            old: new.start..old_count - (self.len() - new.end),
            old_bytes: new_bytes.start..old_text_len - (self.text_len - new_bytes.end),
            new,
            new_bytes,
        }
    }

    /// How many tokens and errors there are.
    pub fn len(&self) -> usize {
        self.pieces.sum().tokens
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The token or error with this index, and its span.
    pub fn get(&self, index: usize) -> Option<Item<T>> {
        self.iter_from(index).next()
    }

    /// The mode in which the token or error with this index was matched, before its own rule changed
    /// that. One that an action has queued or peeked at has the mode which that action left.
    pub fn mode(&self, index: usize) -> Option<<T as Lexer<'static>>::Mode> {
        let found = self.pieces.find_token(index)?;
        Some(Mode::from_index(
            found.piece().mode(index - found.before.tokens),
        ))
    }

    /// The token or error whose span holds the byte at `offset`, unless that byte was skipped.
    pub fn at(&self, offset: usize) -> Option<Item<T>> {
        let found = self.pieces.find_byte(offset)?;
        // Spans need not be in order: after `more`, a token starts before those queued ahead of it.
        (0..found.piece().sum().tokens)
            .map(|index| found.piece().item(found.before.bytes, index))
            .find(|(_, span)| span.contains(&offset))
    }

    /// The index of the first token that ends after `offset`, or else [`len`](Self::len).
    pub fn index_at(&self, offset: usize) -> usize {
        let first = self
            .pieces
            .find_byte(offset)
            .map_or(self.len(), |found| found.before.tokens);
        first
            + self
                .iter_from(first)
                .take_while(|(_, span)| span.end <= offset)
                .count()
    }

    /// Each token or error, with its span.
    pub fn iter(&self) -> TokensIter<'_, T> {
        self.iter_from(0)
    }

    /// The same, from the one with this index on.
    pub fn iter_from(&self, index: usize) -> TokensIter<'_, T> {
        TokensIter::new(&self.pieces, index..self.len())
    }

    fn checked_edit(&self, text: &T::Text, old: Range<usize>, new_len: usize) -> Edit {
        let new_end = old.start.saturating_add(new_len);
        let fits = old.start <= old.end
            && text.text().is_boundary(old.start)
            && text.text().is_boundary(new_end)
            && self.text_len.checked_sub(old.end) == Some(text.raw().len() - new_end);
        if fits {
            Edit {
                start: old.start,
                old_end: old.end,
                new_end,
            }
        } else {
            Edit {
                start: 0,
                old_end: self.text_len,
                new_end: text.raw().len(),
            }
        }
    }
}

impl<T: Keepable> Clone for Tokens<T> {
    fn clone(&self) -> Self {
        Self {
            pieces: self.pieces.clone(),
            ..*self
        }
    }
}

/// The tokens of the empty text. A rule for the end of input can give some.
impl<T: Keepable<State: Default>> Default for Tokens<T> {
    fn default() -> Self {
        Self::new(T::Text::EMPTY)
    }
}

impl<T: Keepable<Failure: PartialEq> + PartialEq> PartialEq for Tokens<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<T: Keepable<Failure: Eq> + Eq> Eq for Tokens<T> {}

impl<T: Keepable<Failure: Hash> + Hash> Hash for Tokens<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.len().hash(hasher);
        self.iter().for_each(|item| item.hash(hasher));
    }
}

impl<'t, T: Keepable> IntoIterator for &'t Tokens<T> {
    type Item = Item<T>;
    type IntoIter = TokensIter<'t, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Keepable> IntoIterator for Tokens<T> {
    type Item = Item<T>;
    type IntoIter = vec::IntoIter<Item<T>>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from_iter(&self).into_iter()
    }
}

impl<T: Keepable<Failure: fmt::Debug> + fmt::Debug> fmt::Debug for Tokens<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
