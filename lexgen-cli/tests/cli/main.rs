//! The `lexgen` command, and the files that it writes, as a user meets them.

mod against_flex;
mod commands;
mod conversions;
mod files;
mod findings;
mod generated;
mod limits;
mod patterns;
mod support;
