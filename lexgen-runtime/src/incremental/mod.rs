//! [`Tokens`]: the tokens of a text, mended after each edit.
//!
//! The text is cut into [*pieces*](piece), each of which the scanner can start anew. A piece knows
//! the scanner's state at its start, and how far its tokens have looked. After an edit, lexing starts
//! again at the first piece that has looked at the changed bytes. It stops where it meets the start
//! of an old piece in the same state, and then goes on with the next piece that is affected.
//!
//! No piece holds its own offset, so those after an edit need no change. A [`tree`] sums their
//! lengths.

mod piece;
mod recorder;
mod tree;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use self::piece::Piece;
use self::recorder::Recorder;
use self::tree::{Sum, Tree};
use crate::cursor::Watch;
use crate::error::Span;
use crate::scanner::Lexer;
use crate::text::Source;

/// How far before a token an anchor can look: one character.
const LOOK_BEHIND: usize = 4;

/// A token type that [`Tokens`] can keep, because neither it nor its extras borrow from the text.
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
#[derive(Clone)]
pub struct Tokens<T: Keepable> {
    /// There is always a piece. The last holds whatever the end of input gives.
    pieces: Tree<T>,
    text_len: usize,
}

/// The bytes from `start` to `old_end` have become those from `start` to `new_end`.
#[derive(Clone, Copy)]
struct Edit {
    start: usize,
    old_end: usize,
    new_end: usize,
}

impl<T: Keepable> Tokens<T> {
    /// Lexes all of `text`.
    pub fn new(text: &T::Text) -> Self
    where
        T::State: Default,
    {
        Self::with_extras(text, Default::default())
    }

    /// The same, starting with the given state.
    pub fn with_extras(text: &T::Text, extras: T::State) -> Self {
        Self {
            pieces: Tree::of(Recorder::new(text, extras, &Watch::default())),
            text_len: text.raw().len(),
        }
    }

    /// Mends the tokens, after the bytes `old` of the last text were replaced by `new_len` others to
    /// give `text`.
    ///
    /// It returns the indices of the tokens that may be new. Those before are as they were, and
    /// those after have only moved. If `old` and `new_len` do not fit the two texts, all of `text` is
    /// lexed.
    pub fn edit(&mut self, text: &T::Text, old: Range<usize>, new_len: usize) -> Range<usize> {
        let edit = self.checked_edit(text, old, new_len);
        self.text_len = text.raw().len();
        let watch = Watch::default();
        let mut recorder = Recorder::new(text, self.pieces.first().state.extras.clone(), &watch);
        // The pieces before this one are up to date.
        let mut next = 0;
        // This is `None` once the pieces' lengths add up to offsets in the new text.
        let mut edit_ahead = Some(edit);
        let mut changed: Option<Range<usize>> = None;
        loop {
            let is_affected = |before: &Sum, part: &Sum| match edit_ahead {
                _ if before.pieces + part.pieces <= next => false,
                Some(edit) => before.bytes.saturating_add(part.reach) > edit.start,
                None => part.looks_back,
            };
            let Some((before, _)) = self.pieces.find(&is_affected) else {
                return changed.unwrap_or(self.len()..self.len());
            };
            let (pieces, replaced_end) = self.lex_again(&mut recorder, before, &mut edit_ahead);
            let tokens: usize = pieces.iter().map(|piece| piece.sum().tokens).sum();
            changed.get_or_insert(before.tokens..0).end = before.tokens + tokens;
            next = before.pieces + pieces.len();
            self.pieces.replace(before.pieces..replaced_end, pieces);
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

    /// The token or error whose span holds the byte at `offset`, unless that byte was skipped.
    pub fn at(&self, offset: usize) -> Option<Item<T>> {
        let before = self.before_piece_at(offset)?;
        let (start, piece) = self.pieces.iter_after(before).next()?;
        // Spans need not be in order: after `more`, a token starts before those queued ahead of it.
        piece.items(start).find(|(_, span)| span.contains(&offset))
    }

    /// The index of the first token that ends after `offset`, or else [`len`](Self::len).
    pub fn index_at(&self, offset: usize) -> usize {
        let first = self
            .before_piece_at(offset)
            .map_or(self.len(), |before| before.tokens);
        first
            + self
                .iter_from(first)
                .take_while(|(_, span)| span.end <= offset)
                .count()
    }

    /// Each token or error, with its span.
    pub fn iter(&self) -> impl Iterator<Item = Item<T>> + use<'_, T> {
        self.iter_from(0)
    }

    /// The same, from the one with this index on.
    pub fn iter_from(&self, index: usize) -> impl Iterator<Item = Item<T>> + use<'_, T> {
        let holds_index = |before: &Sum, part: &Sum| before.tokens + part.tokens > index;
        let before = self
            .pieces
            .find(&holds_index)
            .map_or(self.pieces.sum(), |(before, _)| before);
        let pieces = self.pieces.iter_after(before);
        let items = pieces.flat_map(|(start, piece)| piece.items(start));
        items.skip(index - before.tokens.min(index))
    }

    /// The sum of all pieces before the one that holds the byte at `offset`.
    fn before_piece_at(&self, offset: usize) -> Option<Sum> {
        let holds_offset = |before: &Sum, part: &Sum| before.bytes + part.bytes > offset;
        self.pieces.find(&holds_offset).map(|(before, _)| before)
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

    /// Lexes from the piece after `before` until an old one fits again. Returns the new pieces, and
    /// the index of that old one. `edit_ahead` is cleared if they go past it.
    fn lex_again(
        &self,
        recorder: &mut Recorder<'_, T>,
        before: Sum,
        edit_ahead: &mut Option<Edit>,
    ) -> (Vec<Piece<T>>, usize) {
        let mut old = (before.pieces..)
            .zip(self.pieces.iter_after(before))
            .peekable();
        if let Some((_, (start, first))) = old.next() {
            recorder.restart(start, &first.state);
        }
        let mut pieces = Vec::new();
        while let Some(piece) = recorder.next() {
            pieces.push(piece);
            let Some((offset, state)) = recorder.next_start() else {
                break;
            };
            let look_behind = if recorder.has_anchors() {
                LOOK_BEHIND
            } else {
                0
            };
            let (old_offset, edit_left) = match *edit_ahead {
                None => (offset, None),
                // The start of the text is special, since a byte-order mark is skipped there.
                Some(edit)
                    if offset >= edit.new_end + look_behind
                        && offset > 0
                        && offset + edit.old_end > edit.new_end =>
                {
                    (offset - edit.new_end + edit.old_end, None)
                }
                Some(edit) if offset < edit.start => (offset, Some(edit)),
                Some(_) => continue,
            };
            while old.next_if(|(_, (start, _))| *start < old_offset).is_some() {}
            if let Some((index, _)) = old
                .peek()
                .filter(|(_, (start, own))| *start == old_offset && *own.state == *state)
            {
                *edit_ahead = edit_left;
                return (pieces, *index);
            }
        }
        *edit_ahead = None;
        (pieces, self.pieces.sum().pieces)
    }
}

impl<T: Keepable<Failure: fmt::Debug> + fmt::Debug> fmt::Debug for Tokens<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
