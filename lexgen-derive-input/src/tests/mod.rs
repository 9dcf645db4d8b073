//! What the derive reads from an enum, and what it says of a faulty one. `tests/derive` runs the
//! lexers, and `tests/ui` has the messages as rustc shows them.

mod modes;
mod patterns;
mod settings;
mod source_files;

use lexgen_compiler::finding::Finding;
use lexgen_compiler::lex_syntax::Overrides;
use lexgen_compiler::pipeline::compile;
use lexgen_compiler::spec::RuleId;

use crate::source_file::{self, LexerEnum, SourceFile};

/// `input` is a Rust file, or the attributes and the variants of an enum with ` => ` between them.
/// `expected` has a line for each rule unless there are errors, and then one for each finding.
#[track_caller]
fn check(input: &str, expected: &str) {
    let source = match input.split_once(" =>") {
        Some((attributes, variants)) => {
            format!("#[derive(Lexer)] {attributes} enum Token {{ {variants} }}")
        }
        None => input.into(),
    };
    let file = source_file::read(source.as_bytes(), None, &Overrides::default());
    let expected: Vec<&str> = expected.trim().lines().map(str::trim).collect();
    assert_eq!(described(file), expected);
}

/// Each line starts with the text that the place of its rule or finding points at.
fn described(mut file: SourceFile) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(lexer) = &file.lexer {
        compile(&lexer.spec, &mut file.findings);
        if !file.findings.iter().any(Finding::is_error) {
            let rules = lexer.spec.rule_ids();
            lines.extend(rules.map(|id| described_rule(id, lexer, &file.text)));
        }
    }
    for Finding { place, message, .. } in file.findings {
        lines.push(format!("`{}`: {message}", &file.text[place]));
    }
    lines
}

fn described_rule(id: RuleId, lexer: &LexerEnum, text: &str) -> String {
    let (rule, modes) = (lexer.spec.rule(id), &lexer.spec.modes);
    let token = rule.effect.token.as_deref().unwrap_or("skip");
    let mut line = format!("{} {token}", &text[rule.place.clone()]);
    if rule.modes.iter().any(|mode| mode.0 > 0) {
        let names: Vec<&str> = rule.modes.iter().map(|mode| &*modes[mode.0].name).collect();
        line += &format!(" in {}", names.join(" "));
    }
    if let Some(change) = rule.effect.mode_change {
        line += &format!(" -> {}", change.map(|mode| &modes[mode.0].name));
    }
    if let Some(callback) = &lexer.callbacks[id.0] {
        line += &format!(" by {}", &text[callback.clone()]);
    }
    if let Some(deed) = rule.hidden_in_code() {
        line += &format!(", which may {deed}");
    }
    line
}
