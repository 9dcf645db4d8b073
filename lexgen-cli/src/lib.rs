//! What the `lexgen` command works out, apart from its arguments and its printing.
//!
//! Its interface is for that command and the project's own tests, and is not stable.

#![forbid(unsafe_code)]
#![allow(missing_docs)]

pub mod inspect;
pub mod port;
