//! Builds a grammar with `--runtime minimal`.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::time::SystemTime;

use lexgen_core::{Builder, Runtime};
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::Grammar;

/// Returns a module `minimal`, whose `sum` lexes a whole input and sums it as `contenders::add` does.
pub fn build(grammar: &Grammar, out: &Path) -> String {
    let mut rules = String::from("%option nowarn\n%%\n");
    for rule in &grammar.rules {
        let pattern = lex_pattern(&regex_syntax::parse(&rule.pattern).unwrap());
        // The variants come in the order of their first rules, so each has the number of its kind.
        let action = rule.kind.map_or(";".into(), |kind| format!("K{kind}"));
        rules += &format!("{pattern} {action}\n");
    }
    let source = out.join(format!("minimal_{}.lex", grammar.name));
    let mut file = File::create(&source).unwrap();
    file.write_all(rules.as_bytes()).unwrap();
    // Cargo is told to watch this file, and would build everything again if it were new.
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    let builder = Builder::new().runtime(Runtime::Minimal);
    builder.build(&source).unwrap();
    format!(
        "pub mod minimal {{
            include!({:?});

            #[inline(never)]
            pub fn sum(text: &str) -> u64 {{
                let (mut lex, mut sum) = (Token::lexer(text), 0);
                while let Some(item) = lex.next() {{
                    let kind = item.map_or(0xFFFF, |token| token as u64);
                    sum = crate::contenders::add(sum, kind, lex.span());
                }}
                sum
            }}
        }}\n",
        source.with_extension("rs")
    )
}

/// The pattern in the syntax of a `.lex` file.
fn lex_pattern(hir: &Hir) -> String {
    let range =
        |first: char, last: char| format!("{}-{}", first.escape_unicode(), last.escape_unicode());
    let group = |parts: &[Hir], separator| {
        let parts: Vec<String> = parts.iter().map(lex_pattern).collect();
        format!("({})", parts.join(separator))
    };
    match hir.kind() {
        HirKind::Literal(literal) => {
            format!("({})", str::from_utf8(&literal.0).unwrap().escape_unicode())
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.iter().map(|own| range(own.start(), own.end()));
            format!("[{}]", ranges.collect::<String>())
        }
        HirKind::Class(Class::Bytes(class)) => {
            let ranges = class
                .iter()
                .map(|own| range(own.start().into(), own.end().into()));
            format!("[{}]", ranges.collect::<String>())
        }
        HirKind::Repetition(repeat) => {
            let count = match (repeat.min, repeat.max) {
                (0, None) => "*".into(),
                (min, None) => format!("{{{min},}}"),
                (min, Some(max)) => format!("{{{min},{max}}}"),
            };
            format!("({}{count})", lex_pattern(&repeat.sub))
        }
        HirKind::Capture(capture) => lex_pattern(&capture.sub),
        HirKind::Concat(parts) => group(parts, ""),
        HirKind::Alternation(parts) => group(parts, "|"),
        HirKind::Empty | HirKind::Look(_) => panic!("a `.lex` file has no syntax for {hir}"),
    }
}
