//! The `lexgen` command: arguments, files and printing.

#![forbid(unsafe_code)]

mod arguments;
mod commands;
mod console;
mod picture;
#[cfg(feature = "playground")]
mod playground;
mod rules_file;
mod sources;
mod table;

use std::process::ExitCode;

use clap::Parser;
use lexgen_lexfile::driver::with_deep_stack;

use crate::arguments::{Arguments, Command};
use crate::console::{Outcome, Stop};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match with_deep_stack(|| dispatch(&arguments.command)) {
        Ok(()) | Err(Stop::ClosedPipe) => ExitCode::SUCCESS,
        Err(Stop::Faulty) => ExitCode::from(1),
        Err(Stop::Unable(message)) => {
            console::error(&message);
            ExitCode::from(2)
        }
    }
}

fn dispatch(command: &Command) -> Outcome {
    match command {
        Command::Build(arguments) => commands::build::run(arguments),
        Command::Run(arguments) => commands::run::run(arguments),
        Command::Check(arguments) => commands::check::run(arguments),
        Command::Explain(arguments) => commands::explain::run(arguments),
        Command::Show(arguments) => commands::show::run(arguments),
        Command::Equiv(arguments) => commands::equiv::run(arguments),
        Command::Port(arguments) => commands::port::run(arguments),
        #[cfg(feature = "playground")]
        Command::Play(arguments) => commands::play::run(arguments),
        Command::Init { file } => commands::init::run(file),
        Command::Completions { shell } => commands::completions::run(*shell),
    }
}
