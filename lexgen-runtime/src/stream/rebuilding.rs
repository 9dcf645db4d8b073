//! A stream in a build without `unsafe`, which cannot keep a borrow of its window between calls.
//!
//! So the scanner is rebuilt around the window for each call. That rules out tokens that borrow,
//! other sources, and reading while an action runs.

use super::drive::{Attend, Running};
use super::feed_error::Cause;
use super::window::Window;
use super::{Engine, FeedError, Spanned, Token};
use crate::cursor::{Cursor, Rare};
use crate::scanner::held::{Backlog, Peeked};
use crate::scanner::{Lexer, Scanner, Streamed};
use crate::storage::{Shared, is_same};
use crate::text::Text;

pub(super) const CAN_READ_IN_ACTIONS: bool = false;

/// A token type that a stream can yield.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a stream in a build without `unsafe`",
    note = "there, a stream's tokens must not borrow their text"
)]
pub trait Parkable: Streamed + Sized {
    /// The next item and its span, or `None` if the input has ended or the user has to add to it.
    #[doc(hidden)]
    fn next_spanned<'a>(
        engine: &'a mut Engine<Self>,
        input: &mut impl Attend<Self::State>,
    ) -> Result<Option<Spanned<'a, Token<'a, Self>>>, FeedError>;
}

impl<T, E> Parkable for T
where
    T: for<'a> Streamed<Token<'a> = T>,
    T: for<'a> Lexer<
            'a,
            Source = <T as Streamed>::Text,
            Extras = <T as Streamed>::State,
            Error = E,
        >,
{
    fn next_spanned<'a>(
        engine: &'a mut Engine<T>,
        input: &mut impl Attend<T::State>,
    ) -> Result<Option<Spanned<'a, T>>, FeedError> {
        let Engine { parked, stream } = engine;
        loop {
            let Running { scanner, .. } = parked.0.take().expect(PANICKED);
            let (rare, from) = (scanner.cursor.rare.clone(), scanner.span().end);
            // While the scanner borrows the text, the stream can do without.
            let (text_end, buffer) = (stream.window.text().end(), stream.window.take_buffer());
            let mut running = Running::new(rebuild(scanner, buffer.text(text_end), &rare));
            let outcome = stream.next_item::<T>(&mut running, input);
            let mut scanner = running.scanner;
            let is_inside = |cursor: &Cursor<'_>| cursor.has_one_text() && stream.owns(cursor);
            let mut peeked = scanner.backlog.iter().flat_map(|backlog| &backlog.peeked);
            let has_left =
                !is_inside(&scanner.cursor) || !peeked.all(|peeked| is_inside(&peeked.after));
            // Spans in another text count from 0.
            let offset = scanner.span().start.max(from);
            if has_left {
                scanner.terminate();
                scanner.cursor.set_token(0, 0);
            }
            let scanner = rebuild(scanner, stream.window.empty_text(), &rare);
            stream.window.put_buffer_back(buffer);
            let running = parked.0.insert(Running::new(scanner));
            if has_left {
                stream.pause = None;
                return Err(FeedError::new(offset, Cause::OtherText));
            }
            if let Some(item) = outcome {
                return Ok(Some((item, running.scanner.span())));
            }
            if !running.resume(stream, input)? {
                return Ok(None);
            }
        }
    }
}

impl<T: Streamed> Engine<T> {
    /// The text that the current token is in.
    pub(super) fn text(&self) -> Text<'_> {
        self.stream.window.text()
    }
}

/// The scanner sees the window only during a call.
pub(super) fn lend<'s>(window: &Window) -> Text<'s> {
    window.empty_text()
}

/// The scanner between calls. It is missing only while an action runs.
pub(super) struct Parked<T: Streamed>(Option<Running<'static, Token<'static, T>>>);

const PANICKED: &str = "an action of this stream has panicked";

impl<T: Streamed> Parked<T> {
    pub(super) fn new(running: Running<'static, Token<'static, T>>) -> Self {
        Self(Some(running))
    }

    pub(super) fn get(&self) -> &Running<'static, Token<'static, T>> {
        self.0.as_ref().expect(PANICKED)
    }

    pub(super) fn get_mut(&mut self) -> &mut Running<'static, Token<'static, T>> {
        self.0.as_mut().expect(PANICKED)
    }
}

/// The same scanner over `text`, without any other sources. Most calls leave the rare part as it
/// was parked, and then `parked_rare` spares a copy.
fn rebuild<'b, T, X, E>(
    old: Scanner<'_, T>,
    text: Text<'b>,
    parked_rare: &Shared<Rare<'static>>,
) -> Scanner<'b, T>
where
    T: for<'any> Lexer<'any, Extras = X, Error = E>,
{
    let rebuild_cursor = |mut old: Cursor<'_>| {
        let rare = if is_same(&old.rare, parked_rare) {
            parked_rare.clone()
        } else {
            old.rare.as_ref().map(|rare| rare.detached().into())
        };
        old.detached(text, rare)
    };
    let Scanner {
        extras,
        cursor,
        slot,
        backlog,
    } = old;
    let backlog = backlog.map(|backlog| {
        let Backlog {
            queue,
            dequeued,
            peeked,
        } = *backlog;
        let rebuild_peeked = |Peeked {
                                  item,
                                  after,
                                  queue_len,
                                  was_queued,
                              }| Peeked {
            item,
            after: rebuild_cursor(after),
            queue_len,
            was_queued,
        };
        let peeked = peeked.into_iter().map(rebuild_peeked).collect();
        Backlog {
            queue,
            dequeued,
            peeked,
        }
        .into()
    });
    Scanner {
        extras,
        cursor: rebuild_cursor(cursor),
        slot,
        backlog,
    }
}
