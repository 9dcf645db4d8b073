//! A lexer generator: write token rules as regular expressions, and get a table-driven scanner
//! that takes linear time.
//!
//! ```
//! use lexgen::Lexer;
//!
//! #[derive(Lexer, Debug, PartialEq)]
//! #[lexer(skip r"[ \t\n]+")]
//! enum Token<'src> {
//!     #[token("let")]
//!     Let,
//!     #[regex("[a-z]+")]
//!     Name(&'src str),
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Int(i64),
//! }
//!
//! let tokens: Result<Vec<_>, _> = Token::lexer("let x 1").collect();
//! assert_eq!(tokens?, [Token::Let, Token::Name("x"), Token::Int(1)]);
//! # Ok::<(), lexgen::Error>(())
//! ```
//!
//! The [derive](macro@Lexer) lists the attributes, and [`Scanner`] what can be done while lexing.
//! `Reader` and `Feeder` lex streams, and `Tokens` keeps the tokens of a text that is being
//! edited. In the examples of their methods, a `Token` that is not shown has one rule, `[a-z]+`,
//! and skips blanks.
//!
//! | feature | meaning |
//! |---|---|
//! | `std` (default) | Adds `Reader`, `Scanner::echo` and `Scanner::keep`. |
//! | `alloc` (with `std`) | Adds `Feeder` and `Tokens`, lets the stacks grow, and keeps lexing linear on every input. |
//! | `forbid_unsafe` | Removes all `unsafe`. |
//!
//! The package is `lexgen-rs`; the package `lexgen` is a different project.

#![no_std]
#![forbid(unsafe_code)]

pub use lexgen_macro::Lexer;
#[doc(hidden)]
pub use lexgen_runtime::__private;
#[doc(inline)]
pub use lexgen_runtime::{
    Checkpoint, Error, ErrorKind, Filter, FilterResult, Lexer, Pairs, Position, Scanner,
    ScannerState, Skip, Source, Span, SpannedIter, Triples, skip,
};
#[cfg(feature = "alloc")]
#[doc(inline)]
pub use lexgen_runtime::{FeedError, Feeder, Keepable, Splice, Tokens, TokensIter, indentation};
#[cfg(feature = "std")]
#[doc(inline)]
pub use lexgen_runtime::{Reader, StreamError, TextStore};
