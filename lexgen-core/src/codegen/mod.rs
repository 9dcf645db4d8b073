//! From tables to Rust: one `impl Lexer`, which the derive expands to and a file wraps.

#[cfg(feature = "generator")]
mod compact;
#[cfg(feature = "generator")]
mod embed;
#[cfg(feature = "generator")]
mod file_actions;
#[cfg(feature = "generator")]
mod file_items;
#[cfg(feature = "generator")]
mod filter_main;
mod lexer_impl;
#[cfg(feature = "generator")]
mod printing;
#[cfg(feature = "generator")]
mod standalone;
mod tables;
#[cfg(feature = "generator")]
mod verbatim;

pub use self::lexer_impl::{
    Arm, ArmBody, Interface, Modes, has_default_impl, lexer_impl, rename_lifetime,
};
#[cfg(feature = "generator")]
pub use self::standalone::standalone;
