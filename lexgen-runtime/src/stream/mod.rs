//! Lexing from a stream: a scanner over a [`window`] that moves when the scanner needs more input.
//!
//! Between tokens the scanner simply pauses, and the reader reads. An action that wants more text
//! cannot pause, so it asks through the scanner's [`Link`]. `on_demand` answers by reading, which
//! takes `unsafe`. In a build without that, `hold_back` notes the request, and the action is undone.

mod buffer;
mod drive;
#[cfg(not(feature = "forbid_unsafe"))]
mod fast_utf8;
#[cfg(not(without = "groups"))]
mod groups;
#[cfg(feature = "forbid_unsafe")]
mod hold_back;
#[cfg(not(feature = "forbid_unsafe"))]
mod on_demand;
#[cfg(feature = "forbid_unsafe")]
mod plain_utf8;
mod reader;
mod stream_error;
#[cfg(test)]
#[cfg(not(feature = "forbid_unsafe"))]
mod tests;
mod window;

pub use std::io::Read;

pub use self::buffer::Buffered;
#[cfg(not(feature = "forbid_unsafe"))]
use self::fast_utf8 as utf8;
#[cfg(feature = "forbid_unsafe")]
use self::hold_back as supply;
#[cfg(not(feature = "forbid_unsafe"))]
use self::on_demand as supply;
#[cfg(feature = "forbid_unsafe")]
use self::plain_utf8 as utf8;
pub use self::reader::Reader;
pub use self::stream_error::StreamError;
pub(crate) use self::supply::Link;

/// Declares `Lexer::reader`, which exists only along with this module. `$stream` names it.
macro_rules! reader_method {
    ($stream:ident) => {
        /// A scanner that reads `input` a piece at a time.
        fn reader<R: $stream::Read>(input: R) -> $stream::Reader<R, Self>
        where
            Self: Streamed<State: Default>,
        {
            $stream::Reader::with_extras(input, Default::default())
        }
    };
}

pub(crate) use reader_method;
