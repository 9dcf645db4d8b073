//! The arguments of `lexgen port`.

use std::path::PathBuf;

use clap::Args;
use lexgen_lexfile::read::c::is_name;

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
    /// Drop the calls of this function or macro, such as one that tracks positions
    #[arg(long, value_name = "NAME", value_parser = c_name)]
    pub(crate) ignore: Vec<String>,
    /// Turn the calls of this function or macro, such as yyerror, into errors
    #[arg(long, value_name = "NAME", value_parser = c_name)]
    pub(crate) error: Vec<String>,
    /// Learn which names are tokens from this yacc or Bison grammar, or from its header
    #[arg(long, value_name = "FILE")]
    pub(crate) tokens: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

fn c_name(name: &str) -> Result<String, String> {
    let is_part = |own: char| own == '_' || own.is_alphanumeric();
    if is_name(name) && name.chars().all(is_part) {
        Ok(name.into())
    } else {
        Err(
            "expected only the name of a function, a method or a macro, as `step` for `loc.step()`"
                .into(),
        )
    }
}
