//! From rules to tables: the part of lexgen that every front end shares.
//!
//! Its interface is for lexgen's other crates of the same version, and is not stable. It does not
//! use syn, so that a clean build compiles the two side by side.

#![forbid(unsafe_code)]
#![allow(missing_docs)]

pub mod automata;
pub mod codegen;
pub mod diagram;
pub mod document;
pub mod exclusion;
pub mod finding;
pub mod groups;
#[cfg(feature = "interpreter")]
pub mod interpreter;
pub mod lex_syntax;
pub mod limits;
mod literal;
pub mod notation;
pub mod pipeline;
pub mod spec;
pub mod stable_sort;
pub mod text;
