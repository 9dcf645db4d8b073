//! The arguments of `lexgen port`.

use std::path::PathBuf;

use clap::Args;

use super::Reading;

#[derive(Args)]
pub(crate) struct Port {
    /// The .l file
    pub(crate) file: PathBuf,
    /// The .lex file to create
    #[arg(short, long, default_value = "-")]
    pub(crate) output: PathBuf,
    /// Replace that file if it exists
    #[arg(long)]
    pub(crate) force: bool,
    #[command(flatten)]
    pub(crate) reading: Reading,
}
