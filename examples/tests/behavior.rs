//! Each example on the text that it is about.

mod indented;
mod javascript;

use std::fmt::Debug;
use std::io::Write;
use std::process::{Command, Stdio};

use lexgen::Lexer;
use lexgen_examples::{c, includes, indentation, interpolation, json, rust};

fn names<T: Debug, E: ToString>(items: impl Iterator<Item = Result<T, E>>) -> String {
    items
        .map(|item| {
            item.map_or_else(
                |error| format!("<{}>", error.to_string()),
                |token| format!("{token:?}"),
            )
        })
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn c() {
    let lex = |text| names(c::Token::lexer(text));
    assert_eq!(
        lex("int größe=1'000uL; // a\\\n b\nx->y>>=0x1.8p3f"),
        "Int Name Assign Integer Semicolon Name Arrow Name ShiftRightAssign Real"
    );
    assert_eq!(
        lex(r#"u8"a\"" L'\0' <% _Bool ... .5 /**/ .."#),
        "Text Character OpenBrace Bool Ellipsis Real Dot Dot"
    );
    assert_eq!(
        lex("a /* b"),
        "Name <this comment is never closed at byte 2>"
    );
}

#[test]
fn rust() {
    let lex = |text| names(rust::Token::lexer(text));
    assert_eq!(
        lex("1..2 1. 1.max 1.5e3f32 0xffu8"),
        "Integer DotDot Integer Float Integer Dot Name Float Integer"
    );
    assert_eq!(
        lex(r###"&'a 'a' r##"x"#"## r#fn /* a /* b */ c */ fn"###),
        "And Lifetime Character RawText Name Fn"
    );
    assert_eq!(lex("/* /* */"), "<this comment is never closed at byte 8>");
    assert!(rust::Token::lexer(include_str!("../src/rust.rs")).all(|item| item.is_ok()));
}

#[test]
fn json() {
    assert_eq!(
        names(json::Token::lexer(r#"{"a\n": [-1.5e1, null]}"#)),
        r#"OpenBrace String("a\\n") Colon OpenBracket Number(-15.0) Comma Null CloseBracket CloseBrace"#
    );
    assert_eq!(
        json::Token::lexer(r#""open"#)
            .next()
            .unwrap()
            .unwrap_err()
            .reach(),
        5
    );
}

#[test]
fn interpolation() {
    let lex = |text| names(interpolation::Token::lexer(text));
    assert_eq!(
        lex(r#""a$${ {b} + "${c}" }" (* x (* y *) *)"#),
        r#"Quote Text("a") Text("$") OpenBrace OpenBrace Name("b") CloseBrace Plus Quote OpenBrace Name("c") CloseBrace Quote CloseBrace Quote"#
    );
    assert_eq!(
        lex("} \""),
        "<there is no mode to return to at byte 0> Quote <this string is never closed at byte 3>"
    );
}

#[test]
fn includes() {
    let files = |name: &str| {
        [
            ("a", "one include \"b\" two"),
            ("b", "inner"),
            ("loop", "include \"loop\""),
        ]
        .into_iter()
        .find(|file| file.0 == name)
        .map(|file| file.1)
    };
    let lex = |text| names(includes::Token::lexer_with_extras(text, Box::new(files)));
    assert_eq!(
        lex("x include \"a\" y"),
        r#"Word("x") Word("one") Word("inner") Word("two") Word("y")"#
    );
    assert_eq!(
        lex("include \"loop\" z"),
        r#"<files include each other too deeply at byte 0> Word("z")"#
    );
}

#[test]
fn indentation() {
    let lex = |text| names(indentation::Token::lexer(text)).replace("Name", "");
    assert_eq!(
        lex("a:\n  b:\n\n # note\n    c\nd:\n  e"),
        r#"("a") Colon Newline Indent ("b") Colon Newline Indent ("c") Newline Dedent Dedent ("d") Colon Newline Indent ("e") Dedent"#
    );
    assert_eq!(
        lex("a\n  b\n c"),
        r#"("a") Newline Indent ("b") <this indentation matches no open block at byte 5> Dedent ("c")"#
    );
    for end in ["\n", "\n ", "\n   \n # note"] {
        assert_eq!(
            lex(format!("a:\n  b{end}").leak()),
            r#"("a") Colon Newline Indent ("b") Newline Dedent"#
        );
    }
    assert_eq!(lex("  a"), r#"Indent ("a") Dedent"#);
    assert_eq!(lex("  # note\na"), r#"Newline ("a")"#);
}

#[test]
fn word_count() {
    let mut wc = Command::new(env!("CARGO_BIN_EXE_wc"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    wc.stdin
        .take()
        .unwrap()
        .write_all(&b"one tw\xff\n three\n".repeat(20_000))
        .unwrap();
    assert_eq!(
        wc.wait_with_output().unwrap().stdout,
        b"40000 60000 300000\n"
    );
}

#[test]
fn a_log_is_read_into_fields() {
    use lexgen_examples::access_log::Line;
    let log = "::1 - - [10/Oct/2000:13:55:36 -0700] \"GET /a?b HTTP/1.1\" 304 - \"-\" \"say \\\"hi\\\"\"\nbroken\n";
    let request = Line::Request {
        client: std::net::Ipv6Addr::LOCALHOST.into(),
        user: None,
        time: "10/Oct/2000:13:55:36 -0700",
        method: "GET",
        path: "/a?b",
        status: 304,
        size: None,
        agent: r#"say \"hi\""#,
    };
    let lines: Result<Vec<_>, _> = lexgen::Lexer::lexer(log).collect();
    assert_eq!(lines, Ok(vec![request, Line::Other("broken\n")]));
}

#[test]
fn a_template_has_text_and_heredocs() {
    use lexgen_examples::template::Token::{self, *};
    let text = "a { b{{ <<END\n}} x\nEND | upper }}!";
    let expected = [
        Text("a { b"),
        Open,
        Heredoc("}} x"),
        Pipe,
        Name("upper"),
        Close,
        Text("!"),
    ];
    assert_eq!(Token::lexer(text).flatten().collect::<Vec<_>>(), expected);
    let mut reader = Token::reader(text.as_bytes());
    for token in expected {
        assert_eq!(reader.next_token().unwrap(), Some(Ok(token)));
    }
    let errors = Token::lexer("{{ 1+1 ").filter_map(Result::err);
    assert_eq!(
        errors.map(|error| error.span()).collect::<Vec<_>>(),
        [3..6, 7..7]
    );
}
