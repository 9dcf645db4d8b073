//! Stands in for `mod.rs` in the copy of this crate that the derive runs.
//!
//! That copy makes tables but never scans, and the scanner would add a second to each clean build.

mod hint;
mod tables;
mod vector;

pub mod __private {
    pub use super::tables::*;
}
