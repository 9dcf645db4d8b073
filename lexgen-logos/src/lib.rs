//! The interface of logos 0.14 to 0.16, on lexgen's scanner. Depend on it under logos's name, and
//! change nothing else:
//!
//! ```toml
//! logos = { package = "lexgen-logos", git = "the URL of lexgen's repository" }
//! ```
//!
//! ```
//! # extern crate lexgen_logos as logos;
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip " +")]
//! enum Token {
//!     #[token("let")]
//!     Let,
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Int(i64),
//! }
//!
//! # fn main() {
//! let tokens: Vec<_> = Token::lexer("let 1 ?").collect();
//! assert_eq!(tokens, [Ok(Token::Let), Ok(Token::Int(1)), Err(())]);
//! # }
//! ```
//!
//! A [`Lexer`] also has all that lexgen adds, such as `peek`, `position` and modes. The types for
//! those are in [`additions`].

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "export_derive")]
pub use lexgen_macro::Logos;
#[doc(inline)]
pub use lexgen_runtime::logos::source::Source;
#[doc(inline)]
pub use lexgen_runtime::logos::{Logos, source};
#[doc(inline)]
pub use lexgen_runtime::{Filter, FilterResult, Scanner as Lexer, Skip, Span, SpannedIter, skip};

/// The types that logos does not have. They stand apart, so that `use logos::*` brings no new names.
pub mod additions {
    #[doc(inline)]
    pub use lexgen_runtime::{
        Checkpoint, Error, ErrorKind, Pairs, Position, ScannerState, Triples,
    };
    #[cfg(feature = "std")]
    #[doc(inline)]
    pub use lexgen_runtime::{FeedError, Feeder, Reader, StreamError};
    #[cfg(feature = "std")]
    #[doc(inline)]
    pub use lexgen_runtime::{Keepable, Splice, TextStore, Tokens, TokensIter};
}

/// The run time under the names that generated code uses. None of it is stable.
#[doc(hidden)]
pub mod __runtime {
    pub use lexgen_runtime::logos::Logos as Lexer;
    pub use lexgen_runtime::{__private, Scanner};
}
