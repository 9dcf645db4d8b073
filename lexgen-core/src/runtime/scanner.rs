//! The scanner, and the path that nearly every token takes through it.

use core::fmt;

#[cfg(feature = "alloc")]
use super::batch::Batch;
use super::cursor::{Cursor, Input};
use super::error::{Error, ErrorKind, Span};
use super::list::List;
use super::matcher::{self, Matcher};
use super::position::Position;
use super::source::Source;
use super::tables::{Action, NOTHING, Neighbor, SKIP, Tables};

/// A token type that can be lexed. Derive it or generate it; its hidden items are not stable.
pub trait Lexer<'s>: Sized {
    /// What it reads: `str` or `[u8]`.
    type Source: Source + ?Sized;
    /// The user's state, kept in [`Scanner::extras`].
    type Extras;
    /// What stands for input that gives no token.
    type Error;
    /// The enum of its modes, or `()` if it has none.
    type Mode: Mode;

    /// The actions below this number yield a unit variant and do nothing else.
    #[doc(hidden)]
    const UNITS: Action;
    /// The action that runs at the start of each call for a token.
    #[doc(hidden)]
    const ON_ENTRY: Option<Action> = None;
    #[doc(hidden)]
    fn tables(extras: &Self::Extras) -> &Tables<'_>;
    #[doc(hidden)]
    fn unit(action: Action) -> Self;
    #[doc(hidden)]
    fn act(lex: &mut Scanner<'s, Self>, action: Action) -> Outcome<'s, Self>;
    /// The user's form of [`Scanner::error`].
    #[doc(hidden)]
    fn make_error(lex: &mut Scanner<'s, Self>) -> Self::Error;
    /// Tells an error that an action returned where it happened.
    #[doc(hidden)]
    fn locate_error(_error: &mut Self::Error, _span: Span) {}

    /// A scanner over `source`.
    #[inline]
    fn lexer(source: &'s Self::Source) -> Scanner<'s, Self>
    where
        Self::Extras: Default,
    {
        Scanner::new(source)
    }

    /// A scanner over `source` that starts with the given state.
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Scanner<'s, Self> {
        Scanner::with_extras(source, extras)
    }

    /// A scanner that reads `input` a piece at a time.
    #[cfg(not(without = "reader"))]
    #[cfg(feature = "std")]
    fn reader<R: std::io::Read>(input: R) -> super::Reader<R, Self>
    where
        Self: Streamed<State: Default>,
    {
        super::Reader::with_extras(input, Default::default())
    }
}

/// Numbers a lexer's modes.
pub trait Mode: Copy {
    /// This mode's number.
    fn index(self) -> u32;
    /// The mode with this number.
    fn from_index(index: u32) -> Self;
}

impl Mode for () {
    fn index(self) -> u32 {
        0
    }

    fn from_index(_: u32) -> Self {}
}

/// Names a token type for each lifetime of the input, so that it can borrow from a stream's buffer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read from a stream",
    note = "a stream's buffer changes, so the lexer's extras must not borrow from the input"
)]
pub trait Streamed {
    /// [`Lexer::Source`].
    type Text: Source + ?Sized;
    /// [`Lexer::Extras`].
    type State;
    /// The token, when it borrows for `'a`.
    type Token<'a>: Lexer<'a, Source = Self::Text, Extras = Self::State>;
    /// Whether an action might look at the text after its token.
    const READS_AHEAD: bool;
    /// Returns its argument, which proves that a token can give up part of its lifetime.
    fn shorten<'short, 'long: 'short>(
        outcome: Outcome<'long, Self::Token<'long>>,
    ) -> Outcome<'short, Self::Token<'short>>;
}

/// What an action gives: a token, an error, or `None` to scan on.
pub type Outcome<'s, T> = Option<Result<T, <T as Lexer<'s>>::Error>>;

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
    pub(super) cursor: Cursor<'s, T::Source>,
    #[cfg(feature = "alloc")]
    pub(super) batch: Batch,
    pub(super) matcher: Matcher,
    /// Whether anything may be pending that only `attend` knows how to handle.
    pub(super) attention: bool,
    /// A token that starts before this offset is the exact scanner's, with nothing pending.
    pub(super) clear_until: usize,
    pub(super) queue: List<T>,
    /// The result of `peek`, and where the scanner stands after it.
    pub(super) peeked: Option<(Outcome<'s, T>, Cursor<'s, T::Source>)>,
    /// An error that is due as the next token.
    pub(super) fault: Option<ErrorKind>,
    /// The kind and reach of the error token that is being made.
    pub(super) failure: Option<(ErrorKind, usize)>,
    /// Whether the last call for a token ran out of partial input.
    pub(super) starved: bool,
}

/// What the uncommon paths tell `next` to do.
pub(super) enum Step<'s, T: Lexer<'s>> {
    Run(Action),
    Yield(Outcome<'s, T>),
    Again,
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
        Self::at(Cursor::new(Input::new(source, true)), extras)
    }

    /// A scanner over the start of a longer input. It gives `None` where more input could change
    /// the next token, and its span is then empty and marks where to go on.
    pub fn new_partial(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Like [`new_partial`](Self::new_partial), starting with the given state.
    pub fn partial_with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        Self::at(Cursor::new(Input::new(source, false)), extras)
    }

    #[inline]
    pub(super) fn at(cursor: Cursor<'s, T::Source>, extras: T::Extras) -> Self {
        Self {
            extras,
            #[cfg(feature = "alloc")]
            batch: Batch::new(cursor.end),
            matcher: Matcher::default(),
            attention: cursor.kept_from.is_some()
                || cursor.terminated
                || !cursor.in_outermost_source(),
            cursor,
            clear_until: 0,
            queue: List::new(),
            peeked: None,
            fault: None,
            failure: None,
            starved: false,
        }
    }

    /// The input that the current token is in.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.cursor.input.source
    }

    /// The byte offsets of the current token.
    #[inline]
    pub fn span(&self) -> Span {
        let offset = self.cursor.input.text.offset;
        offset.wrapping_add(self.cursor.start)..offset.wrapping_add(self.cursor.end)
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        self.source().cut(self.cursor.start..self.cursor.end)
    }

    /// The input after the current token.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        self.source()
            .cut(self.cursor.end..self.source().raw().len())
    }

    /// Where the current token starts. Asking for every token takes linear time in all.
    ///
    /// It takes `&mut self` only so that in a callback `Iterator::position` does not come first.
    pub fn position(&mut self) -> Position {
        self.start_position()
    }

    /// The same as [`position`](Self::position), through a shared borrow.
    pub fn start_position(&self) -> Position {
        let Cursor { input, start, .. } = &self.cursor;
        input.visible(input.raw_position(*start), *start)
    }

    /// The position just after the current token. Its line is flex's `yylineno`.
    pub fn end_position(&self) -> Position {
        let Cursor {
            input, start, end, ..
        } = &self.cursor;
        input.visible(input.raw_position(*start).after(self.slice().raw()), *end)
    }

    /// The default error for the current token. In an error callback it tells what went wrong.
    pub fn error(&self) -> Error {
        let span = self.span();
        let (kind, reach) = self.failure.unwrap_or((ErrorKind::Invalid, span.end));
        Error::new(kind, span, reach)
    }

    /// The next item, and the offsets of its text.
    #[inline(always)]
    fn advance(&mut self) -> (Outcome<'s, T>, usize, usize) {
        loop {
            #[cfg(feature = "alloc")]
            let (start, end, mut action) = self.batch.take().unwrap_or_else(|| {
                unlikely();
                self.scan_exactly()
            });
            #[cfg(not(feature = "alloc"))]
            let (start, end, mut action) = self.scan_exactly();
            if action < T::UNITS {
                return (Some(Ok(unit(action))), start, end);
            }
            (self.cursor.start, self.cursor.end) = (start, end);
            if action >= SKIP {
                match if action == SKIP {
                    Step::Again
                } else {
                    self.decide()
                } {
                    Step::Run(found) => action = found,
                    Step::Yield(outcome) => return (outcome, self.cursor.start, self.cursor.end),
                    Step::Again => continue,
                }
            }
            let outcome = if action < T::UNITS {
                Some(Ok(unit(action)))
            } else {
                self.perform(action)
            };
            if outcome.is_some() {
                return (outcome, self.cursor.start, self.cursor.end);
            }
        }
    }

    /// The exact scanner, for a match that is simple. Any other gets an action above [`SKIP`].
    #[inline(always)]
    fn scan_exactly(&mut self) -> (usize, usize, Action) {
        let (tables, cursor) = (T::tables(&self.extras), &self.cursor);
        let (text, mut at) = (&cursor.input.text, cursor.end);
        if at >= self.clear_until {
            return (cursor.start, at, NOTHING);
        }
        let mode = if tables.starts.len() > Neighbor::ALL.len() {
            cursor.mode
        } else {
            0
        };
        if mode == 0 {
            at = matcher::skip_blanks(tables, text.bytes, at);
        }
        let stuck = matcher::race(tables, text.bytes, text.start_state(tables, mode, at), at);
        if let Some((end, action)) = stuck
            .simple_match(tables)
            .filter(|_| stuck.end < text.bytes.len() || text.complete)
        {
            return (at, end, action);
        }
        if at < text.bytes.len() {
            self.matcher.take_over(stuck.state, stuck.end - at);
            self.attention = true;
        }
        (at, at, NOTHING)
    }

    /// Runs an action that is more than a unit variant.
    #[inline(always)]
    pub(super) fn perform(&mut self, action: Action) -> Outcome<'s, T> {
        let mut outcome = T::act(self, action);
        if let Some(Err(error)) = &mut outcome {
            T::locate_error(error, self.span());
        }
        if self.attention && (self.fault.is_some() || self.matcher.is_rejecting()) {
            return None;
        }
        outcome
    }
}

/// Gives the registers to the other branch.
#[cfg(feature = "alloc")]
#[cold]
fn unlikely() {}

/// The unit variant of an action, without a branch.
#[inline(always)]
pub(super) fn unit<'s, T: Lexer<'s>>(action: Action) -> T {
    let token = T::unit(action);
    // LLVM makes a table of a `match` only if nothing else joins where its arms do; otherwise it
    // jumps, and mispredicts. This keeps that place to itself.
    super::vector::landmark();
    token
}

impl<'s, T: Lexer<'s>> Iterator for Scanner<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(item) = T::ON_ENTRY.and_then(|action| self.enter(action)) {
            return Some(item);
        }
        // Storing the span in one place lets a caller's `span()` take it from registers.
        let outcome;
        (outcome, self.cursor.start, self.cursor.end) = self.advance();
        outcome
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, first: B, mut each: F) -> B {
        self.spanned()
            .fold(first, |folded, (item, _)| each(folded, item))
    }
}

impl<'s, T: Lexer<'s, Extras: Clone, Error: Clone> + Clone> Clone for Scanner<'s, T> {
    fn clone(&self) -> Self {
        Self {
            attention: self.attention,
            queue: self.queue.clone(),
            peeked: self.peeked.clone(),
            fault: self.fault,
            ..Self::at(self.cursor.clone(), self.extras.clone())
        }
    }
}

impl<'s, T: Lexer<'s, Extras: fmt::Debug>> fmt::Debug for Scanner<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Scanner");
        fields
            .field("span", &self.span())
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
