//! Input: its two types, how much of it is known, and lines and columns in it.

pub(crate) mod columns;
mod position;
mod renumbering;
mod source;
pub(crate) mod view;

pub use self::position::Position;
pub(crate) use self::position::{Counted, LineCache, Lines};
pub(crate) use self::renumbering::Renumbering;
pub use self::source::Source;
pub(crate) use self::view::{Text, TextEnd};
