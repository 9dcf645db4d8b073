//! Times lexgen against logos in the ways that parsers use a lexer.

mod json;
mod loops;
mod rust;
mod sql;
mod strings;

use std::hint::black_box;
use std::process::ExitCode;

use lexgen_bench::inputs::{self, Input};
use lexgen_bench::options::{Options, cpu_name};
use lexgen_bench::timing::{Contender, Timings, geometric_mean};

/// Lexes one text, and returns a sum over each token's value and span.
type Loop = fn(&str) -> u64;

/// The same job with lexgen and with logos.
#[derive(Clone, Copy)]
struct Pair {
    lexgen: Loop,
    logos: Loop,
}

struct Row {
    name: String,
    pair: Pair,
    /// Each gets a scanner of its own.
    texts: Vec<&'static str>,
}

fn main() -> ExitCode {
    let options = Options::from_arguments();
    let inputs: &'static [Input] = inputs::all(&options.folders).leak();
    println!("On {}, each as a multiple of logos's speed.\n", cpu_name());
    println!("| use | MB/s | against logos |\n|---|--:|--:|");
    let mut ratios = Vec::new();
    for Row { name, pair, texts } in rows(inputs)
        .into_iter()
        .filter(|row| row.name.contains(&options.only))
    {
        let texts: &'static [&str] = texts.leak();
        let all = |run: Loop| {
            texts
                .iter()
                .map(|text| run(black_box(text)))
                .fold(0, u64::wrapping_add)
        };
        if all(pair.lexgen) != all(pair.logos) {
            eprintln!("error: lexgen and logos give different tokens for: {name}");
            return ExitCode::FAILURE;
        }
        let contenders = [("lexgen", pair.lexgen), ("logos", pair.logos)];
        let contenders = contenders.map(|(name, run)| Contender {
            name,
            run: Box::new(move || all(run)),
        });
        let timings = Timings::measure(contenders.into(), options.rounds);
        let speed =
            timings.megabytes_per_second("lexgen", texts.iter().map(|text| text.len()).sum());
        let ratio = timings.ratio("lexgen", &["logos"]).expect("both have run");
        println!("| {name:<60} | {speed:>5.0} | {ratio:.2} |");
        ratios.push(ratio);
    }
    let mean = geometric_mean(ratios.into_iter()).unwrap_or(f64::NAN);
    println!("| {:<60} |       | {mean:.2} |", "geometric mean");
    ExitCode::SUCCESS
}

fn rows(inputs: &'static [Input]) -> Vec<Row> {
    let of_grammar =
        |grammar: &'static str| inputs.iter().filter(move |input| input.grammar == grammar);
    let files = |input: &'static Input| input.files.iter().map(String::as_str);
    let all_files = |grammar| of_grammar(grammar).flat_map(files).collect::<Vec<_>>();
    let lines = |grammar| {
        all_files(grammar)
            .iter()
            .flat_map(|file| file.lines())
            .collect()
    };
    let mut rows = Vec::new();
    let mut add = |name: &str, pair, texts: Vec<_>| {
        rows.extend((!texts.is_empty()).then(|| Row {
            name: name.into(),
            pair,
            texts,
        }));
    };
    add("Rust files one by one", rust::INLINED, all_files("rust"));
    add("Rust, `next` not inlined", rust::CALLED, all_files("rust"));
    add("Rust, a scanner for each line", rust::LINES, lines("rust"));
    add(
        "Rust, `peek` before each `next`",
        rust::PEEKING,
        all_files("rust"),
    );
    add(
        "Rust, `clone().next()` after each name",
        rust::CLONING,
        all_files("rust"),
    );
    add(
        "Rust, `position()` for each token",
        rust::POSITIONS,
        all_files("rust"),
    );
    for input in of_grammar("json") {
        add(
            &format!("JSON with values: {}", input.name),
            json::VALUES,
            files(input).collect(),
        );
    }
    add(
        "JSON, `morph` at each quote",
        strings::MORPHING,
        all_files("json"),
    );
    add(
        "JSON, a string mode with `push` and `pop`",
        strings::MODES,
        all_files("json"),
    );
    add("SQL files one by one", sql::INLINED, all_files("sql"));
    add("SQL, a scanner for each line", sql::LINES, lines("sql"));
    add(
        "SQL, `peek` before each `next`",
        sql::PEEKING,
        all_files("sql"),
    );
    rows
}
