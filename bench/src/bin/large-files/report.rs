//! Turns timings into ratios, a table and a chart.

use lexgen_bench::timing::{Timings, geometric_mean};

/// Each column's title, our contender, and those whose fastest it is held against.
const COLUMNS: [(&str, &str, &[&str]); 10] = [
    ("next", "lexgen next", &["logos next"]),
    ("for_each", "lexgen for_each", &["logos for_each"]),
    ("Vec", "lexgen Vec", &["logos Vec"]),
    ("branching", "lexgen branching", &["logos branching"]),
    ("100 bytes", "lexgen short", &["logos short"]),
    ("re2c C", "lexgen for_each", &["re2c -b", "re2c -g"]),
    ("re2c Rust", "lexgen for_each", &["re2c Rust"]),
    ("flex", "lexgen for_each", &["flex -Cf"]),
    ("stream", "lexgen stream", &["lexgen next"]),
    ("minimal", "lexgen minimal", &["flex -Cem"]),
];

pub struct Measured {
    pub input: String,
    pub bytes: usize,
    pub timings: Timings,
}

pub fn table(results: &[Measured]) -> String {
    let row = |name: &str, size: String, speed: String, cells: [String; COLUMNS.len()]| {
        format!(
            "| {name:<18} | {size:>5} | {speed:>5} |{}\n",
            cells.map(|cell| format!(" {cell:>9} |")).concat()
        )
    };
    let cell = |ratio: Option<f64>| ratio.map_or("-".into(), |ratio| format!("{ratio:.2}"));
    let mut table = row(
        "input",
        "MB".into(),
        "MB/s".into(),
        COLUMNS.map(|column| column.0.into()),
    );
    table += &format!("|---|{}\n", "--:|".repeat(2 + COLUMNS.len()));
    for result in results {
        let (size, speed) = (
            format!("{:.1}", result.bytes as f64 / 1e6),
            format!(
                "{:.0}",
                result
                    .timings
                    .megabytes_per_second("lexgen next", result.bytes)
            ),
        );
        table += &row(
            &result.input,
            size,
            speed,
            COLUMNS.map(|(_, ours, rivals)| cell(result.timings.ratio(ours, rivals))),
        );
    }
    let means = COLUMNS.map(|(_, ours, rivals)| {
        let ratios = results
            .iter()
            .filter_map(|result| result.timings.ratio(ours, rivals));
        cell(geometric_mean(ratios))
    });
    table + &row("geometric mean", String::new(), String::new(), means)
}

/// Bars of each tool's speed on the whole input, as multiples of logos's.
pub fn chart(results: &[Measured]) -> String {
    const BARS: [(&str, &[&str], &str); 4] = [
        ("lexgen", &["lexgen for_each"], "#1f6fb4"),
        ("re2c, C", &["re2c -b", "re2c -g"], "#e08a1e"),
        ("logos", &["logos for_each"], "#7a7a7a"),
        ("flex -Cf", &["flex -Cf"], "#c4c4c4"),
    ];
    let (left, unit, bar) = (130.0, 140.0, 11);
    let text = |x: f64, y: usize, anchor: &str, text: &str| {
        format!(
            "<text x='{x:.0}' y='{y}' text-anchor='{anchor}'>{}</text>\n",
            text.replace('&', "&amp;").replace('<', "&lt;")
        )
    };
    let mut shapes = text(
        left,
        18,
        "start",
        "Speed on the whole input, as a multiple of logos's",
    );
    for (index, (name, _, color)) in BARS.iter().enumerate() {
        let x = left + 95.0 * index as f64;
        shapes += &format!(
            "<rect x='{x}' y='28' width='10' height='10' fill='{color}'/>{}",
            text(x + 14.0, 37, "start", name)
        );
    }
    let (mut y, mut longest) = (52, 3.0f64);
    for result in results {
        shapes += &text(left - 8.0, y + 2 * bar + 3, "end", &result.input);
        for (_, contenders, color) in BARS {
            let ratios = contenders
                .iter()
                .filter_map(|name| result.timings.ratio(name, &["logos for_each"]));
            let Some(ratio) = ratios.max_by(f64::total_cmp) else {
                continue;
            };
            shapes += &format!(
                "<rect x='{left}' y='{y}' width='{:.0}' height='{}' fill='{color}'/>",
                ratio * unit,
                bar - 1
            );
            shapes += &text(
                left + ratio * unit + 4.0,
                y + bar - 2,
                "start",
                &format!("{ratio:.2}"),
            );
            (y, longest) = (y + bar, longest.max(ratio));
        }
        y += bar;
    }
    let width = (left + longest * unit + 50.0).round();
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{y}' font-family='sans-serif' font-size='11'>\n<rect width='100%' height='100%' fill='white'/>\n{shapes}</svg>\n"
    )
}
