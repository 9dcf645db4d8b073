//! The run time: the one scanner behind the derive, generated files and `lexgen run`.
//!
//! | folder | job |
//! |---|---|
//! | `tables` | The automaton's layout. |
//! | `vector` | Tests many bytes at once. |
//! | `text` | The two types of input, and positions in them. |
//! | `matching` | Finds the longest match at one offset. |
//! | `storage` | Lists and stacks, with or without an allocator. |
//! | `cursor` | Where a scanner stands, and its next step: all that does not depend on the token. |
//! | `scanner` | The iterator, and the methods that actions and parsers call. |
//! | `stream` | Drives a scanner over input that arrives in pieces. |
//! | `incremental` | Keeps the tokens of a text that is being edited. |
//! | `indentation` | Adds the tokens for indented blocks to those of any scanner. |
//! | `logos` | logos's traits, for the package `lexgen-logos`. |
//!
//! Generated files embed this source, so it must build in editions 2021 and 2024. They leave out a
//! few modules that nothing else here calls. `cfg(without = "..")`, which Cargo never sets, marks
//! those.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
// Smaller builds need only a part of the shared files; the full one checks that nothing is dead.
#![cfg_attr(any(not(feature = "std"), feature = "forbid_unsafe"), allow(dead_code))]
#![cfg_attr(not(feature = "scanner"), allow(unused_imports))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "scanner")]
mod cursor;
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
#[cfg(feature = "scanner")]
mod scanner;
#[cfg(feature = "source")]
#[doc(hidden)]
pub mod source;
#[cfg(feature = "count-steps")]
pub mod steps;
#[cfg(feature = "scanner")]
mod storage;
#[cfg(not(without = "streams"))]
#[cfg(feature = "alloc")]
mod stream;
#[doc(hidden)]
pub mod tables;
#[cfg(feature = "scanner")]
mod text;
mod vector;

#[cfg(feature = "std")]
pub use self::cursor::TextStore;
#[cfg(feature = "scanner")]
pub use self::error::{Error, ErrorKind, Span};
#[cfg(not(without = "incremental"))]
#[cfg(feature = "alloc")]
pub use self::incremental::{Keepable, Splice, Tokens, TokensIter};
#[cfg(not(without = "callbacks"))]
#[cfg(feature = "scanner")]
pub use self::scanner::callback::{Filter, FilterResult, Skip, skip};
#[cfg(feature = "scanner")]
pub use self::scanner::{Checkpoint, Lexer, Pairs, Scanner, ScannerState, SpannedIter, Triples};
#[cfg(not(without = "streams"))]
#[cfg(feature = "alloc")]
pub use self::stream::{FeedError, Feeder};
#[cfg(not(without = "streams"))]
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
    #[cfg(not(without = "streams"))]
    #[cfg(feature = "std")]
    pub use super::stream::Read;
    pub use super::tables::*;

    /// A file from `--runtime crate` names this. Any change that breaks such files renames it.
    pub const FORMAT_1: () = ();
}
