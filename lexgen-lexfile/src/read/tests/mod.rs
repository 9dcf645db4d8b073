//! Each test gives a file, and what reading it must show.

mod actions;
mod as_in_flex;
mod for_parsers;
mod language;
mod slips;

use std::path::Path;

use super::LexFile;
use crate::driver::{LoadOptions, Loaded};
use lexgen_compiler::finding::Finding;
use lexgen_compiler::interpreter::interpret;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::lex_syntax::code::Language;
use lexgen_compiler::lex_syntax::includes::Includes;
use lexgen_compiler::spec::{ModeId, Trigger};

/// Reads `input` as `lexgen check` does. The file is called `t.lex`, unless it opens with a comment
/// such as `/* t.l */`. After a line `---` it may have a text to lex.
///
/// `expected` has these lines, in which `…` stands for any text:
/// - `C`, if that is the language of its code;
/// - each finding, as ``KIND at `TEXT`: MESSAGE; HELP``;
/// - each token of the text, as `NAME TEXT`, or if there is no text, what the code of each rule may
///   do, as `PATTERN: DEEDS`.
#[track_caller]
fn check(input: &str, expected: &[&str]) {
    let (rules, sample) = match input.split_once("\n---\n") {
        Some((rules, sample)) => (rules, Some(sample)),
        None => (input, None),
    };
    let name = rules
        .strip_prefix("/* ")
        .and_then(|rest| rest.split(' ').next());
    let overrides = Overrides {
        includes: Includes::of_file(Path::new(name.unwrap_or("t.lex"))),
        ..Overrides::default()
    };
    let loaded = Loaded::new(rules.as_bytes(), &overrides, LoadOptions::CHECK);
    let mut lines = Vec::new();
    lines.extend((loaded.file.language == Language::C).then(|| "C".into()));
    lines.extend((loaded.findings.iter()).map(|finding| describe(&loaded.file, finding)));
    lines.extend(match sample {
        Some(sample) => tokens(&loaded, sample),
        // Loading makes each rule for the end of input fire once, since no code will run.
        None => deeds(&LexFile::parse(rules.as_bytes(), &overrides).0),
    });
    let mut pairs = lines.iter().zip(expected);
    assert!(
        lines.len() == expected.len() && pairs.all(|(line, pattern)| fits(line, pattern)),
        "for\n{input}\n\nexpected {expected:#?}\nbut got {lines:#?}"
    );
}

fn fits(line: &str, pattern: &str) -> bool {
    let Some((start, later)) = pattern.split_once('…') else {
        return line == pattern;
    };
    line.strip_prefix(start).is_some_and(|rest| {
        let mut tails = (0..=rest.len()).filter_map(|at| rest.get(at..));
        tails.any(|tail| fits(tail, later))
    })
}

fn describe(file: &LexFile, finding: &Finding) -> String {
    let kind = finding.warning.map_or("error", |warning| warning.name());
    let (text, message) = (&file.text[finding.place.clone()], &finding.message);
    let help = finding.help.as_deref().unwrap_or_default();
    format!("{kind} at `{text}`: {message}; {help}")
}

fn tokens(loaded: &Loaded, sample: &str) -> Vec<String> {
    let (spec, mut tokens) = (&loaded.file.spec, Vec::new());
    if let Some(compiled) = &loaded.compiled {
        let input = sample.as_bytes();
        interpret(spec, &compiled.layout, ModeId(0), input, |lexeme| {
            let name = lexeme.rule.map_or("!", |id| spec.rule(id).name());
            tokens.push(format!("{name} {}", String::from_utf8_lossy(lexeme.text)));
            Ok(())
        })
        .unwrap();
    }
    tokens
}

fn deeds(file: &LexFile) -> Vec<String> {
    let mut lines = Vec::new();
    for rule in &file.spec.rules {
        let effect = &rule.effect;
        let deeds = [
            (effect.hides_mode_change, "changes the mode"),
            (effect.moves_on, "moves on"),
            (effect.moves_back, "moves back"),
            (effect.keeps_text, "keeps its text"),
            (effect.may_reject, "rejects"),
            (
                matches!(rule.trigger, Trigger::End { repeats: true }),
                "repeats",
            ),
        ];
        let done: Vec<&str> = deeds
            .iter()
            .filter(|deed| deed.0)
            .map(|deed| deed.1)
            .collect();
        if !done.is_empty() {
            lines.push(format!("{}: {}", rule.text, done.join(", ")));
        }
    }
    lines
}
