//! Files, and what `port` makes of them. The expected translations are those of docs/from-flex.md.

mod constructors;
mod differences;
mod errors;
mod grmtools;
mod hooks;
mod ignoring;
mod token_names;

use super::{Blockers, Handling, Hints, listed_tokens, port};
use lexgen_compiler::lex_syntax::Overrides;

/// Ports `input`, and compares the port, its notes and what blocks its rules with `expected`, in
/// which `…` stands for any text.
///
/// `input` may open with lines `--ignore NAME` or `--error NAME`, and end with a line `--tokens` and that file's text.
#[track_caller]
fn check(input: &str, expected: &str) {
    let (mut hints, mut file) = (Hints::default(), input);
    if let Some((before, grammar)) = file.split_once("--tokens\n") {
        (file, hints.tokens) = (before, Some(listed_tokens(grammar)));
    }
    while let Some((line, rest)) = file.split_once('\n') {
        let (handling, name) = match line.split_once(' ') {
            Some(("--ignore", name)) => (Handling::Ignore, name),
            Some(("--error", name)) => (Handling::Error, name),
            _ => break,
        };
        hints.calls.insert(name.into(), handling);
        file = rest;
    }
    let actual = transcript(file, &hints);
    assert!(
        is_match(&actual, expected),
        "\n{input}\n---- should give\n{expected}\n---- but gives\n{actual}"
    );
}

fn transcript(file: &str, hints: &Hints) -> String {
    let ported = match port(file.as_bytes(), "s.l", hints, &Overrides::default()) {
        Ok(ported) => ported,
        Err(refusal) => return format!("error: {}", refusal.findings[0].message),
    };
    let mut text = String::from_utf8(ported.contents).unwrap();
    // An added option shows in the port itself.
    for note in ported
        .notes
        .iter()
        .filter(|note| !note.starts_with("added "))
    {
        text += &format!("\nnote: {note}");
    }
    let blockers = Blockers::of(&ported.untranslated, 3);
    for (cause, rules) in &blockers.counts {
        text += &format!("\n{cause:?} blocks {rules}");
    }
    if blockers.freed_by_flags > 0 {
        text += &format!("\nflags free {}", blockers.freed_by_flags);
    }
    text
}

fn is_match(actual: &str, expected: &str) -> bool {
    let Some((start, later)) = expected.split_once('…') else {
        return actual == expected;
    };
    actual.strip_prefix(start).is_some_and(|rest| {
        let places = rest.char_indices().map(|(at, _)| at).chain([rest.len()]);
        places.into_iter().any(|at| is_match(&rest[at..], later))
    })
}

#[test]
fn line_ends_are_never_mixed() {
    let flex = "%%\r\n[0-9]+ { yylval = strtol(yytext, 0, 8); return N; }\n.|\\n ;\r\n";
    let port = transcript(flex, &Hints::default());
    assert!(port.contains("fn strtol"), "{port}");
    assert!(!port.replace("\r\n", "").contains(['\r', '\n']), "{port:?}");
    assert_eq!(super::flex::items_block("a\r\nb\r\n"), "%{\na\nb\n%}\n");
}

#[test]
fn only_the_parsed_code_counts() {
    check(
        "%{\nint no_yymore, yylloc_like; /* yymore, yylloc */\n%}\n%%\nab { puts(\"yymore\"); }\nc unput('d');",
        "…\nc lex.unput(\"d\");\nDroppableCall(\"puts\") blocks 1\nflags free 1",
    );
    check(
        "%%\n(.|\\n)+ return A; /* strtol(yytext) */",
        "%token A\n%%\n(.|\\n)+ A /* strtol(yytext) */",
    );
}

#[test]
fn a_letter_beyond_ascii_needs_bytes_only_where_case_is_ignored() {
    check("D é\n%%\n(?si:{D})|.|\\n ;", "D é\n%option 8bit\n…");
    check("%%\n\"(?i:é)\"|.|\\n ;", "%%\n…");
}
