//! A stream in a build without `unsafe`, which cannot read while an action borrows the window.
//!
//! So an action's request is only noted. Without extras, the action is then undone, and runs again
//! once the text is there. Changes to extras cannot be undone, so a lexer that has some runs no
//! action until enough text follows the match.
//!
//! Safe Rust cannot keep a borrow of the window between calls either, so the scanner is rebuilt
//! around it for each token. That rules out tokens that borrow, and other sources.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::io::{self, Read};

use super::StreamError;
use super::drive::{Pause, Requests, Supplier};
use super::reader::{Reader, Token, USUAL_LOOKAHEAD};
use crate::error::Span;
use crate::scanner::cursor::Rare;
use crate::scanner::pending::{FarPeek, Peeked};
use crate::scanner::{Cursor, Lexer, Pending, Request, Scanner, Streamed};
use crate::text::{Source, TextEnd};

impl<R: Read, T: Streamed> Reader<R, T> {
    /// The next token or error token, or `None` at the end of the stream.
    ///
    /// # Errors
    ///
    /// A failed read, invalid UTF-8, a token or action past its limit, or a pushed source. Each
    /// comes after the tokens before it, and holds a [`StreamError`]. A read is tried again by the
    /// next call; invalid UTF-8 ends the input.
    pub fn next_token<E>(&mut self) -> io::Result<Option<Result<T, E>>>
    where
        T: for<'a> Streamed<Token<'a> = T>,
        T: for<'a> Lexer<
                'a,
                Source = <T as Streamed>::Text,
                Extras = <T as Streamed>::State,
                Error = E,
            >,
    {
        while let Some(parked) = self.scanner.0.take() {
            let mut scanner = rebuild(parked, self.window.text());
            let (mut supplier, from) = (self.supplier(), scanner.span().end);
            let result = self.driver.next_item(&mut scanner, &mut supplier);
            // Spans in another text count from 0.
            let left_at = (!has_one_text(&scanner)).then(|| scanner.span().start.max(from));
            if left_at.is_some() {
                scanner.terminate();
                scanner.cursor.start = self.window.len();
                scanner.cursor.end = self.window.len();
                scanner.due_mut().kept_from = None;
            }
            self.scanner.0 = Some(rebuild(scanner, Source::EMPTY));
            if let Some(offset) = left_at {
                let message = "a stream cannot push a source, or put back other text, in a build that must be safe";
                return Err(StreamError::at(
                    offset,
                    io::Error::new(io::ErrorKind::Unsupported, message),
                ));
            }
            match result {
                Ok(outcome) => return Ok(outcome),
                Err(pause) => self.resume(pause)?,
            }
        }
        Ok(None)
    }

    /// [`next_token`](Self::next_token) with the token's span.
    ///
    /// # Errors
    ///
    /// Those of `next_token`.
    pub fn next_spanned<E>(&mut self) -> io::Result<Option<(Result<T, E>, Span)>>
    where
        T: for<'a> Streamed<Token<'a> = T>,
        T: for<'a> Lexer<
                'a,
                Source = <T as Streamed>::Text,
                Extras = <T as Streamed>::State,
                Error = E,
            >,
    {
        Ok(self.next_token()?.map(|item| (item, self.span())))
    }

    /// The text that the current token is in.
    pub(super) fn text(&self) -> &T::Text {
        self.window.text()
    }

    /// The scanner sees the window only during a call.
    pub(super) fn attach(&mut self) {}

    fn supplier(&self) -> HoldBack {
        let lookahead = self.lookahead.unwrap_or(USUAL_LOOKAHEAD);
        let holds_back = self.lookahead.is_some() || size_of::<T::State>() > 0;
        HoldBack {
            link: self.link.clone(),
            hold_back: if holds_back { lookahead } else { 0 },
            remainder_len: if holds_back { 0 } else { lookahead },
            window_len: self.window.len(),
            offset: self.window.offset,
            token_limit: self.driver.token_limit,
        }
    }
}

/// The scanner as a reader keeps it between calls. It is missing only while an action runs.
pub(super) struct Parked<T: Streamed>(Option<Scanner<'static, Token<'static, T>>>);

const PANICKED: &str = "an action of this reader has panicked";

impl<T: Streamed> Parked<T> {
    pub(super) fn new(scanner: Scanner<'static, Token<'static, T>>) -> Self {
        Self(Some(scanner))
    }
}

impl<T: Streamed> Deref for Parked<T> {
    type Target = Scanner<'static, Token<'static, T>>;

    fn deref(&self) -> &Self::Target {
        self.0.as_ref().expect(PANICKED)
    }
}

impl<T: Streamed> DerefMut for Parked<T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.0.as_mut().expect(PANICKED)
    }
}

/// Where a scanner, and its clones, note what they lack.
#[derive(Clone)]
pub(crate) struct Link(Arc<Lacking>);

/// Offsets in the window. Each is 0 until something is asked for.
#[derive(Default)]
struct Lacking {
    token_start: AtomicUsize,
    token_end: AtomicUsize,
    /// One more than the last offset whose remainder was asked for.
    after_remainder_start: AtomicUsize,
}

impl Link {
    pub(super) fn new() -> Self {
        Self(Arc::default())
    }

    /// Such a stream reads no other text, so it gives `bytes` back.
    pub(crate) fn keep<'s>(&self, bytes: Vec<u8>) -> Result<&'s [u8], Vec<u8>> {
        Err(bytes)
    }

    pub(crate) fn supply<'s, S: ?Sized>(&self, text: &'s S, request: Request) -> (&'s S, TextEnd) {
        match request {
            Request::Token { start, end } | Request::Search { start, end } => {
                self.0.token_start.store(start, Relaxed);
                self.0.token_end.fetch_max(end, Relaxed);
            }
            Request::Remainder(at) => {
                self.0.after_remainder_start.fetch_max(at + 1, Relaxed);
            }
        }
        (text, TextEnd::Open)
    }
}

struct HoldBack {
    link: Link,
    hold_back: usize,
    /// How much `remainder` must have shown for its action to stand.
    remainder_len: usize,
    window_len: usize,
    offset: usize,
    token_limit: usize,
}

impl Supplier for HoldBack {
    fn hold_back(&self) -> usize {
        self.hold_back
    }

    fn serve<O>(&mut self, work: impl FnOnce() -> O) -> (O, Requests) {
        let result = work();
        (
            result,
            self.refusal().map_or(Requests::None, Requests::Refused),
        )
    }
}

impl HoldBack {
    fn refusal(&self) -> Option<Pause> {
        let take = |cell: &AtomicUsize| {
            let value = cell.load(Relaxed);
            cell.store(0, Relaxed);
            value
        };
        let Lacking {
            token_start,
            token_end,
            after_remainder_start,
        } = &*self.link.0;
        let (start, end) = (take(token_start), take(token_end));
        let remainder_start = take(after_remainder_start).checked_sub(1);
        if end.saturating_sub(start + 1) > self.token_limit {
            let offset = self.offset.wrapping_add(start);
            return Some(Pause::Error(StreamError::past_token_limit(
                offset,
                self.token_limit,
            )));
        }
        if end > 0 && self.hold_back > 0 {
            let offset = self.offset.wrapping_add(self.window_len);
            return Some(Pause::Error(StreamError::past_lookahead(
                offset,
                self.hold_back,
            )));
        }
        let len = remainder_start
            .map_or(0, |at| at + self.remainder_len)
            .max(end);
        (len > self.window_len).then_some(Pause::NeedsInput(len))
    }
}

/// Whether the scanner, and all that it has peeked, are in the window.
fn has_one_text<'s, T: Lexer<'s>>(scanner: &Scanner<'s, T>) -> bool {
    let is_inside = |peeked: &Peeked<'s, T>| {
        peeked
            .after
            .rare
            .as_ref()
            .is_none_or(|rare| rare.sources.has_one_text())
    };
    let peeks_inside = match &scanner.pending {
        Pending::Peeked(peeked) => is_inside(peeked),
        Pending::PeekedFar(list) => list.iter().all(|far| is_inside(&far.peeked)),
        _ => true,
    };
    peeks_inside && scanner.has_one_text()
}

/// The same scanner over `source`, without any other sources.
fn rebuild<'a, 'b, T, S, X, E>(old: Scanner<'a, T>, source: &'b S) -> Scanner<'b, T>
where
    T: for<'any> Lexer<'any, Source = S, Extras = X, Error = E>,
    S: Source + ?Sized,
{
    let peeked = |old: Peeked<'a, T>| Peeked {
        item: old.item,
        after: rebuild_cursor(old.after),
    };
    let far = |old: FarPeek<'a, T>| {
        let FarPeek {
            queue_len,
            was_queued,
            ..
        } = old;
        FarPeek {
            peeked: peeked(old.peeked),
            input: None,
            queue_len,
            was_queued,
        }
    };
    let pending = match old.pending {
        Pending::Peeked(old) => Pending::Peeked(peeked(old)),
        Pending::PeekedFar(list) => Pending::PeekedFar(list.into_iter().map(far).collect()),
        Pending::PeekedPlain(item, after) => Pending::PeekedPlain(item, after),
        Pending::Work | Pending::Failure(..) => Pending::Work,
        Pending::Nothing => Pending::Nothing,
    };
    let Scanner {
        extras,
        lines,
        workspace,
        ..
    } = old;
    Scanner {
        extras,
        source,
        cursor: rebuild_cursor(old.cursor),
        lines,
        pending,
        workspace,
    }
}

fn rebuild_cursor<'b, S: ?Sized>(mut old: Cursor<'_, S>) -> Cursor<'b, S> {
    old.shed_rare();
    let mut cursor = Cursor::at(old.place());
    if let Some(Rare {
        due,
        deep_modes,
        end_rules,
        renumbering,
        ..
    }) = old.rare.as_deref()
    {
        let rare = cursor.rare_mut();
        rare.due = *due;
        rare.deep_modes = deep_modes.clone();
        rare.end_rules = *end_rules;
        rare.renumbering = *renumbering;
    }
    cursor
}
