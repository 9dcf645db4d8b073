//! The `lexgen` command, and the files that it writes, as a user meets them.

mod against_flex;
mod against_flex_actions;
mod commands;
mod conversions;
mod enums;
mod feeders;
mod files;
mod filters;
mod findings;
mod flex_habits;
mod generated;
mod includes;
mod kinds;
mod limits;
mod minimal;
mod minimization;
mod notation;
mod parsed_actions;
mod patterns;
#[cfg(feature = "playground")]
mod playground;
mod port;
mod port_against_flex;
mod port_against_lrlex;
mod port_flags;
mod port_random_actions;
mod support;
mod tokens;
