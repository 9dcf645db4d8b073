//! The generator behind lexgen's `.lex` files, and its automata.
//!
//! - In a build script, call [`build`] or use a [`Builder`].
//! - For rules that arrive at run time, use a [`DynamicLexer`].
//! - To convert between regular expressions and automata, see [`automata`].
//! - For `#[derive(Lexer)]`, depend on the package `lexgen-rs`.
//!
//! Without default features this crate is `no_std`, and only re-exports the run time. The feature
//! `pipeline` adds [`automata`] to that.

#![cfg_attr(not(feature = "pipeline"), no_std)]
#![cfg_attr(not(feature = "generator"), allow(rustdoc::broken_intra_doc_links))]
#![forbid(unsafe_code)]

#[cfg(feature = "pipeline")]
pub mod automata;
#[cfg(feature = "generator")]
mod build_script;
#[cfg(feature = "generator")]
mod dynamic;

#[cfg(feature = "generator")]
#[doc(inline)]
pub use lexgen_compiler::lex_syntax::options::Runtime;
#[cfg(feature = "pipeline")]
#[doc(inline)]
pub use lexgen_compiler::{finding::Warning, limits::Limit};
#[doc(hidden)]
pub use lexgen_runtime as runtime;
#[doc(inline)]
pub use lexgen_runtime::{Error, ErrorKind, Position, Span};

#[cfg(feature = "generator")]
pub use crate::build_script::{BuildError, Builder, build};
#[cfg(feature = "generator")]
pub use crate::dynamic::{DynamicLexer, DynamicLexerBuilder, DynamicTokens, TokenKind};
