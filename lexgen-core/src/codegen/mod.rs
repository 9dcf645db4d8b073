//! From tables to Rust: one `impl Lexer`, which the derive expands to and a file wraps.

#[cfg(feature = "generator")]
mod embed;
#[cfg(feature = "generator")]
mod file_actions;
#[cfg(feature = "generator")]
mod file_items;
mod lexer_impl;
#[cfg(feature = "generator")]
mod standalone;
mod tables;
#[cfg(feature = "generator")]
mod verbatim;

pub use self::lexer_impl::{
    Arm, ArmBody, Interface, Modes, Streaming, lexer_impl, rename_lifetime,
};
#[cfg(feature = "generator")]
pub use self::standalone::standalone;

/// The parts of a scanner through which code cannot see the input after its token.
pub const BLIND_TO_WHAT_FOLLOWS: [&str; 18] = [
    "begin",
    "echo",
    "end_position",
    "enqueue",
    "error",
    "extras",
    "less",
    "mode",
    "more",
    "pop",
    "position",
    "push",
    "reject",
    "saved_mode",
    "slice",
    "span",
    "start_position",
    "terminate",
];
