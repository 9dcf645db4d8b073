//! Reads from inside an action, when it asks.
//!
//! # Why the borrows are sound
//!
//! The scanner borrows the window's text under a false `'static`. That lifetime cannot escape:
//! actions must work for every lifetime, the extras' type has none of the input's, and all that
//! callers get is shortened to a borrow of the reader. The text is on the heap, so it stays put if
//! the reader moves, and reading never moves or frees it. Only `Reader::tidy` does, between calls
//! for a token, when the scanner is settled and has let go of the text. The same holds for the text
//! that actions ask the window to keep.
//!
//! A scanner is `Send`, and a `Read` need not be. So a [`Link`] is only a number, and the way to the
//! window is in a thread-local that is set while an action runs.

use alloc::vec::Vec;
use core::cell::Cell;
use core::mem;
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};
use core::sync::atomic::{AtomicUsize, Ordering};
use core::time::Duration;
use std::io::{self, Read};
use std::time::Instant;

use super::StreamError;
use super::drive::{Pause, Requests, Supplier};
use super::reader::{Reader, Token, USUAL_LOOKAHEAD};
use super::window::Window;
use crate::error::Span;
use crate::scanner::{Lexer, Outcome, Request, Scanner, Streamed};
use crate::text::{Source, TextEnd};

/// How often a read that fails inside an action is tried before the action is undone.
const TRIES: u32 = 4;
/// How long it is tried if the lexer has extras, since changes to those cannot be undone.
const PATIENCE: Duration = Duration::from_secs(5);
const LONGEST_SLEEP: Duration = Duration::from_millis(10);

type Spanned<'s, T> = (Result<T, <T as Lexer<'s>>::Error>, Span);

impl<R: Read, T: Streamed> Reader<R, T> {
    /// The next token or error token, or `None` at the end of the stream.
    ///
    /// # Errors
    ///
    /// A failed read, invalid UTF-8, or a token or action past its limit. Each comes after the
    /// tokens before it, and holds a [`StreamError`]. A read is tried again by the next call;
    /// invalid UTF-8 ends the input.
    #[inline]
    pub fn next_token(&mut self) -> io::Result<Outcome<'_, Token<'_, T>>> {
        Ok(T::shorten(self.next_outcome()?))
    }

    /// [`next_token`](Self::next_token) with the token's span, which you could not ask for while a
    /// token borrows the reader.
    ///
    /// # Errors
    ///
    /// Those of `next_token`.
    #[inline]
    pub fn next_spanned(&mut self) -> io::Result<Option<Spanned<'_, Token<'_, T>>>> {
        let outcome = T::shorten(self.next_outcome()?);
        Ok(outcome.map(|item| (item, self.span())))
    }

    /// The result may borrow the window, so callers must shorten its lifetime to that of `self`.
    #[inline(always)]
    fn next_outcome(&mut self) -> io::Result<Outcome<'static, Token<'static, T>>> {
        loop {
            let mut supplier = OnDemand {
                window: &mut self.window,
                link: &self.link,
                token_limit: self.driver.token_limit,
                lookahead: &self.lookahead,
                has_extras: size_of::<T::State>() > 0,
            };
            match self.driver.next_item(&mut self.scanner, &mut supplier) {
                Ok(outcome) => return Ok(outcome),
                Err(pause) => self.resume(pause)?,
            }
        }
    }

    /// The text that the current token is in.
    #[inline]
    pub(super) fn text(&self) -> &T::Text {
        self.scanner.source
    }

    /// Shows the scanner all of the window.
    pub(super) fn attach(&mut self) {
        // SAFETY: see the top of this file.
        self.scanner.source = unsafe { &*ptr::from_ref(self.window.text()) };
    }
}

/// The scanner as a reader keeps it between calls.
pub(super) struct Parked<T: Streamed>(Scanner<'static, Token<'static, T>>);

impl<T: Streamed> Parked<T> {
    pub(super) fn new(scanner: Scanner<'static, Token<'static, T>>) -> Self {
        Self(scanner)
    }
}

impl<T: Streamed> Deref for Parked<T> {
    type Target = Scanner<'static, Token<'static, T>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Streamed> DerefMut for Parked<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// Ties a scanner, and its clones, to one reader.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Link(usize);

std::thread_local! {
    /// The stream whose action is running on this thread.
    static SERVING: Cell<Option<NonNull<dyn Serve>>> = const { Cell::new(None) };
}

impl Link {
    pub(super) fn new() -> Self {
        static READERS: AtomicUsize = AtomicUsize::new(0);
        Self(READERS.fetch_add(1, Ordering::Relaxed))
    }

    /// All of the stream's window, which starts with `text`, after reading what `request` asks for.
    /// Outside the stream's own action, or on another thread, nothing can be read.
    pub(crate) fn supply<'s, S: Source + ?Sized>(
        &self,
        text: &'s S,
        request: Request,
    ) -> (&'s S, TextEnd) {
        let mut window = ptr::from_ref(text);
        let text_end = self.with_stream(|stream| match stream {
            Some(stream) => stream.answer(request, &mut window),
            None => TextEnd::Open,
        });
        // SAFETY: it is `text`, or the window of this scanner's own reader; see the top of this file.
        (unsafe { &*window }, text_end)
    }

    /// Lends `bytes` for as long as the window's text, or gives them back if the stream cannot be
    /// reached. `'s` must be the lifetime of the scanner's input.
    pub(crate) fn keep<'s>(&self, bytes: Vec<u8>) -> Result<&'s [u8], Vec<u8>> {
        let kept = self.with_stream(|stream| match stream {
            Some(stream) => Ok(ptr::from_ref(stream.keep(bytes))),
            None => Err(bytes),
        })?;
        // SAFETY: the window of this scanner's own reader holds it; see the top of this file.
        Ok(unsafe { &*kept })
    }

    /// Gives `work` this link's stream, if one of its actions is running on this thread.
    fn with_stream<O>(&self, work: impl FnOnce(Option<&mut dyn Serve>) -> O) -> O {
        // While this is taken, no other call can reach the same stream.
        let serving = Serving::replace(None);
        // SAFETY: `OnDemand::serve` set this pointer from a borrow that it leaves unused, and it
        // takes the pointer back before that borrow ends.
        let stream = serving.0.map(|mut stream| unsafe { stream.as_mut() });
        match stream {
            Some(stream) if stream.link() == self => work(Some(stream)),
            _ => work(None),
        }
    }
}

/// Puts back what [`SERVING`] held, also if an action panics.
struct Serving(Option<NonNull<dyn Serve>>);

impl Serving {
    #[inline(always)]
    fn replace(stream: Option<NonNull<dyn Serve>>) -> Self {
        Self(SERVING.replace(stream))
    }
}

impl Drop for Serving {
    #[inline(always)]
    fn drop(&mut self) {
        SERVING.set(self.0);
    }
}

/// A stream of any type.
trait Serve {
    fn link(&self) -> &Link;
    /// Reads, and stores a `*const` to the window in `text`.
    fn answer(&mut self, request: Request, text: &mut dyn core::any::Any) -> TextEnd;
    fn keep(&mut self, bytes: Vec<u8>) -> &[u8];
}

struct OnDemand<'r, R, S: Source + ?Sized> {
    window: &'r mut Window<R, S>,
    link: &'r Link,
    token_limit: usize,
    lookahead: &'r Option<usize>,
    has_extras: bool,
}

/// The same, while one action runs.
struct Session<'a, 'r, R, S: Source + ?Sized> {
    stream: &'a mut OnDemand<'r, R, S>,
    requests: Requests,
    /// How many bytes have been read for this action.
    read: usize,
}

impl<R: Read, S: Source + ?Sized> Supplier for OnDemand<'_, R, S> {
    #[inline(always)]
    fn hold_back(&self) -> usize {
        0
    }

    #[inline(always)]
    fn serve<O>(&mut self, work: impl FnOnce() -> O) -> (O, Requests) {
        let mut session = Session {
            stream: self,
            requests: Requests::None,
            read: 0,
        };
        let pointer = NonNull::from(&mut session as &mut dyn Serve);
        // SAFETY: only the lifetime changes, and the pointer is taken back before `session` ends.
        let pointer =
            unsafe { mem::transmute::<NonNull<dyn Serve + '_>, NonNull<dyn Serve>>(pointer) };
        let serving = Serving::replace(Some(pointer));
        let result = work();
        drop(serving);
        (result, session.requests)
    }
}

impl<R: Read, S: Source + ?Sized> Serve for Session<'_, '_, R, S> {
    fn link(&self) -> &Link {
        self.stream.link
    }

    fn keep(&mut self, bytes: Vec<u8>) -> &[u8] {
        // That makes the reader tidy up soon, which frees the text.
        if matches!(self.requests, Requests::None) {
            self.requests = Requests::Served;
        }
        self.stream.window.keep(bytes)
    }

    fn answer(&mut self, request: Request, text: &mut dyn core::any::Any) -> TextEnd {
        let Some(text) = text.downcast_mut::<*const S>() else {
            return TextEnd::Open;
        };
        if !matches!(self.requests, Requests::Refused(_)) {
            self.requests = match self.read_for(request) {
                Ok(()) => Requests::Served,
                Err(error) => Requests::Refused(Pause::Error(error)),
            };
        }
        *text = ptr::from_ref(self.stream.window.text());
        self.stream.window.text_end()
    }
}

impl<R: Read, S: Source + ?Sized> Session<'_, '_, R, S> {
    fn read_for(&mut self, request: Request) -> io::Result<()> {
        let OnDemand {
            window,
            token_limit,
            lookahead,
            has_extras,
            ..
        } = &mut *self.stream;
        let len = match request {
            Request::Remainder(at) => at.saturating_add(lookahead.unwrap_or(USUAL_LOOKAHEAD)),
            Request::Token { end, .. } | Request::Search { end, .. } => end,
        };
        let len_before = window.len();
        if len <= len_before || window.text_end() != TextEnd::Open {
            return Ok(());
        }
        match (request, **lookahead) {
            (Request::Token { start, .. } | Request::Search { start, .. }, _)
                if len - 1 - start > *token_limit =>
            {
                return Err(StreamError::past_token_limit(
                    window.offset.wrapping_add(start),
                    *token_limit,
                ));
            }
            (Request::Token { .. }, Some(limit @ 1..)) if self.read >= limit => {
                return Err(StreamError::past_lookahead(
                    window.offset.wrapping_add(len_before),
                    limit,
                ));
            }
            _ => {}
        }
        let result = fill_patiently(window, len, *has_extras);
        self.read += window.len() - len_before;
        result
    }
}

/// An action cannot be put off until a read succeeds, so a read that fails is tried again here.
fn fill_patiently<R: Read, S: Source + ?Sized>(
    window: &mut Window<R, S>,
    len: usize,
    has_extras: bool,
) -> io::Result<()> {
    let (mut failures, mut waiting_since) = (0, None);
    loop {
        let len_before = window.len();
        let Err(error) = window.fill(len, true) else {
            return Ok(());
        };
        if window.len() > len_before {
            (failures, waiting_since) = (0, None);
        }
        failures += 1;
        if failures < TRIES {
            continue;
        }
        if !has_extras {
            return Err(error);
        }
        let waited = waiting_since.get_or_insert_with(Instant::now).elapsed();
        if waited >= PATIENCE {
            return Err(error);
        }
        std::thread::sleep(waited.min(LONGEST_SLEEP));
    }
}
