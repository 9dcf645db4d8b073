//! `lexgen completions`.

use clap::CommandFactory;

use crate::arguments::Arguments;
use crate::console::{self, Outcome};

pub(crate) fn run(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lexgen", &mut script);
    console::print(&String::from_utf8_lossy(&script))
}
