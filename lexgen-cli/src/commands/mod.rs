//! One module for each command.

pub(crate) mod build;
pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod equiv;
pub(crate) mod explain;
pub(crate) mod init;
mod notes;
#[cfg(feature = "playground")]
pub(crate) mod play;
pub(crate) mod port;
pub(crate) mod run;
pub(crate) mod show;
