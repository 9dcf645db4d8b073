//! Times lexgen against logos in the ways that parsers use a lexer.

mod cliffs;
mod json;
mod loops;
mod rust;
mod sql;
mod strings;

use std::hint::black_box;
use std::process::ExitCode;

use lexgen_bench::inputs::{self, Input};
use lexgen_bench::instructions;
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
    texts: &'static [&'static str],
}

impl Row {
    fn new(name: &str, pair: Pair, texts: Vec<&'static str>) -> Self {
        Self {
            name: name.into(),
            pair,
            texts: texts.leak(),
        }
    }

    fn contenders(&self) -> [Contender; 2] {
        let texts = self.texts;
        [("lexgen", self.pair.lexgen), ("logos", self.pair.logos)].map(|(name, run)| {
            let all = move || {
                texts
                    .iter()
                    .map(|text| run(black_box(text)))
                    .fold(0, u64::wrapping_add)
            };
            Contender {
                name,
                run: Box::new(all),
            }
        })
    }
}

fn main() -> ExitCode {
    let options = Options::from_arguments();
    let inputs: &'static [Input] = inputs::all(&options.folders).leak();
    let mut tables = [
        ("use", rows(inputs)),
        ("text", cliffs::texts()),
        ("feature", cliffs::features()),
    ];
    for (_, rows) in &mut tables {
        rows.retain(|row| row.name.contains(&options.only));
    }
    let all_rows = || tables.iter().flat_map(|(_, rows)| rows);
    let jobs = all_rows().flat_map(|row| row.contenders().map(|contender| contender.run));
    let counts = options
        .counts_instructions
        .then(|| instructions::count(jobs))
        .flatten()
        .unwrap_or_default();
    let mut shares = counts.chunks(2).map(|pair| pair[0] as f64 / pair[1] as f64);
    for row in all_rows() {
        let [ours, theirs] = row.contenders().map(|mut contender| (contender.run)());
        if ours != theirs {
            eprintln!(
                "error: lexgen and logos give different tokens for: {}",
                row.name
            );
            return ExitCode::FAILURE;
        }
    }
    println!("On {}, each as a multiple of logos's.", cpu_name());
    for (heading, rows) in tables.iter().filter(|(_, rows)| !rows.is_empty()) {
        print_table(heading, rows, &mut shares, options.rounds);
    }
    ExitCode::SUCCESS
}

/// `shares` gives each row's instructions as a multiple of logos's, if they were counted.
fn print_table(heading: &str, rows: &[Row], shares: &mut impl Iterator<Item = f64>, rounds: usize) {
    let shown =
        |figure: Option<f64>| figure.map_or_else(String::new, |figure| format!("{figure:.2}"));
    println!("\n| {heading} | MB/s | speed | instructions |\n|---|--:|--:|--:|");
    let mut figures = Vec::new();
    for row in rows {
        let timings = Timings::measure(row.contenders().into(), rounds);
        let speed =
            timings.megabytes_per_second("lexgen", row.texts.iter().map(|text| text.len()).sum());
        let (ratio, share) = (timings.ratio("lexgen", &["logos"]), shares.next());
        println!(
            "| {:<50} | {speed:>5.0} | {} | {} |",
            row.name,
            shown(ratio),
            shown(share)
        );
        figures.push([ratio, share]);
    }
    let [ratio, share] =
        [0, 1].map(|column| shown(geometric_mean(figures.iter().filter_map(|row| row[column]))));
    println!("| {:<50} |       | {ratio} | {share} |", "geometric mean");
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
        rows.extend((!texts.is_empty()).then(|| Row::new(name, pair, texts)));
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
