//! The scanner: a [`Cursor`], and the little that depends on the type of the tokens.
//!
//! Each lexer gets its own copy of what is here, so it holds only the loop that runs actions, the
//! items that wait to be handed out, and short methods that pass the tables on to the cursor.

mod actions;
#[cfg(not(without = "callbacks"))]
pub(crate) mod callback;
mod checkpoint;
#[cfg(not(without = "echo"))]
#[cfg(feature = "std")]
pub(crate) mod echo;
#[cfg(not(without = "callbacks"))]
pub(crate) mod fields;
mod fold;
mod groups;
pub(crate) mod held;
mod input;
mod iter;
mod lexer;
mod modes;
#[cfg(not(without = "callbacks"))]
mod morph;
mod peek;
mod positions;
mod sources;
mod state;

use core::fmt;
use core::ops::ControlFlow::{self, Break, Continue};

pub use self::checkpoint::Checkpoint;
use self::held::{Backlog, Slot};
pub use self::iter::{Pairs, SpannedIter, Triples};
pub use self::lexer::{Lexer, Mode, Outcome, Rejects, Streamed};
pub use self::state::ScannerState;
use crate::cursor::{Cursor, Due, Step};
use crate::error::{Error, ErrorKind, Span};
use crate::hint::cold_path;
use crate::storage::Lazy;
use crate::tables::{Action, SKIP};
use crate::text::{Source, TextEnd};
use crate::vector::optimizer_fence;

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
    pub(crate) cursor: Cursor<'s>,
    pub(crate) slot: Slot<T, T::Error>,
    pub(crate) backlog: Lazy<Backlog<'s, T, T::Error>>,
}

/// Whether the scanner's loop returns an outcome, or takes another step.
pub(crate) type Flow<'s, T> = ControlFlow<Outcome<'s, T>>;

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
        let cursor = Cursor::new(T::tables(&extras), source.text());
        Self {
            extras,
            cursor,
            slot: Slot::Empty,
            backlog: None,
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
        scanner.cursor.text = source.text().with_end(TextEnd::Open);
        scanner
    }

    /// The input that the current token is in. In a stream it is only the part that is in memory,
    /// so [`span`](Self::span) does not index it.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.cursor.note_looking_back();
        self.cursor.note_reach(usize::MAX);
        self.text()
    }

    #[inline(always)]
    pub(crate) fn text(&self) -> &'s T::Source {
        T::Source::of(&self.cursor.text)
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
        self.cursor
            .watched_span_of(self.cursor.place.start..self.cursor.place.end)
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
        self.text()
            .cut(self.cursor.place.start..self.cursor.place.end)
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
    #[inline]
    pub fn error(&self) -> Error {
        let place = &self.cursor.place;
        let (kind, reach) = self
            .slot
            .failure()
            .unwrap_or((ErrorKind::Invalid, place.end));
        self.cursor.error(kind, reach)
    }

    /// The next item, whatever is peeked or due.
    #[inline(always)]
    pub(crate) fn next_item(&mut self) -> Outcome<'s, T> {
        let mut has_entered = false;
        let outcome = loop {
            let step = self.step(&mut has_entered);
            // Left to `take_step`, this token would go through memory along with the others.
            if step.action < T::UNITS {
                break Some(Ok(unit(step.action)));
            }
            if let Break(outcome) = self.take_step(step) {
                break outcome;
            }
        };
        T::before_leaving();
        outcome
    }

    /// [`next_item`](Self::next_item), for the compiler to inline or not as it sees fit.
    #[inline]
    fn lex_next(&mut self) -> Outcome<'s, T> {
        self.next_item()
    }

    /// The next step of a call for a token. The first runs the code that opens each such call, if
    /// there is any and it has not run for a peeked item.
    #[inline(always)]
    pub(crate) fn step(&mut self, has_entered: &mut bool) -> Step {
        match T::ON_ENTRY {
            Some(action) if !core::mem::replace(has_entered, true) && !self.is_peeked() => {
                self.cursor
                    .place
                    .due
                    .set(Due::END_REPEATS | Due::LACKS_TEXT, false);
                Step {
                    action,
                    reach: self.cursor.place.end,
                }
            }
            _ => self.cursor.step(T::tables(&self.extras), T::UNITS),
        }
    }

    /// Does what a step asks for. All of the user's code runs from here.
    #[inline(always)]
    pub(crate) fn take_step(&mut self, step: Step) -> Flow<'s, T> {
        if step.action < T::UNITS {
            return Break(Some(Ok(unit(step.action))));
        } else if step.action < SKIP {
            if let Some(item) = self.perform(step.action) {
                return Break(Some(item));
            }
        } else if step.fails() {
            return Break(Some(Err(self.fail(step))));
        } else if step.action == Step::HELD {
            cold_path();
            if let Some(item) = self.take_held() {
                return Break(Some(item));
            }
        } else if step.action != SKIP {
            return Break(None);
        }
        Continue(())
    }

    /// Runs an action that is more than a skip or a unit variant.
    #[inline(always)]
    fn perform(&mut self, action: Action) -> Outcome<'s, T> {
        let mut outcome = T::act(self, action);
        if let Some(Err(error)) = &mut outcome {
            T::locate_error(error, self.cursor.span());
        }
        if !self.cursor.place.due.is_empty() {
            cold_path();
            if self.cursor.voids_outcome() {
                self.withdraw();
                return None;
            }
            let has_end_rules = !T::tables(&self.extras).at_end.is_empty();
            if has_end_rules && outcome.is_some() && self.cursor.place.due.has(Due::END_REPEATS) {
                self.interrupt();
                self.cursor.forget_end_rules();
            }
        }
        outcome
    }

    /// If an action has met the end of a partial input, ends that before the action's token.
    #[cold]
    fn withdraw(&mut self) {
        if self.cursor.place.due.has(Due::LACKS_TEXT) {
            self.cursor.stop_before_token();
            (self.slot, self.backlog) = (Slot::Empty, None);
        }
    }

    /// Makes the error for the current token.
    #[inline(always)]
    fn fail(&mut self, step: Step) -> T::Error {
        let failure = Slot::Failing(self.cursor.take_error_kind(step), step.reach);
        // This may be running inside another error's callback, whose cause has to survive.
        let outer = self.slot.failure();
        self.slot.overwrite(failure);
        let error = T::make_error(self);
        match outer {
            None => self.slot.set_failure(None),
            Some(_) => {
                cold_path();
                self.slot.set_failure(outer);
            }
        }
        error
    }
}

/// The unit variant of an action, without a branch.
#[inline(always)]
pub(crate) fn unit<'s, T: Lexer<'s>>(action: Action) -> T {
    let token = T::unit(action);
    // LLVM makes a table of a `match` only if nothing else joins where its arms do. Otherwise it
    // jumps, and mispredicts.
    optimizer_fence();
    token
}

impl<'s, T: Lexer<'s>> Iterator for Scanner<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if !self.cursor.place.due.is_empty() {
            // The fence keeps the second test off the way of a scanner that does not peek.
            optimizer_fence();
            if let Slot::Peeked(Some(_), _) = self.slot {
                return self.take_from_slot();
            }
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
