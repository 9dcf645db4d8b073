//! The scanner, and the loop that nearly every token stays in.
//!
//! A scanner is a text and a [`Cursor`], and the loop in [`Scanner::scan`] tests one byte, the
//! tag of [`Pending`], before it looks for a match. All that is rare waits in one of three empty slots:
//!
//! | slot | holds | when a peek is dropped |
//! |---|---|---|
//! | `cursor.rare` | What actions have asked for, and the stacks that outgrew the cursor. | It is restored with the cursor. |
//! | `pending` | Peeked items, or the cause of the error that is being made. | It is emptied. |
//! | `workspace` | The queue, what failed scans have shown, and a stream's link. | The queue is cut back. |

mod actions;
#[cfg(not(without = "callbacks"))]
pub(crate) mod callback;
mod checkpoint;
pub(crate) mod cursor;
#[cfg(not(without = "echo"))]
#[cfg(feature = "std")]
pub(crate) mod echo;
#[cfg(not(without = "callbacks"))]
pub(crate) mod fields;
#[cfg(feature = "alloc")]
mod fill;
mod fold;
#[cfg(not(without = "groups"))]
mod groups;
#[cfg(not(without = "sources"))]
mod include_stack;
mod input;
mod iter;
mod lexer;
mod modes;
#[cfg(not(without = "callbacks"))]
mod morph;
#[cfg(without = "sources")]
mod no_include_stack;
#[cfg(without = "unmatched")]
mod no_unmatched;
#[cfg(any(without = "incremental", not(feature = "alloc")))]
mod no_watch;
mod peek;
pub(crate) mod pending;
mod positions;
pub(crate) mod slow_path;
pub(crate) mod state;
mod turns;
#[cfg(not(without = "unmatched"))]
mod unmatched;
#[cfg(not(without = "incremental"))]
#[cfg(feature = "alloc")]
pub(crate) mod watch;
mod workspace;

use core::fmt;

pub use self::checkpoint::Checkpoint;
pub(crate) use self::cursor::Cursor;
use self::cursor::Place;
#[cfg(not(without = "sources"))]
#[cfg(feature = "std")]
pub use self::include_stack::TextStore;
pub(crate) use self::input::Request;
pub use self::iter::{Pairs, SpannedIter, Triples};
pub use self::lexer::{Lexer, Mode, Outcome, Rejects, Streamed};
#[cfg(without = "sources")]
use self::no_include_stack as include_stack;
#[cfg(any(without = "incremental", not(feature = "alloc")))]
use self::no_watch as watch;
pub(crate) use self::pending::Pending;
use self::slow_path::Flow;
pub use self::state::ScannerState;
use self::workspace::{Origin, Workspace};
use crate::error::{Error, ErrorKind, Span};
use crate::hint::cold_path;
use crate::matching::fast_path::{self, Match};
use crate::storage::Lazy;
use crate::tables::{Action, SKIP};
use crate::text::{LineCache, Source, Text, TextEnd};

/// An iterator over the tokens of one input, and what actions and callbacks get as `lex`.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip r"\s+")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lex = Token::lexer("one\n  two");
/// assert_eq!(lex.nth(1), Some(Ok(Token::Word)));
/// assert_eq!((lex.span(), lex.slice()), (6..9, "two"));
/// assert_eq!(lex.position().to_string(), "2:3");
/// ```
pub struct Scanner<'s, T: Lexer<'s>> {
    /// The user's state, free for actions and callbacks to change.
    pub extras: T::Extras,
    pub(crate) source: &'s T::Source,
    pub(crate) cursor: Cursor<'s, T::Source>,
    pub(crate) lines: LineCache,
    pub(crate) pending: Pending<'s, T>,
    pub(crate) workspace: Lazy<Workspace<T, T::Error>>,
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// A scanner over `source`. `Token::lexer(source)` is shorter.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A scanner over `source` that starts with the given state.
    #[inline]
    pub fn with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        let starts_with_mark = T::tables(&extras).mark_len(source.raw()) > 0;
        Self {
            extras,
            source,
            cursor: Cursor::at(Place::START),
            lines: LineCache::default(),
            pending: if starts_with_mark {
                Pending::Work
            } else {
                Pending::Nothing
            },
            workspace: None,
        }
    }

    /// A scanner over the start of a longer input. It gives `None` where more input could change
    /// the next token, and its span is then empty and marks where to go on.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = lexgen::Scanner::<Token>::new_partial("whole hal");
    /// assert_eq!(lex.next(), Some(Ok(Token::Word)));
    /// assert_eq!((lex.next(), lex.span()), (None, 6..6));
    /// ```
    pub fn new_partial(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Like [`new_partial`](Self::new_partial), starting with the given state.
    pub fn partial_with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        let mut scanner = Self::with_extras(source, extras);
        scanner.cursor.text_end = TextEnd::Open;
        scanner
    }

    /// The input that the current token is in. In a stream it is only the part that is in memory,
    /// so [`span`](Self::span) does not index it.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.note_looking_back();
        self.note_reach(usize::MAX);
        self.source
    }

    /// The byte offsets of the current token.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// lex.nth(1);
    /// assert_eq!(lex.span(), 4..7);
    /// ```
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.span_of(self.cursor.start..self.cursor.end)
    }

    /// Where a part of the scanner's text lies in the whole input.
    #[inline(always)]
    pub(crate) fn span_of(&self, part: Span) -> Span {
        self.note_looking_back();
        self.unwatched_span_of(part)
    }

    /// [`span`](Self::span), for a use that does not make the token depend on its offset.
    #[inline(always)]
    pub(crate) fn unwatched_span(&self) -> Span {
        self.unwatched_span_of(self.cursor.start..self.cursor.end)
    }

    #[inline(always)]
    fn unwatched_span_of(&self, Span { start, end }: Span) -> Span {
        match &self.workspace {
            None => start..end,
            Some(workspace) => {
                cold_path();
                let offset = workspace.origin.offset;
                offset.wrapping_add(start)..offset.wrapping_add(end)
            }
        }
    }

    /// The text of the current token.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lex = Token::lexer("one two");
    /// lex.next();
    /// assert_eq!(lex.slice(), "one");
    /// ```
    #[inline(always)]
    pub fn slice(&self) -> &'s T::Source {
        self.source.cut(self.cursor.start..self.cursor.end)
    }

    /// The text of the current token as a `str`, which a lexer of bytes needs for `parse`.
    ///
    /// # Errors
    ///
    /// If it is not UTF-8.
    #[inline]
    pub fn utf8(&self) -> Result<&'s str, core::str::Utf8Error> {
        self.slice().to_str()
    }

    /// The default error for the current token. In an error callback it tells what went wrong.
    pub fn error(&self) -> Error {
        self.note_error();
        let span = self.unwatched_span();
        let (kind, reach) = self.failure().unwrap_or((ErrorKind::Invalid, span.end));
        Error::new(kind, span, reach)
    }

    #[inline(always)]
    pub(crate) fn text(&self) -> Text<'s> {
        Text {
            bytes: self.source.raw(),
            end: self.cursor.text_end,
        }
    }

    /// The next item, whatever is peeked or pending.
    #[inline(always)]
    pub(crate) fn next_item(&mut self) -> Outcome<'s, T> {
        if let Some(action) = T::ON_ENTRY {
            let outcome = if self.pending.is_peeked() {
                None
            } else {
                self.perform_apart(action)
            };
            if outcome.is_some() {
                return outcome;
            }
        }
        let outcome = self.scan();
        T::before_leaving();
        outcome
    }

    /// Finds matches and runs their actions, until one yields or the input ends.
    #[inline(always)]
    fn scan(&mut self) -> Outcome<'s, T> {
        loop {
            if !self.has_pending() {
                let found = self.fast_match();
                self.take_match(found);
                let action = found.action;
                if action < T::UNITS {
                    return Some(Ok(unit(action)));
                }
                if action < SKIP {
                    match self.perform(action) {
                        None => continue,
                        outcome => return outcome,
                    }
                }
                if action == SKIP {
                    continue;
                }
                if self.is_plainly_at_end() {
                    return None;
                }
            }
            if let Flow::Yield(outcome) = self.slow_path() {
                return outcome;
            }
        }
    }

    /// Makes a match of the fast path the current token.
    #[inline(always)]
    fn take_match(&mut self, found: Match) {
        self.cursor.start = found.start;
        self.cursor.end = found.end;
        #[cfg(not(without = "groups"))]
        self.note_groups(found.action, found.start);
    }

    /// The next match, if the fast path can settle it. Nothing may be pending.
    #[inline(always)]
    pub(crate) fn fast_match(&self) -> Match {
        let tables = T::tables(&self.extras);
        let mode = self.cursor.mode as usize;
        fast_path::next_match(
            tables,
            mode,
            self.source.raw(),
            &self.cursor.text_end,
            self.cursor.end,
        )
    }

    /// Whether the input has ended with nothing left to do. Short inputs end often.
    #[inline(always)]
    fn is_plainly_at_end(&self) -> bool {
        let cursor = &self.cursor;
        cursor.end == self.source.raw().len()
            && cursor.text_end.ends_input()
            && cursor.rare.is_none()
            && T::tables(&self.extras).at_end.is_empty()
    }

    /// Runs an action that is more than a skip or a unit variant.
    #[inline(always)]
    pub(crate) fn perform(&mut self, action: Action) -> Outcome<'s, T> {
        let mut outcome = T::act(self, action);
        if let Some(Err(error)) = &mut outcome {
            T::locate_error(error, self.unwatched_span());
        }
        if self.has_pending() && self.voids_outcome() {
            return None;
        }
        outcome
    }

    /// Whether what the running action yields is to be dropped.
    #[cold]
    fn voids_outcome(&self) -> bool {
        let due = self.cursor.due();
        due.fault.is_some() || due.is_rejecting()
    }

    /// Runs any action, without a copy of all actions at the place of the call.
    #[inline(never)]
    pub(crate) fn perform_apart(&mut self, action: Action) -> Outcome<'s, T> {
        match action {
            SKIP => None,
            _ if action < T::UNITS => Some(Ok(T::unit(action))),
            _ => self.perform(action),
        }
    }

    /// [`next_item`](Self::next_item), for the compiler to inline or not as it sees fit.
    #[inline]
    pub(crate) fn lex_next(&mut self) -> Outcome<'s, T> {
        self.next_item()
    }
}

/// The unit variant of an action, without a branch.
#[inline(always)]
pub(crate) fn unit<'s, T: Lexer<'s>>(action: Action) -> T {
    let token = T::unit(action);
    // LLVM makes a table of a `match` only if nothing else joins where its arms do. Otherwise it
    // jumps, and mispredicts.
    crate::vector::optimizer_fence();
    token
}

impl<'s, T: Lexer<'s>> Iterator for Scanner<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if let Pending::PeekedPlain(..) = self.pending {
            return self.take_plain_item();
        }
        self.lex_next()
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, first: B, mut each: F) -> B {
        self.spanned()
            .fold(first, |folded, (item, _)| each(folded, item))
    }
}

impl<'s, T: Lexer<'s, Extras: fmt::Debug>> fmt::Debug for Scanner<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::describe(self, f)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
