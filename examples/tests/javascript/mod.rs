//! The JavaScript example, against the language's grammar and against acorn.

use std::path::{Path, PathBuf};
use std::process::Command;

use lexgen::{Lexer, Position};
use lexgen_examples::javascript::Token;
use serde_json::Value;

/// A blank or a `·` stands between every two tokens. The `·` is no part of the text.
const AWKWARD: [&str; 12] = [
    "/a/g . test ( b ) / 2 / 3",
    "if ( a ( b ) ) /c/ . d ; else /=/ . e",
    "a . return / b / c ?. if ( ) / d / e",
    "a ++ / b / + + /[/]\\// . c",
    "{ } /a/ . b [ 0 ] / c / d",
    "a ? .5 : b·?·.5·:·c ?? 1_0n >>>= 0xFn ** 1.e-3",
    "`·a$·${ { b : `··` } . c / 1 }··${ /}/ }·\\${\\`$·` / 2 / 3",
    "'a\\\r\nb' + \"\u{2028}\" + \\u{61}é$",
    "class a { #b = this . #b / 1 / 2 }",
    "x = typeof /a/ in /b/",
    "async function a ( ) { for await ( b of c ) /d/ . e }",
    "a = b·=>·/c/ ; [ ... /d/ . e ]",
];

/// Comments and line ends of every kind, after a byte-order mark.
const TRIVIA: &str = "\u{feff}/* a **/ /b/ // c\u{2028}'🦀' /*\r*/ d\u{2029}\r\n\u{a0}e";

#[test]
fn a_slash_is_read_by_what_came_before_it() {
    for marked in AWKWARD {
        let text = marked.replace('·', "");
        let tokens = Token::lexer(&text).spanned();
        let found: Vec<&str> = tokens
            .map(|(token, span)| token.map_or("error", |_| &text[span]))
            .collect();
        assert_eq!(found, marked.split([' ', '·']).collect::<Vec<_>>());
    }
}

#[test]
fn a_line_separator_ends_a_comment_and_a_line() {
    let starts: Vec<String> = boundaries(TRIVIA)
        .iter()
        .map(|[start, _]| start.to_string())
        .collect();
    assert_eq!(starts, ["1:11", "2:1", "3:4", "5:2"]);
}

#[test]
#[ignore = "needs Debian's node-acorn"]
fn boundaries_are_acorns_on_its_own_sources() {
    let mut files = Vec::new();
    for package in [
        "acorn",
        "acorn-jsx",
        "acorn-loose",
        "acorn-walk",
        "acorn-import-assertions",
    ] {
        add_scripts(&Path::new("/usr/share/nodejs").join(package), &mut files);
    }
    assert!(files.len() >= 5, "{files:?}");
    let trivia = Path::new(env!("CARGO_TARGET_TMPDIR")).join("trivia.js");
    std::fs::write(&trivia, TRIVIA).unwrap();
    files.push(trivia);
    for file in files {
        let (ours, theirs) = (
            boundaries(&std::fs::read_to_string(&file).unwrap()),
            by_acorn(&file),
        );
        let difference = ours
            .iter()
            .zip(&theirs)
            .find(|(ours, theirs)| ours != theirs);
        assert_eq!((difference, ours.len()), (None, theirs.len()), "{file:?}");
    }
}

fn add_scripts(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            add_scripts(&path, files);
        } else if path.extension().is_some_and(|own| own == "js") {
            files.push(path);
        }
    }
}

/// Where each token starts and ends.
fn boundaries(text: &str) -> Vec<[Position; 2]> {
    let (mut lex, mut boundaries) = (Token::lexer(text), Vec::new());
    while let Some(token) = lex.next() {
        token.unwrap();
        boundaries.push([lex.position(), lex.end_position()]);
    }
    boundaries
}

fn by_acorn(file: &Path) -> Vec<[Position; 2]> {
    let flags = ["--tokenize", "--locations", "--compact", "--ecma2023"];
    let output = Command::new("acorn")
        .args(flags)
        .arg(file)
        .output()
        .unwrap();
    let mut tokens: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(tokens.pop().unwrap()["type"]["label"], "eof");
    let number = |value: &Value| usize::try_from(value.as_u64().unwrap()).unwrap();
    let position = |place: &Value| Position {
        line: number(&place["line"]),
        column: number(&place["column"]) + 1,
    };
    let bounds = |token: &Value| ["start", "end"].map(|side| position(&token["loc"][side]));
    tokens.iter().map(bounds).collect()
}
