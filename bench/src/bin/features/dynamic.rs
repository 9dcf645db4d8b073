//! `DynamicLexer` against the derive, with the same rules.

use std::hash::{Hash, Hasher};
use std::hint::black_box;

use lexgen::{Lexer, Scanner};
use lexgen_bench::inputs::Input;
use lexgen_bench::timing::{Contender, Timings, geometric_mean};
use lexgen_core::DynamicLexer;

use crate::grammars;

type Rules = &'static [(Option<usize>, &'static str)];

pub fn measure(inputs: &[Input], rounds: usize) {
    println!("| input | derive, MB/s | `DynamicLexer` against it |\n|---|--:|--:|");
    let mut ratios = Vec::new();
    for input in inputs {
        let Some((derived, rules)) = lexers_for(input.grammar) else {
            continue;
        };
        let (text, lexer): (&'static str, _) =
            (input.files.join("\n").leak(), dynamic_lexer(rules));
        assert_eq!(
            derived(text),
            with_dynamic(&lexer, text),
            "the tokens of {} differ",
            input.name
        );
        let contenders = vec![
            Contender {
                name: "derive",
                run: Box::new(move || derived(black_box(text))),
            },
            Contender {
                name: "dynamic",
                run: Box::new(move || with_dynamic(&lexer, black_box(text))),
            },
        ];
        let timings = Timings::measure(contenders, rounds);
        let ratio = timings.ratio("dynamic", &["derive"]).unwrap();
        println!(
            "| {} | {:.0} | {ratio:.2} |",
            input.name,
            timings.megabytes_per_second("derive", text.len())
        );
        ratios.push(ratio);
    }
    println!(
        "| geometric mean | | {:.2} |",
        geometric_mean(ratios.into_iter()).unwrap_or(f64::NAN)
    );
}

type Derived = fn(&'static str) -> u64;

fn lexers_for(grammar: &str) -> Option<(Derived, Rules)> {
    macro_rules! lexers {
        ($name:ident) => {
            (
                |text| with_derive(text, |token: grammars::$name::Token| token as u64),
                grammars::$name::RULES,
            )
        };
    }
    Some(match grammar {
        "c" => lexers!(c),
        "rust" => lexers!(rust),
        "json" => lexers!(json),
        #[cfg(feature = "all-grammars")]
        "sql" => lexers!(sql),
        #[cfg(feature = "all-grammars")]
        "words" => lexers!(words),
        _ => return None,
    })
}

fn dynamic_lexer(rules: Rules) -> DynamicLexer {
    let builder = rules.iter().fold(
        DynamicLexer::builder(),
        |builder, (kind, pattern)| match kind {
            Some(kind) => builder.regex(kind.to_string(), pattern),
            None => builder.skip(pattern),
        },
    );
    builder.build().unwrap()
}

#[inline(never)]
fn with_derive<T: Lexer<'static, Source = str, Extras = ()>>(
    text: &'static str,
    number: impl Fn(T) -> u64,
) -> u64 {
    let mut sum = Sum(0);
    for (result, span) in Scanner::<T>::new(text).spanned() {
        sum.write_u64(result.map_or(0, &number));
        sum.write_usize(span.start + span.end);
    }
    sum.finish()
}

/// Kinds are numbered in the order of the rules, as the variants are.
#[inline(never)]
fn with_dynamic(lexer: &DynamicLexer, text: &str) -> u64 {
    let mut sum = Sum(0);
    for (result, span) in lexer.lex(text) {
        if let Ok(kind) = result {
            kind.hash(&mut sum);
        }
        sum.write_usize(span.start + span.end);
    }
    sum.finish()
}

/// Adds up numbers. As a hasher it also gets the number inside a kind of token.
struct Sum(u64);

impl Hasher for Sum {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.iter().map(|&byte| u64::from(byte)).sum::<u64>();
    }

    fn write_u64(&mut self, number: u64) {
        self.0 = self.0.wrapping_add(number);
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }
}
