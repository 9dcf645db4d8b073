//! Lexing input that arrives in pieces: a scanner over a `window` that moves on as text is used up.
//!
//! `Feeder` and `Reader` are one engine, which `drive` steps and `waiting` keeps supplied. Between
//! tokens the scanner simply stops until there is more text. An action cannot stop, so it asks
//! through the scanner's `link`. A reader answers by reading (`on_demand`). If there is no answer,
//! the action is undone, and runs again when the text has come.
//!
//! The scanner borrows the window that lies beside it. `lending` does that with `unsafe`, and
//! `rebuilding` is for builds that have none.

mod drive;
#[cfg(not(feature = "forbid_unsafe"))]
mod fast_utf8;
mod feed_error;
mod feeder;
#[cfg(not(feature = "forbid_unsafe"))]
mod lending;
mod link;
mod methods;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(feature = "std")]
mod on_demand;
#[cfg(feature = "forbid_unsafe")]
mod plain_utf8;
#[cfg(feature = "std")]
mod reader;
#[cfg(feature = "forbid_unsafe")]
mod rebuilding;
#[cfg(feature = "std")]
mod stream_error;
#[cfg(test)]
#[cfg(not(feature = "forbid_unsafe"))]
mod tests;
mod waiting;
mod window;

#[cfg(feature = "std")]
pub use std::io::Read;

use self::drive::{Pause, Running};
#[cfg(not(feature = "forbid_unsafe"))]
use self::fast_utf8 as utf8;
pub use self::feed_error::FeedError;
pub use self::feeder::Feeder;
#[cfg(not(feature = "forbid_unsafe"))]
use self::lending as parking;
use self::link::{Link, Wanted};
use self::parking::Parked;
#[cfg(feature = "forbid_unsafe")]
use self::plain_utf8 as utf8;
#[cfg(feature = "std")]
pub use self::reader::Reader;
#[cfg(feature = "forbid_unsafe")]
use self::rebuilding as parking;
#[cfg(feature = "std")]
pub use self::stream_error::StreamError;
use self::waiting::Reruns;
use self::window::Window;
use crate::error::Span;
use crate::scanner::{Lexer, Scanner, Streamed};
use crate::storage::Arc;
use crate::text::Source;

const USUAL_TOKEN_LIMIT: usize = 64 << 20;

type Token<'a, T> = <T as Streamed>::Token<'a>;
type ModeOf<T> = <Token<'static, T> as Lexer<'static>>::Mode;
type Spanned<'s, T> = (Result<T, <T as Lexer<'s>>::Error>, Span);

/// A scanner and its input.
pub struct Engine<T: Streamed> {
    /// It comes first so that it drops first: its tokens may borrow from the window.
    parked: Parked<T>,
    stream: Stream,
}

/// All of an engine that does not depend on its tokens.
pub struct Stream {
    window: Window,
    link: Arc<Link>,
    token_limit: usize,
    /// The cursor's offset. Reading it from there takes a branch, which slows each token's span.
    offset: usize,
    lookahead: Option<usize>,
    /// How much text must follow a match before its action runs.
    hold_back: usize,
    /// Whether the code that opens each call for a token has run for the item that is to come.
    has_entered: bool,
    /// Why the scanner has just given no item. It is not returned, so that items stay in registers.
    pause: Option<Pause>,
    /// The text without which there is no point in going on.
    awaited: Option<Wanted>,
    reruns: Reruns,
    /// Why the running action did not get the text that it asked for.
    refusal: Option<FeedError>,
    /// Whether an action has used up memory since the last tidying.
    wants_tidying: bool,
    /// Whether there may be waiting or tidying to do before the next step.
    needs_care: bool,
}

impl<T: Streamed> Engine<T> {
    fn new(extras: T::State) -> Self {
        let link = Arc::new(Link::default());
        let mut scanner = Scanner::partial_with_extras(Source::EMPTY, extras);
        scanner.cursor.set_supplier(link.clone());
        let stream = Stream {
            window: Window::new(T::Text::IS_TEXT),
            link,
            token_limit: USUAL_TOKEN_LIMIT,
            offset: 0,
            lookahead: None,
            hold_back: 0,
            has_entered: false,
            pause: None,
            awaited: None,
            reruns: Reruns::default(),
            refusal: None,
            wants_tidying: false,
            needs_care: false,
        };
        Self {
            parked: Parked::new(Running::new(scanner)),
            stream,
        }
    }
}
