//! From tables and actions to Rust.
//!
//! It writes one `impl Lexer`: all that the derive expands to, and the heart of a generated file.

mod dispatch;
mod interface;
mod kind_enum;
pub mod lexer_impl;
mod lifetimes;
mod look_ahead;
mod mode_enum;
mod tables;

pub use self::interface::{Arm, ArmBody, Interface, Modes};
pub use self::kind_enum::{Kind, Kinds, MOST_KINDS, kind_items};
pub use self::lexer_impl::lexer_impl;
pub use self::lifetimes::rename_lifetime;
pub use self::look_ahead::{LookAhead, needs_no_later_text};
