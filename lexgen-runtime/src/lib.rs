//! The run time: the one scanner behind the derive, generated files and `lexgen run`.
//!
//! | folder | job |
//! |---|---|
//! | `tables` | The automaton's layout. |
//! | `vector` | Tests many bytes at once. |
//! | `text` | The two types of input, and positions in them. |
//! | `matching` | Finds the longest match at one offset. |
//! | `storage` | Lists and stacks, with or without an allocator. |
//! | `scanner` | The iterator, and all that actions and parsers can do to it. |
//! | `stream` | Feeds a scanner from a `Read`. |
//! | `incremental` | Keeps the tokens of a text that is being edited. |
//! | `indentation` | Adds the tokens for indented blocks to those of any scanner. |
//! | `logos` | logos's traits, for the package `lexgen-logos`. |
//!
//! Generated files embed this source, so it must build in editions 2021 and 2024. An optional part
//! is a whole file, and where other code calls it, a `no_*` file stands in for it. Cargo never sets
//! `cfg(without = "..")`: that marks the parts which a generated file leaves out if it has no use
//! for them. A `#[cfg]` here must govern an item or a statement of one line.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
// Smaller builds need only a part of the shared files; the full one checks that nothing is dead.
#![cfg_attr(any(not(feature = "std"), feature = "forbid_unsafe"), allow(dead_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "scanner")]
mod error;
mod hint;
#[cfg(not(without = "incremental"))]
#[cfg(feature = "alloc")]
mod incremental;
/// Blocks by indentation, as in Python.
///
#[cfg(feature = "alloc")]
pub mod indentation;
#[cfg(feature = "logos")]
pub mod logos;
#[cfg(feature = "scanner")]
mod matching;
#[cfg(any(without = "reader", not(feature = "std")))]
#[cfg(feature = "scanner")]
mod no_stream;
#[cfg(feature = "scanner")]
mod scanner;
#[cfg(feature = "source")]
#[doc(hidden)]
pub mod source;
#[cfg(feature = "count-steps")]
pub mod steps;
#[cfg(feature = "scanner")]
mod storage;
#[cfg(not(without = "reader"))]
#[cfg(feature = "std")]
mod stream;
#[doc(hidden)]
pub mod tables;
#[cfg(feature = "scanner")]
mod text;
mod vector;

#[cfg(feature = "scanner")]
pub use self::error::{Error, ErrorKind, Span};
#[cfg(not(without = "incremental"))]
#[cfg(feature = "alloc")]
pub use self::incremental::Tokens;
#[cfg(any(without = "reader", not(feature = "std")))]
#[cfg(feature = "scanner")]
use self::no_stream as stream;
#[cfg(not(without = "sources"))]
#[cfg(feature = "std")]
pub use self::scanner::TextStore;
#[cfg(not(without = "callbacks"))]
#[cfg(feature = "scanner")]
pub use self::scanner::callback::{Filter, FilterResult, Skip, skip};
#[cfg(feature = "scanner")]
pub use self::scanner::{Checkpoint, Lexer, Pairs, Scanner, ScannerState, SpannedIter, Triples};
#[cfg(not(without = "reader"))]
#[cfg(feature = "std")]
pub use self::stream::{Reader, StreamError};
#[cfg(feature = "scanner")]
pub use self::text::{Position, Source};

/// What generated code needs. None of it is stable.
#[doc(hidden)]
#[cfg(feature = "scanner")]
pub mod __private {
    #[cfg(not(without = "incremental"))]
    #[cfg(feature = "alloc")]
    pub use super::incremental::Keepable;
    #[cfg(not(without = "callbacks"))]
    pub use super::scanner::callback::{ForSkip, ForUnit, ForValue, call};
    #[cfg(not(without = "echo"))]
    #[cfg(feature = "std")]
    pub use super::scanner::echo::{FilterInput, Output};
    #[cfg(not(without = "callbacks"))]
    pub use super::scanner::fields::{Field, ParsedField, group_places, invalid};
    pub use super::scanner::{Mode, Outcome, Rejects, Streamed};
    #[cfg(not(without = "reader"))]
    #[cfg(feature = "std")]
    pub use super::stream::Read;
    pub use super::tables::*;

    /// A file from `--runtime crate` names this. Any change that breaks such files renames it.
    pub const FORMAT_1: () = ();
}
