//! Times lexgen against logos, re2c and flex on the same rules and real files.
//!
//! `lexgen-bench [--rounds N] [--chart FILE.svg] [FOLDER]..`

mod contenders;
mod inputs;
mod report;
mod grammars {
    include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
}

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::Instant;

use contenders::Contender;
use report::Measured;

fn main() -> ExitCode {
    let (mut rounds, mut chart, mut folders) = (31, None, Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--rounds" => {
                rounds = arguments
                    .next()
                    .and_then(|count| count.parse().ok())
                    .expect("`--rounds` takes a number")
            }
            "--chart" => chart = arguments.next(),
            _ => folders.push(argument.into()),
        }
    }
    let grammars = grammars::all();
    for (tool, peer) in [("re2c", "re2c -b"), ("flex", "flex -Cf")] {
        if grammars::c::PEERS.iter().all(|known| known.0 != peer) {
            eprintln!("note: skipping {tool}, which was not installed when this was built");
        }
    }
    let (mut results, mut status) = (Vec::new(), ExitCode::SUCCESS);
    for input in inputs::all(&folders) {
        let Some(grammar) = grammars
            .iter()
            .find(|grammar| grammar.name == input.grammar)
        else {
            continue;
        };
        let text = input.text.leak();
        let bytes = text.len();
        match (grammar.contenders)(text).and_then(|contenders| measure(contenders, rounds)) {
            Ok(seconds) => results.push(Measured {
                input: input.name,
                bytes,
                seconds,
            }),
            Err(difference) => {
                eprintln!("error: on {}, {difference}", input.name);
                status = ExitCode::FAILURE;
            }
        }
    }
    print!("{}", report::table(&results));
    if let Some(path) = chart {
        std::fs::write(path, report::chart(&results)).expect("the chart must be writable");
    }
    status
}

/// Runs all contenders in each round, in an order that turns, so that noise meets them alike.
fn measure(
    mut contenders: Vec<Contender>,
    rounds: usize,
) -> Result<BTreeMap<&'static str, Vec<f64>>, String> {
    let mut sums = BTreeMap::new();
    for Contender { name, run } in &mut contenders {
        let (sum, task) = (
            run(),
            ["short", "Vec"]
                .into_iter()
                .find(|task| name.ends_with(task)),
        );
        let (first, expected) = *sums.entry(task).or_insert((*name, sum));
        if sum != expected {
            return Err(format!("{name} and {first} give different tokens"));
        }
    }
    let mut seconds: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for _ in 0..rounds {
        for Contender { name, run } in &mut contenders {
            let started = Instant::now();
            std::hint::black_box(run());
            seconds
                .entry(*name)
                .or_default()
                .push(started.elapsed().as_secs_f64());
        }
        contenders.rotate_left(1);
    }
    Ok(seconds)
}
