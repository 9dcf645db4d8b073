//! From a `.lex` file to the Rust file of its lexer.
//!
//! Its interface is for `lexgen-core` and `lexgen-cli` of the same version, and is not stable.

#![forbid(unsafe_code)]
#![allow(missing_docs)]

pub mod driver;
mod generate;
pub mod read;

pub use self::generate::minimal;
