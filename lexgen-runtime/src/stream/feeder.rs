//! [`Feeder`]: a stream to which the user hands the input.

use super::drive::{Attend, Input};
use super::feed_error::{Cause, FeedError};
use super::methods::shared_methods;
use super::parking::Parkable;
use super::window::Window;
use super::{Engine, ModeOf, Spanned, Stream, Token};
use crate::error::Span;
use crate::scanner::{Outcome, Streamed};
use crate::text::Position;

/// Lexes input that you hand it a piece at a time. It does no I/O, so it suits async code.
///
/// The tokens are those of the whole input as one slice, wherever the pieces end.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lex = Token::feeder();
/// lex.feed(b"one tw");
/// assert_eq!(lex.next_spanned()?, Some((Ok(Token::Word), 0..3)));
/// assert_eq!(lex.next_token()?, None);
/// lex.feed(b"o");
/// lex.finish();
/// assert_eq!(lex.next_spanned()?, Some((Ok(Token::Word), 4..7)));
/// # Ok::<(), lexgen::FeedError>(())
/// ```
pub struct Feeder<T: Streamed> {
    engine: Engine<T>,
    input: Fed,
}

struct Fed {
    /// Whether the user has fed more since the feeder last ran out.
    is_fresh: bool,
    is_finished: bool,
    /// The error for input that came after `finish`.
    surplus: Option<FeedError>,
}

impl<T: Streamed<State: Clone>> Feeder<T> {
    /// A feeder that starts with the given state. Without one, `Token::feeder()` is shorter.
    pub fn with_extras(extras: T::State) -> Self {
        let input = Fed {
            is_fresh: false,
            is_finished: false,
            surplus: None,
        };
        Self {
            engine: Engine::new(extras),
            input,
        }
    }

    /// Sets how many bytes after its token an action's `remainder` waits for, rather than 64 KiB.
    /// With 0 it shows what has been fed.
    #[must_use]
    pub fn lookahead(self, bytes: usize) -> Self {
        self.engine.stream.link.set_remainder_len(bytes);
        self
    }

    shared_methods!();

    /// Adds a copy of the next piece of the input. It may end inside a token or a character.
    pub fn feed(&mut self, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let stream = &mut self.engine.stream;
        if self.input.is_finished {
            let offset = stream.window.bytes_received();
            self.input.surplus = Some(FeedError::new(offset, Cause::FedAfterFinish));
        }
        self.input.is_fresh = true;
        let mut paused = self.engine.parked.get_mut().paused();
        stream.tidy(&mut paused);
        stream.window.add(bytes);
        stream.attach(paused.cursor);
    }

    /// Says that the input has ended. [`next_token`](Self::next_token) then gives the last tokens.
    pub fn finish(&mut self) {
        self.input.is_finished = true;
        self.engine.stream.window.end();
        self.engine
            .stream
            .attach(&mut self.engine.parked.get_mut().scanner.cursor);
    }

    /// The next token or error token. `None` means that there is no more until the next
    /// [`feed`](Self::feed), or after [`finish`](Self::finish), that there is no more at all.
    ///
    /// There is one exception. An action that has often run out of text within one long token is put
    /// off until that has grown by a sixteenth, which keeps the time linear. A second call with no
    /// `feed` in between runs it, so make one before you wait for a peer that awaits your answer.
    ///
    /// # Errors
    ///
    /// Invalid UTF-8, which ends the input, or a token past the limit. Each comes after the tokens
    /// before it.
    #[inline]
    pub fn next_token(&mut self) -> Result<Outcome<'_, Token<'_, T>>, FeedError>
    where
        T: Parkable,
    {
        Ok(self.next_spanned()?.map(|(item, _)| item))
    }

    /// [`next_token`](Self::next_token) with the token's span, which you could not ask for while a
    /// token borrows the feeder.
    ///
    /// # Errors
    ///
    /// Those of `next_token`.
    #[inline(always)]
    pub fn next_spanned(&mut self) -> Result<Option<Spanned<'_, Token<'_, T>>>, FeedError>
    where
        T: Parkable,
    {
        match T::next_spanned(&mut self.engine, &mut self.input)? {
            None => {
                self.input.is_fresh = false;
                self.input.surplus.take().map_or(Ok(None), Err)
            }
            item => Ok(item),
        }
    }
}

impl Input for Fed {
    fn fetch(&mut self, _: &mut Window, _: bool) -> Result<bool, FeedError> {
        Ok(false)
    }

    /// Asking again with no new input is how the user insists on an answer.
    fn is_patient(&self) -> bool {
        self.is_fresh
    }
}

impl<X: Clone> Attend<X> for Fed {
    #[inline(always)]
    fn copy(extras: &X) -> Option<X> {
        Some(extras.clone())
    }

    #[inline(always)]
    fn serve<O>(&mut self, _: &mut Stream, _: bool, action: impl FnOnce() -> O) -> O {
        action()
    }
}
