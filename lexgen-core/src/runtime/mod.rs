//! The run time: the one scanner behind the derive, generated files and `lexgen run`.
//!
//! Generated files embed this source, so it names its neighbours only through `super` and builds
//! in editions 2021 and 2024. `cfg(without = "..")` is never set by cargo: it marks the parts that
//! a generated file leaves out when its rules have no use for them.

mod actions;
mod attend;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(feature = "std")]
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(feature = "alloc")]
mod baseline;
#[cfg(feature = "alloc")]
mod batch;
#[cfg(feature = "alloc")]
mod block;
#[cfg(not(without = "callbacks"))]
mod callback;
#[cfg(not(without = "choices"))]
mod choice;
mod cursor;
#[cfg(not(without = "echo"))]
#[cfg(feature = "std")]
mod echo;
mod error;
mod iter;
#[cfg(feature = "alloc")]
mod lanes;
mod list;
mod lookahead;
mod matcher;
#[cfg(not(without = "memo"))]
#[cfg(feature = "alloc")]
mod memo;
#[cfg(not(without = "callbacks"))]
mod morph;
#[allow(dead_code)]
mod portable;
mod position;
#[cfg(not(without = "reader"))]
#[cfg(feature = "std")]
mod reader;
mod scanner;
mod source;
#[cfg(not(without = "sources"))]
mod sources;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(target_arch = "x86_64")]
mod sse2;
#[cfg(test)]
pub(crate) mod steps;
mod tables;
#[cfg(not(without = "reader"))]
#[cfg(feature = "std")]
mod window;

#[cfg(feature = "forbid_unsafe")]
use self::portable as vector;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(not(target_arch = "x86_64"))]
use self::portable as vector;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(target_arch = "x86_64")]
use self::sse2 as vector;

#[cfg(test)]
pub(crate) use self::batch::BLOCK_ENDS;
#[cfg(not(without = "callbacks"))]
pub use self::callback::{Filter, FilterResult, Skip, skip};
pub use self::error::{Error, ErrorKind, Span};
pub use self::iter::{Pairs, SpannedIter, Triples};
pub use self::lookahead::Checkpoint;
pub use self::position::Position;
#[cfg(not(without = "reader"))]
#[cfg(feature = "std")]
pub use self::reader::Reader;
pub use self::scanner::{Lexer, Scanner};
pub use self::source::Source;
#[cfg(not(without = "reader"))]
#[cfg(feature = "std")]
pub use self::window::StreamError;

/// What generated code needs. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use super::actions::{ModeChange, Rejects};
    #[cfg(not(without = "callbacks"))]
    pub use super::callback::{ForSkip, ForUnit, ForValue, call};
    pub use super::scanner::{Mode, Outcome, Streamed};
    pub use super::tables::*;
    #[cfg(not(without = "reader"))]
    #[cfg(feature = "std")]
    pub use super::window::Read;
}
