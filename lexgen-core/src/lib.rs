//! The core of lexgen, a lexer generator.
//!
//! - In a build script, call [`build`] or use a [`Builder`].
//! - For rules that arrive at run time, use a [`DynamicLexer`].
//! - To convert between regular expressions and automata, see [`automata`].
//! - For `#[derive(Lexer)]`, depend on the package `lexgen-rs`, which re-exports the run time.
//!
//! Without default features this crate is the run time alone, `no_std` and with no dependencies.

#![cfg_attr(not(any(feature = "std", feature = "pipeline")), no_std)]
#![cfg_attr(not(feature = "generator"), allow(rustdoc::broken_intra_doc_links))]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]
#![deny(unsafe_code)]
// The derive needs only a part of the shared stages; the full build checks that nothing is dead.
#![cfg_attr(
    all(feature = "pipeline", not(feature = "generator")),
    allow(dead_code, unused_imports)
)]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(all(feature = "pipeline", not(feature = "scanner")))]
#[cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]
#[path = "runtime/tables_only.rs"]
mod runtime;
#[cfg(any(feature = "scanner", not(feature = "pipeline")))]
#[doc(hidden)]
#[cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]
// Smaller builds need only a part of the shared files; the full one checks that nothing is dead.
#[cfg_attr(any(not(feature = "std"), feature = "forbid_unsafe"), allow(dead_code))]
pub mod runtime;

#[cfg(feature = "generator")]
pub mod automata;
// What is private and unused is never compiled to machine code.
#[cfg(all(feature = "pipeline", not(feature = "generator")))]
mod automata;
#[cfg(feature = "pipeline")]
mod codegen;
#[cfg(feature = "pipeline")]
mod diagram;
#[cfg(feature = "pipeline")]
mod document;
#[cfg(feature = "generator")]
mod driver;
#[cfg(feature = "generator")]
mod dynamic;
#[cfg(feature = "pipeline")]
mod finding;
#[cfg(feature = "pipeline")]
mod groups;
#[cfg(feature = "generator")]
mod inspect;
#[cfg(feature = "pipeline")]
mod lexfile;
#[cfg(feature = "pipeline")]
mod limits;
#[cfg(feature = "pipeline")]
mod notation;
#[cfg(feature = "pipeline")]
mod pipeline;
#[cfg(feature = "generator")]
mod port;
#[cfg(all(test, feature = "generator"))]
mod scanner_tests;
#[cfg(feature = "pipeline")]
mod spec;
#[cfg(feature = "pipeline")]
mod stable_sort;
#[cfg(feature = "pipeline")]
mod text;

#[cfg(feature = "generator")]
pub use crate::driver::{BuildError, Builder, build};
#[cfg(feature = "generator")]
pub use crate::dynamic::{DynamicLexer, DynamicLexerBuilder, DynamicTokens, TokenKind};
#[cfg(feature = "generator")]
pub use crate::lexfile::Runtime;
#[cfg(feature = "generator")]
#[doc(inline)]
pub use crate::runtime::{Error, ErrorKind, Position, Span};
#[cfg(feature = "pipeline")]
pub use crate::{finding::Warning, limits::Limit};

/// What `lexgen-macro` and `lexgen-cli` of the same version need. None of it is stable.
#[cfg(feature = "pipeline")]
#[doc(hidden)]
pub mod __internal {
    pub use crate::codegen::*;
    pub use crate::diagram::*;
    pub use crate::document::{Document, Included};
    #[cfg(feature = "generator")]
    pub use crate::driver::{Loaded, Purpose, render, with_deep_stack, write_output};
    pub use crate::finding::{Finding, Place};
    pub use crate::groups::NamedGroup;
    #[cfg(feature = "generator")]
    pub use crate::inspect::*;
    #[cfg(feature = "generator")]
    pub use crate::lexfile::outline::PortOutlines;
    pub use crate::lexfile::{Definitions, WantedDefinitions};
    #[cfg(feature = "generator")]
    pub use crate::lexfile::{
        Includes, LexFile, Overrides, Permitted, decode, decode_utf16, is_utf16, read_limited,
    };
    pub use crate::limits::Limits;
    pub use crate::notation::{Flags, PatternScanner, Piece, parse_regex, priority, regex_weight};
    pub use crate::pipeline::{Compiled, Layout, Stats, compile};
    #[cfg(feature = "generator")]
    pub use crate::port::{Ported, Refusal, Untranslated, port};
    pub use crate::runtime::__private::{Counting, ModeChange};
    pub use crate::spec::*;
    pub use crate::text::{printable, quoted, unknown};
}
