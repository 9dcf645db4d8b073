//! From tables and actions to Rust.
//!
//! The files of this folder write one `impl Lexer`, which is all that the derive expands to. The
//! folder `file` wraps that in a whole Rust file, for a `.lex` file.

mod dispatch;
#[cfg(feature = "generator")]
mod file;
mod interface;
mod lexer_impl;
mod lifetimes;
mod mode_enum;
mod tables;

#[cfg(feature = "generator")]
pub use self::file::standalone;
pub use self::interface::{Arm, ArmBody, Interface, Modes};
pub use self::lexer_impl::lexer_impl;
pub use self::lifetimes::rename_lifetime;
pub use self::mode_enum::has_default_impl;
