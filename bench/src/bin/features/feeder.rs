//! A `Feeder` that gets 4 KiB at a time, against a scanner over the same text as one slice.

use std::hint::black_box;

use lexgen::{Lexer, Span};
use lexgen_bench::inputs::Input;
use lexgen_bench::instructions;
use lexgen_bench::options::Options;
use lexgen_bench::timing::{Contender, Timings, geometric_mean};

use crate::grammars;

const PIECE: usize = 4 << 10;

/// Lexes a text as a slice, and by feeding it. Each returns a sum over all values and spans.
type Loops = [fn(&str) -> u64; 2];

struct Row {
    name: String,
    loops: Loops,
    text: &'static str,
}

/// The tokens of C and Rust, roughly: names and strings borrow, and numbers are parsed.
#[derive(Lexer)]
#[lexer(skip r"[ \t\r\n]+", skip r"//[^\n]*", skip(r"/\*", |lex| _ = lex.bump_past("*/")))]
enum Code<'s> {
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    #[regex(r#""([^"\\\n]|\\(?s:.))*""#)]
    Text(&'s str),
    #[regex("[0-9]+", |lex| lex.slice().parse().unwrap_or(0))]
    Number(u64),
    #[regex("[-+*/%&|^<>=!]=?|->|::")]
    Operator,
    #[regex("(?s:.)", priority = 0)]
    Other,
}

/// JSON, whose strings borrow and whose numbers are parsed.
#[derive(Lexer)]
#[lexer(skip r"[ \t\r\n]+")]
enum Json<'s> {
    #[regex(r"[{}\[\]:,]|null|true|false")]
    Fixed,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lex| lex.slice().parse().ok())]
    Number(f64),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Text(&'s str),
}

pub fn measure(inputs: &[Input], options: &Options) {
    let rows: Vec<Row> = inputs.iter().flat_map(rows).collect();
    let jobs = rows.iter().flat_map(Row::contenders);
    let jobs = jobs.map(|contender| contender.run);
    let counts = (options.counts_instructions).then(|| instructions::count(jobs));
    let counts = counts.flatten().unwrap_or_default();
    let mut shares = counts.chunks(2).map(|pair| pair[1] as f64 / pair[0] as f64);
    println!("| input | slice, MB/s | `Feeder`'s speed against it | its instructions |");
    println!("|---|--:|--:|--:|");
    let mut ratios = Vec::new();
    for row in &rows {
        let [sliced, fed] = row.loops.map(|run| run(row.text));
        assert_eq!(sliced, fed, "the tokens of {} differ", row.name);
        let timings = Timings::measure(row.contenders().into(), options.rounds);
        let speed = timings.megabytes_per_second("slice", row.text.len());
        let ratio = timings.ratio("feeder", &["slice"]).unwrap();
        let share = shares.next().map(|share| format!("{share:.2}"));
        let share = share.unwrap_or_default();
        println!("| {} | {speed:.0} | {ratio:.2} | {share} |", row.name);
        ratios.push(ratio);
    }
    let mean = geometric_mean(ratios.into_iter()).unwrap_or(f64::NAN);
    println!("| geometric mean | | {mean:.2} | |\n");
}

impl Row {
    fn contenders(&self) -> [Contender; 2] {
        let (text, [sliced, fed]) = (self.text, self.loops);
        [("slice", sliced), ("feeder", fed)].map(|(name, run)| Contender {
            name,
            run: Box::new(move || run(black_box(text))),
        })
    }
}

/// The [`Loops`] for a token type. `$value` makes a number of a token.
macro_rules! loops {
    ($type:ty, |$token:ident| $value:expr) => {{
        let loops: Loops = [
            |text| {
                let (mut lex, mut sum) = (<$type>::lexer(text), 0);
                while let Some(item) = lex.next() {
                    sum = add(sum, item.map_or(0, |$token| $value), lex.span());
                }
                sum
            },
            |text| {
                let (mut lex, mut sum) = (<$type>::feeder(), 0);
                for piece in text.as_bytes().chunks(PIECE).map(Some).chain([None]) {
                    match piece {
                        Some(piece) => lex.feed(piece),
                        None => lex.finish(),
                    }
                    while let Some((item, span)) = lex.next_spanned().unwrap() {
                        sum = add(sum, item.map_or(0, |$token| $value), span);
                    }
                }
                sum
            },
        ];
        loops
    }};
}

fn rows(input: &Input) -> Vec<Row> {
    let code = loops!(Code, |token| match token {
        Code::Text(text) => text.len() as u64,
        Code::Number(number) => number,
        Code::Operator => 1,
        Code::Other => 2,
    });
    let json = loops!(Json, |token| match token {
        Json::Text(text) => text.len() as u64,
        Json::Number(number) => number.to_bits(),
        Json::Fixed => 1,
    });
    let (kinds, values) = match input.grammar {
        "c" => (loops!(grammars::c::Token, |token| token as u64), code),
        "rust" => (loops!(grammars::rust::Token, |token| token as u64), code),
        "json" => (loops!(grammars::json::Token, |token| token as u64), json),
        _ => return Vec::new(),
    };
    let text = &*input.files.join("\n").leak();
    let row = |(tokens, loops)| Row {
        name: format!("{}, {tokens}", input.name),
        loops,
        text,
    };
    [("kinds alone", kinds), ("with values", values)]
        .map(row)
        .into()
}

#[inline(always)]
fn add(sum: u64, value: u64, span: Span) -> u64 {
    sum.wrapping_add((span.start as u64 ^ value).wrapping_add(span.end as u64))
}
