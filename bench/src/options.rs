//! The command line of each benchmark: `[--rounds N] [--count] [--only TEXT] [--chart FILE.svg] [FOLDER]..`

use std::path::PathBuf;

pub struct Options {
    pub rounds: usize,
    /// Whether to count instructions too, where the benchmark can.
    pub counts_instructions: bool,
    /// Only the rows whose name holds this are measured.
    pub only: String,
    pub chart: Option<PathBuf>,
    /// Folders of more inputs.
    pub folders: Vec<PathBuf>,
}

impl Options {
    pub fn from_arguments() -> Self {
        let mut options = Self {
            rounds: 31,
            counts_instructions: false,
            only: String::new(),
            chart: None,
            folders: Vec::new(),
        };
        let mut arguments = std::env::args().skip(1);
        while let Some(argument) = arguments.next() {
            let mut value = || {
                arguments
                    .next()
                    .unwrap_or_else(|| panic!("`{argument}` takes a value"))
            };
            match argument.as_str() {
                "--rounds" => options.rounds = value().parse().expect("`--rounds` takes a number"),
                "--count" => options.counts_instructions = true,
                "--only" => options.only = value(),
                "--chart" => options.chart = Some(value().into()),
                _ => options.folders.push(argument.into()),
            }
        }
        options
    }
}

/// The CPU's name, since every figure depends on it.
pub fn cpu_name() -> String {
    let facts = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let fact = |name: &str| {
        let line = facts
            .lines()
            .filter_map(|line| line.split_once(':'))
            .find(|(key, _)| key.trim() == name);
        line.map(|(_, value)| value.trim())
    };
    match (fact("model name"), fact("cpu family"), fact("model")) {
        (Some(name), Some(family), Some(model)) => {
            format!("{name} (family {family}, model {model})")
        }
        _ => std::env::consts::ARCH.into(),
    }
}
