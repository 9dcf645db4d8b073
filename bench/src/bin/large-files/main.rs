//! Times lexgen against logos, re2c and flex on large files, with tokens that hold nothing.

mod contenders;
mod report;
mod grammars {
    include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
}

use std::collections::BTreeMap;
use std::process::ExitCode;

use lexgen_bench::inputs;
use lexgen_bench::options::{Options, cpu_name};
use lexgen_bench::timing::{Contender, Timings};
use report::Measured;

fn main() -> ExitCode {
    let options = Options::from_arguments();
    let grammars = grammars::all();
    for (tool, peer) in [("re2c", "re2c -b"), ("flex", "flex -Cf")] {
        if grammars::c::PEERS.iter().all(|known| known.0 != peer) {
            eprintln!("note: skipping {tool}, which was not installed when this was built");
        }
    }
    let (mut results, mut status) = (Vec::new(), ExitCode::SUCCESS);
    for input in inputs::all(&options.folders) {
        let grammar = grammars
            .iter()
            .find(|grammar| grammar.name == input.grammar);
        let Some(grammar) = grammar.filter(|_| input.name.contains(&options.only)) else {
            continue;
        };
        let text = (input.files.join("\n") + "\n").leak();
        let bytes = text.len();
        match (grammar.contenders)(text).and_then(agreeing) {
            Ok(contenders) => {
                let timings = Timings::measure(contenders, options.rounds);
                results.push(Measured {
                    input: input.name,
                    bytes,
                    timings,
                });
            }
            Err(difference) => {
                eprintln!("error: on {}, {difference}", input.name);
                status = ExitCode::FAILURE;
            }
        }
    }
    print!("On {}.\n\n{}", cpu_name(), report::table(&results));
    if let Some(path) = options.chart {
        std::fs::write(path, report::chart(&results)).expect("the chart must be writable");
    }
    status
}

/// Checks that all which do the same task give the same sum.
fn agreeing(mut contenders: Vec<Contender>) -> Result<Vec<Contender>, String> {
    let mut sums = BTreeMap::new();
    for Contender { name, run } in &mut contenders {
        let task = ["short", "Vec"]
            .into_iter()
            .find(|task| name.ends_with(task));
        let sum = run();
        let (first, expected) = *sums.entry(task).or_insert((*name, sum));
        if sum != expected {
            return Err(format!("{name} and {first} give different tokens"));
        }
    }
    Ok(contenders)
}
